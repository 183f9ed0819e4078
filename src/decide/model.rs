//! The solver's model as a concrete state, and smaller states like it.

use super::arithmetic::{Linear, Unknown};
use super::proof::{Term, TermId};
use super::solver::{Atom, Solver};
use crate::memory::{Memory, State, Timestamp, Value, View, Write};
use crate::outline::{IdVec, Int, LocationId, Outline, Type, VariableId};

impl Solver {
    /// After [`Self::solve`] said yes, the values of variables with these types.
    pub fn values(&self, types: impl Iterator<Item = Type>) -> IdVec<VariableId, Value> {
        let value = |(id, ty)| match ty {
            Type::Int => Value::Int(self.solution.value(Unknown::Variable(id))),
            Type::Bool => Value::Bool(self.circuit.holds(&Atom::Variable(id))),
        };
        (0..).map(VariableId::new).zip(types).map(value).collect()
    }

    /// After [`Self::solve`] said yes, the state before the transition.
    pub(super) fn state(&self, outline: &Outline) -> State {
        let locations = outline.locations.keys();
        let mut memory = Memory::initial(
            vec![Int::ZERO; outline.locations.len()].into(),
            outline.threads.len(),
        );
        for x in locations.clone().filter(|x| !self.domain(*x).is_empty()) {
            let mut writes: Vec<Write> = (self.domain(x).iter())
                .map(|&term| self.write(term, outline.locations.len()))
                .collect();
            writes.sort_by_key(|write| write.timestamp);
            writes.dedup_by_key(|write| write.timestamp);
            memory.writes[x] = writes;
        }
        for (t, view) in memory.views.iter_mut_enumerated() {
            for x in locations.clone() {
                view[x] = self
                    .find_term(Term::View(t), x)
                    .map_or(0.into(), |v| self.timestamp(v));
            }
        }
        State {
            values: self.values(outline.variables.iter().map(|variable| variable.ty)),
            memory,
        }
    }

    /// The number of named writes before this one.
    pub(super) fn timestamp(&self, term: TermId) -> Timestamp {
        let domain = self.domain(self.location(term)).iter();
        let earlier = domain.filter(|other| self.circuit.holds(&Atom::Less(**other, term)));
        Timestamp::from(earlier.count() as i64)
    }

    fn write(&self, term: TermId, locations: usize) -> Write {
        let value = self.value_read(term).unwrap_or(term.value());
        Write {
            timestamp: self.timestamp(term),
            value: self.solution.evaluate(&Linear::of(&value)),
            releasing: self.circuit.holds(&Atom::Releasing(term)),
            covered: self.circuit.holds(&Atom::Covered(term)),
            view: (0..locations)
                .map(LocationId::new)
                .map(|y| self.carried_timestamp(term, y))
                .collect(),
        }
    }

    fn carried_timestamp(&self, term: TermId, y: LocationId) -> Timestamp {
        let (x, timestamp) = (self.location(term), self.timestamp(term));
        if x == y {
            return timestamp;
        }
        let views: Vec<TermId> = (self.domain(x).iter())
            .filter(|same| self.timestamp(**same) == timestamp)
            .filter_map(|same| self.find_term(Term::Carried(*same), y))
            .collect();
        if let Some(exact) = views.iter().find(|view| self.domain(y).contains(view)) {
            return self.timestamp(*exact);
        }
        if self.cuts.contains(y) {
            let write = views.first().and_then(|view| self.after_cut(*view));
            return write.map_or(0.into(), |write| self.timestamp(write));
        }
        match (views.first(), self.find_term(Term::Last, y)) {
            (Some(view), Some(last)) if !self.circuit.holds(&Atom::Less(*view, last)) => {
                self.timestamp(last)
            }
            _ => 0.into(),
        }
    }
}

/// Shrinks `state` for as long as `accept` still finds something in it.
pub fn shrink<T>(mut state: State, accept: impl Fn(&State) -> Option<T>) -> Option<T> {
    state.memory.renumber();
    let mut found = accept(&state)?;
    while let Some((smaller, again)) = simplifications(state.clone())
        .find_map(|smaller| accept(&smaller).map(|again| (smaller, again)))
    {
        (state, found) = (smaller, again);
    }
    Some(found)
}

/// The states with one write fewer, or one flag fewer.
fn simplifications(state: State) -> impl Iterator<Item = State> {
    let writes = state.memory.writes.iter_enumerated();
    let places: Vec<_> = writes
        .flat_map(|(x, ws)| (0..ws.len()).map(move |i| (x, i)))
        .collect();
    let edits: [fn(&mut Memory, LocationId, usize) -> bool; 4] = [
        |memory, x, i| i > 0 && merge(memory, x, i, i - 1),
        |memory, x, i| i + 1 < memory.writes[x].len() && merge(memory, x, i, i + 1),
        |memory, x, i| std::mem::take(&mut memory.writes[x][i].releasing),
        |memory, x, i| std::mem::take(&mut memory.writes[x][i].covered),
    ];
    let attempts = edits
        .into_iter()
        .flat_map(move |edit| places.clone().into_iter().map(move |(x, i)| (edit, x, i)));
    attempts.filter_map(move |(edit, x, i)| {
        let mut smaller = state.clone();
        edit(&mut smaller.memory, x, i).then_some(smaller)
    })
}

/// Removes one write, and sends every view of it to its neighbour.
fn merge(memory: &mut Memory, x: LocationId, gone: usize, neighbour: usize) -> bool {
    let kept = memory.writes[x][neighbour].timestamp;
    let gone = memory.writes[x].remove(gone).timestamp;
    let carried = memory
        .writes
        .iter_mut()
        .flatten()
        .map(|write| &mut write.view);
    let views = carried.chain(&mut memory.views);
    views
        .filter(|view: &&mut View| view[x] == gone)
        .for_each(|view| view[x] = kept);
    memory.renumber();
    true
}
