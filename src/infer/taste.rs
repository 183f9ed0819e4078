//! Which guesses are tried first, and which of two proofs is the better.
//!
//! Many clauses are true of the reachable states by accident, and proving one takes more of the
//! same. So a literal is light if it is the kind that people write: it says what a thread knows
//! or what can no longer happen, which other threads rarely undo.

use super::clause::{self, Symbols};
use crate::outline::{Expr, Observation, Operator, VariableId, ViewRef, WriteTest};
use std::hash::BuildHasher;
use std::mem::discriminant;

/// The weight of a plain literal.
pub const PLAIN: u32 = 10;
/// That of a literal on where a thread is.
const CONTROL: u32 = 6;
/// What a quantifier adds, and what denying one adds to that.
const QUANTIFIER: u32 = 5;
const EXISTENCE: u32 = 8;

/// The preferences of one search.
#[derive(Clone, Copy, Debug, Default)]
pub struct Taste {
    /// Unless it is zero, this seed makes some kinds of atom heavier.
    pub seed: u64,
    /// The first of the ghosts that inference has added, if it has.
    pub first_ghost: Option<VariableId>,
}

impl Taste {
    /// The weight of a formula.
    pub fn weigh(self, formula: &Expr) -> u32 {
        self.signed(formula, true)
    }

    /// The weight of a formula or, unless `positive`, of its negation.
    pub fn signed(self, formula: &Expr, positive: bool) -> u32 {
        let parts = || {
            formula
                .children()
                .map(|part| self.signed(part, positive))
                .sum::<u32>()
        };
        match formula {
            Expr::Bool(_) => 0,
            Expr::Not(inner) => self.signed(inner, !positive),
            Expr::And(parts) if is_range(formula) => self.signed(&parts[0], positive),
            Expr::And(_) | Expr::Or(_) | Expr::Binary(Operator::Iff, ..) => parts(),
            Expr::Binary(Operator::Implies, premise, conclusion) => {
                self.signed(premise, !positive) + self.signed(conclusion, positive)
            }
            Expr::Quantified(binder, body) => {
                let existence = if binder.universal == positive {
                    0
                } else {
                    EXISTENCE
                };
                QUANTIFIER + existence + self.signed(body, binder.universal)
            }
            Expr::Binary(_, left, right)
                if self.is_ghost(left) && matches!(**right, Expr::Int(_)) =>
            {
                CONTROL
            }
            atom => {
                let weight = base(atom)[usize::from(!positive)] + self.whim(atom);
                weight.saturating_add_signed(self.operands(atom))
            }
        }
    }

    /// Whether a term is an added ghost.
    pub fn is_ghost(self, term: &Expr) -> bool {
        matches!((term, self.first_ghost), (Expr::Variable(id), Some(first)) if *id >= first)
    }

    /// What an atom's operands add. A sum of tallies fits every execution, so it is a bargain.
    fn operands(self, atom: &Expr) -> i32 {
        let skipped = usize::from(matches!(atom, Expr::Binary(..)));
        let weigh = |operand: &Expr| match operand {
            Expr::Int(_) | Expr::ValueOf(_) => 0,
            Expr::Variable(_) => 1,
            _ if operand.any(&|part| self.is_ghost(part)) => -3,
            _ => 2,
        };
        atom.children().skip(skipped).map(weigh).sum()
    }

    /// What this taste holds against a kind of atom over some symbols.
    fn whim(self, atom: &Expr) -> u32 {
        let roll = match atom {
            _ if self.seed == 0 => return 0,
            Expr::Memory(Observation::Definite(_, ViewRef::Write(_)), _) => {
                self.roll((12, Symbols::of(atom)))
            }
            Expr::Memory(kind, _) => {
                self.roll((discriminant(kind), clause::subject(*kind).map(usize::from)))
            }
            Expr::Write(WriteTest::Visible(ViewRef::Write(_)), _) => self.roll(4),
            Expr::Write(WriteTest::Before(_), _) => self.roll(5),
            Expr::Write(test, _) => self.roll(discriminant(test)),
            _ => self.roll((discriminant(atom), Symbols::of(atom))),
        };
        [0, 0, 0, 1, 2, 3, 6, 10][roll % 8]
    }

    fn roll(self, kind: impl std::hash::Hash) -> usize {
        fastrand::Rng::with_seed(rustc_hash::FxBuildHasher.hash_one((self.seed, kind))).usize(..)
    }
}

/// Whether a conjunction bounds one variable from both sides.
fn is_range(formula: &Expr) -> bool {
    use Operator::{GreaterEqual, LessEqual};
    matches!(formula, Expr::And(parts) if matches!(&parts[..],
        [Expr::Binary(GreaterEqual, low, _), Expr::Binary(LessEqual, high, _)] if low == high))
}

/// The weights of an atom and of its negation.
fn base(atom: &Expr) -> [u32; 2] {
    match atom {
        Expr::Memory(observation, _) => match observation {
            Observation::Definite(_, ViewRef::Write(_)) => [7, 20],
            Observation::Definite(..) => [10, 19],
            Observation::Possible(..) => [19, 11],
            Observation::Conditional(..) => [12, 26],
            Observation::Covered(_) => [11, 22],
            Observation::Init(_) | Observation::Only(_) => [13, 24],
            Observation::Unwritten(_) | Observation::AtMostOnce(_) => [15, 24],
            Observation::Encountered(..) => [16, 19],
            Observation::PossibleOrder(_) => [21, 17],
            Observation::DefiniteOrder(_) => [18, 26],
        },
        Expr::Write(test, _) => match test {
            WriteTest::Last => [6, 5],
            WriteTest::Covered => [6, 13],
            WriteTest::Releasing => [6, 9],
            WriteTest::Visible(ViewRef::Thread(_)) => [14, 7],
            WriteTest::Visible(ViewRef::Write(_)) | WriteTest::Before(_) => [12, 2],
        },
        Expr::Binary(_, left, _) if matches!(**left, Expr::ValueOf(_)) => [8, 8],
        _ => [PLAIN, PLAIN],
    }
}
