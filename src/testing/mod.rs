//! Levels for the tests of both the picture and the game: small ones drawn by hand, and random ones.

mod random;

use fastrand::Rng;

use crate::world::Level;
pub use random::{random_level, random_plan, random_portals};

/// Plain colours, so that compiling a level decodes no image.
const LEGEND: &str = r##"
    '#': Wall(texture: "#c8c8c8"),
    '.': Open(floor: "#646464"),
    '_': Open(floor: "#646464", ceiling: "#323264"),
    'D': Door(texture: "#c86400"),
    'M': Mirror(frame: "#00000000"),
    'P': Pushwall(texture: "#c8c864"),
    'o': Pillar(texture: "#c8c8c8", radius: 0.35),
    '|': Thin(texture: "#c8c8c8", along: NorthSouth),
    '-': Thin(texture: "#c8c8c8", along: EastWest),
    '/': Thin(texture: "#c8c8c8", along: Slash),
    '`': Thin(texture: "#c8c8c8", along: Backslash),
    'x': Grate(texture: "#00000000", along: NorthSouth),
    'g': Glass(texture: "#0000ff80", along: NorthSouth),
"##;

/// A level in the making. An `@` on its map is open ground, where the player starts facing east.
#[derive(Clone)]
pub struct Plan {
    map: Vec<String>,
    legend: String,
    fields: String,
    start: (f64, f64, f64),
    start_storey: u8,
    storeys: String,
}

impl Plan {
    pub fn new(map: &[impl AsRef<str>]) -> Self {
        let rows = || map.iter().map(AsRef::as_ref);
        let start = rows().zip(0..).find_map(|(row, y)| Some((row.find('@')? as f64 + 0.5, f64::from(y) + 0.5, 0.0)));
        let map = rows().map(|row| row.replace('@', ".")).collect();
        let start = start.unwrap_or((1.5, 1.5, 0.0));
        Self { map, legend: LEGEND.into(), fields: String::new(), start, start_storey: 0, storeys: String::new() }
    }

    /// Adds a legend entry, in place of any that has its character.
    pub fn tile(mut self, key: char, tile: &str) -> Self {
        let others = self.legend.lines().filter(|line| !line.trim_start().starts_with(&format!("{key:?}")));
        self.legend = format!("{}\n    {key:?}: {tile},\n", others.collect::<Vec<_>>().join("\n"));
        self
    }

    /// Adds fields to the level, such as `ambient: "#000000"`.
    pub fn with(mut self, fields: &str) -> Self {
        self.fields += &format!("{fields},\n");
        self
    }

    pub fn things(self, things: &str) -> Self {
        self.with(&format!("things: [{things}]"))
    }

    pub fn kinds(self, kinds: &str) -> Self {
        self.with(&format!("kinds: {{{kinds}}}"))
    }

    /// Each portal joins two faces, given as column, row and side.
    pub fn portals(self, portals: &[[(i32, i32, &str); 2]]) -> Self {
        let end = |(x, y, face): (i32, i32, &str)| format!("(cell: ({x}, {y}), face: {face})");
        let portals = portals.iter().map(|&[from, to]| format!("(from: {}, to: {})", end(from), end(to)));
        self.with(&format!("portals: [{}]", portals.collect::<Vec<_>>().join(", ")))
    }

    pub fn start(self, x: f64, y: f64, facing: f64) -> Self {
        Self { start: (x, y, facing), ..self }
    }

    pub fn start_on(self, start_storey: u8) -> Self {
        Self { start_storey, ..self }
    }

    /// Adds the next storey up.
    pub fn storey(mut self, base: f64, map: &[impl AsRef<str>]) -> Self {
        let map: Vec<&str> = map.iter().map(AsRef::as_ref).collect();
        self.storeys += &format!("(base: {base:?}, map: {map:#?}),\n");
        self
    }

    pub fn text(&self) -> String {
        let Self { map, legend, fields, start: (x, y, facing), start_storey, storeys } = self;
        let player = format!("(at: ({x:?}, {y:?}), facing: {facing:?}, storey: {start_storey})");
        format!(
            "Level(version: 2,\nlegend: {{{legend}}},\nmap: {map:#?},\nstoreys: [{storeys}],\nplayer: {player},\n{fields})\n"
        )
    }

    pub fn level(&self) -> Level {
        Level::from_text(&self.text())
    }
}

/// Runs `case` once for each seed, and names the seed if it fails.
/// For a longer search, `RAYHOLD_TEST_EFFORT=50` tries fifty times as many seeds.
pub fn for_seeds(count: u64, mut case: impl FnMut(&mut Rng)) {
    struct Seed(u64);
    impl Drop for Seed {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("failed with seed {}", self.0);
            }
        }
    }
    let effort = std::env::var("RAYHOLD_TEST_EFFORT").map_or(1, |times| times.parse().expect("a whole number"));
    for seed in (0..count * effort).map(Seed) {
        case(&mut Rng::with_seed(seed.0));
    }
}

pub fn between(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

pub fn one_of<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// A map of characters drawn from `tiles`. Repeating one makes it likelier.
pub fn scatter(rng: &mut Rng, (width, height): (usize, usize), tiles: &str) -> Vec<String> {
    let tiles: Vec<char> = tiles.chars().collect();
    (0..height).map(|_| (0..width).map(|_| one_of(rng, &tiles)).collect()).collect()
}

/// Puts one character on a map.
pub fn put(map: &mut [String], (x, y): (usize, usize), tile: char) {
    map[y].replace_range(x..=x, &tile.to_string());
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}
