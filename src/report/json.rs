//! The `--json` document.
