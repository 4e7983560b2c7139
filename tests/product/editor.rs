//! The editor in a real window.

use std::{fs, thread::sleep, time::Duration};

use image::RgbImage;

use crate::{
    desktop::Desktop,
    room,
    window::{BLUE, EMBER, FIRST_HEIGHT, GREEN, RED, count_in_column},
};

/// The colour of a chosen button.
const CHOSEN: [u8; 3] = [112, 82, 34];
const FILE_MENU: [u32; 2] = [22, 18];
const CLOSE: [u32; 2] = [539, 18];

/// Where the plan shows the middle of a cell of the room.
fn cell(x: u32, y: u32) -> [u32; 2] {
    [(470.0 + 27.3 * x as f32) as u32, (94.0 + 27.3 * y as f32) as u32]
}

/// A swatch of the palette's first group.
fn swatch(column: u32, row: u32) -> [u32; 2] {
    [37 + 61 * column, 152 + 60 * row]
}

impl Desktop {
    fn editing_room(text: &str) -> Self {
        let desktop = Self::with_room(text, "edit room.ron");
        desktop.wait_for_editor();
        desktop
    }

    fn wait_for_editor(&self) {
        self.wait_until("the editor shows", || count_in_column(&self.screenshot(), 11, CHOSEN) > 0);
        sleep(Duration::from_millis(500));
    }

    fn click_cell(&self, x: u32, y: u32) {
        let [x, y] = cell(x, y);
        self.click(x, y);
    }

    fn keys(&self, keys: &str) {
        keys.split_whitespace().for_each(|key| self.xdotool(&format!("key {key} sleep 0.6")));
    }

    /// Saves until a file holds some text, and returns all of it.
    fn saved_with(&self, name: &str, wanted: &str) -> String {
        self.wait_until(&format!("{name} holds {wanted}"), || {
            self.keys("ctrl+s");
            self.home.read(name).contains(wanted)
        });
        self.home.read(name)
    }

    fn warns(&self) -> bool {
        let picture = self.screenshot();
        let is_ember = |x, y| picture.get_pixel(x, y).0.iter().zip(EMBER).all(|(&one, other)| one.abs_diff(other) < 40);
        (8..300).any(|x| (699..714).any(|y| is_ember(x, y)))
    }
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn paint_save_and_play_in_the_editor() {
    let desktop = Desktop::editing_room(&room("#ff0000"));
    // The brush starts as a wall, and this is 2 cells ahead of the player.
    desktop.click_cell(4, 10);
    desktop.xdotool("key ctrl+s");
    desktop.wait_until("the file is saved", || desktop.home.read("room.ron") != room("#ff0000"));
    let saved = desktop.home.read("room.ron");
    let original = room("#ff0000");
    let changed: Vec<&str> =
        saved.lines().zip(original.lines()).filter(|(new, old)| new != old).map(|(new, _)| new.trim()).collect();
    assert_eq!(changed, ["\"#...#...E\","]);

    desktop.xdotool("key F2");
    desktop.wait_until("the new wall is played", || desktop.wall(BLUE).abs_diff(3 * FIRST_HEIGHT) <= 1);
}

enum Action {
    Click([u32; 2]),
    DoubleClick([u32; 2]),
    Drag([u32; 2], [u32; 2]),
    Key(&'static str),
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn two_rooms_with_one_of_everything_take_at_most_25_actions() {
    use Action::*;
    let mut desktop = Desktop::new();
    fs::create_dir(desktop.home.path("levels")).unwrap();
    RgbImage::from_pixel(4, 4, GREEN.into()).save(desktop.home.path("levels/a.png")).unwrap();
    desktop.start(desktop.command("edit levels/two.ron"));
    desktop.wait_for_editor();
    let steps = [
        ("rooms", vec![Drag([340, 250], [550, 430]), Drag([550, 250], [820, 430])]),
        ("door and key", vec![Click(swatch(1, 4)), Click([550, 340]), Click([400, 400])]),
        ("stairs", vec![Click(swatch(1, 0)), Drag([670, 280], [760, 310])]),
        ("mirror", vec![Click(swatch(1, 2)), Click([430, 250])]),
        ("portal", vec![Click(swatch(2, 0)), Click([340, 340]), Click([820, 370])]),
        // xdotool cannot drop a file, which would take two actions fewer.
        ("image", vec![Click(FILE_MENU), Click([70, 177]), DoubleClick([490, 249]), Click([550, 310])]),
        ("light", vec![Click([69, 77]), Click(swatch(1, 0)), Click([640, 370])]),
        ("exit", vec![Click(swatch(2, 0)), Click([760, 280])]),
        ("enemy", vec![Click([37, 350]), Click([700, 400])]),
        ("save", vec![Key("ctrl+s")]),
    ];
    let actions: Vec<Action> = steps.into_iter().flat_map(|(_, actions)| actions).collect();
    assert!(actions.len() <= 25);
    for action in actions {
        match action {
            Click([x, y]) => desktop.click(x, y),
            DoubleClick([x, y]) => {
                desktop.xdotool(&format!("mousemove {x} {y} sleep 1 click --repeat 2 --delay 90 1 sleep 1"))
            }
            Drag(from, to) => desktop.drag(from, to),
            Key(key) => desktop.keys(key),
        }
    }

    desktop.wait_until("it is saved", || desktop.home.read("levels/two.ron").contains("Enemy("));
    let text = desktop.home.read("levels/two.ron");
    for part in [
        "#......G",
        "key: Gold",
        "GoldKey",
        "1234",
        "Mirror(",
        "portals",
        "\"a.png\"",
        "texture: \"a\"",
        "Light(",
        "Exit(",
    ] {
        assert!(text.contains(part), "no {part} in\n{text}");
    }
    assert_eq!(desktop.home.json("check levels/two.ron --json")["problems"], serde_json::json!([]));
    assert!(desktop.home.read("data/rayhold/recent.ron").contains("two.ron"));
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn work_that_is_five_seconds_old_outlives_a_kill_at_any_moment() {
    let mut desktop = Desktop::editing_room(&room("#ff0000"));
    let seed = fastrand::u64(..);
    let mut rng = fastrand::Rng::with_seed(seed);
    for round in 0..4 {
        desktop.click_cell(2 + round, 3);
        // Changes go on until the very end, so that the kill can fall in the middle of a write.
        desktop.click_cell(2 + round, 16);
        let mut busy = desktop.on_display(std::process::Command::new("xdotool"));
        let mut busy = busy.args(["key", "--repeat", "100", "--delay", "60", "ctrl+z", "ctrl+y"]).spawn().unwrap();
        sleep(Duration::from_millis(rng.u64(3600..5000)));
        if round % 2 == 0 {
            desktop.kill()
        } else {
            desktop.terminate()
        }
        _ = busy.kill().and_then(|()| busy.wait());
        desktop.xdotool("keyup ctrl keyup z keyup y");
        assert_eq!(desktop.home.read("room.ron"), room("#ff0000"), "seed {seed}");
        // With no level named, it is the unsaved work that opens.
        desktop.start(desktop.command(if round < 2 { "edit room.ron" } else { "edit" }));
        desktop.wait_for_editor();
    }
    desktop.saved_with("room.ron", "\"#.####..E\"");
    let is_draft = |file: std::io::Result<fs::DirEntry>| file.unwrap().path().extension().is_some();
    desktop.wait_until("the draft has gone", || {
        !desktop.home.path("data/rayhold/drafts").read_dir().unwrap().any(is_draft)
    });
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn a_file_that_has_gone_and_a_draft_that_cannot_be_written_are_said() {
    let desktop = Desktop::editing_room(&room("#ff0000"));
    fs::rename(desktop.home.path("room.ron"), desktop.home.path("other.ron")).unwrap();
    desktop.wait_until("it says so", || desktop.warns());
    desktop.click(CLOSE[0], CLOSE[1]);
    desktop.keys("Escape");
    assert!(desktop.warns(), "it is still open");
    assert_eq!(desktop.saved_with("room.ron", "Level"), room("#ff0000"));
    desktop.wait_until("all is well", || !desktop.warns());

    let drafts = desktop.home.path("data/rayhold/drafts");
    fs::remove_dir_all(&drafts).unwrap();
    fs::write(&drafts, "not a folder").unwrap();
    desktop.click_cell(4, 10);
    desktop.wait_until("it says that the work is in danger", || desktop.warns());
    fs::remove_file(&drafts).unwrap();
    desktop.wait_until("it has tried again", || !desktop.warns() && drafts.is_dir());
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn a_region_is_pasted_into_a_new_level_which_is_saved_in_another_folder() {
    let mut desktop = Desktop::new();
    RgbImage::from_pixel(4, 4, RED.into()).save(desktop.home.path("mine.png")).unwrap();
    desktop.home.write("room.ron", &room("mine.png"));
    desktop.start(desktop.command("edit room.ron"));
    desktop.wait_for_editor();
    desktop.keys("1");
    desktop.drag(cell(6, 9), cell(8, 10));
    desktop.keys("ctrl+c ctrl+n ctrl+v r");
    desktop.click(579, 397);
    desktop.keys("ctrl+s");
    desktop.xdotool("sleep 1 type --delay 40 levels/keep");
    desktop.keys("Return");
    desktop.wait_until("it is saved", || desktop.home.read("levels/keep.ron").contains("\"../mine.png\""));
    assert!(desktop.home.read("levels/keep.ron").contains("\"EE\""), "{}", desktop.home.read("levels/keep.ron"));
    assert!(desktop.home.run("check levels/keep.ron").status.success());
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn in_the_3d_view_a_face_is_painted_a_floor_raised_and_a_light_dragged() {
    let level = room("#ff0000").replace("version: 1,", "version: 1, things: [Light(at: (5.0, 9.5))],");
    let desktop = Desktop::editing_room(&level);
    desktop.keys("ctrl+f");
    desktop.xdotool("type --delay 60 ice");
    desktop.keys("Return Tab Tab");
    desktop.click(640, 366);
    assert_eq!(desktop.saved_with("room.ron", "west: \"ice\"").matches("ice").count(), 1);

    desktop.xdotool("mousemove 640 560 sleep 0.6 click 4 sleep 0.6");
    desktop.saved_with("room.ron", "floor_height: 0.");

    desktop.keys("1");
    desktop.drag([312, 333], [900, 333]);
    desktop.saved_with("room.ron", "Light(at: (5.0, 11.25))");
}

#[test]
#[ignore = "needs Xvfb: run scripts/test"]
fn the_editor_opens_on_one_level_after_another_and_on_one_whose_file_has_gone() {
    let desktop = Desktop::editing_room(&room("#ff0000"));
    desktop.click(CLOSE[0], CLOSE[1]);
    // Choose a level, and the first of the campaign.
    desktop.keys("Down Return Return");
    desktop.wait_until("it is played", || desktop.home.path("data/rayhold/autosave.ron").exists());
    desktop.keys("F2");
    desktop.wait_for_editor();
    sleep(Duration::from_secs(1));
    desktop.wait_for_editor();

    let desktop = Desktop::with_room(&room("#ff0000"), "play room.ron");
    desktop.wait_until("the wall shows", || desktop.wall(RED) == FIRST_HEIGHT);
    fs::remove_file(desktop.home.path("room.ron")).unwrap();
    desktop.wait_until("the error shows", || desktop.shows_error());
    desktop.keys("F2");
    assert_eq!(desktop.saved_with("room.ron", "Level"), room("#ff0000"));
}
