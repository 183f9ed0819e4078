//! Which conjunct of a `define` with parameters an expanded conjunct came from.
//!
//! Only messages depend on this, so a conjunct is known by its hash.

use super::Expr;
use crate::span::Span;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

/// The name of a `define`, and a position among the conjuncts of its expansion.
pub type Origin = (Span, usize);

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Origins(FxHashMap<u64, Origin>);

impl Origins {
    /// An inner abbreviation is expanded first, and so keeps its conjuncts.
    pub fn record(&mut self, name: Span, expansion: &Expr) {
        for (position, conjunct) in expansion.conjuncts().into_iter().enumerate() {
            let key = FxBuildHasher.hash_one(conjunct);
            self.0.entry(key).or_insert((name, position));
        }
    }

    pub fn of(&self, conjunct: &Expr) -> Option<Origin> {
        self.0.get(&FxBuildHasher.hash_one(conjunct)).copied()
    }
}

/// The origins are no part of what an outline means, which tests compare by its debug text.
impl std::fmt::Debug for Origins {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("Origins")
    }
}
