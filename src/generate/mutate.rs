//! Outlines that differ from a given one by a single slip.

use crate::outline::{Action, Assertion, Expr, Operation, Order, Outline};
use fastrand::Rng;

/// A way to alter an outline at a random place. It may leave the outline as it was.
type Mutation = fn(&mut Outline, &mut Rng) -> Option<()>;

const MUTATIONS: [(&str, Mutation); 4] = [
    ("drop a conjunct", drop_conjunct),
    ("relax an access", relax_access),
    ("change a value", change_value),
    ("exchange two commands", exchange_commands),
];

/// How many draws in a row may bring nothing new before the mutants count as used up.
const DRAWS: usize = 200;

/// The texts of distinct mutants of `outline`, in random order.
pub fn mutants(outline: &Outline, mut rng: Rng) -> impl Iterator<Item = String> {
    let mut seen = rustc_hash::FxHashSet::from_iter([outline.print()]);
    std::iter::from_fn(move || {
        (0..DRAWS).find_map(|_| {
            let (name, mutation) = MUTATIONS[rng.usize(..MUTATIONS.len())];
            let mut mutant = outline.clone();
            mutation(&mut mutant, &mut rng)?;
            let text = mutant.print();
            seen.insert(text.clone())
                .then(|| format!("// Mutation: {name}.\n{text}"))
        })
    })
}

fn some_assertion<'a>(outline: &'a mut Outline, rng: &mut Rng) -> Option<&'a mut Assertion> {
    let mut all = vec![&mut outline.pre, &mut outline.invariant, &mut outline.post];
    all.extend(outline.points.iter_mut().map(|point| &mut point.assertion));
    rng.choice(all)
}

/// A random action other than an `if`.
fn some_action<'a>(actions: &'a mut [Action], rng: &mut Rng) -> Option<&'a mut Action> {
    match rng.choice(actions)? {
        Action::If(_, then, otherwise) => {
            some_action(if rng.bool() { then } else { otherwise }, rng)
        }
        action => Some(action),
    }
}

fn drop_conjunct(outline: &mut Outline, rng: &mut Rng) -> Option<()> {
    let assertion = some_assertion(outline, rng)?;
    let mut parts = assertion.formula.conjuncts();
    parts.remove(rng.choice(0..parts.len())?);
    assertion.formula = Expr::all(parts.into_iter().cloned());
    Some(())
}

fn relax_access(outline: &mut Outline, rng: &mut Rng) -> Option<()> {
    let is_rc11 = outline.model.is_rc11();
    let access = match some_action(&mut rng.choice(&mut outline.commands)?.actions, rng)? {
        Action::Access(access) if access.order != Order::Plain => access,
        Action::Fence(order) => {
            *order = rng.choice([Order::Acquire, Order::Release, Order::AcquireRelease])?;
            return Some(());
        }
        _ => return None,
    };
    match &access.operation {
        _ if is_rc11 => access.order = Order::Relaxed,
        Operation::Load | Operation::Store(_) => access.order = Order::Relaxed,
        Operation::Swap(value) if access.target.is_none() => {
            access.operation = Operation::Store(value.clone());
            access.order = Order::Release;
        }
        _ => return None,
    }
    Some(())
}

fn change_value(outline: &mut Outline, rng: &mut Rng) -> Option<()> {
    if rng.bool() {
        let assertion = some_assertion(outline, rng)?;
        assertion.formula = nudge(&assertion.formula, rng);
        return Some(());
    }
    match some_action(&mut rng.choice(&mut outline.commands)?.actions, rng)? {
        Action::Access(access) => {
            access.operation = access.operation.map_operands(|value| nudge(value, rng))
        }
        Action::Assign(assignments) => {
            let (_, value) = rng.choice(assignments)?;
            *value = nudge(value, rng);
        }
        Action::Fence(_) | Action::If(..) => return None,
    }
    Some(())
}

/// Follows a random path down `expr`, and changes the literal there if it finds one.
fn nudge(expr: &Expr, rng: &mut Rng) -> Expr {
    match expr {
        Expr::Int(value) => Expr::Int(value + 1),
        Expr::Bool(value) => Expr::Bool(!value),
        _ => {
            let chosen = rng.choice(0..expr.children().count());
            let mut index = 0..;
            expr.map_children(|child| {
                if index.next() == chosen {
                    nudge(child, rng)
                } else {
                    child.clone()
                }
            })
        }
    }
}

/// Two commands of one thread change places, and the assertions stay.
fn exchange_commands(outline: &mut Outline, rng: &mut Rng) -> Option<()> {
    let first = rng.choice(outline.commands.keys())?;
    let second = rng.choice(outline.commands.keys())?;
    (outline.commands[first].thread == outline.commands[second].thread)
        .then(|| outline.commands.swap(first, second))
}
