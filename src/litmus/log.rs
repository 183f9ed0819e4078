//! The results of a test, in the lines that herd7 prints.

use super::Test;
use super::condition::{Item, Quantifier};
use crate::diagnostic::Diagnostic;
use crate::memory::Value;
use crate::outline::Int;
use std::collections::BTreeMap;

impl Test {
    /// The lines for all the `outcomes` of a complete run. The two numbers after `Observation`
    /// count states, where herd7 counts executions.
    pub fn herd_log<'a>(&self, outcomes: impl IntoIterator<Item = &'a Vec<Value>>) -> String {
        let shown = self.condition.shown_items();
        let states = self.shown_states(outcomes);
        let positive = states.values().filter(|holds| **holds).count();
        let negative = states.len() - positive;
        let (kind, confirmed) = match self.condition.quantifier {
            Quantifier::Exists => ("Allowed", positive > 0),
            Quantifier::NotExists => ("Forbidden", positive == 0),
            Quantifier::Forall => ("Required", negative == 0),
        };
        let frequency = match (positive, negative) {
            (0, _) => "Never",
            (_, 0) => "Always",
            _ => "Sometimes",
        };
        let name = &self.outline.name;
        let mut log = format!("Test {name} {kind}\nStates {}\n", states.len());
        for state in states.keys() {
            let entries = shown
                .iter()
                .zip(state)
                .map(|(item, value)| format!("{item}={value};"));
            log += &entries.collect::<Vec<_>>().join(" ");
            log.push('\n');
        }
        log += if confirmed { "Ok\n" } else { "No\n" };
        let (quantifier, proposition) = (self.condition.quantifier, &self.condition.proposition);
        log += &format!("Condition {quantifier} ({proposition})\n");
        log + &format!("Observation {name} {frequency} {positive} {negative}\n")
    }

    /// A warning if one of `outcomes` has a value that an `int` cannot hold.
    pub fn overflow_warning<'a>(
        &self,
        outcomes: impl IntoIterator<Item = &'a Vec<Value>>,
    ) -> Option<Diagnostic> {
        let is_large = |value: &Value| matches!(value, Value::Int(n) if i32::try_from(n).is_err());
        let mut entries = outcomes
            .into_iter()
            .flat_map(|outcome| self.items.iter().zip(outcome));
        let (item, value) = entries.find(|(_, value)| is_large(value))?;
        let message = format!("`{item}` can end as {value}, which does not fit in 32 bits");
        let warning = Diagnostic::warning(self.condition.span, message);
        Some(warning.help("integers are unbounded here, while herd7 wraps an `int`"))
    }

    /// The shown values of each outcome that passes the filter, and whether the proposition holds.
    fn shown_states<'a>(
        &self,
        outcomes: impl IntoIterator<Item = &'a Vec<Value>>,
    ) -> BTreeMap<Vec<&'a Int>, bool> {
        let shown = self.condition.shown_items();
        let state = |outcome: &'a Vec<Value>| {
            let value = |item: &Item| match &outcome[self.items.partition_point(|i| i < item)] {
                Value::Int(value) => value,
                Value::Bool(_) => unreachable!("a litmus test has integers only"),
            };
            let holds = self.condition.proposition.holds(&value);
            self.condition
                .filter
                .holds(&value)
                .then(|| (shown.iter().map(value).collect(), holds))
        };
        outcomes.into_iter().filter_map(state).collect()
    }
}
