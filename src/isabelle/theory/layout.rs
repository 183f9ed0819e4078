//! From Unicode drafts to the text of a theory: short lines, in Isabelle's symbols.

use super::Theory;

/// The most symbols on a line.
const WIDTH: usize = 100;

/// Every character beyond ASCII that the generator writes.
#[rustfmt::skip]
const SYMBOLS: &[(char, &str)] = &[
    ('σ', "sigma"), ('λ', "lambda"), ('∧', "and"), ('∨', "or"), ('¬', "not"), ('∀', "forall"),
    ('∃', "exists"), ('⟶', "longrightarrow"), ('⟷', "longleftrightarrow"), ('≠', "noteq"),
    ('≤', "le"), ('≥', "ge"), ('∈', "in"), ('∩', "inter"), ('⊆', "subseteq"), ('≡', "equiv"),
    ('⇒', "Rightarrow"), ('≈', "approx"), ('≺', "prec"), ('←', "leftarrow"), ('∥', "parallel"),
    ('⦃', "lbrace"), ('⦄', "rbrace"), ('⦇', "lparr"), ('⦈', "rparr"), ('⟨', "langle"),
    ('⟩', "rangle"), ('«', "guillemotleft"), ('»', "guillemotright"), ('‹', "open"), ('›', "close"),
    ('´', "acute"), ('―', "comment"), ('𝟘', "zero"), ('𝟙', "one"), ('⇩', "^sub"), ('⇧', "^sup"),
];

impl Theory {
    /// A theory with no text yet.
    pub(super) fn new(name: String) -> Theory {
        Theory {
            name,
            text: String::new(),
            origins: Vec::new(),
            lines: 0,
        }
    }

    /// Adds a paragraph, which may be about one obligation.
    pub(super) fn push(&mut self, obligation: Option<usize>, draft: &str) {
        self.origins.push((self.lines + 1, obligation));
        if self.lines > 0 {
            self.text.push('\n');
            self.lines += 1;
        }
        for line in draft.trim().lines().flat_map(wrap) {
            self.text += &symbols(&line);
            self.text.push('\n');
            self.lines += 1;
        }
    }
}

/// A draft in Isabelle's ASCII spelling.
pub fn symbols(draft: &str) -> String {
    let mut text = String::with_capacity(2 * draft.len());
    for character in draft.chars() {
        match SYMBOLS
            .iter()
            .find(|symbol| !character.is_ascii() && symbol.0 == character)
        {
            Some((_, name)) => text.extend(["\\<", name, ">"]),
            None => text.push(character),
        }
    }
    text
}

/// Breaks a long line at spaces: as little nested as possible, and best after a connective.
fn wrap(line: &str) -> Vec<String> {
    let characters: Vec<char> = line.chars().collect();
    let margin = characters.iter().take_while(|c| **c == ' ').count();
    let mut costs = Vec::with_capacity(characters.len());
    let (mut depth, mut quoted) = (0, false);
    for (index, character) in characters.iter().enumerate() {
        depth += i32::from("([⦇".contains(*character)) - i32::from(")]⦈".contains(*character));
        quoted ^= *character == '"';
        let after_connective = index > 0 && "∧∨⟶⟷≡,.".contains(characters[index - 1]);
        let cost = 2 * depth + 2 * i32::from(quoted) + if after_connective { 0 } else { 3 };
        costs.push((*character == ' ').then_some(cost));
    }
    let (mut lines, mut start, mut indent) = (Vec::new(), margin, margin);
    while characters.len() - start + indent > WIDTH {
        let end = start + WIDTH.saturating_sub(indent).max(WIDTH / 2);
        let spaces = |range: std::ops::Range<usize>| {
            range.filter(|i| costs.get(*i).is_some_and(Option::is_some))
        };
        let best = spaces((start + end) / 2..end + 1)
            .rev()
            .min_by_key(|index| costs[*index]);
        let Some(space) = best.or_else(|| spaces(start + 1..characters.len()).next()) else {
            break;
        };
        lines.push(" ".repeat(indent) + &characters[start..space].iter().collect::<String>());
        (start, indent) = (space + 1, margin + 2);
    }
    lines.push(" ".repeat(indent) + &characters[start..].iter().collect::<String>());
    lines
}
