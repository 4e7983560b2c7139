//! Every size and range that input is held to. docs/limits.md lists them.

use std::ops::RangeInclusive;

pub const FILE_BYTES: u64 = 16 << 20;
pub const IMAGE_FILE_BYTES: u64 = 64 << 20;
/// A pack's file, and all that it holds once unpacked.
pub const PACK_BYTES: u64 = 256 << 20;
pub const PACK_FILES: usize = 4096;
/// A level that a link carries, once unpacked.
pub const LINKED_BYTES: u64 = 1 << 20;
pub const NESTING: usize = 32;
/// Fields and list elements in one RON file. Each takes far more room in memory than in the file.
pub const VALUES: usize = 2_000_000;
pub const MAP_SIDE: usize = 2048;
/// Above the ground.
pub const STOREYS: usize = 64;
/// The columns times the rows of each storey, the ground too, added up.
pub const STOREY_CELLS: usize = 8 * MAP_SIDE * MAP_SIDE;
/// Cells that differ in what their storeys hold. Some of a `u16` is left for pushwalls and changes in play.
pub const STACKS: usize = 60_000;
pub const LEGEND_ENTRIES: usize = 1024;
/// Cells that need a tile of their own: doors, pushwalls, lifts, portals and turning mirrors.
pub const MOVING_PARTS: usize = 8192;
pub const THINGS: usize = 20_000;
pub const LIGHTS: usize = 1024;
/// With those that a game spawns. Any more are not drawn.
pub const LIGHTS_IN_PLAY: usize = 4096;
/// In one file.
pub const KINDS: usize = 1024;
/// Of one surface.
pub const VARIANTS: usize = 8;
pub const DECALS: usize = 5;
pub const INCLUDES: usize = 16;
/// Shots that one weapon or enemy fires at once.
pub const FAN: usize = 32;
/// Names in a level's `logic`.
pub const GATES: usize = 1024;
pub const OPTICS: usize = 256;
/// The straight parts of all steady beams together.
pub const BEAM_STRETCHES: usize = 512;
pub const SOUND_FILE_BYTES: u64 = 16 << 20;
pub const SOUND_SECONDS: usize = 30;
/// A level's own sounds together, once decoded.
pub const SOUND_BYTES: usize = 128 << 20;
pub const IMAGE_SIDE: u32 = 8192;
pub const TEXTURE_BYTES: usize = 512 << 20;
/// In an imported Tiled map: its tilesets, and the cells of all its layers together.
pub const TILESETS: usize = 256;
pub const LAYER_CELLS: usize = 8 * MAP_SIDE * MAP_SIDE;
pub const FRAME_SIDE: u32 = 8192;
pub const REPLAY_SECONDS: f64 = 3600.0;
/// Mirrors and portals that one ray passes. The picture fades out over the last few.
pub const BOUNCES: u8 = 8;

pub const HEIGHT: RangeInclusive<f64> = -64.0..=64.0;
pub const ANGLE: RangeInclusive<f64> = -36_000.0..=36_000.0;
pub const COORDINATE: RangeInclusive<f64> = -4096.0..=4096.0;
pub const LIGHT_RADIUS: RangeInclusive<f64> = 0.1..=16.0;
pub const FRACTION: RangeInclusive<f64> = 0.0..=1.0;

/// Passes `value` if it lies in `range`, which NaN never does.
pub fn within(name: &str, value: f64, range: RangeInclusive<f64>) -> Result<f64, String> {
    let low = range.start();
    let high = range.end();
    match value {
        _ if range.contains(&value) => Ok(value),
        _ if value.is_finite() => Err(format!("{name} must be from {low} to {high}, but is {value:?}")),
        _ => Err(format!("{name} must be a finite number from {low} to {high}, but is {value}")),
    }
}
