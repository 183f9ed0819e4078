//! The entry points of the chores that need the library's internals. Only `cargo xtask` calls them.
//!
//! This module, and code that only it uses, is behind the feature `chores`.

use crate::outline::{Outline, load};

fn load_outline(text: &str) -> Outline {
    load(text, "outline").expect("an outline of this repository loads")
}

/// The text that `theories/C11_Rules.thy` should have, given the texts of the examples.
pub fn common_rules(examples: &[String]) -> String {
    let examples = Vec::from_iter(examples.iter().map(|text| load_outline(text)));
    crate::isabelle::theory::refresh_common_rules(&examples)
}

/// How the search of `infer` and Houdini fare on a bare program, as cells of a table.
pub fn compare_inference_methods(program: &str) -> String {
    crate::infer::comparison::compare_methods(&load_outline(program))
}
