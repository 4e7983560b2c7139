//! The game in a real window.

use std::{fs, thread::sleep, time::Duration};

use image::RgbImage;

use crate::{Home, desktop::Desktop, room, stderr};

pub const RED: [u8; 3] = [255, 0, 0];
pub const GREEN: [u8; 3] = [0, 255, 0];
pub const BLUE: [u8; 3] = [0, 0, 255];
/// The border of a level's error report.
pub const EMBER: [u8; 3] = [240, 96, 80];
/// The mark beside a menu's chosen row.
const BRASS: [u8; 3] = [232, 182, 92];
/// The east wall from the start: the focal length at 1280 pixels and 66 degrees, over a depth of 6.
pub const FIRST_HEIGHT: usize = 164;

fn is_like(pixel: [u8; 3], color: [u8; 3]) -> bool {
    pixel.iter().zip(color).all(|(&one, other)| one.abs_diff(other) <= 2)
}

pub fn count_in_column(picture: &RgbImage, x: u32, color: [u8; 3]) -> usize {
    (0..picture.height()).filter(|&y| is_like(picture.get_pixel(x, y).0, color)).count()
}

impl Desktop {
    /// Plays or edits the room.
    pub fn with_room(text: &str, arguments: &str) -> Self {
        let mut desktop = Self::new();
        desktop.home.write("room.ron", text);
        desktop.start(desktop.command(arguments));
        desktop
    }

    /// How many pixels high a wall is, in a column that no panel or weapon covers.
    pub fn wall(&self, color: [u8; 3]) -> usize {
        count_in_column(&self.screenshot(), 560, color)
    }

    /// The same, once it has stopped changing.
    pub fn settled_wall(&self, color: [u8; 3]) -> usize {
        let mut before = usize::MAX;
        self.wait_until("the view is still", || {
            sleep(Duration::from_millis(900));
            std::mem::replace(&mut before, self.wall(color)) == before
        });
        before
    }

    pub fn shows_error(&self) -> bool {
        count_in_column(&self.screenshot(), 100, EMBER) > 0
    }

    /// Checks that the panel's command draws the picture that the window shows, and returns it.
    fn copy_and_run_the_command(&self) -> String {
        self.click(1005, 301);
        self.click(1078, 450);
        let command = self.tool("xclip", "-o -selection clipboard").expect("a command was copied");
        assert!(self.home.run(command.trim_start_matches("rayhold")).status.success(), "{command}");
        let drawn = image::open(self.home.path("frame.png")).unwrap().into_rgb8();
        let shown = self.screenshot();
        assert!((0..600).all(|x| (200..560).all(|y| is_like(drawn.get_pixel(x, y).0, shown.get_pixel(x, y).0))));
        command
    }

    pub fn walk(&self) {
        self.xdotool("keydown w");
        self.wait_until("the wall comes nearer", || self.wall(RED) > FIRST_HEIGHT + 5);
        self.xdotool("keyup w");
    }
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn walk_drag_the_fov_and_save_the_level() {
    let desktop = Desktop::with_room(&room("#ff0000"), "play room.ron");
    desktop.wait_until("the wall shows at its true height", || desktop.wall(RED) == FIRST_HEIGHT);
    desktop.walk();
    let nearer = desktop.settled_wall(RED);

    // A drag on the panel changes the FOV, and neither turns the view nor takes the cursor.
    desktop.xdotool("mousemove 1030 220 sleep 0.6 mousedown 1 sleep 0.6 mousemove 1045 220 sleep 0.4 mousemove 1060 220 sleep 0.6 mouseup 1");
    let wider = desktop.settled_wall(RED);
    assert!(wider > 0 && wider * 10 < nearer * 7, "{nearer} became {wider}");
    assert_eq!(count_in_column(&desktop.screenshot(), 400, RED), wider);

    assert!(desktop.copy_and_run_the_command().contains("/room.ron -o "));

    desktop.home.write("draft", &room("#00ff00"));
    fs::rename(desktop.home.path("draft"), desktop.home.path("room.ron")).unwrap();
    desktop.wait_until("the saved level shows from the same place", || desktop.wall(GREEN) == wider);

    desktop.home.write("room.ron", &room("#ff0000").replace("legend", "legnd"));
    desktop.wait_until("the error shows over the last good level", || desktop.shows_error() && desktop.wall(GREEN) > 0);
    desktop.home.write("room.ron", &room("#ff0000"));
    desktop.wait_until("the mended level shows", || !desktop.shows_error() && desktop.wall(RED) == wider);
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn the_copied_command_draws_a_wall_where_play_has_pushed_it() {
    let level = room("#ff0000").replace("#.......E", "#..P....E");
    let level = level.replace("'E':", "'P': Pushwall(texture: \"#00ff00\", distance: 1), 'E':");
    let desktop = Desktop::with_room(&level, "play room.ron");
    desktop.wait_until("the pushwall fills the view", || desktop.wall(GREEN) > 600);
    desktop.xdotool("key e");
    desktop.wait_until("it has slid a cell", || desktop.wall(GREEN).abs_diff(3 * FIRST_HEIGHT) <= 1);
    assert!(desktop.copy_and_run_the_command().contains("--save"));
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn a_level_that_is_broken_at_start_up_loads_once_its_image_is_there_and_follows_that_image() {
    let desktop = Desktop::with_room(&room("wall.png"), "play room.ron");
    desktop.wait_until("the error shows", || desktop.shows_error());
    for color in [RED, GREEN] {
        RgbImage::from_pixel(3, 5, color.into()).save(desktop.home.path("wall.png")).unwrap();
        desktop.wait_until("the image shows", || !desktop.shows_error() && desktop.wall(color) == FIRST_HEIGHT);
    }
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn an_enemy_follows_the_file_of_kinds_that_its_level_includes() {
    let fields = r#"version: 2, include: ["kinds.ron"], things: [Enemy(kind: "post", at: (6.0, 10.2))],"#;
    let desktop = Desktop::with_room(&room("#ff0000").replace("version: 1,", fields), "play room.ron");
    desktop.wait_until("the missing file is reported", || desktop.shows_error());
    RgbImage::from_pixel(4, 4, GREEN.into()).save(desktop.home.path("post.png")).unwrap();
    for (scale, height) in [(1.0, 246), (0.5, 123)] {
        let kind = format!(r#""post": Enemy(sprites: (idle: "post.png"), scale: {scale})"#);
        desktop.home.write("kinds.ron", &format!("Kinds(version: 1, kinds: {{{kind}}})"));
        desktop.wait_until("the enemy has its size", || desktop.wall(GREEN).abs_diff(height) <= 1);
    }
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn the_mouse_turns_only_while_it_is_taken_and_a_recording_replays() {
    let mut desktop = Desktop::with_room(&room("#ff0000"), "play room.ron --record run.ron");
    desktop.wait_until("the wall shows", || desktop.wall(RED) == FIRST_HEIGHT);
    let turns = |desktop: &Desktop| {
        let before = desktop.settled_wall(RED);
        desktop.xdotool("mousemove_relative 90 0");
        desktop.settled_wall(RED) != before
    };
    assert!(!turns(&desktop));
    desktop.click(300, 400);
    assert!(turns(&desktop));
    desktop.xdotool("key Escape");
    assert!(!turns(&desktop));

    // Switching away frees it too, and a click takes it back.
    desktop.click(300, 400);
    desktop
        .xdotool("search --maxdepth 0 --name .* windowfocus sleep 1 search --onlyvisible --name Rayhold windowfocus");
    assert!(!turns(&desktop));
    desktop.click(300, 400);
    assert!(turns(&desktop));

    // With the panel hidden, leaving the menu takes it again.
    desktop.xdotool("key Tab sleep 1 key Escape sleep 1 key Escape sleep 1");
    assert!(turns(&desktop));
    desktop.xdotool("key Tab");

    let last_seen = desktop.settled_wall(RED);

    // Out through the pause menu, whose last row is Quit.
    desktop.xdotool("key Escape sleep 1 key Escape sleep 1 key Up sleep 1 key Return");
    desktop.wait_until("the run is written", || desktop.home.read("log").contains("recorded run.ron"));
    let ending = desktop.home.json("replay room.ron run.ron");
    assert!(desktop.home.run(&format!("render room.ron -o end.png --facing {}", ending["facing"])).status.success());
    assert_eq!(count_in_column(&image::open(desktop.home.path("end.png")).unwrap().into_rgb8(), 560, RED), last_seen);
    // Had a click that took the cursor also fired, the lantern would have spent some charge.
    assert_eq!(ending["charge"], 60.0);
    sleep(Duration::from_secs(2));
    assert!(desktop.has_exited());
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn a_quick_save_loads_and_a_damaged_one_is_kept() {
    let desktop = Desktop::with_room(&room("#ff0000"), "play room.ron");
    desktop.home.write("data/rayhold/quicksave.ron", "(version: 99)");
    desktop.wait_until("the wall shows", || desktop.wall(RED) == FIRST_HEIGHT);
    desktop.xdotool("key F5");
    desktop.wait_until("the save is written beside the other", || {
        desktop.home.path("data/rayhold/quicksave-2.ron").exists()
    });
    desktop.walk();

    // A look at the editor leaves the game as it was.
    let nearer = desktop.settled_wall(RED);
    desktop.xdotool("key F2");
    desktop.wait_until("the editor opens", || desktop.wall(RED) < FIRST_HEIGHT);
    desktop.xdotool("keydown Left sleep 0.5 keyup Left sleep 0.3 key F2");
    desktop.wait_until("the game goes on", || desktop.wall(RED) == nearer);

    desktop.xdotool("key F9");
    desktop.wait_until("the player is back", || desktop.wall(RED) == FIRST_HEIGHT);
    assert_eq!(desktop.home.read("data/rayhold/quicksave.ron"), "(version: 99)");
    assert!(desktop.home.read("log").contains("newer"));
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn the_map_covers_the_picture_and_a_death_leads_back_to_the_checkpoint() {
    let level = room("#ff0000")
        .replace("version: 1", "version: 2")
        .replace("    player:", "    things: [Checkpoint(at: (4.5, 12.0))],\n    player:")
        .replace("        'E'", "        'x': Open(hurts: 1000),\n        'E'")
        .replace("#.......E", "#....xxxE");
    let desktop = Desktop::with_room(&level, "play room.ron");
    desktop.wait_until("the wall shows", || desktop.wall(RED) == FIRST_HEIGHT);
    desktop.xdotool("key m");
    desktop.wait_until("the map hides it", || desktop.wall(RED) == 0);
    desktop.xdotool("key Escape");
    desktop.wait_until("it shows again", || desktop.wall(RED) == FIRST_HEIGHT);

    desktop.xdotool("keydown w");
    desktop.wait_until("the player is dead", || count_in_column(&desktop.screenshot(), 46, BRASS) > 0);
    desktop.xdotool("keyup w sleep 1 key Return");
    // The lamp is lit 5.1 cells from the wall, and the game is saved as that frame ends, short of the floor that hurts.
    desktop.wait_until("the player is back", || (190..300).contains(&desktop.wall(RED)));
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn a_level_of_one_s_own_has_a_quick_save_beside_the_campaign_s() {
    let mut desktop = Desktop::new();
    let of_campaign = include_str!("../released/save-campaign.ron");
    desktop.home.write("data/rayhold/quicksave.ron", of_campaign);
    desktop.home.write("room.ron", &room("#ff0000"));
    desktop.start(desktop.command("play room.ron"));
    desktop.wait_until("the wall shows", || desktop.wall(RED) == FIRST_HEIGHT);
    desktop.xdotool("key F5 sleep 1 key F5 sleep 1");
    desktop.wait_until("it is saved", || desktop.home.path("data/rayhold/quicksave-2.ron").exists());
    assert_eq!(desktop.home.read("data/rayhold/quicksave.ron"), of_campaign);

    // Though the campaign's is now the newer.
    desktop.walk();
    desktop.home.write("data/rayhold/quicksave.ron", of_campaign);
    desktop.xdotool("key F9");
    desktop.wait_until("the player is back", || desktop.wall(RED) == FIRST_HEIGHT);
    assert!(!desktop.home.path("data/rayhold/quicksave-3.ron").exists());
    assert!(!desktop.home.read("log").contains("ALSA"), "{}", desktop.home.read("log"));
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn tiny_narrow_hidden_and_high_dpi_windows_are_survived() {
    let mut desktop = Desktop::new();
    desktop.home.write("room.ron", &room("#ff0000"));
    let mut command = desktop.command("play room.ron --size 640x360");
    command.env("WINIT_X11_SCALE_FACTOR", "2");
    desktop.start(command);
    let resize_all = |desktop: &Desktop| {
        for change in [
            "windowsize 1 1",
            "windowsize 30 700",
            "windowsize 1200 20",
            "windowunmap",
            "windowmap",
            "windowsize 1280 720",
        ] {
            desktop.xdotool(&format!("search --name Rayhold {change} sleep 0.7"));
        }
        desktop.xdotool("search --name Rayhold windowfocus sleep 0.7");
    };
    for key in ["F2", "F2", "Escape", "Escape"] {
        resize_all(&desktop);
        desktop.xdotool(&format!("key {key} sleep 1"));
        assert!(!desktop.has_exited(), "{}", desktop.home.read("log"));
    }
    desktop.wait_until("the picture has every one of the window's pixels", || desktop.wall(RED) == FIRST_HEIGHT);
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn with_no_graphics_driver_it_says_what_to_install() {
    let desktop = Desktop::new();
    let output =
        desktop.command("play").env("VK_ICD_FILENAMES", "none.json").env("WGPU_BACKEND", "vulkan").output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(stderr(&output).contains("mesa-vulkan-drivers") && !stderr(&output).contains("panicked"));
}

#[test]
fn with_no_display_it_says_what_to_do() {
    let output = Home::new().run("play lab");
    assert_eq!(output.status.code(), Some(1));
    assert!(stderr(&output).contains("no display") && !stderr(&output).contains("panicked"), "{}", stderr(&output));
}

/// Where the panel's tabs are, be it a card or docked: Picture, Presets, Methods, Compare and Ray.
const TABS: [u32; 5] = [1005, 1062, 1120, 1175, 1230];
const TAB_ROW: u32 = 301;

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn a_fault_is_named_on_the_picture_and_one_click_cures_it() {
    let desktop = Desktop::with_room(&room("#ff0000"), "play room.ron --distance euclidean");
    let is_named = || count_in_column(&desktop.screenshot(), 700, EMBER) > 0;
    let at_the_side = || count_in_column(&desktop.screenshot(), 20, RED);
    desktop.wait_until("the fault is named", || is_named() && (100..150).contains(&at_the_side()));
    desktop.click(527, 655);
    desktop.wait_until("it is cured", || !is_named() && at_the_side() == FIRST_HEIGHT);
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn a_preset_leaves_the_player_s_lens_as_it_was_and_the_tabs_where_they_were() {
    let desktop = Desktop::with_room(&room("#ff0000"), "play room.ron");
    desktop.wait_until("the wall shows", || desktop.wall(RED) == FIRST_HEIGHT);
    desktop.click(TABS[1], TAB_ROW);
    desktop.click(1050, 363);
    desktop.wait_until("the lab shows even angles", || desktop.wall(RED) == 0 && desktop.wall(EMBER) > 0);
    desktop.click(1020, 466);
    desktop.click(TABS[1], TAB_ROW);
    desktop.wait_until("the room is back, at its own FOV", || desktop.wall(RED) == FIRST_HEIGHT);
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn no_window_is_too_small_for_any_tab() {
    let mut desktop = Desktop::with_room(&room("#ff0000"), "play room.ron --spacing angle");
    for tab in TABS {
        desktop.wait_until("the wall shows", || count_in_column(&desktop.screenshot(), 400, RED) > 100);
        desktop.click(tab, TAB_ROW);
        for size in ["1280 60", "1280 76", "100 720", "1 1", "1280 720"] {
            desktop.xdotool(&format!("search --onlyvisible --name Rayhold windowsize {size} sleep 0.4"));
        }
        assert!(!desktop.has_exited(), "{}", desktop.home.read("log"));
    }
}
