//! The annotated commands between `COBEGIN` and `COEND`.

use super::lexer::{Cursor, Kind};
use super::recover::{AFTER_COMMAND, AFTER_CONDITION};
use super::scope::{GlobalId, Origin};
use super::term::{Shape, Term};
use super::translate::Translator;
use super::{Read, refuse};
use crate::span::Span;
use crate::syntax::tree::{
    Block, Cell, Expr, ExprKind, Located, Loop, Name, Range, Statement, StatementKind,
};
use crate::syntax::{is_name, limits};
use std::collections::BTreeSet;

/// One parallel component.
#[derive(Default)]
pub struct Component<'a> {
    pub statements: Vec<Statement>,
    pub span: Span,
    /// The name of a member's number and its range, for a `SCHEME`.
    pub family: Option<(Name, Range)>,
    /// The thread that its memory commands name.
    pub number: Option<Located<u64>>,
    /// The fields and constants that its commands mention.
    pub uses: BTreeSet<GlobalId>,
    /// Each field that it assigns, with those that decide the value.
    pub flows: Vec<(GlobalId, BTreeSet<GlobalId>)>,
    /// The fields that it updates as memory, though they are plain.
    pub exchanged: BTreeSet<GlobalId>,
    /// Each label, with the tokens of its assertion.
    pub labels: Vec<(&'a str, Vec<&'a str>)>,
    /// The tokens of each assertion.
    pub assertions: Vec<Vec<&'a str>>,
}

/// The reading of one component.
pub struct Reader<'a, 'r> {
    pub cursor: &'r mut Cursor<'a>,
    pub translator: &'r mut Translator<'a>,
    pub component: Component<'a>,
    /// The fields in the conditions around the present command.
    pub guards: BTreeSet<GlobalId>,
    pub depth: usize,
}

impl<'a> Reader<'a, '_> {
    /// A component's commands and its postcondition.
    pub fn component(mut self) -> Read<Component<'a>> {
        let from = self.cursor.at;
        let mut statements = self.annotated()?.node;
        self.assertion(&mut statements)?;
        Ok(Component {
            statements,
            span: self.cursor.since(from),
            ..self.component
        })
    }

    /// Commands with `separator` between them.
    fn sequence(
        &mut self,
        separator: &str,
        command: fn(&mut Self, &mut Vec<Statement>) -> Read<()>,
    ) -> Read<Block> {
        self.depth += 1;
        if self.depth > limits::NESTING.most {
            return Err(self.cursor.too_deep());
        }
        let (from, mut statements) = (self.cursor.at, Vec::new());
        command(self, &mut statements)?;
        while self.cursor.eat(separator) {
            command(self, &mut statements)?;
        }
        self.depth -= 1;
        Ok(self.cursor.locate(from, statements))
    }

    fn annotated(&mut self) -> Read<Block> {
        self.sequence(";;", Self::annotated_command)
    }

    fn plain(&mut self) -> Read<Block> {
        self.sequence(",,", Self::plain_command)
    }

    /// An assertion, and its tokens.
    fn formula(&mut self) -> Read<(Expr, Vec<&'a str>)> {
        let from = self.cursor.at;
        let formula = self.translator.read_assertion(self.cursor, self.depth)?;
        let tokens = self.cursor.texts(from);
        self.component.assertions.push(tokens.clone());
        Ok((formula, tokens))
    }

    /// Adds an assertion, after the label that a remark gives it, and returns its tokens.
    fn assertion(&mut self, into: &mut Vec<Statement>) -> Read<Vec<&'a str>> {
        let remark = self.cursor.peek(0).remark;
        let (formula, tokens) = self.formula()?;
        let (span, labels) = (formula.span, &mut self.component.labels);
        if let Some(label) = remark.filter(|l| is_name(l) && labels.iter().all(|o| o.0 != *l)) {
            labels.push((label, tokens.clone()));
            let label = StatementKind::Label(Located::new(label.to_string(), span));
            into.push(Located::new(label, span));
            self.translator.count_terms(labels.len(), span)?;
        }
        into.push(Located::new(StatementKind::Assertion(formula), span));
        Ok(tokens)
    }

    /// Whether the parenthesis here holds an assertion, and not commands. Looking ahead is counted.
    fn is_assertion(&mut self) -> Read<bool> {
        let from = self.cursor.at;
        let found = self.cursor.atom(self.depth).is_ok();
        let seen = std::mem::replace(&mut self.cursor.at, from) - from;
        self.translator
            .count_terms(seen / 2, self.cursor.peek(0).span)?;
        Ok(found)
    }

    fn annotated_command(&mut self, into: &mut Vec<Statement>) -> Read<()> {
        if self.cursor.is("(") && !self.is_assertion()? {
            self.cursor.advance();
            into.extend(self.annotated()?.node);
            return self.cursor.expect(")");
        }
        if self.cursor.is("DO") {
            return self.do_loop(into);
        }
        let before = self.assertion(into)?;
        let from = self.cursor.at;
        let kind = if self.cursor.eat("IF") {
            self.conditional(Self::annotated)?
        } else if self.cursor.eat("WHILE") {
            self.while_loop(&before, into)?
        } else if self.cursor.eat("WAIT") {
            let guard = self.condition()?;
            self.cursor.expect("END")?;
            StatementKind::Await(guard, None)
        } else if self.cursor.eat("AWAIT") {
            let guard = self.condition()?;
            self.cursor.expect("THEN")?;
            let body = self.plain()?;
            self.cursor.expect("END")?;
            StatementKind::Await(guard, Some(body))
        } else if self.cursor.eat("⟨") {
            let body = self.plain()?;
            self.cursor.expect("⟩")?;
            StatementKind::Atomic(body)
        } else {
            self.basic()?
        };
        into.push(self.cursor.locate(from, kind));
        Ok(())
    }

    pub fn plain_command(&mut self, into: &mut Vec<Statement>) -> Read<()> {
        if self.cursor.eat("(") {
            into.extend(self.plain()?.node);
            return self.cursor.expect(")");
        }
        let from = self.cursor.at;
        let kind = match self.cursor.eat("IF") {
            true => self.conditional(Self::plain)?,
            false => self.basic()?,
        };
        into.push(self.cursor.locate(from, kind));
        Ok(())
    }

    /// An expression of a command. What it mentions is left in the translator.
    pub fn operand(&mut self, term: &Term<'a>) -> Read<Expr> {
        self.translator.mentions.clear();
        let expr = self.translator.expr(term)?;
        self.component.uses.extend(&self.translator.mentions);
        Ok(expr)
    }

    fn condition(&mut self) -> Read<Expr> {
        let (from, before) = (self.cursor.at, self.translator.checkpoint());
        let term = self.cursor.term(0, self.depth);
        term.and_then(|term| self.operand(&term)).or_else(|error| {
            self.translator
                .recover(error, before, self.cursor, AFTER_CONDITION)?;
            Ok(self.cursor.locate(from, ExprKind::Bool(true)))
        })
    }

    fn conditional(&mut self, branch: fn(&mut Self) -> Read<Block>) -> Read<StatementKind> {
        let test = self.condition()?;
        self.translator.count_terms(self.guards.len(), test.span)?;
        let outer = self.guards.clone();
        self.guards.extend(&self.translator.mentions);
        self.cursor.expect("THEN")?;
        let then = branch(self)?;
        let otherwise = self.cursor.eat("ELSE").then(|| branch(self)).transpose()?;
        self.cursor.expect("FI")?;
        self.guards = outer;
        Ok(StatementKind::If {
            test,
            then,
            otherwise,
        })
    }

    /// An assertion before the loop that repeats its invariant is dropped from `into`, unless the
    /// invariant has a remark.
    fn while_loop(&mut self, before: &[&str], into: &mut Vec<Statement>) -> Read<StatementKind> {
        let test = self.condition()?;
        self.cursor.expect("INV")?;
        let remark = self.cursor.peek(0).remark;
        let (invariant, tokens) = self.formula()?;
        if remark.is_none() && tokens == before {
            into.pop();
        }
        self.cursor.expect("DO")?;
        let body = self.annotated()?;
        self.cursor.expect("OD")?;
        Ok(StatementKind::While(parts(test, invariant, body)))
    }

    fn do_loop(&mut self, into: &mut Vec<Statement>) -> Read<()> {
        let from = self.cursor.at;
        self.cursor.expect("DO")?;
        let body = self.annotated()?;
        self.cursor.expect("UNTIL")?;
        let test = self.condition()?;
        self.cursor.expect("INV")?;
        let (invariant, _) = self.formula()?;
        self.cursor.expect("OD")?;
        let kind = StatementKind::DoUntil(parts(test, invariant, body));
        into.push(self.cursor.locate(from, kind));
        Ok(())
    }

    fn basic(&mut self) -> Read<StatementKind> {
        let before = self.translator.checkpoint();
        self.assignment_or_access().or_else(|error| {
            self.translator
                .recover(error, before, self.cursor, AFTER_COMMAND)?;
            Ok(StatementKind::Skip)
        })
    }

    fn assignment_or_access(&mut self) -> Read<StatementKind> {
        if self.cursor.eat("SKIP") {
            return Ok(StatementKind::Skip);
        }
        if self.cursor.eat("<") {
            let kind = self.access()?;
            self.cursor.expect(">")?;
            return Ok(kind);
        }
        if !(self.cursor.is("´") || self.cursor.peek(1).is(":=")) {
            return self.cursor.expected("a command");
        }
        let target = self.cursor.atom(self.depth)?;
        self.cursor.expect(":=")?;
        let value = self.cursor.term(0, self.depth)?;
        if let Shape::Updated(parts) = &value.node {
            return self.assign_element(&target, parts);
        }
        let value = self.operand(&value)?;
        Ok(StatementKind::Assign {
            target: self.target(&target)?.1,
            order: None,
            value,
        })
    }

    /// `´a := ´a(index := value)`, or the same for a list.
    fn assign_element(
        &mut self,
        target: &Term<'a>,
        [array, index, value]: &[Term<'a>; 3],
    ) -> Read<StatementKind> {
        let [left, right] = [target, array].map(|side| self.translator.container(side));
        let Some((id, _)) = left.filter(|(id, _)| {
            left == right && matches!(self.translator.globals.all[*id].origin, Origin::Field(_))
        }) else {
            return refuse(
                array.span,
                "expected the field that is assigned, of a function type or a list type",
            );
        };
        let (mut sources, mut operands) = (self.guards.clone(), Vec::new());
        for term in [index, value] {
            operands.push(self.operand(term)?);
            sources.extend(&self.translator.mentions);
        }
        self.translator.count_terms(sources.len(), target.span)?;
        self.component.uses.insert(id);
        self.component.flows.push((id, sources));
        let (name, value) = (
            Located::new(self.translator.globals.all[id].name.clone(), target.span),
            operands.remove(1),
        );
        Ok(StatementKind::Assign {
            target: Cell {
                name,
                indices: operands,
            },
            order: None,
            value,
        })
    }

    /// The field that a command sets. The last operand read is taken to decide its value.
    pub fn target(&mut self, term: &Term<'a>) -> Read<(GlobalId, Cell)> {
        let inner = match &term.node {
            Shape::Acute(inner) => inner,
            _ => term,
        };
        let globals = &self.translator.globals;
        let id = match inner.node {
            Shape::Name(name) => globals.find(name),
            _ => None,
        };
        let id = id.filter(|id| matches!(globals.all[*id].origin, Origin::Field(_)));
        let sources: BTreeSet<_> = self
            .translator
            .mentions
            .union(&self.guards)
            .copied()
            .collect();
        self.translator.count_terms(sources.len(), term.span)?;
        let (Some(id), ExprKind::Name(name)) = (id, self.operand(term)?.node) else {
            return refuse(term.span, "expected a field of the record");
        };
        self.component.flows.push((id, sources));
        Ok((id, Located::new(name, term.span).into()))
    }
}

fn parts(test: Expr, invariant: Expr, body: Block) -> Loop {
    let span = invariant.span;
    Loop {
        test,
        invariant: Some(Located::new(invariant, span)),
        body,
    }
}

impl<'a> Cursor<'a> {
    /// A set of states, as it stands before a command.
    pub fn assertion(&mut self, depth: usize) -> Read<Term<'a>> {
        let named = self.peek(0).kind == Kind::Name && !self.peek(1).is(":=");
        match self.is("⦃") || self.is("{") || self.is("(") || named {
            true => self.atom(depth),
            false => self.expected("an assertion"),
        }
    }
}
