//! What a step or an assertion reads, and what a step may change.
//!
//! The frame rule, the explorer's reductions and inference leave out whatever a footprint does not
//! mention. So a footprint may say too much, but one that says too little gives wrong verdicts.
#![deny(clippy::wildcard_enum_match_arm)]

use super::{
    Access, Action, Binder, Command, Event, Expr, LocationId, Observation, Operator, Order,
    Outline, ThreadId, Transfer, VariableId, ViewRef, WriteId, WriteTest, parametric_expr,
};

bitflags::bitflags! {
    /// The ways in which one location is used.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Uses: u16 {
        /// A step takes the value of a visible write.
        const READS = 1;
        /// A step may pick a covered write, which only one that adds no write can.
        const PICKS_COVERED = 1 << 1;
        /// A step joins the view that the write it reads passes on.
        const ACQUIRES = 1 << 2;
        /// A step adds a write.
        const WRITES = 1 << 3;
        /// The write that a step adds passes on its thread's view of every location.
        const RELEASES = 1 << 4;
        /// An assertion looks at the value of the last write.
        const OBSERVES_LAST = 1 << 5;
        /// An assertion looks at the writes that some thread may still read, or at views of them.
        const OBSERVES_VISIBLE = 1 << 6;
        /// An assertion looks at writes that every thread may have passed.
        const OBSERVES_HISTORY = 1 << 7;
        /// A step can pick the last write only, so it depends on when other writes are made.
        const PICKS_LAST = 1 << 8;
        /// A plain access changes which reads every view has seen.
        const PLAIN = 1 << 9;
        /// An assertion asks which reads a view has seen.
        const OBSERVES_READS = 1 << 10;
    }
}

/// Where one view points, at one location or at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ViewEntry {
    pub view: ViewRef,
    /// Without one, every location.
    pub location: Option<LocationId>,
}

/// The parts of a state that a step or an assertion touches. A list may repeat an element.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Footprint {
    /// The variables whose earlier value it may use.
    pub used: Vec<VariableId>,
    /// The variables that it may assign.
    pub assigned: Vec<VariableId>,
    /// The variables that it assigns on every path.
    pub overwritten: Vec<VariableId>,
    pub locations: Vec<(LocationId, Uses)>,
    /// The views that a step may move, or that an assertion looks at.
    pub views: Vec<ViewEntry>,
    pub has_fence: bool,
}

impl Footprint {
    /// The footprint of one event of `thread`, apart from the variables in its values.
    pub fn of_event<V>(thread: ThreadId, event: &Event<V>) -> Footprint {
        let mut footprint = Footprint::default();
        footprint.add_event(thread, event);
        footprint
    }

    /// The footprint of every way to run `command`.
    pub fn of_command(command: &Command) -> Footprint {
        let mut footprint = Footprint::default();
        if let Some(guard) = &command.guard {
            footprint.add_expr(guard, &mut Vec::new());
        }
        footprint.add_actions(command.thread, &command.actions);
        footprint
    }

    /// The footprint of one action of `thread`.
    pub fn of_action(thread: ThreadId, action: &Action) -> Footprint {
        let mut footprint = Footprint::default();
        footprint.add_actions(thread, std::slice::from_ref(action));
        footprint
    }

    /// The footprint of an edge of the control-flow graph.
    pub fn of_transfer(outline: &Outline, transfer: &Transfer) -> Footprint {
        match transfer {
            Transfer::Enter => Footprint::default(),
            Transfer::Assume(test) => Footprint::of_formula(&test.condition),
            Transfer::Run(id) => Footprint::of_command(&outline.commands[*id]),
        }
    }

    /// The footprint of an expression. It leaves out the location of a write that is bound outside.
    pub fn of_formula(formula: &Expr) -> Footprint {
        Footprint::of_body(formula, &[])
    }

    /// The same under quantifiers over the writes to `bound`, outermost first.
    pub fn of_body(body: &Expr, bound: &[LocationId]) -> Footprint {
        let mut footprint = Footprint::default();
        footprint.add_expr(body, &mut bound.to_vec());
        footprint
    }

    /// Every way in which it uses `x`.
    pub fn uses(&self, x: LocationId) -> Uses {
        let of_x = self.locations.iter().filter(|(location, _)| *location == x);
        of_x.map(|(_, uses)| *uses).collect()
    }

    /// The frame rule: false only if no step with this footprint changes the value of a formula
    /// with the footprint `formula`.
    ///
    /// An old write keeps its value, its order and the view that it carries, and only an update of
    /// its own location covers it. So the writes to a location change only when one is added.
    pub fn may_change(&self, formula: &Footprint) -> bool {
        let gains_a_write = |(x, _): &(LocationId, Uses)| self.uses(*x).contains(Uses::WRITES);
        let may_move = |entry: &ViewEntry| self.views.iter().any(|moved| moved.overlaps(entry));
        let changes_reads = |(x, uses): &(LocationId, Uses)| {
            uses.contains(Uses::OBSERVES_READS) && self.uses(*x).contains(Uses::PLAIN)
        };
        formula.used.iter().any(|id| self.assigned.contains(id))
            || formula.locations.iter().any(changes_reads)
            || formula.locations.iter().any(gains_a_write)
            || formula.views.iter().any(may_move)
    }

    fn add_actions(&mut self, thread: ThreadId, actions: &[Action]) {
        for action in actions {
            match action {
                Action::Assign(pairs) => {
                    for (_, value) in pairs {
                        self.add_expr(value, &mut Vec::new());
                    }
                    pairs.iter().for_each(|(id, _)| self.add_assignment(*id));
                }
                Action::Access(access) => self.add_access(thread, access),
                Action::Fence(order) => self.add_fence(thread, *order),
                Action::If(condition, then, otherwise) => {
                    self.add_expr(condition, &mut Vec::new());
                    let before = self.overwritten.clone();
                    self.add_actions(thread, then);
                    let by_then = std::mem::replace(&mut self.overwritten, before);
                    self.add_actions(thread, otherwise);
                    self.overwritten.retain(|id| by_then.contains(id));
                }
            }
        }
    }

    fn add_assignment(&mut self, target: VariableId) {
        self.assigned.push(target);
        self.overwritten.push(target);
    }

    fn add_access(&mut self, thread: ThreadId, access: &Access) {
        for operand in access.expressions() {
            self.add_expr(operand, &mut Vec::new());
        }
        for target in access.target.into_iter().chain(access.cas.weak_flag) {
            self.add_assignment(target);
        }
        access
            .events()
            .for_each(|event| self.add_event(thread, &event));
    }

    fn add_fence(&mut self, thread: ThreadId, order: Order) {
        self.has_fence = true;
        let moved = [
            order.acquires().then_some(ViewRef::Thread(thread)),
            order.releases().then_some(ViewRef::Release(thread)),
            (order == Order::SeqCst).then_some(ViewRef::Acquire(thread)),
            (order == Order::SeqCst).then_some(ViewRef::Global),
        ];
        self.views
            .extend(moved.into_iter().flatten().map(|view| ViewEntry {
                view,
                location: None,
            }));
    }

    fn add_event<V>(&mut self, thread: ThreadId, event: &Event<V>) {
        let (x, order, mut uses) = match *event {
            Event::Read {
                location, order, ..
            } => (location, order, Uses::READS | Uses::PICKS_COVERED),
            Event::Write {
                location, order, ..
            } => (location, order, Uses::WRITES),
            Event::Update {
                location, order, ..
            } => (location, order, Uses::READS | Uses::WRITES),
            Event::Fence { order } => return self.add_fence(thread, order),
        };
        uses.set(Uses::PICKS_LAST, order.picks_last());
        uses.set(Uses::PLAIN, order == Order::Plain);
        uses.set(Uses::ACQUIRES, order.acquires());
        uses.set(Uses::RELEASES, order.releases());
        self.locations.push((x, uses));
        // The thread's view moves to the write that it reads or adds. Acquiring moves all of it.
        self.views.push(ViewEntry {
            view: ViewRef::Thread(thread),
            location: (!order.acquires()).then_some(x),
        });
        // The acquire view follows, and joins what any atomic read's write carries.
        let joins = uses.contains(Uses::READS) && order != Order::Plain;
        self.views.push(ViewEntry {
            view: ViewRef::Acquire(thread),
            location: (!joins).then_some(x),
        });
    }

    /// `bound` has the location of each enclosing quantifier.
    fn add_expr(&mut self, expr: &Expr, bound: &mut Vec<LocationId>) {
        match expr {
            // A value that this step has assigned already is not an earlier one.
            Expr::Variable(id) if self.overwritten.contains(id) => {}
            Expr::Variable(id) => self.used.push(*id),
            Expr::Memory(observation, _) => self.add_observation(*observation, bound),
            Expr::Write(test, write) => self.add_write_test(*test, *write, bound),
            Expr::Quantified(binder, body) => {
                let x = binder.location.resolve();
                let (uses, rest) = match claim_about_last(binder, bound.len(), body) {
                    Some(claim) => (Uses::OBSERVES_LAST, claim),
                    None => (Uses::OBSERVES_HISTORY, &**body),
                };
                self.locations.push((x, uses));
                bound.push(x);
                self.add_expr(rest, bound);
                bound.pop();
                return;
            }
            // The quantifier that binds the write has accounted for its value.
            Expr::ValueOf(_) => {}
            Expr::Int(_) | Expr::Bool(_) | Expr::Negate(_) | Expr::Not(_) => {}
            Expr::Binary(..) | Expr::And(_) | Expr::Or(_) => {}
            // Here an array counts as one variable, and only `used` can be relied on.
            parametric_expr!() => {}
        }
        for child in expr.children() {
            self.add_expr(child, bound);
        }
    }

    fn add_observation(&mut self, observation: Observation, bound: &[LocationId]) {
        let parts = observation.parts();
        let uses = match parts.form.row().sees_history {
            true => Uses::OBSERVES_HISTORY,
            false if matches!(observation, Observation::Seen(..) | Observation::Unread(_)) => {
                Uses::OBSERVES_READS
            }
            false => Uses::OBSERVES_VISIBLE,
        };
        let locations = observation.locations().map(|x| (x.resolve(), uses));
        self.locations.extend(locations);
        if let Some(view) = parts.view {
            self.add_view(view, Some(parts.location.resolve()), bound);
        }
    }

    fn add_write_test(&mut self, test: WriteTest, write: WriteId, bound: &[LocationId]) {
        let x = bound.get(write.index()).copied();
        self.add_history(x);
        match test {
            WriteTest::Visible(view) | WriteTest::Reached(view) => self.add_view(view, x, bound),
            WriteTest::Releasing | WriteTest::Covered | WriteTest::Last | WriteTest::Before(_) => {}
        }
    }

    /// Notes that an assertion asks where `view` points at `location`.
    fn add_view(&mut self, view: ViewRef, location: Option<LocationId>, bound: &[LocationId]) {
        match view {
            ViewRef::Thread(_) | ViewRef::Acquire(_) => {}
            // Unlike a thread's view, these may point at a write that every thread has passed.
            ViewRef::Release(_) | ViewRef::Global => self.add_history(location),

            ViewRef::Write(carrier) => {
                self.add_history(bound.get(carrier.index()).copied());
                self.add_history(location);
            }
        }
        self.views.push(ViewEntry { view, location });
    }

    fn add_history(&mut self, location: Option<LocationId>) {
        let entry = location.map(|x| (x, Uses::OBSERVES_HISTORY));
        self.locations.extend(entry);
    }
}

impl ViewEntry {
    fn overlaps(&self, other: &ViewEntry) -> bool {
        let locations = self.location.zip(other.location);
        self.view == other.view && locations.is_none_or(|(x, y)| x == y)
    }
}

/// The `P` of `forall w on x. last(w) -> P`, where `w` stands under `depth` quantifiers.
fn claim_about_last<'a>(binder: &Binder, depth: usize, body: &'a Expr) -> Option<&'a Expr> {
    let Expr::Binary(Operator::Implies, guard, claim) = body else {
        return None;
    };
    let is_last = Expr::Write(WriteTest::Last, WriteId::new(depth));
    (binder.universal && **guard == is_last).then_some(claim)
}
