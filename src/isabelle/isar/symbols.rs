//! Isabelle's ASCII spelling of symbols, in which theories are stored.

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
    ('⟹', "Longrightarrow"), ('⇘', "^bsub"), ('⇙', "^esub"), ('∪', "union"), ('∑', "Sum"),
];

/// The text with `\<and>` for `∧`, and so on.
pub fn ascii_spelling(unicode: &str) -> String {
    let mut text = String::with_capacity(2 * unicode.len());
    for character in unicode.chars() {
        let symbols = if character.is_ascii() { &[] } else { SYMBOLS };
        match symbols.iter().find(|(symbol, _)| *symbol == character) {
            Some((_, name)) => text.extend(["\\<", name, ">"]),
            None => text.push(character),
        }
    }
    text
}
