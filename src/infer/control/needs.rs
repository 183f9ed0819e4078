//! Which fact is needed in which control state, found backwards from the user's claims.

use super::facts::{CheckId, FactId, Facts, UNREACHABLE};
use super::guard::Guard;
use super::space::ControlSet;
use std::collections::{BTreeMap, VecDeque};

/// By fact, some control states.
pub type Regions = BTreeMap<FactId, ControlSet>;

/// The needs so far, and the checks that they still raise. With none left they are inductive.
pub struct Needs {
    pub needed: Regions,
    /// By fact, guards that have the states in which it is needed, and otherwise only unreachable ones.
    /// Only a widening pass has them.
    pub guards: Option<BTreeMap<FactId, Vec<Guard>>>,
    /// The facts that may be used, each with the control states in which it may.
    pub allowed: Regions,
    checks: VecDeque<(CheckId, ControlSet)>,
    /// The needs whose checks are not yet raised, oldest first.
    fresh: VecDeque<(FactId, ControlSet)>,
}

impl Needs {
    /// The checks of the claims. If it `widens`, a fact is needed in whole guards.
    pub fn new(facts: &Facts, allowed: Regions, widens: bool) -> Needs {
        Needs {
            needed: [(UNREACHABLE, facts.space.none())].into(),
            guards: widens.then(BTreeMap::new),
            allowed,
            checks: facts.claims.iter().cloned().collect(),
            fresh: VecDeque::new(),
        }
    }

    /// Settles checks by the known supports, up to one that has none in some control state.
    /// That comes up again at the next call, unless it is [skipped](Needs::skip).
    pub fn next_open(&mut self, facts: &Facts) -> Option<(CheckId, usize)> {
        loop {
            let Some((check, mut controls)) = self.checks.pop_front() else {
                let (fact, controls) = self.fresh.pop_front()?;
                self.checks.extend(facts.checks_of(fact, &controls));
                continue;
            };
            if !facts.checks[check].is_initial() {
                controls.difference_with(&self.needed[&UNREACHABLE]);
            }
            while let Some(control) = controls.minimum() {
                let Some((support, served)) = self.best_support(facts, check, control, &controls)
                else {
                    self.checks.push_front((check, controls));
                    return Some((check, control));
                };
                support
                    .iter()
                    .for_each(|fact| self.require(facts, *fact, &served));
                controls.difference_with(&served);
            }
        }
    }

    /// Goes past what [`Needs::next_open`] has just given, which leaves the needs incomplete.
    pub fn skip(&mut self, control: usize) {
        self.checks[0].1.remove(control);
    }

    pub fn is_needed(&self, fact: FactId, control: usize) -> bool {
        (self.needed.get(&fact)).is_some_and(|controls| controls.contains(control))
    }

    pub fn is_allowed(&self, fact: FactId, control: usize) -> bool {
        (self.allowed.get(&fact)).is_some_and(|controls| controls.contains(control))
    }

    /// The support that adds least to the needs of `control`, and those of `controls` that it serves.
    fn best_support<'a>(
        &self,
        facts: &'a Facts,
        check: CheckId,
        control: usize,
        controls: &ControlSet,
    ) -> Option<(&'a [FactId], ControlSet)> {
        let supports = facts.checks[check].supports.iter();
        let usable =
            supports.filter(|support| support.iter().all(|fact| self.is_allowed(*fact, control)));
        let best = usable.min_by_key(|support| {
            let new = support
                .iter()
                .filter(|fact| !self.needed.contains_key(fact));
            let new_here = support
                .iter()
                .filter(|fact| !self.is_needed(**fact, control));
            // To exclude a control state needs fewer facts than to describe it. But a guard that
            // grows should not bring a new one for `false` with it.
            let is_late = (support[..] == [UNREACHABLE]) == self.guards.is_some();
            (new.count(), new_here.count(), is_late, support.len())
        })?;
        let mut served = controls.clone();
        best.iter()
            .for_each(|fact| served.intersect_with(&self.allowed[fact]));
        Some((best, served))
    }

    /// Notes that a fact is needed in these control states.
    pub fn require(&mut self, facts: &Facts, fact: FactId, controls: &ControlSet) {
        let mut new = controls.clone();
        new.difference_with(&self.needed[&UNREACHABLE]);
        let needed = self
            .needed
            .entry(fact)
            .or_insert_with(|| facts.space.none());
        new.difference_with(needed);
        if new.is_clear() {
            return;
        }
        if let Some(guards) = &mut self.guards {
            // Where no execution gets, anything may be claimed.
            let allowed = &self.allowed[&fact] | &self.needed[&UNREACHABLE];
            for guard in Guard::cover(&facts.space, &new, &allowed) {
                new.union_with(&guard.controls);
                guards.entry(fact).or_default().push(guard);
            }
            new.difference_with(&self.needed[&fact]);
            new.difference_with(&self.needed[&UNREACHABLE]);
        }
        (self.needed.entry(fact)).and_modify(|needed| needed.union_with(&new));
        match self.fresh.iter_mut().find(|(other, _)| *other == fact) {
            Some((_, waiting)) => waiting.union_with(&new),
            None => self.fresh.push_back((fact, new)),
        }
    }
}
