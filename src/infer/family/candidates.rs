//! The invariants that are tried: for none, one or two threads in given phases, an atom holds.

use super::sizes::{Sampled, spell_out};
use super::sorts::Sorts;
use super::vocabulary::{Vocabulary, at_most, differs, less};
use crate::infer::budget::{Budget, OutOfTime};
use crate::infer::clause::{equal, numeral};
use crate::infer::ghost::family::Ghosts;
use crate::outline::{Expr, Operator, Outline, Ranged, ThreadId};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// How many states of each size a candidate is tried on. Houdini drops what these miss.
const MAX_SAMPLES: usize = 600;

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

    /// Whether it says that the guard of `other` never holds.
    fn rules_out(&self, other: &Candidate) -> bool {
        self.atom == Expr::Bool(false) && Rc::ptr_eq(&self.guard, &other.guard)
    }
}

/// One formula for all candidates about the same members, with each guard once.
pub fn merged(candidates: &[Candidate]) -> Vec<Expr> {
    let by_members = grouped(candidates.iter(), |one| &one.guard.members)
        .into_iter()
        .map(|alike| {
            let members = alike[0].guard.members.clone();
            // Two members always differ, which is said once.
            let common = Vec::from_iter(
                alike[0]
                    .guard
                    .conditions
                    .iter()
                    .take(1)
                    .filter(|first| {
                        alike.len() > 1
                            && alike
                                .iter()
                                .all(|one| one.guard.conditions.first() == Some(first))
                    })
                    .cloned(),
            );
            let cases = grouped(alike.into_iter(), |one| &one.guard.conditions)
                .into_iter()
                .map(|same| {
                    let conditions =
                        Expr::all(same[0].guard.conditions[common.len()..].iter().cloned());
                    under(
                        conditions,
                        Expr::all(same.iter().map(|one| one.atom.clone())),
                    )
                });
            let body = Expr::all(cases);
            Guard {
                members,
                conditions: common,
            }
            .close(body)
        });
    by_members
        .flat_map(|formula| Vec::from_iter(formula.conjuncts().into_iter().cloned()))
        .collect()
}

/// The candidates with the same key, in the order of the first of each.
fn grouped<'c, K: PartialEq + 'c>(
    candidates: impl Iterator<Item = &'c Candidate>,
    key: impl Fn(&Candidate) -> &K,
) -> Vec<Vec<&'c Candidate>> {
    let mut groups: Vec<Vec<&Candidate>> = Vec::new();
    for candidate in candidates {
        match groups
            .iter_mut()
            .find(|group| key(group[0]) == key(candidate))
        {
            Some(group) => group.push(candidate),
            None => groups.push(vec![candidate]),
        }
    }
    groups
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

/// The candidates that no sampled execution of `outline` breaks, less those whose condition seems needless.
pub fn admitted(
    ghosts: &Ghosts,
    outline: &Outline,
    sizes: &[Sampled],
    budget: &mut Budget,
) -> Result<Vec<Candidate>, OutOfTime> {
    let mut all = all(ghosts);
    for Sampled { unrolled, samples } in sizes {
        let mut kept: Vec<Candidate> = Vec::new();
        for candidate in all {
            budget.check_time()?;
            let holds = |formula: Expr| {
                samples
                    .iter()
                    .take(MAX_SAMPLES)
                    .all(|sample| sample.state.holds(&formula))
            };
            let is_redundant = kept
                .last()
                .is_some_and(|earlier| earlier.rules_out(&candidate));
            if !is_redundant
                && spell_out(outline, unrolled, &candidate.formula(), None).is_some_and(holds)
            {
                kept.push(candidate);
            }
        }
        all = kept;
    }
    let is_bare = |candidate: &Candidate| candidate.guard.conditions.is_empty();
    let unconditional = FxHashSet::from_iter(
        all.iter()
            .filter(|one| is_bare(one))
            .map(|one| one.atom.clone()),
    );
    all.retain(|candidate| is_bare(candidate) || !unconditional.contains(&candidate.atom));
    Ok(all)
}

/// Every candidate. Under each guard `false` comes first.
fn all(ghosts: &Ghosts) -> Vec<Candidate> {
    let outline = &*ghosts.program.outline;
    let sorts = Sorts::of(outline);
    let words = Vocabulary::new(ghosts, &sorts);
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
    let claimed = Vec::from_iter(outline.post.formula.conjuncts().into_iter().cloned());
    add(&[], Vec::new(), &[&shared[..], &claimed].concat());
    // The thread that ends last may be the one that makes `post` true.
    let has_ended = |thread: ThreadId| {
        let (member, last) = (
            words.subject(thread, 0),
            numeral(ghosts.phases[thread].1 - 1),
        );
        let is_last = equal(words.phase(&member), last);
        Guard {
            members: vec![member],
            conditions: Vec::new(),
        }
        .close(is_last)
    };
    add(
        &[],
        outline.threads.keys().map(has_ended).collect(),
        &claimed,
    );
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
        (Expr::Binary(Operator::Equal, left, right), Expr::Bool(false)) => differs(&left, &right),
        (condition, Expr::Bool(false)) => condition.negated(),
        (condition, consequence) => condition.implies(consequence),
    }
}
