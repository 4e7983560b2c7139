//! Which cells the player has seen, for the map.

use std::collections::BTreeMap;

use bevy_app::App;
use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use rayhold::{Clock, CurrentLevel, IVec2, Player, Pose, SaveApp, SpawnLevel, Tick, TickSystems, cell_of, heading};
use serde::{Deserialize, Serialize};

/// The view is swept by a fan of rays, of which each tick casts one in so many.
const RAYS: u64 = 60;
const TICKS_PER_SWEEP: u64 = 15;
const FAN_DEGREES: f64 = 100.0;
/// In cells.
const RANGE: f64 = 18.0;
const STRIDE: f64 = 0.4;
const EYE_HEIGHT: f64 = 0.5;
/// Cells are kept in squares of this side, one bit each.
const SQUARE: i32 = 8;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Chart>().save_resource::<Chart>("chart");
    app.add_systems(SpawnLevel, |mut chart: ResMut<Chart>| *chart = Chart::default());
    app.add_systems(Tick, look_around.in_set(TickSystems::Judge));
}

/// The cells that have been seen from each storey.
#[derive(Resource, Reflect, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[reflect(Resource, opaque, Clone, Serialize, Deserialize)]
pub struct Chart {
    /// By storey, and the column and row of the square.
    squares: BTreeMap<(u8, i32, i32), u64>,
}

impl Chart {
    fn place_of(storey: u8, cell: IVec2) -> ((u8, i32, i32), u64) {
        let square = cell.div_euclid(IVec2::splat(SQUARE));
        let within = cell - square * SQUARE;
        ((storey, square.x, square.y), 1 << (within.y * SQUARE + within.x))
    }

    pub fn has_seen(&self, storey: u8, cell: IVec2) -> bool {
        let (square, bit) = Self::place_of(storey, cell);
        self.squares.get(&square).is_some_and(|bits| bits & bit != 0)
    }

    fn see(&mut self, storey: u8, cell: IVec2) {
        let (square, bit) = Self::place_of(storey, cell);
        *self.squares.entry(square).or_default() |= bit;
    }
}

fn look_around(
    level: Res<CurrentLevel>,
    clock: Res<Clock>,
    player: Single<&Pose, With<Player>>,
    mut chart: ResMut<Chart>,
) {
    let storey = level.storey_of(&player);
    for ray in (clock.ticks() % TICKS_PER_SWEEP..RAYS).step_by(TICKS_PER_SWEEP as usize) {
        let direction = heading(player.facing + FAN_DEGREES * (ray as f64 / (RAYS - 1) as f64 - 0.5));
        let hit = level.cast_ray(player.point(EYE_HEIGHT), direction.extend(0.0), RANGE);
        let strides = (hit.map_or(RANGE, |hit| hit.distance) / STRIDE).ceil() as u32;
        let passed = (0..strides).map(|stride| cell_of(player.at + direction * STRIDE * f64::from(stride)));
        for cell in passed.chain(hit.map(|hit| hit.cell)) {
            if cell.cmpge(IVec2::ZERO).all() && cell.cmplt(level.size()).all() {
                chart.see(storey, cell);
            }
        }
    }
}
