//! One query: its declarations and assertions, with quantifiers replaced by finitely many writes.
//!
//! Each quantifier becomes a proposition. Where that may be false it gets a witness, and where it
//! may be true it is said of every named write. Dropping the unnamed writes from a well-formed
//! state leaves one, so this is exact unless a witness depends on a universally quantified write.
//! Nothing is said of every such witness, which keeps `unsat` right and makes `sat` inconclusive.

use super::state::State;
use super::term::{Every, Moment, Term, and, or, symbol};
use crate::outline::{IdVec, LocationId};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most assertions in one query. Nested quantifiers multiply them.
pub const MOST_ASSERTIONS: usize = 200_000;

/// A query under construction.
pub struct Query<'a> {
    pub before: &'a State<'a>,
    text: String,
    symbols: usize,
    assertions: usize,
    /// By location, the named writes before the step.
    writes: IdVec<LocationId, Vec<Term>>,
    /// The witnesses that depend on a universally quantified write.
    dependent: Vec<(LocationId, Term)>,
    insertions: Vec<Insertion>,
    propositions: FxHashMap<Every, Term>,
    seen: FxHashSet<(Term, bool)>,
    /// Whether carried views are ordered against writes, and so must be named writes themselves.
    orders_views: bool,
    is_inexact: bool,
    /// The quantifiers that may be false and have no witness yet.
    unwitnessed: Vec<(Term, Every)>,
    /// The quantifiers that may be true, and how many named writes each was said of.
    universal: Vec<(Term, Every, usize)>,
}

/// A write that the step may add. If it does not, `new` equals `pick`.
#[derive(Clone)]
pub struct Insertion {
    pub location: LocationId,
    pub pick: Term,
    pub new: Term,
}

/// A finished query.
pub struct Encoded {
    pub text: String,
    /// Whether `sat` shows that a counterexample exists.
    pub exact: bool,
}

/// The truth values that a subterm needs to be faithful in.
#[derive(Clone, Copy)]
enum Polarity {
    Only(bool),
    Both,
}

impl<'a> Query<'a> {
    /// A query on a state whose first and last writes and thread views are named.
    pub fn new(before: &'a State<'a>) -> Query<'a> {
        let named = |x| {
            let views = before
                .views
                .values()
                .map(move |view| Term::clone(&view.writes[x]));
            [before.first(x), before.last(x)]
                .into_iter()
                .chain(views)
                .collect()
        };
        Query {
            before,
            text: String::new(),
            symbols: 0,
            assertions: 0,
            writes: before.outline.locations.keys().map(named).collect(),
            dependent: Vec::new(),
            insertions: Vec::new(),
            propositions: FxHashMap::default(),
            seen: FxHashSet::default(),
            orders_views: false,
            is_inexact: false,
            unwitnessed: Vec::new(),
            universal: Vec::new(),
        }
    }

    /// Asserts a formula.
    pub fn assert(&mut self, formula: &Term) {
        let formula = self.print(formula, Polarity::Only(true));
        self.text += &format!("(assert {formula})\n");
        self.assertions += 1;
    }

    /// A new constant.
    pub fn declare(&mut self, stem: &str, sort: &str) -> Term {
        self.symbols += 1;
        let name = format!("{stem}{}", self.symbols);
        self.text += &format!("(declare-const {name} {sort})\n");
        symbol(name)
    }

    /// A new constant that equals `value`.
    pub fn bind(&mut self, stem: &str, sort: &str, value: &Term) -> Term {
        let name = self.declare(stem, sort);
        self.assert(&name.equals(value));
        name
    }

    /// Defines a function.
    pub fn define(&mut self, name: &str, parameters: &str, sort: &str, body: &Term) {
        let body = self.print(body, Polarity::Both);
        self.text += &format!("(define-fun {name} ({parameters}) {sort} {body})\n");
    }

    /// Names a write to `x` in the state before the step.
    pub fn name_write(&mut self, x: LocationId, write: Term) {
        self.assert(&well_formed(self.before, x, &write));
        self.writes[x].push(write);
    }

    /// Notes that `sat` will not show that a counterexample exists.
    pub fn mark_inexact(&mut self) {
        self.is_inexact = true;
    }

    /// Prepares for `visible(w, u)` between two writes.
    ///
    /// A carried view that is not named can be rounded up to the next named write, and no such test
    /// tells the difference. One more write is named, the last but one, so that no view is rounded
    /// up to the last.
    pub fn order_views(&mut self) {
        self.orders_views = true;
        for x in self.before.outline.locations.keys() {
            let write = self.declare("penultimate", "Int");
            self.name_write(x, write);
        }
    }

    /// Records a write that the step may add.
    pub fn insert(&mut self, insertion: Insertion) {
        self.insertions.push(insertion);
    }

    /// Gives every quantifier its meaning. `None` past [`MOST_ASSERTIONS`].
    pub fn finish(mut self) -> Option<Encoded> {
        loop {
            let known = self.assertions;
            while let Some((proposition, every)) = self.unwitnessed.pop() {
                self.witness(proposition, &every);
                self.within_limit()?;
            }
            for index in 0..self.universal.len() {
                self.instantiate(index);
                self.within_limit()?;
            }
            if self.assertions == known {
                break;
            }
        }
        for insertion in self.insertions.clone() {
            self.place(&insertion);
        }
        if self.orders_views {
            self.name_views();
        }
        Some(Encoded {
            exact: self.dependent.is_empty() && !self.is_inexact,
            text: self.text,
        })
    }

    fn within_limit(&self) -> Option<()> {
        (self.assertions <= MOST_ASSERTIONS).then_some(())
    }

    /// No write lies between the one that the step picks and the new one.
    fn place(
        &mut self,
        Insertion {
            location,
            pick,
            new,
        }: &Insertion,
    ) {
        let old = self.old_writes(*location);
        let apart = old.map(|write| or([write.at_most(pick), new.below(write)]));
        self.assert(&and(apart.collect::<Vec<_>>()));
    }

    /// Every view that a write carries is one of the query's writes.
    fn name_views(&mut self) {
        let locations = self.before.outline.locations.keys();
        let mut facts = Vec::new();
        for x in locations.clone() {
            for write in self.old_writes(x) {
                for y in locations.clone().filter(|y| *y != x) {
                    let seen = self.before.carried(x, write, y);
                    let cases = self.old_writes(y).map(|named| seen.equals(named));
                    facts.push(or(cases.collect::<Vec<_>>()));
                }
            }
        }
        self.assert(&and(facts));
    }

    /// All the writes to `x` before the step that the query speaks of.
    fn old_writes(&self, x: LocationId) -> impl Iterator<Item = &Term> {
        let dependent = self.dependent.iter().filter(move |(y, _)| *y == x);
        self.writes[x]
            .iter()
            .chain(dependent.map(|(_, write)| write))
    }

    /// The writes that `every` ranges over and the state before the step lacks.
    fn added(&self, every: &Every) -> Vec<Term> {
        self.insertions
            .iter()
            .filter(|insertion| {
                every.moment == Moment::After && insertion.location == every.location
            })
            .map(|insertion| insertion.new.clone())
            .collect()
    }

    fn witness(&mut self, proposition: Term, every: &Every) {
        let mut witness = self.declare("witness", "Int");
        if every.body.has_instance() {
            self.assert(&well_formed(self.before, every.location, &witness));
            self.dependent.push((every.location, witness.clone()));
            witness = self.instance(&witness);
        } else {
            self.name_write(every.location, witness.clone());
        }
        let mut cases = vec![proposition, every.at(&witness).negated()];
        cases.extend(self.added(every).iter().map(|new| every.at(new).negated()));
        self.assert(&or(cases));
    }

    fn instantiate(&mut self, index: usize) {
        let (proposition, every, done) = self.universal[index].clone();
        let mut writes = self.writes[every.location][done..].to_vec();
        self.universal[index].2 += writes.len();
        if done == 0 {
            writes.extend(self.added(&every));
        }
        for write in writes {
            let instance = every.at(&self.instance(&write));
            self.assert(&proposition.clone().implies(instance));
        }
    }

    fn instance(&mut self, write: &Term) -> Term {
        Term::Instance(self.print(write, Polarity::Both))
    }

    fn print(&mut self, term: &Term, polarity: Polarity) -> String {
        match term {
            Term::Apply(name, arguments) if arguments.is_empty() => name.clone(),
            Term::Instance(name) => name.clone(),
            Term::Apply(function, arguments) => {
                let mut text = format!("({function}");
                for (index, argument) in arguments.iter().enumerate() {
                    let inner = match (function.as_str(), index, polarity) {
                        ("not" | "=>", 0, Polarity::Only(sign)) => Polarity::Only(!sign),
                        ("and" | "or" | "=>", _, _) => polarity,
                        _ => Polarity::Both,
                    };
                    text.push(' ');
                    text += &self.print(argument, inner);
                }
                text + ")"
            }
            Term::Every(every) => {
                let proposition = self.proposition(every, polarity);
                self.print(&proposition, polarity)
            }
            Term::Bound(_) => unreachable!("a quantifier's body is printed only at a write"),
        }
    }

    /// The proposition that stands for `every`. Its meaning in `polarity` is put on the agenda.
    fn proposition(&mut self, every: &Every, polarity: Polarity) -> Term {
        let known = self.propositions.get(every).cloned();
        let proposition = known.unwrap_or_else(|| {
            let fresh = self.declare("every", "Bool");
            self.propositions.insert(every.clone(), fresh.clone());
            fresh
        });
        let mut is_new = |sign: bool| {
            !matches!(polarity, Polarity::Only(only) if only != sign)
                && self.seen.insert((proposition.clone(), sign))
        };
        if is_new(true) {
            self.universal.push((proposition.clone(), every.clone(), 0));
        }
        if is_new(false) {
            self.unwitnessed.push((proposition.clone(), every.clone()));
        }
        proposition
    }

    /// The text so far, for declarations and assertions that have no quantifier.
    pub fn into_text(self) -> String {
        self.text
    }
}

/// `write` and the view that it carries lie among the writes of their locations.
pub fn well_formed(state: &State, x: LocationId, write: &Term) -> Term {
    let bounds = state.outline.locations.keys().flat_map(|y| {
        let seen = state.carried(x, write, y);
        [state.first(y).at_most(&seen), seen.at_most(&state.last(y))]
    });
    and(bounds.collect::<Vec<_>>())
}
