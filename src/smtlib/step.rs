//! The state after a command, in terms of the state before it.
//!
//! No path through a command makes two accesses, so every access sees the memory as it was before.

use super::query::{Insertion, Query};
use super::sort;
use super::state::{State, View, seen_property};
use super::term::{Term, and, apply, symbol, truth};
use crate::outline::{
    Access, Action, Command, LocationId, Operation, ThreadId, VariableId, ViewRef,
};

/// A write that the command adds if `happens`.
pub(super) struct NewWrite {
    place: Insertion,
    happens: Term,
    value: Term,
    releasing: bool,
    /// It belongs to an update, which covers the write that it follows.
    covers: bool,
    /// Without one, it carries the view that its thread has after the step.
    pub carries: Option<View>,
}

pub(super) struct Run<'a, 'q> {
    pub query: &'q mut Query<'a>,
    pub state: State<'a>,
    pub thread: ThreadId,
    pub writes: Vec<NewWrite>,
}

/// Asserts that `command` runs, and gives the state that it leads to.
pub fn after<'a>(query: &mut Query<'a>, command: &Command) -> State<'a> {
    let state = query.before.clone();
    if let Some(guard) = &command.guard {
        query.assert(&state.term(guard));
    }
    let mut run = Run {
        query,
        state,
        thread: command.thread,
        writes: Vec::new(),
    };
    run.actions(&command.actions, &truth(true));
    for x in run.state.outline.locations.keys() {
        if run.writes.iter().any(|write| write.place.location == x) {
            run.state.written.push(x);
            run.redefine(x);
        }
    }
    run.state
}

impl Run<'_, '_> {
    /// Runs actions that take effect only if `active`.
    fn actions(&mut self, actions: &[Action], active: &Term) {
        for action in actions {
            match action {
                Action::Assign(assignments) => {
                    let values: Vec<Term> = assignments
                        .iter()
                        .map(|(_, value)| self.state.term(value))
                        .collect();
                    for ((target, _), value) in assignments.iter().zip(values) {
                        self.assign(*target, value, active);
                    }
                }
                Action::Fence(order) => self.fence(*order, active),
                Action::Access(access) => self.access(access, active),
                Action::If(condition, then, otherwise) => {
                    let condition = self.state.term(condition);
                    for (holds, branch) in
                        [(condition.clone(), then), (condition.negated(), otherwise)]
                    {
                        let taken =
                            self.query
                                .bind("branch", "Bool", &and([active.clone(), holds]));
                        self.actions(branch, &taken);
                    }
                }
            }
        }
    }

    fn assign(&mut self, target: VariableId, value: Term, active: &Term) {
        let value = active.choose(value, self.state.values[target].clone());
        let sort = sort(self.state.outline.variables[target].ty);
        self.state.values[target] = self.query.bind("assigned", sort, &value);
    }

    fn access(&mut self, access: &Access, active: &Term) {
        let (x, before) = (access.location.resolve(), self.query.before);
        let pick = self.query.declare("pick", "Int");
        self.query.name_write(x, pick.clone());
        self.query
            .assert(&before.views[&ViewRef::Thread(self.thread)].writes[x].at_most(&pick));
        let read = before.get(x, "value", &pick);
        let is_willing = access
            .cas
            .weak_flag
            .map(|_| self.query.declare("willing", "Bool"));
        let of = |expr| self.state.term(expr);
        let written = match &access.operation {
            Operation::Load => None,
            Operation::Store(value) | Operation::Swap(value) => Some((active.clone(), of(value))),
            Operation::FetchAdd(amount) => {
                Some((active.clone(), apply("+", [read.clone(), of(amount)])))
            }
            Operation::CompareSwap { old, new } => Some((
                and(Vec::from_iter(
                    [active.clone(), read.equals(&of(old))]
                        .into_iter()
                        .chain(is_willing),
                )),
                of(new),
            )),
        };
        let wrote = written
            .as_ref()
            .map_or(truth(false), |(happens, _)| happens.clone());
        let is_rc11 = before.outline.model.is_rc11();
        if access.order.acquires() && !is_rc11 {
            self.acquire(x, &pick, active);
        }
        let seen = match written {
            Some((happens, value)) => self.write(access, pick.clone(), happens, value),
            None => pick.clone(),
        };
        match is_rc11 {
            true => self.move_views(access, [&pick, &seen], &wrote, active),
            false => self.advance(x, seen, active),
        }
        if let Some(flag) = access.cas.weak_flag {
            self.assign(flag, wrote, active);
        }
        if let Some(target) = access.target {
            self.assign(target, read, active);
        }
    }

    /// Joins the view that `pick` carries, if it is releasing.
    fn acquire(&mut self, x: LocationId, pick: &Term, active: &Term) {
        let before = self.query.before;
        for y in before.outline.locations.keys().filter(|y| *y != x) {
            let carried = before.carried(x, pick, y);
            self.query.name_write(y, carried.clone());
            let joins = and([
                active.clone(),
                before.get(x, "releasing", pick),
                before.views[&ViewRef::Thread(self.thread)].writes[y].below(&carried),
            ]);
            self.advance(y, carried, &joins);
        }
    }

    fn advance(&mut self, x: LocationId, write: Term, condition: &Term) {
        let view = &mut self
            .state
            .views
            .get_mut(&ViewRef::Thread(self.thread))
            .expect("a thread has a view")
            .writes[x];
        *view = self
            .query
            .bind("tview", "Int", &condition.choose(write, view.clone()));
    }

    /// Adds a write after `pick` if `happens`, and gives the one of the two that the thread sees.
    fn write(&mut self, access: &Access, pick: Term, happens: Term, value: Term) -> Term {
        let location = access.location.resolve();
        let new = self.query.declare("new", "Int");
        let uncovered = self.query.before.get(location, "covered", &pick).negated();
        self.query
            .assert(&happens.choose(and([uncovered, pick.below(&new)]), new.equals(&pick)));
        let releasing = access.order.releases();
        let covers = !matches!(access.operation, Operation::Store(_));
        let place = Insertion {
            location,
            pick,
            new: new.clone(),
        };
        self.query.insert(place.clone());
        self.writes.push(NewWrite {
            place,
            happens,
            value,
            releasing,
            covers,
            carries: None,
        });
        new
    }

    /// Defines the last write to `x`, and the properties of its writes, after the step.
    fn redefine(&mut self, x: LocationId) {
        let before = self.query.before;
        let w = symbol("w");
        let added: Vec<&NewWrite> = self
            .writes
            .iter()
            .filter(|new| new.place.location == x)
            .collect();
        let last = added
            .iter()
            .fold(before.last(x), |rest, NewWrite { place, .. }| {
                before
                    .last(x)
                    .below(&place.new)
                    .choose(place.new.clone(), rest)
            });
        self.query
            .define(&self.state.name(x, "last"), "", "Int", &last);
        let mut define = |property: &str, sort, old: Term, of_new: &dyn Fn(&NewWrite) -> Term| {
            let body = added.iter().fold(old, |rest, new| {
                and([new.happens.clone(), w.equals(&new.place.new)]).choose(of_new(new), rest)
            });
            self.query
                .define(&self.state.name(x, property), "(w Int)", sort, &body);
        };
        let old = |property: &str| before.get(x, property, &w);
        let covered = (added.iter().filter(|new| new.covers)).fold(old("covered"), |rest, new| {
            and([new.happens.clone(), w.equals(&new.place.pick)]).choose(truth(true), rest)
        });
        define("value", "Int", old("value"), &|new| new.value.clone());
        define("releasing", "Bool", old("releasing"), &|new| {
            truth(new.releasing)
        });
        define("covered", "Bool", covered, &|_| truth(false));
        let own = &self.state.views[&ViewRef::Thread(self.thread)];
        let carried = |new: &NewWrite| new.carries.as_ref().unwrap_or(own).clone();
        for y in own.writes.keys().filter(|y| *y != x) {
            let property = format!("mview{}", y.index());
            define(&property, "Int", old(&property), &|new| {
                carried(new).writes[y].clone()
            });
        }
        for read in own.seen.keys() {
            let property = seen_property(*read);
            define(&property, "Bool", old(&property), &|new| {
                carried(new).seen[read].clone()
            });
        }
    }
}
