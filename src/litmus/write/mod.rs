//! A loop-free outline as a litmus test that herd7 can read.
//!
//! Assertions and ghosts are left out. The condition asks for a final state that breaks `post`.

mod code;
mod condition;

use super::condition::Item;
use crate::diagnostic::Diagnostic;
use crate::explore::{Observable, Starts};
use crate::memory::{State, Value};
use crate::outline::{
    Footprint, IdVec, Int, LocationId, Model, Outline, Role, ThreadId, VariableId,
};
use crate::span::Span;
use std::collections::{BTreeMap, BTreeSet};

type Written<T> = Result<T, Diagnostic>;

/// Words that C, herd7's C or its conditions give a meaning.
const RESERVED: &str = "and atomic attrs auto bool break case char const continue default do \
    double else enum exists extern false fault filter final float for forall goto if inline int \
    locations lock long not oa observed regions register restrict return scopes short signed \
    sizeof static struct switch tag true typedef union unlock unsigned void volatile while with";

/// A test under construction.
struct Writer<'a> {
    outline: &'a Outline,
    start: State,
    locations: IdVec<LocationId, String>,
    /// The locations that hold a compare-exchange's expected value, by thread.
    expected_cells: BTreeMap<ThreadId, String>,
    /// The registers that some command uses. Every other variable keeps its first value.
    registers: BTreeMap<VariableId, Register>,
    /// By thread, its lines.
    bodies: IdVec<ThreadId, Vec<String>>,
    /// The names in use, by thread or, for a location, in all.
    names_in_use: BTreeSet<(Option<ThreadId>, String)>,
}

/// A register, as the one thread that uses it declares it.
struct Register {
    thread: ThreadId,
    name: String,
}

/// The text of a `.litmus` file, or the first thing that the format cannot express.
pub fn write(outline: &Outline) -> Written<String> {
    if matches!(outline.model, Model::Sc | Model::Rc11Strong) {
        return Err(inexpressible(
            Span::default(),
            &format!("`model {}`", outline.model.name()),
        ));
    }
    if let Some(exclusion) = outline.exclusions.first() {
        return Err(inexpressible(exclusion.span, "`exclusive`"));
    }
    let mut writer = Writer {
        outline,
        start: only_start_state(outline)?,
        locations: IdVec::new(),
        expected_cells: BTreeMap::new(),
        registers: BTreeMap::new(),
        bodies: IdVec::new(),
        names_in_use: BTreeSet::new(),
    };
    writer.locations = outline
        .locations
        .iter()
        .map(|x| writer.fresh_name(None, &x.name))
        .collect();
    for (t, thread) in outline.threads.iter_enumerated() {
        let body = writer.statement_lines(t, &thread.body)?;
        writer.bodies.push(body);
    }
    let condition = writer.final_condition()?;
    let threads: String = outline
        .threads
        .keys()
        .map(|t| writer.thread_function(t))
        .collect();
    Ok(format!(
        "{}{threads}\n{condition}\n",
        writer.name_and_initial_block()
    ))
}

fn inexpressible(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("a litmus test cannot express {what}"))
}

/// The one start state, as far as the program and `post` can tell.
fn only_start_state(outline: &Outline) -> Written<State> {
    let in_post = Footprint::of_formula(&outline.post.formula).used;
    let observed: Vec<_> = in_post.into_iter().map(Observable::Variable).collect();
    let mut starts = Starts::for_outcomes(outline, &observed);
    if starts.exhaustive && starts.states.len() == 1 {
        return Ok(starts.states.remove(0));
    }
    if starts.states.is_empty() {
        return Err(inexpressible(
            outline.pre.span,
            "a `pre` that no state is known to meet",
        ));
    }
    let differs = |o: &Observable| {
        starts
            .states
            .iter()
            .any(|s| o.value(s) != o.value(&starts.states[0]))
    };
    let open = starts
        .open
        .iter()
        .copied()
        .find(differs)
        .or(starts.open.first().copied());
    let name = open.map_or("", |open| open.name(outline));
    let span = open.map_or(outline.pre.span, |open| open.span(outline));
    let error = inexpressible(span, &format!("that the start of `{name}` is open"));
    Err(error.help("give it a value in its declaration or in `pre`"))
}

impl Writer<'_> {
    fn name_and_initial_block(&self) -> String {
        let legal = |c: char| c.is_ascii_alphanumeric() || "_.+-".contains(c);
        let name = self.outline.name.replace(|c| !legal(c), "_");
        let values = self
            .locations
            .iter_enumerated()
            .map(|(x, name)| format!(" [{name}] = {};", self.start.memory.last(x).value));
        format!("C {name}\n\n{{{} }}\n", values.collect::<String>())
    }

    fn thread_function(&self, t: ThreadId) -> String {
        let parameters: Vec<String> = self
            .locations
            .iter()
            .map(|name| format!("atomic_int* {name}"))
            .chain(
                self.expected_cells
                    .get(&t)
                    .map(|cell| format!("int* {cell}")),
            )
            .collect();
        let mut lines: Vec<String> = self
            .registers
            .iter()
            .filter(|(_, register)| register.thread == t)
            .map(|(id, Register { name, .. })| format!("int {name} = {};", self.first_value(*id)))
            .chain(self.bodies[t].iter().cloned())
            .collect();
        if lines.is_empty() {
            // herd7 wants a statement in every thread.
            lines.push("0;".into());
        }
        let body: String = lines.iter().map(|line| format!("  {line}\n")).collect();
        format!(
            "\nP{} ({}) {{\n{body}}}\n",
            t.index(),
            parameters.join(", ")
        )
    }

    fn first_value(&self, id: VariableId) -> Int {
        match &self.start.values[id] {
            Value::Int(value) => value.clone(),
            Value::Bool(value) => Int::from(*value),
        }
    }

    fn is_ghost(&self, id: VariableId) -> bool {
        self.outline.variables[id].role == Role::Ghost
    }

    /// The name of a register that thread `t` uses. The prefix that `import` adds is taken off.
    fn register_name(&mut self, t: ThreadId, id: VariableId) -> String {
        if !self.registers.contains_key(&id) {
            let name = &self.outline.variables[id].name;
            let name = self.fresh_name(
                Some(t),
                name.strip_prefix(&format!("t{}_", t.index()))
                    .unwrap_or(name),
            );
            self.registers.insert(id, Register { thread: t, name });
        }
        self.registers[&id].name.clone()
    }

    fn item_of_register(&self, id: VariableId) -> Option<Item> {
        let Register { thread, name } = self.registers.get(&id)?;
        Some(Item::Register(thread.index(), name.into()))
    }

    /// A name like `wanted` that is new in `scope` and means nothing to herd7.
    fn fresh_name(&mut self, scope: Option<ThreadId>, wanted: &str) -> String {
        let is_safe = wanted.starts_with(|c: char| c.is_ascii_lowercase())
            && !wanted.starts_with("atomic_")
            && !wanted.starts_with("memory_order")
            && !wanted.ends_with("_t")
            && !RESERVED.split_whitespace().any(|word| word == wanted);
        let mut name = if is_safe {
            wanted.into()
        } else {
            format!("v_{wanted}_")
        };
        let clashes = |name: &str| {
            let shares_scope =
                |other: &Option<ThreadId>| scope.is_none() || other.is_none() || *other == scope;
            self.names_in_use
                .iter()
                .any(|(other, taken)| taken == name && shares_scope(other))
        };
        while clashes(&name) {
            name.push('_');
        }
        self.names_in_use.insert((scope, name.clone()));
        name
    }
}
