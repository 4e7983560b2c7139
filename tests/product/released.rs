//! What the first release wrote still opens, and still ends the same.

use std::{fs, path::Path};

use serde_json::Value;

use crate::{Home, stderr};

/// A home with a copy of tests/released/ in it.
fn home() -> Home {
    let home = Home::new();
    for folder in ["", "levels", "replays"] {
        let files = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(folder)).unwrap();
        for path in files.map(|file| file.unwrap().path()).filter(|path| path.is_file()) {
            let name = Path::new(folder).join(path.file_name().unwrap());
            home.write(name.to_str().unwrap(), &fs::read_to_string(&path).unwrap());
        }
    }
    home
}

#[test]
fn every_released_run_ends_exactly_as_it_did_unless_a_mended_fault_is_why_not() {
    let home = home();
    let endings: serde_json::Map<String, Value> = serde_json::from_str(&home.read("endings.json")).unwrap();
    assert_eq!(endings.len(), 7);
    let mended: Value = serde_json::from_str(&home.read("mended.json")).unwrap();
    for (name, mut ending) in endings {
        for (field, now) in mended[&name]["differs"].as_object().into_iter().flatten() {
            ending[field] = now.clone();
        }
        assert_eq!(home.json(&format!("replay levels/{name}.ron replays/{name}.ron")), ending, "{name}");
    }
}

#[test]
fn the_released_saves_open_whole_and_play_on() {
    let home = home();
    home.write("nothing.ron", "[]");
    for save in ["save-campaign.ron", "save-mid-fight.ron"] {
        let text = home.read(save);
        let player = text.lines().find(|line| line.contains("player: (pitch")).unwrap();
        let ending = home.json(&format!("replay --save {save} nothing.ron"));
        let [x, y, health, charge] =
            [&ending["at"][0], &ending["at"][1], &ending["health"], &ending["charge"]].map(|it| it.as_f64().unwrap());
        let at = player.split("at: (").nth(1).unwrap().split(')').next().unwrap().split_once(", ").unwrap();
        assert!((at.0.parse::<f64>().unwrap() - x).abs() < 1e-12 && (at.1.parse::<f64>().unwrap() - y).abs() < 1e-12);
        assert!(player.contains(&format!("points: {health:?}")) && player.contains(&format!("charge: {charge:.0}")));
        assert_eq!(ending["enemies"][1], text.matches("enemy: (kind").count());
        assert_eq!(ending["enemies"][0], text.matches("state: Dead").count());

        let later = home.json(&format!("replay --save {save} play-on.ron"));
        let seconds = |ending: &Value| ending["seconds"].as_f64().unwrap();
        assert!((seconds(&later) - seconds(&ending) - 8.0).abs() < 1e-9 && later["at"] != ending["at"], "{later}");
        assert!(home.run(&format!("render --save {save} -o frame.png --size 64x40")).status.success());
    }
}

#[test]
fn replay_takes_a_level_or_a_save_and_says_what_is_wrong_with_either() {
    let home = home();
    for (arguments, code, complaint) in [
        ("replay play-on.ron", 2, "required"),
        ("replay lab play-on.ron --save save-campaign.ron", 2, "cannot be used with"),
        ("replay --save gone.ron play-on.ron", 1, "cannot read gone.ron"),
        ("replay --save levels/lab.ron play-on.ron", 1, "levels/lab.ron"),
        ("replay --save save-campaign.ron gone.ron", 1, "cannot read gone.ron"),
    ] {
        let output = home.run(arguments);
        assert_eq!(output.status.code(), Some(code), "{arguments}");
        assert!(stderr(&output).contains(complaint), "{arguments}: {}", stderr(&output));
    }
}
