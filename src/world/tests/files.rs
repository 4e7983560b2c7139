//! Level files as people save them.

use std::fs;

use image::{Rgb, RgbImage};

use super::{compile, save_and_read};
use crate::{
    level::{
        Origin, library, limits,
        tests::{YARD, as_people_save_it, lines, mutated, yard_with},
    },
    world::{Compiled, Level},
};

#[test]
fn built_in_content_needs_no_files() {
    assert!(!std::path::Path::new("starter").exists());
    let compiled = Compiled::read(Origin::named("starter".as_ref()));
    assert!(compiled.level.is_some() && compiled.dependencies.is_empty());
    let images = library::SURFACES.values().map(|it| &it.image).chain(library::SPRITES.values().map(|it| &it.image));
    images.for_each(|image| assert!(library::asset(image).is_some(), "{image} is not built in"));
}

#[test]
fn encodings_line_ends_tabs_backslashes_spaces_and_accents_change_nothing() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("mes décors")).unwrap();
    RgbImage::from_pixel(1, 1, Rgb([1, 2, 3])).save(folder.path().join("mes décors/tuile née.png")).unwrap();
    let clean = yard_with(&[("brick", "mes décors/tuile née.png")]);
    let expected = save_and_read(folder.path(), &clean).into_level().unwrap();
    let retyped = [clean.replace("    ", "\t"), clean.replace('/', "\\")].map(String::into_bytes);
    for bytes in as_people_save_it(&clean).into_iter().chain(retyped) {
        assert_eq!(save_and_read(folder.path(), bytes).into_level().unwrap().file, expected.file);
    }
    let escaped = save_and_read(folder.path(), clean.replace('/', "\\\\")).into_level().unwrap();
    assert_eq!(escaped.world.art.surfaces[1].picture(0, 0).mean(), 0xff03_0201);
}

#[test]
fn a_mistake_is_at_the_same_place_however_the_file_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    for bytes in as_people_save_it(&yard_with(&[("\"Café\",", "\"Café\", skye: \"dusk\",")])) {
        assert_eq!(lines(&save_and_read(folder.path(), bytes).report), ["3:19 unknown field `skye`"]);
    }
}

#[test]
fn a_broken_level_names_the_image_to_wait_for_and_loads_once_mended() {
    let folder = tempfile::tempdir().unwrap();
    let text = yard_with(&[("brick", "wall.png"), ("grass", "gras")]);
    let broken = save_and_read(folder.path(), &text);
    let report = broken.report.to_string();
    assert!(report.contains("cannot load the image `wall.png`") && report.contains("name is `grass`"), "{report}");
    assert_eq!(broken.dependencies, ["wall.png"]);
    RgbImage::new(1, 1).save(folder.path().join("wall.png")).unwrap();
    assert!(save_and_read(folder.path(), text.replace("gras", "grass")).level.is_some());
}

#[test]
fn a_file_caught_half_written_is_an_error_and_never_a_smaller_level() {
    let _shares_its_images = Level::from_text(YARD);
    for (end, _) in YARD.trim_end().char_indices() {
        assert!(compile(&YARD[..end]).report.has_errors(), "{}", &YARD[..end]);
    }
}

#[test]
fn a_surface_that_did_not_parse_is_not_also_unknown() {
    let text = yard_with(&[("legend", "surfaces: {\"moss\": (imag: \"moss.png\")}, legend"), ("grass", "moss")]);
    assert_eq!(lines(&compile(&text).report), ["4:25 unknown field `imag`"]);
}

#[test]
fn a_file_that_is_too_large_or_no_file_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("huge.ron");
    fs::File::create(&path).unwrap().set_len(limits::FILE_BYTES + 1).unwrap();
    assert!(Level::open(path).err().unwrap().to_string().contains("file size limit of 16 MiB"));
    assert!(Level::open(folder.path()).err().unwrap().to_string().contains("it is a folder"));
}

#[test]
fn moving_parts_are_limited() {
    let with_doors = |count: usize| {
        let doors = "D".repeat(count);
        let rows: String =
            doors.as_bytes().chunks(128).map(|row| format!("{:?},", str::from_utf8(row).unwrap())).collect();
        compile(&yard_with(&[("'M'", "'D': Door(), 'M'"), ("M\",", &format!("M\",{rows}"))])).report.to_string()
    };
    assert_eq!(with_doors(limits::MOVING_PARTS), "");
    assert!(with_doors(limits::MOVING_PARTS + 1).contains("limit of 8192 doors and other moving parts"));
}

#[test]
fn a_mutant_level_compiles_or_has_an_error() {
    let clean = &library::level("starter").unwrap().replace("dusk", "#203040");
    let _shares_its_images = Level::from_text(clean);
    let mut rng = fastrand::Rng::with_seed(4);
    for text in (0..150).map(|_| mutated(clean, &mut rng)) {
        let compiled = compile(&text);
        assert_ne!(compiled.level.is_some(), compiled.report.has_errors(), "{text}");
    }
}
