//! Tokens, and every spelling of each symbol.

use super::Order;
use crate::span::Span;

/// A word or symbol with its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

/// What a token is, whatever its spelling. Keywords are names: the parser knows them by context.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Name(String),
    Number(String),
    Symbol(Symbol),
    /// `^SC`, or the `/X` after one. `:=^R` and `<-^A` are symbols.
    Order(Order),
    /// Text that the lexer has already complained of.
    Invalid,
    End,
}

/// An operator or a mark of punctuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    OpenAssertion,
    CloseAssertion,
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    OpenParen,
    CloseParen,
    Semicolon,
    Comma,
    Colon,
    Dot,
    /// The `..` of a range.
    UpTo,
    Assign,
    AssignRelease,
    /// `←`. The ASCII `<-` is `Less` and `Minus`, since `a<-b` is a comparison in an expression.
    Read,
    ReadAcquire,
    Forall,
    Exists,
    Implies,
    Iff,
    Or,
    And,
    Not,
    /// Negation before an operand, and possible observation after a location.
    Tilde,
    Approx,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Precedes,
    AlwaysPrecedes,
    Plus,
    Minus,
    Times,
    Divide,
    Remainder,
    /// The next operand is a subscript.
    Subscript,
}

/// The spellings of each symbol, separated by spaces. The first is the one that messages use.
#[rustfmt::skip]
pub const SPELLINGS: &[(Symbol, &str)] = &[
    (Symbol::OpenAssertion, r"{| ⦃ \<lbrace>"),
    (Symbol::CloseAssertion, r"|} ⦄ \<rbrace>"),
    (Symbol::OpenBrace, "{"),
    (Symbol::CloseBrace, "}"),
    (Symbol::OpenBracket, "["),
    (Symbol::CloseBracket, "]"),
    (Symbol::OpenParen, r"( ⦇ \<lparr>"),
    (Symbol::CloseParen, r") ⦈ \<rparr> ⇙ \<^esub>"),
    (Symbol::Semicolon, ";"),
    (Symbol::Comma, ","),
    (Symbol::Colon, ":"),
    (Symbol::Dot, "."),
    (Symbol::UpTo, ".."),
    (Symbol::Assign, ":= ≔"),
    (Symbol::Read, r"← ⟵ \<leftarrow> \<longleftarrow>"),
    (Symbol::Forall, r"∀ \<forall>"),
    (Symbol::Exists, r"∃ \<exists>"),
    (Symbol::Implies, r"-> --> => ==> ⟶ → ⟹ ⇒ \<longrightarrow> \<rightarrow> \<Longrightarrow> \<Rightarrow>"),
    (Symbol::Iff, r"<-> <--> <=> <==> ⟷ ↔ ⟺ ⇔ \<longleftrightarrow> \<leftrightarrow>"),
    (Symbol::Or, r"|| | \/ ∨ \<or>"),
    (Symbol::And, r"&& & /\ ∧ \<and>"),
    (Symbol::Not, r"! ¬ \<not>"),
    (Symbol::Tilde, "~"),
    (Symbol::Approx, r"≈ \<approx>"),
    (Symbol::Equal, r"= == ≡ \<equiv>"),
    (Symbol::NotEqual, r"!= ~= /= <> ≠ \<noteq>"),
    (Symbol::Less, "<"),
    (Symbol::LessEqual, r"<= ≤ \<le>"),
    (Symbol::Greater, ">"),
    (Symbol::GreaterEqual, r">= ≥ \<ge>"),
    (Symbol::Precedes, r"≺ \<prec>"),
    (Symbol::AlwaysPrecedes, r"<< ≺≺ ≪ \<prec>\<prec> \<lless>"),
    (Symbol::Plus, "+"),
    (Symbol::Minus, "- −"),
    (Symbol::Times, r"* × · ⋅ \<times> \<cdot>"),
    (Symbol::Divide, "/"),
    (Symbol::Remainder, "%"),
];

/// The value of `true` or `false`, the only reserved words.
pub fn truth_value(word: &str) -> Option<bool> {
    match word {
        "true" | "True" => Some(true),
        "false" | "False" => Some(false),
        _ => None,
    }
}

/// The characters that have a subscript form, and those forms in the same order.
const PLAIN: &str = "0123456789aehijklmnoprstuvx";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ";

/// The plain form of a subscript character.
pub fn raise(character: char) -> Option<char> {
    if character.is_ascii() {
        return None;
    }
    let index = LOWERED.chars().position(|other| other == character)?;
    PLAIN.chars().nth(index)
}

/// The subscript form of a character.
pub fn lower(character: char) -> Option<char> {
    LOWERED.chars().nth(PLAIN.find(character)?)
}

impl Symbol {
    /// The paper's spelling.
    pub fn unicode(self) -> &'static str {
        match self {
            Symbol::OpenAssertion => "⦃",
            Symbol::CloseAssertion => "⦄",
            Symbol::AssignRelease => ":=ᴿ",
            Symbol::Read => "←",
            Symbol::ReadAcquire => "←ᴬ",
            Symbol::Implies => "⟶",
            Symbol::Iff => "⟷",
            Symbol::Or => "∨",
            Symbol::And => "∧",
            Symbol::Not => "¬",
            Symbol::NotEqual => "≠",
            Symbol::LessEqual => "≤",
            Symbol::GreaterEqual => "≥",
            _ => self.text(),
        }
    }

    /// The usual spelling.
    pub fn text(self) -> &'static str {
        match self {
            Symbol::AssignRelease => ":=^R",
            Symbol::Read => "<-",
            Symbol::ReadAcquire => "<-^A",
            Symbol::Subscript => "_",
            _ => (SPELLINGS.iter().find(|(symbol, _)| *symbol == self))
                .and_then(|(_, spellings)| spellings.split(' ').next())
                .unwrap_or_default(),
        }
    }
}
