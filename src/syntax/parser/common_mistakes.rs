//! What to try when the text follows the habits of another language, or of the paper's theories.

use super::input::Input;
use crate::syntax::closest;
use crate::syntax::token::{Kind, Symbol};

const ORDERINGS: &str = "a releasing write is `x :=^R e;` and an acquiring read is `r <-^A x;`";
const OWN_THREAD: &str =
    "a command belongs to the thread that it stands in, so it has no subscript";
const CONNECTIVES: &str = "the connectives are `!`, `&&`, `||`, `->` and `<->`";
const UPDATES: &str = "the updates are `swap(x, e)`, `faa(x, e)` and `cas(x, old, new)`";

/// The words that start a command.
const COMMANDS: [&str; 9] = [
    "skip", "atomic", "await", "if", "while", "do", "swap", "faa", "cas",
];

/// The likely cause of an unexpected token at `at`.
pub fn explain_unexpected_token(at: Input) -> Option<&'static str> {
    let (before, earlier) = (at.back(1), at.back(2));
    let follows_access = |input: Input| {
        let operator = input.back(1);
        operator.is(Symbol::Assign)
            || operator.is(Symbol::Read)
            || operator.is(Symbol::AssignRelease)
            || operator.is(Symbol::ReadAcquire)
            || operator.is(Symbol::Minus) && operator.back(1).is(Symbol::Less)
    };
    let is_number = |input: Input| matches!(input.peek(0), Kind::Number(_));
    let glued = before.span().end == at.span().start;
    Some(match (before.word(), at.word()) {
        (Some("R" | "A"), _) if follows_access(before) => ORDERINGS,
        (Some(word), _) if word.starts_with('_') && follows_access(before) => OWN_THREAD,
        _ if at.is(Symbol::Subscript) && follows_access(at) => OWN_THREAD,
        (Some("not"), _) | (_, Some("and" | "or" | "implies" | "iff")) => CONNECTIVES,
        (Some("SWAP" | "FAA" | "CAS" | "swap" | "faa" | "cas"), _) => UPDATES,
        (Some("if"), _) => "there is no conditional expression; write `(b -> P) && (!b -> Q)`",
        _ if at.is(Symbol::Dot) && at.skip(2).is(Symbol::OpenParen) => {
            "read into a register first, as in `r <-^A x;`, and use that"
        }
        (_, Some("then")) => "write `if b { … } else { … }`",
        (_, Some("do")) => "write `while b inv {| I |} { … }`",
        (_, Some("mod" | "div")) => "write `e / 2` and `e % 2`",
        _ if is_number(before) && glued && (at.is(Symbol::Dot) || at.word().is_some()) => {
            "a number is a decimal integer, and a product is written with `*`"
        }
        _ if is_number(before) && earlier.back(2).is(Symbol::OpenBracket) => {
            "the thread is a subscript, as in `[x =_1 v]`"
        }
        _ if at.is(Symbol::CloseAssertion) && before.is(Symbol::OpenAssertion) => {
            "write `{| true |}`, or leave the assertion out"
        }
        _ => return None,
    })
}

/// What was probably meant by a statement that starts with the unknown `word`, at `at`.
pub fn explain_unknown_command(word: &str, at: Input) -> String {
    let next = at.skip(1);
    let help = match word {
        _ if next.is(Symbol::Comma) => "assign one variable at a time, within `atomic { … }`",
        _ if super::KEYWORDS.contains(&word) => "declarations stand outside the threads",
        "SWAP" | "FAA" | "CAS" => UPDATES,
        _ if next.is(Symbol::OpenBracket) => {
            "an element is written by `a[k] := e;` and read by `r <- a[k];`"
        }
        "else" => "`else` stands straight after the `}` of an `if`",
        "inv" | "until" => "write `while b inv {| I |} { … }` or `do { … } until b inv {| I |}`",
        "for" | "repeat" | "loop" => "the loops are `while b { … }` and `do { … } until b`",
        "assert" => "an assertion is written `{| P |}`",
        "assume" | "wait" => "`await b;` waits until `b` holds",
        "break" | "continue" | "return" | "goto" => {
            "a loop ends only by its test, and a thread only at its `}`"
        }
        _ if next.is(Symbol::Dot) => UPDATES,
        _ => match closest(word, COMMANDS) {
            Some(keyword) => return format!("did you mean `{keyword}`?"),
            None => "a write or an assignment is `x := e;` and a read is `r <- x;`",
        },
    };
    help.to_string()
}
