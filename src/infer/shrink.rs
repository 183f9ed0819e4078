//! The largest inductive part of a set of guesses, and a part from which no guess can go.

use super::effort::{Effort, OutOfTime};
use super::lemma::Place;
use super::proof::{LemmaId, Proof};
use super::support::{Answer, Support};
use super::taste::Taste;
use std::cmp::Reverse;

/// Settles each open check from the standing lemmas, and withdraws the guesses that fail one.
///
/// Says whether the user's claims survive.
pub fn close(proof: &mut Proof, effort: &mut Effort) -> Result<bool, OutOfTime> {
    loop {
        let tasks: Vec<_> = proof.open(&proof.needed()).collect();
        if tasks.is_empty() {
            return Ok(true);
        }
        effort.tick()?;
        let standing = proof.standing();
        // A failure may make the other checks needless, and a remembered one costs nothing.
        let is_doomed = |task: &&_| Support::new(proof, **task, &standing).recall(&[]).is_some();
        let task = *tasks.iter().find(is_doomed).unwrap_or(&tasks[0]);
        let mut support = Support::new(proof, task, &standing);
        if support.decide(&[], effort)? == Answer::Passes {
            let used = support.minimise(&mut Vec::new(), effort)?;
            proof.settle(task, used);
        } else if proof.is_stated(task.lemma) {
            return Ok(false);
        } else {
            proof.withdraw(task.lemma);
        }
    }
}

/// Drops guesses from the complete set `kept`, heaviest first. It is complete at every moment.
pub fn shrink(
    proof: &mut Proof,
    kept: &mut Vec<LemmaId>,
    effort: &mut Effort,
) -> Result<(), OutOfTime> {
    let mut order = kept.clone();
    order.retain(|id| !proof.is_stated(*id));
    order.sort_by_key(|id| {
        let lemma = proof.lemma(*id);
        (
            lemma.place == Place::Invariant,
            Reverse(Taste::default().weigh(&lemma.formula)),
        )
    });
    for id in order {
        if kept.contains(&id) {
            proof.select(kept);
            proof.withdraw(id);
            if close(proof, effort)? {
                *kept = proof.needed();
            }
        }
    }
    Ok(())
}
