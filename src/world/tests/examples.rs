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
    let pages =
        ["levels.md", "storeys.md", "light.md", "optics.md", "kinds.md", "guide.md", "import.md"].map(page).concat();
    let examples: Vec<&str> = pages.split("```ron\n").skip(1).map(|rest| rest.split_once("```").unwrap().0).collect();
    assert!(examples.len() >= 11);
    for example in examples {
        // The files that an example names are the reader's own.
        for name in example.split('"').filter(|word| library::is_file_path(word)) {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            match path.extension().and_then(|extension| extension.to_str()) {
                Some("ron") => fs::write(path, library::level("starter").unwrap()).unwrap(),
                Some("wav" | "ogg") => fs::write(path, library::asset("sounds/key.ogg").unwrap()).unwrap(),
                _ => RgbaImage::new(24, 24).save(path).unwrap(),
            }
        }
        if example.starts_with("Campaign") {
            fs::write(folder.path().join("campaign.ron"), example).unwrap();
            Campaign::open(&crate::level::Origin::File(folder.path().join("campaign.ron"))).unwrap();
        } else if example.starts_with("Kinds") {
            fs::write(folder.path().join("kinds.ron"), example).unwrap();
            let level =
                r#"(version: 2, include: ["kinds.ron"], legend: {'.': Open()}, map: ["."], player: (at: (0, 0)))"#;
            assert_eq!(save_and_read(folder.path(), level).report.to_string(), "", "{example}");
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
        include_str!("../../level/things/mod.rs"),
    ];
    let lines = sources.into_iter().flat_map(str::lines).filter(|line| line.ends_with(','));
    let fields: Vec<_> = lines.filter_map(|line| Some(line.strip_prefix("    pub ")?.split_once(':')?.0)).collect();
    let page = ["levels.md", "storeys.md", "light.md"].map(page).concat();
    let missing: Vec<_> = fields.iter().filter(|field| !page.contains(&format!("`{field}`"))).collect();
    assert!(fields.len() > 50 && missing.is_empty(), "{missing:?}");
}

#[test]
fn the_page_on_kinds_names_every_field() {
    let sources = [include_str!("../../level/kinds/enemy.rs"), include_str!("../../level/kinds/items.rs")];
    let lines = sources.into_iter().flat_map(str::lines).filter(|line| line.contains(" = ") && !line.contains('$'));
    let fields: Vec<_> = lines.filter_map(|line| Some(line.trim().split_once(':')?.0)).collect();
    let page = page("kinds.md");
    let is_named = |field: &&&str| page.contains(&format!("`{field}`")) || page.contains(&format!("{field}: "));
    let missing: Vec<_> = fields.iter().filter(|field| !is_named(field)).collect();
    assert!(fields.len() > 60 && missing.is_empty(), "{missing:?}");
}

#[test]
fn the_guide_holds_all_of_the_stealth_example_and_nothing_else() {
    let guide = page("guide.md");
    let blocks = |language: &str| -> String {
        let fence = format!("```{language}\n");
        guide.split(&fence).skip(1).map(|rest| rest.split_once("```").unwrap().0).collect()
    };
    let lines = |text: &str| -> Vec<String> {
        let is_heading = |line: &str| line.starts_with("// ") || line.starts_with("//!");
        text.lines().filter(|line| !line.is_empty() && !is_heading(line)).map(String::from).collect()
    };
    assert_eq!(lines(&blocks("rust")), lines(include_str!("../../../examples/stealth/main.rs")));
    assert_eq!(lines(&blocks("ron")), lines(include_str!("../../../examples/stealth/assets/levels/museum.ron")));
}
