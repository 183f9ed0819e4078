//! An outline in the concrete syntax of `HOL-Hoare_Parallel` and `C11_Syntax`.

use super::term::{ATOM, CONJUNCT, SUM, Scope};
use crate::outline::{
    Access, Action, Claim, Command, Expr, Model, Operation, Outline, PointId, Statement, ThreadId,
};

/// What a claim says, with `invariant` standing for the invariant if there is one.
///
/// The main theory and the obligations both spell claims this way, so their terms are identical.
pub fn claim(outline: &Outline, claim: Claim, scope: &Scope, invariant: Option<&str>) -> String {
    let wfs = format!("{} {}", scope.names.constant("wfs"), scope.state);
    let mut parts = Vec::new();
    let formula = match claim {
        Claim::Post | Claim::False => return scope.term(&outline.formula(claim), 0),
        Claim::Pre => outline.formula(claim),
        Claim::At(point) => {
            parts.extend(invariant.map(str::to_owned));
            outline.points[point].assertion.formula.clone()
        }
    };
    if outline.model == Model::Rc11Rar {
        parts.insert(0, wfs);
    }
    if parts.is_empty() {
        return scope.term(&Expr::all([formula]), 0);
    }
    parts.extend(
        formula
            .conjuncts()
            .into_iter()
            .map(|part| scope.term(part, CONJUNCT)),
    );
    parts.join(" ∧ ")
}

/// The condition of an `await`. `oghoare` takes a literal `True` for none.
pub fn guard(command: &Command) -> Option<&Expr> {
    command
        .guard
        .as_ref()
        .filter(|guard| **guard != Expr::Bool(true))
}

/// Prints the parts of an outline over a state record.
pub struct Printer<'a> {
    pub outline: &'a Outline,
    pub scope: Scope<'a>,
    pub invariant: Option<String>,
}

impl Printer<'_> {
    /// A claim as a set of states.
    pub fn assertion(&self, which: Claim) -> String {
        format!(
            "⦃{}⦄",
            claim(self.outline, which, &self.scope, self.invariant.as_deref())
        )
    }

    /// The lines of each thread, with its postcondition.
    pub fn threads(&self) -> Vec<Vec<String>> {
        let threads = self.outline.threads.iter();
        threads
            .map(|t| [self.block(&t.body), vec![self.point(t.exit)]].concat())
            .collect()
    }

    fn point(&self, point: PointId) -> String {
        let assertion = self.assertion(Claim::At(point));
        match &self.outline.points[point].label {
            Some(label) => format!("― ‹{label}› {assertion}"),
            None => assertion,
        }
    }

    fn block(&self, statements: &[Statement]) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for statement in statements {
            if let Some(last) = lines.last_mut() {
                last.push_str(" ;;");
            }
            lines.extend(self.statement(statement));
        }
        lines
    }

    fn statement(&self, statement: &Statement) -> Vec<String> {
        let inner = |body| self.block(body).into_iter().map(|line| format!("  {line}"));
        let condition = |test: &crate::outline::Test| self.scope.term(&test.condition, 0);
        let mut lines = Vec::new();
        match statement {
            Statement::Step { at, command } => {
                lines.extend([
                    self.point(*at),
                    self.command(&self.outline.commands[*command]),
                ]);
            }
            Statement::If {
                at,
                test,
                then,
                otherwise,
            } => {
                lines.extend([self.point(*at), format!("IF {} THEN", condition(test))]);
                lines.extend(inner(then));
                if !otherwise.is_empty() {
                    lines.push("ELSE".to_owned());
                    lines.extend(inner(otherwise));
                }
                lines.push("FI".to_owned());
            }
            Statement::While {
                at,
                test,
                invariant,
                body,
            } => {
                lines.extend([self.point(*at), format!("WHILE {}", condition(test))]);
                let [before, inside] = [at, invariant].map(|id| self.assertion(Claim::At(*id)));
                let remark = if at != invariant && before == inside {
                    "― ‹again› "
                } else {
                    ""
                };
                lines.push(format!("INV {remark}{inside} DO"));
                lines.extend(inner(body));
                lines.push("OD".to_owned());
            }
            Statement::DoUntil {
                body,
                test,
                invariant,
            } => {
                lines.push("DO".to_owned());
                lines.extend(inner(body));
                lines.push(format!("UNTIL {}", condition(test)));
                lines.extend([format!("INV {}", self.point(*invariant)), "OD".to_owned()]);
            }
        }
        lines
    }

    fn command(&self, command: &Command) -> String {
        let body = self.actions(&command.actions, command.thread);
        match (guard(command), &command.actions[..]) {
            (Some(guard), []) => format!("WAIT {} END", self.scope.term(guard, 0)),
            (Some(guard), _) => format!("AWAIT {} THEN {body} END", self.scope.term(guard, 0)),
            (None, [] | [Action::Assign(_) | Action::Access(_)]) => body,
            (None, _) => format!("⟨{body}⟩"),
        }
    }

    fn actions(&self, actions: &[Action], thread: ThreadId) -> String {
        if actions.is_empty() {
            return "SKIP".to_owned();
        }
        let actions = actions.iter().map(|action| match action {
            Action::Assign(assignments) => {
                let (targets, values): (Vec<&str>, Vec<String>) = (assignments.iter())
                    .map(|(id, value)| (&*self.scope.variables[*id], self.scope.term(value, SUM)))
                    .unzip();
                let text = format!("{} := {}", targets.join(", "), values.join(", "));
                if assignments.len() == 1 {
                    text
                } else {
                    format!("<{text}>")
                }
            }
            Action::Access(access) => self.access(access, thread),
            Action::If(condition, then, otherwise) => {
                let (condition, then) = (self.scope.term(condition, 0), self.actions(then, thread));
                match &otherwise[..] {
                    [] => format!("IF {condition} THEN {then} FI"),
                    _ => format!(
                        "IF {condition} THEN {then} ELSE {} FI",
                        self.actions(otherwise, thread)
                    ),
                }
            }
        });
        actions.collect::<Vec<_>>().join(",, ")
    }

    fn access(&self, access: &Access, thread: ThreadId) -> String {
        let scope = &self.scope;
        let (x, t) = (
            &scope.names.locations[access.location.resolve()],
            &scope.names.threads[thread],
        );
        let target = access.target.map(|id| format!("{} ←", scope.variables[id]));
        let update = |name: &str, operands: &[&Expr]| {
            let operands: Vec<String> = operands
                .iter()
                .map(|operand| scope.term(operand, 0))
                .collect();
            let target = target
                .as_ref()
                .map_or(String::new(), |target| format!("{target} "));
            format!("{target}{name}[{x}, {}]⇩{t}", operands.join(", "))
        };
        let text = match &access.operation {
            Operation::Load => {
                let order = if access.order.acquires() { "⇧A" } else { "" };
                format!("{}{order}⇩{t} {x}", target.clone().unwrap_or_default())
            }
            Operation::Store(value) => {
                let order = if access.order.releases() { "⇧R" } else { "" };
                format!("{x} :={order}⇩{t} {}", scope.term(value, ATOM))
            }
            Operation::Swap(value) => update("SWAP", &[value]),
            Operation::FetchAdd(amount) => update("FAA", &[amount]),
            Operation::CompareSwap { old, new } => update("CAS", &[old, new]),
        };
        format!("<{text} {}>", scope.state)
    }
}
