//! One search, in turns with growing budgets. Once it succeeds, a bounded amount of work goes into
//! finding a lighter proof.

use super::annotation::{ATOMS_PER_GHOST, Annotation};
use super::budget::{Budget, OutOfTime};
use super::ghost::Instrumented;
use super::lemma::Lemma;
use super::proof::{LemmaId, Proof};
use super::samples::Samples;
use super::search::{Ending, Learner, SearchOptions};
use super::weights::{self, LiteralWeights};
use super::{clause, houdini, text};
use crate::outline::Role;

/// The queries of each search's first turn. Every round adds half.
const FIRST_TURN: usize = 1500;
const LONGEST_TURN: usize = 1_000_000;
/// The most fresh starts in one turn.
pub const STARTS_PER_TURN: usize = 4;
/// The new lemmas that one check may have in the first round.
const FIRST_WIDTH: usize = 6;
/// The queries that go into a lighter proof: at least so many, and for a long proof so many for each unit of its weight.
const POLISHING_QUERIES: usize = 1600;
const POLISHING_QUERIES_BY_WEIGHT: usize = 2;
/// Those of them that may go into fresh starts.
const RESTART_QUERIES: usize = POLISHING_QUERIES / 2;
/// A proof below this weight is too short for ghosts to improve on.
const SHORT_PROOF_WEIGHT: u32 = 500;
/// How many fresh starts, and how many passes over the guesses, look for a lighter proof.
const RESTARTS: u64 = 4;
const PASSES: u64 = 3;
/// The queries that may go into replacing one guess.
const REPLACEMENT_QUERIES: usize = 250;

/// One search, which can be taken up again.
pub struct Search {
    program: Instrumented,
    options: SearchOptions,
    proof: Proof,
    /// Gathered on the first turn.
    learner: Option<Learner>,
    /// The lightest complete set of lemmas.
    best: Option<Vec<LemmaId>>,
    is_stuck: bool,
}

/// A search, and how its turns have gone.
pub struct Strategy {
    search: Search,
    turn: usize,
    /// The most guesses that have been inductive at once.
    partial: Vec<Lemma>,
}

impl Search {
    /// A search for clauses of at most `length` literals.
    pub fn new(program: &Instrumented, length: usize) -> Search {
        Search {
            proof: Proof::new(program.outline.clone(), &program.facts),
            program: program.clone(),
            options: SearchOptions {
                length,
                // With added ghosts there are too many clauses to go through for each counterexample.
                usual_length: if program.ghosts().next().is_some() {
                    1
                } else {
                    3
                },
                width: FIRST_WIDTH,
                literal_weights: LiteralWeights {
                    seed: 0,
                    first_ghost: program.ghosts().next(),
                },
                forbidden: None,
            },
            learner: None,
            best: None,
            is_stuck: false,
        }
    }

    /// Learns for at most so many queries. A complete proof is shrunk, and kept if it is the best.
    pub fn learn_for(&mut self, queries: usize, budget: &mut Budget) -> Result<Ending, OutOfTime> {
        budget.check_time()?;
        let learner = self.learner.get_or_insert_with(|| {
            Learner::new(&self.program, Samples::collect(&self.program.outline))
        });
        let until = budget.progress.queries + queries;
        let learnt = learner.learn(&mut self.proof, &self.options, until, budget)?;
        if learnt == Ending::Complete {
            let mut kept = self.proof.needed_lemmas();
            let finished = houdini::drop_needless(&mut self.proof, &mut kept, budget);
            let is_lighter = |best: &Vec<LemmaId>| self.weight(&kept) < self.weight(best);
            if self
                .best
                .as_ref()
                .is_none_or(|best| finished.is_ok() && is_lighter(best))
            {
                budget.progress.smallest = Some(self.proof.guesses(&kept).len());
                self.best = Some(kept);
                budget.reserve_time(true);
            }
            finished?;
        }
        Ok(learnt)
    }

    /// The best proof, with as few phases as it needs.
    pub fn best_annotation(&self, budget: &mut Budget) -> Option<Annotation> {
        let lemmas = self.proof.guesses(self.best.as_ref()?);
        Some(Annotation::with_fewest_phases(
            &self.program,
            lemmas,
            budget,
        ))
    }

    /// Starts afresh after a pause, with room for more lemmas in one check.
    pub fn restart_wider(&mut self) {
        self.options.width += FIRST_WIDTH / 2;
        self.start_afresh();
    }

    /// Takes back every guess, and perturbs the weights anew.
    fn start_afresh(&mut self) {
        self.options.literal_weights.seed += 1;
        self.proof.stand_only(&[]);
    }

    /// Looks for a lighter proof than the best, which has taken `spent` queries.
    fn polish(&mut self, spent: usize, budget: &mut Budget) -> Result<(), OutOfTime> {
        let weight = self.best.as_ref().map_or(0, |best| self.weight(best)) as usize;
        let now = budget.progress.queries;
        let until = now + POLISHING_QUERIES.max(POLISHING_QUERIES_BY_WEIGHT * weight);
        // A fresh start would take about as long as this one has, and is of no use unless it ends.
        if spent < RESTART_QUERIES {
            self.restart_with_other_weights(now + RESTART_QUERIES, budget)?;
        }
        self.replace_each_lemma(until, budget)
    }

    /// Starts afresh with other weights, until `budget` has made `until` queries.
    fn restart_with_other_weights(
        &mut self,
        until: usize,
        budget: &mut Budget,
    ) -> Result<(), OutOfTime> {
        for _ in 0..RESTARTS {
            self.start_afresh();
            self.learn_for(until.saturating_sub(budget.progress.queries), budget)?;
        }
        Ok(())
    }

    /// Tries to do without each formula of the best proof, learning others in its place.
    pub fn replace_each_lemma(
        &mut self,
        until: usize,
        budget: &mut Budget,
    ) -> Result<(), OutOfTime> {
        for seed in 0..PASSES {
            self.options.literal_weights.seed = seed;
            let mut tried = Vec::new();
            while let Some(mut kept) = self.best.clone()
                && budget.progress.queries < until
                && let Some(next) =
                    (self.proof.guesses(&kept).into_iter()).find(|g| !tried.contains(&g.formula))
            {
                kept.retain(|id| self.proof.lemma(*id).formula != next.formula);
                self.proof.stand_only(&kept);
                self.options.forbidden = Some(next.formula.clone());
                tried.push(next.formula);
                self.learn_for(REPLACEMENT_QUERIES, budget)?;
            }
        }
        self.options.forbidden = None;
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
                * (LiteralWeights::default().weigh(&lemma.formula)
                    + weights::ORDINARY * clause::count_atoms(&lemma.formula) as u32)
        });
        own.sum::<u32>() + 2 * weights::ORDINARY * (ATOMS_PER_GHOST * ghosts) as u32
    }
}

impl Strategy {
    /// With added ghosts, clauses may be longer.
    pub fn new(program: &Instrumented) -> Strategy {
        let adds_ghosts = program.ghosts().next().is_some();
        let search = Search::new(program, if adds_ghosts { 5 } else { 4 });
        // Ghosts of the user's own are likely to be enough.
        let is_favoured = !adds_ghosts
            && program
                .outline
                .variables
                .iter()
                .any(|v| v.role == Role::Ghost);
        Strategy {
            search,
            turn: FIRST_TURN * if is_favoured { 2 } else { 1 },
            partial: Vec::new(),
        }
    }

    /// Whether the search cannot go on.
    pub fn is_stuck(&self) -> bool {
        self.search.is_stuck
    }

    /// Whether it has a proof that is too short for ghosts to improve on.
    pub fn has_short_proof(&self) -> bool {
        self.search
            .best
            .as_ref()
            .is_some_and(|best| self.search.weight(best) < SHORT_PROOF_WEIGHT)
    }

    /// Gives the search a turn, and polishes a proof that it finds.
    pub fn take_turn(&mut self, budget: &mut Budget) -> Result<(), OutOfTime> {
        let until = budget.progress.queries + self.turn;
        self.turn = (self.turn + self.turn / 2).min(LONGEST_TURN);
        for _ in 0..STARTS_PER_TURN {
            let (search, started) = (&mut self.search, budget.progress.queries);
            let learnt = search.learn_for(until - started, budget);
            let established = search.proof.inductive_guesses();
            if established.len() > self.partial.len() {
                self.partial = established;
            }
            match learnt? {
                Ending::Complete => {
                    return search.polish(budget.progress.queries - started, budget);
                }
                Ending::Stuck => search.is_stuck = true,
                Ending::Paused => search.restart_wider(),
            }
            if search.is_stuck || budget.progress.queries >= until {
                break;
            }
        }
        Ok(())
    }

    /// The smallest complete proof, if there is one.
    pub fn best_annotation(&self, budget: &mut Budget) -> Option<Annotation> {
        budget.reserve_time(false);
        self.search.best_annotation(budget)
    }

    /// The most guesses that have been proved together.
    pub fn partial_annotation(&self) -> Annotation {
        let (program, lemmas) = self.search.program.merge_phases(self.partial.clone());
        Annotation { program, lemmas }
    }
}
