//! Finds the missing assertions of an outline.
