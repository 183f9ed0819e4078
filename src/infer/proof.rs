//! A proof under construction: which lemmas stand, and what is known of each lemma's checks.
//!
//! What is known of a check is never forgotten, so trying another set of lemmas costs few queries.

use super::clause::Symbols;
use super::lemma::{self, Check, Lemma};
use super::support::{Failures, Hypothesis, SupportSearch, Triple};
use crate::outline::{Edge, Expr, Operator, Outline, PointId, ThreadId};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

/// An index into the lemmas of a [`Proof`].
pub type LemmaId = usize;

/// One check of one lemma.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CheckId {
    pub lemma: LemmaId,
    index: usize,
}

/// A check, the sets of lemmas that settle it, and the latest states from which it fails.
struct Record {
    check: Check,
    supports: Vec<Vec<LemmaId>>,
    failures: Failures,
}

struct Entry {
    lemma: Rc<Lemma>,
    /// What must be shown, where that is more than may be assumed.
    goal: Option<Rc<Lemma>>,
    records: Vec<Record>,
    is_standing: bool,
    is_blocked: bool,
    /// The guesses that stand, fall and are needed together with this one, itself among them.
    twins: Range<LemmaId>,
}

/// The user's claims, and the guesses that are meant to make them inductive.
pub struct Proof {
    pub outline: Rc<Outline>,
    edges: Vec<Edge>,
    /// Facts that are inductive by construction. Every check may use them.
    axioms: Vec<Lemma>,
    entries: Vec<Entry>,
    ids: FxHashMap<Rc<Lemma>, LemmaId>,
    /// The lemmas before this one are the user's. They always stand.
    stated: LemmaId,
    /// The threads whose checks are left out, since others stand for them.
    symmetry: Symmetry,
    /// Whether each query starts from all that the user has stated, and asks first where the threads are.
    pub assumes_stated: bool,
}

/// Members of a family that are taken to behave as the others do. That is a guess, like the lemmas.
#[derive(Default)]
pub struct Symmetry {
    /// Those whose steps are not checked.
    pub idle: Vec<ThreadId>,
    /// Those whose assertions are not checked either.
    pub ignored: Vec<ThreadId>,
}

impl Symmetry {
    fn leaves_out(&self, outline: &Outline, check: &Check) -> bool {
        let thread = |point: &PointId| outline.points[*point].thread;
        let (mover, bystander) = match &check.before[..] {
            [from] => (Some(from), None),
            [from, other] if check.command.is_some() => (Some(from), Some(other)),
            _ => (None, None),
        };
        mover.is_some_and(|point| self.idle.contains(&thread(point)))
            || bystander.is_some_and(|point| self.ignored.contains(&thread(point)))
    }
}

impl Proof {
    /// The claims of `outline`, with no check settled.
    pub fn new(outline: Rc<Outline>, axioms: &[Lemma]) -> Proof {
        Proof::up_to(Symmetry::default(), outline, axioms)
    }

    /// The same without the checks that `symmetry` spares.
    pub fn up_to(symmetry: Symmetry, outline: Rc<Outline>, axioms: &[Lemma]) -> Proof {
        let mut proof = Proof {
            symmetry,
            assumes_stated: false,
            edges: lemma::all_edges(&outline),
            axioms: axioms.to_vec(),
            entries: Vec::new(),
            ids: FxHashMap::default(),
            stated: 0,
            outline,
        };
        proof.extend(Lemma::stated_in(&proof.outline));
        proof.stated = proof.entries.len();
        proof
    }

    /// Makes these lemmas stand, and gives their ids.
    pub fn extend(&mut self, lemmas: Vec<Lemma>) -> Vec<LemmaId> {
        lemmas.into_iter().map(|lemma| self.add(lemma)).collect()
    }

    /// Makes the copies that the members of a family have of one guess stand, unless all are known.
    /// Each comes with its [goal](Proof::goal).
    pub fn add_twins(&mut self, lemmas: Vec<Lemma>, goals: Vec<Lemma>) -> Option<LemmaId> {
        // Two guesses may agree for one member, as `r < i` and `r < n` do for the member `n`.
        if lemmas.iter().all(|lemma| self.ids.contains_key(lemma)) {
            return None;
        }
        let twins = self.entries.len()..self.entries.len() + lemmas.len();
        for lemma in lemmas {
            self.push(lemma);
        }
        for (entry, goal) in self.entries[twins.clone()].iter_mut().zip(goals) {
            (entry.twins, entry.goal) = (twins.clone(), Some(goal.into()));
        }
        Some(twins.start)
    }

    /// What the checks of a lemma must show.
    pub fn goal(&self, id: LemmaId) -> &Lemma {
        self.entries[id]
            .goal
            .as_ref()
            .unwrap_or(&self.entries[id].lemma)
    }

    pub fn lemma(&self, id: LemmaId) -> &Lemma {
        &self.entries[id].lemma
    }

    pub fn check(&self, task: CheckId) -> &Check {
        &self.record(task).check
    }

    /// Whether a lemma is the user's.
    pub fn is_stated(&self, id: LemmaId) -> bool {
        id < self.stated
    }

    /// Whether this guess has been found not to be provable.
    pub fn is_blocked(&self, lemma: &Lemma) -> bool {
        (self.ids.get(lemma)).is_some_and(|id| self.entries[*id].is_blocked)
    }

    pub fn is_standing(&self, id: LemmaId) -> bool {
        self.entries[id].is_standing
    }

    /// The lemmas that a check may rest on, needed or not.
    pub fn standing_lemmas(&self) -> Vec<LemmaId> {
        (0..self.entries.len())
            .filter(|id| self.entries[*id].is_standing)
            .collect()
    }

    /// Makes exactly these guesses stand, as far as they are not blocked.
    pub fn stand_only(&mut self, ids: &[LemmaId]) {
        self.entries[self.stated..]
            .iter_mut()
            .for_each(|entry| entry.is_standing = false);
        for id in ids {
            self.entries[*id].is_standing = !self.entries[*id].is_blocked;
        }
    }

    /// Takes a guess back, which reopens the checks that rest on it.
    pub fn withdraw(&mut self, id: LemmaId) {
        let twins = self.entries[id].twins.clone();
        self.entries[twins]
            .iter_mut()
            .for_each(|entry| entry.is_standing = false);
    }

    /// Takes a guess back for good.
    pub fn block(&mut self, id: LemmaId) {
        self.withdraw(id);
        self.entries[id].is_blocked = true;
    }

    /// Records that these lemmas settle a check.
    pub fn settle(&mut self, task: CheckId, support: Vec<LemmaId>) {
        self.entries[task.lemma].records[task.index]
            .supports
            .push(support);
    }

    /// Whether a check has ever failed.
    pub fn has_counterexample(&self, task: CheckId) -> bool {
        !self.record(task).failures.is_empty()
    }

    /// The search for those lemmas in `offer` that settle a check.
    pub fn support_search(&self, task: CheckId, offer: &[LemmaId]) -> SupportSearch<'_> {
        let (check, goal) = (self.check(task), self.goal(task.lemma));
        let mut usable = self.usable_at(offer, &check.before);
        // Induction: where the goal holds before the step too, it is the first hypothesis to try.
        let own = goal.place.covers(&check.before).then_some(task.lemma);
        usable.extend(own.filter(|id| !usable.contains(id)));
        let same = (usable.iter().copied()).find(|id| self.lemma(*id).formula == goal.formula);
        let hypothesis = |id: LemmaId| Hypothesis {
            id,
            formula: &self.lemma(id).formula,
            is_free: self.is_stated(id) || id == task.lemma,
            is_first: Some(id) == own.or(same) || self.assumes_stated && self.is_stated(id),
            rank: u32::from(!(self.assumes_stated && is_about_control(&self.lemma(id).formula))),
        };
        let axioms = self.axioms.iter().filter(|a| a.place.covers(&check.before));
        let known = check.known.iter().chain(axioms.map(|axiom| &axiom.formula));
        let triple = Triple {
            outline: &self.outline,
            known: known.cloned().collect(),
            command: check.command(&self.outline),
            goal: &goal.formula,
            failures: &self.record(task).failures,
        };
        let symbols = Symbols::of_triple(&check.known, triple.command, triple.goal);
        SupportSearch::new(
            triple,
            symbols,
            usable.into_iter().map(hypothesis).collect(),
        )
    }

    /// Those of `ids` that hold while threads stand at `points`.
    pub fn usable_at(&self, ids: &[LemmaId], points: &[PointId]) -> Vec<LemmaId> {
        let covers = |id: &LemmaId| self.lemma(*id).place.covers(points);
        ids.iter().copied().filter(covers).collect()
    }

    /// The user's claims and all that they rest on, nearest first.
    pub fn needed_lemmas(&self) -> Vec<LemmaId> {
        let mut needed: Vec<LemmaId> = (0..self.stated).collect();
        let mut seen: Vec<bool> = (0..self.entries.len()).map(|id| id < self.stated).collect();
        let mut next = 0;
        while let Some(&id) = needed.get(next) {
            next += 1;
            for task in self.checks_of(id) {
                // Of several supports, take the one that brings in the fewest new lemmas.
                let novelty = |used: &&[LemmaId]| used.iter().filter(|id| !seen[**id]).count();
                for used in self
                    .standing_supports(task)
                    .min_by_key(novelty)
                    .unwrap_or_default()
                {
                    let twins = self.entries[*used].twins.clone();
                    needed.extend(twins.filter(|id| !std::mem::replace(&mut seen[*id], true)));
                }
            }
        }
        needed
    }

    /// The checks of these lemmas that no standing lemmas are known to settle.
    pub fn open_checks(&self, ids: &[LemmaId]) -> impl Iterator<Item = CheckId> {
        let tasks = ids.iter().flat_map(|id| self.checks_of(*id));
        tasks.filter(|task| self.standing_supports(*task).next().is_none())
    }

    /// The guesses among `ids`.
    pub fn guesses(&self, ids: &[LemmaId]) -> Vec<Lemma> {
        let guessed = ids.iter().filter(|id| !self.is_stated(**id));
        guessed.map(|id| self.lemma(*id).clone()).collect()
    }

    /// The needed guesses that are inductive already, if the user's claims are.
    pub fn inductive_guesses(&self) -> Vec<Lemma> {
        let mut kept = self.needed_lemmas();
        loop {
            let is_kept = |used: &[LemmaId]| used.iter().all(|id| kept.contains(id));
            let is_settled = |task| self.standing_supports(task).any(is_kept);
            let is_sound =
                |id: &LemmaId| self.is_stated(*id) || self.checks_of(*id).all(is_settled);
            let sound: Vec<LemmaId> = kept.iter().copied().filter(is_sound).collect();
            if sound.len() == kept.len() {
                return self.guesses(&kept);
            }
            kept = sound;
        }
    }

    fn add(&mut self, lemma: Lemma) -> LemmaId {
        if let Some(&known) = self.ids.get(&lemma) {
            self.entries[known].is_standing = true;
            return known;
        }
        self.push(lemma)
    }

    fn push(&mut self, lemma: Lemma) -> LemmaId {
        let record = |check| Record {
            check,
            supports: Vec::new(),
            failures: Failures::default(),
        };
        let records = lemma
            .checks(&self.outline, &self.edges)
            .into_iter()
            .filter(|check| !self.symmetry.leaves_out(&self.outline, check))
            .map(record)
            .collect();
        let lemma = Rc::new(lemma);
        self.ids.insert(lemma.clone(), self.entries.len());
        self.entries.push(Entry {
            lemma,
            goal: None,
            records,
            is_standing: true,
            is_blocked: false,
            twins: self.entries.len()..self.entries.len() + 1,
        });
        self.entries.len() - 1
    }

    fn record(&self, task: CheckId) -> &Record {
        &self.entries[task.lemma].records[task.index]
    }

    fn checks_of(&self, lemma: LemmaId) -> impl Iterator<Item = CheckId> {
        (0..self.entries[lemma].records.len()).map(move |index| CheckId { lemma, index })
    }

    /// The supports whose lemmas all stand.
    fn standing_supports(&self, task: CheckId) -> impl Iterator<Item = &[LemmaId]> {
        let all = self.record(task).supports.iter().map(Vec::as_slice);
        all.filter(|used| used.iter().all(|id| self.entries[*id].is_standing))
    }
}

/// Whether a formula gives a flag or a numeral to a variable, which is how ghosts say where a thread is.
fn is_about_control(formula: &Expr) -> bool {
    match formula {
        Expr::Variable(_) => true,
        Expr::Not(inner) => matches!(**inner, Expr::Variable(_)),
        Expr::Binary(Operator::Equal, left, right) => {
            matches!((&**left, &**right), (Expr::Variable(_), Expr::Int(_)))
        }
        _ => false,
    }
}
