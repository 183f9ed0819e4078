//! Reads what `isabelle build -v` prints.

/// An error that Isabelle reported in a theory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TheoryError {
    pub theory: String,
    pub line: usize,
    pub message: String,
}

/// The session in a line such as `Building HOL ...`.
pub fn session_being_built(line: &str) -> Option<&str> {
    line.strip_prefix("Building ")?.split(' ').next()
}

/// Whether a line says that Isabelle has begun a theory.
pub fn begins_theory(line: &str) -> bool {
    line.split_once(": theory ")
        .is_some_and(|(session, _)| !session.contains(' '))
}

/// The errors that name a place. One ends with the command at fault, or else with its block.
pub fn theory_errors(output: &str) -> Vec<TheoryError> {
    let mut found = Vec::new();
    let mut message: Vec<&str> = Vec::new();
    // Each line of an error starts with `***`. The empty line at the end closes the last block.
    for line in output.lines().chain([""]) {
        let text = line
            .strip_prefix("***")
            .map(|text| text.strip_prefix(' ').unwrap_or(text));
        // This one only follows from an error in an imported theory.
        message.extend(text.filter(|text| !text.starts_with("Failed to load theory")));
        if text.is_none_or(|text| text.starts_with("At command ")) {
            // The last place in a message is the command's. An earlier one is of a name in it.
            if let Some((theory, line)) =
                message.iter().rev().find_map(|text| theory_and_line(text))
            {
                found.push(TheoryError {
                    theory: theory.to_string(),
                    line,
                    message: message.join("\n"),
                });
            }
            message.clear();
        }
    }
    found
}

/// The theory and line in `(line 12 of "folder/Name.thy")`.
fn theory_and_line(text: &str) -> Option<(&str, usize)> {
    let (before, _) = text.rsplit_once(".thy\")")?;
    let (line, path) = before.rsplit_once("(line ")?.1.split_once(" of \"")?;
    Some((path.rsplit('/').next()?, line.parse().ok()?))
}

/// The few lines that best explain a failure: the first errors, or else the end.
pub fn failure_excerpt(output: &str) -> String {
    const LINES: usize = 12;
    let mut lines: Vec<&str> = output
        .lines()
        .filter(|line| line.starts_with("***"))
        .take(LINES)
        .collect();
    if lines.is_empty() {
        lines = output
            .lines()
            .rev()
            .filter(|line| !line.is_empty())
            .take(LINES)
            .collect();
        lines.reverse();
    }
    lines.join("\n")
}
