//! The commands, views and assertions of `RC11_Syntax` and `RC11_Assertions`.

use super::library::call;
use super::program::Reader;
use super::term::Term;
use super::translate::{Translator, Value};
use super::{Read, refuse};
use crate::span::Span;
use crate::syntax::Order;
use crate::syntax::tree::{Cell, Expr, ExprKind, Located, StatementKind, Update};

const ORDERS: [(&str, Order); 5] = [
    ("Relaxed", Order::Relaxed),
    ("Acquire", Order::Acquire),
    ("Release", Order::Release),
    ("Acq_Rel", Order::AcquireRelease),
    ("Seq_Cst", Order::SeqCst),
];

impl Translator<'_> {
    /// What a constant that only RC11 has stands for, if `name` is one.
    pub fn rc11_constant(
        &mut self,
        name: &str,
        of_memory: bool,
        values: &[Expr],
        span: Span,
    ) -> Option<Value> {
        let kind = match (name, of_memory, values) {
            ("mem", true, []) => return Some(Value::Memory),
            ("wellformed", true, []) => ExprKind::Bool(true),
            ("Global", false, []) => ExprKind::Name("sc".into()),
            ("Carried", false, [write]) => write.node.clone(),
            ("Own" | "Acq" | "Rel", false, [thread]) => {
                self.note_observer(thread);
                match name {
                    "Own" => thread.node.clone(),
                    _ => call(&name.to_lowercase(), span, values.to_vec()),
                }
            }
            ("latest", true, [_, _]) => call(name, span, values.to_vec()),
            ("seen", true, [_, d, _]) => {
                self.note_plain(d);
                call(name, span, values.to_vec())
            }
            // A declaration with an initial value says this.
            ("unread", true, [d]) => {
                self.note_plain(d);
                ExprKind::Bool(true)
            }
            _ => return None,
        };
        Some(Value::Expr(Located::new(kind, span)))
    }

    fn note_plain(&mut self, location: &Expr) {
        if let ExprKind::Name(name) = &location.node {
            self.plain_locations.insert(name.clone());
        }
    }
}

impl<'a> Reader<'a, '_> {
    /// `´ok, ´r ← [c]⇩t ´σ`, with as many results as there are.
    pub fn rc11_command(&mut self) -> Read<StatementKind> {
        let (mut flag, mut target) = (None, None);
        if !self.cursor.is("[") {
            target = self.result()?;
            if self.cursor.eat(",") {
                (flag, target) = (target, self.result()?);
            }
            self.cursor.expect("←")?;
        }
        self.cursor.expect("[")?;
        let command = self.rc11_operation(flag, target)?;
        let rest = self.cursor.pattern("] ⇩ a a", self.depth)?;
        self.check_thread_and_memory(&rest[0], &rest[1])?;
        Ok(command)
    }

    fn result(&mut self) -> Read<Option<Cell>> {
        if self.cursor.eat("_") {
            return Ok(None);
        }
        let field = self.cursor.atom(self.depth)?;
        Ok(Some(self.target(&field)?.1))
    }

    fn rc11_operation(&mut self, flag: Option<Cell>, target: Option<Cell>) -> Read<StatementKind> {
        let constructor = self.cursor.name()?;
        let word = constructor.node.rsplit('.').next().unwrap_or_default();
        let (operation, orders, operands) = match (word, &flag, target.clone()) {
            ("Load" | "Load_Plain", None, Some(target)) => {
                let (order, location) = self.order_and_location(word == "Load_Plain")?;
                return Ok(StatementKind::Read {
                    target,
                    order,
                    location,
                });
            }
            ("Store" | "Store_Plain", None, None) => {
                let (order, target) = self.order_and_location(word == "Store_Plain")?;
                return Ok(StatementKind::Assign {
                    target,
                    order,
                    value: self.next_operand()?,
                });
            }
            ("Fence", None, None) => {
                return self
                    .memory_order()
                    .map(|order| StatementKind::Fence(order.min(Order::AcquireRelease)));
            }
            ("Ordered_Fence", None, None) => {
                return self
                    .cursor
                    .atom(self.depth)
                    .map(|_: Term<'a>| StatementKind::Fence(Order::SeqCst));
            }
            ("Exchange", None, _) => (Update::Swap, 1, 1),
            ("Add", None, _) => (Update::FetchAdd, 1, 1),
            ("Cas_Strong", None, _) => (Update::CompareSwap, 2, 2),
            ("Cas_Weak", Some(_), _) => (Update::WeakCompareSwap, 2, 2),
            _ => {
                return refuse(
                    constructor.span,
                    "outlines have no such command with these results",
                );
            }
        };
        let orders = (0..orders)
            .map(|_| self.memory_order())
            .collect::<Read<_>>()?;
        let location = self.cursor.atom(self.depth)?;
        let location = self.location(&location)?;
        let operands = (0..operands)
            .map(|_| self.next_operand())
            .collect::<Read<_>>()?;
        Ok(StatementKind::Update {
            flag,
            target,
            operation,
            orders,
            location,
            operands,
        })
    }

    fn order_and_location(&mut self, is_plain: bool) -> Read<(Option<Order>, Cell)> {
        let order = (!is_plain).then(|| self.memory_order()).transpose()?;
        let term = self.cursor.atom(self.depth)?;
        let location = self.location(&term)?;
        self.translator
            .plain_locations
            .extend(is_plain.then(|| location.name.node.clone()));
        Ok((order.filter(|order| *order != Order::Relaxed), location))
    }

    fn memory_order(&mut self) -> Read<Order> {
        let name = self.cursor.name()?;
        match ORDERS
            .iter()
            .find(|(word, _)| name.node.rsplit('.').next() == Some(word))
        {
            Some((_, order)) => Ok(*order),
            None => refuse(name.span, "expected a memory order, such as `Acquire`"),
        }
    }

    fn next_operand(&mut self) -> Read<Expr> {
        let term = self.cursor.atom(self.depth)?;
        self.operand(&term)
    }
}
