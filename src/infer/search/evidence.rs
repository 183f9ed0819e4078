//! What is known of a program's states, and the loop that learns from it the guesses that one check lacks.

use super::guess::ClauseCover;
use super::nearest;
use super::proposal::Preferences;
use super::table::Table;
use crate::infer::budget::{Budget, OutOfTime};
use crate::infer::lemma::Guess;
use crate::infer::samples::Samples;
use crate::infer::support::{Answer, SupportSearch};
use crate::infer::vocabulary::Vocabulary;
use crate::memory::Counterexample;
use crate::outline::{Outline, PointId};

/// How many counterexamples one check may have before its goal is given up. Each takes one of 64 bits.
const MAX_COUNTEREXAMPLES: usize = 40;

/// Samples, and the truth of each atom in some of them. It outlasts any one proof.
pub struct Evidence {
    pub samples: Samples,
    pub table: Table,
}

/// What became of one check.
pub enum Attempt {
    /// By these of the hypotheses on offer, and these new guesses.
    Supported(Vec<usize>, Vec<Guess>),
    /// It fails from a state that no clause tells from the samples.
    Inseparable(Counterexample),
    /// It takes more new guesses than are allowed, or the checker has no answer.
    Undecided,
}

impl Evidence {
    pub fn new(outline: &Outline, vocabulary: Vocabulary, samples: Samples) -> Evidence {
        Evidence {
            table: Table::new(vocabulary, &samples, outline),
            samples,
        }
    }

    /// Whether a guess holds in every sample. One where it fails joins the table.
    pub fn admits(&mut self, guess: &Guess) -> bool {
        let against = self.samples.find_violation(guess);
        against
            .inspect(|index| self.table.include(&self.samples, *index))
            .is_none()
    }

    /// Settles a check at `points` with what is on offer and, where that falls short, with about `width`
    /// new guesses. Most checks need none, so the preferences are made on demand.
    pub fn find_support<'a>(
        &mut self,
        mut support: SupportSearch,
        points: &[PointId],
        width: usize,
        preferences: impl Fn(&Table, &SupportSearch) -> Preferences<'a>,
        budget: &mut Budget,
    ) -> Result<Attempt, OutOfTime> {
        let mut cover: Option<ClauseCover> = None;
        loop {
            let mut guesses = cover.as_ref().map_or(Vec::new(), |g| g.chosen.clone());
            let found = match support.decide(&guesses, budget)? {
                Answer::Passes => {
                    let used = support.minimise(&mut guesses, budget)?;
                    return Ok(Attempt::Supported(used, guesses));
                }
                Answer::Undecided => return Ok(Attempt::Undecided),
                Answer::Fails(found) => (*found).clone(),
            };
            // No assertion stands before the initial state, so no guess can exclude it.
            if points.is_empty() {
                return Ok(Attempt::Inseparable(found));
            }
            let replay = support.replayer(&guesses);
            let found = nearest::move_towards_samples(found, &self.samples, points, replay);
            let cover =
                cover.get_or_insert_with(|| ClauseCover::new(preferences(&self.table, &support)));
            if cover.counterexample_count() == MAX_COUNTEREXAMPLES || guesses.len() > width {
                return Ok(Attempt::Undecided);
            }
            if !cover.exclude(found.before(), self, budget) {
                return Ok(Attempt::Inseparable(found));
            }
        }
    }
}
