//! The lemma that moves quantifiers over integers out of those over writes.
//!
//! It has a variable for each leaf, each set of writes and each end of a range. So `blast` sees
//! nothing but the quantifiers and connectives between them.

use super::super::formula::{BoundWrite, Scope, bounded, conjunction};
use crate::isabelle::isar::{Infix, Term};
use crate::outline::Expr;
use crate::parametric::{Prenex, Skeleton};
use rustc_hash::FxHashMap;

/// The variable for the function that gives the value of a write.
const VALUE: &str = "value'f";

pub struct PrenexLemma {
    pub statement: Term,
    /// The terms for its variables, in the order that `of` takes them.
    pub arguments: Vec<Term>,
}

struct Builder<'a> {
    prenex: &'a Prenex,
    scope: &'a Scope<'a>,
    /// What each variable of the lemma stands for.
    meanings: FxHashMap<String, Term>,
    /// After the move, the value of a write is a bound integer.
    has_moved: bool,
}

impl PrenexLemma {
    pub fn of(prenex: &Prenex, scope: &Scope) -> PrenexLemma {
        let meanings = FxHashMap::from_iter([(VALUE.to_owned(), scope.of_memory("value", []))]);
        let mut builder = Builder {
            prenex,
            scope,
            meanings,
            has_moved: false,
        };
        let before = builder.skeleton(&prenex.before);
        builder.has_moved = true;
        let statement = Infix::IFF.of(before, builder.skeleton(&prenex.after));
        let arguments = statement
            .atoms()
            .into_iter()
            .filter_map(|atom| builder.meanings.remove(atom))
            .collect();
        PrenexLemma {
            statement,
            arguments,
        }
    }
}

/// No name of the user's has a prime before its end, and no witness starts like these.
fn write(binding: usize) -> Term {
    Term::atom(format!("w'{binding}"))
}

fn integer(binding: usize) -> Term {
    Term::atom(format!("n'{binding}"))
}

impl Builder<'_> {
    fn skeleton(&mut self, skeleton: &Skeleton) -> Term {
        let prenex = self.prenex;
        let mut each =
            |parts: &[Skeleton]| Vec::from_iter(parts.iter().map(|part| self.skeleton(part)));
        match skeleton {
            Skeleton::Not(inner) => self.skeleton(inner).negated(),
            Skeleton::And(parts) => conjunction(each(parts)),
            Skeleton::Or(parts) => Infix::OR.chain(each(parts)),
            Skeleton::Implies(sides) => Infix::IMPLIES.chain(each(&**sides)),
            Skeleton::Leaf(position) => {
                let (leaf, outer) = &prenex.leaves[*position];
                self.variable(format!("P'{position}"), outer, |scope| {
                    scope.term(&prenex.with_integers_before(scope.variables.len(), leaf))
                })
            }
            Skeleton::Quantified(is_universal, position, body) => {
                let binding = &prenex.bindings[*position];
                let (variable, set) = match (&binding.write, self.ends(*position)) {
                    (Some(_), _) => (
                        write(*position),
                        self.variable(format!("W'{position}"), &binding.outer, |scope| {
                            scope.of_memory("writes_on", [location(prenex, *position, scope)])
                        }),
                    ),
                    (None, Some(ends)) => (integer(*position), Term::enclosed("{$..<$}", ends)),
                    (None, None) => (integer(*position), Term::atom("integers")),
                };
                bounded(*is_universal, variable, set, self.skeleton(body))
            }
            Skeleton::Hoisted(position, body) => bounded(
                true,
                integer(*position),
                Term::atom("integers"),
                self.skeleton(body),
            ),
            Skeleton::Admits(position) => match self.ends(*position) {
                Some([from, to]) => Infix::AND.of(
                    Infix::LESS_EQUAL.of(from, integer(*position)),
                    Infix::LESS.of(integer(*position), to),
                ),
                None => Infix::EQUAL.of(value_of(*position), integer(*position)),
            },
        }
    }

    fn ends(&mut self, position: usize) -> Option<[Term; 2]> {
        let (prenex, binding) = (self.prenex, &self.prenex.bindings[position]);
        let [from, to] = binding.range.as_ref()?;
        Some([("from", from), ("to", to)].map(|(stem, end)| {
            let meaning = |scope: &Scope| {
                scope.term(&prenex.with_integers_before(scope.variables.len(), end))
            };
            self.variable(format!("{stem}'{position}"), &binding.outer, meaning)
                .with_type("V")
        }))
    }

    /// The variable `name`, applied to what the bindings `outer` bind.
    fn variable(
        &mut self,
        name: String,
        outer: &[usize],
        meaning: impl FnOnce(&Scope) -> Term,
    ) -> Term {
        let mut scope = self.scope.clone();
        scope
            .variables
            .extend((0..self.prenex.bindings.len()).map(integer));
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        for &position in outer {
            let binding = &self.prenex.bindings[position];
            if binding.write.is_some() {
                let location = location(self.prenex, position, &scope);
                scope.writes.push(Some(BoundWrite {
                    term: write(position),
                    location,
                    memory: None,
                }));
                parameters.push(write(position));
                arguments.push(write(position));
            }
            if binding.integer.is_some() {
                parameters.push(integer(position));
                arguments.push(if binding.write.is_some() && !self.has_moved {
                    value_of(position)
                } else {
                    integer(position)
                });
            }
        }
        self.meanings
            .insert(name.clone(), meaning(&scope).abstracted(parameters));
        Term::atom(name).apply(arguments)
    }
}

fn value_of(binding: usize) -> Term {
    Term::atom(VALUE).apply([write(binding)])
}

/// The location whose writes a binding ranges over.
fn location(prenex: &Prenex, position: usize, scope: &Scope) -> Term {
    let (binder, index, _) = prenex.bindings[position]
        .write
        .as_ref()
        .expect("it binds a write");
    let index: Option<Expr> = index
        .as_ref()
        .map(|index| prenex.with_integers_before(scope.variables.len(), index));
    scope.location(binder.location.resolve(), index.as_ref())
}
