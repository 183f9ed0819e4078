//! The registers that still matter at each point of a thread, by the usual liveness analysis.

use crate::outline::{
    Action, Command, Footprint, Outline, PointId, ThreadId, Transfer, VariableId,
};
use std::collections::{BTreeMap, BTreeSet};

pub type Variables = BTreeSet<VariableId>;

/// By point, the variables that a later command, test or claim may read before they are set again.
pub fn live_variables(outline: &Outline, thread: ThreadId) -> BTreeMap<PointId, Variables> {
    let always = Footprint::of_formula(&outline.invariant.formula).used;
    let mut live = BTreeMap::new();
    for (id, point) in outline
        .points
        .iter_enumerated()
        .filter(|(_, point)| point.thread == thread)
    {
        let mut own = Variables::from_iter(Footprint::of_formula(&point.assertion.formula).used);
        own.extend(&always);
        if id == outline.threads[thread].exit {
            own.extend(Footprint::of_formula(&outline.post.formula).used);
        }
        live.insert(id, own);
    }
    let (edges, mut has_grown) = (outline.threads[thread].edges(), true);
    while std::mem::take(&mut has_grown) {
        for edge in edges.iter().rev() {
            let mut needed = live[&edge.to].clone();
            match &edge.transfer {
                Transfer::Run(id) => step_back(outline, &outline.commands[*id], &mut needed),
                Transfer::Assume(test) => {
                    needed.extend(Footprint::of_formula(&test.condition).used)
                }
                Transfer::Enter => {}
            }
            let before = live.entry(edge.from).or_default();
            has_grown |= !needed.is_subset(before);
            before.extend(needed);
        }
    }
    live
}

fn step_back(outline: &Outline, command: &Command, live: &mut Variables) {
    let is_single = |id: &VariableId| outline.variables[*id].shape.length.is_none();
    for action in command.actions.iter().rev() {
        let mut read = Vec::new();
        match action {
            Action::Assign(pairs) => {
                for (id, value) in pairs {
                    // A member's own register is an element, but nothing of it is kept.
                    let is_replaced = is_single(id);
                    live.retain(|other| other != id || !is_replaced);
                    read.push(if is_replaced {
                        value.as_assignment().1
                    } else {
                        value
                    });
                }
            }
            Action::Access(access) => {
                live.retain(|id| Some(*id) != access.target.filter(is_single));
                read.extend(access.expressions());
            }
            _ => action.walk(&mut |inner| read.extend(inner.expressions())),
        }
        live.extend(
            read.into_iter()
                .flat_map(|expr| Footprint::of_formula(expr).used),
        );
    }
    live.extend(
        command
            .guard
            .iter()
            .flat_map(|guard| Footprint::of_formula(guard).used),
    );
}
