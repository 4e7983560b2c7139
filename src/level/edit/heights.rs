//! Raising and lowering floors, ceilings and walls, with room left to walk.

use glam::IVec2;

use super::{map::Characters, parts::Part, shapes::Region};
use crate::level::{
    Face, LevelFile, limits,
    tiles::{Open, Slope, TileSpec},
};

/// The height of a step that the editor makes.
pub const STEP: f64 = 0.25;
/// The highest that the player walks up.
pub const HIGHEST_STEP: f64 = 0.3;
/// A floor that rises pushes its ceiling along, this far above it.
pub const HEADROOM: f64 = 1.0;

/// A height as a person would write it, and within the format's range.
pub fn rounded(height: f64) -> f64 {
    ((height * 1000.0).round() / 1000.0 + 0.0).clamp(*limits::HEIGHT.start(), *limits::HEIGHT.end())
}

impl Open {
    /// The floor's height at the middle of one edge.
    pub fn floor_at(&self, edge: Face) -> f64 {
        let above_low_edge = |slope: Slope| (slope.rise + slope.gradient().dot(edge.normal())) / 2.0;
        self.heights().0 + self.slope.map_or(0.0, above_low_edge)
    }

    /// Sets the floor. The ceiling stays, unless it must go up to `least_ceiling`.
    pub fn set_floor(&mut self, floor: f64, least_ceiling: f64) {
        let (_, ceiling) = self.heights();
        self.floor_height = Some(rounded(floor));
        // Under the sky it only says how high the walls are, and its default follows the floor.
        if self.ceiling.is_some() {
            self.ceiling_height = Some(rounded(ceiling.max(least_ceiling)));
        } else if let Some(height) = &mut self.ceiling_height {
            *height = rounded(height.max(floor + self.slope.map_or(0.0, |slope| slope.rise.max(0.0))));
        }
        self.simplify();
    }

    /// `ceiling_around` is as far as a ceiling that was pushed up comes down again.
    fn raise_floor(&mut self, by: f64, ceiling_around: Option<f64>) {
        let (floor, ceiling) = self.heights();
        let highest = Face::ALL.map(|edge| self.floor_at(edge)).into_iter().fold(floor, f64::max);
        let headroom = ceiling - highest;
        let was_pushed = self.ceiling.is_some() && (headroom - HEADROOM).abs() < 1e-6;
        if let Some(around) = ceiling_around.filter(|&around| by < 0.0 && was_pushed && around < ceiling) {
            self.ceiling_height = Some(around.max(ceiling + by));
        }
        self.set_floor(floor + by, highest + by + headroom.min(HEADROOM));
        if let Some(lift) = &mut self.lift {
            lift.to = rounded(lift.to + by);
        }
    }

    fn raise_ceiling(&mut self, by: f64) {
        let (floor, ceiling) = self.heights();
        self.ceiling_height = Some(rounded((ceiling + by).max(floor)));
        self.simplify();
    }
}

impl LevelFile {
    /// Raises a part of each cell, or with a negative `by` lowers it.
    pub fn raise(&mut self, storey: u8, cells: &Region, part: Part, by: f64) {
        let map = Characters::of(self, storey);
        let tile_at = |cell: IVec2| self.legend.get(&map.get(cell));
        let ceiling_at = |cell: IVec2| match tile_at(cell)? {
            TileSpec::Open(open) => Some(open.heights().1),
            _ => None,
        };
        let ceiling_around = cells.neighbours().filter_map(ceiling_at).reduce(f64::min);
        let has_floor = cells.iter().any(|cell| ceiling_at(cell).is_some());
        let has_only_doors = cells.iter().all(|cell| matches!(tile_at(cell), Some(TileSpec::Door(_))));
        let usual_top = if has_only_doors { 1.0 } else { ceiling_around.unwrap_or(1.0) };

        let part = match part {
            Part::Whole if has_floor => Part::Floor,
            Part::Side | Part::Underside => Part::Floor,
            Part::Above if has_floor => Part::Ceiling,
            other => other,
        };
        self.change_part(storey, cells, part, |tile| match (tile, part) {
            (TileSpec::Open(open), Part::Floor) => open.raise_floor(by, ceiling_around),
            (TileSpec::Open(open), Part::Ceiling) => open.raise_ceiling(by),
            (TileSpec::Open(_), _) | (_, Part::Ceiling) => {}
            // A wall with no height follows the ceiling by itself.
            (tile, Part::Floor) => tile.height_mut().into_iter().flatten().for_each(|top| *top = rounded(*top + by)),
            (tile, _) => {
                if let Some(height) = tile.height_mut() {
                    let top = rounded(height.unwrap_or(usual_top) + by);
                    *height = (top != usual_top).then_some(top);
                }
            }
        });
    }

    /// The height that one would stand at, on an edge of a cell: on its floor, or on top of a low wall.
    pub fn standing_height(&self, map: &Characters, cell: IVec2, edge: Face) -> Option<f64> {
        match self.legend.get(&map.get(cell))? {
            tile if tile.is_block() => tile.height(),
            _ => Some(self.ground(map, cell)?.floor_at(edge)),
        }
    }

    /// Makes a step of the cells: higher than their floor, and than any step beside them.
    pub fn add_step(&mut self, storey: u8, cells: &Region) {
        let usual_floor = &self.usual_floor();
        let map = Characters::of(self, storey);
        let height_at = |cell: IVec2| self.standing_height(&map, cell, Face::East);
        // A ledge beside them is where the steps are going, and not one of them.
        let is_step = |&cell: &IVec2| {
            let mut drops =
                Face::ALL.into_iter().filter_map(|face| Some(height_at(cell)? - height_at(cell + face.outward())?));
            drops.any(|drop| drop > 0.0 && drop <= HIGHEST_STEP)
        };
        let highest = cells.iter().chain(cells.neighbours().filter(is_step)).filter_map(height_at).reduce(f64::max);
        let step = |cell| {
            let ground = self.ground(&map, cell).unwrap_or(usual_floor);
            let floor = highest.unwrap_or(ground.heights().0) + STEP;
            let mut open = Open { slope: None, lift: None, ..ground.clone() };
            open.set_floor(floor, floor + HEADROOM);
            (cell, TileSpec::Open(open))
        };
        let steps: Vec<_> = cells.iter().map(step).collect();
        self.place(storey, steps);
    }
}
