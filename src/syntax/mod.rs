//! Bytes to a tree with spans, and back. Knows no semantics.
