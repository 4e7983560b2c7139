//! The `rayhold` command under another name, so that scripts can build it with no window and leave the full one in place.

fn main() -> std::process::ExitCode {
    rayhold::run_command_line()
}
