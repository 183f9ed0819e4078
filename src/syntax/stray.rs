//! What is wrong with text that starts no token, and what to try.

use crate::diagnostic::{Diagnostic, Edit};
use crate::span::Span;

const COMMENTS: &str = "comments are `// …` and `(* … *)`";
const SYMBOLS: &str = "docs/language.md lists the symbols";
const QUOTES: [char; 10] = ['"', '\'', '`', '“', '”', '„', '‘', '’', '«', '»'];

/// The error for the text at the start of `input`, which is at offset `start`. Its span is the text to pass over.
pub fn describe(input: &str, start: usize) -> Diagnostic {
    let at = |length: usize| Span {
        start,
        end: start + length,
    };
    let first = input.chars().next().unwrap_or_default();
    let line = &input[..input.find('\n').unwrap_or(input.len())];
    if input.starts_with("/*") {
        let length = input.find("*/").map_or(line.len(), |at| at + 2);
        return Diagnostic::error(at(length), "`/*` does not start a comment").help(COMMENTS);
    }
    let memory = ["´σ", "σ", r"\<acute>\<sigma>", r"\<sigma>"];
    if let Some(memory) = memory.iter().find(|memory| input.starts_with(*memory)) {
        let help = "assertions and commands always speak of the present memory; leave it out";
        return Diagnostic::error(at(memory.len()), format!("an outline has no `{memory}`"))
            .help(help);
    }
    if let Some(name) = input.strip_prefix(r"\<") {
        let name = name.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '^');
        let length = input.len() - name.strip_prefix('>').unwrap_or(name).len();
        return Diagnostic::error(
            at(length),
            format!("the symbol `{}` has no meaning here", &input[..length]),
        )
        .help(SYMBOLS);
    }
    if first == '#' {
        return describe_directive(line, at(line.len()));
    }
    if let Some(inside) = line.strip_prefix(QUOTES)
        && let Some((end, close)) = inside.match_indices(QUOTES).next()
    {
        let span = at(first.len_utf8() + end + close.len());
        return Diagnostic::error(span, "an outline has no quotes")
            .help("remove the quotes")
            .fixed_by([Edit::replacing(span, &inside[..end])]);
    }
    let span = at(first.len_utf8());
    let error = Diagnostic::error(
        span,
        match first.is_ascii_graphic() {
            true => format!("unexpected character `{first}`"),
            false => format!(
                "unexpected character `{}` (U+{:04X})",
                first.escape_debug(),
                u32::from(first)
            ),
        },
    );
    match first {
        '\u{1B}' => error.help("this is a terminal's colour code; copy the text without colours"),
        '^' | 'ᴿ' | 'ᴬ' => {
            error.help("a releasing write is `x :=^R e;` and an acquiring read is `r <-^A x;`")
        }
        '?' | '\u{FFFD}' => {
            error.help("a symbol may have been lost in saving; use UTF-8, or ASCII spellings")
        }
        'â' | 'Â' | 'Ã' => {
            error.help("this looks like UTF-8 that was read as Windows-1252 and saved again")
        }
        '–' | '—' | '‐' | '‑' => error
            .help("this is a dash; the minus sign is `-`")
            .fixed_by([Edit::replacing(span, "-")]),
        _ if first.is_alphabetic() || first == '\'' => {
            error.help("a name is made of ASCII letters, digits and `_`")
        }
        _ if QUOTES.contains(&first) => error
            .help("remove the quote")
            .fixed_by([Edit::replacing(span, "")]),
        _ => error.help(SYMBOLS),
    }
}

/// A line that starts with `#`.
fn describe_directive(line: &str, span: Span) -> Diagnostic {
    let (word, rest) = line[1..]
        .trim_start()
        .split_once(char::is_whitespace)
        .unwrap_or_default();
    let error = Diagnostic::error(span, "an outline has no preprocessor");
    let code = rest
        .split("//")
        .next()
        .unwrap_or_default()
        .trim()
        .trim_end_matches(';');
    let name_length = code
        .find(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .unwrap_or(code.len());
    let head_length = match code[name_length..].starts_with('(') {
        true => code.find(')').map_or(code.len(), |close| close + 1),
        false => name_length,
    };
    match (word, code.split_at(head_length)) {
        ("define", (head, body)) if name_length > 0 => {
            let body = Some(body.trim().trim_start_matches('=').trim_start())
                .filter(|body| !body.is_empty());
            let define = format!("define {head} = {};", body.unwrap_or("true"));
            let comment = rest
                .find("//")
                .map_or(String::new(), |at| format!(" {}", &rest[at..]));
            error
                .help(format!("write `{define}`"))
                .fixed_by([Edit::replacing(span, define + &comment)])
        }
        ("include" | "pragma", _) => error
            .help("delete this line")
            .fixed_by([Edit::replacing(span, "")]),
        _ => Diagnostic::error(span, "`#` does not start a comment").help(COMMENTS),
    }
}
