//! The rigid motion that takes one portal face to the other.

use glam::DVec2;

use super::{World, centre_of, walk::Ray};
use crate::level::PortalEnd;

/// One direction of a link between two faces.
#[derive(Clone, Copy, Debug)]
pub struct Portal {
    pub entry: PortalEnd,
    pub exit: PortalEnd,
    /// How much higher the floor is at the exit.
    pub rise: f64,
}

impl Portal {
    pub fn turn(&self, direction: DVec2) -> DVec2 {
        let inwards = -self.entry.face.normal();
        let outwards = self.exit.face.normal();
        outwards * direction.dot(inwards) + outwards.perp() * direction.dot(inwards.perp())
    }

    pub fn carry(&self, point: DVec2) -> DVec2 {
        middle(self.exit) + self.turn(point - middle(self.entry))
    }

    fn reversed(&self) -> Self {
        Self { entry: self.exit, exit: self.entry, rise: -self.rise }
    }

    /// Undoes [`Self::turn`].
    pub fn turn_back(&self, direction: DVec2) -> DVec2 {
        self.reversed().turn(direction)
    }

    /// Undoes [`Self::carry`].
    pub fn carry_back(&self, point: DVec2) -> DVec2 {
        self.reversed().carry(point)
    }

    /// Whether a point lies on the open side of the exit.
    pub fn is_beyond(&self, point: DVec2) -> bool {
        (point - middle(self.exit)).dot(self.exit.face.normal()) >= 0.0
    }

    pub fn carry_ray(&self, ray: Ray) -> Ray {
        Ray { origin: self.carry(ray.origin), direction: self.turn(ray.direction) }
    }

    /// The two ends of the entry face, on the map.
    pub fn posts(&self) -> [DVec2; 2] {
        [-0.5, 0.5].map(|side| middle(self.entry) + self.entry.face.normal().perp() * side)
    }

    pub fn exit_posts(&self) -> [DVec2; 2] {
        self.reversed().posts()
    }
}

impl World {
    /// The heights of the sill and the top of a portal's end.
    pub fn opening(&self, end: PortalEnd) -> (f64, f64) {
        let wall = self.tile_on(end.storey, end.cell);
        let front = self.tile_on(end.storey, end.front());
        let id = self.tile_id(end.storey, end.cell);
        let piece = self.stack(end.cell).pieces.iter().find(|piece| piece.tile == id);
        let in_flat_level = if wall.gap().0.is_finite() { wall.gap().0 } else { front.slot.ceiling };
        let top = piece.map_or(in_flat_level, |piece| piece.top.highest());
        (front.floor().lowest(), top.min(wall.opening_top(front.slot.floor)))
    }
}

fn middle(end: PortalEnd) -> DVec2 {
    centre_of(end.cell) + end.face.normal() / 2.0
}
