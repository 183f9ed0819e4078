//! The paper's assertions, spelled with quantifiers over writes.
//!
//! Each mirrors, connective for connective, a lemma of `assertion_iffs` in `C11_Facts.thy`, or a
//! definition of `RC11_Assertions.thy`.

use crate::outline::{
    Binder, Expr, LocationRef, Observation, Operator, ViewRef, WriteId, WriteTest,
};

/// A write that a definition names without quantifying.
#[derive(Clone, Copy, Debug)]
pub enum Named {
    First(LocationRef),
    Last(LocationRef),
    View(LocationRef, ViewRef),
}

/// The meaning of an assertion that stands under `depth` quantifiers.
///
/// The named writes take the next write variables, in order.
pub fn definition_of(
    observation: Observation,
    values: &[Expr],
    depth: usize,
    is_rc11: bool,
) -> (Vec<Named>, Expr) {
    let (a, b) = (WriteId::new(depth), WriteId::new(depth + 1));
    let has = |write, index: usize| {
        Expr::binary(Operator::Equal, Expr::ValueOf(write), values[index].clone())
    };
    let and = |left, right| Expr::And(vec![left, right]);
    let implies = |left, right| Expr::binary(Operator::Implies, left, right);
    let quantified = |universal, location, body| {
        let binder = Binder {
            universal,
            name: "w".to_owned(),
            location,
        };
        Expr::Quantified(binder, Box::new(body))
    };
    let (forall, exists) = (
        |x, body| quantified(true, x, body),
        |x, body| quantified(false, x, body),
    );
    let precedes = |x, m: usize, n: usize| {
        Expr::Memory(
            Observation::PossibleOrder(x),
            vec![values[m].clone(), values[n].clone()],
        )
    };
    let before = Expr::Write(WriteTest::Before(b), a);
    let last = Expr::Write(WriteTest::Last, a);
    let releasing = Expr::Write(WriteTest::Releasing, a);
    let readable = |t| and(Expr::Write(WriteTest::Visible(t), a), has(a, 0));
    match observation {
        Observation::Definite(x, view) if is_rc11 => (
            vec![Named::Last(x)],
            and(
                Expr::Memory(Observation::Latest(x, view), Vec::new()),
                has(a, 0),
            ),
        ),
        Observation::Encountered(x, view) if is_rc11 => (
            vec![],
            exists(x, and(Expr::Write(WriteTest::Reached(view), a), has(a, 0))),
        ),
        Observation::Latest(..) | Observation::Seen(..) | Observation::Unread(_) => {
            unreachable!("{observation:?} is encoded directly")
        }
        Observation::Definite(x, t) => (
            vec![Named::View(x, t), Named::Last(x)],
            and(last, has(b, 0)),
        ),
        Observation::Possible(x, t) => (vec![], exists(x, readable(t))),
        Observation::Conditional(x, y, t) => {
            let carries = Expr::Memory(
                Observation::Definite(y, ViewRef::Write(a)),
                vec![values[1].clone()],
            );
            let promise = if is_rc11 {
                carries
            } else {
                and(releasing, carries)
            };
            (vec![], forall(x, implies(readable(t), promise)))
        }
        Observation::PossibleOrder(x) => (
            vec![],
            exists(x, and(has(a, 0), exists(x, and(has(b, 1), before)))),
        ),
        Observation::DefiniteOrder(x) => {
            let always = forall(x, implies(has(a, 0), forall(x, implies(has(b, 1), before))));
            (vec![], and(always, precedes(x, 0, 1)))
        }
        Observation::Init(x) => (vec![Named::First(x)], has(a, 0)),
        Observation::Unwritten(x) => {
            let init = Expr::Memory(Observation::Init(x), vec![values[1].clone()]);
            (vec![], and(init, precedes(x, 1, 0).negated()))
        }
        Observation::AtMostOnce(x) => (vec![], precedes(x, 0, 0).negated()),
        Observation::Encountered(x, t) => (
            vec![Named::View(x, t)],
            exists(x, and(before.negated(), has(b, 0))),
        ),
        Observation::Covered(x) => {
            let uncovered = Expr::Write(WriteTest::Covered, a).negated();
            (vec![], forall(x, implies(uncovered, and(last, has(a, 0)))))
        }
        Observation::Only(x) => (
            vec![Named::First(x)],
            Expr::And(vec![last, has(a, 0), releasing.negated()]),
        ),
    }
}
