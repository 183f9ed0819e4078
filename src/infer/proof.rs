//! A proof under construction: lemmas, and for each of their checks the lemmas that settle it.

use super::clause;
use super::lemma::{self, Check, Lemma};
use crate::outline::{Edge, Expr, Outline, PointId};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// An index into the lemmas of a [`Proof`].
pub type LemmaId = usize;

/// One check of one lemma.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Task {
    pub lemma: LemmaId,
    index: usize,
}

#[derive(Clone)]
struct Entry {
    lemma: Rc<Lemma>,
    checks: Rc<[Check]>,
    /// By check. A support counts only while none of its lemmas is withdrawn.
    supports: Vec<Option<Rc<[LemmaId]>>>,
    withdrawn: bool,
}

/// The user's claims, and the guesses that are meant to make them inductive.
#[derive(Clone)]
pub struct Proof {
    pub outline: Rc<Outline>,
    edges: Rc<[Edge]>,
    /// Facts that are inductive by construction. Every check may use them.
    axioms: Rc<[Lemma]>,
    entries: Vec<Entry>,
    ids: FxHashMap<Rc<Lemma>, LemmaId>,
    /// The lemmas before this one are the user's.
    stated: LemmaId,
}

impl Proof {
    /// The claims of `outline`, with no check settled.
    pub fn new(outline: Rc<Outline>, axioms: &[Lemma]) -> Proof {
        let mut proof = Proof {
            edges: lemma::edges(&outline).into(),
            axioms: axioms.into(),
            entries: Vec::new(),
            ids: FxHashMap::default(),
            stated: 0,
            outline,
        };
        for lemma in Lemma::stated(&proof.outline) {
            proof.add(lemma);
        }
        proof.stated = proof.entries.len();
        proof
    }

    /// The id of a lemma, which is added if it is new.
    pub fn add(&mut self, lemma: Lemma) -> LemmaId {
        if let Some(known) = self.ids.get(&lemma) {
            return *known;
        }
        let checks: Rc<[Check]> = lemma.checks(&self.outline, &self.edges).into();
        let lemma = Rc::new(lemma);
        self.ids.insert(lemma.clone(), self.entries.len());
        self.entries.push(Entry {
            lemma,
            supports: vec![None; checks.len()],
            checks,
            withdrawn: false,
        });
        self.entries.len() - 1
    }

    pub fn lemma(&self, id: LemmaId) -> &Lemma {
        &self.entries[id].lemma
    }

    pub fn check(&self, task: Task) -> &Check {
        &self.entries[task.lemma].checks[task.index]
    }

    /// Whether a lemma is the user's.
    pub fn is_stated(&self, id: LemmaId) -> bool {
        id < self.stated
    }

    /// Whether this guess was made before and given up.
    pub fn is_withdrawn(&self, lemma: &Lemma) -> bool {
        (self.ids.get(lemma)).is_some_and(|id| self.entries[*id].withdrawn)
    }

    /// Whether some lemma that has not been given up has this formula.
    pub fn has_formula(&self, formula: &Expr) -> bool {
        (self.entries.iter()).any(|entry| !entry.withdrawn && entry.lemma.formula == *formula)
    }

    /// The lemmas that have not been given up, needed or not.
    pub fn standing(&self) -> Vec<LemmaId> {
        let ids = 0..self.entries.len();
        ids.filter(|id| !self.entries[*id].withdrawn).collect()
    }

    /// Gives a guess up, which reopens the checks that rest on it.
    pub fn withdraw(&mut self, id: LemmaId) {
        self.entries[id].withdrawn = true;
    }

    /// Records the lemmas that settle a check.
    pub fn settle(&mut self, task: Task, support: Vec<LemmaId>) {
        self.entries[task.lemma].supports[task.index] = Some(support.into());
    }

    /// What a check may assume without a lemma.
    pub fn known(&self, check: &Check) -> Vec<Expr> {
        let axioms = self.axioms.iter().filter(|a| a.place.covers(&check.before));
        (check.known.iter().chain(axioms.map(|axiom| &axiom.formula)))
            .cloned()
            .collect()
    }

    /// Those of `ids` that hold while threads stand at `points`.
    pub fn usable(&self, ids: &[LemmaId], points: &[PointId]) -> Vec<LemmaId> {
        let covers = |id: &LemmaId| self.lemma(*id).place.covers(points);
        ids.iter().copied().filter(covers).collect()
    }

    /// The user's claims and all that they rest on, nearest first.
    pub fn needed(&self) -> Vec<LemmaId> {
        let mut needed: Vec<LemmaId> = (0..self.stated).collect();
        let mut seen: Vec<bool> = (0..self.entries.len()).map(|id| id < self.stated).collect();
        let mut next = 0;
        while let Some(&id) = needed.get(next) {
            next += 1;
            for used in self
                .tasks(id)
                .filter_map(|task| self.support(task))
                .flatten()
            {
                if !std::mem::replace(&mut seen[*used], true) {
                    needed.push(*used);
                }
            }
        }
        needed
    }

    /// The checks of these lemmas that nothing settles.
    pub fn open(&self, ids: &[LemmaId]) -> impl Iterator<Item = Task> {
        let tasks = ids.iter().flat_map(|id| self.tasks(*id));
        tasks.filter(|task| self.support(*task).is_none())
    }

    /// The guesses among `ids`.
    pub fn guesses(&self, ids: &[LemmaId]) -> Vec<Lemma> {
        let guessed = ids.iter().filter(|id| !self.is_stated(**id));
        guessed.map(|id| self.lemma(*id).clone()).collect()
    }

    /// The number of atoms in the guesses that are needed.
    pub fn size(&self) -> usize {
        let guesses = self.guesses(&self.needed());
        guesses
            .iter()
            .map(|lemma| clause::atoms(&lemma.formula))
            .sum()
    }

    /// The needed guesses that are inductive already, if the user's claims are.
    pub fn established(&self) -> Vec<Lemma> {
        let mut kept = self.needed();
        loop {
            let is_settled = |task| {
                (self.support(task)).is_some_and(|used| used.iter().all(|id| kept.contains(id)))
            };
            let is_sound = |id: &LemmaId| self.is_stated(*id) || self.tasks(*id).all(is_settled);
            let sound: Vec<LemmaId> = kept.iter().copied().filter(is_sound).collect();
            if sound.len() == kept.len() {
                return self.guesses(&kept);
            }
            kept = sound;
        }
    }

    fn tasks(&self, lemma: LemmaId) -> impl Iterator<Item = Task> {
        (0..self.entries[lemma].checks.len()).map(move |index| Task { lemma, index })
    }

    fn support(&self, task: Task) -> Option<&[LemmaId]> {
        let support = self.entries[task.lemma].supports[task.index].as_deref();
        support.filter(|used| used.iter().all(|id| !self.entries[*id].withdrawn))
    }
}
