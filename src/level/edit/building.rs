//! Rooms, and the standard pieces that take their surfaces and heights from the level around them.

use glam::IVec2;

use super::{
    heights::{HEADROOM, STEP, rounded},
    map::Characters,
    shapes::{Region, rectangle},
};
use crate::level::{
    Face, LevelFile, Start, VOID,
    kinds::KindName,
    tiles::{Along, Door, Lift, Mirror, Open, Panel, Pillar, Pushwall, TileSpec, Wall},
    write,
};

/// A door that is put in a thick wall is dug through to a room no further than this.
const LONGEST_PASSAGE: i32 = 12;

const EMPTY_LEVEL: &str = r##"Level(
    version: 1,
    name: NAME,
    sky: "dusk",
    ambient: "#787888",
    skylight: "#606c88",
    legend: {
        '#': Wall(texture: "ashlar"),
        '.': Open(floor: "flagstone", ceiling: "beams", ceiling_height: 2),
    },
    map: [
        ".",
    ],
    player: (at: (0.5, 0.5), facing: 0),
)
"##;

/// The text of a level with nothing in it but a place to stand.
pub fn empty_level(name: &str) -> String {
    EMPTY_LEVEL.replace("NAME", &write::inline(&name))
}

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Wall,
    Floor,
    /// Ground under the sky.
    Yard,
    Step,
    Lift,
    /// With the kind of key that it needs.
    Door(Option<String>),
    Mirror,
    ThinMirror,
    ThinWall,
    Grate,
    Glass,
    Pillar,
    Pushwall,
}

impl LevelFile {
    /// Whether it is a single cell, a wall to draw with and no more, as a new level is.
    pub fn is_blank(&self) -> bool {
        self.size() == IVec2::ONE && self.legend.len() <= 2 && self.things.is_empty() && self.storeys.is_empty()
    }

    pub fn usual_wall(&self) -> Wall {
        match self.commonest(|_, tile| matches!(tile, TileSpec::Wall(_))) {
            Some(TileSpec::Wall(wall)) => wall.clone(),
            _ => Wall { texture: Some("ashlar".into()), ..Wall::default() },
        }
    }

    pub fn usual_wall_surface(&self) -> String {
        TileSpec::Wall(self.usual_wall()).main_surface().into()
    }

    /// The commonest level floor that has a ceiling, or that has none.
    fn usual_ground(&self, is_roofed: bool) -> Option<Open> {
        let is_plain = |open: &Open| open.lift.is_none() && open.hurts.is_none() && !open.has_slope();
        let passes = |open: &Open| {
            // A stairwell's steps have no ceiling either, and nor have the slabs of a bridge.
            let is_yard = open.ceiling.is_none() && open.heights().0 == 0.0;
            is_plain(open) && if is_roofed { open.ceiling.is_some() } else { is_yard }
        };
        let is_ground = |key: char| is_roofed || self.map.iter().any(|row| row.contains(key));
        match self.commonest(|key, tile| matches!(tile, TileSpec::Open(open) if passes(open)) && is_ground(key))? {
            TileSpec::Open(open) => Some(open.clone()),
            _ => None,
        }
    }

    pub fn usual_floor(&self) -> Open {
        let fresh = || Open { floor: Some("flagstone".into()), ceiling: Some("beams".into()), ..Open::default() };
        self.usual_ground(true).unwrap_or_else(fresh)
    }

    /// The base at which a new storey would rest on the highest rooms. A storey of bridges has none.
    pub fn next_base(&self) -> f64 {
        let is_wall = |key: char| self.legend.get(&key).is_some_and(TileSpec::is_block);
        let is_bridges = |storey: &u8| {
            let mut keys = self.cells(*storey).map(|(_, key)| key).filter(|&key| key != VOID).peekable();
            keys.peek().is_some() && !keys.any(is_wall)
        };
        let highest = self.all_storeys().rfind(|storey| !is_bridges(storey)).unwrap_or(0);
        let over_bridges = self.base(self.top_storey()) + HEADROOM;
        rounded((self.base(highest) + self.usual_floor().heights().1).max(over_bridges) + Open::USUAL_THICKNESS)
    }

    /// The highest ceiling that reaches up through a storey's floor, from the one below it, in any of these cells.
    pub fn ceiling_in_the_way(&self, storey: u8, cells: &[IVec2]) -> Option<f64> {
        let below = storey.checked_sub(1)?;
        let map = Characters::of(self, below);
        let ceiling = |&cell: &IVec2| match self.legend.get(&map.get(cell))? {
            TileSpec::Open(open) if open.ceiling.is_some() => Some(rounded(self.base(below) + open.heights().1)),
            _ => None,
        };
        cells.iter().filter_map(ceiling).reduce(f64::max).filter(|&ceiling| ceiling > self.base(storey))
    }

    /// A start on the first floor that there is.
    pub fn any_start(&self) -> Option<Start> {
        let is_floor = |key: char| matches!(self.legend.get(&key), Some(TileSpec::Open(_)));
        self.all_storeys().find_map(|storey| {
            let (cell, _) = self.cells(storey).find(|&(_, key)| is_floor(key))?;
            Some(Start { at: cell.as_dvec2() + 0.5, storey, ..self.player.clone() })
        })
    }

    /// What a piece is, away from any surroundings.
    pub fn sample(&self, piece: &Piece) -> TileSpec {
        match piece {
            Piece::Wall => TileSpec::Wall(self.usual_wall()),
            Piece::Floor => TileSpec::Open(self.usual_floor()),
            Piece::Yard => TileSpec::Open(self.usual_ground(false).unwrap_or_else(|| Open {
                floor: Some("grass".into()),
                ceiling_height: self.usual_floor().ceiling_height,
                ..Open::default()
            })),
            Piece::Step => TileSpec::Open(Open { floor_height: Some(STEP), ..self.usual_floor() }),
            Piece::Lift => TileSpec::Open(lift_on(&self.usual_floor(), None)),
            Piece::Door(key) => TileSpec::Door(Door { key: key.as_deref().map(KindName::new), ..Door::default() }),
            Piece::Mirror => TileSpec::Mirror(Mirror { above: Some(self.usual_wall_surface()), ..Mirror::default() }),
            Piece::ThinMirror => TileSpec::Mirror(Mirror { along: Some(Along::Slash), ..Mirror::default() }),
            Piece::ThinWall => TileSpec::Thin(Panel::default()),
            Piece::Grate => TileSpec::Grate(Panel::default()),
            Piece::Glass => TileSpec::Glass(Panel::default()),
            Piece::Pillar => TileSpec::Pillar(Pillar::default()),
            Piece::Pushwall => TileSpec::Pushwall(Pushwall::default()),
        }
    }

    pub fn build(&mut self, storey: u8, cells: &Region, piece: &Piece) {
        let map = Characters::of(self, storey);
        let Some(first) = cells.iter().next() else { return };
        let tile = match piece {
            Piece::Step => return self.add_step(storey, cells),
            Piece::Lift => {
                let ground = self.ground(&map, first).cloned().unwrap_or_else(|| self.usual_floor());
                let ledges = cells.neighbours().filter_map(|cell| self.standing_height(&map, cell, Face::East));
                TileSpec::Open(lift_on(&ground, ledges.reduce(f64::max)))
            }
            _ => self.sample(piece),
        };
        if let Some(key) = self.key_for(&tile) {
            self.paint(storey, cells, key);
        }
        if matches!(piece, Piece::Door(_)) && cells.len() == 1 {
            self.dig_behind(storey, &map, first);
        }
    }

    /// Gives a door that has a room on only one side a passage to the next room, if there is one straight ahead.
    fn dig_behind(&mut self, storey: u8, map: &Characters, door: IVec2) {
        let tile_at = |cell: IVec2| self.legend.get(&map.get(cell));
        let is_room = |cell: IVec2| matches!(tile_at(cell), Some(TileSpec::Open(_)));
        let is_rock = |cell: IVec2| matches!(tile_at(cell), None | Some(TileSpec::Wall(_)));
        let passage = |step: IVec2| {
            let cells =
                Vec::from_iter((1..=LONGEST_PASSAGE).map(|far| door + step * far).take_while(|&it| is_rock(it)));
            (is_room(door - step) && is_room(door + step * (cells.len() as i32 + 1))).then_some((step, cells))
        };
        let passages = Face::ALL.into_iter().filter_map(|face| passage(face.outward()));
        let Some((step, cells)) = passages.min_by_key(|(_, cells)| cells.len()) else { return };
        let cells = Region::from_iter(cells);
        let sides = cells.neighbours().filter(|&cell| map.get(cell) == VOID);
        let wall = TileSpec::Wall(self.usual_wall());
        self.place(storey, sides.map(|cell| (cell, wall.clone())));
        self.paint(storey, &cells, map.get(door - step));
    }

    /// Draws a rectangle of walls with a floor inside. One that reaches out of a room makes that room larger.
    ///
    /// `chosen` stands in for the usual wall or the usual floor, if it is one of those.
    pub fn draw_room(&mut self, storey: u8, one: IVec2, other: IVec2, chosen: Option<&TileSpec>) {
        let chosen_wall = chosen.filter(|tile| matches!(tile, TileSpec::Wall(_))).cloned();
        let chosen_floor = chosen.filter(|tile| matches!(tile, TileSpec::Open(_))).cloned();
        let wall = chosen_wall.unwrap_or_else(|| self.sample(&Piece::Wall));
        let floor = chosen_floor.unwrap_or_else(|| self.sample(&Piece::Floor));
        if self.is_blank() {
            self.map = vec![String::new()];
            self.player.at = ((one + other) / 2).as_dvec2() + 0.5;
        }

        let map = Characters::of(self, storey);
        let tile_at = |cell: IVec2| self.legend.get(&map.get(cell));
        let edge = Region::from_iter(rectangle(one, other, false));
        let all = rectangle(one, other, true);
        let is_extension = all.iter().any(|&cell| tile_at(cell).is_none());
        let tile = |cell: IVec2| match (edge.contains(cell), tile_at(cell)) {
            (_, Some(TileSpec::Open(_))) if is_extension => None,
            (true, None | Some(TileSpec::Open(_))) => Some((cell, wall.clone())),
            (false, None | Some(TileSpec::Open(_) | TileSpec::Wall(_))) => Some((cell, floor.clone())),
            _ => None,
        };
        let tiles: Vec<_> = all.into_iter().filter_map(tile).collect();
        self.place(storey, tiles);
    }
}

/// A lift that rises from some ground to a ledge, or by 1 if there is none.
fn lift_on(ground: &Open, ledge: Option<f64>) -> Open {
    let (floor, _) = ground.heights();
    let to = ledge.filter(|&ledge| ledge > floor + STEP).unwrap_or(rounded(floor + 1.0));
    let mut open =
        Open { floor: Some("lift".into()), lift: Some(Lift { to, name: None }), slope: None, ..ground.clone() };
    open.set_floor(floor, to + HEADROOM);
    open
}
