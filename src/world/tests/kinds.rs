//! What `check` says of kinds, included files, areas and logic, and what the editor does with them.

use std::fs;

use fastrand::Rng;
use glam::DVec2;
use image::RgbaImage;

use super::{compile, save_and_read};
use crate::level::{
    Origin,
    edit::Draft,
    kinds::{KindName, Kinds},
    library,
    tests::{as_people_save_it, lines, mutated},
    things::{Area, Enemy, Thing},
};

const LEVEL: &str = r#"Level(
    version: 2,
    kinds: {
        "brute": Enemy(like: "sentinel", health: 400, patrol: (speed: 1), attack: Volley(shot: "dart"), drop: "gem"),
        "dart": Shot(speed: 9),
        "bow": Weapon(shot: "dart", fan: [0, 5], sound: "bite"),
        "jade": Key(),
        "gem": Pickup(sprite: "urn", key: "jade"),
    },
    legend: {'.': Open(), 'J': Door(key: "jade"), 'G': Door(name: "gate")},
    map: ["..J.G."],
    player: (at: (0.5, 0.5), weapons: ["bow"]),
    things: [
        Enemy(kind: "brute", at: (1.5, 0.5), path: [(0.5, 0.5)]),
        Area(at: (3.5, 0.5), size: (1, 1), targets: ["near"]),
        Marker(at: (1.5, 0.5), components: {"Own": (a: None, b: [], /* kept */ c: Odd(1))}),
        Exit(at: (5.5, 0.5)),
    ],
    logic: {"gate": Delay(of: "any", seconds: 1), "any": Any(["near"])},
)
"#;

fn problems(old: &str, new: &str) -> Vec<String> {
    assert!(LEVEL.contains(old), "{old}");
    lines(&compile(&LEVEL.replacen(old, new, 1)).report)
}

#[test]
fn a_level_that_uses_all_of_it_is_sound() {
    assert_eq!(compile(LEVEL).report.to_string(), "");
}

#[test]
fn each_mistake_is_one_message_at_its_place() {
    for (old, new, expected) in [
        ("like: \"sentinel\"", "like: \"sentinal\"", "4:30 unknown enemy `sentinal`"),
        ("like: \"sentinel\"", "like: \"dart\"", "4:30 unknown enemy `dart`"),
        ("like: \"sentinel\", ", "", "4:18 this enemy has no `idle` sprite"),
        ("health: 400", "helth: 400", "4:42 unknown field `helth`"),
        ("health: 400", "health: -4", "4:50 `health` must be from 1 to 100000, but is -4.0"),
        ("(speed: 1)", "(speed: NaN)", "4:71 `speed` must be a finite number from 0 to 20, but is NaN"),
        ("Volley(shot: \"dart\")", "Volley(shot: \"dirt\")", "4:96 unknown shot `dirt`"),
        ("Volley(", "Throw(", "4:83 unknown name `Throw`: expected one of Bite, Volley"),
        ("drop: \"gem\"", "drop: \"gum\"", "4:111 unknown pickup `gum`"),
        ("[0, 5]", "[]", "6:42 `fan` must hold from 1 to 32 angles, but holds 0"),
        ("\"bite\"", "\"bight\"", "6:57 unknown sound `bight`"),
        ("\"urn\"", "\"earn\"", "8:31 unknown sprite `earn`"),
        ("Door(key: \"jade\")", "Door(key: \"jude\")", "10:42 unknown key `jude`"),
        ("[\"bow\"]", "[\"bough\"]", "12:40 unknown weapon `bough`"),
        ("kind: \"brute\"", "kind: \"brut\"", "14:21 unknown enemy `brut`"),
        ("kind: \"brute\"", "kind: brute", "14:21 unknown name `brute`: expected one of Sentinel, Scuttler, Warden"),
        ("size: (1, 1)", "size: (1, 0)", "15:40 y must be from 0.1 to 4096, but is 0.0"),
        ("[\"near\"])", "[\"near\", \"any\"])", "15:62 `any` is powered by its `logic`, so nothing can target it"),
        ("of: \"any\"", "of: \"ani\"", "19:31 broken link: nothing powers `ani`"),
        ("Any([\"near\"])", "Any([\"near\", \"any\"])", "19:58 `any` depends on itself"),
        ("Any([\"near\"])", "Any(\"near\", \"near\")", "19:62 expected opening `[`"),
        ("path: [(0.5, 0.5)]", "path: [(9.5, 0.5)]", "14:53 this point is outside the map"),
        (
            "name: \"gate\"",
            "name: \"gate\", key: Gold",
            "10:80 a door with a `name` opens only to that, so its `key` does nothing",
        ),
        ("patrol: (speed: 1), ", "", "14:52 `brute` does not patrol"),
        (", drop: \"gem\"", "", "17:9 this exit cannot be reached from the start"),
    ] {
        assert_eq!(problems(old, new), [expected], "{new}");
    }
}

#[test]
fn a_newcomers_slips_get_the_right_advice() {
    for (old, new, advice) in [
        ("(speed: 1)", "true", "write `()`"),
        ("Volley(", "(", "`Bite(damage: 3)`"),
        ("kind: \"brute\"", "kind: Brute", "as in \"brute\""),
        ("Any([\"near\"])", "Not(Once(\"near\"))", "do not nest"),
        ("\"bite\"", "\"bite.mp3\"", "cannot load the sound"),
    ] {
        let report = compile(&LEVEL.replacen(old, new, 1)).report;
        assert!(report.problems.len() == 1 && report.to_string().contains(advice), "{report}");
    }
}

#[test]
fn the_editor_makes_no_wire_that_could_not_work() {
    let (_folder, draft) = draft_of(LEVEL);
    for (column, cause) in [(2, "key"), (4, "logic")] {
        assert!(draft.file().clone().link_switch(1, 0, (column, 0).into()).unwrap_err().contains(cause));
    }
}

#[test]
fn kinds_that_are_like_each_other_in_a_circle_are_refused() {
    let found = problems("Shot(speed: 9)", r#"Shot(like: "b"), "b": Shot(like: "dart")"#);
    assert!(found.len() == 2 && found.iter().all(|line| line.contains("in a circle")), "{found:?}");
}

#[test]
fn a_version_1_level_that_uses_anything_newer_is_told_to_say_version_2() {
    let level = |tile: &str, player: &str, fields: &str| {
        let legend = format!("{{'.': Open(), 'D': {tile}}}");
        format!(r#"(version: 1, legend: {legend}, map: ["."], player: (at: (0.5, 0.5), {player}), {fields})"#)
    };
    let fields = [
        r#"kinds: {"a": Key()}"#,
        r#"logic: {"a": External}"#,
        "things: [Area(at: (0.5, 0.5))]",
        "things: [Marker(at: (0.5, 0.5))]",
        r#"things: [Enemy(kind: "warden", at: (0.5, 0.5))]"#,
        r#"things: [Pickup(kind: "oil", at: (0.5, 0.5))]"#,
        r#"things: [Exit(at: (0.5, 0.5), components: {"A": ()})]"#,
    ];
    let others = [level(r#"Door(key: "gold")"#, "", ""), level("Wall()", "weapons: []", "")];
    for text in fields.map(|fields| level("Wall()", "", fields)).into_iter().chain(others) {
        assert!(compile(&text).report.to_string().contains("write `version: 2`"), "{text}");
        assert!(compile(&text.replace("version: 1", "version: 2")).level.is_some(), "{text}");
    }
}

const SHARED: &str = r#"Kinds(
    version: 1,
    sprites: {"ogre": (image: "art/ogre.png")},
    kinds: {"ogre": Enemy(sprites: (idle: "ogre", die: "art\dead.png"), sounds: (die: "groan.wav"))}, // Café
)
"#;

fn with_shared(shared: impl AsRef<[u8]>) -> (tempfile::TempDir, super::Compiled) {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir_all(folder.path().join("common/art")).unwrap();
    for image in ["ogre", "dead"] {
        RgbaImage::new(2, 2).save(folder.path().join(format!("common/art/{image}.png"))).unwrap();
    }
    fs::write(folder.path().join("common/groan.wav"), library::asset("sounds/bite.ogg").unwrap()).unwrap();
    fs::write(folder.path().join("common/kinds.ron"), shared).unwrap();
    let level = LEVEL
        .replace("like: \"sentinel\"", "like: \"ogre\"")
        .replace("kinds:", r#"include: ["common\kinds.ron"], kinds:"#);
    let compiled = save_and_read(folder.path(), level);
    (folder, compiled)
}

#[test]
fn an_included_file_finds_its_art_beside_itself_however_it_is_saved() {
    for bytes in as_people_save_it(SHARED) {
        let (_folder, compiled) = with_shared(bytes);
        let mut dependencies = compiled.dependencies.clone();
        dependencies.sort();
        assert_eq!(
            dependencies,
            ["common/art/dead.png", "common/art/ogre.png", "common/groan.wav", "common/kinds.ron"]
        );
        let level = compiled.into_level().unwrap();
        let brute = &level.kinds().enemies["brute"];
        assert!(brute.sprites.all().all(|name| level.world.art.sprite(name).is_some()));
        assert!(level.world.art.sound(&brute.sounds.die).is_some());
    }
}

#[test]
fn a_mistake_in_an_included_file_is_shown_in_that_file_and_only_there() {
    for (old, new, expected) in [
        ("sounds:", "sonds:", "4:73 unknown field `sonds`"),
        ("Enemy(", "Enemy(speed: 99, ", "4:34 `speed` must be from 0 to 20, but is 99.0"),
        ("ogre.png\"", "ogre.png\", fps: 999", "3:52 `fps` must be from 0 to 240"),
        ("groan.wav", "moan.wav", "4:87 cannot load the sound `common/moan.wav`"),
        ("version: 1", "version: 2", "2:14 format version 2 is newer"),
    ] {
        let (_folder, compiled) = with_shared(SHARED.replacen(old, new, 1));
        let report = compiled.report;
        assert!(compiled.level.is_none() && report.problems.is_empty(), "{report}");
        assert!(
            report.to_string().contains("kinds.ron:") && lines(&report.included[0])[0].starts_with(expected),
            "{report}"
        );
    }
    let missing = compile(&LEVEL.replace("kinds:", r#"include: ["gone.ron"], kinds:"#));
    assert!(
        lines(&missing.report)[0].starts_with("3:15 cannot read `gone.ron`") && missing.dependencies == ["gone.ron"]
    );
}

#[test]
fn every_sprite_and_sound_of_the_built_in_kinds_exists() {
    let art = &compile(LEVEL).level.unwrap().world.art;
    let Kinds { enemies, weapons, shots, pickups, keys } = Kinds::built_in();
    let sprites = (enemies.values().flat_map(|kind| kind.sprites.all()))
        .chain(weapons.values().flat_map(|kind| kind.held.iter().chain(&kind.firing)))
        .chain(shots.values().map(|kind| &kind.sprite))
        .chain(pickups.values().map(|kind| &kind.sprite))
        .chain(keys.values().map(|kind| &kind.icon));
    sprites.for_each(|name| assert!(art.sprite(name).is_some(), "{name}"));
    let sounds = weapons.values().map(|kind| &kind.sound).chain(pickups.values().map(|kind| &kind.sound));
    sounds.for_each(|name| assert!(art.sound(name).is_some(), "{name}"));
}

#[test]
fn any_slip_gives_a_level_or_an_error() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..1000 {
        let text = mutated(LEVEL, &mut rng);
        let compiled = compile(&text);
        assert_eq!(compiled.level.is_none(), compiled.report.has_errors(), "{text}");
        assert_eq!(compiled.report.to_string().is_empty(), compiled.report.problems.is_empty());
    }
}

fn draft_of(text: &str) -> (tempfile::TempDir, Draft) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("level.ron"), text).unwrap();
    let draft = Draft::open(&Origin::File(folder.path().join("level.ron"))).unwrap();
    (folder, draft)
}

#[test]
fn the_editor_keeps_kinds_logic_and_components_as_they_are_written() {
    let (_folder, mut draft) = draft_of(LEVEL);
    draft.edit(false, |file| *file.things[2].at_mut() = DVec2::new(3.5, 0.5)).unwrap();
    assert_eq!(draft.text(), LEVEL.replace("Marker(at: (1.5", "Marker(at: (3.5"));
    draft.edit(false, |file| _ = file.things.remove(0)).unwrap();
    draft.edit(false, |file| file.things.rotate_left(1)).unwrap();
    assert!(draft.text().contains(r#""Own":(a: None, b: [], /* kept */ c: Odd(1))"#), "{}", draft.text());
}

#[test]
fn the_editor_raises_the_version_only_when_it_must() {
    let (_folder, mut draft) = draft_of(library::level("starter").unwrap());
    let warden = Thing::Enemy(Enemy::new(KindName::new("warden"), DVec2::splat(2.5)));
    draft.edit(false, |file| file.things.push(warden)).unwrap();
    assert!(draft.text().contains("version: 1") && draft.text().contains("kind: Warden"));
    draft.edit(false, |file| file.things.push(Thing::Area(Area::default()))).unwrap();
    assert!(draft.text().contains("version: 2"));
    draft.undo();
    assert!(draft.text().contains("version: 1"));
}
