//! The `rayhold` binary, used as people and scripts use it.
//!
//! The tests that need Xvfb or Valgrind are ignored by a plain `cargo test`. `scripts/test` runs them.

mod commands;
#[cfg(all(feature = "window", target_os = "linux"))]
mod desktop;
#[cfg(all(feature = "window", target_os = "linux"))]
mod editor;
mod examples;
mod memory;
mod released;
#[cfg(all(feature = "window", target_os = "linux"))]
mod window;

use std::{
    fs,
    path::PathBuf,
    process::{Command, Output},
};

/// An empty folder to work in, which is also the user's home.
struct Home(tempfile::TempDir);

impl Home {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    /// `rayhold` with these arguments, which are split at spaces, and with no display.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rayhold"));
        command.args(arguments.split_whitespace());
        self.prepare(command)
    }

    /// Has a program run in this home, with no display.
    fn prepare(&self, mut command: Command) -> Command {
        command.current_dir(self.0.path());
        command
            .env("HOME", self.0.path())
            .env("XDG_CONFIG_HOME", self.path("config"))
            .env("XDG_DATA_HOME", self.path("data"));
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command
    }

    fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// The JSON that a successful command prints.
    fn json(&self, arguments: &str) -> serde_json::Value {
        let output = self.run(arguments);
        assert!(output.status.success(), "{arguments}: {}", stderr(&output));
        serde_json::from_slice(&output.stdout).unwrap()
    }
}

fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into()
}

/// A wide room whose east wall, of one colour, is 6 cells ahead of the player.
fn room(east_wall: &str) -> String {
    let rows = "        \"#.......E\",\n".repeat(21);
    format!(
        "// A comment to keep.\nLevel(\n    version: 1,\n    legend: {{\n        '#': Wall(texture: \"#0000ff\"),\n        \
         '.': Open(floor: \"#404040\", ceiling: \"#202020\"),\n        'E': Wall(texture: \"{east_wall}\"),\n    }},\n    \
         map: [\n{rows}    ],\n    player: (at: (2.0, 10.5), facing: 0),\n)\n"
    )
}
