//! What the names of a theory stand for, and the names that they get in the outline.

use super::lexer::{Cursor, Token};
use super::outer::{Command, Typed, content};
use super::symbols::Symbols;
use super::{Read, refuse};
use crate::span::Span;
use crate::syntax::{self, limits};
use rustc_hash::{FxHashMap, FxHashSet};

/// An index into [`Globals::all`].
pub type GlobalId = usize;

/// The types that an outline knows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Int,
    Nat,
    Bool,
    Location,
    Memory,
    Other,
}

/// The types that become arrays.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Container {
    /// A function on `nat`, `int` or `V`.
    Function,
    /// With the constant that stands for its length.
    List(GlobalId),
}

/// How a name was declared.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    /// A field of a record, and the remark on it.
    Field(Option<&'a str>),
    Constant,
    /// A free variable of the lemma.
    Free,
    /// The length of the list that is declared next.
    Length,
    /// The quoted equation.
    Definition(Token<'a>),
}

/// A name that the theory declares.
pub struct Global<'a> {
    /// Legal in an outline, and distinct from every other.
    pub name: String,
    /// The name in the theory.
    pub written: &'a str,
    pub span: Span,
    /// That of the elements, if it has a container.
    pub sort: Sort,
    pub container: Option<Container>,
    pub origin: Origin<'a>,
}

/// The declarations that come before the outline.
#[derive(Default)]
pub struct Globals<'a> {
    pub all: Vec<Global<'a>>,
    /// Whether the memory is that of `RC11_Memory`.
    pub is_rc11: bool,
    by_name: FxHashMap<String, GlobalId>,
    taken: FxHashSet<String>,
    qualifiers: FxHashSet<&'a str>,
    synonyms: FxHashMap<&'a str, Sort>,
}

/// A name without its subscript marks.
pub fn plain(name: &str) -> String {
    name.replace('⇩', "")
}

impl<'a> Globals<'a> {
    /// Takes note of one command.
    pub fn add(&mut self, command: &Command<'a>, symbols: &'a Symbols) -> Read<()> {
        match *command {
            Command::Field(typed, remark) => return self.declare(typed, Origin::Field(remark)),
            Command::Constant(typed) => return self.declare(typed, Origin::Constant),
            Command::Definition(head, equation) => {
                let name = Cursor::new(symbols, content(equation))?.peek(0);
                let head = head.unwrap_or(Typed { name, ty: "" });
                return self.declare(head, Origin::Definition(equation));
            }
            Command::Synonym(Typed { name, ty }) if name.text != "L" => {
                self.synonyms.insert(name.text, self.sort(ty));
            }
            Command::Qualifier(name) | Command::Record { name, .. } => {
                self.qualifiers.insert(name);
            }
            Command::Synonym(_) | Command::Lemma(_) => {}
        }
        Ok(())
    }

    pub fn declare(&mut self, Typed { name, ty }: Typed<'a>, origin: Origin<'a>) -> Read<()> {
        if self.all.len() >= limits::NAMES.most {
            return Err(limits::NAMES.exceeded(name.span));
        }
        let (sort, container) = match origin {
            Origin::Definition(_) => (self.sort(ty), None),
            _ => self.sort_and_container(name, ty),
        };
        self.is_rc11 |= ty.trim() == "Rstate";
        // In an outline an abbreviation would hide a function on writes of the same name.
        let hides = matches!(origin, Origin::Definition(_)) && sort != Sort::Location;
        let legal = self.fresh(name.text, |word| {
            hides
                && syntax::function::Function::named(word)
                    .is_some_and(|function| self.is_rc11 || !function.needs_rc11())
        });
        self.taken.insert(legal.clone());
        self.by_name.insert(plain(name.text), self.all.len());
        self.all.push(Global {
            name: legal,
            written: name.text,
            span: name.span,
            sort,
            container,
            origin,
        });
        Ok(())
    }

    fn sort_and_container(&mut self, name: Token<'a>, ty: &str) -> (Sort, Option<Container>) {
        let is_value = |sort: &Sort| matches!(sort, Sort::Int | Sort::Nat | Sort::Bool);
        let function = ty
            .split_once('⇒')
            .or(ty.split_once("=>"))
            .filter(|(domain, _)| matches!(self.sort(domain), Sort::Int | Sort::Nat));
        if let Some(sort) = function.map(|(_, range)| self.sort(range)).filter(is_value) {
            return (sort, Some(Container::Function));
        }
        let Some(sort) = ty
            .trim()
            .strip_suffix(" list")
            .map(|element| self.sort(element))
            .filter(is_value)
        else {
            return (self.sort(ty), None);
        };
        let length = self.fresh(&format!("{}_length", name.text), |_| false);
        self.taken.insert(length.clone());
        self.all.push(Global {
            name: length,
            written: name.text,
            span: name.span,
            sort: Sort::Nat,
            container: None,
            origin: Origin::Length,
        });
        (sort, Some(Container::List(self.all.len() - 1)))
    }

    pub fn sort(&self, ty: &str) -> Sort {
        let ty = ty.trim();
        self.synonyms.get(ty).copied().unwrap_or(match ty {
            "V" | "int" => Sort::Int,
            "nat" => Sort::Nat,
            "bool" => Sort::Bool,
            "L" => Sort::Location,
            "Cstate" | "surrey_state" | "Rstate" => Sort::Memory,
            _ => Sort::Other,
        })
    }

    /// A legal name like `wanted` that is neither declared nor `is_taken`.
    pub fn fresh(&self, wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
        let legal = |c: char| if c.is_ascii_alphanumeric() { c } else { '_' };
        let stem: String = plain(wanted).chars().map(legal).collect();
        let stem = if syntax::is_name(&stem) {
            stem
        } else {
            format!("v{stem}")
        };
        let numbered = (self.all.len() + 2..).map(|number| format!("{stem}_{number}"));
        let mut names = [stem.clone(), format!("{stem}2")]
            .into_iter()
            .chain(numbered);
        names
            .find(|name| !self.taken.contains(name) && !is_taken(name))
            .unwrap_or_default()
    }

    /// The declaration of `name`, unless it is qualified by another theory.
    pub fn find(&self, name: &str) -> Option<GlobalId> {
        let (qualifiers, base) = name.rsplit_once('.').unwrap_or(("local", name));
        let own = |part| part == "local" || self.qualifiers.contains(part);
        let id = self.by_name.get(&plain(base)).copied();
        id.filter(|_| qualifiers.split('.').all(own))
    }

    /// The quoted equation of `name`, if it is a definition or an abbreviation.
    pub fn equation_of(&self, name: &str) -> Option<Token<'a>> {
        match self.all[self.find(name)?].origin {
            Origin::Definition(equation) => Some(equation),
            Origin::Field(_) | Origin::Constant | Origin::Free | Origin::Length => None,
        }
    }

    /// The memory: the last field of type `Cstate` or `Rstate`.
    pub fn memory(&self) -> Option<GlobalId> {
        let is_memory = |g: &Global| g.sort == Sort::Memory && matches!(g.origin, Origin::Field(_));
        self.all.iter().rposition(is_memory)
    }

    /// Checks that the locations that are defined as numbers are distinct.
    pub fn check_locations(&self, symbols: &Symbols) -> Read<()> {
        let mut seen = FxHashSet::default();
        for global in self.all.iter().filter(|g| g.sort == Sort::Location) {
            let Origin::Definition(equation) = global.origin else {
                continue;
            };
            let cursor = Cursor::new(symbols, content(equation))?;
            let [number, end] = [2, 3].map(|ahead| cursor.peek(ahead).text);
            let is_numeral = number.starts_with(|c: char| c.is_ascii_digit()) && end.is_empty();
            if !(is_numeral && seen.insert(number.trim_start_matches('0'))) {
                return refuse(
                    equation.span,
                    "a location must be defined as a numeral of its own",
                );
            }
        }
        Ok(())
    }
}
