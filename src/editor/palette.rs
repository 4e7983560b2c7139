//! The tiles to paint with, and the things to place.

use bevy::math::DVec2;
use bevy_egui::egui::{self, Align2, Color32, FontId, Rect, Response, Sense, StrokeKind, Ui, vec2};

use super::{Editor, Selection, Tool, plan};
use crate::{
    app::theme,
    level::{
        VOID,
        kinds::{KindName, Kinds},
        library,
        things::{Area, Crystal, Enemy, Hint, Lever, Light, Marker, Pickup, Prop, Spot, Thing},
        tiles::{Along, Lift, Mirror, Open, Panel, TileSpec, Wall},
        write,
    },
    world::Art,
};

const SWATCH: f32 = 42.0;

fn new_tiles() -> [(&'static str, TileSpec); 13] {
    let named = |name: &str| Some(name.to_owned());
    let floor = Open { floor: named("flagstone"), ..Open::default() };
    [
        ("Wall", TileSpec::Wall(Wall { texture: named("ashlar"), ..Wall::default() })),
        ("Room", TileSpec::Open(Open { ceiling: named("beams"), ..floor.clone() })),
        ("Ground under the sky", TileSpec::Open(floor.clone())),
        ("Step", TileSpec::Open(Open { floor_height: Some(0.25), ..floor })),
        (
            "Lift",
            TileSpec::Open(Open { floor: named("lift"), lift: Some(Lift { to: 1.0, name: None }), ..Open::default() }),
        ),
        ("Door", TileSpec::Door(Default::default())),
        ("Mirror", TileSpec::Mirror(Mirror::default())),
        ("Thin mirror", TileSpec::Mirror(Mirror { along: Some(Along::Slash), ..Mirror::default() })),
        ("Thin wall", TileSpec::Thin(Panel::default())),
        ("Grate", TileSpec::Grate(Panel::default())),
        ("Glass", TileSpec::Glass(Panel::default())),
        ("Pillar", TileSpec::Pillar(Default::default())),
        ("Pushwall", TileSpec::Pushwall(Default::default())),
    ]
}

/// One of everything that can be placed, with its name.
fn stamps(kinds: &Kinds) -> Vec<(String, Thing)> {
    let at = DVec2::ZERO;
    let devices = [
        ("Light", Thing::Light(Light::default())),
        ("Exit", Thing::Exit(Spot::default())),
        ("Lever", Thing::Lever(Lever::default())),
        ("Crystal", Thing::Crystal(Crystal::default())),
        ("Secret", Thing::Secret(Spot::default())),
        ("Hint", Thing::Hint(Hint { text: "Press {use} to open doors".into(), ..Hint::default() })),
        ("Area", Thing::Area(Area::default())),
        ("Marker", Thing::Marker(Marker::default())),
    ];
    let enemies = kinds.enemies.keys().map(|name| (name.clone(), Thing::Enemy(Enemy::new(KindName::new(name), at))));
    let pickups = kinds.pickups.keys().map(|name| (name.clone(), Thing::Pickup(Pickup::new(KindName::new(name), at))));
    let mut stamps: Vec<_> =
        devices.into_iter().map(|(name, thing)| (name.into(), thing)).chain(enemies).chain(pickups).collect();

    // Props are the sprites that stand about: solid or shining, and not already something else.
    let taken: Vec<String> = stamps
        .iter()
        .filter_map(|stamp| stamp.1.sprite(kinds).map(String::from))
        .chain(["lever_on".into(), "crystal_lit".into()])
        .collect();
    let props = library::SPRITES
        .iter()
        .filter(|(name, sprite)| (sprite.radius.is_some() || sprite.light.is_some()) && !taken.contains(name));
    stamps.extend(props.map(|(name, _)| (name.clone(), Thing::Prop(Prop { sprite: name.clone(), ..Prop::default() }))));
    stamps
}

fn swatch(ui: &mut Ui, is_chosen: bool, draw: impl FnOnce(&Ui, Rect)) -> Response {
    let (rect, response) = ui.allocate_exact_size(egui::Vec2::splat(SWATCH), Sense::CLICK);
    ui.painter().rect_filled(rect, 2.0, theme::SLATE);
    draw(ui, rect);
    if is_chosen || response.hovered() {
        ui.painter().rect_stroke(
            rect,
            2.0,
            (2.0, if is_chosen { theme::BRASS } else { theme::FADED }),
            StrokeKind::Inside,
        );
    }
    response
}

pub fn show(ui: &mut Ui, editor: &mut Editor, art: &Art) {
    ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
    ui.horizontal(|ui| {
        for (label, tool) in [("Tiles", Tool::Paint), ("Things", Tool::Place)] {
            if ui
                .add(egui::Button::new(label).selected((editor.tool == Tool::Place) == (tool == Tool::Place)))
                .clicked()
            {
                editor.tool = tool;
            }
        }
        if editor.tool != Tool::Place {
            ui.menu_button("Add", |ui| add_tile(ui, editor));
        }
    });
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            if editor.tool == Tool::Place { things(ui, editor, art) } else { tiles(ui, editor, art) }
        });
    });
}

fn things(ui: &mut Ui, editor: &mut Editor, art: &Art) {
    for (name, thing) in stamps(&art.kinds) {
        let draw =
            |ui: &Ui, rect: Rect| plan::draw_thing(ui.painter(), rect.shrink(3.0), &thing, &mut editor.pictures, art);
        if swatch(ui, editor.stamp == thing, draw).on_hover_text(name).clicked() {
            editor.stamp = thing;
        }
    }
}

fn add_tile(ui: &mut Ui, editor: &mut Editor) {
    let copy = editor.draft.file().legend.get(&editor.brush).cloned().map(|tile| ("A copy of the chosen tile", tile));
    for (name, tile) in new_tiles().into_iter().chain(copy) {
        if ui.button(name).clicked() {
            let mut added = None;
            editor.edit(|file| added = file.add_tile(tile));
            if let Some(key) = added {
                editor.choose_tile(key);
            }
        }
    }
}

fn tiles(ui: &mut Ui, editor: &mut Editor, art: &Art) {
    let mut chosen = None;
    let Editor { draft, pictures, brush, .. } = editor;
    for (key, tile) in draft.file().legend.iter().map(|(&key, tile)| (key, Some(tile))).chain([(VOID, None)]) {
        let draw = |ui: &Ui, rect: Rect| {
            if let Some(tile) = tile {
                plan::draw_tile(ui.painter(), rect, tile, Along::EastWest, pictures, art);
            }
            let label = ui.painter().layout_no_wrap(
                tile.map_or("void".into(), |_| key.into()),
                FontId::monospace(12.0),
                Color32::WHITE,
            );
            let corner = Align2::LEFT_BOTTOM.align_size_within_rect(label.size() + vec2(6.0, 0.0), rect);
            ui.painter().rect_filled(corner, 0.0, theme::NIGHT);
            ui.painter().galley(corner.min + vec2(3.0, 0.0), label, Color32::WHITE);
        };
        let response = swatch(ui, *brush == key, draw);
        if response
            .on_hover_ui(|ui| _ = ui.label(tile.map_or("Nothing: the sky shows".into(), write::inline)))
            .clicked()
        {
            chosen = Some(key);
        }
    }
    if let Some(key) = chosen {
        editor.choose_tile(key);
    }
}

impl Editor {
    /// Takes up a tile, and a tool that paints if the one in hand does not.
    pub(super) fn choose_tile(&mut self, key: char) {
        self.brush = key;
        self.selection = Selection::Tile(key);
        if !matches!(self.tool, Tool::Line | Tool::Rectangle | Tool::Fill) {
            self.tool = Tool::Paint;
        }
    }
}
