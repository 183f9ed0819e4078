//! The axioms of RC11, in the names of Lahav, Vafeiadis, Kang, Hur and Dreyer (PLDI 2017).

use super::execution::{Execution, Kinds, Mode};
use super::relation::Relation;

/// Which writes continue a release sequence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Model {
    /// Only updates, as in C++20.
    #[default]
    Rc11,
    /// Later writes of the same thread too, as in the paper.
    Rc11Of2017,
}

/// Two conflicting accesses, one of them plain, of which neither happens before the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Race(pub usize, pub usize);

/// An execution with its derived relations.
pub struct Relations<'a> {
    execution: &'a Execution,
    kinds: Kinds,
    /// Sequenced before.
    sb: Relation,
    /// Reads from.
    rf: Relation,
    /// Modification order.
    mo: Relation,
    /// Reads before: from a read to the writes after its source.
    rb: Relation,
    /// Extended coherence order.
    eco: Relation,
    /// Happens before.
    hb: Relation,
}

impl<'a> Relations<'a> {
    pub fn of(execution: &'a Execution, model: Model) -> Relations<'a> {
        let (sb, sources) = (execution.sequenced_before(), execution.sources());
        let (rf, mo) = (sources.inverse(), execution.modification_order());
        let rb = sources.then(&mo).without_identity();
        Relations {
            execution,
            kinds: execution.kinds(),
            eco: (rf.clone() | &mo | &rb).transitive(),
            hb: happens_before(execution, model, &sb, &rf),
            sb,
            rf,
            mo,
            rb,
        }
    }

    pub fn is_consistent(&self) -> bool {
        self.coherence() && self.atomicity() && self.sequential_consistency() && self.no_thin_air()
    }

    /// `hb; eco?` is irreflexive.
    pub(super) fn coherence(&self) -> bool {
        self.hb.is_irreflexive() && self.eco.pairs().all(|(a, b)| !self.hb.relates(b, a))
    }

    /// `rmw ∩ (rb; mo) = ∅`. An update is one event here, so it must not precede its source either.
    fn atomicity(&self) -> bool {
        let interrupted = self
            .rb
            .clone()
            .starting_in(self.kinds.updates)
            .then(&self.mo);
        interrupted.is_irreflexive() && self.eco.is_irreflexive()
    }

    /// `psc` is acyclic, where
    ///
    /// ```text
    /// scb      = sb ∪ sb|≠loc; hb; sb|≠loc ∪ hb|loc ∪ mo ∪ rb
    /// psc_base = ([Esc] ∪ [Fsc]; hb?); scb; ([Esc] ∪ hb?; [Fsc])
    /// psc_F    = [Fsc]; (hb ∪ hb; eco; hb); [Fsc]
    /// ```
    pub(super) fn sequential_consistency(&self) -> bool {
        let sc = self.execution.with_modes(&[Mode::SeqCst]);
        if sc == 0 {
            return true;
        }
        let (sb, hb, loc) = (&self.sb, &self.hb, self.execution.same_location());
        let sb_elsewhere = sb.clone() - &loc;
        let scb = sb_elsewhere.clone().then(hb).then(&sb_elsewhere)
            | sb
            | &(loc & hb)
            | &self.mo
            | &self.rb;

        let sc_events = Relation::identity_on(self.execution.events.len(), sc);
        let sc_fences = sc & self.kinds.fences;
        let (from_fence, to_fence) = (
            hb.clone().starting_in(sc_fences),
            hb.clone().ending_in(sc_fences),
        );
        let psc_f = from_fence.clone().then(&self.eco).then(&to_fence)
            | &from_fence.clone().ending_in(sc_fences);
        let psc_base = (from_fence | &sc_events)
            .then(&scb)
            .then(&(to_fence | &sc_events));
        (psc_base | &psc_f).is_acyclic()
    }

    /// `sb ∪ rf` is acyclic.
    fn no_thin_air(&self) -> bool {
        (self.sb.clone() | &self.rf).is_acyclic()
    }
}

/// `hb = (sb ∪ sw)⁺`.
fn happens_before(execution: &Execution, model: Model, sb: &Relation, rf: &Relation) -> Relation {
    match synchronises_with(execution, model, sb, rf) {
        Some(sw) => (sw | sb).transitive(),
        None => sb.clone(),
    }
}

/// `sw = [E⊒rel]; ([F]; sb)?; rs; rf; [R⊒rlx]; (sb; [F])?; [E⊒acq]`, where
/// `rs = [W]; sb|loc?; [W⊒rlx]; (rf; rmw)*`, and C++20 drops the `sb|loc?`. It is `None` where an end
/// is missing.
fn synchronises_with(
    execution: &Execution,
    model: Model,
    sb: &Relation,
    rf: &Relation,
) -> Option<Relation> {
    let releasing = execution.with_modes(&Mode::RELEASING);
    let acquiring = execution.with_modes(&Mode::ACQUIRING);
    if releasing == 0 || acquiring == 0 {
        return None;
    }
    let atomic = releasing | acquiring | execution.with_modes(&[Mode::Relaxed]);
    let Kinds {
        writes,
        updates,
        fences,
    } = execution.kinds();

    let mut head = sb
        .clone()
        .starting_in(fences)
        .optional()
        .starting_in(releasing);
    if model == Model::Rc11Of2017 {
        let same_thread = execution.same_location() & sb;
        head = head.ending_in(writes).then(&same_thread.optional());
    }
    let through_updates = rf.clone().ending_in(updates).transitive().optional();
    let released = head.ending_in(writes & atomic).then(&through_updates);
    let tail = sb.clone().ending_in(fences).optional().ending_in(acquiring);
    Some(released.then(rf).ending_in(atomic).then(&tail))
}

/// The first race, which leaves the whole program undefined. Initial writes take no part.
pub fn first_race(execution: &Execution, model: Model) -> Option<Race> {
    let events = &execution.events;
    let in_threads = execution.events_where(|event| event.thread.is_some());
    let plain = execution.with_modes(&[Mode::Plain]) & in_threads;
    if plain == 0 {
        return None;
    }
    let candidates = execution
        .same_location()
        .starting_in(plain)
        .ending_in(in_threads);
    let mut conflicts = candidates
        .pairs()
        .filter(|&(a, b)| {
            events[a].thread != events[b].thread
                && events[a].written.or(events[b].written).is_some()
        })
        .peekable();
    conflicts.peek()?;
    let (sb, rf) = (execution.sequenced_before(), execution.sources().inverse());
    let hb = happens_before(execution, model, &sb, &rf);
    let (a, b) = conflicts.find(|&(a, b)| !hb.relates(a, b) && !hb.relates(b, a))?;
    Some(Race(a.min(b), a.max(b)))
}
