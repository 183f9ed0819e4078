//! What the parts of a formula become in the assertions of one thread.
//!
//! An invariant speaks of any member and of any write. A thread needs it of itself, of the elements that
//! it indexes, and of the write that it has read, whose view and value have then become its own.

use super::candidates::under;
use super::sorts::Sort;
use super::terms::{Terms, literals_in};
use super::vocabulary::less;
use crate::infer::clause::{OUTER, is_about_memory};
use crate::outline::{Expr, Fold, Operator, Ranged, Slot, VariableId, ViewRef, WriteId, WriteTest};
use std::collections::BTreeSet;

/// How many formulas are looked at. Nested quantifiers multiply them.
const MAX_VISITS: usize = 20_000;

#[derive(Default)]
pub struct Transferred {
    /// What a quantifier over writes says once the thread has read one.
    pub of_reads: BTreeSet<Expr>,
    /// The other parts, at the thread's indices. The invariant itself says most of these.
    pub instances: BTreeSet<Expr>,
    /// The literals that stand before an arrow, and speak of no memory.
    pub conditions: BTreeSet<Expr>,
}

struct Transfer<'a> {
    terms: &'a Terms<'a>,
    visits: usize,
    /// How many integers stay bound round the present part. Each is a variable beyond the outline's.
    kept: usize,
    is_within_read: bool,
}

pub fn transfer<'e>(terms: &Terms, formulas: impl IntoIterator<Item = &'e Expr>) -> Transferred {
    let (mut transfer, mut found) = (
        Transfer {
            terms,
            visits: 0,
            kept: 0,
            is_within_read: false,
        },
        Transferred::default(),
    );
    formulas
        .into_iter()
        .for_each(|formula| transfer.visit(formula, &mut found));
    found
        .of_reads
        .retain(|atom| terms.sorts.admits_formula(atom));
    found
}

impl Transfer<'_> {
    fn visit(&mut self, formula: &Expr, found: &mut Transferred) {
        self.visits += 1;
        let atoms = if self.is_within_read {
            &mut found.of_reads
        } else {
            &mut found.instances
        };
        let is_new = matches!(formula, Expr::And(_)) || atoms.insert(formula.clone());
        if !is_new || self.visits > MAX_VISITS {
            return;
        }
        match (formula, formula.without_indices().1) {
            (Expr::Binary(Operator::Implies, premise, conclusion), _) => {
                let literals = literals_in(premise).into_iter();
                found
                    .conditions
                    .extend(literals.filter(|literal| !is_about_memory(literal)));
                self.visit(premise, found);
                self.visit(conclusion, found);
            }
            (Expr::And(_) | Expr::Or(_) | Expr::Not(_) | Expr::Binary(Operator::Iff, ..), _) => {
                formula.children().for_each(|part| self.visit(part, found));
            }
            (Expr::Ranged(all), _) if all.fold == Fold::Forall => self.visit_instances(all, found),
            (_, Expr::Quantified(binder, body)) if binder.universal => {
                let values = match body.any(&|part| *part == Expr::ValueOf(OUTER)) {
                    true => {
                        let fits = |register: &&Expr| {
                            self.terms
                                .sorts
                                .admits(Some(Sort::Location(binder.location.resolve())), register)
                        };
                        self.terms.registers.iter().filter(fits).map(Some).collect()
                    }
                    false => vec![None],
                };
                let outside = std::mem::replace(&mut self.is_within_read, true);
                for view in self.terms.views() {
                    for value in &values {
                        self.visit(&self.as_read(body, view, *value), found);
                    }
                }
                self.is_within_read = outside;
            }
            _ => {}
        }
    }

    fn visit_instances(&mut self, all: &Ranged, found: &mut Transferred) {
        for index in &self.terms.indices {
            let instance = all.at(index);
            if self.terms.sorts.admits_formula(&instance) {
                self.visit(&instance, found);
            }
        }
        let outline = self.terms.outline;
        let bound = Expr::Variable(VariableId::new(outline.variables.len() + self.kept));
        let mut inner = Transferred::default();
        self.kept += 1;
        self.visit(&all.at(&bound), &mut inner);
        self.kept -= 1;
        let cursors = self
            .terms
            .indices
            .iter()
            .filter(|index| self.terms.is_counter(index));
        // A loop over the elements has dealt with those below its counter.
        let conditions = Vec::from_iter(
            cursors
                .map(|cursor| less(&bound, cursor))
                .chain([Expr::Bool(true)]),
        );
        for atom in inner.of_reads {
            if !atom.any(&|part| *part == bound) {
                found.of_reads.insert(atom);
                continue;
            }
            found.of_reads.extend(conditions.iter().map(|condition| {
                Ranged::forall(
                    &all.name,
                    all.range.clone(),
                    under(condition.clone(), atom.clone()).abstracted(&bound),
                )
            }));
        }
    }

    /// The body of a quantifier over writes, with `view` and `value` for those of the write. Whatever else
    /// it asks of the write is taken to hold.
    fn as_read(&self, body: &Expr, view: ViewRef, value: Option<&Expr>) -> Expr {
        let outward = |write: WriteId| WriteId::new(write.index() - 1);
        let is_of_write = |own: ViewRef| own == ViewRef::Write(OUTER);
        let moved = |own: ViewRef| match own {
            ViewRef::Write(OUTER) => view,
            ViewRef::Write(inner) => ViewRef::Write(outward(inner)),
            _ => own,
        };
        let (indices, core) = body.without_indices();
        let mut indices = indices.map(|_, index| self.as_read(index, view, value));
        let mut take_over = |own: Option<ViewRef>| {
            if own.is_some_and(is_of_write) {
                indices = indices
                    .clone()
                    .with(Slot::View, self.terms.own_view().get(Slot::View).cloned());
            }
        };
        let core = match core.map_children(|child| self.as_read(child, view, value)) {
            Expr::ValueOf(OUTER) => value.expect("a value is given if one is asked for").clone(),
            Expr::ValueOf(write) => Expr::ValueOf(outward(write)),
            Expr::Write(_, OUTER) | Expr::Write(WriteTest::Before(OUTER), _) => {
                return Expr::Bool(true);
            }
            Expr::Write(WriteTest::Before(other), write) => {
                Expr::Write(WriteTest::Before(outward(other)), outward(write))
            }
            Expr::Write(WriteTest::Visible(own), write) => {
                take_over(Some(own));
                Expr::Write(WriteTest::Visible(moved(own)), outward(write))
            }
            Expr::Write(test, write) => Expr::Write(test, outward(write)),
            Expr::Memory(observation, values) => {
                take_over(observation.parts().view);
                Expr::Memory(observation.map(|x| x, moved), values)
            }
            Expr::Not(inner) if *inner == Expr::Bool(true) => Expr::Bool(true),
            Expr::And(parts) => Expr::all(parts),
            Expr::Binary(Operator::Implies, premise, conclusion) => under(*premise, *conclusion),
            other => other,
        };
        indices.select(core)
    }
}
