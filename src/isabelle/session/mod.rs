//! Sessions on disk, and the runner that builds them.
