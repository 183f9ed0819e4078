//! The declarations. They may come in any order, so all are read before any thread.

use super::expr::{Context, Place};
use super::{Checked, Loader, Reported, closing_brace};
use crate::diagnostic::Diagnostic;
use crate::outline::{
    Length, Location, LocationId, Model, PointId, Role, Shape, Thread, Type, Variable, VariableId,
};
use crate::span::Span;
use crate::syntax::tree::{self, Declarator, ItemKind, Name, Storage};
use crate::syntax::{closest, limits};

/// What a declared name stands for.
#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    Location(LocationId),
    Variable(VariableId),
    Define(&'a tree::Define),
    /// The number of a family's member.
    Member,
    /// An abbreviation whose fault has been reported.
    Faulty,
}

impl<'a> Loader<'a> {
    /// Reads everything but the assertions and the bodies of the threads.
    pub(super) fn load_declarations(&mut self, file: &'a tree::File) -> Checked<()> {
        self.load_name_and_model(file)?;
        let mut declared = Vec::new();
        for item in &file.items {
            match &item.node {
                ItemKind::Declare(storage, declarators) => {
                    for declarator in declarators {
                        declared.push((self.declare(*storage, declarator)?, declarator));
                    }
                }
                ItemKind::Define(define) => {
                    self.bind_name(&define.name, Meaning::Define(define))?
                }
                ItemKind::Thread(digits, body) => {
                    let number = self.thread_number(digits, file)?;
                    self.declare_thread(item.span, number, digits.span, body)?
                }
                ItemKind::Family(index, _, body) => {
                    self.declare_index(index);
                    self.declare_thread(item.span, 0, index.span, body)?
                }
                _ => {}
            }
        }
        self.check_defines(file);
        for (meaning, declarator) in declared {
            // The next declaration is checked whatever became of this one.
            let _ = self.load_length(meaning, declarator);
            let _ = self.load_initial_value(meaning, declarator);
        }
        self.load_families(file);
        if self.outline.threads.is_empty() {
            let span = file.items.last().map_or(Span::default(), |item| item.span);
            let error = Diagnostic::error(span, "the outline has no thread");
            return self.fail(error.help("add one, such as `thread 1 { skip; }`"));
        }
        Ok(())
    }

    /// Reads `outline` and `model`.
    fn load_name_and_model(&mut self, file: &tree::File) -> Checked<()> {
        let (mut named, mut modelled) = (None, None);
        for item in &file.items {
            let (earlier, keyword) = match &item.node {
                ItemKind::Outline(name) => {
                    self.outline.name = name.node.clone();
                    (named.replace(item.span), "outline")
                }
                ItemKind::Model(name) => {
                    self.outline.model = self.model(name)?;
                    (modelled.replace(item.span), "model")
                }
                _ => continue,
            };
            if let Some(earlier) = earlier {
                let error = Diagnostic::error(item.span, format!("`{keyword}` is given twice"));
                self.report(error.label(earlier, "first given here"));
            }
        }
        Ok(())
    }

    fn model(&mut self, name: &Name) -> Checked<Model> {
        let known = Model::ALL
            .into_iter()
            .find(|model| model.name() == name.node);
        known.ok_or_else(|| {
            let error = Diagnostic::error(name.span, format!("unknown model `{}`", name.node));
            self.report(error.help("the models are `rc11-rar`, `rc11`, `rc11-strong` and `sc`"))
        })
    }

    fn bind_name(&mut self, name: &'a Name, meaning: Meaning<'a>) -> Checked<()> {
        if self.names.len() >= limits::NAMES.most {
            return self.fail(limits::NAMES.exceeded(name.span));
        }
        let (_, first) = *self.names.entry(&name.node).or_insert((meaning, name.span));
        if first != name.span {
            self.report(declared_twice(name, first));
        }
        Ok(())
    }

    fn declare(&mut self, storage: Storage, declarator: &'a Declarator) -> Checked<Meaning<'a>> {
        let (name, span) = (declarator.name.node.clone(), declarator.name.span);
        let ty = self.declared_type(declarator);
        let is_plain =
            storage == Storage::Nonatomic && self.require_rc11(span, "plain locations").is_ok();
        let role = match (storage, self.outline.model) {
            (Storage::Shared | Storage::Nonatomic, Model::Sc) => Some(Role::Field),
            (Storage::Shared | Storage::Nonatomic, _) => None,
            (Storage::Local, _) => Some(Role::Register),
            (Storage::Aux, _) => Some(Role::Ghost),
            (Storage::Const, _) => Some(Role::Constant),
        };
        // The length is read later, since it may mention a constant that is not yet declared.
        let shape = Shape {
            members: None,
            length: declarator.length.as_ref().map(|_| Length::Unbounded),
        };
        let initial = None;
        let meaning = if let Some(role) = role {
            let id = self.outline.variables.push_and_get_key(Variable {
                name,
                span,
                ty,
                role,
                shape,
                initial,
            });
            Meaning::Variable(id)
        } else {
            if self.outline.locations.len() >= limits::LOCATIONS.most {
                return self.fail(limits::LOCATIONS.exceeded(span));
            }
            if ty == Type::Bool {
                let error = Diagnostic::error(
                    span,
                    format!(
                        "under `{}` a location holds integers",
                        self.outline.model.name()
                    ),
                );
                self.report(error.help("use 0 and 1"));
            }
            let id = self.outline.locations.push_and_get_key(Location {
                name,
                span,
                is_plain,
                shape,
                initial,
            });
            Meaning::Location(id)
        };
        self.bind_name(&declarator.name, meaning)?;
        Ok(meaning)
    }

    fn declared_type(&mut self, declarator: &Declarator) -> Type {
        match &declarator.ty {
            Some(ty) if ty.node == "bool" => Type::Bool,
            Some(ty) if ty.node != "int" => {
                let error = Diagnostic::error(ty.span, format!("unknown type `{}`", ty.node));
                self.report(error.help("the types are `int` and `bool`"));
                Type::Int
            }
            _ => Type::Int,
        }
    }

    fn load_length(&mut self, meaning: Meaning, declarator: &'a Declarator) -> Checked<()> {
        let Some(written) = declarator.given_length() else {
            return Ok(());
        };
        let length = Some(Length::Given(self.size(written)?));
        match meaning {
            Meaning::Location(id) => self.outline.locations[id].shape.length = length,
            Meaning::Variable(id) => self.outline.variables[id].shape.length = length,
            Meaning::Define(_) | Meaning::Member | Meaning::Faulty => {}
        }
        Ok(())
    }

    /// Reads an initial value, which gives its type to a variable that declares none.
    fn load_initial_value(&mut self, meaning: Meaning, declarator: &'a Declarator) -> Checked<()> {
        let Some(written) = &declarator.initial else {
            return Ok(());
        };
        let context = Context::new(Place::Initial);
        match meaning {
            Meaning::Location(id) => {
                let value = self.expr_of_type(written, Type::Int, &context)?;
                self.outline.locations[id].initial = Some(value);
            }
            Meaning::Variable(id) if self.outline.variables[id].role == Role::Constant => {
                let error = Diagnostic::error(written.span, "a `const` has an arbitrary value");
                let name = &declarator.name.node;
                let help = format!("constrain it in `pre`, or write `define {name} = …;`");
                return self.fail(error.help(help));
            }
            Meaning::Variable(id) => {
                let ty = self.outline.variables[id].ty;
                let (value, ty) = match declarator.ty {
                    Some(_) => (self.expr_of_type(written, ty, &context)?, ty),
                    None => self.value(written, &context)?,
                };
                let variable = &mut self.outline.variables[id];
                (variable.initial, variable.ty) = (Some(value), ty);
            }
            Meaning::Define(_) | Meaning::Member | Meaning::Faulty => {}
        }
        Ok(())
    }

    fn thread_number(&mut self, digits: &Name, file: &tree::File) -> Checked<u64> {
        let Ok(number) = digits.node.parse::<u64>() else {
            let error = Diagnostic::error(digits.span, "this thread number is too large");
            return self.fail(error.help(format!("the limit is {}", u64::MAX)));
        };
        let items = file.items.iter().filter(|item| item.node.body().is_some());
        let mut earlier = self.outline.threads.iter().zip(items);
        if let Some((first, _)) = earlier.find(|(thread, item)| {
            thread.number == number && matches!(item.node, ItemKind::Thread(..))
        }) {
            let error = Diagnostic::error(digits.span, format!("there are two threads {number}"));
            self.report(error.label(first_word(first.span), "the first is here"));
        }
        Ok(number)
    }

    fn declare_thread(
        &mut self,
        span: Span,
        number: u64,
        head: Span,
        body: &tree::Block,
    ) -> Checked<()> {
        if self.outline.threads.len() >= limits::THREADS.most {
            return self.fail(limits::THREADS.exceeded(head));
        }
        if self.outline.threads.is_empty() {
            self.outline.pre.span = first_word(span);
            self.outline.invariant.span = first_word(span);
        }
        self.outline.post.span = closing_brace(body);
        self.outline.threads.push(Thread {
            number,
            family: None,
            span,
            body: Vec::new(),
            exit: PointId::new(0),
        });
        Ok(())
    }

    /// What a declared name stands for. `nearby` are the other names in scope.
    pub(super) fn lookup(&mut self, name: &str, at: Span, nearby: &[&str]) -> Checked<Meaning<'a>> {
        match self.names.get(name) {
            Some((Meaning::Faulty, _)) => Err(Reported),
            Some((meaning, _)) => Ok(*meaning),
            None if self.has_most_errors() || self.errors.iter().any(|e| e.span == at) => {
                Err(Reported)
            }
            None => {
                let known = self.names.keys().chain(nearby).copied();
                let help = match (name, closest(name, known.chain(["true", "false"]))) {
                    ("wfs", _) => "well-formedness is always implied; leave it out".into(),
                    ("cvd", _) => "write `cvd[x, v]`".into(),
                    ("init", _) => "write `[init x v]`".into(),
                    (_, Some(other)) => format!("did you mean `{other}`?"),
                    _ => "declare it with `shared`, `local`, `aux`, `const` or `define`".into(),
                };
                self.fail(Diagnostic::error(at, format!("unknown name `{name}`")).help(help))
            }
        }
    }
}

/// The error for a name that was already declared at `first`.
pub fn declared_twice(name: &Name, first: Span) -> Diagnostic {
    Diagnostic::error(name.span, format!("`{}` is declared twice", name.node))
        .label(first, "first declared here")
}

/// The word `thread` of a thread at `span`.
fn first_word(span: Span) -> Span {
    Span {
        end: span.start + "thread".len(),
        ..span
    }
}
