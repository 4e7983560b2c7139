//! Looks back from a surface at a lamp or the sun, by way of mirrors, portals, grates and glass.

use glam::{DVec3, Vec3A, Vec4};

use super::{sources::Source, visited::Visited};
use crate::world::{
    Finish, Fixture, Side, World, centre_of,
    contact::Contact,
    trace::{Approach, End, Line},
};

/// The share of a light that a mirror sends on.
const MIRRORED: f32 = 0.85;
/// Sunlight passes at most this many mirrors and portals.
const SUN_BOUNCES: u8 = 4;
/// No light gets through more grates and panes than this.
const MOST_PANES: usize = 24;
/// A line goes on from this far past a pane, so as not to meet it again.
const PAST: f64 = 1e-5;
/// No map is this wide.
const FURTHEST: f64 = 4096.0;

/// How much of a light gets to a point.
#[derive(Clone, Copy, PartialEq)]
pub struct Passage {
    /// Of its red, green and blue.
    pub share: Vec3A,
    /// It met a grate or glass, so the next point's share may be anything.
    pub is_patterned: bool,
}

impl Passage {
    pub const SHUT: Self = Self { share: Vec3A::ZERO, is_patterned: false };
}

/// How far a line must go from some height to get above the whole level.
pub fn reach_above(world: &World, height: f64, direction: DVec3) -> f64 {
    ((world.highest + 0.01 - height).max(0.01) / direction.z).min(FURTHEST)
}

/// Follows lines from the air of one facet, and notes which cells they pass.
pub struct Rays<'a> {
    pub world: &'a World,
    pub approach: Approach,
    pub visited: Visited,
}

impl Rays<'_> {
    pub fn reach_lamp(&mut self, from: DVec3, source: &Source) -> Passage {
        let distance = from.distance(source.image).max(PAST);
        let direction = (source.image - from) / distance;
        let reach = |_: &Line, travelled: f64| (distance - travelled - source.slack).max(0.0);
        let arrives = |line: &Line, travelled: f64| line.at(distance - travelled).distance(source.lamp) < 0.01;
        self.follow(from, direction, source.bounces, reach, arrives)
    }

    /// `direction` is that of the sun's image, if it is seen in a mirror or through a portal.
    pub fn reach_sun(&mut self, from: DVec3, direction: DVec3, towards_sun: DVec3) -> Passage {
        let world = self.world;
        let reach = |line: &Line, _| reach_above(world, line.from.z, direction);
        let arrives = |line: &Line, _| line.direction.distance_squared(towards_sun) < 1e-9;
        self.follow(from, direction, SUN_BOUNCES, reach, arrives)
    }

    /// `reach` and `arrives` are given the latest straight part of the way, and how far it is to where that starts.
    #[inline(always)]
    fn follow(
        &mut self,
        from: DVec3,
        direction: DVec3,
        mut bounces: u8,
        reach: impl Fn(&Line, f64) -> f64,
        arrives: impl Fn(&Line, f64) -> bool,
    ) -> Passage {
        let mut line =
            Line { from: from + direction * PAST, direction, approach: Some(self.approach), is_barred: true };
        let mut travelled = PAST;
        let mut passage = Passage { share: Vec3A::ONE, is_patterned: false };
        for _ in 0..MOST_PANES {
            let traced = self.world.trace(&line, reach(&line, travelled));
            let end = line.at(traced.depth);
            self.visited.add_path(line.from, end);
            let contact = match traced.end {
                End::Open if arrives(&line, travelled) => return passage,
                End::Face(contact) => contact,
                _ => break,
            };
            if let Some(pane) = self.pane_at(&contact, end.z) {
                passage = Passage { share: passage.share * self.through(&pane, &contact, end.z), is_patterned: true };
                if passage.share == Vec3A::ZERO {
                    break;
                }
                line = Line { from: end + line.direction * PAST, approach: traced.approach, ..line };
                travelled += traced.depth + PAST;
            } else if let Some(onward) = self.world.line_onward(&line, &traced).filter(|_| bounces > 0) {
                passage.share *= if contact.side == Side::Mirror { MIRRORED } else { 1.0 };
                bounces -= 1;
                line = onward;
                travelled += traced.depth;
            } else {
                break;
            }
        }
        Passage { share: Vec3A::ZERO, ..passage }
    }

    /// The grate or glass that a line has struck, if that is what it was.
    fn pane_at(&self, contact: &Contact, height: f64) -> Option<Fixture> {
        let cell = Some(contact.cell).filter(|&cell| cell == contact.front)?;
        let layer = self.world.layer_in(cell, centre_of(cell), height)?;
        layer.fixture.filter(|fixture| fixture.finish == Finish::SeeThrough)
    }

    /// The share of each colour that gets through a point of a pane.
    fn through(&self, pane: &Fixture, contact: &Contact, height: f64) -> Vec3A {
        let picture = self.world.art.surface(pane.surface).picture(0, 0);
        let texel = picture.texel_at(contact.u, (pane.foot + 1.0 - height).rem_euclid(1.0));
        let texel = Vec4::from(texel.to_le_bytes().map(f32::from)) / 255.0;
        let cover = texel.w;
        let color = Vec3A::from_vec4(texel) / cover.max(1e-3);
        let brightness = color.max_element();
        // Squared, as the pale colours that look right on glass would hardly show on a floor.
        let hue = (color + 0.02) / (brightness + 0.02);
        let hue = hue * hue;
        // Bright glass stops little, however much it tints. A bar or a lead stops all.
        let stopped = cover * (1.0 + (cover * cover - 1.0) * brightness);
        Vec3A::ONE.lerp(hue, (2.5 * cover).min(1.0)) * (1.0 - stopped).max(0.0)
    }
}
