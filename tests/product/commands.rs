//! The commands that need no window: their results, their messages and their exit status.

use serde_json::json;

use crate::{Home, room, stderr};

fn with_room() -> Home {
    let home = Home::new();
    home.write("room.ron", &room("#ff0000"));
    home
}

fn is_near(value: &serde_json::Value, expected: f64) -> bool {
    (value.as_f64().unwrap() - expected).abs() < 1e-3
}

#[test]
fn trace_gives_the_focal_length_and_the_same_height_along_a_flat_wall() {
    let trace = with_room().json("trace room.ron --size 320x200 --fov 60");
    assert!(is_near(&trace["focal_length"], 277.128) && is_near(&trace["vertical_fov"], 39.683));
    let columns = trace["columns"].as_array().unwrap();
    assert!(columns.len() == 320 && is_near(&columns[0]["angle"], 330.078));
    assert_eq!((&columns[0]["hit"]["cell"], &columns[0]["hit"]["face"]), (&json!([8, 7]), &json!("west")));
    assert!(
        columns
            .iter()
            .all(|column| is_near(&column["hit"]["depth"], 6.0) && is_near(&column["hit"]["height"], 277.128 / 6.0))
    );
    assert!(with_room().json("trace room.ron --size 1x1 --facing -90")["columns"][0]["hit"].is_null());
}

#[test]
fn render_draws_the_slice_that_trace_describes() {
    let home = with_room();
    assert!(home.run("render room.ron -o out.png --size 320x200 --fov 60").status.success());
    let picture = image::open(home.path("out.png")).unwrap().into_rgb8();
    let red: Vec<u32> = (0..200).filter(|&y| picture.get_pixel(10, y).0 == [255, 0, 0]).collect();
    assert_eq!((picture.dimensions(), red[0], red.len()), ((320, 200), 77, 46));
}

#[test]
fn render_draws_a_save_from_where_its_player_stands() {
    let home = Home::new();
    home.write("save.ron", include_str!("../fixtures/save_v1.ron"));
    let picture = |flags: &str| {
        assert!(home.run(&format!("render --save save.ron -o out.png --size 64x40 {flags}")).status.success());
        image::open(home.path("out.png")).unwrap()
    };
    assert!(picture("") == picture("--at 3.060000000000004,1.5 --facing 0") && picture("") != picture("--at 1.5,1.5"));
    home.write("level.ron", &room("#ff0000"));
    for (arguments, status) in [("--save level.ron", 1), ("--save none.ron", 1), ("lab --save save.ron", 2), ("", 2)] {
        assert_eq!(home.run(&format!("render {arguments} -o out.png")).status.code(), Some(status), "{arguments}");
    }
}

#[test]
fn replay_walks_and_turns_by_the_second() {
    let home = with_room();
    home.write(
        "script.ron",
        "[(seconds: 10, forward: 1), (seconds: 0.5, turn: 180.0), (seconds: 1.0, interact: true)]",
    );
    let ending = home.json("replay room.ron script.ron");
    assert!(is_near(&ending["at"][0], 7.8) && is_near(&ending["at"][1], 10.5) && is_near(&ending["facing"], 90.0));
    assert_eq!(ending["finished"], false);
}

#[test]
fn bench_reports_its_frames() {
    let figures = with_room().json("bench room.ron --size 64x48 --frames 5 --threads 2 --json");
    assert!(
        figures["median_ms"].as_f64().unwrap() > 0.0 && figures["p99_ms"].as_f64() >= figures["median_ms"].as_f64()
    );
    assert_eq!((&figures["frames"], &figures["threads"]), (&json!(5), &json!(2)));
}

#[test]
fn the_built_in_campaign_is_there_in_an_empty_folder() {
    let home = Home::new();
    let levels = String::from_utf8(home.run("list levels").stdout).unwrap().replace('\n', " ");
    assert!(levels.contains("summit") && home.run(&format!("check {levels}")).status.success());
    home.write("run.ron", include_str!("../replays/gatehouse.ron"));
    assert_eq!(home.json("replay gatehouse run.ron")["finished"], true);

    home.write("turn.ron", "[(seconds: 2, turn: 60)]");
    let [played, posed] = ["--replay turn.ron --time 0.5", "--facing 30 --time 0.5"].map(|flags| {
        home.write("room.ron", &crate::room("brick"));
        assert!(home.run(&format!("render room.ron -o frame.png --size 160x90 {flags}")).status.success());
        std::fs::read(home.path("frame.png")).unwrap()
    });
    assert!(played == posed);
}

#[test]
fn a_new_level_checks_maps_and_is_not_overwritten() {
    let home = Home::new();
    for command in
        ["new first.ron", "new maze.ron --maze 9x7 --seed 3", "check first.ron maze.ron", "map maze.ron -o plan.png"]
    {
        assert!(home.run(command).status.success(), "{command}");
    }
    assert_eq!(home.run("new first.ron").status.code(), Some(1));
}

#[test]
fn bad_input_exits_1_and_names_the_place() {
    let home = Home::new();
    home.write("room.ron", &room("brik"));
    for command in ["check room.ron", "trace room.ron", "render room.ron -o out.png", "bench room.ron"] {
        let output = home.run(command);
        assert_eq!(output.status.code(), Some(1), "{command}");
        assert!(
            ["room.ron:7:28", "'E': Wall(texture: \"brik\")", "`brick`"]
                .iter()
                .all(|part| stderr(&output).contains(part))
        );
    }
    let findings: serde_json::Value = serde_json::from_slice(&home.run("check --json room.ron").stdout).unwrap();
    assert_eq!((&findings["problems"][0]["line"], &findings["problems"][0]["column"]), (&json!(7), &json!(28)));
    assert_eq!(home.run("render missing.ron -o out.png").status.code(), Some(1));
    assert_eq!(home.run("render lab -o room.ron").status.code(), Some(1));
    assert_eq!(home.read("room.ron"), room("brik"));
}

#[test]
fn no_number_in_a_flag_panics_or_hangs() {
    let home = with_room();
    let flags = [
        "facing",
        "fov",
        "wall-height",
        "eye-height",
        "pitch",
        "skew",
        "step",
        "plane-distance",
        "rays",
        "time",
        "elevation",
    ];
    let with = |value: &'static str| flags.map(|flag| format!("--{flag} {value}"));
    let odd =
        ["--at NaN,1", "--at 1e99,1", "--at 1", "--size 0x0", "--size 99999x1", "--size=-1x5", "--fov 180", "--fov 0"];
    for flag in ["NaN", "inf", "1e300", "-1e300", "x"].into_iter().flat_map(with).chain(odd.map(String::from)) {
        let output = home.run(&format!("render room.ron -o out.png {flag}"));
        assert_eq!(output.status.code(), Some(2), "{flag}: {}", stderr(&output));
    }
}

#[test]
fn every_command_explains_itself() {
    let home = Home::new();
    for command in [
        "play", "edit", "render", "trace", "diagnose", "check", "bench", "replay", "new", "import", "pack", "map",
        "list",
    ] {
        let output = home.run(&format!("{command} --help"));
        assert!(
            output.status.success()
                && String::from_utf8_lossy(&output.stdout).contains(&format!("Usage: rayhold {command}"))
        );
    }
}

#[test]
fn check_takes_a_file_of_kinds_or_a_campaign_and_names_the_file_at_fault() {
    let home = Home::new();
    home.write("game/kinds.ron", "// Ours.\nKinds(version: 1, kinds: {\n\"a\": Enemy(like: \"wardn\")})");
    home.write("game/one.ron", &room("#ff0000").replace("version: 1,", "version: 2, include: [\"kinds.ron\"],"));
    home.write("game/all.ron", r#"Campaign(version: 1, name: "All", levels: ["one.ron", "starter"])"#);
    for file in ["kinds", "one", "all"] {
        let output = home.run(&format!("check game/{file}.ron --json"));
        let findings: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        let [problem] = &findings["problems"].as_array().unwrap()[..] else { panic!("{findings}") };
        assert_eq!((output.status.code(), &problem["line"]), (Some(1), &3.into()));
        assert!(problem["file"].as_str().unwrap().ends_with("kinds.ron"), "{problem}");
        assert_eq!(problem["help"], "the nearest valid name is `warden`");
    }
    home.write("game/kinds.ron", "Kinds(version: 1)");
    assert!(home.run("check game/kinds.ron game/one.ron game/all.ron").status.success());
}

#[test]
fn a_pack_stands_for_its_game_in_every_command_and_replaces_only_a_pack() {
    let home = Home::new();
    let game = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/game");
    let run_on = |command: &str, file: &str| home.command(command).arg(game.join(file)).output().unwrap();
    home.write("notes.txt", "mine");
    assert!(stderr(&run_on("pack -o notes.txt", "campaign.ron")).contains("is not a pack"));
    assert_eq!(home.read("notes.txt"), "mine");

    for source in ["levels/cellar.ron", "campaign.ron"] {
        assert!(run_on("pack -o game.rayhold", source).status.success());
        assert_eq!(home.json("check --json game.rayhold")["ok"], true);
        assert!(run_on("render --size 64x40 -o loose.png", "levels/cellar.ron").status.success());
        assert!(home.run("render --size 64x40 -o packed.png game.rayhold").status.success());
        assert_eq!(std::fs::read(home.path("packed.png")).unwrap(), std::fs::read(home.path("loose.png")).unwrap());
    }
}

#[test]
fn a_screenshot_is_diagnosed_and_its_command_draws_the_same_fault() {
    let home = Home::new();
    assert!(
        home.run("render lab -o shot.png --distance euclidean --fov 90 --at 10.5,2.9 --facing 300").status.success()
    );
    let result = home.json("diagnose shot.png --json -o marked.png");
    assert_eq!(result["verdict"], "fisheye");
    assert!((result["fov"].as_f64().unwrap() - 90.0).abs() < 5.0, "{result}");
    assert_ne!(image::open(home.path("marked.png")).unwrap(), image::open(home.path("shot.png")).unwrap());

    let again = result["command"].as_str().unwrap().replace("rayhold play", "render -o again.png");
    assert!(home.run(&again).status.success());
    assert_eq!(home.json("diagnose again.png --json")["verdict"], "fisheye");

    let sky = home.json("diagnose shot.png --json --box 0,0,300,40");
    assert!(sky["verdict"] == "unknown" && sky["fov"].is_null(), "{sky}");
    for (arguments, status, cause) in [
        ("shot.png --box 0,0,2000,100", 1, "outside the picture, which is 1280 x 720"),
        ("shot.png --box 9,9,1,1", 2, "must lie right of the first"),
        ("shot.png -o shot.png", 1, "the screenshot itself"),
        ("lost.png", 1, "cannot read lost.png"),
    ] {
        let output = home.run(&format!("diagnose {arguments}"));
        assert!(output.status.code() == Some(status) && stderr(&output).contains(cause), "{}", stderr(&output));
    }
}

#[test]
fn an_import_prints_its_plan_and_takes_the_flags_that_it_names() {
    let home = Home::new();
    home.write("map.py", "m = [[1,1,1,1,1], [1,-2,4,7,1], [1,1,1,1,1]]");
    let output = home.run("import map.py -o map.ron --floor -2,7 --doors 4 --start 3,1");
    assert!(String::from_utf8_lossy(&output.stdout).contains("  #####\n  #.D@#\n  #####\n"), "{}", stderr(&output));
    assert!(home.run("check map.ron").status.success());
}
