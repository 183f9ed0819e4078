//! An outline as a figure for a paper, with its threads side by side. It needs no package.

use crate::outline::Outline;
use crate::syntax::token::{Kind, Symbol, Token};
use crate::syntax::tree::{Clause, Item, ItemKind};
use crate::syntax::{self, Notation};

/// About as many characters as fit across a page.
const PAGE: usize = 78;

/// The words that are set in bold, unless the outline declares them as names.
const KEYWORDS: &str = "model shared nonatomic fence cas_weak local aux const define pre post invariant thread exclusive \
                        skip atomic await if else while do until inv on in sum swap faa cas";

/// A `figure` environment. If `text` is the outline's `.og` source, its abbreviations are kept.
pub fn figure(outline: &Outline, text: &str) -> String {
    let printed = outline.print();
    let (text, file) = match syntax::parse(text) {
        Ok(file) if !file.items.is_empty() => (text, file),
        _ => (printed.as_str(), syntax::parse_partly(&printed).file),
    };
    let lay_out = |item: &Item, width| syntax::format_item(text, item, Notation::Unicode, width);
    let (mut before, mut threads, mut after) = (Vec::new(), Vec::new(), Vec::new());
    for item in &file.items {
        match item.node {
            ItemKind::Outline(_) => {}
            ItemKind::Thread(..) | ItemKind::Family(..) => {
                threads.push(lay_out(item, PAGE / outline.threads.len().min(2)))
            }
            ItemKind::Exclusive(_) | ItemKind::Specify(Clause::Post, _) => {
                after.push(lay_out(item, PAGE));
            }
            _ => before.push(lay_out(item, PAGE)),
        }
    }
    let (before, after) = ([before.join("\n")], [after.join("\n")]);
    let rows = [vec![&before[..]], rows(&threads), vec![&after[..]]].concat();
    let rows = rows.iter().filter(|row| !row[0].is_empty());
    let rows: Vec<String> = rows.map(|row| side_by_side(outline, row)).collect();
    format!(
        "\\begin{{figure}}\n\\centering\\footnotesize\n{}\n\\caption{{Proof outline \\texttt{{{}}}.}}\n\
         \\end{{figure}}\n",
        rows.join("\n\\par\\medskip\n"),
        escape(&outline.name)
    )
}

/// Splits the threads into rows that fit across the page.
fn rows(mut threads: &[String]) -> Vec<&[String]> {
    let width = |text: &String| text.lines().map(|line| line.chars().count()).max();
    let mut rows = Vec::new();
    while !threads.is_empty() {
        let totals = threads.iter().scan(0, |total, thread| {
            *total += width(thread).unwrap_or(0);
            Some(*total)
        });
        let count = totals.take_while(|total| *total <= PAGE).count().max(1);
        rows.push(&threads[..count]);
        threads = &threads[count..];
    }
    rows
}

fn side_by_side(outline: &Outline, texts: &[String]) -> String {
    let column = |text: &String| {
        let lines: Vec<String> = text.lines().map(|text| line(outline, text)).collect();
        let lines = lines.join("\\\\\n");
        format!("\\begin{{tabular}}[t]{{@{{}}l@{{}}}}\n{lines}\n\\end{{tabular}}")
    };
    let columns: Vec<String> = texts.iter().map(column).collect();
    format!(
        "\\begin{{tabular}}{{@{{}}{}@{{}}}}\n{}\n\\end{{tabular}}",
        vec!["l"; texts.len()].join("||"),
        columns.join("\n&\n")
    )
}

/// One formatted line, in math mode.
fn line(outline: &Outline, text: &str) -> String {
    let indent = text.len() - text.trim_start().len();
    let mut out = format!("\\hspace*{{{:.1}em}}$", indent as f64 * 0.4);
    let mut end = indent;
    // The number of open parentheses in each subscript that is not yet closed.
    let mut subscripts: Vec<usize> = Vec::new();
    for token in syntax::lex(text).tokens {
        if token.span.start > end {
            out += "\\ ";
        }
        end = token.span.end;
        out += &typeset(outline, &token, &text[token.span.start..end]);
        match (&token.kind, subscripts.last_mut()) {
            (Kind::Symbol(Symbol::Subscript), _) => subscripts.push(0),
            // The view `acq(1)` and the element `a[k]` go on past their names.
            (Kind::Name(_), Some(0)) if text[end..].starts_with(['(', '[']) => {}
            (Kind::Symbol(Symbol::OpenParen | Symbol::OpenBracket), Some(open)) => *open += 1,
            (Kind::Symbol(Symbol::CloseParen | Symbol::CloseBracket), Some(open @ 2..)) => {
                *open -= 1
            }
            (Kind::Symbol(Symbol::CloseParen | Symbol::CloseBracket), Some(_))
            | (Kind::Name(_) | Kind::Number(_), Some(0)) => {
                subscripts.pop();
                out.push('}');
            }
            _ => {}
        }
    }
    out + &"}".repeat(subscripts.len()) + "$"
}

fn typeset(outline: &Outline, token: &Token, spelling: &str) -> String {
    match &token.kind {
        Kind::Name(name) => word(outline, name, spelling),
        Kind::Number(digit) if matches!(spelling, "𝟘" | "𝟙") => {
            format!("\\mathbf{{{digit}}}")
        }
        Kind::Number(digits) => digits.clone(),
        Kind::Symbol(Symbol::Subscript) => "{}_{".into(),
        Kind::Symbol(symbol) => format!("{{{}}}", command(*symbol, spelling)),
        Kind::Order(order) => format!(
            "{{}}^{{\\mathsf{{{}{}}}}}",
            if spelling.starts_with('/') { "/" } else { "" },
            order.letters()
        ),
        Kind::Invalid | Kind::End => String::new(),
    }
}

fn word(outline: &Outline, name: &str, spelling: &str) -> String {
    let declared = outline.variables.iter().any(|other| other.name == name)
        || outline.locations.iter().any(|other| other.name == name);
    let italic = |name: &str| format!("\\mathit{{{}}}", name.replace('_', "\\_"));
    match name.strip_prefix("enc") {
        _ if declared => italic(name),
        Some(thread) if thread.starts_with('_') || name != spelling => {
            format!(
                "{}_{{{}}}",
                italic("enc"),
                italic(thread.trim_start_matches('_'))
            )
        }
        _ if KEYWORDS.split(' ').any(|keyword| keyword == name) => {
            format!("\\mathbf{{{}}}", name.replace('_', "\\_"))
        }
        _ => italic(name),
    }
}

fn command(symbol: Symbol, spelling: &str) -> &'static str {
    match symbol {
        Symbol::OpenAssertion => r"\{\!|",
        Symbol::CloseAssertion => r"|\!\}",
        Symbol::OpenBrace => r"\{",
        Symbol::CloseBrace => r"\}",
        Symbol::OpenParen if spelling == "⦇" => r"(\!|",
        Symbol::CloseParen if spelling == "⦈" => r"|\!)",
        Symbol::AssignRelease => r"{:=}^{\mathsf{R}}",
        Symbol::Read => r"\leftarrow",
        Symbol::ReadAcquire => r"\leftarrow^{\mathsf{A}}",
        Symbol::Forall => r"\forall",
        Symbol::Exists => r"\exists",
        Symbol::Implies => r"\rightarrow",
        Symbol::Iff => r"\leftrightarrow",
        Symbol::Or => r"\vee",
        Symbol::And => r"\wedge",
        Symbol::Not => r"\neg",
        Symbol::Approx => r"\approx",
        Symbol::NotEqual => r"\neq",
        Symbol::LessEqual => r"\leq",
        Symbol::GreaterEqual => r"\geq",
        Symbol::Precedes => r"\prec",
        Symbol::AlwaysPrecedes => r"\prec\!\!\!\prec",
        Symbol::Times => r"\cdot",
        Symbol::Remainder => r"\%",
        _ => symbol.text(),
    }
}

/// Any text, for a typewriter font. What plain LaTeX cannot set becomes `?`.
fn escape(text: &str) -> String {
    let character = |c: char| match c {
        'Ð' | 'ð' | 'Þ' | 'þ' | '×' | '÷' => "?".to_string(),
        'a'..='z' | 'A'..='Z' | '0'..='9' | ' ' | '.' | 'À'..='ÿ' => c.to_string(),
        _ if c.is_ascii_graphic() => format!("\\symbol{{{}}}", u32::from(c)),
        _ => "?".to_string(),
    };
    text.chars().map(character).collect()
}
