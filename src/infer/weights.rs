//! Which guesses are tried first, and which of two proofs is the better.
//!
//! Many clauses are true of the reachable states by accident, and proving one takes more of the
//! same. So a literal is light if it is the kind that people write: it says what a thread knows
//! or what can no longer happen, which other threads rarely undo.

use super::clause::Symbols;
use crate::outline::{Expr, Observation, Operator, VariableId, ViewRef, WriteTest};
use std::hash::BuildHasher;
use std::mem::discriminant;

/// The weight of an ordinary literal.
pub const ORDINARY: u32 = 10;
/// That of a literal on where a thread is.
pub const CONTROL: u32 = 6;
/// What a quantifier adds, and what denying one adds to that.
pub const QUANTIFIER: u32 = 5;
const EXISTENCE: u32 = 8;

/// How one search weighs literals.
#[derive(Clone, Copy, Debug, Default)]
pub struct LiteralWeights {
    /// Unless it is zero, this seed makes some kinds of atom heavier.
    pub seed: u64,
    /// The first of the ghosts that inference has added, if it has.
    pub first_ghost: Option<VariableId>,
}

/// The weights of an atom and of its negation.
#[derive(Clone, Copy, Debug)]
pub struct AtomWeights {
    pub affirmed: u32,
    pub denied: u32,
}

impl AtomWeights {
    /// The weight of the literal with this sign.
    pub fn when(self, positive: bool) -> u32 {
        if positive { self.affirmed } else { self.denied }
    }
}

impl LiteralWeights {
    /// The weight of a formula.
    pub fn weigh(self, formula: &Expr) -> u32 {
        self.weigh_literal(formula, true)
    }

    /// The weight of a formula or, unless `positive`, of its negation.
    pub fn weigh_literal(self, formula: &Expr, positive: bool) -> u32 {
        let parts = || {
            formula
                .children()
                .map(|part| self.weigh_literal(part, positive))
                .sum::<u32>()
        };
        match formula {
            Expr::Bool(_) => 0,
            Expr::Not(inner) => self.weigh_literal(inner, !positive),
            Expr::And(parts) if is_range(formula) => self.weigh_literal(&parts[0], positive),
            Expr::And(_) | Expr::Or(_) | Expr::Binary(Operator::Iff, ..) => parts(),
            Expr::Binary(Operator::Implies, premise, conclusion) => {
                self.weigh_literal(premise, !positive) + self.weigh_literal(conclusion, positive)
            }
            Expr::Quantified(binder, body) => {
                let existence = if binder.universal == positive {
                    0
                } else {
                    EXISTENCE
                };
                QUANTIFIER + existence + self.weigh_literal(body, binder.universal)
            }
            Expr::Binary(_, left, right)
                if self.is_ghost(left) && matches!(**right, Expr::Int(_)) =>
            {
                CONTROL
            }
            atom => {
                let weight = base_weights(atom).when(positive) + self.perturbation(atom);
                weight.saturating_add_signed(self.operand_weight(atom))
            }
        }
    }

    /// Whether a term is an added ghost.
    pub fn is_ghost(self, term: &Expr) -> bool {
        matches!((term, self.first_ghost), (Expr::Variable(id), Some(first)) if *id >= first)
    }

    /// What an atom's operands add. A sum of ghost tallies holds in every execution, and so takes
    /// weight off.
    fn operand_weight(self, atom: &Expr) -> i32 {
        let skipped = usize::from(matches!(atom, Expr::Binary(..)));
        let weigh = |operand: &Expr| match operand {
            Expr::Int(_) | Expr::ValueOf(_) => 0,
            Expr::Variable(_) => 1,
            _ if operand.any(&|part| self.is_ghost(part)) => -3,
            _ => 2,
        };
        atom.children().skip(skipped).map(weigh).sum()
    }

    /// A pseudo-random weight that all atoms of one kind over the same symbols get. Each restart has
    /// another seed, and so prefers other clauses.
    fn perturbation(self, atom: &Expr) -> u32 {
        let roll = match atom {
            _ if self.seed == 0 => return 0,
            Expr::Memory(Observation::Definite(_, ViewRef::Write(_)), _) => {
                self.random_for((12, Symbols::of(atom)))
            }
            Expr::Memory(kind, _) => self.random_for((
                discriminant(kind),
                kind.locations_of_values().map(usize::from),
            )),
            Expr::Write(WriteTest::Visible(ViewRef::Write(_)), _) => self.random_for(4),
            Expr::Write(WriteTest::Before(_), _) => self.random_for(5),
            Expr::Write(test, _) => self.random_for(discriminant(test)),
            _ => self.random_for((discriminant(atom), Symbols::of(atom))),
        };
        [0, 0, 0, 1, 2, 3, 6, 10][roll % 8]
    }

    fn random_for(self, kind: impl std::hash::Hash) -> usize {
        fastrand::Rng::with_seed(rustc_hash::FxBuildHasher.hash_one((self.seed, kind))).usize(..)
    }
}

/// Whether a conjunction bounds one variable from both sides.
fn is_range(formula: &Expr) -> bool {
    use Operator::{GreaterEqual, LessEqual};
    matches!(formula, Expr::And(parts) if matches!(&parts[..],
        [Expr::Binary(GreaterEqual, low, _), Expr::Binary(LessEqual, high, _)] if low == high))
}

/// What an atom weighs by its kind alone.
fn base_weights(atom: &Expr) -> AtomWeights {
    let (affirmed, denied) = match atom {
        Expr::Memory(observation, _) => match observation {
            Observation::Definite(_, ViewRef::Write(_)) => (7, 20),
            Observation::Definite(..) => (10, 19),
            Observation::Latest(_, ViewRef::Write(_))
            | Observation::Seen(_, ViewRef::Write(_), _) => (6, 20),
            Observation::Latest(..) | Observation::Seen(..) | Observation::Unread(_) => (9, 22),
            Observation::Possible(..) => (19, 11),
            Observation::Conditional(..) => (12, 26),
            Observation::Covered(_) => (11, 22),
            Observation::Init(_) | Observation::Only(_) => (13, 24),
            Observation::Unwritten(_) | Observation::AtMostOnce(_) => (15, 24),
            Observation::Encountered(..) => (16, 19),
            Observation::PossibleOrder(_) => (21, 17),
            Observation::DefiniteOrder(_) => (18, 26),
        },
        Expr::Write(test, _) => match test {
            WriteTest::Last => (6, 5),
            WriteTest::Covered => (6, 13),
            WriteTest::Releasing => (6, 9),
            WriteTest::Visible(ViewRef::Write(_)) | WriteTest::Before(_) => (12, 2),
            WriteTest::Visible(_) | WriteTest::Reached(_) => (14, 7),
        },
        Expr::Binary(_, left, _) if matches!(**left, Expr::ValueOf(_)) => (8, 8),
        _ => (ORDINARY, ORDINARY),
    };
    AtomWeights { affirmed, denied }
}
