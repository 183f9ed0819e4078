//! What stands at a place in the text, and where it was declared.

use crate::span::Span;
use crate::syntax::function::{Function, Parameter};
use crate::syntax::tree::{
    Block, Cell, Define, Expr, ExprKind, File, Item, ItemKind, Name, Statement, StatementKind,
    Storage,
};

/// The syntax around a place.
pub struct Cursor<'a> {
    offset: usize,
    item: &'a Item,
    /// The assertion that holds the place, with its brackets.
    pub assertion: Option<(Span, &'a Expr)>,
    /// The expressions that hold the place, outermost first.
    pub exprs: Vec<&'a Expr>,
    /// The name at the place.
    pub name: Option<(&'a str, Span)>,
}

/// Where a name is introduced, and as what.
pub struct Definition<'a> {
    pub span: Span,
    pub kind: Introduced<'a>,
}

/// The ways to introduce a name or a thread's number.
pub enum Introduced<'a> {
    Declared(Storage),
    Abbreviation(&'a Item),
    Parameter(&'a Define),
    /// A write to this location.
    Write(&'a Expr),
    /// By a quantifier over integers, or a sum.
    Integer,
    /// As the index of a family.
    Member,
    Label,
    Thread,
}

/// The syntax around `offset`, if that is within a declaration.
pub fn cursor(file: &File, offset: usize) -> Option<Cursor<'_>> {
    let mut items = file.items.iter();
    let item = items.rfind(|item| (item.span.start..=item.span.end).contains(&offset))?;
    let mut cursor = Cursor {
        offset,
        item,
        assertion: None,
        exprs: Vec::new(),
        name: None,
    };
    match &item.node {
        ItemKind::Outline(_) | ItemKind::Model(_) => {}
        ItemKind::Declare(_, declarators) => {
            cursor.names(declarators.iter().map(|declarator| &declarator.name));
            cursor.enter(
                declarators
                    .iter()
                    .flat_map(|one| one.given_length().into_iter().chain(&one.initial)),
            );
        }
        ItemKind::Define(define) => {
            cursor.names(std::iter::once(&define.name).chain(&define.parameters));
            cursor.enter([&define.body]);
        }
        ItemKind::Specify(_, assertion) => cursor.enter_assertion(assertion.span, &assertion.node),
        ItemKind::Thread(_, body) => cursor.enter_block(body),
        ItemKind::Family(index, range, body) => {
            cursor.names([index]);
            cursor.enter(range.iter());
            cursor.enter_block(body);
        }
        ItemKind::Exclusive(labels) => cursor.names(labels),
    }
    Some(cursor)
}

impl<'a> Cursor<'a> {
    /// A cursor just after a word still counts as on it.
    fn touches(&self, span: Span) -> bool {
        (span.start..=span.end).contains(&self.offset)
    }

    fn names(&mut self, names: impl IntoIterator<Item = &'a Name>) {
        if let Some(name) = names.into_iter().find(|name| self.touches(name.span)) {
            self.name = Some((&name.node, name.span));
        }
    }

    fn cells(&mut self, cells: impl IntoIterator<Item = &'a Cell>) {
        for cell in cells {
            self.names([&cell.name]);
            self.enter(&cell.indices);
        }
    }

    fn enter(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        let Some(expr) = exprs.into_iter().filter(|e| self.touches(e.span)).last() else {
            return;
        };
        self.exprs.push(expr);
        match &expr.node {
            ExprKind::Name(name) => self.name = Some((name, expr.span)),
            ExprKind::Call(name, _) => self.names([name]),
            ExprKind::Quantified(quantified) => self.names(&quantified.writes),
            ExprKind::Ranged(ranged) => self.names(&ranged.names),
            _ => {}
        }
        self.enter(expr.children());
    }

    fn enter_assertion(&mut self, span: Span, formula: &'a Expr) {
        if self.touches(span) {
            self.assertion = Some((span, formula));
            self.enter([formula]);
        }
    }

    fn enter_block(&mut self, block: &'a Block) {
        let Some(statement) = block.node.iter().rfind(|one| self.touches(one.span)) else {
            return;
        };
        match &statement.node {
            StatementKind::Skip | StatementKind::Fence(_) | StatementKind::Atomic(_) => {}
            StatementKind::Label(name) => self.names([name]),
            StatementKind::Assertion(formula) => self.enter_assertion(statement.span, formula),
            StatementKind::Assign { target, value, .. } => {
                self.cells([target]);
                self.enter([value]);
            }
            StatementKind::Read {
                target, location, ..
            } => self.cells([target, location]),
            StatementKind::Update {
                flag,
                target,
                location,
                operands,
                ..
            } => {
                self.cells(flag.iter().chain(target).chain([location]));
                self.enter(operands);
            }
            StatementKind::Await(test, _) | StatementKind::If { test, .. } => self.enter([test]),
            StatementKind::While(parts) | StatementKind::DoUntil(parts) => {
                self.enter([&parts.test]);
                if let Some(invariant) = &parts.invariant {
                    self.enter_assertion(invariant.span, &invariant.node);
                }
            }
        }
        statement
            .blocks()
            .into_iter()
            .for_each(|inner| self.enter_block(inner));
    }

    /// Where the name or the thread at the cursor is introduced.
    pub fn definition(&self, file: &'a File) -> Option<Definition<'a>> {
        let Some((name, span)) = self.name else {
            return self.thread(file);
        };
        if let ItemKind::Exclusive(_) = self.item.node {
            let bodies = file.items.iter().filter_map(|item| item.node.body());
            return bodies
                .flat_map(|body| &body.node)
                .find_map(|one| label(one, name));
        }
        if let Some(body) = self.item.node.body()
            && let Some(own) = body.node.iter().find_map(|one| label(one, name))
            && own.span == span
        {
            return Some(own);
        }
        self.bound(name, span)
            .or_else(|| file.items.iter().find_map(|item| declared(item, name)))
    }

    /// The quantifier or the parameter that binds a name.
    fn bound(&self, name: &str, span: Span) -> Option<Definition<'a>> {
        let write = self.exprs.iter().rev().find_map(|expr| match &expr.node {
            ExprKind::Quantified(binder) if binder.location.span != span => {
                find(&binder.writes, name, Introduced::Write(&binder.location))
            }
            ExprKind::Ranged(binder)
                if !binder
                    .range
                    .iter()
                    .flatten()
                    .any(|end| self.touches(end.span)) =>
            {
                find(&binder.names, name, Introduced::Integer)
            }
            _ => None,
        });
        write.or_else(|| match &self.item.node {
            ItemKind::Define(define) if define.name.span != span => {
                find(&define.parameters, name, Introduced::Parameter(define))
            }
            ItemKind::Family(index, ..) => find([index], name, Introduced::Member),
            _ => None,
        })
    }

    /// The thread whose number is at the cursor.
    fn thread(&self, file: &'a File) -> Option<Definition<'a>> {
        let [.., parent, number] = self.exprs[..] else {
            return None;
        };
        let observer = match &parent.node {
            ExprKind::Memory(form, operands) => &operands[form.view_index()?],
            ExprKind::Call(name, arguments) => {
                let parameters = Function::named(&name.node)?.signature().parameters;
                arguments.get(parameters.iter().position(|one| *one == Parameter::View)?)?
            }
            _ => return None,
        };
        file.items
            .iter()
            .find_map(|item| match (&item.node, &number.node) {
                (ItemKind::Thread(own, _), ExprKind::Number(digits)) if observer == number => {
                    find([own], digits, Introduced::Thread)
                }
                _ => None,
            })
    }
}

fn find<'a>(
    names: impl IntoIterator<Item = &'a Name>,
    wanted: &str,
    kind: Introduced<'a>,
) -> Option<Definition<'a>> {
    let span = names.into_iter().find(|name| name.node == wanted)?.span;
    Some(Definition { span, kind })
}

fn declared<'a>(item: &'a Item, name: &str) -> Option<Definition<'a>> {
    match &item.node {
        ItemKind::Declare(storage, all) => find(
            all.iter().map(|one| &one.name),
            name,
            Introduced::Declared(*storage),
        ),
        ItemKind::Define(define) => find([&define.name], name, Introduced::Abbreviation(item)),
        _ => None,
    }
}

fn label<'a>(statement: &'a Statement, wanted: &str) -> Option<Definition<'a>> {
    if let StatementKind::Label(name) = &statement.node {
        return find([name], wanted, Introduced::Label);
    }
    let mut inner = statement.blocks().into_iter().flat_map(|block| &block.node);
    inner.find_map(|statement| label(statement, wanted))
}
