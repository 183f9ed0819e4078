//! The results of a test, in the lines that herd7 prints.

use super::Test;
use super::condition::{Quantifier, write_value};
use crate::diagnostic::Diagnostic;
use crate::outline::Int;
use crate::span::Span;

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
        let shown = self.shown_indices();
        let states = self.distinct_states(results, &shown);
        let positive = states
            .iter()
            .filter(|state| self.holds(&condition.proposition, state))
            .count();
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
        let mut log = String::with_capacity(512);
        let (name, mut numerals) = (&*self.tree.name, [itoa::Buffer::new(); 2]);
        log.extend([
            "Test ",
            name,
            " ",
            kind,
            "\nStates ",
            numerals[0].format(states.len()),
            "\n",
        ]);
        for state in &states {
            for index in &shown {
                if *index != shown[0] {
                    log.push(' ');
                }
                self.items[*index].write_to(&mut log);
                log.push('=');
                write_value(&state[*index], &mut log);
                log.push(';');
            }
            log.push('\n');
        }
        let verdict = match (results.has_race, confirmed) {
            (true, _) => "Undef\nFlag *undef*",
            (false, true) => "Ok",
            (false, false) => "No",
        };
        log.extend([
            verdict,
            "\nCondition ",
            condition.quantifier.keyword(),
            " (",
        ]);
        condition.proposition.write_to(&mut log);
        let [first, second] = &mut numerals;
        let (positive, negative) = (first.format(positive), second.format(negative));
        log.extend([
            ")\nObservation ",
            name,
            " ",
            frequency,
            " ",
            positive,
            " ",
            negative,
            "\n",
        ]);
        log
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
        self.holds(&self.tree.condition.filter, outcome)
    }

    /// The place among the items of each that a state line shows.
    fn shown_indices(&self) -> Vec<usize> {
        match self.has_filter() {
            true => Vec::from_iter(
                self.tree
                    .condition
                    .shown_items()
                    .iter()
                    .map(|item| self.index_of(item)),
            ),
            false => Vec::from_iter(0..self.items.len()),
        }
    }

    /// The outcomes that pass the filter, in rising order and one for each value of the `shown` items.
    /// The proposition mentions no other item, so it does not matter which.
    fn distinct_states<'a>(&self, results: &'a Results, shown: &[usize]) -> Vec<&'a [Int]> {
        let values = |outcome: &'a [Int]| shown.iter().map(move |index| &outcome[*index]);
        let mut states = Vec::from_iter(results.outcomes.iter().map(Vec::as_slice));
        states.retain(|outcome| self.passes_filter(outcome));
        states.sort_unstable_by(|one, other| values(one).cmp(values(other)));
        states.dedup_by(|one, other| values(one).eq(values(other)));
        states
    }
}
