//! Verdicts for the terminal.
