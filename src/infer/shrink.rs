//! The largest inductive part of a set of guesses, and a part from which no guess can go.

use super::clause;
use super::effort::{Effort, OutOfTime};
use super::lemma::Place;
use super::proof::Proof;
use super::support::Support;
use crate::decide::Verdict;
use std::cmp::Reverse;

/// Settles each open check from the standing lemmas, and withdraws the guesses that fail one.
///
/// Says whether the user's claims survive.
pub fn close(proof: &mut Proof, effort: &mut Effort) -> Result<bool, OutOfTime> {
    loop {
        let Some(task) = proof.open(&proof.needed()).next() else {
            return Ok(true);
        };
        let mut support = Support::new(proof, task, &proof.standing());
        if support.decide(&[], effort)? == Verdict::Valid {
            let used = support.minimise(&mut Vec::new(), effort)?;
            proof.settle(task, used);
        } else if proof.is_stated(task.lemma) {
            return Ok(false);
        } else {
            proof.withdraw(task.lemma);
        }
    }
}

/// Drops guesses from a complete proof, heaviest first. The proof is complete at every moment.
pub fn shrink(proof: &mut Proof, effort: &mut Effort) -> Result<(), OutOfTime> {
    let mut order = proof.needed();
    order.retain(|id| !proof.is_stated(*id));
    order.sort_by_key(|id| {
        let lemma = proof.lemma(*id);
        (
            lemma.place == Place::Invariant,
            Reverse(clause::weight(&lemma.formula)),
        )
    });
    for id in order {
        let needed = proof.needed();
        if !needed.contains(&id) {
            continue;
        }
        let mut smaller = proof.clone();
        let spare = proof
            .standing()
            .into_iter()
            .filter(|other| !needed.contains(other));
        spare.chain([id]).for_each(|gone| smaller.withdraw(gone));
        if close(&mut smaller, effort)? {
            *proof = smaller;
        }
    }
    Ok(())
}
