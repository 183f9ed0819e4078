//! The bytes of a file, as editors save them, to text with `\n` line ends.

use super::limits;
use crate::diagnostic::Diagnostic;
use crate::span::Span;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8, UTF-16 or Windows-1252. An error concerns the whole file and has no place.
pub fn decode(bytes: &[u8]) -> Result<String, Diagnostic> {
    if bytes.len() > limits::FILE_SIZE.most {
        return Err(limits::FILE_SIZE.exceeded(Span::default()));
    }
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(refusal("the file is encoded in UTF-32".into()));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let body = &bytes[mark..];
    let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(body) else {
        return Err(damaged(encoding, body));
    };
    if text.contains('\0') {
        let message = "the file holds NUL bytes, so it is binary or in an unsupported encoding";
        return Err(refusal(message.into()));
    }
    Ok(unify_line_ends(text.trim_end_matches('\x1A')))
}

/// Turns CRLF and CR into LF.
pub fn unify_line_ends(text: &str) -> String {
    match text.contains('\r') {
        true => text.replace("\r\n", "\n").replace('\r', "\n"),
        false => text.to_owned(),
    }
}

/// The encoding of bytes that have no byte-order mark.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let zeros = |from| {
        bytes
            .iter()
            .skip(from)
            .step_by(2)
            .filter(|b| **b == 0)
            .count()
    };
    let (even, odd) = if bytes.contains(&0) {
        (zeros(0), zeros(1))
    } else {
        (0, 0)
    };
    let symbol = |chunk: std::str::Utf8Chunk| chunk.valid().chars().any(|c| c.len_utf8() > 2);
    if even.max(odd) > bytes.len() / 8 {
        if odd > even { UTF_16LE } else { UTF_16BE }
    } else if std::str::from_utf8(bytes).is_ok() || bytes.utf8_chunks().any(symbol) {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

fn damaged(encoding: &'static Encoding, bytes: &[u8]) -> Diagnostic {
    if encoding != UTF_8 {
        return refusal("the file looks like UTF-16 but is damaged or cut short".into());
    }
    let good = &bytes[..Encoding::utf8_valid_up_to(bytes)];
    let line = unify_line_ends(&String::from_utf8_lossy(good))
        .split('\n')
        .count();
    refusal(format!(
        "the file mixes encodings, or has an unsupported one: line {line} is not UTF-8"
    ))
}

fn refusal(message: String) -> Diagnostic {
    Diagnostic::error(Span::default(), message).help("save it as UTF-8 text")
}
