//! What Isabelle said of the checker's verdicts.

use super::failure::label_step_and_hypotheses;
use super::{count, describe_claims, indent, paint};
use crate::diagnostic::Diagnostic;
use crate::outline::ThreadId;
use crate::report::{Findings, Overall};

/// The most lines of one message of Isabelle's that are shown.
const MESSAGE_LINES: usize = 25;

/// Isabelle's answer for one outline.
#[derive(Clone, Debug)]
pub enum Answer {
    Confirmed {
        cached: bool,
    },
    Rejected(Vec<Rejection>),
    /// Why there is none.
    NotRun(String),
}

/// One error in a certificate.
#[derive(Clone, Debug)]
pub struct Rejection {
    /// The obligation whose proof has the error, if it belongs to one.
    pub obligation: Option<usize>,
    /// The name of the user's theory and the line, if the error is there.
    pub in_user_theory: Option<(String, usize)>,
    pub message: String,
}

impl Answer {
    /// The word for it, in tables and in JSON.
    pub fn name(&self) -> &'static str {
        match self {
            Answer::Confirmed { .. } => "confirmed",
            Answer::Rejected(_) => "rejected",
            Answer::NotRun(_) => "not-run",
        }
    }

    /// The errors behind a rejection.
    pub fn rejections(&self) -> &[Rejection] {
        match self {
            Answer::Rejected(rejections) => rejections,
            _ => &[],
        }
    }

    /// One line on an outline that is valid, or whose undecided obligations the user has proved.
    pub fn summary(&self, findings: &Findings) -> String {
        let mut total = count(findings.obligations.len(), "obligation");
        let checker = match findings.with_verdict(Overall::Unknown).count() {
            0 => "finds it valid".into(),
            open => {
                total += &format!(", {open} proved by hand");
                format!("leaves {} open", count(open, "obligation"))
            }
        };
        let word = self.paint(self.name());
        let rest = match self {
            Answer::Confirmed { cached } => {
                let cached = if *cached { " (cached)" } else { "" };
                let claims = describe_claims(&findings.outline);
                format!("valid ({total}), {word} by Isabelle{cached}: {claims}")
            }
            Answer::Rejected(_) if findings.is_valid() => {
                format!("{word} by Isabelle, though the checker {checker}")
            }
            Answer::Rejected(_) => format!("{word} by Isabelle; the checker {checker}"),
            Answer::NotRun(why) => {
                let word = self.paint("no answer");
                format!("{word}: {why}; the checker alone {checker}")
            }
        };
        format!("{}: {rest}\n", findings.title())
    }

    fn paint(&self, word: &str) -> String {
        match self {
            Answer::Confirmed { .. } => paint(word, Overall::Valid),
            Answer::Rejected(_) => paint(word, Overall::Invalid),
            Answer::NotRun(_) => paint(word, Overall::Unknown),
        }
    }
}

impl Rejection {
    /// The error, at the outline's own line where it has one.
    pub fn diagnostic(&self, findings: &Findings) -> Diagnostic {
        if let Some((theory, line)) = &self.in_user_theory {
            let mut open = findings.with_verdict(Overall::Unknown);
            let span = open.next().map(|first| first.obligation.span);
            let message = format!("Isabelle rejects line {line} of {theory}.thy");
            return Diagnostic::error(span.unwrap_or_default(), message);
        }
        let Some(index) = self.obligation else {
            let span = findings.outline.threads[ThreadId::new(0)].span;
            return Diagnostic::error(
                span,
                "Isabelle rejects a part of the certificate that belongs to no one obligation",
            );
        };
        let obligation = &findings.obligations[index];
        let kind = obligation.kind.name();
        let verdict = Overall::of(&findings.verdicts[index]).name();
        let message =
            format!("Isabelle rejects the proof that this {kind} obligation is {verdict}");
        let error = Diagnostic::error(obligation.span, message);
        label_step_and_hypotheses(error, &findings.outline, obligation)
    }

    /// The error with Isabelle's own words.
    pub fn explanation(&self, findings: &Findings) -> String {
        let mut lines: Vec<&str> = self.message.lines().collect();
        if lines.len() > MESSAGE_LINES {
            lines.splice(MESSAGE_LINES - 2..lines.len() - 1, ["..."]);
        }
        format!(
            "{}  Isabelle says:\n\n{}\n",
            findings.render(&self.diagnostic(findings)),
            indent(&lines.join("\n"))
        )
    }
}

/// A table of the checker's verdicts and Isabelle's answers, with a row of totals.
pub fn agreement_table(rows: &[(&Findings, &Answer)]) -> String {
    let names = rows.iter().map(|(findings, _)| findings.title());
    let width = names.fold("outline".len(), |most, name| most.max(name.chars().count()));
    let format_row = |name: &str, [valid, invalid, unknown]: [String; 3], last: &str| {
        format!("{name:width$}  {valid:>7}  {invalid:>7}  {unknown:>7}  {last}\n")
    };
    let count_verdicts = |rows: &[(&Findings, &Answer)]| {
        Overall::ALL.map(|kind| {
            let having = rows.iter().flat_map(|(one, _)| one.with_verdict(kind));
            having.count().to_string()
        })
    };
    let headings = Overall::ALL.map(|kind| kind.name().into());
    let mut table = format_row("outline", headings, "Isabelle");
    for &(findings, answer) in rows {
        let note = match answer {
            Answer::Confirmed { cached: true } => " (cached)".into(),
            Answer::NotRun(why) => format!(": {why}"),
            _ => String::new(),
        };
        let last = answer.paint(answer.name()) + &note;
        table += &format_row(
            &findings.title(),
            count_verdicts(&[(findings, answer)]),
            &last,
        );
    }
    let tally = ["confirmed", "rejected", "not-run"].map(|word| {
        let having = rows.iter().filter(|(_, answer)| answer.name() == word);
        format!("{} {word}", having.count())
    });
    table + &format_row("total", count_verdicts(rows), &tally.join(", "))
}
