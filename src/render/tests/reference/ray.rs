//! A ray in three dimensions, and what it does in a level of any kind.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DVec2, DVec3, IVec2};

use crate::{
    level::PortalEnd,
    render::{Camera, Distance, Scale, Spacing},
    world::look::Billboard,
};

pub const SKY: &str = "#000001";
pub const SPRITE: &str = "#000002";

/// A point of a surface. Whole repeats of the texture do not matter.
#[derive(Clone, Copy, Debug)]
pub struct Seen<'a> {
    pub surface: &'a str,
    pub uv: DVec2,
    /// A unit vector, towards the side that it is seen from. Zero for the sky.
    pub normal: DVec3,
    /// The length of one repeat of the texture.
    pub size: f64,
}

impl<'a> Seen<'a> {
    pub fn new(surface: &'a str, uv: DVec2, normal: DVec3) -> Self {
        Self { surface, uv, normal, size: 1.0 }
    }
}

pub enum Meeting<'a> {
    Surface(Seen<'a>),
    /// Glass, which the ray goes on through.
    Glass(Seen<'a>),
    Mirror(DVec2),
}

#[derive(Clone, Copy)]
pub struct Ray {
    pub at: DVec3,
    pub step: DVec3,
    /// Sprites stand square to this.
    pub facing: DVec2,
    pub travelled: f64,
    pub cell: IVec2,
    /// The step by which it came into its cell, until it meets something there.
    pub came: IVec2,
    pub bounces: u8,
}

impl Ray {
    /// The ray of a point of the screen, for a viewer who stands at the height `floor`.
    pub fn launch(camera: &Camera, size: DVec2, pixel: DVec2, floor: f64) -> Self {
        let lens = camera.lens;
        let half_fov = camera.lens.fov.to_radians() / 2.0;
        let across = 2.0 * pixel.x / size.x - 1.0;
        let offset = if lens.spacing == Spacing::Angle { (across * half_fov).tan() } else { across * half_fov.tan() };
        let facing = DVec2::from_angle(camera.facing.to_radians());
        let direction = facing + DVec2::from_angle((camera.facing + lens.skew + 90.0).to_radians()) * offset;
        let direction = if lens.distance == Distance::Euclidean { direction.normalize() } else { direction };
        let focal_length = if lens.scale == Scale::Screen { size.y } else { size.x / 2.0 / half_fov.tan() };
        let rise = (size.y / 2.0 - pixel.y) / focal_length + camera.pitch.to_radians().tan();

        let cell = camera.at.floor().as_ivec2();
        let at = camera.at.extend(floor + lens.eye_height);
        let step = direction.extend(rise / lens.wall_height);
        Self { at, step, facing, travelled: 0.0, cell, came: IVec2::ZERO, bounces: 0 }
    }

    pub fn after(&self, time: f64) -> DVec3 {
        self.at + self.step * time
    }

    pub fn reflect(&mut self, normal: DVec2) {
        self.step = self.step.reflect(normal.extend(0.0));
        self.facing = self.facing.reflect(normal);
        self.came = IVec2::ZERO;
        self.bounces += 1;
    }

    pub fn middle(&self) -> DVec2 {
        self.cell.as_dvec2() + 0.5
    }

    /// When it leaves its cell, and the step to the next.
    pub fn exit(&self) -> (f64, IVec2) {
        let at = self.at.truncate();
        let step = self.step.truncate();
        let times = (self.middle() + step.signum() / 2.0 - at).abs() / step.abs();
        let axis = if times.x < times.y || step.y == 0.0 { DVec2::X } else { DVec2::Y };
        (times.min_element(), (axis * step.signum()).as_ivec2())
    }

    pub fn enter(&mut self, step: IVec2) {
        self.cell += step;
        self.came = step;
    }

    /// How far it is from the left edge of the face that `step` would take it through.
    pub fn across(&self, step: IVec2) -> f64 {
        0.5 + (self.at.truncate() - (self.cell + step).as_dvec2() - 0.5).dot(step.as_dvec2().perp())
    }

    /// Moves a ray that was about to take `step` to the far end of a portal, just short of its threshold.
    pub fn jump(&mut self, step: IVec2, exit: PortalEnd, rise: f64) {
        let inwards = step.as_dvec2();
        let outwards = exit.face.normal();
        let turn = DVec2::new(inwards.dot(outwards), inwards.perp_dot(outwards));
        let aside = turn.rotate(self.at.truncate() - self.middle() - inwards / 2.0);
        self.cell = exit.cell;
        self.at = (self.middle() + outwards / 2.0 + aside).extend(self.at.z + rise);
        self.step = turn.rotate(self.step.truncate()).extend(self.step.z);
        self.facing = turn.rotate(self.facing);
        self.bounces += 1;
    }

    /// When it meets each sprite's picture, and what it sees there.
    pub fn sprites<'a>(&self, sprites: &'a [Billboard]) -> impl Iterator<Item = (f64, &'a Billboard, Seen<'a>)> {
        const TOO_NEAR: f64 = 0.02;
        sprites.iter().filter_map(move |sprite| {
            let speed = self.step.truncate().dot(self.facing);
            let time = (sprite.at - self.at.truncate()).dot(self.facing) / speed;
            let offset = (self.after(time) - sprite.at.extend(sprite.base)) / sprite.scale;
            let uv = DVec2::new(0.5 + offset.truncate().dot(self.facing.perp()), 1.0 - offset.z);
            let shows =
                uv.min_element() >= 0.0 && uv.max_element() <= 1.0 && (self.travelled + time) * speed >= TOO_NEAR;
            let seen = Seen { surface: SPRITE, uv, normal: -self.facing.extend(0.0), size: sprite.scale };
            shows.then_some((time, sprite, seen))
        })
    }

    /// The sky is a cylinder whose image is a quarter of its circumference high, three quarters above the horizon.
    pub fn sky(&self, camera: &Camera) -> Seen<'static> {
        let tangent = self.step.z * camera.lens.wall_height / self.step.truncate().length();
        let uv = DVec2::new(self.step.truncate().to_angle() / TAU, (0.75 - tangent / FRAC_PI_2).clamp(0.001, 0.999));
        Seen::new(SKY, uv, DVec3::ZERO)
    }
}

/// The first of the meetings that come before the time `exit`.
pub fn first<T>(meetings: impl Iterator<Item = (f64, T)>, exit: f64) -> Option<(f64, T)> {
    meetings.filter(|(time, _)| (0.0..=exit).contains(time)).min_by(|one, other| one.0.total_cmp(&other.0))
}
