//! Which searches run, for how long, and which result is kept.
//!
//! The searches take turns with growing budgets, the one without ghosts first. Once one succeeds,
//! a bounded amount of work goes into finding a lighter proof.

use super::effort::{Effort, OutOfTime};
use super::ghost::Instrumented;
use super::lemma::Lemma;
use super::proof::{LemmaId, Proof};
use super::samples::Samples;
use super::search::{Knowledge, Learnt, Style};
use super::taste::{self, Taste};
use super::{clause, shrink, text};
use crate::outline::Role;

/// The queries of each search's first turn. Every round adds half.
const TURN: usize = 1500;
const LONGEST_TURN: usize = 1_000_000;
/// The new lemmas that one check may have in the first round.
const WIDTH: usize = 6;
/// The queries that go into a lighter proof.
const POLISH: usize = 3000;
/// A proof below this weight is too short for ghosts to improve on.
const SHORT: u32 = 500;
/// How many fresh starts, and how many passes over the guesses, look for one.
const RESTARTS: u64 = 4;
const PASSES: u64 = 3;
/// The queries that may go into replacing one guess.
const REPAIR: usize = 250;
/// A ghost is as much to read as this many atoms.
const GHOST: usize = 5;

/// Lemmas for a program.
#[derive(Clone)]
pub struct Annotation {
    pub program: Instrumented,
    pub lemmas: Vec<Lemma>,
}

/// One search, which can be taken up again.
pub struct Search {
    program: Instrumented,
    style: Style,
    proof: Proof,
    /// Gathered on the first turn.
    knowledge: Option<Knowledge>,
    /// The lightest complete set of lemmas.
    best: Option<Vec<LemmaId>>,
    is_stuck: bool,
}

/// The searches for one outline, and the best that they have found.
pub struct Strategy {
    searches: Vec<Search>,
    turn: usize,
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
            style: Style {
                length,
                width: WIDTH,
                taste: Taste {
                    seed: 0,
                    first_ghost: program.ghosts().next(),
                },
                shunned: None,
            },
            knowledge: None,
            best: None,
            is_stuck: false,
        }
    }

    /// Learns for at most so many queries. A complete proof is shrunk, and kept if it is the best.
    pub fn advance(&mut self, queries: usize, effort: &mut Effort) -> Result<Learnt, OutOfTime> {
        effort.tick()?;
        let knowledge = self.knowledge.get_or_insert_with(|| {
            Knowledge::new(&self.program, Samples::collect(&self.program.outline))
        });
        let until = effort.progress.queries + queries;
        let learnt = knowledge.learn(&mut self.proof, &self.style, until, effort)?;
        if learnt == Learnt::Complete {
            let mut kept = self.proof.needed();
            let finished = shrink::shrink(&mut self.proof, &mut kept, effort);
            let is_lighter = |best: &Vec<LemmaId>| self.weight(&kept) < self.weight(best);
            if self
                .best
                .as_ref()
                .is_none_or(|best| finished.is_ok() && is_lighter(best))
            {
                effort.progress.smallest = Some(self.proof.guesses(&kept).len());
                self.best = Some(kept);
                effort.reserve(true);
            }
            finished?;
        }
        Ok(learnt)
    }

    /// The best proof, with as few phases as it needs.
    pub fn harvest(&self, effort: &mut Effort) -> Option<Annotation> {
        let (program, mut lemmas) = self
            .program
            .coarsen(self.proof.guesses(self.best.as_ref()?));
        if !self.program.facts.is_empty() {
            let mut coarse = Proof::new(program.outline.clone(), &[]);
            coarse.extend(lemmas.clone());
            if shrink::close(&mut coarse, effort) == Ok(true) {
                let mut kept = coarse.needed();
                // Running out of time leaves a proof that is only larger.
                let _ = shrink::shrink(&mut coarse, &mut kept, effort);
                lemmas = coarse.guesses(&kept);
            }
        }
        Some(Annotation { program, lemmas })
    }

    /// Starts afresh after a pause, with room for more lemmas in one check.
    pub fn widen(&mut self) {
        self.style.width += WIDTH / 2;
        self.start_afresh();
    }

    /// Takes back every guess, and changes taste.
    fn start_afresh(&mut self) {
        self.style.taste.seed += 1;
        self.proof.select(&[]);
    }

    /// Starts afresh with other tastes, until `effort` has made `until` queries.
    fn restart(&mut self, until: usize, effort: &mut Effort) -> Result<(), OutOfTime> {
        for _ in 0..RESTARTS {
            self.start_afresh();
            self.advance(until.saturating_sub(effort.progress.queries), effort)?;
        }
        Ok(())
    }

    /// Tries to do without each formula of the best proof, learning others in its place.
    pub fn replace(&mut self, until: usize, effort: &mut Effort) -> Result<(), OutOfTime> {
        for seed in 0..PASSES {
            self.style.taste.seed = seed;
            let mut tried = Vec::new();
            while let Some(mut kept) = self.best.clone()
                && effort.progress.queries < until
                && let Some(next) =
                    (self.proof.guesses(&kept).into_iter()).find(|g| !tried.contains(&g.formula))
            {
                kept.retain(|id| self.proof.lemma(*id).formula != next.formula);
                self.proof.select(&kept);
                self.style.shunned = Some(next.formula.clone());
                tried.push(next.formula);
                self.advance(REPAIR, effort)?;
            }
        }
        self.style.shunned = None;
        Ok(())
    }

    /// How much there is to read in a set of lemmas.
    fn weight(&self, ids: &[LemmaId]) -> u32 {
        let lemmas = self.proof.guesses(ids);
        let ghosts =
            text::used_ghosts(&self.program, &lemmas).len() + self.program.extra_phases(&lemmas);
        let own = lemmas.iter().map(|lemma| {
            let factor = if lemma.place.is_written(&self.program.outline) {
                2
            } else {
                1
            };
            factor
                * (Taste::default().weigh(&lemma.formula)
                    + taste::PLAIN * clause::atoms(&lemma.formula) as u32)
        });
        own.sum::<u32>() + 2 * taste::PLAIN * (GHOST * ghosts) as u32
    }
}

impl Strategy {
    /// Short clauses without ghosts, then longer ones with them.
    pub fn new(plain: &Instrumented, full: &Instrumented) -> Strategy {
        Strategy {
            searches: vec![Search::new(plain, 4), Search::new(full, 5)],
            turn: TURN,
            partial: (0, Vec::new()),
        }
    }

    /// Whether no search can go on.
    pub fn is_stuck(&self) -> bool {
        self.searches.iter().all(|search| search.is_stuck)
    }

    /// Gives each search a turn. If one has succeeded, polishes the best proof.
    pub fn round(&mut self, effort: &mut Effort) -> Result<(), OutOfTime> {
        for index in 0..self.searches.len() {
            let is_short = |search: &Search| {
                search
                    .best
                    .as_ref()
                    .is_some_and(|best| search.weight(best) < SHORT)
            };
            if !self.searches[index].is_stuck && !self.searches.iter().any(is_short) {
                self.take_turn(index, effort)?;
            }
        }
        self.turn = (self.turn + self.turn / 2).min(LONGEST_TURN);
        let weight = |search: &&mut Search| search.best.as_ref().map(|best| search.weight(best));
        let found = self
            .searches
            .iter_mut()
            .filter(|search| search.best.is_some());
        let Some(search) = found.min_by_key(weight) else {
            return Ok(());
        };
        let until = effort.progress.queries + POLISH;
        search.restart(until - POLISH / 2, effort)?;
        search.replace(until, effort)
    }

    fn take_turn(&mut self, index: usize, effort: &mut Effort) -> Result<(), OutOfTime> {
        let search = &mut self.searches[index];
        // Ghosts of the user's own are likely to be enough.
        let is_favoured =
            index == 0 && (search.program.outline.variables.iter()).any(|v| v.role == Role::Ghost);
        let learnt = search.advance(self.turn * if is_favoured { 2 } else { 1 }, effort);
        let established = search.proof.established();
        if established.len() > self.partial.1.len() {
            self.partial = (index, established);
        }
        match learnt? {
            Learnt::Stuck => search.is_stuck = true,
            Learnt::Paused => search.widen(),
            Learnt::Complete => {}
        }
        Ok(())
    }

    /// The smallest complete proof, if there is one.
    pub fn best(&self, effort: &mut Effort) -> Option<Annotation> {
        effort.reserve(false);
        let found = self
            .searches
            .iter()
            .filter_map(|search| search.harvest(effort));
        found.min_by_key(Annotation::size)
    }

    /// The most guesses that have been proved together.
    pub fn partial(&self) -> Annotation {
        let (index, lemmas) = self.partial.clone();
        let (program, lemmas) = self.searches[index].program.coarsen(lemmas);
        Annotation { program, lemmas }
    }
}
