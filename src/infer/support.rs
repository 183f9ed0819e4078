//! Settles one check with as few lemmas as possible.
//!
//! A query starts with almost no hypotheses, and each counterexample calls up a lemma that
//! excludes it, as in counterexample-guided abstraction refinement. So queries stay small however
//! large the outline is.

use super::budget::{Budget, OutOfTime};
use super::clause::Symbols;
use super::lemma::Guess;
use super::weights::LiteralWeights;
use crate::decide::Verdict;
use crate::memory::{Counterexample, State};
use crate::outline::{Command, Expr, Outline};
use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::VecDeque;
use std::rc::Rc;

/// How many counterexamples a check remembers.
const REMEMBERED: usize = 16;

/// Whether a check passes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Passes,
    Fails(Rc<Counterexample>),
    Undecided,
}

/// The Hoare triple `{known} command {goal}`, which more hypotheses are to make valid.
pub struct Triple<'a> {
    pub outline: &'a Outline,
    pub known: Vec<Expr>,
    pub command: Option<&'a Command>,
    pub goal: &'a Expr,
    pub failures: &'a Failures,
}

/// The latest states from which a triple fails. Trying one again is far cheaper than a query.
#[derive(Default)]
pub struct Failures(RefCell<VecDeque<Rc<Counterexample>>>);

/// A formula on offer.
#[derive(Clone, Copy)]
pub struct Hypothesis<'a> {
    /// The caller's name for it.
    pub id: usize,
    pub formula: &'a Expr,
    /// Whether it is there anyway, so that nothing is gained by doing without it.
    pub is_free: bool,
    /// Whether the first query has it already.
    pub is_first: bool,
    /// Of those that exclude a counterexample, one of the lowest rank is taken.
    pub rank: u32,
}

/// The search for the support of one check.
pub struct SupportSearch<'a> {
    pub triple: Triple<'a>,
    pub symbols: Symbols,
    offer: Vec<Hypothesis<'a>>,
    used: Vec<Hypothesis<'a>>,
}

impl Failures {
    pub fn is_empty(&self) -> bool {
        self.0.borrow().is_empty()
    }

    fn remember(&self, found: Rc<Counterexample>) {
        let mut all = self.0.borrow_mut();
        all.push_front(found);
        all.truncate(REMEMBERED);
    }

    /// One that meets `hypotheses`.
    fn recall(&self, hypotheses: &[&Expr]) -> Option<Rc<Counterexample>> {
        let mut all = self.0.borrow_mut();
        let meets = |found: &Rc<Counterexample>| hypotheses.iter().all(|h| found.before().holds(h));
        let position = all.iter().position(meets)?;
        // One that has served once is likely to serve again.
        all.swap(0, position);
        all.front().cloned()
    }
}

impl<'a> SupportSearch<'a> {
    /// A search that may draw on `offer`. `symbols` are what the check is about.
    pub fn new(triple: Triple<'a>, symbols: Symbols, offer: Vec<Hypothesis<'a>>) -> Self {
        SupportSearch {
            triple,
            symbols,
            used: offer.iter().copied().filter(|h| h.is_first).collect(),
            offer,
        }
    }

    /// A remembered counterexample that meets `guesses` and everything on offer.
    pub fn recall_counterexample(&self, guesses: &[Guess]) -> Option<Rc<Counterexample>> {
        self.triple.failures.recall(&formulas(&self.offer, guesses))
    }

    /// Decides the check under `guesses`. A counterexample meets everything on offer.
    pub fn decide(&mut self, guesses: &[Guess], budget: &mut Budget) -> Result<Answer, OutOfTime> {
        if let Some(found) = self.recall_counterexample(guesses) {
            return Ok(Answer::Fails(found));
        }
        loop {
            let answer = self.query(guesses, budget)?;
            let Answer::Fails(found) = &answer else {
                return Ok(answer);
            };
            let broken = (self.offer.iter()).filter(|h| !found.before().holds(h.formula));
            // A lemma about the same symbols is the likeliest to be the real reason.
            let best = broken.min_by_key(|hypothesis| {
                let symbols = Symbols::of(hypothesis.formula);
                let shared = symbols.count_shared(self.symbols);
                (
                    hypothesis.rank,
                    shared == 0,
                    symbols.count_outside(self.symbols),
                    Reverse(shared),
                    LiteralWeights::default().weigh(hypothesis.formula),
                )
            });
            match best {
                Some(hypothesis) => self.used.push(*hypothesis),
                None => return Ok(answer),
            }
        }
    }

    /// Once the check passes, drops each guess and hypothesis that is not needed. Gives the ids left.
    pub fn minimise(
        mut self,
        guesses: &mut Vec<Guess>,
        budget: &mut Budget,
    ) -> Result<Vec<usize>, OutOfTime> {
        guesses.sort_by_key(|guess| LiteralWeights::default().weigh(&guess.formula));
        for index in (0..guesses.len()).rev() {
            let guess = guesses.remove(index);
            if self.query(guesses, budget)? != Answer::Passes {
                guesses.insert(index, guess);
            }
        }
        for hypothesis in self.used.clone() {
            if hypothesis.is_free {
                continue;
            }
            self.used.retain(|other| other.id != hypothesis.id);
            if self.query(guesses, budget)? != Answer::Passes {
                self.used.push(hypothesis);
            }
        }
        Ok(self.used.iter().map(|hypothesis| hypothesis.id).collect())
    }

    /// A test for states that meet everything on offer and still lead out of the goal.
    pub fn replayer(&self, guesses: &[Guess]) -> impl Fn(&State) -> Option<Counterexample> {
        let given = self.given(formulas(&self.offer, guesses));
        move |state| Counterexample::replay(state, &given, self.triple.command, self.triple.goal)
    }

    fn query(&self, guesses: &[Guess], budget: &mut Budget) -> Result<Answer, OutOfTime> {
        let (triple, hypotheses) = (&self.triple, formulas(&self.used, guesses));
        if let Some(found) = triple.failures.recall(&hypotheses) {
            return Ok(Answer::Fails(found));
        }
        let given = self.given(hypotheses);
        let verdict = budget.decide(triple.outline, &given, triple.command, triple.goal)?;
        Ok(match verdict {
            Verdict::Valid => Answer::Passes,
            Verdict::Invalid(found) => {
                let found: Rc<Counterexample> = found.into();
                triple.failures.remember(found.clone());
                Answer::Fails(found)
            }
            Verdict::Unknown(_) => Answer::Undecided,
        })
    }

    fn given(&self, hypotheses: Vec<&Expr>) -> Vec<Expr> {
        self.triple
            .known
            .iter()
            .chain(hypotheses)
            .cloned()
            .collect()
    }
}

fn formulas<'a>(hypotheses: &[Hypothesis<'a>], guesses: &'a [Guess]) -> Vec<&'a Expr> {
    let offered = hypotheses.iter().map(|hypothesis| hypothesis.formula);
    offered
        .chain(guesses.iter().map(|guess| &guess.formula))
        .collect()
}
