//! A real window on an X server of its own, worked with xdotool.

use std::{
    fs,
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
    thread::sleep,
    time::{Duration, Instant},
};

use image::RgbImage;

use crate::Home;

/// Generous, because the window is drawn without a GPU.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Desktop {
    pub home: Home,
    display: String,
    server: Child,
    game: Option<Child>,
}

impl Desktop {
    pub fn new() -> Self {
        let home = Home::new();
        // The tests count pixels, so the picture must not shrink on a busy machine.
        let settings = "(version: 2, knows_controls: true, view_bob: false, holds_frame_rate: false)";
        home.write("config/rayhold/settings.ron", settings);
        let mut server = Command::new("Xvfb");
        server
            .args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1280x720x24", "-fbdir"])
            .arg(home.path(""));
        let mut server = server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb is installed");
        let mut number = String::new();
        BufReader::new(server.stdout.take().unwrap()).read_line(&mut number).unwrap();
        Self { home, display: format!(":{}", number.trim()), server, game: None }
    }

    pub fn command(&self, arguments: &str) -> Command {
        self.on_display(self.home.command(arguments))
    }

    pub fn on_display(&self, mut command: Command) -> Command {
        command.env("DISPLAY", &self.display).env("WINIT_X11_SCALE_FACTOR", "1");
        command
    }

    pub fn start(&mut self, command: Command) {
        self.start_titled(command, "Rayhold");
    }

    /// Starts a program, and gives its window the focus: there is no window manager to do so.
    pub fn start_titled(&mut self, mut command: Command, title: &str) {
        let search = format!("search --onlyvisible --name {title}");
        self.game = Some(command.stderr(fs::File::create(self.home.path("log")).unwrap()).spawn().unwrap());
        self.wait_until("the window opens", || self.tool("xdotool", &search).is_some());
        self.xdotool(&format!("{search} windowmove 0 0 windowfocus"));
    }

    /// What a tool prints, if it succeeds.
    pub fn tool(&self, name: &str, arguments: &str) -> Option<String> {
        let output =
            Command::new(name).args(arguments.split_whitespace()).env("DISPLAY", &self.display).output().unwrap();
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into())
    }

    pub fn xdotool(&self, arguments: &str) {
        self.tool("xdotool", arguments).unwrap_or_else(|| panic!("xdotool {arguments}\n{}", self.home.read("log")));
    }

    pub fn click(&self, x: u32, y: u32) {
        self.xdotool(&format!("mousemove {x} {y} sleep 0.6 mousedown 1 sleep 0.2 mouseup 1 sleep 0.6"));
    }

    pub fn drag(&self, [x, y]: [u32; 2], [to_x, to_y]: [u32; 2]) {
        self.xdotool(&format!("mousemove {x} {y} sleep 0.4 mousedown 1 sleep 0.4"));
        self.xdotool(&format!("mousemove {to_x} {to_y} sleep 0.5 mouseup 1 sleep 0.4"));
    }

    /// The screen, from the X window dump that Xvfb keeps up to date.
    pub fn screenshot(&self) -> RgbImage {
        let dump = fs::read(self.home.path("Xvfb_screen0")).unwrap();
        let field = |index: usize| u32::from_be_bytes(dump[4 * index..][..4].try_into().unwrap());
        let pixels = &dump[(field(0) + 12 * field(19)) as usize..];
        let stride = field(12);
        RgbImage::from_fn(field(4), field(5), |x, y| {
            [2, 1, 0].map(|channel| pixels[(y * stride + 4 * x + channel) as usize]).into()
        })
    }

    pub fn wait_until(&self, what: &str, mut is_so: impl FnMut() -> bool) {
        let started = Instant::now();
        while !is_so() {
            if started.elapsed() > PATIENCE {
                let path = std::env::temp_dir().join("rayhold-failed-test.png");
                self.screenshot().save(&path).unwrap();
                panic!("waited in vain until {what}: see {}\n{}", path.display(), self.home.read("log"));
            }
            sleep(Duration::from_millis(100));
        }
    }

    /// Ends the game with no warning, as a crash does.
    pub fn kill(&mut self) {
        self.game.iter_mut().for_each(|game| _ = game.kill().and_then(|()| game.wait()));
    }

    /// Ends it as a system that is shutting down does.
    pub fn terminate(&mut self) {
        if let Some(game) = &mut self.game {
            Command::new("kill").arg(game.id().to_string()).status().unwrap();
            game.wait().unwrap();
        }
    }

    pub fn has_exited(&mut self) -> bool {
        self.game.as_mut().is_some_and(|game| game.try_wait().unwrap().is_some())
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        self.kill();
        // Asked politely, the server takes its socket away with it.
        _ = Command::new("kill").arg(self.server.id().to_string()).status().map_err(|_| self.server.kill());
        _ = self.server.wait();
    }
}
