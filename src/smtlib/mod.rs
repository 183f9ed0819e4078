//! The obligations of an outline as a quantifier-free SMT-LIB script.
//!
//! The encoding follows the definitions in `memory` and shares no code with `decide`, so that an
//! SMT solver's answer is a second opinion.

mod query;
mod rc11;
mod state;
mod step;
mod term;

use crate::diagnostic::Diagnostic;
use crate::outline::{Expr, Obligation, Observation, Outline, Type, Unrolled, ViewRef, WriteTest};
use crate::parametric;
use query::{Encoded, MOST_ASSERTIONS, Query};
use state::{State, mangle, seen_property};
use term::Term;

const HEADER: &str = "\
; Written by ogcert. Run it with `z3 FILE` or `cvc5 --incremental FILE`.
; There is one answer an obligation: unsat if it is valid, and sat if it is invalid.
; A write is its timestamp, and mviewN gives the write to location N in the view that it carries.
";

const INEXACT: &str = "; Quantifiers alternate here, so sat is inconclusive.\n";

const INEXACT_UNDER_RC11: &str =
    "; Quantifiers alternate here, or enc takes the view of a write, so sat is inconclusive.\n";

const AT_ONE_SIZE: &str = "\
; An obligation about a family is asked once for each of some members. There is a counterexample if one
; answer is sat. Unsat speaks only of this size, of the declared elements, and of small values where a
; range has variable ends.
";

/// What a counterexample has to meet before the command of `obligation`, and to miss after it.
struct Question {
    /// The position of the obligation, and which members it is asked of.
    title: (usize, String),
    obligation: Obligation,
    given: Vec<Expr>,
    goal: Expr,
}

/// The script for `outline`, whose source is `text`, with the obligations in their usual order.
pub fn script(outline: &Outline, text: &str) -> Result<String, Diagnostic> {
    let questions = outline
        .obligations()
        .into_iter()
        .enumerate()
        .map(|(index, obligation)| Question {
            title: (index, String::new()),
            given: obligation
                .given
                .iter()
                .map(|claim| outline.formula(*claim))
                .collect(),
            goal: outline.formula(obligation.goal),
            obligation,
        });
    ask(
        &State::before(outline, &outline.plain_readers()),
        text,
        "",
        questions,
    )
}

/// The same for a parametric outline at the size of `unrolled`.
pub fn script_at(outline: &Outline, unrolled: &Unrolled, text: &str) -> Result<String, Diagnostic> {
    let obligations = outline.obligations();
    let questions = obligations
        .iter()
        .enumerate()
        .flat_map(|(index, obligation)| {
            parametric::triples_at(outline, unrolled, obligation).map(move |triple| {
                let members = triple
                    .members
                    .iter()
                    .flatten()
                    .map(|id| format!(", thread {}", unrolled.number_of(*id)));
                Question {
                    title: (index, members.collect()),
                    obligation: triple.obligation,
                    given: triple.hypotheses,
                    goal: triple.goal,
                }
            })
        });
    // A thread counts as a reader of every element of an array that its text reads.
    let reads = outline.plain_readers().into_iter().flat_map(|(d, t)| {
        unrolled.locations[d].values().flat_map(move |element| {
            unrolled.members[t]
                .iter()
                .map(move |member| (*element, *member))
        })
    });
    ask(
        &State::before(&unrolled.outline, &reads.collect()),
        text,
        AT_ONE_SIZE,
        questions,
    )
}

fn ask(
    before: &State,
    text: &str,
    remark: &str,
    questions: impl Iterator<Item = Question>,
) -> Result<String, Diagnostic> {
    let outline = before.outline;
    let arithmetic = if outline.any_expression(&Expr::is_product_of_variables) {
        "NIA"
    } else {
        "LIA"
    };
    let mut script = format!(
        "{HEADER}{remark}(set-logic QF_UF{arithmetic})\n{}{}",
        declarations(before),
        well_formedness(before)
    );
    for question in questions {
        let Question {
            title: (index, members),
            obligation,
            ..
        } = &question;
        let line = obligation.span.line(text);
        let query = encode(before, &question).ok_or_else(|| too_large(obligation))?;
        script += &format!(
            "\n; Obligation {}: {}, line {line}{members}\n{}(push 1)\n{}(check-sat)\n(pop 1)\n",
            index + 1,
            obligation.kind.name(),
            match (query.exact, outline.model.is_rc11()) {
                (true, _) => "",
                (false, false) => INEXACT,
                (false, true) => INEXACT_UNDER_RC11,
            },
            query.text
        );
    }
    Ok(script)
}

fn too_large(obligation: &Obligation) -> Diagnostic {
    let message =
        format!("this obligation is past the limit of {MOST_ASSERTIONS} SMT-LIB assertions");
    Diagnostic::error(obligation.span, message).help("nest fewer quantifiers over writes")
}

/// The query that a counterexample satisfies.
fn encode<'a>(
    before: &'a State<'a>,
    Question {
        obligation,
        given,
        goal,
        ..
    }: &Question,
) -> Option<Encoded> {
    let outline = before.outline;
    let mut query = Query::new(before);
    let mentions =
        |test: fn(&Expr) -> bool| given.iter().chain([goal]).any(|formula| formula.any(&test));
    let is_at_a_view = |part: &Expr| {
        matches!(
            part,
            Expr::Memory(Observation::Encountered(_, ViewRef::Write(_)), _)
        )
    };
    let orders_a_view = |part: &Expr| {
        matches!(
            part,
            Expr::Write(WriteTest::Visible(ViewRef::Write(_)), _)
                | Expr::Memory(
                    Observation::Possible(_, ViewRef::Write(_))
                        | Observation::Conditional(_, _, ViewRef::Write(_)),
                    _
                )
        )
    };
    if mentions(is_at_a_view) {
        // Rounding a carried view up would change what it has encountered, so it stays between names.
        query.mark_inexact();
    } else if mentions(orders_a_view) {
        query.order_views();
    }
    for formula in given {
        query.assert(&before.term(formula));
    }
    if let Some(test) = &obligation.test {
        query.assert(&before.term(&test.condition));
    }
    let after = match obligation.command {
        Some(command) => step::after(&mut query, &outline.commands[command]),
        None => before.clone(),
    };
    query.assert(&after.term(goal).negated());
    query.finish()
}

/// The symbols of the state before a step.
fn declarations(before: &State) -> String {
    let outline = before.outline;
    let mut text = String::new();
    for (id, variable) in outline.variables.iter_enumerated() {
        let name = mangle('v', id.index(), &variable.name);
        text += &format!("(declare-const {name} {})\n", sort(variable.ty));
    }
    for x in outline.locations.keys() {
        let mut declare =
            |term: &Term, sort| text += &format!("(declare-const {} {sort})\n", term.name());
        declare(&before.first(x), "Int");
        declare(&before.last(x), "Int");
        for view in before.views.values() {
            declare(&view.writes[x], "Int");
            view.seen
                .iter()
                .filter(|((d, _), _)| *d == x)
                .for_each(|(_, seen)| declare(seen, "Bool"));
        }
        let carried = outline.locations.keys().filter(|y| *y != x);
        let own = [("value", "Int"), ("releasing", "Bool"), ("covered", "Bool")];
        let properties = own
            .map(|(property, sort)| (property.to_string(), sort))
            .into_iter()
            .chain(
                before
                    .reads
                    .iter()
                    .copied()
                    .map(|read| (seen_property(read), "Bool")),
            );
        for (property, sort) in
            properties.chain(carried.map(|y| (format!("mview{}", y.index()), "Int")))
        {
            text += &format!("(declare-fun {} (Int) {sort})\n", before.name(x, &property));
        }
    }
    text
}

/// What well-formedness says of the writes that every query names.
fn well_formedness(before: &State) -> String {
    let mut query = Query::new(before);
    for x in before.outline.locations.keys() {
        query.assert(&before.get(x, "covered", &before.last(x)).negated());
        let views = before.views.values().map(|view| &view.writes[x]);
        for write in [&before.first(x), &before.last(x)].into_iter().chain(views) {
            query.assert(&query::well_formed(before, x, write));
        }
    }
    if before.outline.model.is_rc11() {
        query.assert(&rc11::views_are_ordered(before));
    }
    query.into_text()
}

fn sort(ty: Type) -> &'static str {
    match ty {
        Type::Int => "Int",
        Type::Bool => "Bool",
    }
}
