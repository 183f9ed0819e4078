//! Finds the products of variables in an outline.

use super::{Action, AssertionRef, Command, Edge, Expr, Outline, Thread, Transfer};

impl Outline {
    /// Whether the program or an assertion has a product of variables.
    pub fn is_nonlinear(&self) -> bool {
        fn in_actions(actions: &[Action], has_product: &impl Fn(&Expr) -> bool) -> bool {
            actions.iter().any(|action| match action {
                Action::Assign(pairs) => pairs.iter().any(|(_, value)| has_product(value)),
                Action::Access(access) => access.operation.operands().into_iter().any(has_product),
                Action::Fence(_) => false,
                Action::If(condition, then, otherwise) => {
                    has_product(condition)
                        || in_actions(then, has_product)
                        || in_actions(otherwise, has_product)
                }
            })
        }
        let has_product = |expr: &Expr| expr.any(&Expr::is_product_of_variables);
        let in_command = |command: &Command| {
            command.guard.iter().any(has_product) || in_actions(&command.actions, &has_product)
        };
        let in_test = |edge: Edge| matches!(edge.transfer, Transfer::Assume(test) if has_product(&test.condition));
        let assertions = self.points.keys().map(AssertionRef::At);
        let mut assertions = assertions.chain([AssertionRef::Pre, AssertionRef::Post]);
        self.commands.iter().any(in_command)
            || self.threads.iter().flat_map(Thread::edges).any(in_test)
            || assertions.any(|one| has_product(&self.formula(one)))
    }
}
