use super::*;

fn constraint(coefficients: &[i64], constant: i64, relation: Relation) -> Constraint {
    let terms = coefficients.iter().enumerate().filter(|(_, k)| **k != 0);
    let form = Linear {
        terms: terms
            .map(|(id, k)| (Unknown::Variable(id), Int::from(*k)))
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
            Err(Failure::Conflict(guilty)) => {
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
                    assert!(!guilty.iter().all(holds), "{rows:?} at {point:?}");
                }
            }
            Err(Failure::TooHard) => panic!("no answer for {rows:?}"),
        }
    }
    assert!((300..1200).contains(&conflicts), "{conflicts} conflicts");
}
