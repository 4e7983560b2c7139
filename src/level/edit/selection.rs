//! Some cells and things, and moving, turning, flipping and deleting them together.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::RangeInclusive,
};

use glam::{DAffine2, DMat2, DVec2, IVec2, Vec2Swizzles};

use super::{
    map::Characters,
    shapes::{Region, bounds, cell_under, without_dust},
};
use crate::level::{
    Face, LevelFile, PortalEnd, VOID, library,
    things::Thing,
    tiles::{Along, TileSpec},
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selection {
    pub storey: u8,
    /// The cells count on every storey above too.
    pub has_upper_storeys: bool,
    pub cells: Region,
    /// By their place in the level's list.
    pub things: BTreeSet<usize>,
    pub has_start: bool,
}

impl Selection {
    /// These cells, and all that stands on them.
    pub fn of_cells(file: &LevelFile, storey: u8, has_upper_storeys: bool, cells: Region) -> Self {
        let mut selection = Self { storey, has_upper_storeys, cells, ..Self::default() };
        let holds = |storey, at| selection.holds(storey, cell_under(at));
        let things = file.things.iter().enumerate().filter(|(_, thing)| holds(thing.storey(), thing.at()));
        let things = things.map(|(index, _)| index).collect();
        selection.has_start = holds(file.player.storey, file.player.at);
        selection.things = things;
        selection
    }

    /// All of a level but its start.
    pub fn of_everything(file: &LevelFile) -> Self {
        let cells = file.all_storeys().flat_map(|storey| file.cells(storey)).filter(|&(_, key)| key != VOID);
        let cells = cells.map(|(cell, _)| cell).collect();
        Self { storey: 0, has_upper_storeys: true, cells, things: (0..file.things.len()).collect(), has_start: false }
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty() && self.things.is_empty() && !self.has_start
    }

    pub fn storeys(&self, file: &LevelFile) -> RangeInclusive<u8> {
        self.storey..=if self.has_upper_storeys { file.top_storey() } else { self.storey }
    }

    pub fn holds(&self, storey: u8, cell: IVec2) -> bool {
        (storey == self.storey || self.has_upper_storeys && storey > self.storey) && self.cells.contains(cell)
    }

    pub fn things_in<'a>(&self, file: &'a LevelFile) -> impl Iterator<Item = &'a Thing> {
        self.things.iter().filter_map(|&index| file.things.get(index))
    }

    /// The first and the last cell of the rectangle around all of it.
    pub fn bounds(&self, file: &LevelFile) -> Option<[IVec2; 2]> {
        let points = self.things_in(file).map(Thing::at).chain(self.has_start.then_some(file.player.at));
        bounds(self.cells.iter().chain(points.map(cell_under)))
    }

    /// The same selection, once what it holds has made a motion.
    pub fn moved(&self, motion: Motion) -> Self {
        Self { cells: self.cells.iter().map(|cell| motion.cell(cell)).collect(), things: self.things.clone(), ..*self }
    }
}

/// A shift, quarter turns and flips, in any combination.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Motion(DAffine2);

/// A motion that leaves a rectangle where it is, as nearly as the grid allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    Clockwise,
    Anticlockwise,
    FlipEastWest,
    FlipNorthSouth,
}

impl Motion {
    pub fn shift(by: DVec2) -> Self {
        Self(DAffine2::from_translation(by))
    }

    pub fn turn(turn: Turn, [first, last]: [IVec2; 2]) -> Self {
        let size = last - first + 1;
        let (east, south, new_size) = match turn {
            Turn::Clockwise => (DVec2::Y, DVec2::NEG_X, size.yx()),
            Turn::Anticlockwise => (DVec2::NEG_Y, DVec2::X, size.yx()),
            Turn::FlipEastWest => (DVec2::NEG_X, DVec2::Y, size),
            Turn::FlipNorthSouth => (DVec2::X, DVec2::NEG_Y, size),
        };
        let about_origin = Self(DAffine2::from_mat2(DMat2::from_cols(east, south)));
        let [lands_at, _] = about_origin.bounds([first, last]);
        // Division rounds towards 0, so that four turns bring it back exactly.
        about_origin.then(Self::shift((first + (size - new_size) / 2 - lands_at).as_dvec2()))
    }

    pub fn then(self, next: Self) -> Self {
        Self(next.0 * self.0)
    }

    pub fn point(self, point: DVec2) -> DVec2 {
        without_dust(self.0.transform_point2(point))
    }

    pub fn cell(self, cell: IVec2) -> IVec2 {
        cell_under(self.point(cell.as_dvec2() + 0.5))
    }

    pub fn bounds(self, corners: [IVec2; 2]) -> [IVec2; 2] {
        let [one, other] = corners.map(|corner| self.cell(corner));
        [one.min(other), one.max(other)]
    }

    fn face(self, face: Face) -> Face {
        Face::towards(self.0.transform_vector2(face.normal()))
    }

    fn facing(self, degrees: f64) -> f64 {
        if self.0.matrix2 == DMat2::IDENTITY {
            return degrees;
        }
        let east = f64::from(self.face(Face::East) as u8) * 90.0;
        without_dust(DVec2::splat((east + degrees * self.0.matrix2.determinant()).rem_euclid(360.0))).x
    }

    fn along(self, along: Along) -> Along {
        let line = match along {
            Along::EastWest => DVec2::X,
            Along::NorthSouth => DVec2::Y,
            Along::Slash => DVec2::new(1.0, -1.0),
            Along::Backslash => DVec2::ONE,
        };
        if self.0.transform_vector2(line).dot(line) == 0.0 { along.quarter_turned() } else { along }
    }

    fn apply_to_tile(self, tile: &mut TileSpec) {
        if let Some(along) = tile.along_mut() {
            *along = self.along(*along);
        }
        match tile {
            TileSpec::Wall(wall) => {
                let faces = Face::ALL.map(|face| (self.face(face), wall.face_mut(face).take()));
                faces.into_iter().for_each(|(face, surface)| *wall.face_mut(face) = surface);
            }
            TileSpec::Open(open) => {
                for slope in [&mut open.slope, &mut open.ceiling_slope].into_iter().flatten() {
                    slope.towards = self.face(slope.towards);
                }
            }
            _ => {}
        }
    }

    /// All but its position. `has_sides` tells a sprite that looks different from behind.
    fn apply_to_thing(self, thing: &mut Thing, has_sides: impl Fn(&str) -> bool) {
        thing.path_mut().into_iter().flatten().for_each(|point| *point = self.point(*point));
        let is_round = matches!(thing, Thing::Prop(prop) if prop.facing.is_none() && !has_sides(&prop.sprite));
        let turned = self.facing(thing.facing());
        if turned != thing.facing()
            && !is_round
            && let Some(facing) = thing.facing_mut()
        {
            *facing = (turned != 0.0).then_some(turned);
        }
        if let Thing::Area(area) = thing {
            area.size = area.size.map(|size| self.0.transform_vector2(size).abs());
        }
    }
}

impl LevelFile {
    /// Moves what is selected. Its wires go by name and so follow, and its portals are carried along.
    pub fn rearrange(&mut self, selection: &Selection, motion: Motion) {
        for storey in selection.storeys(self).filter(|_| !selection.cells.is_empty()) {
            let map = Characters::of(self, storey);
            let lifted: Region = selection.cells.iter().filter(|&cell| map.get(cell) != VOID).collect();
            self.paint(storey, &lifted, self.filler(&map, &lifted));
            self.write(storey, lifted.iter().map(|cell| (motion.cell(cell), map.get(cell))));
            let landed = lifted.iter().map(|cell| motion.cell(cell)).collect();
            self.retile(storey, &landed, |tile| motion.apply_to_tile(tile));
        }
        for end in self.portals.iter_mut().flat_map(|portal| [&mut portal.from, &mut portal.to]) {
            if selection.holds(end.storey, end.cell) {
                *end = PortalEnd { cell: motion.cell(end.cell), face: motion.face(end.face), ..*end };
            }
        }
        let has_sides =
            |name: &str| self.sprites.get(name).or(library::sprite(name)).is_none_or(|it| it.sides > Some(1));
        for &index in &selection.things {
            let Some(mut thing) = self.things.get(index).cloned() else { continue };
            let at = self.landing(selection, motion, thing.storey(), thing.at());
            motion.apply_to_thing(&mut thing, has_sides);
            *thing.at_mut() = at;
            self.things[index] = thing;
        }
        if selection.has_start {
            self.player.at = self.landing(selection, motion, self.player.storey, self.player.at);
            self.player.facing = motion.facing(self.player.facing);
        }
    }

    /// Where a point goes. One on a grid line belongs to the cell after the line, which once turned may be a wall.
    fn landing(&self, selection: &Selection, motion: Motion, storey: u8, point: DVec2) -> DVec2 {
        const CLEARANCE: f64 = 0.01;
        let moved = motion.point(point);
        let own = motion.cell(cell_under(point));
        let is_blocked = || self.tile_on(storey, cell_under(moved)).is_none_or(TileSpec::is_block);
        if selection.holds(storey, cell_under(point)) && cell_under(moved) != own && is_blocked() {
            return without_dust(moved.min(own.as_dvec2() + 1.0 - CLEARANCE));
        }
        moved
    }

    pub fn delete(&mut self, selection: &Selection) {
        for storey in selection.storeys(self) {
            let map = Characters::of(self, storey);
            let cells: Region = selection.cells.iter().filter(|&cell| map.get(cell) != VOID).collect();
            self.paint(storey, &cells, self.filler(&map, &cells));
        }
        let is_selected = |end: PortalEnd| selection.holds(end.storey, end.cell);
        self.portals.retain(|portal| !is_selected(portal.from) && !is_selected(portal.to));
        let things = std::mem::take(&mut self.things).into_iter().enumerate();
        self.things = things.filter(|(index, _)| !selection.things.contains(index)).map(|(_, thing)| thing).collect();
    }

    /// What closes over cells that are taken away: the wall, floor or void that is commonest around them.
    fn filler(&self, map: &Characters, cells: &Region) -> char {
        let own: BTreeSet<char> = cells.iter().map(|cell| map.get(cell)).collect();
        let mut counts = BTreeMap::<char, usize>::new();
        cells.neighbours().for_each(|cell| *counts.entry(map.get(cell)).or_default() += 1);
        // On a tie a wall closes, as where a door stood, and a floor goes before the void.
        let rank = |key: char| match self.legend.get(&key) {
            _ if own.len() == 1 && own.contains(&key) => None,
            Some(TileSpec::Wall(_)) => Some(2),
            Some(TileSpec::Open(open)) if open.lift.is_none() => Some(1),
            Some(_) => None,
            None => Some(0),
        };
        let ranked = counts.into_iter().filter_map(|(key, count)| Some((count, rank(key)?, key)));
        ranked.max().map_or(VOID, |(.., key)| key)
    }
}
