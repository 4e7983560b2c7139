//! Digs a maze. Junctions are the cells whose coordinates are both odd.

use fastrand::Rng;
use glam::IVec2;

use crate::level::Face;

pub const START: IVec2 = IVec2::ONE;
/// Map cells for each court.
const COURT_RARITY: i32 = 130;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ground {
    Rock,
    Passage,
    Court,
}

pub struct Passages {
    pub size: IVec2,
    cells: Vec<Ground>,
    /// The middle cell of each court, which is three cells square.
    pub courts: Vec<IVec2>,
}

impl Passages {
    pub fn dig(size: IVec2, rng: &mut Rng) -> Self {
        let mut maze = Self { size, cells: vec![Ground::Rock; size.element_product() as usize], courts: Vec::new() };
        let mut trail = vec![START];
        maze.set(START, Ground::Passage);
        while !trail.is_empty() {
            // Going on from the newest junction makes long corridors, and from any other a fork.
            let from = if rng.u8(..8) == 0 { rng.u32(..trail.len() as u32) as usize } else { trail.len() - 1 };
            let cell = trail[from];
            let first = rng.u8(..4);
            let mut steps = (first..first + 4).map(|turn| Face::ALL[usize::from(turn % 4)].outward());
            match steps.find(|&step| maze.is_inside(cell + 2 * step) && maze.at(cell + 2 * step) == Ground::Rock) {
                Some(step) => {
                    maze.set(cell + step, Ground::Passage);
                    maze.set(cell + 2 * step, Ground::Passage);
                    trail.push(cell + 2 * step);
                }
                None => _ = trail.swap_remove(from),
            }
        }
        (0..size.element_product() / COURT_RARITY).for_each(|_| maze.clear_court(rng));
        maze
    }

    fn clear_court(&mut self, rng: &mut Rng) {
        let middle = 2 * IVec2::new(rng.i32(1..(self.size.x - 1) / 2), rng.i32(1..(self.size.y - 1) / 2));
        let around =
            |reach: i32| (-reach..=reach).flat_map(move |y| (-reach..=reach).map(move |x| middle + IVec2::new(x, y)));
        if middle != START + 1 && around(3).all(|cell| self.at(cell) != Ground::Court) {
            around(1).for_each(|cell| self.set(cell, Ground::Court));
            self.courts.push(middle);
        }
    }

    fn is_inside(&self, cell: IVec2) -> bool {
        (cell.cmpgt(IVec2::ZERO) & cell.cmplt(self.size - 1)).all()
    }

    fn index(&self, cell: IVec2) -> usize {
        (cell.y * self.size.x + cell.x) as usize
    }

    fn set(&mut self, cell: IVec2, ground: Ground) {
        let index = self.index(cell);
        self.cells[index] = ground;
    }

    pub fn at(&self, cell: IVec2) -> Ground {
        if self.is_inside(cell) { self.cells[self.index(cell)] } else { Ground::Rock }
    }

    /// The sides by which a cell can be left.
    pub fn ways_from(&self, cell: IVec2) -> impl Iterator<Item = Face> {
        Face::ALL.into_iter().filter(move |face| self.at(cell + face.outward()) != Ground::Rock)
    }

    /// Every open cell, from the start to the one that is the longest walk away.
    pub fn by_distance(&self) -> Vec<IVec2> {
        let mut order = vec![START];
        let mut is_seen = vec![false; self.cells.len()];
        let mut done = 0;
        is_seen[self.index(START)] = true;
        while let Some(&cell) = order.get(done) {
            let around = self.ways_from(cell).map(|face| cell + face.outward());
            order.extend(around.filter(|&next| !std::mem::replace(&mut is_seen[self.index(next)], true)));
            done += 1;
        }
        order
    }
}
