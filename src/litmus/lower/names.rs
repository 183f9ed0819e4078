//! A test's locations and registers, and their names in the outline.

use super::Lowered;
use crate::explore::Observable;
use crate::litmus::condition::Item;
use crate::litmus::tree::{self, Form, Litmus};
use crate::litmus::unsupported;
use crate::outline::{Expr, IdVec, Int, Location, LocationId, Role, Type, Variable, VariableId};
use crate::span::Span;
use std::collections::{BTreeMap, BTreeSet};

/// Everything that has a value. All of it starts at zero unless the initial block says otherwise.
#[derive(Default)]
pub struct Names {
    items: BTreeMap<Item, Observable>,
    /// The locations that hold the expected value of a compare-exchange, and the one thread that
    /// may use each. They are registers in the outline.
    expected_cells: BTreeMap<String, usize>,
    /// The names that stand after a `*`.
    dereferenced: BTreeSet<String>,
    locations: IdVec<LocationId, Location>,
    variables: IdVec<VariableId, Variable>,
    /// The number of the thread that each register belongs to.
    owners: IdVec<VariableId, usize>,
}

impl Names {
    /// Declares the entries of the initial block and the threads' parameters.
    pub fn with_globals(litmus: &Litmus) -> Names {
        let mut names = Names {
            expected_cells: find_expected_cells(litmus),
            dereferenced: find_dereferenced(litmus),
            ..Names::default()
        };
        for entry in &litmus.initial {
            let initial = Some(Expr::Int(entry.value.clone()));
            match names.find_or_declare(&entry.item, entry.span) {
                Observable::Variable(id) => names.variables[id].initial = initial,
                Observable::Location(x) => names.locations[x].initial = initial,
            }
        }
        for parameter in litmus.threads.iter().flat_map(|thread| &thread.parameters) {
            names.find_or_declare(&Item::Location(parameter.text.clone()), parameter.span);
        }
        names
    }

    /// What `item` stands for, declared here if it is new.
    pub fn find_or_declare(&mut self, item: &Item, span: Span) -> Observable {
        if let Some(known) = self.find(item) {
            return known;
        }
        let new = match item {
            Item::Register(thread, name) => {
                Observable::Variable(self.new_register(*thread, name, span))
            }
            Item::Location(name) => match self.expected_cells.get(name.as_str()) {
                Some(&owner) => Observable::Variable(self.new_register(owner, name, span)),
                None => {
                    let (name, initial) = (name.to_string(), Some(Expr::Int(Int::ZERO)));
                    let x = self.locations.push_and_get_key(Location {
                        shape: Default::default(),
                        is_plain: self.dereferenced.contains(&name),
                        name,
                        span,
                        initial,
                    });
                    Observable::Location(x)
                }
            },
        };
        self.items.insert(item.clone(), new);
        new
    }

    /// What `item` stands for, if it is declared.
    pub fn find(&self, item: &Item) -> Option<Observable> {
        self.items.get(item).copied()
    }

    /// What a declared `item` stands for.
    pub fn declared(&self, item: &Item) -> Observable {
        self.items[item]
    }

    /// The location `name`, if some thread accesses it as `*name`.
    pub fn plain_location(&self, name: &str) -> Option<LocationId> {
        match self.find(&Item::Location(name.into()))? {
            Observable::Location(x) => self.locations[x].is_plain.then_some(x),
            Observable::Variable(_) => None,
        }
    }

    /// The register that stands for `*name` in `thread`. Only a thread's own cells have one.
    pub fn register_of_cell(&self, thread: usize, name: &str, span: Span) -> Lowered<VariableId> {
        match self.find(&Item::Location(name.into())) {
            Some(Observable::Variable(id)) if self.owners[id] == thread => Ok(id),
            _ => Err(
                unsupported(span, &format!("the non-atomic access to `{name}` is"))
                    .help("the expected value of a compare-exchange must stay within one thread"),
            ),
        }
    }

    /// A new register of `thread`, to be called `name` if possible.
    pub fn new_register(&mut self, thread: usize, name: &str, span: Span) -> VariableId {
        self.owners.push(thread);
        self.variables.push_and_get_key(Variable {
            shape: Default::default(),
            name: name.into(),
            span,
            ty: Type::Int,
            role: Role::Register,
            initial: Some(Expr::Int(Int::ZERO)),
        })
    }

    /// A new boolean register of `thread`, for the outcome of a weak compare-exchange.
    pub fn new_flag(&mut self, thread: usize, span: Span) -> VariableId {
        let id = self.new_register(thread, "ok", span);
        (self.variables[id].ty, self.variables[id].initial) = (Type::Bool, Some(Expr::Bool(false)));
        id
    }

    /// The declarations, under distinct names. A register `r` of thread 1 that shares its name
    /// with something else becomes `t1_r`.
    pub fn into_declarations(
        mut self,
    ) -> (IdVec<LocationId, Location>, IdVec<VariableId, Variable>) {
        let mut counts: BTreeMap<String, usize> = BTreeMap::new();
        let locations = self.locations.iter().map(|location| &location.name);
        for name in locations.chain(self.variables.iter().map(|variable| &variable.name)) {
            *counts.entry(name.clone()).or_default() += 1;
        }
        for (variable, owner) in self.variables.iter_mut().zip(&self.owners) {
            if counts[&variable.name] > 1 {
                variable.name = format!("t{owner}_{}", variable.name);
            }
        }
        let mut taken = BTreeSet::from(["true", "false", "True", "False"].map(String::from));
        let locations = self.locations.iter_mut().map(|location| &mut location.name);
        let variables = self.variables.iter_mut().map(|variable| &mut variable.name);
        for (index, name) in locations.chain(variables).enumerate() {
            while !taken.insert(name.clone()) {
                *name += &format!("_{index}");
            }
        }
        (self.locations, self.variables)
    }
}

/// Each name that is passed as the expected value of a compare-exchange, with the first thread
/// that does so.
fn find_expected_cells(litmus: &Litmus) -> BTreeMap<String, usize> {
    let mut cells = BTreeMap::new();
    for function in &litmus.threads {
        tree::walk(&function.body, &mut |term| {
            if let Form::Call(callee, arguments) = &term.form
                && callee.text.starts_with("atomic_compare_exchange")
                && let Some(name) = arguments.get(1).and_then(tree::Term::name)
            {
                cells.entry(name.into()).or_insert(function.number);
            }
        });
    }
    cells
}

fn find_dereferenced(litmus: &Litmus) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for function in &litmus.threads {
        tree::walk(&function.body, &mut |term| {
            if let Form::Unary("*", pointer) = &term.form {
                names.extend(pointer.name().map(String::from));
            }
        });
    }
    names
}
