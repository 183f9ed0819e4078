//! An obligation over arbitrary members, which are variables.

use crate::outline::{
    AssertionRef, Command, CommandId, Expr, Fold, Kind, Obligation, Operator, Outline, Ranged,
    Slot, ThreadId, VariableId, ViewRef, WriteTest,
};

/// One of the two members that an obligation can speak of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    /// The one that takes the step, or the only one.
    Actor,
    /// The one whose assertion is at risk, or the second at an exclusive label.
    Other,
}

/// Under `conditions`, from any state where `given` holds, `command` leads to `goal`.
pub struct Sequent {
    /// The outline's assumptions, that each member is in its range, and that two differ.
    pub conditions: Vec<Expr>,
    pub given: Vec<Expr>,
    pub command: Option<(CommandId, Command)>,
    pub goal: Expr,
}

impl Member {
    pub const ALL: [Member; 2] = [Member::Actor, Member::Other];

    /// The variable for its number. These two come straight after those of the outline.
    pub fn variable(self, outline: &Outline) -> VariableId {
        VariableId::new(outline.variables.len() + self as usize)
    }

    /// Whose is each given assertion of `obligation`, and whose its goal. Those of a final obligation
    /// are every member's.
    pub fn roles(obligation: &Obligation) -> ([Member; 2], Member) {
        match obligation.kind {
            Kind::Interference => ([Member::Other, Member::Actor], Member::Other),
            _ => ([Member::Actor, Member::Other], Member::Actor),
        }
    }

    /// The thread or family that it belongs to in `obligation`, if it takes part.
    pub fn thread(self, outline: &Outline, obligation: &Obligation) -> Option<ThreadId> {
        let (given, goal) = Member::roles(obligation);
        let mut assertions = obligation
            .given
            .iter()
            .zip(given)
            .chain([(&obligation.goal, goal)]);
        assertions.find_map(|(assertion, member)| match assertion {
            AssertionRef::At(point) if member == self && obligation.kind != Kind::Final => {
                Some(outline.points[*point].thread)
            }
            _ => None,
        })
    }

    fn in_formula(self, outline: &Outline, formula: &Expr) -> Expr {
        with_member(outline, formula, Expr::Variable(self.variable(outline)))
    }
}

impl Sequent {
    pub fn of(outline: &Outline, obligation: &Obligation) -> Sequent {
        Sequent::with_goal(outline, obligation, &outline.formula(obligation.goal))
    }

    /// The same for a part of the obligation's goal.
    pub fn with_goal(outline: &Outline, obligation: &Obligation, goal: &Expr) -> Sequent {
        let (roles, of_goal) = Member::roles(obligation);
        let mut given: Vec<Expr> = match obligation.kind {
            Kind::Final => {
                let known = outline
                    .threads
                    .keys()
                    .map(|thread| known_at_end(outline, thread));
                [Member::Actor.in_formula(outline, &outline.invariant.formula)]
                    .into_iter()
                    .chain(known)
                    .collect()
            }
            _ => obligation
                .given
                .iter()
                .zip(roles)
                .map(|(one, member)| member.in_formula(outline, &outline.formula(*one)))
                .collect(),
        };
        let of_actor = |formula: &Expr| Member::Actor.in_formula(outline, formula);
        let command = Sequent::command_of(outline, obligation);
        given.extend(obligation.test.iter().map(|test| of_actor(&test.condition)));
        given.extend(
            command
                .as_ref()
                .and_then(|(_, command)| command.guard.clone()),
        );
        Sequent {
            conditions: Sequent::conditions_of(outline, obligation),
            given,
            command,
            goal: of_goal.in_formula(outline, goal),
        }
    }

    /// The [`conditions`](Sequent::conditions) of an obligation alone, which are quick to find.
    pub fn conditions_of(outline: &Outline, obligation: &Obligation) -> Vec<Expr> {
        conditions(
            outline,
            Member::ALL.map(|member| member.thread(outline, obligation)),
        )
    }

    /// The command of an obligation, as the acting member runs it.
    pub fn command_of(outline: &Outline, obligation: &Obligation) -> Option<(CommandId, Command)> {
        let of_actor = |formula: &Expr| Member::Actor.in_formula(outline, formula);
        let id = obligation.command?;
        let original = &outline.commands[id];
        let actions = original
            .actions
            .iter()
            .map(|action| action.map_expressions(&of_actor));
        Some((
            id,
            Command {
                guard: original.guard.as_ref().map(of_actor),
                actions: actions.collect(),
                ..*original
            },
        ))
    }

    /// That `formula`, which stands in `thread`, never holds.
    pub fn contradiction(outline: &Outline, formula: &Expr, thread: Option<ThreadId>) -> Sequent {
        Sequent {
            conditions: conditions(outline, [thread, None]),
            given: vec![Member::Actor.in_formula(outline, formula)],
            command: None,
            goal: Expr::Bool(false),
        }
    }
}

/// The last assertion of a thread without the invariant, or that of every member of a family.
pub fn known_at_end(outline: &Outline, id: ThreadId) -> Expr {
    let thread = &outline.threads[id];
    let formula = Member::Actor.in_formula(outline, &outline.points[thread.exit].assertion.formula);
    let Some(family) = &thread.family else {
        return formula;
    };
    let body = formula.abstracted(&Expr::Variable(Member::Actor.variable(outline)));
    Ranged {
        fold: Fold::Forall,
        name: family.index.clone(),
        range: Some(family.range.clone()),
        body,
    }
    .into()
}

/// `threads` has the thread of each of [`Member::ALL`].
fn conditions(outline: &Outline, threads: [Option<ThreadId>; 2]) -> Vec<Expr> {
    let numbers = Member::ALL.map(|member| Expr::Variable(member.variable(outline)));
    let families = threads.map(|thread| thread.filter(|id| outline.threads[*id].family.is_some()));
    let mut conditions = outline.assumptions();
    for (family, number) in families.iter().zip(&numbers) {
        conditions.extend(family.map(|id| outline.threads[id].has_number(number)));
    }
    if families[0].is_some() && families[0] == families[1] {
        let [actor, other] = numbers;
        conditions.push(Expr::binary(Operator::NotEqual, actor, other));
    }
    conditions
}

/// `formula` with `number` for the member's, and with every thread named by an index. So two
/// assertions about one thread look alike, whether that is a member or a single thread.
fn with_member(outline: &Outline, formula: &Expr, number: Expr) -> Expr {
    let formula = formula.replace(&|part| matches!(part, Expr::Member(_)).then(|| number.clone()));
    with_indexed_threads(outline, &formula)
}

fn with_indexed_threads(outline: &Outline, formula: &Expr) -> Expr {
    const PLACEHOLDER: ThreadId = ThreadId::new(0);
    let (indices, core) = formula.without_indices();
    let mut core = core.map_children(|child| with_indexed_threads(outline, child));
    let hide = |view: ViewRef| view.map_owner(|_| PLACEHOLDER);
    let threads = match &mut core {
        Expr::Memory(observation, _) => {
            let parts = std::mem::replace(observation, observation.map(|x| x, hide)).parts();
            [parts.view.and_then(ViewRef::owner), parts.reader]
        }
        Expr::Write(WriteTest::Visible(view), _) => {
            [std::mem::replace(view, hide(*view)).owner(), None]
        }
        _ => [None; 2],
    };
    let slots = [Slot::View, Slot::Reader].into_iter().zip(threads);
    let indices = slots.fold(indices, |indices, (slot, thread)| {
        let index = indices
            .get(slot)
            .cloned()
            .or(thread.map(|id| outline.number_of(id)));
        indices.with(slot, index)
    });
    indices.select(core)
}
