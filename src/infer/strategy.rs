//! Which searches run, for how long, and which result is kept.
//!
//! The searches take turns with growing budgets, the one without ghosts first. Once one succeeds,
//! a little more work goes into restarts with other tastes, and the smallest proof wins.

use super::clause;
use super::effort::{Effort, OutOfTime};
use super::ghost::Instrumented;
use super::lemma::Lemma;
use super::proof::Proof;
use super::samples::Samples;
use super::search::{Knowledge, Learnt, Taste};
use super::{shrink, text};
use crate::explore::Limits;

/// The queries of each search's first turn. Every round doubles them.
const TURN: usize = 1500;
/// How many restarts look for a smaller proof, and the queries that they may always spend.
const RESTARTS: u64 = 6;
const POLISH: usize = 6000;
/// A ghost is as much to read as this many atoms.
const GHOST: usize = 3;

/// Lemmas for a program.
#[derive(Clone)]
pub struct Annotation {
    pub program: Instrumented,
    pub lemmas: Vec<Lemma>,
}

/// One search, which can be taken up again.
pub struct Search {
    program: Instrumented,
    taste: Taste,
    proof: Proof,
    /// Gathered on the first turn.
    knowledge: Option<Knowledge>,
    is_stuck: bool,
}

/// The searches for one outline, and the best that they have found.
pub struct Strategy {
    searches: Vec<Search>,
    turn: usize,
    /// The smallest complete proof.
    pub best: Option<Annotation>,
    /// The most guesses that have been inductive at once, and the search that made them.
    partial: (usize, Vec<Lemma>),
}

impl Annotation {
    /// The atoms that it adds to the text.
    pub fn atoms(&self) -> usize {
        text::by_place(&self.lemmas)
            .values()
            .flatten()
            .map(clause::atoms)
            .sum()
    }

    fn size(&self) -> usize {
        self.atoms() + GHOST * text::used_ghosts(&self.program, &self.lemmas).len()
    }
}

impl Search {
    /// A search for clauses of at most `length` literals.
    pub fn new(program: &Instrumented, length: usize) -> Search {
        Search {
            proof: Proof::new(program.outline.clone(), &program.facts),
            program: program.clone(),
            taste: Taste { length, seed: 0 },
            knowledge: None,
            is_stuck: false,
        }
    }

    /// Learns for at most so many queries, and says whether the proof is complete.
    pub fn advance(&mut self, queries: usize, effort: &mut Effort) -> Result<bool, OutOfTime> {
        effort.tick()?;
        let knowledge = self.knowledge.get_or_insert_with(|| {
            Knowledge::new(
                &self.program,
                Samples::collect(&self.program.outline, Limits::QUICK),
            )
        });
        let until = effort.progress.queries + queries;
        let learnt = knowledge.learn(&mut self.proof, self.taste, until, effort)?;
        self.is_stuck = learnt == Learnt::Stuck;
        Ok(learnt == Learnt::Complete)
    }

    /// The complete proof, shrunk for as long as time allows.
    pub fn harvest(&self, effort: &mut Effort) -> Annotation {
        let mut proof = self.proof.clone();
        let finished = shrink::shrink(&mut proof, effort);
        let (program, mut lemmas) = self.program.coarsen(proof.guesses(&proof.needed()));
        if finished.is_ok() && !self.program.facts.is_empty() {
            let mut coarse = Proof::new(program.outline.clone(), &[]);
            for lemma in &lemmas {
                coarse.add(lemma.clone());
            }
            if shrink::close(&mut coarse, effort) == Ok(true) {
                // Running out of time leaves a proof that is only larger.
                let _ = shrink::shrink(&mut coarse, effort);
                lemmas = coarse.guesses(&coarse.needed());
            }
        }
        Annotation { program, lemmas }
    }

    /// Starts afresh with another taste, keeping what is known of the states.
    fn restart(&mut self, seed: u64) {
        self.taste.seed = seed;
        self.proof = Proof::new(self.program.outline.clone(), &self.program.facts);
    }
}

impl Strategy {
    /// Short clauses without ghosts, then longer ones with them.
    pub fn new(plain: &Instrumented, full: &Instrumented) -> Strategy {
        Strategy {
            searches: vec![
                Search::new(plain, 4),
                Search::new(full, 4),
                Search::new(full, 7),
            ],
            turn: TURN,
            best: None,
            partial: (0, Vec::new()),
        }
    }

    /// Whether no search can go on.
    pub fn is_stuck(&self) -> bool {
        self.searches.iter().all(|search| search.is_stuck)
    }

    /// Gives each search a turn, until one succeeds.
    pub fn round(&mut self, effort: &mut Effort) -> Result<(), OutOfTime> {
        for index in 0..self.searches.len() {
            if self.searches[index].is_stuck {
                continue;
            }
            let is_complete = self.searches[index].advance(self.turn, effort);
            let established = self.searches[index].proof.established();
            if established.len() > self.partial.1.len() {
                self.partial = (index, established);
            }
            if is_complete? {
                self.keep(index, effort);
                return self.polish(index, effort);
            }
        }
        self.turn *= 2;
        Ok(())
    }

    /// The most guesses that have been proved together.
    pub fn partial(&self) -> Annotation {
        let (index, lemmas) = self.partial.clone();
        let (program, lemmas) = self.searches[index].program.coarsen(lemmas);
        Annotation { program, lemmas }
    }

    fn polish(&mut self, index: usize, effort: &mut Effort) -> Result<(), OutOfTime> {
        let until = 2 * effort.progress.queries + POLISH;
        for seed in 1..=RESTARTS {
            self.searches[index].restart(seed);
            let left = until.saturating_sub(effort.progress.queries);
            if self.searches[index].advance(left, effort)? {
                self.keep(index, effort);
            }
        }
        Ok(())
    }

    fn keep(&mut self, index: usize, effort: &mut Effort) {
        let found = self.searches[index].harvest(effort);
        if self
            .best
            .as_ref()
            .is_none_or(|best| found.size() < best.size())
        {
            effort.progress.smallest = Some(found.atoms());
            self.best = Some(found);
        }
    }
}
