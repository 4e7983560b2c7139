//! The `rayhold` command.

fn main() -> std::process::ExitCode {
    rayhold::run_command_line()
}
