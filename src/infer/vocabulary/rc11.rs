//! The atoms about fences' views, and about the reads of plain locations.

use super::AtomList;
use super::terms::Sorts;
use crate::outline::{Action, LocationId, Observation, Order, Outline, ViewRef};
use std::collections::BTreeSet;

/// What each view that matters to the program says of each location.
pub(super) fn add_view_atoms(list: &mut AtomList, outline: &Outline, sorts: &Sorts) {
    let fence_views = fence_views(outline);
    for (x, location) in outline.locations.iter_enumerated() {
        outline
            .threads
            .keys()
            .for_each(|t| add_atoms_of_view(list, outline, ViewRef::Thread(t), x));
        for &view in fence_views
            .iter()
            .filter(|view| **view != ViewRef::Global || !location.is_plain)
        {
            add_atoms_of_view(list, outline, view, x);
            for term in sorts.location(x).terms() {
                list.observe(Observation::Definite(x.into(), view), &[term]);
                if !location.is_plain {
                    list.observe(Observation::Possible(x.into(), view), &[term]);
                }
            }
        }
    }
}

/// The parts of `owns(view, x)`.
pub(super) fn add_atoms_of_view(
    list: &mut AtomList,
    outline: &Outline,
    view: ViewRef,
    x: LocationId,
) {
    if outline.model.is_rc11() {
        let readers = outline
            .plain_readers()
            .into_iter()
            .filter(|(read, _)| *read == x);
        outline
            .ownership(
                view,
                x,
                &Default::default(),
                readers.map(|(_, reader)| reader),
            )
            .conjuncts()
            .into_iter()
            .for_each(|atom| list.add(atom.clone()));
    }
}

/// The views that some fence takes from or sets.
pub(super) fn fence_views(outline: &Outline) -> BTreeSet<ViewRef> {
    let mut views = BTreeSet::new();
    for command in &outline.commands {
        for action in command.all_actions() {
            if let Action::Fence(order) = action {
                views.extend(order.acquires().then_some(ViewRef::Acquire(command.thread)));
                views.extend(order.releases().then_some(ViewRef::Release(command.thread)));
                views.extend((*order == Order::SeqCst).then_some(ViewRef::Global));
            }
        }
    }
    views
}
