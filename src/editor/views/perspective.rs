//! Between the 3D view's pixels and the level: what a pixel shows, and where a point or a cell shows.

use bevy::math::{DVec2, DVec3, IVec2, UVec2};
use bevy_egui::egui::{self, Color32, Painter, Pos2, Rect, pos2, vec2};

use super::{Object, Pointer, eye::Eye};
use crate::{
    engine::CurrentLevel,
    level::{
        Face, LevelFile,
        edit::{parts::Part, shapes::cell_under},
        tiles::{Mirror, TileSpec, Wall},
    },
    render::{Lens, Projection},
    world::{
        TileKind, World, centre_of,
        contact::Contact,
        look,
        trace::{End, Line},
    },
};

/// Things and cells further away than this are not marked.
const REACH: f64 = 32.0;
/// A shape is cut off where it comes nearer than this.
const NEAREST: f64 = 0.05;
/// In points, of what stands for a thing that shows nothing.
const ICON_SIZE: f32 = 24.0;
/// A thing that is put on a wall stands this far before it.
const CLEARANCE: f64 = 0.25;

pub struct Perspective<'a> {
    pub world: &'a World,
    /// Its pixels are egui's points.
    projection: Projection,
    pub rect: Rect,
}

impl<'a> Perspective<'a> {
    pub fn new(current: &'a CurrentLevel, eye: &Eye, lens: Lens, rect: Rect) -> Self {
        let size = UVec2::new(rect.width().round() as u32, rect.height().round() as u32).max(UVec2::ONE);
        let projection = Projection::new(&eye.camera(&current.level, lens.corrected()), &current.world, size);
        Self { world: &current.world, projection, rect }
    }

    fn eye(&self) -> DVec3 {
        self.projection.eye.extend(self.projection.elevation)
    }

    /// How many degrees the view turns to keep up with a pointer that moves by one point.
    pub fn degrees_per_point(&self) -> f64 {
        self.projection.column_width.to_degrees()
    }

    fn depth(&self, point: DVec3) -> f64 {
        (point.truncate() - self.projection.eye).dot(self.projection.facing)
    }

    pub fn to_screen(&self, point: DVec3) -> Option<Pos2> {
        let Projection { eye, across, focal_length, unit_height, horizon, elevation, .. } = self.projection;
        let depth = self.depth(point);
        let right = (point.truncate() - eye).dot(across) * focal_length / depth;
        let row = horizon - (point.z - elevation) * unit_height / depth;
        let position = pos2(self.rect.center().x + right as f32, self.rect.top() + row as f32);
        (depth > NEAREST * 0.99 && position.is_finite()).then_some(position)
    }

    fn line_through(&self, position: Pos2) -> Line {
        let Projection { facing, across, column_width, unit_row_height, horizon, .. } = self.projection;
        let direction = facing + across * f64::from(position.x - self.rect.center().x) * column_width;
        let climb = (horizon - f64::from(position.y - self.rect.top())) * unit_row_height;
        Line { is_barred: true, ..Line::new(self.eye(), direction.extend(climb)) }
    }

    pub fn on_floor(&self, storey: u8, point: DVec2) -> DVec3 {
        point.extend(self.world.floor_on(storey, point))
    }

    pub fn near_cells(&self) -> [IVec2; 2] {
        [-REACH, REACH].map(|reach| cell_under(self.projection.eye + reach))
    }

    /// The rectangle that a thing or its icon covers, unless it is out of sight.
    pub fn rect_of(&self, file: &LevelFile, object: Object) -> Option<Rect> {
        let (storey, at) = object.place(file)?;
        if !(0.3..REACH).contains(&self.depth(at.extend(0.0))) || at.distance(self.projection.eye) > 2.0 * REACH {
            return None;
        }
        let art = &self.world.art;
        let (bottom, size) = match object {
            Object::Thing(index) => {
                let thing = &file.things[index];
                let proportions = look::proportions(thing, art);
                let extent = art.sprite_of(thing).map_or(DVec2::ZERO, |sheet| sheet.extent().into());
                (proportions.height, extent * proportions.scale)
            }
            Object::Start => (0.0, DVec2::ZERO),
        };
        let middle = self.on_floor(storey, at) + DVec3::Z * (bottom + if size.y > 0.0 { size.y / 2.0 } else { 0.12 });
        let size = (size * self.projection.unit_height / self.depth(middle)).as_vec2();
        let rect =
            Rect::from_center_size(self.to_screen(middle)?, vec2(size.x, size.y).max(egui::Vec2::splat(ICON_SIZE)));
        (rect.is_finite() && rect.intersects(self.rect) && self.world.in_sight(self.eye(), middle)).then_some(rect)
    }

    /// What a pixel shows. Where that is the sky, it is the cell of `storey` that would be there, if there is one.
    pub fn pointer(&self, file: &LevelFile, storey: u8, position: Pos2) -> Option<Pointer> {
        let covers = |object| Some((self.rect_of(file, object).filter(|rect| rect.contains(position))?, object));
        let smallest = Object::all(file).filter_map(covers).min_by_key(|(rect, _)| rect.area().to_bits());
        let object = smallest.map(|(_, object)| object);

        let line = self.line_through(position);
        let traced = self.world.trace(&line, 8.0 * REACH);
        let point = line.at(traced.depth);
        let on_level = |point: DVec3, storey, part| {
            let cell = cell_under(point.truncate());
            Pointer { point: point.truncate(), height: point.z, cell, storey, part, face: None, object: None }
        };
        let hit = match traced.end {
            End::Plane { cell, normal } => {
                let (storey, part) = self.plane_part(file, cell, point, normal.z > 0.0);
                Some(Pointer { cell, ..on_level(point, storey, part) })
            }
            End::Face(contact) => Some(Pointer {
                point: point.truncate() + contact.normal * CLEARANCE,
                cell: contact.cell,
                face: (contact.front != contact.cell).then(|| Face::towards(contact.normal)),
                ..on_level(point, contact.storey, self.upright_part(file, &contact, point))
            }),
            End::Open | End::Lost | End::Buried => {
                let depth = (file.base(storey) - line.from.z) / line.direction.z;
                (0.0..2.0 * REACH).contains(&depth).then(|| on_level(line.at(depth), storey, Part::Whole))
            }
        };
        let own = |object: Object| object.place(file).map(|(storey, at)| on_level(at.extend(0.0), storey, Part::Whole));
        hit.or_else(|| own(object?)).map(|hit| Pointer { object, ..hit })
    }

    fn plane_part(&self, file: &LevelFile, cell: IVec2, point: DVec3, is_floor: bool) -> (u8, Part) {
        const NEARLY: f64 = 0.01;
        let at = point.truncate().clamp(cell.as_dvec2() + 1e-6, cell.as_dvec2() + 1.0 - 1e-6);
        let has_tile = |storey: &u8| file.tile_on(*storey, cell).is_some();
        let is_below = |storey: &u8| self.world.floor_on(*storey, at) < point.z + NEARLY;
        // In a stairwell the highest floor is not that of the highest storey.
        let by_floor = |one: &u8, other: &u8| self.world.floor_on(*one, at).total_cmp(&self.world.floor_on(*other, at));
        let below = file.all_storeys().filter(has_tile).filter(is_below);
        let storey = if is_floor { below.max_by(by_floor) } else { below.max() }.unwrap_or(0);
        let tile = self.world.tile_on(storey, cell);
        if is_floor {
            let is_on_floor = point.z < self.world.floor_on(storey, at) + NEARLY;
            return match file.tile_on(storey, cell) {
                Some(tile) if tile.is_block() => (storey, Part::Top),
                _ if is_on_floor => (storey, Part::Floor),
                // A roof, or the lid of a pillar.
                Some(TileSpec::Open(_)) => (storey, Part::Above),
                _ => (storey, Part::Top),
            };
        }
        let is_own = tile.slot.is_roofed() && (tile.ceiling().at(at - centre_of(cell)) - point.z).abs() < NEARLY;
        match file.all_storeys().filter(has_tile).find(|storey| !is_below(storey)) {
            Some(above) if !is_own => (above, Part::Underside),
            _ if matches!(file.tile_on(storey, cell), Some(TileSpec::Door(_))) => (storey, Part::Above),
            _ => (storey, Part::Ceiling),
        }
    }

    fn upright_part(&self, file: &LevelFile, contact: &Contact, point: DVec3) -> Part {
        let Contact { cell, storey, .. } = *contact;
        let face = Face::towards(contact.normal);
        let is_high = point.z > self.world.foot_of(storey, cell, face) + 1.0;
        match file.tile_on(storey, cell) {
            _ if contact.front == cell => Part::Face(face),
            Some(TileSpec::Wall(Wall { above: Some(_), .. }) | TileSpec::Mirror(Mirror { above: Some(_), .. }))
                if is_high =>
            {
                Part::Above
            }
            Some(tile) if tile.is_block() => Part::Face(face),
            _ if point.z <= self.world.floor_on(storey, point.truncate() - contact.normal * 1e-3) + 1e-3 => Part::Side,
            _ => Part::Above,
        }
    }

    fn floor_corners(&self, storey: u8, cell: IVec2) -> [DVec3; 4] {
        let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(DVec2::from);
        corners.map(|corner| self.on_floor(storey, cell.as_dvec2() + corner * 0.998 + 0.001))
    }

    /// Of a side of a cell, from the floor before it to the cell's top.
    fn face_corners(&self, storey: u8, cell: IVec2, face: Face) -> [DVec3; 4] {
        let bottom = self.world.foot_of(storey, cell, face);
        let top = match self.world.tile_on(storey, cell).kind {
            TileKind::Block { height: None } => self.world.tile_on(storey, cell + face.outward()).slot.ceiling,
            _ => self.world.floor_on(storey, centre_of(cell)),
        };
        let top = if top.is_finite() { top } else { bottom + 1.0 };
        let middle = centre_of(cell) + face.normal() * 0.501;
        [(-0.5, bottom), (0.5, bottom), (0.5, top), (-0.5, top)]
            .map(|(side, z)| (middle + face.normal().perp() * side).extend(z))
    }

    /// The part of a flat shape that is before the eye, on the screen.
    fn clipped(&self, corners: [DVec3; 4]) -> Vec<Pos2> {
        let mut kept = Vec::new();
        for (index, &from) in corners.iter().enumerate() {
            let to = corners[(index + 1) % 4];
            let [before, after] = [from, to].map(|corner| self.depth(corner) - NEAREST);
            if before >= 0.0 {
                kept.push(from);
            }
            if (before >= 0.0) != (after >= 0.0) {
                kept.push(from.lerp(to, before / (before - after)));
            }
        }
        kept.into_iter().filter_map(|corner| self.to_screen(corner)).collect()
    }

    /// Adds those of a cell's floor and sides whose middles are in sight.
    pub fn add_cell(&self, mesh: &mut egui::Mesh, storey: u8, cell: IVec2, color: Color32) {
        let is_block = self.world.tile_on(storey, cell).is_block();
        let faces = Face::ALL.into_iter().filter(|_| is_block).map(|face| self.face_corners(storey, cell, face));
        for corners in faces.chain([self.floor_corners(storey, cell)]) {
            let points = self.clipped(corners);
            let middle = corners[0].midpoint(corners[2]) + DVec3::Z * 0.01;
            if points.len() < 3 || !self.world.in_sight(self.eye(), middle) {
                continue;
            }
            let first = mesh.vertices.len() as u32;
            points.iter().for_each(|&point| mesh.colored_vertex(point, color));
            (2..points.len() as u32).for_each(|corner| mesh.add_triangle(first, first + corner - 1, first + corner));
        }
    }

    /// Draws the edge of what is pointed at.
    pub fn outline(&self, painter: &Painter, pointer: Pointer) {
        let Pointer { storey, cell, .. } = pointer;
        let corners = match (pointer.part, pointer.face) {
            _ if pointer.object.is_some() => return,
            (Part::Face(_) | Part::Side, Some(face)) => self.face_corners(storey, cell, face),
            (Part::Ceiling | Part::Underside | Part::Top, _) => {
                self.floor_corners(storey, cell).map(|corner| corner.with_z(pointer.height))
            }
            _ => self.floor_corners(storey, cell),
        };
        let points = self.clipped(corners);
        for (index, &from) in points.iter().enumerate() {
            painter.line_segment([from, points[(index + 1) % points.len()]], (1.5, Color32::WHITE));
        }
    }
}
