use glam::DVec2;

use super::{attempt, refusal, source};
use crate::level::{
    Face,
    import::{Imported, xpm::Pixmap},
    tests::mutated,
    tiles::TileSpec,
};

fn scene(name: &str) -> Imported {
    let name = format!("cub/maps/{name}.cub");
    attempt(&name, &source(&name)).unwrap()
}

#[test]
fn the_plain_form_loses_nothing() {
    let imported = scene("plain");
    let level = imported.level();
    imported.assert_warns(&[]);
    assert_eq!(level.map, ["  ####", "###..#", "#...#", " ####"]);
    assert_eq!((level.player.at, level.player.facing), (DVec2::new(2.5, 2.5), 180.0));
    assert_eq!(level.legend[&'.'].surfaces(), [("floor", "#dc6400"), ("ceiling", "#e11e00")]);
    assert_eq!(imported.image("art/west.png").dimensions(), (3, 5));
}

#[test]
fn each_texture_is_the_one_seen_when_looking_that_way() {
    let TileSpec::Wall(wall) = &scene("plain").level().legend[&'#'] else { panic!("not a wall") };
    for looking in Face::ALL {
        assert_eq!(*wall.face(looking.opposite()), Some(format!("art/{}.png", looking.name())));
    }
}

#[test]
fn xpm_is_read_in_all_its_forms() {
    let red = [255, 0, 0, 255];
    let clear = [0; 4];
    let slate = [47, 79, 79, 255];
    let blue = [0, 0, 255, 255];
    let imported = scene("plain");
    assert_eq!(imported.pixels("art/north.png"), [red, clear, slate, blue, slate, clear, red, red]);
    assert_eq!(imported.pixels("art/south.png"), [[0, 255, 0, 255], [127, 127, 127, 255]]);
}

#[test]
fn xpm42_is_read_too() {
    let image = Pixmap::open("!XPM42\n2 1 2 1 c\n* #FF000080\n. #00FF00FF\n.*\n").unwrap().decode().unwrap();
    assert_eq!(image.into_raw(), [0, 255, 0, 255, 255, 0, 0, 128]);
}

#[test]
fn a_damaged_xpm_says_how() {
    let cause = |text: &str| Pixmap::open(text).unwrap().decode().unwrap_err();
    assert_eq!(cause(r#""2 2 1 1", ". c red", "..""#), "it has 1 of its 2 rows");
    assert_eq!(cause(r#""2 1 1 1", ". c red", ".""#), "its row 1 is too short");
    assert_eq!(cause(r#""2 1 1 1", ". c red", ".x""#), "`x` in its row 1 has no colour");
    assert_eq!(cause(r#""1 1 1 1", ". c reddish", ".""#), "\". c reddish\" names no known colour");
}

#[test]
fn a_mutant_xpm_is_refused_or_has_its_stated_size() {
    let mut rng = fastrand::Rng::with_seed(3);
    let clean = source("cub/textures/north.xpm");
    let mut decoded = 0;
    for text in (0..2000).map(|_| mutated(&clean, &mut rng)) {
        if let Some((size, Ok(image))) = Pixmap::open(&text).map(|pixmap| (pixmap.size, pixmap.decode())) {
            assert_eq!(image.dimensions(), size);
            decoded += 1;
        }
    }
    assert!(decoded > 100);
}

#[test]
fn the_old_form_has_spaced_cells_and_sprites() {
    let imported = scene("old");
    let level = imported.level();
    imported.assert_warns(&["`R` is dropped", "its black is made clear"]);
    assert_eq!(level.map, ["  ###", "###.#", "#...#", "#####"]);
    assert_eq!(
        (level.things[0].at(), level.things[0].sprite(crate::level::kinds::Kinds::built_in())),
        (DVec2::new(3.5, 1.5), Some("art/ghost.png"))
    );
    assert_eq!(imported.pixels("art/ghost.png"), [[0; 4], [255; 4]]);
    assert_eq!(imported.images.len(), 2, "four walls share one image");
}

#[test]
fn a_dialect_keeps_its_doors_and_names_the_rest() {
    let imported = scene("dialect");
    let level = imported.level();
    imported.assert_warns(&["`MUSIC`", "`E` is a second start", "`X`", "`o`", "`./textures/lost.xpm`", "no `C` line"]);
    assert_eq!(level.map[1..3], ["#.D.D.D.#", "#D####.##"]);
    assert_eq!([&'D', &'.'].map(|key| level.legend[key].main_surface()), ["art/south.png", "art/east.png"]);
}

#[test]
fn backslashes_tabs_and_comments_change_nothing() {
    let name = "cub/maps/plain.cub";
    let clean = scene("plain");
    let text = source(name).replace('/', "\\").replace("NO   ", "\tNO\t").replace("F 220", "F220");
    let text = text.replace("100,0", "100,0  # orange").replace("10W01", "10W01 // N is not here");
    assert_eq!(attempt(name, &text).unwrap().text, clean.text);
}

#[test]
fn a_bad_scene_is_refused_with_its_cause() {
    assert!(refusal("a.cub", "F 220,300,0\n111\n1N1").contains("a.cub:1:3"));
    assert!(refusal("a.cub", "F 1,2,3").contains("there is no map"));
    assert!(refusal("a.cub", "111\n111").contains("no floor"));
    assert!(refusal("a.cub", &"1".repeat(3000)).contains("3000 columns, over the limit of 2048"));
    assert!(refusal("a.cub", &format!("1N1{}111", "\n".repeat(9000))).contains("rows, over the limit of 2048"));
    assert!(refusal("a.cub", &"10\n".repeat(3000)).contains("3000 rows, over the limit of 2048"));
    assert!(refusal("a.cub", &format!("10{}1\n", "D".repeat(100)).repeat(100)).contains("over the limit of 8192"));
}

#[test]
fn an_image_over_the_limit_is_refused_from_its_header() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("huge.xpm"), r#""4000000000 4000000000 1 1""#).unwrap();
    let map = folder.path().join("a.cub");
    assert!(refusal(map.to_str().unwrap(), "NO huge.xpm\n1N1").contains("over the image size limit of 8192"));
}
