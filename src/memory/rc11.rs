//! The transitions of all of RC11, with its acquire, release and global views.

use super::fault::Fault;
use super::{Memory, View};
use crate::outline::{Event, IdVec, Int, LocationId, Order, ThreadId};

/// The views that RC11 has beside those of threads and writes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FenceViews {
    pub acquire: IdVec<ThreadId, View>,
    pub release: IdVec<ThreadId, View>,
    /// It never moves at a plain location.
    pub global: View,
    pub plain_locations: Vec<LocationId>,
}

impl FenceViews {
    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = &mut View> {
        self.acquire
            .iter_mut()
            .chain(&mut self.release)
            .chain([&mut self.global])
    }

    /// `rel(t)` is behind the view of `t`, that is behind `acq(t)`, and `t` has seen its own reads.
    pub(super) fn surround(&self, views: &IdVec<ThreadId, View>) -> bool {
        views.iter_enumerated().all(|(t, own)| {
            self.release[t].is_behind(own)
                && own.is_behind(&self.acquire[t])
                && own.unseen.iter().all(|(_, reader)| *reader != t)
        })
    }

    fn fence(&mut self, t: ThreadId, own: &mut View, order: Order) {
        if order.acquires() && Fault::FenceDoesNotAcquire.is_absent() {
            own.clone_from(&self.acquire[t]);
        }
        if order == Order::SeqCst && Fault::FenceIgnoresGlobalView.is_absent() {
            for x in own
                .writes
                .keys()
                .filter(|x| !self.plain_locations.contains(x))
            {
                own[x] = own[x].max(self.global[x]);
                self.global[x] = own[x];
            }
        }
        if order.releases() && Fault::FenceDoesNotRelease.is_absent() {
            self.release[t].clone_from(own);
        }
    }
}

impl Memory {
    /// As [`Memory::perform`], for a memory with fence views.
    pub(super) fn perform_under_rc11(&mut self, t: ThreadId, event: &Event<Int>, position: usize) {
        let order = *event.order();
        match *event {
            Event::Fence { .. } => {
                self.fence_views
                    .as_mut()
                    .expect(HAS_FENCES)
                    .fence(t, &mut self.views[t], order)
            }
            Event::Read { location: d, .. } if order == Order::Plain => {
                self.views[t][d] = self.writes[d][position].timestamp;
                if Fault::PlainReadGoesUnrecorded.is_absent() {
                    self.all_views_mut()
                        .for_each(|view| _ = view.unseen.insert((d, t)));
                }
                self.views[t].unseen.remove(&(d, t));
            }
            Event::Read { location, .. } => self.read_under_rc11(t, location, position, order),
            Event::Write {
                location,
                ref value,
                ..
            } => {
                self.insert_write(
                    t,
                    location,
                    position,
                    value.clone(),
                    order,
                    self.passed_on(t, order),
                );
                if order == Order::Plain {
                    self.all_views_mut()
                        .for_each(|view| view.unseen.retain(|(d, _)| *d != location));
                    if !Fault::PlainWriteReachesEveryThread.is_absent() {
                        let written = self.views[t][location];
                        self.all_views_mut()
                            .for_each(|view| view[location] = written);
                    }
                }
            }
            Event::Update {
                location,
                ref written,
                ..
            } => {
                self.read_under_rc11(t, location, position, order);
                // The release sequence goes on through the new write.
                let mut carried = self.passed_on(t, order);
                if Fault::UpdateEndsReleaseSequence.is_absent() {
                    carried.join(&self.writes[location][position].view);
                }
                self.writes[location][position].covered = Fault::UpdateDoesNotCover.is_absent();
                self.insert_write(t, location, position, written.clone(), order, carried);
            }
        }
        self.fence_views.as_mut().expect(HAS_FENCES).acquire[t].join(&self.views[t]);
    }

    fn read_under_rc11(&mut self, t: ThreadId, x: LocationId, position: usize, order: Order) {
        let write = &self.writes[x][position];
        self.views[t][x] = write.timestamp;
        if order.acquires() && Fault::ReadDoesNotAcquire.is_absent() {
            self.views[t].join(&write.view);
        }
        if Fault::ReadIsLostToLaterFence.is_absent() {
            self.fence_views.as_mut().expect(HAS_FENCES).acquire[t].join(&write.view);
        }
    }

    /// What a write of `t` with this order carries.
    fn passed_on(&self, t: ThreadId, order: Order) -> View {
        match order.releases() && Fault::WriteDoesNotRelease.is_absent() {
            true => self.views[t].clone(),
            false if !Fault::RelaxedWriteReleases.is_absent() => self.views[t].clone(),
            false => self.fences().release[t].clone(),
        }
    }

    /// The views that only an outline under RC11 can ask for.
    pub fn fences(&self) -> &FenceViews {
        self.fence_views.as_ref().expect(HAS_FENCES)
    }
}

const HAS_FENCES: &str = "the model is RC11";
