//! An outline as the text of an `.og` file.

use super::{
    Access, Action, Assertion, Command, Expr, Length, Model, Operation, Order, Outline, PointId,
    Role, Shape, Statement, Type, VariableId,
};

impl Outline {
    /// A text that loads to the same obligations. Abbreviations stay expanded.
    pub fn print(&self) -> String {
        let mut sections = vec![self.declarations()];
        sections.push(
            [("pre", &self.pre), ("invariant", &self.invariant)]
                .map(|(word, assertion)| self.clause(word, assertion))
                .concat(),
        );
        for thread in &self.threads {
            let mut lines = self.statements(&thread.body);
            lines.extend(self.label_and_assertion(thread.exit, false));
            sections
                .push(braced(format!("thread {}", thread.head(self)), lines, "").join("\n") + "\n");
        }
        sections.push(self.exclusive_declarations() + &self.clause("post", &self.post));
        sections.retain(|section| !section.is_empty());
        sections.join("\n")
    }

    /// One atomic step on one line, as a user would type it.
    pub fn show_command(&self, command: &Command) -> String {
        match (&command.guard, &command.actions[..]) {
            (None, []) => "skip;".into(),
            (None, [only @ (Action::Assign(_) | Action::Access(_) | Action::Fence(_))]) => {
                self.action(only)
            }
            (None, actions) => format!("atomic {}", self.actions(actions)),
            (Some(guard), []) => format!("await {};", self.show(guard)),
            (Some(guard), actions) => {
                format!("await {} {}", self.show(guard), self.actions(actions))
            }
        }
    }

    fn declarations(&self) -> String {
        let mut text = String::new();
        let legal = |c: char| c.is_ascii_alphanumeric() || c == '_';
        if self.name.starts_with(|c: char| c.is_ascii_alphabetic()) {
            text += &format!("outline {};\n", self.name.replace(|c| !legal(c), "_"));
        }
        if self.model != Model::Rc11Rar {
            text += &format!("model {};\n", self.model.name());
        }
        let with_length = |name: &str, shape: &Shape| match &shape.length {
            Some(Length::Given(length)) => format!("{name}[{}]", self.show(length)),
            Some(Length::Unbounded) => format!("{name}[]"),
            None => name.to_string(),
        };
        let declarator = |name: &str, ty, initial: &Option<Expr>| match (initial, ty) {
            (Some(value), _) => format!("{name} = {}", self.show(value)),
            (None, Type::Bool) => format!("{name}: bool"),
            (None, Type::Int) => name.to_string(),
        };
        let locations = self.locations.iter();
        let locations = locations.map(|x| {
            (
                if x.is_plain { "nonatomic" } else { "shared" },
                declarator(&with_length(&x.name, &x.shape), Type::Int, &x.initial),
            )
        });
        let variables = self.variables.iter().map(|variable| {
            let word = match variable.role {
                Role::Register => "local",
                Role::Ghost => "aux",
                Role::Constant => "const",
                Role::Field => "shared",
            };
            (
                word,
                declarator(
                    &with_length(&variable.name, &variable.shape),
                    variable.ty,
                    &variable.initial,
                ),
            )
        });
        let all: Vec<_> = locations.chain(variables).collect();
        for group in all.chunk_by(|a, b| a.0 == b.0) {
            let names: Vec<&str> = group.iter().map(|(_, text)| text.as_str()).collect();
            text += &format!("{} {};\n", group[0].0, names.join(", "));
        }
        text
    }

    /// `{| P |}`, unless the assertion is missing.
    fn assertion(&self, assertion: &Assertion) -> Option<String> {
        (assertion.written || assertion.formula != Expr::Bool(true))
            .then(|| format!("{{| {} |}}", self.show(&assertion.formula)))
    }

    fn clause(&self, word: &str, assertion: &Assertion) -> String {
        self.assertion(assertion)
            .map_or(String::new(), |text| format!("{word} {text}\n"))
    }

    /// One declaration for the exclusions that came from one.
    fn exclusive_declarations(&self) -> String {
        let declaration = |group: &[super::Exclusion]| {
            let points = group.iter().flat_map(|exclusion| exclusion.points);
            let points: std::collections::BTreeSet<PointId> = points.collect();
            let mut seen = std::collections::BTreeSet::new();
            let labels = points
                .iter()
                .filter_map(|id| self.points[*id].label.as_deref());
            let labels: Vec<&str> = labels.filter(|label| seen.insert(*label)).collect();
            format!("exclusive {};\n", labels.join(", "))
        };
        let groups = self.exclusions.chunk_by(|a, b| a.span == b.span);
        groups.map(declaration).collect()
    }

    /// The label and assertion of a point. With `needed`, a missing assertion is spelled out.
    fn label_and_assertion(&self, id: PointId, needed: bool) -> Option<String> {
        let point = &self.points[id];
        let assertion = self.assertion(&point.assertion);
        match (
            &point.label,
            assertion.or(needed.then(|| "{| true |}".into())),
        ) {
            (Some(label), Some(assertion)) => Some(format!("{label}: {assertion}")),
            (Some(label), None) => Some(format!("{label}:")),
            (None, assertion) => assertion,
        }
    }

    fn statements(&self, statements: &[Statement]) -> Vec<String> {
        statements.iter().flat_map(|s| self.statement(s)).collect()
    }

    fn statement(&self, statement: &Statement) -> Vec<String> {
        let inv = |id: &PointId| {
            let assertion = self.assertion(&self.points[*id].assertion);
            assertion.map_or(String::new(), |text| format!(" inv {text}"))
        };
        let (before, lines) = match statement {
            Statement::Step { at, command } => (
                self.label_and_assertion(*at, false),
                vec![self.show_command(&self.commands[*command])],
            ),
            Statement::If {
                at,
                test,
                then,
                otherwise,
            } => {
                let head = format!("if {}", self.show(&test.condition));
                let mut lines = braced(head, self.statements(then), "");
                if !otherwise.is_empty() {
                    lines.pop();
                    lines.extend(braced("} else".into(), self.statements(otherwise), ""));
                }
                (self.label_and_assertion(*at, false), lines)
            }
            Statement::While {
                at,
                test,
                invariant,
                body,
            } => {
                let head = format!("while {}{}", self.show(&test.condition), inv(invariant));
                let before = match at == invariant {
                    true => self.points[*at].label.as_ref().map(|l| format!("{l}:")),
                    false => self.label_and_assertion(*at, true),
                };
                (before, braced(head, self.statements(body), ""))
            }
            Statement::DoUntil {
                body,
                test,
                invariant,
            } => {
                let tail = format!(" until {}{}", self.show(&test.condition), inv(invariant));
                (None, braced("do".into(), self.statements(body), &tail))
            }
        };
        before.into_iter().chain(lines).collect()
    }

    fn actions(&self, actions: &[Action]) -> String {
        let parts = actions.iter().map(|action| self.action(action) + " ");
        format!("{{ {}}}", parts.collect::<String>())
    }

    fn action(&self, action: &Action) -> String {
        let sides = |(id, assigned): &(VariableId, Expr)| {
            let (indices, value) = assigned.as_assignment();
            (self.cell(*id, &indices), self.show(value))
        };
        match action {
            Action::Assign(assignments) => match &Vec::from_iter(assignments.iter().map(sides))[..]
            {
                [(result, _), (field, value)] => format!("{result} <- swap({field}, {value});"),
                others => others
                    .iter()
                    .map(|(target, value)| format!("{target} := {value};"))
                    .collect(),
            },
            Action::Access(access) => self.access(access),
            Action::Fence(order) => format!("fence^{};", order.letters()),
            Action::If(condition, then, otherwise) => {
                let text = format!("if {} {}", self.show(condition), self.actions(then));
                match otherwise.is_empty() {
                    true => text,
                    false => format!("{text} else {}", self.actions(otherwise)),
                }
            }
        }
    }

    fn cell(&self, variable: VariableId, indices: &[Expr]) -> String {
        self.show(&Expr::Variable(variable).at(indices))
    }

    fn access(&self, access: &Access) -> String {
        let mut x = self.locations[access.location.resolve()].name.clone();
        x.extend(
            access
                .indices
                .location
                .iter()
                .map(|index| format!("[{}]", self.show(index))),
        );
        let mark = match (access.order, access.cas.failure) {
            (order, Some(failure)) => format!("^{}/{}", order.letters(), failure.letters()),
            (order, None) if order == Order::Plain || order == access.operation.default_order() => {
                String::new()
            }
            (order, None) => format!("^{}", order.letters()),
        };
        let update = match &access.operation {
            Operation::Store(value) => return format!("{x} :={mark} {};", self.show(value)),
            Operation::Load => None,
            Operation::Swap(_) => Some("swap"),
            Operation::FetchAdd(_) => Some("faa"),
            Operation::CompareSwap { .. } if access.cas.weak_flag.is_some() => Some("cas_weak"),
            Operation::CompareSwap { .. } => Some("cas"),
        };
        let operands = Vec::from_iter(
            access
                .operation
                .operands()
                .into_iter()
                .map(|one| self.show(one)),
        )
        .join(", ");
        let flag = access
            .cas
            .weak_flag
            .map(|id| self.cell(id, &access.indices.flag));
        let target = access
            .target
            .map(|id| self.cell(id, &access.indices.target));
        let targets = Vec::from_iter(flag.into_iter().chain(target)).join(", ");
        match update {
            None => format!("{targets} <-{mark} {x};"),
            Some(word) if targets.is_empty() => format!("{word}{mark}({x}, {operands});"),
            Some(word) => format!("{targets} <- {word}{mark}({x}, {operands});"),
        }
    }
}

/// The lines of `head { body } tail`.
fn braced(head: String, body: Vec<String>, tail: &str) -> Vec<String> {
    let mut lines = vec![head + " {"];
    lines.extend(body.into_iter().map(|line| format!("  {line}")));
    lines.push(format!("}}{tail}"));
    lines
}
