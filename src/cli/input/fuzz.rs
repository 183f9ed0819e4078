//! A seeded mutation fuzzer for the three parsers.
//!
//! By default each tries a few hundred mutants. `OGCERT_FUZZ_SECONDS` makes it run that long, and
//! `OGCERT_FUZZ_SEED` changes the mutants.

use super::Format;
use crate::outline::tests::{corpus_with_faults, obligations, shape};
use crate::outline::{self, Outline};
use crate::report::diagnostic::render;
use crate::syntax::{self, Notation};
use fastrand::Rng;
use std::time::Instant;

const SHORT_RUN: usize = 300;

/// Pieces that a mutation inserts, besides those of the files themselves.
const PIECES: &str = r#"( ) { } [ ] {| |} ; , : . _ - * ! " ' \ (* *) /* */ // ⦃ ⦄ ₁ ₓ ᴿ ´ 𝟘 ‹ › ― ⇘ σ é
    \<^sub> \<^bsub> \< 0 -1 99999999999999999999999 do else forall enc_ cvd λ :: ;; ,, ∥ < > P0 =
    .load(Acquire) .store(1, fetch_add(x, for( let int ++ += loop &x “ ” #define if while ^SC .. in sum"#;

fn setting(name: &str) -> Option<u64> {
    Some(std::env::var(name).ok()?.parse().expect(name))
}

/// The words, blanks and single other characters of a text.
fn pieces(text: &[u8]) -> Vec<&[u8]> {
    let word = |byte: &u8| byte.is_ascii_alphanumeric();
    let joins = |a: &u8, b: &u8| word(a) && word(b) || b & 0xC0 == 0x80 || [*a, *b] == *b"  ";
    text.chunk_by(joins).collect()
}

fn mutate(text: &[u8], donor: &[u8], random: &mut Rng) -> Vec<u8> {
    let (mut own, other) = (pieces(text), pieces(donor));
    let at = random.usize(..=own.len());
    let longest = random.choice([1, 1, 3, 30]).unwrap();
    let range = at..own.len().min(at + random.usize(1..=longest));
    let from = random.usize(..other.len());
    let gift = &other[from..other.len().min(from + random.usize(1..=longest))];
    let byte = [random.u8(..)];
    let extra: Vec<&str> = PIECES.split_whitespace().collect();
    match random.usize(..12) {
        0 | 1 => drop(own.drain(range)),
        2 => drop(own.splice(range, gift.iter().copied())),
        3 => drop(own.splice(at..at, gift.iter().copied())),
        4 => drop(own.splice(at..at, own[range].repeat(random.usize(1..40)))),
        5 => own.insert(at, random.choice(extra).unwrap().as_bytes()),
        6 => own.insert(at, &byte),
        7 if random.bool() => own.truncate(at),
        7..=9 => return exchange(own, random),
        _ => {
            let mut lines: Vec<&[u8]> = text.split_inclusive(|byte| *byte == b'\n').collect();
            let line = random.choice(lines.clone()).unwrap_or_default();
            let at = random.usize(..=lines.len());
            lines.splice(at..lines.len().min(at + random.usize(..2)), [line]);
            return lines.concat();
        }
    }
    own.concat()
}

/// Puts one word of the text in the place of another, which tends to keep the syntax right.
fn exchange(mut pieces: Vec<&[u8]>, random: &mut Rng) -> Vec<u8> {
    let words = (0..pieces.len()).filter(|at| pieces[*at][0].is_ascii_alphanumeric());
    let words: Vec<usize> = words.collect();
    if let (Some(to), Some(from)) = (random.choice(&words), random.choice(&words)) {
        pieces[*to] = pieces[*from];
    }
    pieces.concat()
}

/// An outline that loads can be printed and exported, and both read back to the same obligations.
fn check_outline(outline: &Outline) {
    let printed = outline.print();
    let again = outline::load(&printed, "fuzz").unwrap_or_else(|e| panic!("{printed}\n{e:?}"));
    if outline.obligations().len() < 200 {
        assert_eq!(obligations(&again), obligations(outline));
    }
    if outline.obligations().len() < 50 {
        super::round_trip::check(outline);
    }
}

fn check_format(text: &str, notation: Notation) {
    if let Ok(once) = syntax::format(text, notation) {
        let items = |text| shape(&syntax::parse(text).unwrap().items);
        assert_eq!(items(&once), items(text));
        assert_eq!(syntax::format(&once, notation).unwrap(), once);
    }
}

/// Whether the bytes load. If not, every error has a place in the text and can be shown.
fn check(format: Format, bytes: &[u8]) -> bool {
    let Ok(text) = syntax::decode(bytes) else {
        return false;
    };
    if format == Format::Outline {
        check_format(&text, [Notation::Ascii, Notation::Unicode][bytes.len() % 2]);
    }
    let Err(errors) = format
        .load(&text, "fuzz")
        .into_iter()
        .try_for_each(|one| one.outline.map(|(outline, _)| check_outline(&outline)))
    else {
        return true;
    };
    assert!(!errors.is_empty());
    for error in &errors {
        assert!(
            text.get(error.span.start..error.span.end).is_some(),
            "{error:?}"
        );
        assert!(render("fuzz", &text, error).contains("error"));
        assert!(
            error
                .fix
                .iter()
                .all(|edit| text.get(edit.span.start..edit.span.end).is_some()),
            "{error:?}"
        );
        assert!(
            error
                .fix
                .is_sorted_by(|one, next| one.span.end <= next.span.start),
            "{error:?}"
        );
    }
    false
}

fn fuzz(format: Format) {
    let files = corpus_with_faults(format.extension()).into_iter();
    let originals: Vec<Vec<u8>> = files.map(|(_, text)| text.into_bytes()).collect();
    let mut pool = originals.clone();
    let mut random = Rng::with_seed(setting("OGCERT_FUZZ_SEED").unwrap_or(1));
    let (seconds, start) = (setting("OGCERT_FUZZ_SECONDS"), Instant::now());
    let (mut tried, mut loaded) = (0, 0);
    while seconds.map_or(tried < SHORT_RUN, |most| start.elapsed().as_secs() < most) {
        let slot = random.usize(..pool.len());
        let mut mutant = pool[slot].clone();
        for _ in 0..random.choice([1, 1, 2, 5]).unwrap() {
            mutant = mutate(&mutant, random.choice(&originals).unwrap(), &mut random);
        }
        let Ok(loads) = std::panic::catch_unwind(|| check(format, &mutant)) else {
            panic!(
                "mutant {tried} fails:\n{}",
                String::from_utf8_lossy(&mutant)
            );
        };
        (tried, loaded) = (tried + 1, loaded + usize::from(loads));
        if loads {
            let fresh = mutant.len() > 8000 || random.usize(..20) == 0;
            pool[slot] = if fresh {
                originals[slot].clone()
            } else {
                mutant
            };
        }
    }
    println!("{tried} mutants, of which {loaded} loaded");
    assert!(0 < loaded && loaded < tried);
}

fn on_large_stack(format: Format) {
    let worker = std::thread::Builder::new().stack_size(crate::syntax::limits::STACK);
    worker.spawn(move || fuzz(format)).unwrap().join().unwrap();
}

#[test]
fn outlines() {
    on_large_stack(Format::Outline);
}

#[test]
fn theories() {
    on_large_stack(Format::Theory);
}

#[test]
fn litmus_tests() {
    on_large_stack(Format::Litmus);
}
