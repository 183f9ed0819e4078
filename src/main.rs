//! The `ogcert` command.

fn main() {}
