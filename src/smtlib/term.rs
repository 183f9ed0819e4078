//! SMT-LIB terms, with quantifiers over writes that are yet to be removed.

use crate::outline::{Int, LocationId};

/// The state before the step or the one after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Moment {
    Before,
    After,
}

/// A term of sort `Int` or `Bool`. A write is its timestamp.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// A function and its arguments; a constant has none.
    Apply(String, Vec<Term>),
    /// A quantified write, named by the number of quantifiers outside its own.
    Bound(usize),
    /// A write that stands for a universally quantified one.
    Instance(String),
    Every(Every),
}

/// `body` holds of every write that `location` has at `moment`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Every {
    pub location: LocationId,
    pub moment: Moment,
    pub level: usize,
    pub body: Box<Term>,
}

/// `(function arguments...)`.
pub fn apply(function: impl Into<String>, arguments: impl Into<Vec<Term>>) -> Term {
    Term::Apply(function.into(), arguments.into())
}

/// A constant.
pub fn symbol(name: impl Into<String>) -> Term {
    apply(name, [])
}

/// An integer. SMT-LIB has no negative numerals.
pub fn numeral(value: &Int) -> Term {
    if *value < Int::ZERO {
        apply("-", [symbol((-value).to_string())])
    } else {
        symbol(value.to_string())
    }
}

/// `true` or `false`.
pub fn truth(value: bool) -> Term {
    symbol(value.to_string())
}

/// A conjunction of any length.
pub fn and(parts: impl Into<Vec<Term>>) -> Term {
    connect("and", true, parts.into())
}

/// A disjunction of any length.
pub fn or(parts: impl Into<Vec<Term>>) -> Term {
    connect("or", false, parts.into())
}

fn connect(connective: &str, unit: bool, mut parts: Vec<Term>) -> Term {
    match parts.len() {
        0 => truth(unit),
        1 => parts.remove(0),
        _ => apply(connective, parts),
    }
}

impl Term {
    /// The symbol of a constant.
    pub fn name(&self) -> &str {
        match self {
            Term::Apply(name, _) | Term::Instance(name) => name,
            Term::Bound(_) | Term::Every(_) => unreachable!("{self:?} is no constant"),
        }
    }

    /// `(not self)`.
    pub fn negated(self) -> Term {
        apply("not", [self])
    }

    /// `(= self other)`.
    pub fn equals(&self, other: &Term) -> Term {
        apply("=", [self.clone(), other.clone()])
    }

    /// `(<= self other)`.
    pub fn at_most(&self, other: &Term) -> Term {
        apply("<=", [self.clone(), other.clone()])
    }

    /// `(< self other)`.
    pub fn below(&self, other: &Term) -> Term {
        apply("<", [self.clone(), other.clone()])
    }

    /// `(=> self other)`.
    pub fn implies(self, other: Term) -> Term {
        apply("=>", [self, other])
    }

    /// `(ite self then otherwise)`.
    pub fn choose(&self, then: Term, otherwise: Term) -> Term {
        apply("ite", [self.clone(), then, otherwise])
    }

    /// Whether the term depends on a universally quantified write.
    pub fn has_instance(&self) -> bool {
        match self {
            Term::Apply(_, arguments) => arguments.iter().any(Term::has_instance),
            Term::Bound(_) => false,
            Term::Instance(_) => true,
            Term::Every(every) => every.body.has_instance(),
        }
    }

    fn substitute(&self, level: usize, write: &Term) -> Term {
        match self {
            Term::Apply(function, arguments) => {
                let arguments = arguments.iter().map(|term| term.substitute(level, write));
                Term::Apply(function.clone(), arguments.collect())
            }
            Term::Bound(bound) if *bound == level => write.clone(),
            Term::Bound(_) | Term::Instance(_) => self.clone(),
            Term::Every(every) => Term::Every(Every {
                body: Box::new(every.body.substitute(level, write)),
                ..*every
            }),
        }
    }
}

impl Every {
    /// The body, said of one write.
    pub fn at(&self, write: &Term) -> Term {
        self.body.substitute(self.level, write)
    }
}
