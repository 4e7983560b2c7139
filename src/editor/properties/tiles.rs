//! The fields of a tile.

use super::{Change, Form, act, edit, store};
use crate::level::{
    Face, LevelFile,
    edit::selection::Selection,
    limits::{FRACTION, HEIGHT},
    tiles::{Along, Lift, Open, Slope, TileSpec},
};

const ALONG: [Along; 4] = [Along::EastWest, Along::NorthSouth, Along::Slash, Along::Backslash];

/// An entry of the legend, and so every cell that holds it.
pub fn show_entry(form: &mut Form, key: char) -> Option<Change> {
    let file = form.file;
    let [selects, deletes] = form.row("", |ui| ["Select its cells", "Delete"].map(|label| ui.button(label).clicked()));
    let tile = file.legend.get(&key)?;
    let mut edited = tile.clone();
    show(form, &mut edited);
    if selects {
        return act(move |editor| {
            let cells =
                editor.draft.file().cells(editor.storey).filter(|&(_, found)| found == key).map(|(cell, _)| cell);
            editor.select(Selection { storey: editor.storey, cells: cells.collect(), ..Selection::default() });
        });
    }
    if deletes && (file.used_keys().contains(&key) || file.is_stood_on(key)) {
        return act(|editor| editor.status = "It is on the map, or another tile stands on it".into());
    }
    if deletes {
        return edit(move |file| _ = file.legend.remove(&key));
    }
    store(tile, edited, move |file, edited| {
        carry_wires(file, &file.legend[&key].clone(), &edited);
        file.legend.insert(key, edited);
    })
}

/// When the only tile of a name gets a name that is new, its wires go along.
pub fn carry_wires(file: &mut LevelFile, before: &TileSpec, after: &TileSpec) {
    let (Some(old), Some(new)) = (before.name(), after.name()) else { return };
    let is_only = file.legend.values().filter(|tile| tile.name() == Some(old)).count() == 1;
    if is_only && !file.wire_names().contains(new) {
        file.rename_wire(old, new);
    }
}

pub fn show(form: &mut Form, tile: &mut TileSpec) {
    let main = if matches!(tile, TileSpec::Mirror(_)) { "frame" } else { "texture" };
    if let TileSpec::Open(open) = tile {
        return ground(form, open);
    }
    form.surface(main, tile.surfaces_mut().swap_remove(0));
    if let Some(height) = tile.height_mut() {
        form.number("height", height, 1.0, HEIGHT);
    }
    match tile {
        TileSpec::Open(_) => {}
        TileSpec::Wall(wall) => {
            for face in [Face::North, Face::South, Face::East, Face::West] {
                form.surface(face.name(), wall.face_mut(face));
            }
            form.surface("top", &mut wall.top);
            form.surface("above", &mut wall.above);
        }
        TileSpec::Door(door) => {
            form.kind("key", &mut door.key, form.art.kinds.keys.keys(), Some("None"));
            form.optional_word("name", &mut door.name);
            form.surface("above", &mut door.above);
            form.choice("along", &mut door.along, &ALONG, Some("By the walls"));
        }
        TileSpec::Mirror(mirror) => {
            form.choice("along", &mut mirror.along, &ALONG, Some("A whole block"));
            form.optional_word("name", &mut mirror.name);
            form.surface("above", &mut mirror.above);
        }
        TileSpec::Thin(panel) | TileSpec::Grate(panel) | TileSpec::Glass(panel) => {
            form.choice("along", &mut panel.along, &ALONG, Some("By the walls"));
        }
        TileSpec::Pillar(pillar) => form.number("radius", &mut pillar.radius, 0.25, 0.02..=0.5),
        TileSpec::Pushwall(wall) => form.count("distance", &mut wall.distance, 2, 1..=16),
    }
    if let Some(on) = tile.on_mut() {
        let is_ground = |tile: &TileSpec| matches!(tile, TileSpec::Open(Open { lift: None, .. }));
        let grounds: Vec<char> =
            form.file.legend.iter().filter(|entry| is_ground(entry.1)).map(|entry| *entry.0).collect();
        form.choice("on", on, &grounds, Some("The ground beside it"));
    }
}

fn ground(form: &mut Form, open: &mut Open) {
    let (floor, ceiling) = open.heights();
    form.surface("floor", &mut open.floor);
    form.surface("ceiling", &mut open.ceiling);
    form.number("floor_height", &mut open.floor_height, floor, HEIGHT);
    form.number("ceiling_height", &mut open.ceiling_height, ceiling, HEIGHT);
    for (name, slope) in [("slope", &mut open.slope), ("ceiling_slope", &mut open.ceiling_slope)] {
        form.group(name, slope, Slope { towards: Face::East, rise: 0.25 }, |form, slope| {
            form.one_of("  towards", &mut slope.towards, &Face::ALL);
            form.required("  rise", &mut slope.rise, HEIGHT);
        });
    }
    form.group("lift", &mut open.lift, Lift { to: floor + 1.0, name: None }, |form, lift| {
        form.required("  to", &mut lift.to, HEIGHT);
        form.optional_word("  name", &mut lift.name);
    });
    form.surface("side", &mut open.side);
    form.surface("above", &mut open.above);
    form.surface("underside", &mut open.underside);
    form.number("thickness", &mut open.thickness, Open::USUAL_THICKNESS, 0.02..=64.0);
    form.number("reflects", &mut open.reflects, 0.3, FRACTION);
    form.number("ripples", &mut open.ripples, 0.7, FRACTION);
    form.number("depth", &mut open.depth, 0.1, FRACTION);
    form.number("hurts", &mut open.hurts, 20.0, 0.0..=1000.0);
}
