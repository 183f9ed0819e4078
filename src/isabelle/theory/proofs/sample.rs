//! A concrete state as terms of `C11_Sample` or `RC11_Sample`.

use super::super::formula::{Scope, numeral, truth_value};

use super::super::declarations::type_name;
use super::super::names::Names;
use super::obligation::Obligations;
use crate::isabelle::isar::Term;
use crate::memory::{Memory, Occurrence, State, Value, View};
use crate::outline::{
    Expr, IdVec, Int, LocationId, Model, Outline, Unrolled, VariableId, arbitrary_value,
};
use crate::parametric::Instance;

/// The value of each variable, and the memory if the model has one.
pub struct Sample {
    pub values: IdVec<VariableId, Term>,
    pub memory: Option<Term>,
}

impl Sample {
    /// `state` is of `instance` if there is one. The numbers of its members are then the last values.
    pub fn of(
        obligations: &Obligations,
        instance: Option<&Instance>,
        state: &State,
        next: Option<&Occurrence>,
    ) -> Sample {
        let (outline, scope) = (obligations.outline, &obligations.scope);
        let in_scope =
            |scope| (outline.model != Model::Sc).then(|| memory(&state.memory, next, scope));
        let Some(Instance {
            unrolled, members, ..
        }) = instance
        else {
            return Sample {
                values: state.values.iter().map(value).collect(),
                memory: in_scope(scope),
            };
        };
        let variables =
            outline
                .variables
                .iter()
                .zip(&unrolled.variables)
                .map(|(variable, elements)| {
                    let elements = Vec::from_iter(
                        elements
                            .iter()
                            .map(|(indices, id)| (&indices[..], value(&state.values[*id]))),
                    );
                    function(
                        &elements,
                        variable.shape.rank(),
                        &scope.term(&arbitrary_value(variable.ty)),
                    )
                });
        let members =
            members.map(|member| numeral(member.map_or(&Int::ZERO, |id| unrolled.number_of(id))));
        let names = unrolled_names(unrolled, scope);
        Sample {
            values: variables.chain(members).collect(),
            memory: in_scope(&Scope::of_variables(&names)),
        }
    }

    /// The values, each with its type where a numeral would leave that open.
    pub fn typed(&self, outline: &Outline) -> IdVec<VariableId, Term> {
        let each = self.values.iter_enumerated().map(|(id, value)| {
            match outline.variables.get(id).map_or("V", type_name) {
                "bool" => value.clone(),
                ty => value.clone().with_type(ty),
            }
        });
        each.collect()
    }
}

fn value(value: &Value) -> Term {
    match value {
        Value::Int(number) => numeral(number),
        Value::Bool(truth) => truth_value(*truth),
    }
}

/// The function of `rank` arguments with these values, in order of their indices, and `default` elsewhere.
fn function(elements: &[(&[Int], Term)], rank: usize, default: &Term) -> Term {
    let constant = default.clone().abstracted(vec![Term::atom("_"); rank]);
    let rows = elements.chunk_by(|(a, _), (b, _)| a[0] == b[0]).map(|row| {
        let rest = Vec::from_iter(
            row.iter()
                .map(|(indices, value)| (&indices[1..], value.clone())),
        );
        (numeral(&row[0].0[0]), function(&rest, rank - 1, default))
    });
    match elements {
        [] => constant,
        [([], only)] => only.clone(),
        _ => constant.updated(rows),
    }
}

/// The locations and threads of an unrolled outline, as `scope` names them.
fn unrolled_names(unrolled: &Unrolled, scope: &Scope) -> Names {
    let mut names = Names::of(&unrolled.outline);
    for (x, elements) in unrolled.locations.iter_enumerated() {
        for (indices, id) in elements {
            let location = scope.location(x, indices.first().cloned().map(Expr::Int).as_ref());
            names.locations[*id] = format!("({})", location.on_one_line());
        }
    }
    let threads = unrolled
        .outline
        .threads
        .keys()
        .map(|id| scope.thread_at(id, Some(&Expr::Int(unrolled.number_of(id).clone()))));
    names.threads = threads.map(|thread| thread.on_one_line()).collect();
    // These must hide constants just as the outline's names do.
    names.variables = scope
        .names
        .variables
        .iter()
        .chain(&scope.names.locations)
        .cloned()
        .collect();
    names
}

/// A memory whose next access does what `next` did.
///
/// The write at position `k` gets timestamp `2k`, which leaves the odd numbers for a new one. The
/// lists leave out what `sample` assumes anyway: first writes, zeros, and views of first writes.
fn memory(memory: &Memory, next: Option<&Occurrence>, scope: &Scope) -> Term {
    let names = scope.names;
    let timestamp = |time: usize| Term::atom(time.to_string());
    let write = |x: LocationId, position| Term::pair(names.location(x), timestamp(2 * position));
    let entries = |owner: &Term, view: &View, own: Option<LocationId>| -> Vec<Term> {
        let positions = view.writes.keys().map(|y| (y, memory.position(view, y)));
        let moved = positions.filter(|(y, position)| *position > 0 && Some(*y) != own);
        let key = |y| Term::pair(owner.clone(), names.location(y));
        let entry = |(y, position): (_, usize)| Term::pair(key(y), timestamp(2 * position));
        moved.map(entry).collect()
    };
    let (mut later, mut values, mut releasing) = (Vec::new(), Vec::new(), Vec::new());
    let (mut covered, mut seen, mut carried) = (Vec::new(), Vec::new(), Vec::new());
    let mut unseen = Vec::new();
    let mut note_unseen = |owner: &Term, view: &View| {
        let read = |(d, t): &(_, _)| {
            Term::pair(
                owner.clone(),
                Term::pair(names.location(*d), names.thread(*t)),
            )
        };
        unseen.extend(view.unseen.iter().map(read));
    };
    for (x, writes) in memory.writes.iter_enumerated() {
        for (position, contents) in writes.iter().enumerate() {
            let name = write(x, position);
            later.extend((position > 0).then(|| name.clone()));
            if !contents.value.is_zero() {
                values.push(Term::pair(name.clone(), numeral(&contents.value)));
            }
            releasing.extend(contents.releasing.then(|| name.clone()));
            covered.extend(contents.covered.then(|| name.clone()));
            let owner = if names.is_rc11() {
                names.constant("Carried").apply([name])
            } else {
                name
            };
            note_unseen(&owner, &contents.view);
            carried.extend(entries(&owner, &contents.view, Some(x)));
        }
    }
    for (name, view) in memory.named_views() {
        let owner = match name.owner() {
            Some(thread) if !names.is_rc11() => names.thread(thread),
            _ => scope.viewer(name),
        };
        note_unseen(&owner, view);
        seen.extend(entries(&owner, view, None));
    }
    let choice = next.and_then(|Occurrence { event, position }| {
        // Under RC11 a timestamp that does not fit makes a weak compare-and-swap fail.
        let fits = !names.is_rc11() || event.value_written().is_some();
        Some(Term::pair(
            write(event.location()?, *position),
            timestamp(2 * position + usize::from(fits)),
        ))
    });
    let views = if names.is_rc11() {
        [[seen, carried].concat(), unseen]
    } else {
        [seen, carried]
    };
    let lists = [later, values, releasing, covered]
        .into_iter()
        .chain(views)
        .map(Term::list);
    let choice = choice.unwrap_or_else(|| names.constant("undefined"));
    names
        .constant(&[names.model_prefix(), "sample"].concat())
        .apply(lists.chain([choice]))
}
