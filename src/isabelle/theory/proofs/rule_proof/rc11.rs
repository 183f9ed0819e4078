//! The parts of a rule's proof that cite `RC11_Facts.thy`.

use super::super::super::formula::truth_value;
use super::super::rule::{RuleStatement, memory_on, rc11_event};
use super::{Prover, cite, elsewhere, well_formedness};
use crate::decide::{Equation, OldView, Side, SymbolicEvent};
use crate::isabelle::isar::{Command, Fact, Infix, Proof, Term};
use crate::outline::{LocationId, Order};

impl Prover<'_> {
    /// Names well-formedness and the facts about the event. Returns the equations that take every view
    /// afterwards apart, which are cited whether or not they are needed.
    pub(super) fn name_rc11_assumptions(&mut self, statement: &RuleStatement) -> Vec<Fact> {
        self.steps.push(Command::Note(
            "wellformed".into(),
            well_formedness(statement),
        ));
        self.steps.push(Command::Note(
            "wfs".into(),
            cite("wfs_mem", "wellformed", []),
        ));
        let mut equations = vec![
            Fact::named("rc11_iffs"),
            Fact::named("marks_of_state").at([memory_on(Side::Before)]),
        ];
        let Some(event) = self.event else {
            return equations;
        };
        self.obtain_event(event, Fact::assumption(statement.wfs_index + 1));
        equations.push(cite("stepping.own_views", "step", []));
        equations.extend(
            event
                .value_written()
                .map(|_| cite("view_of_new", "step", [])),
        );
        let about_locations = statement.wfs_index - (self.rule.threads - 1);
        for index in 0..about_locations {
            let lemma = match event.location() {
                Some(_) => "marks_elsewhere",
                None if self.rule.semantics.is_plain(LocationId::new(index)) => "marks_plain",
                None => "marks_atomic",
            };
            equations.push(Fact::named(lemma).given([Fact::assumption(index)]));
        }
        for differs in (about_locations..statement.wfs_index).map(Fact::assumption) {
            equations.push(cite("stepping.other_views", "step", [differs.clone()]));
            equations.push(Fact::named("marks_of_other").given([differs]));
        }
        equations
    }

    /// Obtains the write `p` that the event picks and the new one `n`.
    fn obtain_event(&mut self, event: &SymbolicEvent, happens: Fact) {
        let (constructor, term) = rc11_event(event, &self.scope);
        let [t, x, p, n] = ["t", "x", "p", "n"].map(Term::atom);
        let [before, after] = [Side::Before, Side::After].map(memory_on);
        let of_order = |function, if_plain| match event.order().strongest() {
            Order::Plain => truth_value(if_plain),
            order => Term::atom(function).apply([self.scope.memory_order(order)]),
        };
        let writes = [before.clone(), after.clone()].map(|memory| self.scope.writes_of(memory));
        let change = match event.value_written() {
            None => Term::atom("keeping").apply(writes),
            Some(value) => {
                let covers = truth_value(event.value_read().is_some());
                let new = [
                    x.clone(),
                    p.clone(),
                    n.clone(),
                    of_order("releases", false),
                    self.scope.term(value),
                    covers,
                ];
                Term::atom("adding").apply(writes.into_iter().chain(new))
            }
        };
        let step =
            Term::atom("stepping").apply([before.clone(), after, t.clone(), term, p.clone(), n]);
        let pick = event.location().map(|_| {
            Term::atom("may_pick").apply([before, t, x, of_order("picks_last", true), p.clone()])
        });
        let read = event.value_read().map(|value| {
            Infix::EQUAL.of(self.scope.of_memory("value", [p]), self.scope.term(value))
        });
        let facts = [
            ("step", Some(step)),
            ("change", Some(change)),
            ("pick", pick),
            ("read", read),
        ];
        self.steps.push(Command::Obtain {
            variables: vec!["p".into(), "n".into()],
            facts: facts
                .into_iter()
                .filter_map(|(name, fact)| Some((name.into(), fact?)))
                .collect(),
            proof: Proof::Rule(cite(&[constructor, "E"].concat(), "wellformed", [happens])),
        });
    }

    pub(super) fn rc11_viewer(&mut self, view: OldView) -> Term {
        match view {
            OldView::Named(view) => self.scope.viewer(view),
            OldView::Carried(write) => Term::atom("Carried").apply([self.write(write)]),
        }
    }

    /// The write to `x` that `view` points at.
    pub(super) fn rc11_view_at(&mut self, view: OldView, x: Term) -> Term {
        let viewer = self.rc11_viewer(view);
        Term::atom("view.at").apply([self.scope.of_rc11_state("views", [viewer]), x])
    }

    /// The fact that this is a write to `x`.
    pub(super) fn rc11_view_in(&mut self, view: OldView, x: Term) -> Fact {
        cite("view_in", "wellformed", []).at([self.rc11_viewer(view), x])
    }

    pub(super) fn rc11_equations(&mut self, equation: Equation) -> Vec<Fact> {
        let adds = self
            .event
            .is_some_and(|event| event.value_written().is_some());
        let same_writes = cite("same_writes", "change", []);
        vec![match equation {
            Equation::Kept(write) => {
                let member = self.member(write);
                let contents = if adds {
                    self.of_step("kept", [member.clone()])
                } else {
                    same_writes
                };
                return vec![contents, cite("stepping.old_view", "step", [member])];
            }
            Equation::Covered(_) | Equation::Unchanged(_) | Equation::FirstKept if !adds => {
                same_writes
            }
            Equation::Covered(write) => {
                match (self.member(write), self.refutation.writes[write].location) {
                    (member, y) if y.index() == 0 => self.of_step("covered_here", [member]),
                    (member, y) => self.of_step("covered_elsewhere", [member, elsewhere(y)]),
                }
            }
            Equation::Unchanged(y) => self.of_step("unchanged", [elsewhere(y)]),
            Equation::CarriesItself(write) => {
                cite("view_of_itself", "wellformed", [self.member(write)])
            }
            Equation::ByFirst(Side::After) => {
                Fact::named("by_first").given([cite("stepping.wfs'", "step", [])])
            }
            // The others are about the writes alone, and have the same names in both models.
            _ => self.equation(equation),
        }]
    }
}
