//! The axioms of RC11, in the names of Lahav, Vafeiadis, Kang, Hur and Dreyer (PLDI 2017).

use super::execution::{Execution, Mode};
use super::relation::{Relation, Set, contains};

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
    writes: Set,
    updates: Set,
    fences: Set,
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
        let writes = execution.events_where(|event| event.written.is_some());
        let mut relations = Relations {
            execution,
            writes,
            updates: writes & execution.events_where(|event| event.source.is_some()),
            fences: execution.events_where(|event| event.location.is_none()),
            eco: (rf.clone() | &mo | &rb).transitive(),
            hb: sb.clone(),
            sb,
            rf,
            mo,
            rb,
        };
        relations.hb = (relations.synchronises_with(model) | &relations.sb).transitive();
        relations
    }

    /// `sw = [E⊒rel]; ([F]; sb)?; rs; rf; [R⊒rlx]; (sb; [F])?; [E⊒acq]`, where
    /// `rs = [W]; sb|loc?; [W⊒rlx]; (rf; rmw)*`, and C++20 drops the `sb|loc?`.
    fn synchronises_with(&self, model: Model) -> Relation {
        use Mode::{Acquire, AcquireRelease, Relaxed, Release, SeqCst};
        let (sb, rf) = (&self.sb, &self.rf);
        let atomic = self.with_modes(&[Relaxed, Acquire, Release, AcquireRelease, SeqCst]);
        let releasing = self.with_modes(&[Release, AcquireRelease, SeqCst]);
        let acquiring = self.with_modes(&[Acquire, AcquireRelease, SeqCst]);

        let mut head = sb
            .starting_in(self.fences)
            .optional()
            .starting_in(releasing);
        if model == Model::Rc11Of2017 {
            let same_thread = self.execution.same_location() & sb;
            head = head.ending_in(self.writes).then(&same_thread.optional());
        }
        let updates = rf.ending_in(self.updates).transitive().optional();
        let released = head.ending_in(self.writes & atomic).then(&updates);
        let tail = sb.ending_in(self.fences).optional().ending_in(acquiring);
        released.then(&rf.ending_in(atomic)).then(&tail)
    }

    pub fn is_consistent(&self) -> bool {
        self.coherence() && self.atomicity() && self.sequential_consistency() && self.no_thin_air()
    }

    /// `hb; eco?` is irreflexive.
    fn coherence(&self) -> bool {
        self.hb.is_irreflexive() && self.eco.pairs().all(|(a, b)| !self.hb.relates(b, a))
    }

    /// `rmw ∩ (rb; mo) = ∅`. An update is one event here, so it must not precede its source either.
    fn atomicity(&self) -> bool {
        let interrupted = self.rb.starting_in(self.updates).then(&self.mo);
        interrupted.is_irreflexive() && self.eco.is_irreflexive()
    }

    /// `psc` is acyclic, where
    ///
    /// ```text
    /// scb      = sb ∪ sb|≠loc; hb; sb|≠loc ∪ hb|loc ∪ mo ∪ rb
    /// psc_base = ([Esc] ∪ [Fsc]; hb?); scb; ([Esc] ∪ hb?; [Fsc])
    /// psc_F    = [Fsc]; (hb ∪ hb; eco; hb); [Fsc]
    /// ```
    fn sequential_consistency(&self) -> bool {
        let sc = self.with_modes(&[Mode::SeqCst]);
        if sc == 0 {
            return true;
        }
        let (sb, hb, loc) = (&self.sb, &self.hb, self.execution.same_location());
        let sb_elsewhere = sb.clone() - &loc;
        let scb =
            sb_elsewhere.then(hb).then(&sb_elsewhere) | sb | &(loc & hb) | &self.mo | &self.rb;

        let sc_events = Relation::identity_on(self.execution.events.len(), sc);
        let sc_fences = sc & self.fences;
        let (from_fence, to_fence) = (hb.starting_in(sc_fences), hb.ending_in(sc_fences));
        let psc_f = from_fence.then(&self.eco).then(&to_fence) | &from_fence.ending_in(sc_fences);
        let psc_base = (from_fence | &sc_events)
            .then(&scb)
            .then(&(to_fence | &sc_events));
        (psc_base | &psc_f).is_acyclic()
    }

    /// `sb ∪ rf` is acyclic.
    fn no_thin_air(&self) -> bool {
        (self.sb.clone() | &self.rf).is_acyclic()
    }

    /// The first race, which leaves the whole program undefined. Initial writes take no part.
    pub fn race(&self) -> Option<Race> {
        let events = &self.execution.events;
        let in_threads = self.execution.events_where(|event| event.thread.is_some());
        let plain = self.with_modes(&[Mode::Plain]) & in_threads;
        if plain == 0 {
            return None;
        }
        let loc = self.execution.same_location();
        let candidates = loc.starting_in(plain).ending_in(in_threads);
        let (a, b) = candidates.pairs().find(|&(a, b)| {
            let conflict = contains(self.writes, a) || contains(self.writes, b);
            let ordered = self.hb.relates(a, b) || self.hb.relates(b, a);
            conflict && events[a].thread != events[b].thread && !ordered
        })?;
        Some(Race(a.min(b), a.max(b)))
    }

    fn with_modes(&self, modes: &[Mode]) -> Set {
        self.execution
            .events_where(|event| modes.contains(&event.mode))
    }
}
