//! Errors and warnings, quoting the source.
