//! The documentation's examples.

use std::{fs, path::Path};

use image::RgbaImage;

use super::save_and_read;
use crate::level::{campaign::Campaign, library, text};

fn page(name: &str) -> String {
    text::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").join(name)).unwrap()
}

#[test]
fn every_example_loads_without_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let pages = page("levels.md") + &page("import.md");
    let examples: Vec<&str> = pages.split("```ron\n").skip(1).map(|rest| rest.split_once("```").unwrap().0).collect();
    assert!(examples.len() >= 7);
    for example in examples {
        // The files that an example names are the reader's own.
        for name in example.split('"').filter(|word| library::is_file_path(word)) {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            match name.ends_with(".ron") {
                true => fs::write(path, library::level("starter").unwrap()).unwrap(),
                false => RgbaImage::new(24, 24).save(path).unwrap(),
            }
        }
        if example.starts_with("Campaign") {
            fs::write(folder.path().join("campaign.ron"), example).unwrap();
            Campaign::open(&folder.path().join("campaign.ron")).unwrap();
        } else {
            assert_eq!(save_and_read(folder.path(), example).report.to_string(), "", "{example}");
        }
    }
}

#[test]
fn the_reference_names_every_field() {
    let sources = [
        include_str!("../../level/format.rs"),
        include_str!("../../level/tiles.rs"),
        include_str!("../../level/things.rs"),
    ];
    let lines = sources.into_iter().flat_map(str::lines).filter(|line| line.ends_with(','));
    let fields: Vec<_> = lines.filter_map(|line| Some(line.strip_prefix("    pub ")?.split_once(':')?.0)).collect();
    let page = page("levels.md");
    let missing: Vec<_> = fields.iter().filter(|field| !page.contains(&format!("`{field}`"))).collect();
    assert!(fields.len() > 50 && missing.is_empty(), "{missing:?}");
}
