//! The `stabcheck` command.

fn main() -> std::process::ExitCode {
    stabcheck::commands::main()
}
