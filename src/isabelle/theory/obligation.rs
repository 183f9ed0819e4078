//! The statements of obligations, over plain variables in place of the state record.

use super::names::Names;
use super::program;
use super::term::{ATOM, CONJUNCT, Scope};
use crate::decide::{Call, Execution, Tree};
use crate::outline::{self, Claim, Expr, Kind, Model, Obligation, Outline, VariableId};
use std::collections::BTreeSet;

/// An abbreviation for an assertion, as a function of the memory and the variables in it.
pub struct Abbreviation {
    pub name: String,
    pub parameters: BTreeSet<VariableId>,
    pub body: String,
}

/// Spells the obligations of one outline.
pub struct Statements<'a> {
    pub outline: &'a Outline,
    pub scope: Scope<'a>,
    pub invariant: Option<Abbreviation>,
    /// For the precondition, each point in order, and the postcondition.
    pub claims: Vec<Abbreviation>,
}

/// The terms for one call of a command.
pub struct Operation {
    /// The name of the function in the library.
    pub function: &'static str,
    pub arguments: Vec<String>,
    /// The memory afterwards.
    pub memory: String,
}

fn variables(formula: &Expr) -> BTreeSet<VariableId> {
    let mut found = BTreeSet::new();
    formula.walk(&mut |part| {
        if let Expr::Variable(id) = part {
            found.insert(*id);
        }
    });
    found
}

impl<'a> Statements<'a> {
    /// Abbreviates every assertion of an outline.
    pub fn new(outline: &'a Outline, names: &'a Names) -> Self {
        let scope = super::rule::scope(names);
        let mut statements = Statements {
            outline,
            scope: scope.clone(),
            invariant: None,
            claims: Vec::new(),
        };
        let invariant = &outline.invariant.formula;
        statements.invariant = (*invariant != Expr::Bool(true)).then(|| Abbreviation {
            name: names.fresh("Inv"),
            parameters: variables(invariant),
            body: scope.term(invariant, 0),
        });
        let invariant = statements
            .invariant
            .as_ref()
            .map(|inv| statements.head(inv));
        let points = outline
            .points
            .keys()
            .map(|id| (Claim::At(id), format!("A{}", id.index() + 1)));
        let ends = [
            (Claim::Pre, "Pre".to_owned()),
            (Claim::Post, "Post".to_owned()),
        ];
        for (claim, name) in ends[..1]
            .iter()
            .cloned()
            .chain(points)
            .chain([ends[1].clone()])
        {
            statements.claims.push(Abbreviation {
                name: names.fresh(&name),
                parameters: variables(&outline.formula(claim)),
                body: program::claim(outline, claim, &scope, invariant.as_deref()),
            });
        }
        statements
    }

    /// An abbreviation applied to its own parameters.
    pub fn head(&self, abbreviation: &Abbreviation) -> String {
        self.apply(abbreviation, &self.scope.state, |id| {
            self.scope.variables[id].clone()
        })
    }

    fn apply(
        &self,
        abbreviation: &Abbreviation,
        memory: &str,
        value: impl Fn(VariableId) -> String,
    ) -> String {
        let memory = (self.outline.model == Model::Rc11Rar).then(|| memory.to_owned());
        let arguments = memory
            .into_iter()
            .chain(abbreviation.parameters.iter().map(|id| value(*id)));
        [abbreviation.name.clone()]
            .into_iter()
            .chain(arguments)
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// A claim, of the given memory and values.
    pub fn claim(
        &self,
        claim: Claim,
        memory: &str,
        value: impl Fn(VariableId) -> String,
    ) -> String {
        let index = match claim {
            Claim::False => return "False".to_owned(),
            Claim::Pre => 0,
            Claim::At(point) => point.index() + 1,
            Claim::Post => self.claims.len() - 1,
        };
        self.apply(&self.claims[index], memory, value)
    }

    /// The scope in which each call's result has a name, and the terms for each call.
    pub fn operations(&self, execution: &Execution) -> (Scope<'a>, Vec<Operation>) {
        let (mut scope, names) = (self.scope.clone(), self.scope.names);
        let mut operations = Vec::new();
        for Call { thread, access } in &execution.calls {
            let function = match access.operation {
                outline::Operation::Load if access.order.acquires() => "RdA",
                outline::Operation::Load => "RdX",
                outline::Operation::Store(_) if access.order.releases() => "WrR",
                outline::Operation::Store(_) => "WrX",
                outline::Operation::Swap(_) => "Upd",
                outline::Operation::FetchAdd(_) => "Faa",
                outline::Operation::CompareSwap { .. } => "Cas",
            };
            let operands = access.operation.operands();
            let mut arguments = vec![names.locations[access.location.resolve()].clone()];
            arguments.extend(
                operands
                    .into_iter()
                    .map(|operand| scope.term(operand, ATOM)),
            );
            arguments.push(names.threads[*thread].clone());
            let call = format!("({} {} σ)", names.constant(function), arguments.join(" "));
            scope
                .variables
                .push(format!("({} {call})", names.constant("snd")));
            let memory = match access.operation {
                outline::Operation::Store(_) => call,
                _ => format!("({} {call})", names.constant("fst")),
            };
            operations.push(Operation {
                function,
                arguments,
                memory,
            });
        }
        (scope, operations)
    }

    /// An obligation, exactly as `oghoare` states it once the record is spelled out.
    pub fn statement(&self, obligation: &Obligation, execution: &Execution) -> String {
        let plain = |claim: &Claim| self.claim(*claim, "σ", |id| self.scope.variables[id].clone());
        let mut given: Vec<String> = obligation.given.iter().map(plain).collect();
        if obligation.kind == Kind::Final {
            given.reverse();
        }
        let guard = obligation
            .command
            .and_then(|id| program::guard(&self.outline.commands[id]));
        let condition = obligation
            .test
            .as_ref()
            .map(|test| &test.condition)
            .or(guard);
        given.extend(condition.map(|condition| self.scope.term(condition, CONJUNCT)));
        let (scope, operations) = self.operations(execution);
        let goal = self.weakest(&execution.tree, obligation.goal, &scope, &operations);
        format!("{} ⟶ {goal}", given.join(" ∧ "))
    }

    fn weakest(&self, tree: &Tree, goal: Claim, scope: &Scope, operations: &[Operation]) -> String {
        match tree {
            Tree::Leaf(leaf) => {
                let memory = leaf.call.map_or("σ", |call| &operations[call].memory);
                self.claim(goal, memory, |id| {
                    scope.term(&leaf.apply(&Expr::Variable(id)), ATOM)
                })
            }
            Tree::Branch(condition, branches) => {
                let [yes, no] = branches
                    .each_ref()
                    .map(|b| self.weakest(b, goal, scope, operations));
                let [holds, fails] =
                    [true, false].map(|truth| scope.literal(condition, truth, CONJUNCT));
                format!("({holds} ⟶ {yes}) ∧ ({fails} ⟶ {no})")
            }
        }
    }
}
