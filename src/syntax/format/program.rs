//! The layout of declarations and commands.

use super::Formatter;
use super::layout::{Doc, join};
use crate::syntax::Order;
use crate::syntax::token::Symbol;
use crate::syntax::tree::{
    Block, Cell, Declarator, Define, Expr, Item, ItemKind, Length, Loop, Statement, StatementKind,
};

/// Whether a block may stay on one line. Only the blocks of an atomic step may.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Lines,
    Compact,
}

impl Formatter<'_> {
    pub(super) fn item(&mut self, item: &Item) -> Doc {
        match &item.node {
            ItemKind::Outline(name) => join!["outline ", self.name(name), ";"],
            ItemKind::Model(name) => join!["model ", &name.node, ";"],
            ItemKind::Declare(storage, declarators) => {
                let list = self.commas(declarators, |d| d.name.span.start, Self::declarator);
                join![storage.keyword(), " ", list, ";"]
            }
            ItemKind::Define(define) => self.define(define),
            ItemKind::Specify(clause, assertion) => {
                let gap = self.gap(assertion.node.span.start, " ".into(), false);
                join![clause.keyword(), gap, self.assertion(&assertion.node)].indent()
            }
            ItemKind::Thread(number, body) => {
                join!["thread ", &number.node, " ", self.block(body, Shape::Lines)]
            }
            ItemKind::Family(index, range, body) => {
                let head = join!["thread ", self.name(index), self.range(range)];
                join![head, " ", self.block(body, Shape::Lines)]
            }
            ItemKind::Exclusive(labels) => join!["exclusive ", self.names(labels), ";"],
        }
    }

    fn declarator(&mut self, declarator: &Declarator) -> Doc {
        let mut parts = vec![self.name(&declarator.name)];
        parts.extend(declarator.length.iter().map(|length| match length {
            Length::Given(length) => self.indices(std::slice::from_ref(length)),
            Length::Unbounded => "[]".into(),
        }));
        parts.extend(declarator.ty.iter().map(|ty| join![": ", &ty.node]));
        parts.extend(
            declarator
                .initial
                .iter()
                .map(|v| join![" = ", self.expr(v).align()]),
        );
        Doc::Join(parts)
    }

    fn define(&mut self, define: &Define) -> Doc {
        let mut parts = vec!["define ".into(), self.name(&define.name)];
        if !define.parameters.is_empty() {
            parts.push(join!["(", self.names(&define.parameters), ")"]);
        }
        let body = self.filled(define.body.span.start, "", |this| this.expr(&define.body));
        parts.push(join![" =", body.indent(), ";"]);
        Doc::Join(parts)
    }

    fn block(&mut self, block: &Block, shape: Shape) -> Doc {
        let line = || match shape {
            Shape::Lines => Doc::Break,
            Shape::Compact => Doc::Line,
        };
        let mut parts = Vec::new();
        let mut labelled = false;
        for statement in &block.node {
            let plain = if labelled { " ".into() } else { line() };
            parts.push(self.gap(statement.span.start, plain, !parts.is_empty()));
            parts.push(self.statement(statement, shape));
            labelled = matches!(statement.node, StatementKind::Label(_));
        }
        let comments = self.comments_before(block.span.end, !parts.is_empty());
        let end = match (comments.is_empty(), parts.is_empty()) {
            (true, true) => return "{}".into(),
            (true, false) => line(),
            (false, _) => Doc::Break,
        };
        parts.extend(comments);
        join!["{", Doc::Join(parts).indent(), end, "}"].group()
    }

    fn statement(&mut self, statement: &Statement, shape: Shape) -> Doc {
        match &statement.node {
            StatementKind::Label(name) => join![self.name(name), ":"],
            StatementKind::Assertion(formula) => self.assertion(formula),
            StatementKind::Skip => "skip;".into(),
            StatementKind::Assign {
                target,
                order,
                value,
            } => {
                let sign = join![self.symbol(Symbol::Assign), self.orders(order.as_slice())];
                join![
                    self.cell(target),
                    " ",
                    sign,
                    " ",
                    self.expr(value).align(),
                    ";"
                ]
            }
            StatementKind::Read {
                target,
                order,
                location,
            } => {
                let sign = join![self.symbol(Symbol::Read), self.orders(order.as_slice())];
                join![self.cell(target), " ", sign, " ", self.cell(location), ";"]
            }
            StatementKind::Fence(order) => join!["fence", self.orders(&[*order]), ";"],
            StatementKind::Update {
                flag,
                target,
                operation,
                orders,
                location,
                operands,
            } => {
                let arrow = self.symbol(Symbol::Read);
                let targets = Vec::from_iter(flag.iter().chain(target).cloned());
                let results = match targets.is_empty() {
                    true => "".into(),
                    false => join![
                        self.commas(&targets, |cell| cell.name.span.start, Self::cell),
                        " ",
                        arrow,
                        " "
                    ],
                };
                let head = join![results, operation.keyword(), self.orders(orders), "("];
                join![head, self.cell(location), ", ", self.exprs(operands), ");"]
            }
            StatementKind::Atomic(body) => join!["atomic ", self.block(body, Shape::Compact)],
            StatementKind::Await(guard, None) => join![self.head("await ", guard), ";"],
            StatementKind::Await(guard, Some(body)) => {
                join![
                    self.head("await ", guard),
                    " ",
                    self.block(body, Shape::Compact)
                ]
            }
            StatementKind::If {
                test,
                then,
                otherwise,
            } => {
                let mut parts = vec![self.head("if ", test), " ".into(), self.block(then, shape)];
                parts.extend(otherwise.iter().map(|block| self.alternative(block, shape)));
                Doc::Join(parts)
            }
            StatementKind::While(parts) => {
                let head = join![self.head("while ", &parts.test), self.invariant(parts)];
                join![head, " ", self.block(&parts.body, shape)]
            }
            StatementKind::DoUntil(parts) => {
                let body = join!["do ", self.block(&parts.body, shape)];
                let tail = join![self.head(" until ", &parts.test), self.invariant(parts)];
                let ended = self.text[..statement.span.end].ends_with(';');
                let end = if ended && parts.invariant.is_none() {
                    ";"
                } else {
                    ""
                };
                join![body, tail, end]
            }
        }
    }

    fn cell(&mut self, cell: &Cell) -> Doc {
        join![self.name(&cell.name), self.indices(&cell.indices)]
    }

    /// `^RA/X`, or as much of it as is written.
    fn orders(&self, orders: &[Order]) -> String {
        let each = orders.iter().enumerate().map(|(index, order)| {
            let mark = if index == 0 {
                self.either("^", "")
            } else {
                "/"
            };
            [mark, self.either(order.letters(), order.raised_letters())].concat()
        });
        each.collect()
    }

    fn head(&mut self, keyword: &str, condition: &Expr) -> Doc {
        join![keyword, self.expr(condition).align()]
    }

    fn alternative(&mut self, block: &Block, shape: Shape) -> Doc {
        match &block.node[..] {
            [only] if only.span == block.span => join![" else ", self.statement(only, shape)],
            _ => join![" else ", self.block(block, shape)],
        }
    }

    fn invariant(&mut self, parts: &Loop) -> Doc {
        let written = parts.invariant.iter().map(|invariant| {
            let formula = &invariant.node;
            self.filled(formula.span.start, "inv ", |this| this.assertion(formula))
        });
        Doc::Join(written.collect()).indent()
    }
}
