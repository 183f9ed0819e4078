use super::*;

fn constraint(coefficients: &[i64], constant: i64, relation: Relation) -> Constraint {
    let terms = coefficients.iter().enumerate().filter(|(_, k)| **k != 0);
    let form = Linear {
        terms: terms
            .map(|(id, k)| (Unknown::Variable(id.into()), Int::from(*k)))
            .collect(),
        constant: constant.into(),
    };
    Constraint { form, relation }
}

#[test]
fn an_even_number_is_never_odd() {
    let equation = constraint(&[2, -2], -1, Relation::Zero);
    let failure = solve([equation].into_iter(), false).unwrap_err();
    assert_eq!(failure, Failure::Conflict(vec![0]));
}

#[test]
fn a_thin_region_between_integer_points_is_empty() {
    let rows = [
        ([11, 13], -27),
        ([-11, -13], 45),
        ([7, -9], 10),
        ([-7, 9], 4),
    ];
    let rows = rows.map(|(ks, constant)| constraint(&ks, constant, Relation::NonNegative));
    assert!(matches!(
        solve(rows.into_iter(), false),
        Err(Failure::Conflict(_))
    ));
}

#[test]
fn solutions_hold_and_conflicts_have_no_small_solution() {
    let mut random = fastrand::Rng::with_seed(1);
    let relations = [
        Relation::Zero,
        Relation::NonZero,
        Relation::NonNegative,
        Relation::NonNegative,
    ];
    let mut conflicts = 0;
    for round in 0..1500 {
        let rows: Vec<([i64; 3], i64, Relation)> = (0..random.usize(1..8))
            .map(|_| {
                let coefficients = [(); 3].map(|()| random.i64(-4..5) * random.i64(0..2));
                (
                    coefficients,
                    random.i64(-6..7),
                    relations[random.usize(..4)],
                )
            })
            .collect();
        let constraints = || {
            rows.iter()
                .map(|(ks, c, relation)| constraint(ks, *c, *relation))
        };
        match solve(constraints(), round % 2 == 0) {
            Ok(solution) => assert!(constraints().all(|c| c.holds(&solution)), "{rows:?}"),
            Err(Failure::Conflict(core)) => {
                conflicts += 1;
                for point in (0..15 * 15 * 15).map(|n| [n % 15 - 7, n / 15 % 15 - 7, n / 225 - 7]) {
                    let holds = |index: &usize| {
                        let (ks, constant, relation) = rows[*index];
                        let sum = constant + ks[0] * point[0] + ks[1] * point[1] + ks[2] * point[2];
                        match relation {
                            Relation::Zero => sum == 0,
                            Relation::NonZero => sum != 0,
                            Relation::NonNegative => sum >= 0,
                        }
                    };
                    assert!(!core.iter().all(holds), "{rows:?} at {point:?}");
                }
            }
            Err(Failure::TooHard) => panic!("no answer for {rows:?}"),
        }
    }
    assert!((300..1200).contains(&conflicts), "{conflicts} conflicts");
}

/// Whether a constraint holds at `point / 6`, where a disequation asks for a distance of 1.
fn holds_in_sixths(constraint: &Constraint, point: [i64; 2]) -> bool {
    let product = |(unknown, k): &(Unknown, Int)| match unknown {
        Unknown::Variable(id) => k * point[id.index()],
        Unknown::Value(id) => k * point[id.index()],
    };
    let sum: Int = constraint.form.terms.iter().map(product).sum();
    let sum: Int = sum + &constraint.form.constant * 6;
    match constraint.relation {
        Relation::Zero => sum.is_zero(),
        Relation::NonZero => sum >= Int::from(6) || sum <= Int::from(-6),
        Relation::NonNegative => sum >= Int::ZERO,
    }
}

#[test]
fn the_steps_of_a_refutation_are_complete_and_need_no_integers() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut stepwise = 0;
    for _ in 0..1500 {
        let mut clause = Vec::new();
        for _ in 0..random.usize(1..4) {
            let coefficients = [(); 2].map(|()| random.i64(-9..10));
            let form = constraint(&coefficients, random.i64(-9..10), Relation::Zero).form;
            let Expr::Binary(_, left, right) = form.bound() else {
                panic!("a bound is a comparison");
            };
            let width = Int::from(random.i64(0..7));
            match random.usize(..4) {
                0 => clause.push((Expr::Binary(Operator::Equal, left, right), random.bool())),
                _ => clause.extend([(form.bound(), false), (form.shifted(&-width).bound(), true)]),
            }
        }
        if solve(clause.iter().map(Constraint::denying), false).is_ok() {
            continue;
        }
        let log = omega::refute(clause.iter().map(Constraint::denying)).unwrap();
        assert!(log.needed_steps(clause.len()).is_some(), "{clause:?}");
        let steps = rational_steps(&clause);
        stepwise += usize::from(steps.is_some());
        for step in steps.unwrap_or(vec![clause]) {
            let denials: Vec<Constraint> = step.iter().map(Constraint::denying).collect();
            for point in (0..19 * 19).map(|n| [n % 19 - 9, n / 19 - 9]) {
                let holds = |denial| holds_in_sixths(denial, point);
                assert!(!denials.iter().all(holds), "{step:?} at {point:?}");
            }
        }
    }
    assert!(stepwise > 200, "{stepwise} refutations in steps");
}
