//! The Houdini algorithm: the largest inductive subset of some guesses. With it, a subset from
//! which no guess can go.

use super::budget::{Budget, OutOfTime};
use super::lemma::Place;
use super::proof::{CheckId, LemmaId, Proof};
use super::support::Answer;
use super::weights::LiteralWeights;
use crate::memory::State;
use std::cmp::Reverse;

/// Settles each open check from the standing lemmas, and withdraws the guesses that fail one.
///
/// Says whether the user's claims survive.
pub fn keep_inductive(proof: &mut Proof, budget: &mut Budget) -> Result<bool, OutOfTime> {
    loop {
        let mut tasks: Vec<_> = proof.open_checks(&proof.needed_lemmas()).collect();
        if tasks.is_empty() {
            return Ok(true);
        }
        budget.check_time()?;
        let standing = proof.standing_lemmas();
        // A failure may make the other checks needless, and a remembered one costs nothing.
        let fails_already = |task: &CheckId| {
            proof.has_counterexample(*task)
                && proof
                    .support_search(*task, &standing)
                    .recall_counterexample(&[])
                    .is_some()
        };
        if let Some(task) = tasks.iter().copied().find(fails_already) {
            tasks = vec![task];
        }
        for task in tasks {
            let mut support = proof.support_search(task, &standing);
            let answer = support.decide(&[], budget)?;
            if answer == Answer::Passes {
                let used = support.minimise(&mut Vec::new(), budget)?;
                proof.settle(task, used);
                continue;
            }
            if proof.is_stated(task.lemma) {
                return Ok(false);
            }
            proof.withdraw(task.lemma);
            if let Answer::Fails(found) = answer {
                withdraw_broken(proof, task, &standing, &found.step().after);
            }
            break;
        }
    }
}

/// A step from a state that meets every standing lemma has led to `after`. So whatever is false there is
/// not inductive, however many other guesses fall.
fn withdraw_broken(proof: &mut Proof, task: CheckId, standing: &[LemmaId], after: &State) {
    for id in proof.usable_at(standing, &proof.check(task).after) {
        if !proof.is_stated(id) && !after.holds(&proof.goal(id).formula) {
            proof.withdraw(id);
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
