//! The invariants that are tried: for none, one or two threads in given phases, an atom holds.

use super::vocabulary::{Vocabulary, at_most, differs, less};
use crate::infer::clause::{equal, numeral};
use crate::infer::ghost::family::Ghosts;
use crate::outline::{Expr, Ranged, ThreadId};
use std::rc::Rc;

/// That an atom holds whenever a guard does.
#[derive(Clone)]
pub struct Candidate {
    guard: Rc<Guard>,
    atom: Expr,
}

#[derive(PartialEq)]
struct Guard {
    members: Vec<Subject>,
    conditions: Vec<Expr>,
}

/// A single thread, or any member of a family.
#[derive(Clone, PartialEq)]
pub struct Subject {
    pub thread: ThreadId,
    /// A numeral, or a variable beyond the outline's, which `Guard::close` binds.
    pub number: Expr,
    pub binder: Option<(&'static str, [Expr; 2])>,
}

impl Candidate {
    pub fn formula(&self) -> Expr {
        self.guard.close(self.atom.clone())
    }

    /// The atom, and whether it stands under no condition.
    pub fn atom(&self) -> (&Expr, bool) {
        (&self.atom, self.guard.conditions.is_empty())
    }

    /// Whether it says that the guard of `other` never holds.
    pub fn rules_out(&self, other: &Candidate) -> bool {
        self.atom == Expr::Bool(false) && Rc::ptr_eq(&self.guard, &other.guard)
    }
}

/// One formula for all candidates with the same guard.
pub fn merged(candidates: &[Candidate]) -> Vec<Expr> {
    let is_first = |(position, candidate): &(usize, &Candidate)| {
        candidates[..*position]
            .iter()
            .all(|earlier| earlier.guard != candidate.guard)
    };
    let each = candidates
        .iter()
        .enumerate()
        .filter(is_first)
        .map(|(_, first)| {
            first.guard.close(Expr::all(
                candidates
                    .iter()
                    .filter(|other| other.guard == first.guard)
                    .map(|other| other.atom.clone()),
            ))
        });
    each.flat_map(|formula| Vec::from_iter(formula.conjuncts().into_iter().cloned()))
        .collect()
}

impl Guard {
    fn close(&self, formula: Expr) -> Expr {
        let conditions = Expr::all(self.conditions.iter().cloned());
        let body = under(conditions, formula);
        self.members
            .iter()
            .rfold(body, |body, subject| match &subject.binder {
                Some((name, range)) => {
                    Ranged::forall(name, Some(range.clone()), body.abstracted(&subject.number))
                }
                None => body,
            })
    }
}

/// Every candidate. Under each guard `false` comes first.
pub fn all(ghosts: &Ghosts) -> Vec<Candidate> {
    let (words, outline) = (Vocabulary::new(ghosts), &*ghosts.program.outline);
    let mut all = Vec::new();
    let mut add = |members: &[&Subject], conditions: Vec<Expr>, atoms: &[Expr]| {
        let guard = Rc::new(Guard {
            members: members.iter().copied().cloned().collect(),
            conditions,
        });
        all.extend(
            [Expr::Bool(false)]
                .iter()
                .chain(atoms)
                .map(|atom| Candidate {
                    guard: guard.clone(),
                    atom: atom.clone(),
                }),
        );
    };
    let shared = words.shared_atoms();
    add(&[], Vec::new(), &shared);
    for thread in outline.threads.keys() {
        let (first, count) = (words.subject(thread, 0), ghosts.phases[thread].1);
        let (own, phase) = (words.atoms_of(&first), words.phase(&first));
        add(
            &[&first],
            Vec::new(),
            &[
                &own[..],
                &[at_most(&numeral(0), &phase), less(&phase, &numeral(count))],
            ]
            .concat(),
        );
        // While no member is between these phases, the memory may hold a right that one of them would take.
        for (from, to) in (1..count).flat_map(|from| (from..count).map(move |to| (from, to))) {
            let outside = Expr::Or(vec![
                less(&phase, &numeral(from)),
                less(&numeral(to), &phase),
            ]);
            add(
                &[],
                vec![
                    Guard {
                        members: vec![first.clone()],
                        conditions: Vec::new(),
                    }
                    .close(outside),
                ],
                &words.atoms_of_writes(),
            );
        }
        for value in (0..count).map(numeral) {
            add(
                &[&first],
                vec![equal(phase.clone(), value.clone())],
                &[&own[..], &shared].concat(),
            );
            for other in outline
                .threads
                .keys()
                .filter(|other| *other > thread || *other == thread && first.binder.is_some())
            {
                let second = words.subject(other, 1);
                let (between, differ) = (
                    words.atoms_between(&first, &second),
                    (other == thread).then(|| differs(&first.number, &second.number)),
                );
                for later in (0..ghosts.phases[other].1)
                    .map(numeral)
                    .filter(|later| other != thread || *later >= value)
                {
                    let phases = [
                        equal(phase.clone(), value.clone()),
                        equal(words.phase(&second), later),
                    ];
                    add(
                        &[&first, &second],
                        differ.iter().cloned().chain(phases).collect(),
                        &between,
                    );
                }
            }
        }
    }
    all
}

impl Subject {
    /// What selects it among the members of its family.
    pub fn index(&self) -> Option<Expr> {
        self.binder.as_ref().map(|_| self.number.clone())
    }
}

pub fn under(condition: Expr, consequence: Expr) -> Expr {
    match (condition, consequence) {
        (Expr::Bool(true), consequence) => consequence,
        (condition, Expr::Bool(false)) => condition.negated(),
        (condition, consequence) => condition.implies(consequence),
    }
}
