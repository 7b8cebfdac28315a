//! The `peikonal` program.

fn main() -> std::process::ExitCode {
    peikonal::run()
}
