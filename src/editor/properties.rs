//! The fields of whatever is selected: the level, a tile, the player or a thing.

use bevy_egui::egui::{self, RichText, Ui};

use super::{Editor, Selection, fields::Form};
use crate::{
    app::theme,
    level::{
        Ambience, Color, Face, Fog, LevelFile, Sun,
        kinds::{BuiltInName, KindName},
        limits::{ANGLE, FRACTION, HEIGHT, LIGHT_RADIUS},
        things::Thing,
        tiles::{Along, Lift, Open, TileSpec},
        write,
    },
    world::Art,
};

const ALONG: [Along; 4] = [Along::EastWest, Along::NorthSouth, Along::Slash, Along::Backslash];

/// What the panel's widgets did to a copy of the selection.
type Change = Box<dyn FnOnce(&mut LevelFile)>;

/// A change that stores `edited`, if the widgets have made it differ from `original`.
fn change<T: serde::Serialize + 'static>(
    original: &T,
    edited: T,
    store: impl FnOnce(&mut LevelFile, T) + 'static,
) -> Option<Change> {
    // Compared as text, in which NaN is equal to itself.
    (write::inline(original) != write::inline(&edited))
        .then(|| Box::new(move |file: &mut LevelFile| store(file, edited)) as Change)
}

pub fn show(ui: &mut Ui, editor: &mut Editor, art: &Art) {
    let Editor { draft, pictures, selection, .. } = editor;
    let file = draft.file();
    let kind = |text: String| text.split('(').next().unwrap_or_default().to_owned();
    let title = match *selection {
        Selection::Tile(key) => file.legend.get(&key).map(|tile| format!("'{key}'  {}", kind(write::inline(tile)))),
        Selection::Thing(index) => file.things.get(index).map(|thing| kind(write::inline(thing))),
        Selection::Player => Some("Player".into()),
        Selection::Level => None,
    };
    let selection = if title.is_some() { *selection } else { Selection::Level };
    let mut deletes = false;
    ui.horizontal(|ui| {
        ui.label(RichText::new(title.unwrap_or("Level".into())).size(16.0).color(theme::BRASS));
        let is_needed = match selection {
            Selection::Thing(_) => false,
            Selection::Tile(key) => file.uses_tile(key),
            Selection::Level | Selection::Player => return,
        };
        let button = ui.add_enabled(!is_needed, egui::Button::new("Delete"));
        deletes = button.on_disabled_hover_text("It is on the map, or another tile stands on it").clicked();
    });

    let form = |ui: &mut Ui| {
        let form = &mut Form { ui, file, pictures, art };
        match selection {
            Selection::Level => level(form),
            Selection::Player => {
                let mut player = file.player.clone();
                form.point("at", &mut player.at);
                form.required("facing", &mut player.facing, ANGLE);
                form.choice("prism", &mut player.prism, &[true], Some("false"));
                change(&file.player, player, |file, player| file.player = player)
            }
            Selection::Tile(key) => {
                let mut edited = file.legend[&key].clone();
                tile(form, &mut edited);
                change(&file.legend[&key], edited, move |file, edited| _ = file.legend.insert(key, edited))
            }
            Selection::Thing(index) => {
                let mut edited = file.things[index].clone();
                thing(form, &mut edited);
                change(&file.things[index], edited, move |file, edited| file.things[index] = edited)
            }
        }
    };
    let grid = egui::Grid::new(format!("{selection:?}")).num_columns(2);
    let change = egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| grid.show(ui, form).inner).inner;
    let start = file.player.at;
    if let Some(change) = change {
        editor.edit(change);
    }
    // Growing the map north or west moves everything on it, and the eye and the plan go along.
    let shift = editor.draft.file().player.at - start;
    if selection == Selection::Level && shift.is_finite() {
        editor.eye.at += shift;
        editor.view.centre += shift;
    }
    if deletes {
        editor.delete_selection();
    }
}

fn level(form: &mut Form) -> Option<Change> {
    let file = form.file;
    let original =
        (file.name.clone(), file.sky.clone(), file.ambient, file.skylight, file.sun, file.fog, file.ambience);
    let (mut name, mut sky, mut ambient, mut skylight, mut sun, fog, mut ambience) = original.clone();
    form.text("name", &mut name);
    form.surface("sky", &mut sky);
    form.color("ambient", &mut ambient, Color::rgb(88, 88, 104));
    form.color("skylight", &mut skylight, Color::rgb(96, 108, 136));
    sunlight(form, &mut sun);
    let mut fog_color = fog.map(|fog| fog.color);
    let mut distance = fog.map_or(20.0, |fog| fog.distance);
    form.color("fog", &mut fog_color, Color::rgb(40, 44, 66));
    if fog_color.is_some() {
        form.required("fog distance", &mut distance, 0.1..=10_000.0);
    }
    form.choice("ambience", &mut ambience, &[Ambience::Wind, Ambience::Halls, Ambience::Silence], Some("By the sky"));

    let size = file.size();
    let mut resize = None;
    form.row("size", |ui| _ = ui.label(format!("{} x {}", size.x, size.y)));
    for edge in [Face::North, Face::South, Face::West, Face::East] {
        form.row(&format!("{} edge", edge.name()), |ui| {
            for cells in [-1, 1, 5] {
                if ui.button(format!("{cells:+}")).clicked() {
                    resize = Some(Box::new(move |file: &mut LevelFile| file.resize(edge, cells)) as Change);
                }
            }
        });
    }
    let edited = (name, sky, ambient, skylight, sun, fog_color.map(|color| Fog { color, distance }), ambience);
    resize.or(change(&original, edited, |file, edited| {
        (file.name, file.sky, file.ambient, file.skylight, file.sun, file.fog, file.ambience) = edited
    }))
}

fn sunlight(form: &mut Form, sun: &mut Option<Sun>) {
    let mut elevation = sun.map(|sun| sun.elevation);
    form.number("sun elevation", &mut elevation, 30.0, 0.0..=90.0);
    *sun =
        elevation.map(|elevation| Sun { elevation, ..sun.unwrap_or(Sun { azimuth: 200.0, elevation, color: None }) });
    if let Some(sun) = sun {
        form.required("sun azimuth", &mut sun.azimuth, ANGLE);
        form.color("sun color", &mut sun.color, Color::rgb(255, 208, 160));
    }
}

fn tile(form: &mut Form, tile: &mut TileSpec) {
    let (texture, height, on) = match tile {
        TileSpec::Open(open) => return ground(form, open),
        TileSpec::Wall(wall) => {
            form.surface("texture", &mut wall.texture);
            form.number("height", &mut wall.height, 1.0, HEIGHT);
            let faces = [
                ("north", &mut wall.north),
                ("south", &mut wall.south),
                ("east", &mut wall.east),
                ("west", &mut wall.west),
            ];
            return faces
                .into_iter()
                .chain([("top", &mut wall.top), ("above", &mut wall.above)])
                .for_each(|(name, it)| form.surface(name, it));
        }
        TileSpec::Door(door) => {
            form.kind("key", &mut door.key, form.art.kinds.keys.keys(), Some("None"));
            form.name("name", &mut door.name);
            form.surface("above", &mut door.above);
            form.choice("along", &mut door.along, &ALONG, Some("By the walls"));
            (("texture", &mut door.texture), Some(&mut door.height), &mut door.on)
        }
        TileSpec::Mirror(mirror) => {
            form.choice("along", &mut mirror.along, &ALONG, Some("A whole block"));
            form.name("name", &mut mirror.name);
            form.surface("above", &mut mirror.above);
            (("frame", &mut mirror.frame), Some(&mut mirror.height), &mut mirror.on)
        }
        TileSpec::Thin(panel) | TileSpec::Grate(panel) | TileSpec::Glass(panel) => {
            form.choice("along", &mut panel.along, &ALONG, Some("By the walls"));
            (("texture", &mut panel.texture), Some(&mut panel.height), &mut panel.on)
        }
        TileSpec::Pillar(pillar) => {
            form.number("radius", &mut pillar.radius, 0.25, 0.02..=0.5);
            (("texture", &mut pillar.texture), Some(&mut pillar.height), &mut pillar.on)
        }
        TileSpec::Pushwall(wall) => {
            form.optional("distance", &mut wall.distance, 2, |ui, cells| {
                ui.add(egui::DragValue::new(cells).range(1..=16)).changed()
            });
            (("texture", &mut wall.texture), None, &mut wall.on)
        }
    };
    form.surface(texture.0, texture.1);
    if let Some(height) = height {
        form.number("height", height, 1.0, HEIGHT);
    }
    let is_ground = |tile: &TileSpec| matches!(tile, TileSpec::Open(Open { lift: None, .. }));
    let grounds: Vec<char> = form.file.legend.iter().filter(|entry| is_ground(entry.1)).map(|entry| *entry.0).collect();
    form.choice("on", on, &grounds, Some("The ground beside it"));
}

fn ground(form: &mut Form, open: &mut Open) {
    let (floor, ceiling) = open.heights();
    form.surface("floor", &mut open.floor);
    form.surface("ceiling", &mut open.ceiling);
    form.number("floor_height", &mut open.floor_height, floor, HEIGHT);
    form.number("ceiling_height", &mut open.ceiling_height, ceiling, HEIGHT);
    form.surface("side", &mut open.side);
    form.surface("above", &mut open.above);
    form.number("reflects", &mut open.reflects, 0.3, FRACTION);
    form.number("ripples", &mut open.ripples, 0.7, FRACTION);
    form.number("depth", &mut open.depth, 0.1, FRACTION);
    form.number("hurts", &mut open.hurts, 20.0, 0.0..=1000.0);
    let mut to = open.lift.as_ref().map(|lift| lift.to);
    let mut name = open.lift.take().and_then(|lift| lift.name);
    form.number("lift to", &mut to, floor + 1.0, HEIGHT);
    if to.is_some() {
        form.name("lift name", &mut name);
    }
    open.lift = to.map(|to| Lift { to, name });
}

fn thing(form: &mut Form, thing: &mut Thing) {
    form.point("at", thing.at_mut());
    if let Some(facing) = thing.facing_mut() {
        form.number("facing", facing, 0.0, ANGLE);
    }
    match thing {
        Thing::Prop(prop) => {
            form.text("sprite", &mut prop.sprite);
            form.number("height", &mut prop.height, 0.0, HEIGHT);
            form.number("scale", &mut prop.scale, 1.0, 0.01..=16.0);
            form.number("opacity", &mut prop.opacity, 1.0, FRACTION);
            form.number("radius", &mut prop.radius, 0.2, FRACTION);
        }
        Thing::Light(light) => {
            form.color("color", &mut light.color, Color::rgb(255, 200, 140));
            form.number("radius", &mut light.radius, 5.0, LIGHT_RADIUS);
            form.number("intensity", &mut light.intensity, 1.0, 0.0..=16.0);
            form.number("height", &mut light.height, 0.6, HEIGHT);
            form.number("flicker", &mut light.flicker, 0.0, FRACTION);
            form.name("sprite", &mut light.sprite);
            form.path("path", light.at, &mut light.path);
            if !light.path.is_empty() {
                form.number("speed", &mut light.speed, 1.0, 0.0..=100.0);
            }
        }
        Thing::Pickup(pickup) => one_of(form, &mut pickup.kind, form.art.kinds.pickups.keys()),
        Thing::Enemy(enemy) => {
            one_of(form, &mut enemy.kind, form.art.kinds.enemies.keys());
            let patrols = form.art.kinds.enemies.get(enemy.kind.name()).is_some_and(|kind| kind.patrol.is_some());
            if patrols || !enemy.path.is_empty() {
                form.path("path", enemy.at, &mut enemy.path);
            }
        }
        Thing::Area(area) => {
            let mut size = area.extent();
            form.point("size", &mut size);
            if size != area.extent() {
                area.size = Some(size);
            }
            form.choice("once", &mut area.once, &[true], Some("false"));
        }
        Thing::Crystal(crystal) => form.number("seconds", &mut crystal.seconds, 5.0, 0.1..=3600.0),
        Thing::Hint(hint) => {
            form.text("text", &mut hint.text);
            form.number("radius", &mut hint.radius, 1.5, 0.1..=64.0);
            form.name("until", &mut hint.until);
        }
        Thing::Lever(_) | Thing::Exit(_) | Thing::Secret(_) | Thing::Marker(_) => {}
    }
    if let Some(targets) = thing.targets_mut() {
        form.row("targets", |ui| match targets.is_empty() {
            true => _ = ui.weak("Wire it with the Link tool"),
            false => {
                targets.retain(|target| !ui.button(format!("{target} ×")).on_hover_text("Remove this wire").clicked())
            }
        });
    }
    // Only the game that defines a component knows its fields.
    for (name, value) in thing.components() {
        form.row(name, |ui| {
            let label = egui::Label::new(RichText::new(value.get_ron()).monospace().weak()).truncate();
            ui.add(label).on_hover_text("Kept as it is written. Change it in the file.");
        });
    }
}

fn one_of<'n, B: BuiltInName>(form: &mut Form, kind: &mut KindName<B>, names: impl Iterator<Item = &'n String>) {
    let mut chosen = Some(kind.clone());
    form.kind("kind", &mut chosen, names, None);
    if let Some(chosen) = chosen {
        *kind = chosen;
    }
}
