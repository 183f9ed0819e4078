//! The results of a test, in the lines that herd7 prints.

use super::Test;
use super::condition::Quantifier;
use crate::diagnostic::Diagnostic;
use crate::outline::Int;
use crate::span::Span;
use std::collections::BTreeMap;
use std::fmt::Write;

/// What a complete search of a test found.
pub struct Results {
    /// The value of each item of the condition, in each final state.
    pub outcomes: Vec<Vec<Int>>,
    pub has_race: bool,
}

impl Test {
    /// The two numbers after `Observation` count states, where herd7 counts executions.
    pub fn herd_log(&self, results: &Results) -> String {
        let condition = &self.tree.condition;
        let shown = condition.shown_items();
        let states = self.shown_states(results);
        let positive = states.values().filter(|holds| **holds).count();
        let negative = states.len() - positive;
        let (kind, confirmed) = match condition.quantifier {
            Quantifier::Exists => ("Allowed", positive > 0),
            Quantifier::NotExists => ("Forbidden", positive == 0),
            Quantifier::Forall => ("Required", negative == 0),
        };
        let frequency = match (positive, negative) {
            (0, _) => "Never",
            (_, 0) => "Always",
            _ => "Sometimes",
        };
        let name = &self.tree.name;
        let mut log = format!("Test {name} {kind}\nStates {}\n", states.len());
        let labels: Vec<String> = shown.iter().map(|item| format!("{item}=")).collect();
        for state in states.keys() {
            for (index, (label, value)) in labels.iter().zip(state).enumerate() {
                _ = write!(log, "{}{label}{value};", if index == 0 { "" } else { " " });
            }
            log.push('\n');
        }
        log += match (results.has_race, confirmed) {
            (true, _) => "Undef\nFlag *undef*\n",
            (false, true) => "Ok\n",
            (false, false) => "No\n",
        };
        let (quantifier, proposition) = (condition.quantifier, &condition.proposition);
        log += &format!("Condition {quantifier} ({proposition})\n");
        log + &format!("Observation {name} {frequency} {positive} {negative}\n")
    }

    /// What may make the answer another than the author meant. `overflow` is an operation whose
    /// result does not fit in 32 bits.
    pub fn warnings(&self, results: Option<&Results>, overflow: Option<Span>) -> Vec<Diagnostic> {
        let mut warnings = self.compiled.warnings.clone();
        warnings.extend(overflow.map(|span| {
            let help = format!(
                "all values of this test wrap at {} bits",
                self.tree.width as u8
            );
            Diagnostic::warning(span, "this result can overflow an `int`").help(help)
        }));
        let Some(results) = results else {
            return warnings;
        };
        let span = self.tree.condition.span;
        if !results
            .outcomes
            .iter()
            .any(|outcome| self.passes_filter(outcome))
        {
            let message = match self.has_filter() {
                true => "no execution ends in a state that passes the filter",
                false => "no execution ends",
            };
            warnings.push(
                Diagnostic::warning(span, message)
                    .help("so the answer says nothing about the condition"),
            );
        }
        let mut entries = results
            .outcomes
            .iter()
            .flat_map(|outcome| self.items.iter().zip(outcome));
        if let Some((item, value)) = entries.find(|(_, value)| i32::try_from(*value).is_err()) {
            let message = format!("`{item}` can end as {value}, which does not fit in 32 bits");
            warnings.push(Diagnostic::warning(span, message).help("herd7 would wrap it"));
        }
        warnings
    }

    fn passes_filter(&self, outcome: &[Int]) -> bool {
        self.holds(&self.tree.condition.filter, &|index| outcome[index].clone())
    }

    /// The shown values of each outcome that passes the filter, and whether the proposition holds.
    fn shown_states<'a>(&self, results: &'a Results) -> BTreeMap<Vec<&'a Int>, bool> {
        let shown = self.tree.condition.shown_items();
        let indices: Vec<usize> = (0..self.items.len())
            .filter(|index| shown.contains(&self.items[*index]))
            .collect();
        let state = |outcome: &'a Vec<Int>| {
            let holds = self.holds(&self.tree.condition.proposition, &|index| {
                outcome[index].clone()
            });
            (
                indices.iter().map(|index| &outcome[*index]).collect(),
                holds,
            )
        };
        results
            .outcomes
            .iter()
            .filter(|outcome| self.passes_filter(outcome))
            .map(state)
            .collect()
    }
}
