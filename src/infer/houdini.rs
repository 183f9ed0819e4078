//! The Houdini algorithm: the largest inductive subset of some guesses. With it, a subset from
//! which no guess can go.

use super::budget::{Budget, OutOfTime};
use super::lemma::Place;
use super::proof::{LemmaId, Proof};
use super::support::{Answer, SupportSearch};
use super::weights::LiteralWeights;
use std::cmp::Reverse;

/// Settles each open check from the standing lemmas, and withdraws the guesses that fail one.
///
/// Says whether the user's claims survive.
pub fn keep_inductive(proof: &mut Proof, budget: &mut Budget) -> Result<bool, OutOfTime> {
    loop {
        let tasks: Vec<_> = proof.open_checks(&proof.needed_lemmas()).collect();
        if tasks.is_empty() {
            return Ok(true);
        }
        budget.check_time()?;
        let standing = proof.standing_lemmas();
        // A failure may make the other checks needless, and a remembered one costs nothing.
        let fails_already = |task: &&_| {
            SupportSearch::new(proof, **task, &standing)
                .recall_counterexample(&[])
                .is_some()
        };
        let task = *tasks.iter().find(fails_already).unwrap_or(&tasks[0]);
        let mut support = SupportSearch::new(proof, task, &standing);
        if support.decide(&[], budget)? == Answer::Passes {
            let used = support.minimise(&mut Vec::new(), budget)?;
            proof.settle(task, used);
        } else if proof.is_stated(task.lemma) {
            return Ok(false);
        } else {
            proof.withdraw(task.lemma);
        }
    }
}

/// Drops guesses from the complete set `kept`, heaviest first. It is complete at every moment.
pub fn drop_needless(
    proof: &mut Proof,
    kept: &mut Vec<LemmaId>,
    budget: &mut Budget,
) -> Result<(), OutOfTime> {
    let mut order = kept.clone();
    order.retain(|id| !proof.is_stated(*id));
    order.sort_by_key(|id| {
        let lemma = proof.lemma(*id);
        (
            lemma.place == Place::Invariant,
            Reverse(LiteralWeights::default().weigh(&lemma.formula)),
        )
    });
    for id in order {
        if kept.contains(&id) {
            proof.stand_only(kept);
            proof.withdraw(id);
            if keep_inductive(proof, budget)? {
                *kept = proof.needed_lemmas();
            }
        }
    }
    Ok(())
}
