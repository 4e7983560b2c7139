//! Stairs, ramps and bridges. Each is dragged out from one end to the other, and finds its heights there.

use glam::IVec2;

use super::{
    heights::{HEADROOM, HIGHEST_STEP, STEP, rounded},
    map::Characters,
    shapes::rectangle,
};
use crate::level::{
    Face, LevelFile, VOID,
    tiles::{Open, Slope, TileSpec},
};

/// Over level ground a bridge is this high, so that one walks under it.
const FREE_BRIDGE: f64 = 1.25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flight {
    Stair,
    Ramp,
}

impl Flight {
    /// The fewest cells in which it climbs so high, and can still be walked.
    fn least_length(self, rise: f64) -> i32 {
        let cells = match self {
            // The landing is the last step, and rounding may add to any of them.
            Self::Stair => rise / (HIGHEST_STEP - 0.02) - 1.0,
            Self::Ramp => rise,
        };
        (cells - 1e-6).ceil() as i32
    }
}

/// A height part of the way from one to another. Short of the end, it is a whole number of hundredths along.
fn on_the_way(from: f64, to: f64, fraction: f64) -> f64 {
    rounded(if fraction < 1.0 { from + ((to - from) * fraction * 100.0).round() / 100.0 } else { to })
}

/// A dragged rectangle, as rows that follow each other in the direction of the drag.
#[derive(Clone, Copy)]
struct Run {
    start: IVec2,
    towards: Face,
    length: i32,
    /// From a row's first cell to its last.
    across: IVec2,
}

impl Run {
    fn new(from: IVec2, to: IVec2, towards: Face) -> Self {
        let ahead = (to - from).dot(towards.outward());
        Self { start: from, towards, length: ahead + 1, across: to - from - towards.outward() * ahead }
    }

    fn reversed(self) -> Self {
        Self { start: self.cell(self.length - 1), towards: self.towards.opposite(), ..self }
    }

    fn cell(self, row: i32) -> IVec2 {
        self.start + self.towards.outward() * row
    }

    /// Each cell with the number of its row.
    fn cells(self) -> impl Iterator<Item = (i32, IVec2)> {
        (0..self.length).flat_map(move |row| {
            rectangle(self.cell(row), self.cell(row) + self.across, true).into_iter().map(move |cell| (row, cell))
        })
    }
}

/// A higher floor that a flight leads to.
struct Landing {
    /// The rows that lead up to it.
    run: Run,
    rise: f64,
    /// Its tile, if it is on the storey above.
    upstairs: Option<Open>,
}

impl LevelFile {
    /// Builds a stair or a ramp, and says in a sentence how it came out.
    pub fn build_flight(&mut self, flight: Flight, storey: u8, from: IVec2, to: IVec2) -> String {
        let map = Characters::of(self, storey);
        let dragged = Run::new(from, to, Face::towards((to - from).as_dvec2()));
        let runs = match from == to {
            true => Face::ALL.map(|face| Run::new(from, to, face)).to_vec(),
            false => vec![dragged, dragged.reversed()],
        };
        // A floor overhead lies at both ends, and then the drag says which way is up.
        let is_meant = |landing: &Landing| {
            let is_under_floor = self.tile_on(storey + 1, landing.run.cell(landing.run.length - 1)).is_some();
            landing.upstairs.is_none() || landing.run.towards == dragged.towards || !is_under_floor
        };
        let landings = runs.into_iter().flat_map(|run| self.landings(&map, storey, run)).filter(is_meant);
        let (walkable, steep): (Vec<_>, Vec<_>) =
            landings.partition(|landing| flight.least_length(landing.rise) <= landing.run.length);

        let landing = walkable.into_iter().next();
        let run = landing.as_ref().map_or(dragged, |landing| landing.run);
        let low = self.foot_of(&map, run);
        let high = low + landing.as_ref().map_or(STEP * f64::from(run.length), |landing| landing.rise);
        // With a landing there is one riser more than there are steps.
        let risers = f64::from(run.length + i32::from(flight == Flight::Stair && landing.is_some()));
        let height = |row: i32| on_the_way(low, high, f64::from(row) / risers);
        let upstairs = landing.as_ref().and_then(|landing| landing.upstairs.as_ref());
        let storey_height = self.base(storey + 1) - self.base(storey);

        let first_ground = self.ground(&map, run.start).cloned().unwrap_or_else(|| self.usual_floor());
        let tile = |(row, cell): (i32, IVec2)| {
            let mut open = Open { slope: None, lift: None, ..self.ground(&map, cell).unwrap_or(&first_ground).clone() };
            if upstairs.is_some() && open.heights().1 <= high {
                open.ceiling = None;
                open.ceiling_height = None;
            }
            if flight == Flight::Ramp {
                open.slope = Some(Slope { towards: run.towards, rise: rounded(height(row + 1) - height(row)) });
            }
            open.set_floor(height(row + i32::from(flight == Flight::Stair)), high + HEADROOM);
            (cell, TileSpec::Open(open))
        };
        let tiles: Vec<_> = run.cells().map(tile).collect();
        self.place(storey, tiles);
        if let Some(upstairs) = upstairs {
            self.open_stairwell(storey + 1, run, upstairs, low - storey_height);
        }

        let built = format!("It climbs {} from {low} to {}.", run.towards.name(), rounded(high));
        match steep.first().filter(|_| landing.is_none()) {
            Some(missed) => {
                let cells = flight.least_length(missed.rise);
                format!("{built} To reach what is {} higher, drag {cells} cells.", rounded(missed.rise))
            }
            None => built,
        }
    }

    /// Takes the floor over a flight away. Indoors it is sunk under the flight instead, and so keeps its ceiling.
    fn open_stairwell(&mut self, storey: u8, run: Run, landing: &Open, foot: f64) {
        if landing.ceiling.is_none() {
            return self.write(storey, run.cells().map(|(_, cell)| (cell, VOID)));
        }
        let mut well = Open { slope: None, ..landing.clone() };
        well.set_floor(foot, landing.heights().1);
        self.place(storey, run.cells().map(|(_, cell)| (cell, TileSpec::Open(well.clone()))));
    }

    /// The height that a run starts from.
    fn foot_of(&self, map: &Characters, run: Run) -> f64 {
        let own = self.standing_height(map, run.start, run.towards.opposite());
        own.or_else(|| self.standing_height(map, run.cell(-1), run.towards)).unwrap_or(0.0)
    }

    /// The higher floors at the end of a run, on its own storey and on the next.
    fn landings(&self, map: &Characters, storey: u8, run: Run) -> Vec<Landing> {
        let low = self.foot_of(map, run);
        let edge = run.towards.opposite();
        let rise = |row: i32| Some(self.standing_height(map, run.cell(row), edge)? - low).filter(|&rise| rise > 0.01);
        // A drag may end on the landing, or just before it.
        let on_landing =
            (1..run.length).rev().take_while(|&row| rise(row).is_some() && rise(row) == rise(run.length - 1));
        let length = on_landing.last().unwrap_or(run.length);
        let beside = rise(length).map(|rise| Landing { run: Run { length, ..run }, rise, upstairs: None });

        let above = match self.tile_on(storey + 1, run.cell(run.length)) {
            Some(TileSpec::Open(open)) if open.lift.is_none() => {
                let rise = self.base(storey + 1) - self.base(storey) + open.floor_at(edge) - low;
                (rise > 0.01).then(|| Landing { run, rise, upstairs: Some(open.clone()) })
            }
            _ => None,
        };
        beside.into_iter().chain(above).collect()
    }

    /// Lays slabs from bank to bank, and says in a sentence how that came out.
    pub fn build_bridge(&mut self, storey: u8, from: IVec2, to: IVec2) -> String {
        let map = Characters::of(self, storey);
        let dragged = Run::new(from, to, Face::towards((to - from).as_dvec2()));
        let under = |cell: IVec2| self.standing_height(&map, cell, dragged.towards);
        let (near, skipped) = self.bank(&map, dragged);
        let (far, left_off) = self.bank(&map, dragged.reversed());
        let between = Run { start: dragged.cell(skipped), length: dragged.length - skipped - left_off, ..dragged };
        let banks = near.zip(far).filter(|&(near, far)| {
            between.cells().any(|(_, cell)| under(cell).is_none_or(|floor| floor < near.min(far) - 0.01))
        });
        let run = if banks.is_some() { between } else { dragged };
        // With one bank it juts out level from that.
        let ledge = near.into_iter().chain(far).reduce(f64::max).filter(|_| near != far);
        let level = ledge.unwrap_or(under(from).map_or(0.0, |floor| floor + FREE_BRIDGE));
        let (near, far) = banks.unwrap_or((level, level));
        let deck = |row: i32| on_the_way(near, far, f64::from(row) / f64::from(run.length));

        let is_spanned = |&(row, cell): &(i32, IVec2)| match self.legend.get(&map.get(cell)) {
            None => true,
            Some(_) => under(cell).is_some_and(|floor| floor < deck(row).min(deck(row + 1))),
        };
        // Where an upper storey has a space, the slab goes there. Anywhere else it takes the storey above.
        let (on_own, on_next): (Vec<_>, Vec<_>) =
            run.cells().filter(is_spanned).partition(|&(_, cell)| storey > 0 && map.get(cell) == VOID);
        let base = self.base(storey);
        if !on_next.is_empty()
            && storey == self.top_storey()
            && self.add_storey(rounded(base + near.min(far))).is_none()
        {
            return "The level has as many storeys as it can".into();
        }

        self.retile(storey, &on_next.iter().map(|&(_, cell)| cell).collect(), |tile| {
            if let TileSpec::Open(open) = tile {
                open.set_floor(open.heights().0, near.max(far) + HEADROOM);
            }
        });
        for (number, cells) in [(storey, on_own), (storey + 1, on_next)] {
            let offset = base - self.base(number);
            let slab = |(row, cell): (i32, IVec2)| {
                let rise = rounded(deck(row + 1) - deck(row));
                let slope = (rise != 0.0).then_some(Slope { towards: run.towards, rise });
                let mut open =
                    Open { floor: Some("planks".into()), side: Some("timber".into()), slope, ..Open::default() };
                open.set_floor(offset + deck(row), 0.0);
                (cell, TileSpec::Open(open))
            };
            let is_free = |&(_, cell): &(i32, IVec2)| self.character(number, cell) == VOID;
            let slabs: Vec<_> = cells.into_iter().filter(is_free).map(slab).collect();
            self.place(number, slabs);
        }
        match banks {
            Some(_) => format!("It spans from {near} to {far}."),
            None if ledge.is_some() => format!("It juts out at {near}."),
            None => format!("It stands at {near}. Drag a stair or a ramp up to its end."),
        }
    }

    /// The height of the bank that a run starts at, and how many of the run's rows lie on it.
    fn bank(&self, map: &Characters, run: Run) -> (Option<f64>, i32) {
        let height = |row: i32| self.standing_height(map, run.cell(row), run.towards);
        if height(-1) > height(0) && self.legend.get(&map.get(run.cell(-1))).is_some_and(|tile| !tile.is_block()) {
            return (height(-1), 0);
        }
        (height(0), (0..run.length).take_while(|&row| height(row) == height(0)).count() as i32)
    }
}
