//! The rigid motion that takes one portal face to the other.

use glam::DVec2;

use super::{centre_of, walk::Ray};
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
}

fn middle(end: PortalEnd) -> DVec2 {
    centre_of(end.cell) + end.face.normal() / 2.0
}
