//! The proof of a rule: name some writes, list facts about them, and let `satx` check.

use super::rule::{Statement, kind_name, operands, scope, state};
use super::term::Scope;
use crate::certificate::{Error, Rule};
use crate::decide::{Equation, Fact, NamedWrite, Proof, QuantifierId, Side, Term, TermId};
use crate::outline::{Event, Expr, IdVec, LocationId};
use askama::Template;

#[derive(Template)]
#[template(path = "theory/rule.thy", escape = "none")]
struct Lemma<'a> {
    name: &'a str,
    statement: String,
    steps: Vec<String>,
    facts: Vec<String>,
    equations: Vec<String>,
}

/// Writes the steps of one proof as the facts that it cites need them.
struct Writer<'a> {
    proof: &'a Proof,
    kind: Option<&'static str>,
    statement: &'a Statement,
    steps: Vec<String>,
    /// The name of the fact that a term is a write, once a step has made it.
    members: IdVec<TermId, Option<String>>,
    predicates: IdVec<QuantifierId, Option<String>>,
    named: usize,
}

/// A rule as a lemma, with its proof.
pub fn lemma(name: &str, rule: &Rule) -> Result<String, Error> {
    let (statement, proof) = (Statement::of(rule), rule.proof()?);
    let mut writer = Writer {
        proof: &proof,
        kind: rule
            .transition
            .as_ref()
            .map(|transition| kind_name(&transition.event)),
        statement: &statement,
        steps: Vec::new(),
        members: vec![None; proof.terms.len()].into(),
        predicates: vec![None; proof.quantifiers.len()].into(),
        named: 0,
    };
    writer.open(rule);
    let facts = proof.facts.iter().map(|fact| writer.fact(fact)).collect();
    let mut equations: Vec<String> = Vec::new();
    for equation in proof
        .equations
        .iter()
        .map(|equation| writer.equation(*equation))
    {
        if !equations.contains(&equation) {
            equations.push(equation);
        }
    }
    let lemma = Lemma {
        name,
        statement: statement.text(),
        steps: writer.steps,
        facts,
        equations,
    };
    Ok(lemma.to_string())
}

impl Writer<'_> {
    /// Names well-formedness, and obtains the writes of the transition.
    fn open(&mut self, rule: &Rule) {
        let wfs = self.statement.distinct.len() + 1;
        let index = |n| {
            if rule.literals.len() == 1 && rule.transition.is_none() {
                "assms".to_owned()
            } else {
                format!("assms({n})")
            }
        };
        self.steps.push(format!("note wfs = {}", index(wfs)));
        let Some(transition) = &rule.transition else {
            return;
        };
        let scope = scope(&self.statement.names);
        let [first, second] = operands(&transition.event).map(|o| scope.term(o, super::term::ATOM));
        let (writes, acquire, step, read) = match transition.event {
            Event::Read { .. } => (
                "p",
                &*first,
                format!("reading σ σ' t x p {first}"),
                Some(&second),
            ),
            Event::Write { .. } => (
                "p n",
                "False",
                format!("inserting σ σ' t x p False n {first} {second}"),
                None,
            ),
            Event::Update { .. } => (
                "p n",
                "True",
                format!("inserting σ σ' t x p True n True {second}"),
                Some(&first),
            ),
        };
        let read = read.map_or(String::new(), |value| {
            format!(" and read: \"value σ p = {value}\"")
        });
        self.steps.push(format!(
            "obtain {writes} where access: \"accessing σ σ' t x p {acquire}\" and step: \"{step}\"{read}"
        ));
        let kind = kind_name(&transition.event);
        self.steps.push(format!(
            "  by (rule {kind}_stepE [OF wfs assms({})])",
            wfs + 1
        ));
    }

    fn location(&self, term: TermId) -> &str {
        &self.statement.names.locations[self.proof.terms[term].location]
    }

    /// The assumption that a location is not the transition's.
    fn elsewhere(&self, y: LocationId) -> String {
        format!("assms({})", y.index())
    }

    /// A lemma of the locale that describes the transition.
    fn of_step(&self, lemma: &str, more: &str) -> String {
        let locale = if self.kind == Some("read") {
            "reading"
        } else {
            "inserting"
        };
        format!(
            "{locale}.{lemma} [OF {}]",
            format!("step {more}").trim_end()
        )
    }

    /// A term, as an argument.
    fn term(&self, id: TermId) -> String {
        let x = self.location(id);
        match self.proof.terms[id].term {
            Term::First => format!("(firstWr σ {x})"),
            Term::Last => format!("(lastWr σ {x})"),
            Term::LastAfter => format!("(lastWr σ' {x})"),
            Term::View(t) => format!("(tview σ {} {x})", self.statement.names.threads[t]),
            Term::Joined => format!("(tview σ' t {x})"),
            Term::Carried(write) => format!("(mview σ {} {x})", self.term(write)),
            Term::Witness(_) => self.members[id]
                .clone()
                .expect("a witness is obtained before use"),
            Term::Picked => "p".to_owned(),
            Term::Fresh => "n".to_owned(),
        }
    }

    /// A term, after obtaining any witness in it.
    fn obtained(&mut self, id: TermId) -> String {
        match self.proof.terms[id].term {
            Term::Witness(_) => drop(self.member(id)),
            Term::Carried(write) => drop(self.obtained(write)),
            _ => {}
        }
        self.term(id)
    }

    fn next_name(&mut self, stem: &str) -> String {
        self.named += 1;
        format!("{stem}{}", self.named)
    }

    /// The name of the fact that a term is a write to its location.
    fn member(&mut self, id: TermId) -> String {
        if let Some(name) = &self.members[id] {
            return name.clone();
        }
        let NamedWrite { term, location: y } = self.proof.terms[id];
        let x = self.location(id).to_owned();
        let reason = match term {
            Term::Witness(quantifier) => return self.obtain(id, quantifier),
            Term::First => format!("first_in [OF wfs, of {x}]"),
            Term::Last => format!("last_in [OF wfs, of {x}]"),
            Term::View(t) => format!(
                "tview_in [OF wfs, of {} {x}]",
                self.statement.names.threads[t]
            ),
            Term::Carried(write) => {
                format!("mview_in [OF wfs, of \"{}\" {x}]", self.obtained(write))
            }
            Term::Picked => "accessing.picked_in [OF access]".to_owned(),
            Term::Joined => format!("accessing.joined_in [OF access {}]", self.elsewhere(y)),
            Term::Fresh | Term::LastAfter => self.of_step("fresh_in", ""),
        };
        let name = self.next_name("w");
        self.steps.push(format!("note {name} = {reason}"));
        self.members[id].insert(name).clone()
    }

    fn members(&mut self, ids: &[TermId]) -> String {
        ids.iter()
            .map(|id| self.member(*id))
            .collect::<Vec<_>>()
            .join(" ")
    }

    fn is_universal(&self, quantifier: QuantifierId) -> bool {
        matches!(&self.proof.quantifiers[quantifier].formula, Expr::Quantified(b, _) if b.universal)
    }

    fn obtain(&mut self, id: TermId, quantifier: QuantifierId) -> String {
        let (predicate, name) = (self.predicate(quantifier), self.next_name("w"));
        let writes = format!("writes_on σ {}", self.location(id));
        let (set, lemma) = if self.is_universal(quantifier) {
            ("Ball", "all")
        } else {
            ("Bex", "ex")
        };
        self.steps.push(format!(
            "obtain {name} where {name}: \"{name} ∈ {writes}\" and \
             {name}_settles: \"{set} ({writes}) {predicate} ⟷ {predicate} {name}\""
        ));
        self.steps
            .push(format!("  by (rule {lemma}_witness [OF wfs])"));
        self.members[id].insert(name).clone()
    }

    /// The abbreviation for the body of a quantifier.
    fn predicate(&mut self, id: QuantifierId) -> String {
        if let Some(name) = &self.predicates[id] {
            return name.clone();
        }
        let quantifier = &self.proof.quantifiers[id];
        let mut scope = scope(&self.statement.names).at(state(quantifier.side));
        for bound in &quantifier.bound {
            let write = bound.map(|term| (self.obtained(term), self.proof.terms[term].location));
            scope
                .writes
                .push(write.unwrap_or((String::new(), LocationId::new(0))));
        }
        let (variable, body) = scope.abstraction(&quantifier.formula);
        let name = self.next_name("?P");
        self.steps
            .push(format!("let {name} = \"λ{variable} :: W. {body}\""));
        self.predicates[id].insert(name).clone()
    }

    fn arithmetic(&mut self, clause: &[(Expr, bool)]) -> String {
        let mut scope: Scope = scope(&self.statement.names);
        scope.writes = vec![(String::new(), LocationId::new(0)); self.proof.terms.len()].into();
        for (comparison, _) in clause {
            comparison.walk(&mut |part| {
                if let Expr::ValueOf(id) = part {
                    scope.writes[*id].0 = self.obtained(TermId::of_write(*id));
                }
            });
        }
        // The last write after the transition is the one term whose value is taken in `σ'`.
        let proved = scope
            .arithmetic(clause)
            .replace("value σ (lastWr σ'", "value σ' (lastWr σ'");
        let name = self.next_name("a");
        let step = format!("have {name}: {proved}");
        self.steps.extend(step.lines().map(str::to_owned));
        name
    }

    fn fact(&mut self, fact: &Fact) -> String {
        let locations = &self.statement.names.locations;
        match *fact {
            Fact::Instance(quantifier, write) => {
                let lemma = if self.is_universal(quantifier) {
                    "all_at"
                } else {
                    "ex_at"
                };
                format!(
                    "{lemma} [OF {}, of {}]",
                    self.member(write),
                    self.predicate(quantifier)
                )
            }
            Fact::Witness(write) => format!("{}_settles", self.member(write)),
            Fact::Asymmetric(a, b) => format!("asymmetric [OF {}]", self.members(&[a, b])),
            Fact::Between(a, b, c) => format!("between [OF {}]", self.members(&[a, b, c])),
            Fact::NotAfterLast(write) => format!("not_after_last [OF wfs {}]", self.member(write)),
            Fact::NotBeforeFirst(write) => {
                format!("not_before_first [OF wfs {}]", self.member(write))
            }
            Fact::LastUncovered(x) => format!("last_uncovered [OF wfs, of {}]", locations[x]),
            Fact::SameValue(a, b) => format!("same_value [OF {}]", self.members(&[a, b])),
            Fact::SameFlags(a, b) => format!("same_flags [OF {}]", self.members(&[a, b])),
            Fact::SameView(a, b, y) => format!(
                "same_view [OF {}, of {}]",
                self.members(&[a, b]),
                locations[y]
            ),
            Fact::SameCut(a, b, write) => format!("same_cut [OF {}]", self.members(&[a, b, write])),
            Fact::PickedVisible => "accessing.picked_visible [OF access]".to_owned(),
            Fact::PickedUncovered => self.of_step("picked_uncovered", ""),
            Fact::Join(y) => format!("accessing.joined [OF access {}]", self.elsewhere(y)),
            Fact::LastValue => self.of_step("last_value", ""),
            Fact::Arithmetic(ref clause) => self.arithmetic(clause),
        }
    }

    fn equation(&mut self, equation: Equation) -> String {
        let is_read = self.kind == Some("read");
        match equation {
            Equation::ValueRead => "read".to_owned(),
            Equation::Kept(write) => format!("accessing.kept [OF access {}]", self.member(write)),
            Equation::Covered(_) if is_read => self.of_step("same_covered", ""),
            Equation::Covered(write) => {
                match (self.member(write), self.proof.terms[write].location) {
                    (member, _) if self.kind == Some("write") => {
                        format!("covered_by_write [OF step {member}]")
                    }
                    (member, x) if x.index() == 0 => {
                        format!("covered_by_update [OF step {member}]")
                    }
                    (member, y) => self.of_step(
                        "covered_elsewhere",
                        &format!("{member} {}", self.elsewhere(y)),
                    ),
                }
            }
            Equation::Unchanged(_) if is_read => self.of_step("same_writes_on", ""),
            Equation::Unchanged(y) => {
                format!("accessing.unchanged [OF access {}]", self.elsewhere(y))
            }
            Equation::Fresh => self.of_step("fresh", ""),
            Equation::Against(write) => {
                let member = self.member(write);
                self.of_step("against", &member)
            }
            Equation::OwnView => self.of_step("own_view", ""),
            Equation::OtherLocation(y) => format!("relaxed_view [OF access {}]", self.elsewhere(y)),
            Equation::OtherThread(t) => {
                let assumption = self.statement.names.locations.len() - 1 + t.index();
                format!("accessing.other_thread [OF access assms({assumption})]")
            }
            Equation::FirstKept => self.of_step("same_first", ""),
            Equation::IsLast(write) => format!("is_last [OF wfs {}]", self.member(write)),
            Equation::IsVisible(Side::After, write)
                if self.proof.terms[write].term != Term::Fresh =>
            {
                format!(
                    "is_visible [OF accessing.still_in [OF access {}]]",
                    self.member(write)
                )
            }
            Equation::IsVisible(_, write) => format!("is_visible [OF {}]", self.member(write)),
            Equation::CarriesItself(write) => {
                format!("carries_itself [OF wfs {}]", self.member(write))
            }
            Equation::ByFirst(Side::Before) => "by_first [OF wfs]".to_owned(),
            Equation::ByFirst(Side::After) => "by_first [OF accessing.wfs' [OF access]]".to_owned(),
        }
    }
}
