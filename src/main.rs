//! The `ogcert` command.

fn main() -> std::process::ExitCode {
    ogcert::main()
}
