//! Generated mazes: districts of different stone, open courts, lanterns, treasure, and an exit at the far end.

mod passages;

use std::{collections::BTreeMap, ops::RangeInclusive};

use fastrand::Rng;
use glam::{DVec2, IVec2};

use super::{
    Ambience, Color, FIRST_VERSION, Face, Fog, LevelFile, Start, limits,
    things::{Item, Pickup, Prop, Spot, Thing},
    tiles::{Open, TileSpec, Wall},
    write,
};
use passages::{Ground, Passages, START};

/// Columns or rows of the map, walls included.
pub const SIDE: RangeInclusive<i32> = 5..=limits::MAP_SIDE as i32;

const DISTRICT_SIDE: i32 = 10;
const PASSAGE_HEIGHT: f64 = 1.25;
const COURT_HEIGHT: f64 = 1.75;
const MOST_FURNISHINGS: usize = 1000;

/// A look that a part of the maze has, so that a player can tell where they have been.
struct District {
    /// The map's characters for its wall, ornament and floor.
    keys: [char; 3],
    wall: &'static str,
    ornament: &'static str,
    floor: &'static str,
    ceiling: Option<&'static str>,
}

const DISTRICTS: [District; 4] = [
    District { keys: ['#', 'B', '.'], wall: "ashlar", ornament: "banner", floor: "flagstone", ceiling: Some("vault") },
    District { keys: ['%', 'R', ','], wall: "mossy_stone", ornament: "runes", floor: "cobbles", ceiling: None },
    District {
        keys: ['&', 'L', '_'],
        wall: "panelling",
        ornament: "bookshelf",
        floor: "planks",
        ceiling: Some("beams"),
    },
    District { keys: ['@', 'W', ':'], wall: "brick", ornament: "window", floor: "gravel", ceiling: None },
];
const COURT: char = '~';

/// The text of a maze whose sides are within [`SIDE`].
pub fn generate(size: IVec2, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let passages = Passages::dig(size, &mut rng);
    let map = draw(&passages, &mut rng);
    let view =
        |face: &Face| (1..).take_while(|&steps| passages.at(START + face.outward() * steps) != Ground::Rock).count();
    let way_out = Face::ALL.into_iter().max_by_key(view).map_or(0, |face| face as u8);
    let mut level = LevelFile {
        version: FIRST_VERSION,
        name: format!("Maze {seed}"),
        sky: Some("dusk".into()),
        ambient: Some(Color::rgb(88, 86, 104)),
        skylight: Some(Color::rgb(80, 84, 108)),
        fog: Some(Fog { color: Color::rgb(36, 30, 48), distance: 18.0 }),
        ambience: Some(Ambience::Wind),
        legend: legend(),
        map,
        player: Start { at: centre(START), facing: 90.0 * f64::from(way_out), ..Start::default() },
        ..LevelFile::default()
    };
    level.legend.retain(|&key, _| level.map.iter().any(|row| row.contains(key)));
    level.things = furnish(&passages, &level, &mut rng);
    format!("// Made by `rayhold new --maze {}x{} --seed {seed}`.\n{}", size.x, size.y, write::level(&level))
}

fn centre(cell: IVec2) -> DVec2 {
    cell.as_dvec2() + 0.5
}

fn legend() -> BTreeMap<char, TileSpec> {
    let open = |floor: &str, ceiling: Option<&str>, height| {
        let floor = Some(floor.into());
        let ceiling = ceiling.map(String::from);
        TileSpec::Open(Open { floor, ceiling, ceiling_height: Some(height), ..Open::default() })
    };
    let wall = |texture: &str, above: Option<&str>| {
        TileSpec::Wall(Wall { texture: Some(texture.into()), above: above.map(String::from), ..Wall::default() })
    };
    let districts = DISTRICTS.iter().flat_map(|it| {
        let tiles = [wall(it.wall, None), wall(it.ornament, Some(it.wall)), open(it.floor, it.ceiling, PASSAGE_HEIGHT)];
        it.keys.into_iter().zip(tiles)
    });
    districts.chain([(COURT, open("grass", None, COURT_HEIGHT))]).collect()
}

fn draw(passages: &Passages, rng: &mut Rng) -> Vec<String> {
    let size = passages.size;
    let first = rng.i32(0..4);
    // The districts at the far edges take in what is left over, and no two alike ever touch.
    let last = ((size + DISTRICT_SIDE / 2) / DISTRICT_SIDE - 1).max(IVec2::ZERO);
    let mut key = |cell: IVec2| {
        let block = (cell / DISTRICT_SIDE).min(last);
        let [wall, ornament, floor] = DISTRICTS[(first + block.x + 2 * block.y) as usize % DISTRICTS.len()].keys;
        match passages.at(cell) {
            Ground::Rock if (cell.x + cell.y) % 2 == 1 && rng.u8(..7) == 0 => ornament,
            Ground::Rock => wall,
            Ground::Passage => floor,
            Ground::Court => COURT,
        }
    };
    (0..size.y).map(|y| (0..size.x).map(|x| key(IVec2::new(x, y))).collect()).collect()
}

/// Nothing solid stands anywhere but at the back of a dead end, so nothing can block the way.
fn furnish(passages: &Passages, level: &LevelFile, rng: &mut Rng) -> Vec<Thing> {
    let mut cells = passages.by_distance();
    let exit = cells.pop().unwrap_or(START);
    let prop = |sprite: &str, at, height| Thing::Prop(Prop { sprite: sprite.into(), at, height, ..Prop::default() });
    let at_the_back = |cell: IVec2| match passages.ways_from(cell).collect::<Vec<_>>()[..] {
        [way] if cell != START => Some(centre(cell) - way.normal() * 0.25),
        _ => None,
    };

    let is_lamp_cell = |cell: &IVec2| *cell % 2 == IVec2::ONE && (cell.x + cell.y) % 4 == 0;
    let lamp_cells = cells.iter().copied().filter(|cell| is_lamp_cell(cell) && passages.at(*cell) == Ground::Passage);
    // The exit's beacon is a light too.
    let courts = thinned(passages.courts.clone(), limits::LIGHTS / 4);
    let lamp_cells = thinned(lamp_cells.collect(), limits::LIGHTS - 1 - courts.len());
    let mut things = vec![Thing::Exit(Spot::new(centre(exit)))];
    things.extend(courts.into_iter().map(|middle| prop("wisp", centre(middle), Some(0.3))));
    things.extend(lamp_cells.into_iter().filter_map(|cell| match (at_the_back(cell), level.tile_at(cell)?) {
        (Some(back), _) => Some(prop("candles", back, None)),
        (_, TileSpec::Open(Open { ceiling: Some(_), .. })) => Some(prop("lantern", centre(cell), Some(0.85))),
        _ => None,
    }));

    let dead_ends = cells.into_iter().filter(|cell| !is_lamp_cell(cell)).filter_map(at_the_back);
    things.extend(thinned(dead_ends.collect(), MOST_FURNISHINGS).into_iter().map(|at| match rng.u8(..6) {
        0 => Thing::Pickup(Pickup::new(Item::Chalice, at)),
        1 | 2 => Thing::Pickup(Pickup::new(Item::Coins, at)),
        other => prop(["urn", "barrel", "rubble"][usize::from(other - 3)], at, None),
    }));
    things
}

/// At most `most` of the items, evenly spread.
fn thinned<T>(items: Vec<T>, most: usize) -> Vec<T> {
    let stride = items.len().div_ceil(most).max(1);
    items.into_iter().step_by(stride).collect()
}
