//! One obligation in full: what it says, and its rules or its counterexample.

use super::listing::{Labels, Line};
use super::markup::Figure;
use super::{Rules, notation};
use crate::decide::Verdict;
use crate::explore::Reach;
use crate::memory::Counterexample;
use crate::outline::{AssertionRef, Expr, Obligation, Outline};
use crate::report::diagram::Diagram;
use crate::report::findings::{Finding, Findings, Overall};

/// The most valid obligations that get a panel, and the most others. Both keep a page small.
const VALID: usize = 5000;
const OTHERS: usize = 200;

/// The panel that a mark of the grid opens.
pub struct Detail {
    pub index: usize,
    pub verdict: &'static str,
    pub title: String,
    pub line: usize,
    /// The hypotheses, the step and the goal, each after a word for its role.
    pub statement: Vec<(&'static str, Line)>,
    pub evidence: Evidence,
}

/// What the verdict rests on.
pub enum Evidence {
    Rules(Vec<String>),
    Refutation(Refutation),
    /// Why there is no verdict.
    Lacking(String),
}

/// A counterexample, and what the program's executions say of it.
pub struct Refutation {
    /// A conjunct of the goal that it makes false, unless the goal is `false`.
    pub conjunct: Option<String>,
    /// The sizes that it is at, if the outline has any.
    pub sizes: Option<String>,
    /// Missing if any state will do.
    pub figure: Option<Figure>,
    pub reach: Option<String>,
    /// An execution that fails the obligation.
    pub trace: Option<Figure>,
}

/// The panels, by rising index.
pub fn details(findings: &Findings, labels: &Labels, rules: &mut Rules) -> Vec<Detail> {
    let outline = &findings.outline;
    let (mut room_for_valid, mut room_for_others) = (VALID, OTHERS);
    let line_ends = Vec::from_iter(findings.source.match_indices('\n').map(|(at, _)| at));
    let detail = |(index, finding): (usize, Finding)| {
        let Finding {
            obligation,
            verdict,
            ..
        } = finding;
        let room = match verdict {
            Verdict::Valid => &mut room_for_valid,
            Verdict::Invalid(_) | Verdict::Unknown(_) => &mut room_for_others,
        };
        *room = room.checked_sub(1)?;
        let evidence = match (verdict, finding.counterexample(outline)) {
            (_, Some((counterexample, is_reached))) => {
                Evidence::Refutation(refutation(findings, &finding, &counterexample, is_reached))
            }
            (Verdict::Unknown(why), _) => Evidence::Lacking(why.clone()),
            _ => Evidence::Rules(rules(obligation)),
        };
        let statement = statement(outline, labels, obligation);
        Some(Detail {
            index,
            verdict: Overall::of(verdict).name(),
            title: title(labels, obligation),
            line: 1 + line_ends.partition_point(|end| *end < obligation.span.start),
            statement,
            evidence,
        })
    };
    findings.iter().enumerate().filter_map(detail).collect()
}

fn line_of_claim(labels: &Labels, claim: AssertionRef) -> Line {
    match claim {
        AssertionRef::Pre => labels.pre.clone(),
        AssertionRef::At(point) => labels.points[point].clone(),
        AssertionRef::Post => labels.post.clone(),
        AssertionRef::RaceFree(command) => labels.races[&command].clone(),
        AssertionRef::InBounds(index) => labels.bounds[index].clone(),
        AssertionRef::False => Line {
            text: "a contradiction".into(),
            ..Line::default()
        },
    }
}

fn title(labels: &Labels, obligation: &Obligation) -> String {
    let (kind, goal) = (
        obligation.kind.name(),
        line_of_claim(labels, obligation.goal).tag,
    );
    let given: Vec<String> = obligation
        .given
        .iter()
        .map(|c| line_of_claim(labels, *c).tag)
        .collect();
    match (obligation.command, obligation.goal) {
        (Some(id), _) => format!("{kind}: {goal} after {}", labels.commands[id].tag),
        (None, AssertionRef::False) => format!("{kind}: {}", given.join(" against ")),
        (None, _) => format!("{kind}: {goal} from {}", given.join(" and ")),
    }
}

fn statement(
    outline: &Outline,
    labels: &Labels,
    obligation: &Obligation,
) -> Vec<(&'static str, Line)> {
    let with_invariant = |role, claims: &[AssertionRef]| -> Vec<_> {
        let applies = claims
            .iter()
            .any(|claim| matches!(claim, AssertionRef::At(_)));
        let invariant = labels.invariant.clone().filter(|_| applies);
        (claims
            .iter()
            .map(|c| line_of_claim(labels, *c))
            .chain(invariant))
        .map(|line| (role, line))
        .collect()
    };
    let test = obligation.test.iter().map(|test| Line {
        text: notation::formula(outline, &test.condition),
        ..Line::default()
    });
    let mut lines = with_invariant("given", &obligation.given);
    lines.extend(test.map(|line| ("where", line)));
    lines.extend(
        obligation
            .command
            .map(|id| ("step", labels.commands[id].clone())),
    );
    lines.extend(with_invariant("goal", &[obligation.goal]));
    lines
}

fn refutation(
    findings: &Findings,
    finding: &Finding,
    counterexample: &Counterexample,
    is_reached: bool,
) -> Refutation {
    let outline = &findings.outline;
    let (sizes, reach) = (finding.sizes(outline), finding.reach);
    let (outline, obligation) = finding.as_refuted(outline);
    let goal = outline.formula(obligation.goal);
    let is_false = |part: &&Expr| {
        obligation.goal != AssertionRef::False && !counterexample.step().after.holds(part)
    };
    Refutation {
        sizes,
        conjunct: goal
            .conjuncts()
            .into_iter()
            .find(is_false)
            .map(|part| notation::formula(outline, part)),
        figure: Some(Diagram::counterexample(outline, obligation, counterexample))
            .filter(|diagram| !diagram.is_empty())
            .map(|diagram| Figure::of(&diagram)),
        reach: reach.map(|reach| findings.describe_reach(reach, is_reached)),
        trace: match reach {
            Some(Reach::Reached(trace)) => Some(Figure::of(&Diagram::trace(outline, trace))),
            _ => None,
        },
    }
}
