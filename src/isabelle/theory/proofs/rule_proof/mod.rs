//! The proof of a rule: name some writes, list facts about them, and let `satx` check.
//!
//! Every lemma that is cited here is in `C11_Facts.thy`. `rc11` has what differs under RC11.

mod rc11;

use super::super::formula::{BoundWrite, Scope, truth_value};
use super::arithmetic::prove_clause;
use super::rule::{RuleStatement, event_name, memory_on, step_operands};
use crate::certificate::{Error, Rule};
use crate::decide::{
    Equation, GroundFact, NamedWrite, OldView, QuantifierId, Refutation, Side, SymbolicEvent,
    WriteTerm, WriteTermId,
};
use crate::isabelle::isar::{ANY, Command, Fact, Infix, Proof, Term};
use crate::outline::{Event, Expr, IdVec, LocationId, ViewRef};

/// A rule as a lemma, with its proof.
pub fn prove_rule(name: &str, rule: &Rule) -> Result<Command, Error> {
    let (statement, refutation) = (RuleStatement::of(rule), rule.refutation()?);
    let mut prover = Prover {
        rule,
        refutation: &refutation,
        event: rule.transition.as_ref().map(|step| &step.event),
        scope: Scope::of_variables(&statement.names),
        steps: Vec::new(),
        memberships: vec![None; refutation.writes.len()].into(),
        predicates: vec![None; refutation.quantifiers.len()].into(),
        last_number: 0,
    };
    let mut unfolding = match rule.semantics.is_rc11() {
        true => prover.name_rc11_assumptions(&statement),
        false => {
            prover.name_assumptions(&statement);
            vec![Fact::named("assertion_iffs")]
        }
    };
    let mut using = vec![Fact::named("assms")];
    using.extend(refutation.facts.iter().map(|fact| prover.fact(fact)));

    for equation in &refutation.equations {
        let facts = match rule.semantics.is_rc11() {
            true => prover.rc11_equations(*equation),
            false => vec![prover.equation(*equation)],
        };
        for fact in facts {
            if !unfolding.contains(&fact) {
                unfolding.push(fact);
            }
        }
    }
    let mut steps = prover.steps;
    steps.push(Command::ShowThesis(Proof::By {
        using,
        unfolding,
        method: "satx_opaque",
    }));
    Ok(Command::Lemma {
        name: name.to_owned(),
        proposition: statement.proposition,
        proof: Proof::Steps(steps),
    })
}

/// Writes the steps of one proof as the facts that it cites need them.
struct Prover<'a> {
    rule: &'a Rule,
    refutation: &'a Refutation,
    event: Option<&'a SymbolicEvent>,
    scope: Scope<'a>,
    steps: Vec<Command>,
    /// The name of the fact that a term is a write to its location, once a step has made it.
    memberships: IdVec<WriteTermId, Option<String>>,
    /// The abbreviation for the body of a quantifier, once a step has made it.
    predicates: IdVec<QuantifierId, Option<Term>>,
    last_number: usize,
}

/// `name [OF first rest…]`, where `first` is one of the facts `wfs`, `access` and `step`.
fn cite<const N: usize>(name: &str, first: &str, rest: [Fact; N]) -> Fact {
    Fact::named(name).given([Fact::named(first)].into_iter().chain(rest))
}

/// The assumption that a location is not the transition's, which is location 0.
fn elsewhere(y: LocationId) -> Fact {
    Fact::assumption(y.index() - 1)
}

/// The assumption that the memory is well formed.
fn well_formedness(statement: &RuleStatement) -> Fact {
    match statement.proposition.assumes.len() {
        1 => Fact::named("assms"),
        _ => Fact::assumption(statement.wfs_index),
    }
}

impl Prover<'_> {
    /// Names well-formedness, and obtains the write `p` that the transition picks and the new one `n`.
    fn name_assumptions(&mut self, statement: &RuleStatement) {
        self.steps
            .push(Command::Note("wfs".into(), well_formedness(statement)));
        let Some(event) = self.event else { return };
        let [first, second] = step_operands(event).map(|operand| self.scope.term(operand));
        let [p, n] = ["p", "n"].map(Term::atom);
        let [yes, no] = [true, false].map(truth_value);
        let (acquires, insertion, read) = match event {
            Event::Read { .. } => (first, None, Some(second)),
            Event::Write { .. } => (no, Some([n, first, second]), None),
            Event::Update { .. } => (yes.clone(), Some([n, yes, second]), Some(first)),
            Event::Fence { .. } => unreachable!("RC11-RAR has no fences"),
        };
        let common = ["σ", "σ'", "t", "x", "p"].map(Term::atom);
        let common = || common.iter().chain([&acquires]).cloned();
        let variables = if insertion.is_some() { "p n" } else { "p" };
        let step = Term::atom(self.locale()).apply(common().chain(insertion.into_iter().flatten()));
        let mut facts = vec![
            ("access".into(), Term::atom("accessing").apply(common())),
            ("step".into(), step),
        ];
        let value = self.scope.of_memory("value", [p]);
        facts.extend(read.map(|read| ("read".into(), Infix::EQUAL.of(value, read))));
        let elimination = [event_name(event), "_stepE"].concat();
        let transition = Fact::assumption(statement.wfs_index + 1);
        self.steps.push(Command::Obtain {
            variables: variables.split(' ').map(str::to_owned).collect(),
            facts,
            proof: Proof::Rule(cite(&elimination, "wfs", [transition])),
        });
    }

    /// The locale that describes the transition.
    fn locale(&self) -> &'static str {
        match self.event {
            Some(Event::Read { .. } | Event::Fence { .. }) | None => "reading",
            Some(Event::Write { .. } | Event::Update { .. }) => "inserting",
        }
    }

    /// A lemma of that locale.
    fn of_step<const N: usize>(&self, lemma: &str, premises: [Fact; N]) -> Fact {
        match self.scope.names.is_rc11() {
            true => cite(&["adding", lemma].join("."), "change", premises),
            false => cite(&[self.locale(), lemma].join("."), "step", premises),
        }
    }

    fn new_name(&mut self, stem: &str) -> String {
        self.last_number += 1;
        format!("{stem}{}", self.last_number)
    }

    fn location_of(&self, write: WriteTermId) -> Term {
        let location = self.refutation.writes[write].location;
        self.scope.names.location(location)
    }

    /// The term for a write. Any witness in it is obtained first.
    fn write(&mut self, id: WriteTermId) -> Term {
        let x = self.location_of(id);
        let after = self.scope.about(memory_on(Side::After));
        match self.refutation.writes[id].term {
            WriteTerm::First => self.scope.of_memory("firstWr", [x]),
            WriteTerm::Last => self.scope.of_memory("lastWr", [x]),
            WriteTerm::LastAfter => after.of_memory("lastWr", [x]),
            WriteTerm::View(ViewRef::Thread(t)) if !self.scope.names.is_rc11() => {
                self.scope.of_memory("tview", [after.names.thread(t), x])
            }
            WriteTerm::View(view) => self.rc11_view_at(OldView::Named(view), x),
            WriteTerm::Carried(carrier) if self.scope.names.is_rc11() => {
                self.rc11_view_at(OldView::Carried(carrier), x)
            }
            WriteTerm::Joined => after.of_memory("tview", [Term::atom("t"), x]),
            WriteTerm::Carried(carrier) => {
                let carrier = self.write(carrier);
                self.scope.of_memory("mview", [carrier, x])
            }
            // A witness has the name of the fact that it is a write.
            WriteTerm::Witness(_) => Term::atom(self.member(id).name),
            WriteTerm::Picked => Term::atom("p"),
            WriteTerm::Fresh => Term::atom("n"),
        }
    }

    fn bound_write(&mut self, id: WriteTermId) -> BoundWrite {
        let NamedWrite { term, location } = self.refutation.writes[id];
        BoundWrite {
            term: self.write(id),
            location: self.scope.names.location(location),
            memory: (term == WriteTerm::LastAfter).then(|| memory_on(Side::After)),
        }
    }

    /// The fact that a term is a write to its location.
    fn member(&mut self, id: WriteTermId) -> Fact {
        if let Some(name) = &self.memberships[id] {
            return Fact::named(name);
        }
        let NamedWrite { term, location } = self.refutation.writes[id];
        let x = self.location_of(id);
        let (stem, reason) = match term {
            WriteTerm::Witness(quantifier) => return self.obtain_witness(id, quantifier),
            WriteTerm::First => ("first", cite("first_in", "wfs", []).at([x])),
            WriteTerm::Last => ("last", cite("last_in", "wfs", []).at([x])),
            WriteTerm::View(ViewRef::Thread(t)) if !self.scope.names.is_rc11() => {
                let t = self.scope.names.thread(t);
                ("view", cite("tview_in", "wfs", []).at([t, x]))
            }
            WriteTerm::View(view) => ("view", self.rc11_view_in(OldView::Named(view), x)),
            WriteTerm::Carried(carrier) if self.scope.names.is_rc11() => {
                ("carried", self.rc11_view_in(OldView::Carried(carrier), x))
            }
            WriteTerm::Picked if self.scope.names.is_rc11() => {
                ("picked", cite("picked_in", "pick", []))
            }
            WriteTerm::Carried(carrier) => {
                let carrier = self.write(carrier);
                ("carried", cite("mview_in", "wfs", []).at([carrier, x]))
            }
            WriteTerm::Picked => ("picked", cite("accessing.picked_in", "access", [])),
            WriteTerm::Joined => {
                let premises = [elsewhere(location)];
                ("joined", cite("accessing.joined_in", "access", premises))
            }
            WriteTerm::Fresh | WriteTerm::LastAfter => ("new", self.of_step("fresh_in", [])),
        };
        let name = self.new_name(stem);
        self.steps.push(Command::Note(name.clone(), reason));
        Fact::named(&*self.memberships[id].insert(name))
    }

    /// `lemma [OF …]`, for the facts that these terms are writes.
    fn about<const N: usize>(&mut self, lemma: &str, writes: [WriteTermId; N]) -> Fact {
        Fact::named(lemma).given(writes.map(|write| self.member(write)))
    }

    fn obtain_witness(&mut self, id: WriteTermId, quantifier: QuantifierId) -> Fact {
        let (predicate, name) = (self.predicate(quantifier), self.new_name("w"));
        let (set_quantifier, lemma) = match self.refutation.quantifiers[quantifier].binder.universal
        {
            true => ("Ball", "all_witness"),
            false => ("Bex", "ex_witness"),
        };
        let witness = Term::atom(&name);
        let writes = self.scope.of_memory("writes_on", [self.location_of(id)]);
        let whole = Term::atom(set_quantifier).apply([writes.clone(), predicate.clone()]);
        let settles = Infix::IFF.of(whole, predicate.apply([witness.clone()]));
        self.steps.push(Command::Obtain {
            variables: vec![name.clone()],
            facts: vec![
                (name.clone(), Infix::MEMBER.of(witness, writes)),
                (name.clone() + "_settles", settles),
            ],
            proof: Proof::Rule(cite(lemma, "wfs", [])),
        });
        Fact::named(&*self.memberships[id].insert(name))
    }

    /// The abbreviation for the body of a quantifier.
    fn predicate(&mut self, id: QuantifierId) -> Term {
        if let Some(name) = &self.predicates[id] {
            return name.clone();
        }
        let quantifier = &self.refutation.quantifiers[id];
        let mut scope = self.scope.about(memory_on(quantifier.side));
        let outer = quantifier.outer.iter();
        scope.writes = outer.map(|id| id.map(|id| self.bound_write(id))).collect();
        let (variable, body) = scope.under_binder(&quantifier.binder, &quantifier.body);
        let name = Term::atom(self.new_name("?P"));
        let function = Term::mixfix("λ$ :: W.~$", 3, [(variable, ANY), (body, ANY)]);
        self.steps.push(Command::Let(name.clone(), function));
        self.predicates[id].insert(name).clone()
    }

    fn arithmetic(&mut self, clause: &[(Expr, bool)]) -> Fact {
        let mut scope = self.scope.clone();
        scope.writes = vec![None; self.refutation.writes.len()].into();
        for (comparison, _) in clause {
            comparison.walk(&mut |part| {
                if let Expr::ValueOf(id) = part {
                    scope.writes[*id] = Some(self.bound_write(WriteTermId::of_write(*id)));
                }
            });
        }
        let name = self.new_name("arith");
        let (statement, proof) = (scope.clause(clause), prove_clause(clause, &scope));
        self.steps
            .push(Command::Have(name.clone(), statement, proof));
        Fact::named(name)
    }

    fn fact(&mut self, fact: &GroundFact) -> Fact {
        let names = self.scope.names;
        let either = |rar, rc11| if names.is_rc11() { rc11 } else { rar };
        match *fact {
            GroundFact::Instance(quantifier, write) => {
                let lemma = match self.refutation.quantifiers[quantifier].binder.universal {
                    true => "all_at",
                    false => "ex_at",
                };
                self.about(lemma, [write]).at([self.predicate(quantifier)])
            }
            GroundFact::Witness(write) => Fact::named(self.member(write).name + "_settles"),
            GroundFact::Asymmetric(a, b) => self.about("asymmetric", [a, b]),
            GroundFact::Between(a, b, c) => self.about("between", [a, b, c]),
            GroundFact::NotAfterLast(write) => cite("not_after_last", "wfs", [self.member(write)]),
            GroundFact::NotBeforeFirst(write) => {
                cite("not_before_first", "wfs", [self.member(write)])
            }
            GroundFact::LastUncovered(x) => {
                cite("last_uncovered", "wfs", []).at([names.location(x)])
            }
            GroundFact::SameValue(a, b) => self.about("same_value", [a, b]),
            GroundFact::SameFlags(a, b) => self.about("same_flags", [a, b]),
            GroundFact::SameView(a, b, y) => self
                .about(either("same_view", "same_carried"), [a, b])
                .at([names.location(y)]),
            GroundFact::SameCut(a, b, write) => {
                self.about(either("same_cut", "same_carried_cut"), [a, b, write])
            }
            GroundFact::PickedVisible => cite(
                either("accessing.picked_visible", "picked_visible"),
                either("access", "pick"),
                [],
            ),
            GroundFact::PickedUncovered => self.of_step("picked_uncovered", []),
            GroundFact::PickedLast => cite("picked_last", "pick", []),
            GroundFact::ViewsOrdered(t, x) => {
                cite("views_ordered", "wellformed", []).at([names.thread(t), names.location(x)])
            }
            GroundFact::SeenOrdered(t, d, reader) => cite("seen_ordered", "wellformed", []).at([
                names.thread(t),
                names.location(d),
                names.thread(reader),
            ]),
            GroundFact::OwnReadsSeen(t, d) => {
                cite("own_reads_seen", "wellformed", []).at([names.thread(t), names.location(d)])
            }
            GroundFact::UnreadSeen(view, d, reader) => Fact::named("unread_seen").at([
                memory_on(Side::Before),
                names.location(d),
                self.rc11_viewer(view),
                names.thread(reader),
            ]),
            GroundFact::SameSeen(a, b, d, reader) => self
                .about("same_seen", [a, b])
                .at([names.location(d), names.thread(reader)]),
            GroundFact::Join(y) => cite("accessing.joined", "access", [elsewhere(y)]),
            GroundFact::LastValue => self.of_step("last_value", []),
            GroundFact::Arithmetic(ref clause) => self.arithmetic(clause),
        }
    }

    fn equation(&mut self, equation: Equation) -> Fact {
        let is_read = matches!(self.event, Some(Event::Read { .. }));
        match equation {
            Equation::ValueRead => Fact::named("read"),
            Equation::Kept(write) => cite("accessing.kept", "access", [self.member(write)]),
            Equation::Covered(write) => self.covered_afterwards(write),
            Equation::Unchanged(_) if is_read => self.of_step("same_writes_on", []),
            Equation::Unchanged(y) => cite("accessing.unchanged", "access", [elsewhere(y)]),
            Equation::Fresh => self.of_step("fresh", []),
            Equation::Against(write) => {
                let member = self.member(write);
                self.of_step("against", [member])
            }
            Equation::OwnView => self.of_step("own_view", []),
            Equation::OtherLocation(y) => cite("relaxed_view", "access", [elsewhere(y)]),
            Equation::OtherThread(t) => {
                let other_locations = self.scope.names.locations.len() - 1;
                let differs = Fact::assumption(other_locations + t.index() - 1);
                cite("accessing.other_thread", "access", [differs])
            }
            Equation::FirstKept => self.of_step("same_first", []),
            Equation::IsLast(write) => cite("is_last", "wfs", [self.member(write)]),
            Equation::IsVisible(Side::After, write)
                if self.refutation.writes[write].term != WriteTerm::Fresh =>
            {
                let still_in = cite("accessing.still_in", "access", [self.member(write)]);
                Fact::named("is_visible").given([still_in])
            }
            Equation::IsVisible(_, write) => self.about("is_visible", [write]),
            Equation::CarriesItself(write) => cite("carries_itself", "wfs", [self.member(write)]),
            Equation::ByFirst(Side::Before) => cite("by_first", "wfs", []),
            Equation::ByFirst(Side::After) => {
                Fact::named("by_first").given([cite("accessing.wfs'", "access", [])])
            }
        }
    }

    fn covered_afterwards(&mut self, write: WriteTermId) -> Fact {
        let y = self.refutation.writes[write].location;
        match self.event {
            Some(Event::Read { .. } | Event::Fence { .. }) | None => {
                self.of_step("same_covered", [])
            }
            Some(Event::Write { .. }) => cite("covered_by_write", "step", [self.member(write)]),
            Some(Event::Update { location, .. }) if y == *location => {
                cite("covered_by_update", "step", [self.member(write)])
            }
            Some(Event::Update { .. }) => {
                let member = self.member(write);
                self.of_step("covered_elsewhere", [member, elsewhere(y)])
            }
        }
    }
}
