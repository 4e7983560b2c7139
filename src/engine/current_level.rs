//! The level being played, as it now stands.

use std::{
    collections::BTreeMap,
    sync::{Mutex, PoisonError},
};

use bevy_ecs::prelude::*;
use glam::{DVec2, IVec2};

use super::{Pose, Power};
use crate::{
    level::things::Thing,
    world::{self, CellError, Level, bearing, centre_of, ways::Ways},
};

const USUAL_HINT_RADIUS: f64 = 1.5;

/// The level being played, with its doors, lifts and cells as they now stand. Ask it about rays, sight and paths.
///
/// It is there from `Startup` on. Until a level has loaded it holds one dark cell.
#[derive(Resource)]
pub struct CurrentLevel {
    pub(crate) level: Level,
    pub(crate) world: world::World,
    /// By storey, column and row.
    pub(super) changed_cells: BTreeMap<(u8, i32, i32), char>,
    /// What has been worked out for paths. A query fills it in as it goes.
    pub(super) ways: Mutex<Ways>,
}

impl CurrentLevel {
    pub(super) fn new(level: Level) -> Self {
        let world = (*level.world).clone();
        Self { world, level, changed_cells: BTreeMap::new(), ways: Mutex::default() }
    }

    /// The level as it was at its start.
    pub fn level(&self) -> &Level {
        &self.level
    }

    /// The map's columns and rows.
    pub fn size(&self) -> IVec2 {
        self.world.grid.size()
    }

    /// The number of its highest storey: 0 if it has only the ground.
    pub fn top_storey(&self) -> u8 {
        self.world.top_storey()
    }

    /// The legend character of a cell of the ground: a space in the void, and `None` off the map.
    pub fn cell(&self, cell: IVec2) -> Option<char> {
        self.cell_on(0, cell)
    }

    /// The same on any storey.
    pub fn cell_on(&self, storey: u8, cell: IVec2) -> Option<char> {
        self.world.grid.index(cell).filter(|_| storey <= self.top_storey())?;
        let changed = self.changed_cells.get(&(storey, cell.x, cell.y));
        Some(changed.copied().unwrap_or_else(|| self.level.file.character(storey, cell)))
    }

    /// Gives a cell of the ground another of the legend's tiles, or with a space makes it void.
    ///
    /// The picture, shadows, bodies, rays and paths all follow, and the change is saved with the game.
    ///
    /// # Errors
    /// If the cell or the tile is a door, lift, pushwall or turning mirror, if the cell holds an optic's pane, if it
    /// holds or faces a portal, or if either does not exist.
    pub fn set_cell(&mut self, cell: IVec2, tile: char) -> Result<(), CellError> {
        self.set_cell_on(0, cell, tile)
    }

    /// The same on any storey.
    ///
    /// # Errors
    /// As [`Self::set_cell`], or if the level has no such storey.
    pub fn set_cell_on(&mut self, storey: u8, cell: IVec2, tile: char) -> Result<(), CellError> {
        let key = (storey, cell.x, cell.y);
        if self.changed_cells.get(&key) == Some(&tile) {
            return Ok(());
        }
        self.world.set_cell(&self.level.file, storey, cell, tile)?;
        self.reshape_ways(cell);
        self.changed_cells.insert(key, tile);
        Ok(())
    }

    /// Tells the paths that a cell has changed.
    pub(super) fn reshape_ways(&mut self, cell: IVec2) {
        self.ways.get_mut().unwrap_or_else(PoisonError::into_inner).reshape(&self.world, cell);
    }

    /// For each end of each portal, a pose that has just come out of it.
    pub fn portal_mouths(&self) -> impl Iterator<Item = Pose> {
        self.world.portals.iter().map(|portal| {
            let end = portal.exit;
            self.pose_on(end.storey, centre_of(end.front())).facing(bearing(end.face.normal()))
        })
    }

    /// The text of the level's `Hint` that applies at a point of the ground, if any.
    ///
    /// Words such as `{use}` are left for you to fill.
    pub fn hint_at(&self, at: DVec2, power: &Power) -> Option<&str> {
        self.deepest_hint(0, at, power).map(|(text, _)| text)
    }

    /// The same for someone on any storey.
    pub fn hint_for(&self, pose: &Pose, power: &Power) -> Option<&str> {
        self.deepest_hint(self.storey_of(pose), pose.at, power).map(|(text, _)| text)
    }

    /// The hint whose circle `at` is deepest inside, and how deep in cells. Those whose puzzle is solved do not count.
    pub(crate) fn deepest_hint(&self, storey: u8, at: DVec2, power: &Power) -> Option<(&str, f64)> {
        let around = self.level.file.things.iter().filter_map(|thing| {
            let Thing::Hint(hint) = thing else { return None };
            let depth = hint.radius.unwrap_or(USUAL_HINT_RADIUS) - hint.at.distance(at);
            let is_solved = hint.until.as_ref().is_some_and(|name| power.is_on(name));
            (depth > 0.0 && hint.storey == storey && !is_solved).then_some((hint.text.as_str(), depth))
        });
        around.max_by(|one, other| one.1.total_cmp(&other.1))
    }
}
