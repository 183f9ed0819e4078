//! The commands between `<` and `>`: the memory accesses, and simultaneous assignment.

use super::program::Reader;
use super::scope::Sort;
use super::term::Term;
use super::{Read, outside, refuse};
use crate::syntax::Order;
use crate::syntax::tree::{Cell, ExprKind, Located, StatementKind, Update};

impl<'a> Reader<'a, '_> {
    pub fn access(&mut self) -> Read<StatementKind> {
        self.translator.mentions.clear();
        if self.translator.globals.is_rc11 {
            return self.rc11_command();
        }
        if let Some(operation) = self.operation() {
            return self.update(operation, None);
        }
        let first = self.cursor.atom(self.depth)?;
        if self.cursor.is(",") {
            return self.exchange(&first);
        }
        if self.cursor.eat(":=") {
            let release = self.cursor.eat("⇧R");
            let operands = self.cursor.pattern("⇩ a v a", self.depth)?;
            self.check_thread_and_memory(&operands[0], &operands[2])?;
            return Ok(StatementKind::Assign {
                target: self.location(&first)?,
                order: release.then_some(Order::Release),
                value: self.operand(&operands[1])?,
            });
        }
        if !self.cursor.eat("←") {
            return self.cursor.expected("`:=` or `←`");
        }
        let (_, target) = self.target(&first)?;
        if let Some(operation) = self.operation() {
            return self.update(operation, Some(target));
        }
        let acquire = self.cursor.eat("⇧A");
        let operands = self.cursor.pattern("⇩ a a a", self.depth)?;
        self.check_thread_and_memory(&operands[0], &operands[2])?;
        Ok(StatementKind::Read {
            target,
            order: acquire.then_some(Order::Acquire),
            location: self.location(&operands[1])?,
        })
    }

    /// The update whose word comes next, which is then taken.
    fn operation(&mut self) -> Option<Update> {
        let bracketed = self.cursor.peek(1).is("[");
        let is_next = |update: &Update| self.cursor.eat(&update.keyword().to_uppercase());
        [Update::Swap, Update::FetchAdd, Update::CompareSwap]
            .into_iter()
            .filter(|_| bracketed)
            .find(is_next)
    }

    fn update(&mut self, operation: Update, target: Option<Cell>) -> Read<StatementKind> {
        let pattern = match operation {
            Update::CompareSwap | Update::WeakCompareSwap => "[ a , e , e ]",
            Update::Swap | Update::FetchAdd => "[ a , e ]",
        };
        let operands = self.cursor.pattern(pattern, self.depth)?;
        let rest = self.cursor.pattern("⇩ a a", self.depth)?;
        self.check_thread_and_memory(&rest[0], &rest[1])?;
        Ok(StatementKind::Update {
            flag: None,
            orders: Vec::new(),
            target,
            operation,
            location: self.location(&operands[0])?,
            operands: (operands[1..].iter().map(|one| self.operand(one))).collect::<Read<_>>()?,
        })
    }

    /// `´r, ´x := ´x, e`, which is a swap on a plain field.
    fn exchange(&mut self, result: &Term<'a>) -> Read<StatementKind> {
        let operands = self.cursor.pattern(", a := e , e", self.depth)?;
        let value = self.operand(&operands[2])?;
        let (field, location) = self.target(&operands[0])?;
        if self.operand(&operands[1])?.node != ExprKind::Name(location.name.node.clone()) {
            let message = "the only simultaneous assignment of outlines is `´r, ´x := ´x, e`";
            return refuse(operands[1].span, message);
        }
        self.component.exchanged.insert(field);
        Ok(StatementKind::Update {
            flag: None,
            orders: Vec::new(),
            target: Some(self.target(result)?.1),
            operation: Update::Swap,
            location,
            operands: vec![value],
        })
    }

    pub fn location(&mut self, term: &Term<'a>) -> Read<Cell> {
        let expr = self.operand(term)?;
        let globals = &self.translator.globals;
        let is_location = |id: &usize| globals.all[*id].sort == Sort::Location;
        match expr.node {
            ExprKind::Name(name) if self.translator.mentions.iter().any(is_location) => {
                Ok(Located::new(name, term.span).into())
            }
            _ => refuse(term.span, "expected a location: a constant of type `L`"),
        }
    }

    /// Checks the thread and the memory that an access names.
    pub fn check_thread_and_memory(&mut self, thread: &Term<'a>, memory: &Term<'a>) -> Read<()> {
        self.translator.memory(memory)?;
        let written = self.translator.expr(thread)?;
        if let Some((member, _)) = &self.component.family {
            return match written.node == ExprKind::Name(member.node.clone()) {
                true => Ok(()),
                false => refuse(
                    thread.span,
                    format!("expected `{}`, the number of the member", member.node),
                ),
            };
        }
        let Some(number) = self.translator.numeral(&written) else {
            return refuse(thread.span, "expected the number of a thread");
        };
        let first = self
            .component
            .number
            .get_or_insert(Located::new(number, thread.span));
        if first.node == number {
            return Ok(());
        }
        let error = outside(
            thread.span,
            "the commands of one component name two threads",
        );
        Err(error.label(first.span, format!("this is thread {}", first.node)))
    }
}
