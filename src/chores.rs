//! The entry points of the chores that need the library's internals. Only `cargo xtask` calls them.
//!
//! This module, and code that only it uses, is behind the feature `chores`.
