//! The plan and the 3D view, and what a tool needs of either: what is under the pointer, and a way to mark cells.

pub mod eye;
pub mod perspective;
pub mod plan;
pub mod scene;

use bevy::math::{DVec2, IVec2};
use bevy_egui::egui::{self, Align2, Color32, FontId, Painter, Pos2, StrokeKind};

use super::{Editor, symbols};
use crate::{
    app::{map_view::MapView, theme},
    level::{
        Face, LevelFile,
        edit::{map::Characters, parts::Part, selection::Selection, shapes::cell_under},
        tiles::TileSpec,
    },
    world::{Art, centre_of},
};
use perspective::Perspective;

/// Something that stands on the map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Object {
    Thing(usize),
    Start,
}

impl Object {
    pub fn all(file: &LevelFile) -> impl Iterator<Item = Self> + use<> {
        (0..file.things.len()).map(Self::Thing).chain([Self::Start])
    }

    /// Its storey and its position.
    pub fn place(self, file: &LevelFile) -> Option<(u8, DVec2)> {
        match self {
            Self::Thing(index) => file.things.get(index).map(|thing| (thing.storey(), thing.at())),
            Self::Start => Some((file.player.storey, file.player.at)),
        }
    }

    pub fn is_in(self, selection: &Selection) -> bool {
        match self {
            Self::Thing(index) => selection.things.contains(&index),
            Self::Start => selection.has_start,
        }
    }

    pub fn alone(self, storey: u8) -> Selection {
        match self {
            Self::Thing(index) => Selection { storey, things: [index].into(), ..Selection::default() },
            Self::Start => Selection { storey, has_start: true, ..Selection::default() },
        }
    }
}

/// What is under the pointer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pointer {
    /// Where a thing would be put down: before a wall, and not in it.
    pub point: DVec2,
    pub height: f64,
    pub cell: IVec2,
    pub storey: u8,
    pub part: Part,
    /// In the 3D view, the side of the cell that it is on, if it is on one.
    pub face: Option<Face>,
    pub object: Option<Object>,
}

impl Pointer {
    /// The tile that the part belongs to: under a door or a pillar, its ground.
    fn tile(self, file: &LevelFile) -> Option<TileSpec> {
        let own = file.tile_on(self.storey, self.cell)?;
        if self.part.is_of_ground() && own.stands_on_ground() {
            return file.ground(&Characters::of(file, self.storey), self.cell).cloned().map(TileSpec::Open);
        }
        Some(own.clone())
    }

    pub fn surface(self, file: &LevelFile) -> Option<String> {
        Some(self.tile(file)?.surface_of(self.part).map_or_else(|| file.usual_wall_surface(), String::from))
    }

    /// For the status line.
    pub fn describe(self, file: &LevelFile) -> String {
        let place = format!("({}, {})", self.cell.x, self.cell.y);
        let what = match (self.object, file.tile_on(self.storey, self.cell)) {
            (Some(Object::Start), _) => "the start".into(),
            (Some(Object::Thing(index)), _) => file.things.get(index).map(symbols::thing_name).unwrap_or_default(),
            (None, None) => "void".into(),
            (None, Some(tile)) if self.part == Part::Whole => symbols::describe(tile),
            (None, Some(tile)) => format!("{} of {}", self.part.name(), symbols::describe(tile)),
        };
        format!("{place}  {what}.")
    }
}

pub enum View<'a> {
    Plan { map: MapView, art: &'a Art },
    Scene(&'a Perspective<'a>),
}

impl View<'_> {
    pub fn is_plan(&self) -> bool {
        matches!(self, Self::Plan { .. })
    }

    pub fn pointer(&self, editor: &Editor, position: Pos2) -> Option<Pointer> {
        let file = editor.draft.file();
        let map = match self {
            Self::Plan { map, .. } => map,
            Self::Scene(perspective) => return perspective.pointer(file, editor.storey, position),
        };
        let point = map.to_map(position);
        let reach = f64::from(6.0 / map.zoom).max(0.35);
        let distance = |object: Object| {
            let (storey, at) = object.place(file)?;
            (storey == editor.storey && at.distance(point) < reach).then(|| (at.distance(point).to_bits(), object))
        };
        let object = Object::all(file).filter_map(distance).min_by_key(|found| found.0).map(|found| found.1);
        let cell = cell_under(point);
        Some(Pointer { point, height: 0.0, cell, storey: editor.storey, part: Part::Whole, face: None, object })
    }

    /// Where a point of a storey's floor shows.
    pub fn to_screen(&self, storey: u8, point: DVec2) -> Option<Pos2> {
        match self {
            Self::Plan { map, .. } => Some(map.to_screen(point)),
            Self::Scene(perspective) => perspective.to_screen(perspective.on_floor(storey, point)),
        }
    }

    /// The corners of the rectangle of cells that are worth marking.
    pub fn visible_cells(&self) -> [IVec2; 2] {
        match self {
            Self::Plan { map, .. } => [map.rect.min, map.rect.max].map(|corner| cell_under(map.to_map(corner))),
            Self::Scene(perspective) => perspective.near_cells(),
        }
    }

    pub fn tint(&self, painter: &Painter, storey: u8, cells: impl IntoIterator<Item = IVec2>, color: Color32) {
        let [first, last] = self.visible_cells();
        let mut mesh = egui::Mesh::default();
        for cell in cells.into_iter().filter(|cell| (cell.cmpge(first) & cell.cmple(last)).all()) {
            match self {
                Self::Plan { map, .. } => mesh.add_colored_rect(map.cells(cell, cell), color),
                Self::Scene(perspective) => perspective.add_cell(&mut mesh, storey, cell, color),
            }
        }
        painter.add(mesh);
    }

    pub fn mark_pointer(&self, painter: &Painter, pointer: Pointer) {
        match self {
            Self::Plan { map, .. } => {
                painter.rect_stroke(
                    map.cells(pointer.cell, pointer.cell),
                    0.0,
                    (1.0, Color32::WHITE),
                    StrokeKind::Inside,
                );
            }
            Self::Scene(perspective) => perspective.outline(painter, pointer),
        }
    }

    /// Writes the size of a dragged rectangle by its moving corner.
    pub fn mark_size(&self, painter: &Painter, storey: u8, from: IVec2, to: IVec2) {
        let Some(at) = self.to_screen(storey, centre_of(to)) else { return };
        let size = (to - from).abs() + 1;
        let text = format!("{} x {}", size.x, size.y);
        symbols::badge(
            painter,
            at + egui::vec2(14.0, -10.0),
            Align2::LEFT_BOTTOM,
            &text,
            FontId::monospace(12.0),
            theme::PARCHMENT,
        );
    }
}
