//! The `ogcert` command.

/// A check is mostly small allocations, at which this is quicker than the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    ogcert::main()
}
