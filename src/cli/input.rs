//! Finds, reads and loads the files that a command names.
