//! The theory that proves or refutes each obligation of an outline. Nobody has to read it.

mod arithmetic;
#[cfg(any(test, feature = "chores"))]
pub mod common_rules;
mod invariant;
mod obligation;
pub mod open;
mod paragraphs;
mod parametric;
mod part;
pub mod plain;
mod prenex;
mod rule;
mod rule_proof;
mod sample;
mod valid;

use super::formula::Scope;
use super::formula::conjunction;
use super::names::{self, Names};
use super::{Kept, Request, Theory};
use crate::certificate::Error;
use crate::decide::{self, Verdict};
use crate::isabelle::isar::{Command, Fact, Infix, Term, quote_if_keyword};
use crate::memory::Counterexample;
use crate::outline::{AssertionRef, Expr, Kind, Obligation, Outline};
use crate::parametric::Instance;
use askama::Template;
pub use invariant::InvariantConstant;
use obligation::Obligations;
use open::{OpenObligation, OpenTheory};
use parametric::ParametricProver;
pub use sample::Sample;
use valid::Prover;

/// The finished theory, and what it offers to the main one.
pub struct Proofs {
    pub theory: Theory,
    pub open: Option<OpenTheory>,
    /// One for each obligation.
    pub citations: Vec<(Kind, Citation)>,
    /// Whether any subgoal of `oghoare` is proved, so that there is a fact `obligations`.
    pub has_obligations: bool,
    /// What the obligations have in place of the invariant.
    pub invariant: Option<InvariantConstant>,
    /// A state that the fact `initial_state` shows to be initial, and the constant for its memory.
    pub initial_state: Option<(Sample, String)>,
    /// The digest and the name of each lemma that a later certificate can cite.
    pub reusable: Vec<(String, String)>,
}

/// What the main theory cites for one obligation.
pub enum Citation {
    /// A lemma of this theory.
    Proved(String),
    /// A lemma of the user's.
    Open(String),
    Assumed {
        /// The abbreviation of the obligation.
        statement: String,
        /// The lemma that refutes it, if it is invalid.
        refutation: Option<String>,
    },
}

#[derive(Template)]
#[template(path = "theory/proofs_head.thy", escape = "none")]
struct Head<'a> {
    name: &'a str,
    /// The library, or the last theory of proofs that a resident Isabelle has.
    parent: &'a str,
    /// A resident Isabelle would print each lemma, as for an editor.
    hides_results: bool,
}

#[derive(Template)]
#[template(path = "theory/proofs_context.thy", escape = "none")]
struct Context<'a> {
    names: &'a Names,
    abbreviations: Vec<Command>,
    distinct: &'a [Term],
    initial_state: Option<InitialState<'a>>,
}

struct InitialState<'a> {
    constant: &'a str,
    memory: Option<Term>,
    proposition: Term,
}

#[derive(Template)]
#[template(path = "theory/refutation.thy", escape = "none")]
struct Refutation<'a> {
    lemma: &'a str,
    statement: &'a str,
    memory: Option<Term>,
    /// What starts the names of the rules that evaluate a sample.
    prefix: &'a str,
    is_parametric: bool,
    /// For the statement's quantifiers, outermost first.
    values: Vec<Term>,
}

/// Collects the paragraphs of the theory.
struct Builder<'a> {
    request: &'a Request<'a>,
    obligations: &'a Obligations<'a>,
    prover: Prover<'a>,
    parametric: Option<ParametricProver<'a>>,
    /// The statement of each assumed obligation, and any refutation of it.
    assumptions: Vec<(usize, String)>,
    open: Vec<OpenObligation<'a>>,
}

impl Proofs {
    /// Proves the valid obligations, refutes the invalid ones, and exhibits an initial state.
    pub fn new(request: &Request, names: &Names, kept: Option<&Kept>) -> Result<Proofs, String> {
        let outline = request.outline;
        let (all, obligations) = (outline.obligations(), Obligations::new(outline, names));
        let name = [request.name, names::PROOFS].concat();
        let name = kept.map_or(name.clone(), |kept| kept.name_of_next_link(name));
        let mut prover = Prover::new(&obligations, kept);
        if request
            .verdicts
            .iter()
            .all(|verdict| *verdict == Verdict::Valid)
        {
            prover.invariant = InvariantConstant::new(&mut prover, &name);
        }
        let mut builder = Builder {
            request,
            obligations: &obligations,
            prover,
            parametric: names
                .is_parametric()
                .then(|| ParametricProver::new(&obligations)),
            assumptions: Vec::new(),
            open: Vec::new(),
        };
        let mut citations = Vec::new();
        for (index, (obligation, verdict)) in all.iter().zip(request.verdicts).enumerate() {
            let citation = builder.cite(index, obligation, verdict).map_err(|error| {
                let (number, kind) = (index + 1, obligation.kind.name());
                format!("obligation {number} ({kind}) has no certificate: {error}")
            })?;
            citations.push((obligation.kind, citation));
            (request.on_progress)(citations.len());
        }
        let initial_state =
            initial_state(&obligations).map(|sample| (sample, names.fresh("initial_memory")));
        let subgoals = citations.iter().filter_map(|entry| match entry {
            (kind, Citation::Proved(lemma))
                if kind.is_subgoal_of_oghoare() || names.is_parametric() =>
            {
                Some(Fact::named(lemma))
            }
            _ => None,
        });
        let subgoals: Vec<Fact> = subgoals.collect();
        let open = (!builder.open.is_empty()).then(|| {
            OpenTheory::new(
                request.name,
                &request.library_theory(),
                &obligations,
                &builder.open,
            )
        });
        let invariant = builder.prover.invariant.take();
        Ok(Proofs {
            has_obligations: !subgoals.is_empty(),
            reusable: std::mem::take(&mut builder.prover.reusable),
            theory: builder.finish(name, invariant.as_ref(), initial_state.as_ref(), subgoals),
            invariant,
            open,
            citations,
            initial_state,
        })
    }

    /// The lemmas for the obligations of one kind.
    pub fn lemmas_for(&self, wanted: Kind) -> Vec<&str> {
        let of_kind = self.citations.iter().filter(|(kind, _)| *kind == wanted);
        of_kind
            .filter_map(|(_, citation)| match citation {
                Citation::Proved(lemma) | Citation::Open(lemma) => Some(&**lemma),
                Citation::Assumed { .. } => None,
            })
            .collect()
    }
}

/// A counterexample to `{pre} {false}` is an initial state.
fn initial_state(obligations: &Obligations) -> Option<Sample> {
    let outline = obligations.outline;
    if obligations.scope.names.is_parametric() {
        let (instance, found) = can_be_evaluated(outline, &[AssertionRef::Pre])
            .then(|| crate::parametric::initial_state(outline))??;
        return Some(Sample::of(
            obligations,
            Some(&instance),
            found.before(),
            None,
        ));
    }
    match decide::decide_triple(
        outline,
        &[outline.formula(AssertionRef::Pre)],
        None,
        &Expr::Bool(false),
    ) {
        Verdict::Invalid(found) => Some(Sample::of(obligations, None, found.before(), None)),
        Verdict::Valid | Verdict::Unknown(_) => None,
    }
}

/// Whether `simp` can find the truth of these assertions in a sample. It cannot go through all integers.
fn can_be_evaluated(outline: &Outline, assertions: &[AssertionRef]) -> bool {
    let is_unbounded = |part: &Expr| matches!(part, Expr::Ranged(ranged) if ranged.range.is_none());
    assertions
        .iter()
        .all(|assertion| !outline.formula(*assertion).any(&is_unbounded))
}

impl<'a> Builder<'a> {
    fn cite(
        &mut self,
        index: usize,
        obligation: &'a Obligation,
        verdict: &Verdict,
    ) -> Result<Citation, Error> {
        let (outline, kind) = (self.request.outline, obligation.kind);
        let name = format!("{}_{}", kind.name(), index + 1);
        if *verdict == Verdict::Valid {
            let lemma = match &mut self.parametric {
                Some(parametric) => parametric.prove(&mut self.prover, index, obligation, name)?,
                None => self.prover.prove(index, obligation, name)?,
            };
            self.prover.note_proved(obligation, &lemma)?;
            return Ok(Citation::Proved(lemma));
        }
        let execution = self.obligations.execution(obligation)?;
        let statement = self.obligations.statement(obligation, &execution);
        Ok(match verdict {
            Verdict::Invalid(found) => self.assume(
                index,
                &name,
                statement,
                can_be_evaluated(
                    outline,
                    &[&obligation.given[..], &[obligation.goal]].concat(),
                )
                .then_some(found),
            ),
            _ if !self.request.leaves_open => self.assume(index, &name, statement, None),
            _ => self.leave_open(obligation, statement),
        })
    }

    /// The open lemmas are numbered among themselves, so that an edit elsewhere keeps their names.
    fn leave_open(&mut self, obligation: &'a Obligation, statement: Term) -> Citation {
        let earlier = self.open.iter();
        let number = 1 + earlier
            .filter(|o| o.obligation.kind == obligation.kind)
            .count();
        let lemma = format!("open_{}_{number}", obligation.kind.name());
        let citation = format!("{}{}.{lemma}", self.request.name, names::OPEN);
        self.open.push(OpenObligation {
            lemma,
            obligation,
            statement,
        });
        Citation::Open(citation)
    }

    fn assume(
        &mut self,
        index: usize,
        name: &str,
        statement: Term,
        counterexample: Option<&Counterexample>,
    ) -> Citation {
        let variables = self.obligations.all_typed();
        let binders = variables
            .iter()
            .map(|v| Term::atom(&v.name).with_type(v.ty));
        let constant = self.obligations.scope.names.fresh(name);
        let abbreviation = Command::Abbreviation {
            is_private: false,
            name: constant.clone(),
            parameters: Vec::new(),
            body: statement.for_all(binders),
        };
        self.assumptions.push((index, abbreviation.to_string()));
        let refutation = counterexample.map(|counterexample| {
            let (lemma, before) = ([name, "_refuted"].concat(), counterexample.before());
            let instance: Option<&Instance> =
                self.request.instances.get(index).and_then(Option::as_ref);
            let sample = Sample::of(
                self.obligations,
                instance,
                before,
                counterexample.step().occurrence.as_ref(),
            );
            let (values, memory) = (sample.typed(self.request.outline), sample.memory);
            let refutation = Refutation {
                lemma: &lemma,
                statement: &constant,
                is_parametric: instance.is_some(),
                prefix: self.obligations.scope.names.model_prefix(),
                values: memory
                    .iter()
                    .map(|_| Term::atom("σ"))
                    .chain(values)
                    .collect(),
                memory,
            };
            self.assumptions.push((index, refutation.to_string()));
            lemma
        });
        Citation::Assumed {
            statement: constant,
            refutation,
        }
    }

    fn finish(
        self,
        name: String,
        invariant: Option<&InvariantConstant>,
        initial_state: Option<&(Sample, String)>,
        subgoals: Vec<Fact>,
    ) -> Theory {
        let (obligations, names) = (self.obligations, self.obligations.scope.names);
        let (kept, library) = (self.prover.kept, self.request.library_theory());

        let head = Head {
            name: &name,
            hides_results: kept.is_some(),
            parent: kept.and_then(Kept::last_link).unwrap_or(&library),
        };
        let mut theory = Theory::with_text(name.clone(), &head.to_string());
        for (index, rule) in &self.prover.rules {
            theory.add_paragraph(Some(*index), &rule.to_string());
        }
        let initial_state = initial_state.map(|(sample, constant)| {
            let scope = Scope {
                variables: sample.typed(self.request.outline),
                ..obligations.scope.about(Term::atom(constant))
            };
            let assumed = names.is_parametric().then(|| {
                conjunction(
                    obligations
                        .outline
                        .assumptions()
                        .iter()
                        .map(|one| scope.term(one)),
                )
            });
            let pre = obligations.assertion(AssertionRef::Pre, &scope, &Expr::Variable);
            InitialState {
                constant,
                memory: sample.memory.clone(),
                proposition: Infix::AND.chain(assumed.into_iter().chain([pre])),
            }
        });
        let mut abbreviations = obligations.abbreviations(|_| true);
        if let Some(invariant) = invariant {
            abbreviations[0] = invariant.declaration(obligations);
        }
        let context = Context {
            names,
            abbreviations,
            distinct: &self.prover.distinct,
            initial_state,
        };
        theory.add_paragraph(None, &context.to_string());
        for (index, text) in &self.assumptions {
            theory.add_paragraph(Some(*index), text);
        }
        let fixed = Command::Context(obligations.all_typed());
        theory.add_paragraph(None, &fixed.to_string());
        for (index, text) in self.prover.paragraphs.into_texts() {
            theory.add_paragraph(Some(index), &text);
        }
        theory.add_paragraph(None, "end\n\nend");
        if !subgoals.is_empty() {
            let all = Command::Lemmas("obligations".into(), subgoals);
            theory.add_paragraph(None, &all.to_string());
        }
        theory.add_paragraph(None, "end");
        theory
    }
}
