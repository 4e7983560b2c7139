//! Random scenes in which every surface is a chart.

use fastrand::Rng;
use glam::DVec2;

use super::{
    super::harness::{Studio, chart},
    ray::SKY,
};
use crate::{
    render::{Distance, FinderKind, Lens, Scale, Spacing},
    testing::{Plan, between, one_of, put, random_portals, scatter},
};

/// How far the moving parts of a scene may have gone.
pub const PROGRESS: [f64; 3] = [0.0, 0.37, 1.0];
/// The blue of the stone that all walls share. Those below it are the sky's and the sprites'.
const STONE: u8 = 3;

/// Each `?` becomes a surface of its own, and each `~` a random height.
pub const LEGEND: [(char, &str); 20] = [
    ('#', "Wall(texture: STONE, north: ?, east: ?, west: ?, top: ?)"),
    ('w', "Wall(texture: STONE, south: ?, top: ?, height: ~)"),
    ('t', "Wall(texture: STONE, west: ?, above: ?, height: 2.5)"),
    ('P', "Pushwall(texture: ?)"),
    ('.', "Open(floor: ?, side: ?, above: ?, floor_height: 0, ceiling_height: 1)"),
    ('_', "Open(floor: ?, side: ?, above: ?, floor_height: 0, ceiling_height: 1, ceiling: ?)"),
    ('a', "Open(floor: ?, side: ?, above: ?, floor_height: ~, ceiling_height: 2.75)"),
    ('b', "Open(floor: ?, side: ?, above: ?, floor_height: ~, ceiling_height: 2.6, ceiling: ?)"),
    ('c', "Open(floor: ?, side: ?, above: ?, floor_height: 0.3, ceiling_height: 0.8, ceiling: ?)"),
    ('D', "Door(texture: ?, along: NorthSouth, on: '_')"),
    ('d', "Door(texture: ?, along: EastWest, on: '.')"),
    ('|', "Thin(texture: ?, along: NorthSouth, on: 'a')"),
    ('/', "Thin(texture: ?, along: Slash, height: ~, on: '.')"),
    ('`', "Grate(texture: ?, along: Backslash, on: 'b')"),
    ('o', "Pillar(texture: ?, radius: 0.4, on: '_')"),
    ('O', "Pillar(texture: ?, radius: 0.2, height: ~, on: '.')"),
    ('M', "Mirror(frame: CLEAR)"),
    ('N', "Mirror(frame: CLEAR, above: ?, height: 2)"),
    ('m', "Mirror(frame: CLEAR, along: Slash, on: '.')"),
    ('n', "Mirror(frame: CLEAR, along: EastWest, height: ~, on: 'b')"),
];

/// What a random scene may hold.
#[derive(Clone, Copy, Default)]
pub struct Recipe {
    pub tiles: &'static str,
    /// With this, the scene has slopes, and it may have storeys.
    pub stack: Option<Stack>,
    pub has_portals: bool,
    pub most_sprites: usize,
    pub has_faults: bool,
    /// Wide enough for the painter to take its columns in groups.
    pub is_large: bool,
}

/// The storeys over the ground.
#[derive(Clone, Copy)]
pub struct Stack {
    pub tiles: &'static str,
    pub fewest: u8,
    pub most: u8,
}

/// The tiles of a scene, with their blanks filled in.
pub struct Legend {
    tiles: Vec<(char, String)>,
    last_blue: u8,
}

fn name(blue: u8) -> String {
    format!("#0000{blue:02x}")
}

impl Legend {
    /// A later entry replaces an earlier one of its character.
    pub fn new(rng: &mut Rng, entries: impl IntoIterator<Item = (char, String)>) -> Self {
        let mut tiles = Vec::new();
        let mut last_blue = STONE;
        for (key, tile) in entries {
            let mut tile = tile.replace("STONE", &format!("{:?}", name(STONE))).replace("CLEAR", r##""#00000000""##);
            while tile.contains('?') {
                last_blue += 1;
                tile = tile.replacen('?', &format!("{:?}", name(last_blue)), 1);
            }
            tiles.push((key, tile.replace('~', &between(rng, -0.6, 1.5).to_string())));
        }
        Self { tiles, last_blue }
    }

    pub fn write(&self, plan: Plan) -> Plan {
        let plan = plan.with(&format!("sky: {SKY:?}"));
        self.tiles.iter().fold(plan, |plan, (key, tile)| plan.tile(*key, tile))
    }

    /// A plan's level with this legend, and a chart on every surface.
    pub fn studio(&self, plan: Plan) -> Studio {
        let mut studio = Studio::new(&self.write(plan));
        for blue in (STONE..=self.last_blue).chain([1]) {
            studio.repaint(&name(blue), chart(blue));
        }
        studio
    }
}

/// A level with neither storeys nor slopes, seen from a cell that holds nothing.
pub fn flat_studio(rng: &mut Rng, recipe: Recipe) -> Studio {
    let size = (rng.usize(2..13), rng.usize(2..13));
    let mut map = scatter(rng, size, recipe.tiles);
    let start = (rng.usize(..size.0), rng.usize(..size.1));
    let footing: Vec<char> = recipe.tiles.chars().filter(|&tile| "._ab".contains(tile)).collect();
    put(&mut map, start, one_of(rng, &footing));
    let portals = if recipe.has_portals { random_portals(rng, &map, "#wt", "#wtPMN ") } else { Vec::new() };
    let legend = Legend::new(rng, LEGEND.map(|(key, tile)| (key, tile.to_string())));
    let (within, facing) = pose(rng);
    let plan = Plan::new(&map).portals(&portals).start(start.0 as f64 + within.x, start.1 as f64 + within.y, facing);
    let mut studio = legend.studio(plan);
    for _ in 0..rng.usize(..=recipe.most_sprites) {
        let x = between(rng, 0.0, size.0 as f64);
        let y = between(rng, 0.0, size.1 as f64);
        studio.add_sprite(chart(2), x, y, between(rng, 0.2, 1.8)).base += between(rng, -0.3, 0.6);
    }
    with_any_view(rng, studio, recipe)
}

/// A place within a cell, and a facing.
/// One pose in four is the kind that people type, whose rays run along grid lines and through corners.
pub fn pose(rng: &mut Rng) -> (DVec2, f64) {
    let (x, y, facing) = match rng.u8(..4) {
        0 => (one_of(rng, &[0.0, 0.5]), one_of(rng, &[0.0, 0.5]), f64::from(rng.u8(..8)) * 45.0),
        _ => (rng.f64(), rng.f64(), between(rng, 0.0, 360.0)),
    };
    (DVec2::new(x, y), facing)
}

/// Picks the pitch, the frame's size and the lens.
pub fn with_any_view(rng: &mut Rng, mut studio: Studio, recipe: Recipe) -> Studio {
    studio.camera.pitch = if rng.bool() { 0.0 } else { between(rng, -40.0, 40.0) };
    let (widths, heights) = if recipe.is_large { (480..4200, 200..900) } else { (1..90, 1..70) };
    studio.sized(rng.u32(widths), rng.u32(heights)).lens(|lens| vary(rng, lens, recipe.has_faults))
}

fn vary(rng: &mut Rng, lens: &mut Lens, has_faults: bool) {
    let usual = between(rng, 50.0, 110.0);
    let any = between(rng, 1.0, 179.0);
    lens.fov = one_of(rng, &[66.0, 90.0, usual, any]);
    lens.wall_height = if rng.bool() { 1.0 } else { between(rng, 0.3, 3.0) };
    lens.eye_height = if rng.bool() { 0.5 } else { between(rng, 0.02, 0.98) };
    lens.finder = one_of(rng, &[FinderKind::Dda, FinderKind::Dda, FinderKind::Intersections]);
    if has_faults {
        lens.distance = one_of(rng, &[Distance::Perpendicular, Distance::Euclidean]);
        lens.spacing = one_of(rng, &[Spacing::Plane, Spacing::Angle]);
        lens.scale = one_of(rng, &[Scale::Plane, Scale::Screen]);
        lens.skew = if rng.bool() { 0.0 } else { between(rng, -60.0, 60.0) };
    }
}
