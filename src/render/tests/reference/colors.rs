//! The colour of a pixel, from the formulas of docs/light.md: sun, lamps, shadows, fog, glass and polished floors.
//!
//! A lightmap softens each shadow's edge, so the light of a point is a range: from the least to the most that any point
//! near it on the same surface gets.

use fastrand::Rng;
use glam::{DVec2, DVec3, IVec2};

use super::{
    ray::{SKY, Seen},
    texels::fade,
    tracer::{Stop, Tracer, Traveller},
};
use crate::{
    level::{Color, LevelFile, things::Thing, tiles::TileSpec},
    testing::between,
};

/// A ray leaves a surface from this far off it.
const LIFT: f64 = 1e-6;
/// A shadow's edge is blurred over at most this distance, and a corner darkens within it.
const SOFTNESS: f64 = 0.3;
const CORNER: f64 = 0.6;
/// The share of a lamp's light that is left in the darkest corner.
const IN_A_CORNER: f64 = 0.3;
/// In levels of 255. A blend cuts the fraction off each of its two parts.
const CUT_OFF: f64 = 2.0;

/// The least and the most that a colour may be, each channel from 0 to 255.
pub type Range = [DVec3; 2];

pub struct Painter<'a> {
    pub tracer: &'a Tracer<'a>,
    pub file: &'a LevelFile,
    /// How many points near each one are looked at.
    pub neighbours: usize,
}

/// The red, green and blue of a plain surface, and its opacity.
fn parse(name: &str) -> (DVec3, f64) {
    let color: Color = name.parse().expect("a plain colour");
    (color.fractions().as_dvec3() * 255.0, f64::from(color.0[3]) / 255.0)
}

fn mix(under: Range, over: Range, share: f64) -> Range {
    let [least, most] = [0, 1].map(|end| under[end].lerp(over[end], share));
    [least - CUT_OFF, most]
}

impl<'a> Painter<'a> {
    /// What a ray from the eye shows.
    pub fn color(&self, mut traveller: Traveller<'a>, is_reflection: bool) -> Range {
        let stop = self.tracer.travel(&mut traveller, self.tracer.sprites, f64::INFINITY, || DVec2::ZERO);
        let behind = |mut traveller: Traveller<'a>| {
            traveller.ray.at = traveller.ray.after(1e-9);
            self.color(traveller, is_reflection)
        };
        match stop {
            Stop::Sky => [parse(SKY).0 * fade(traveller.ray.bounces); 2],
            Stop::TooManyBounces | Stop::OutOfTime => [DVec3::ZERO; 2],
            Stop::Glass(seen) => mix(behind(traveller), self.surface(traveller, seen), parse(seen.surface).1),
            Stop::Sprite(seen, sprite) => mix(behind(traveller), self.surface(traveller, seen), sprite.opacity),
            Stop::Surface(seen) => {
                let own = self.surface(traveller, seen);
                let Some(share) = self.reflects(seen).filter(|_| !is_reflection) else { return own };
                traveller.ray.step.z *= -1.0;
                traveller.ray.came = IVec2::ZERO;
                mix(own, self.color(traveller, true), share)
            }
        }
    }

    fn reflects(&self, seen: Seen) -> Option<f64> {
        let floors = self.file.legend.values().filter(|tile| tile.main_surface() == seen.surface);
        floors.filter(|_| seen.normal == DVec3::Z).find_map(|tile| match tile {
            TileSpec::Open(open) => open.reflects,
            _ => None,
        })
    }

    fn surface(&self, traveller: Traveller<'a>, seen: Seen) -> Range {
        let ray = traveller.ray;
        let fog = self.file.fog.map(|fog| (fog.color.fractions().as_dvec3() * 255.0, fog.distance));
        let (haze, distance) = fog.unwrap_or((DVec3::ZERO, f64::INFINITY));
        let clear = 1.0 / (1.0 + (ray.travelled * ray.step.truncate().length() / distance).powi(2));
        let shown = |light: DVec3| haze.lerp(parse(seen.surface).0 * light, clear) * fade(ray.bounces);
        self.light_near(traveller, seen).map(shown)
    }

    fn light_near(&self, mut here: Traveller<'a>, seen: Seen) -> Range {
        if self.file.sun.is_none() && self.file.things.is_empty() {
            return [self.file.ambient.map_or(DVec3::ONE, |color| color.fractions().as_dvec3()); 2];
        }
        let normal = seen.normal;
        here.ray.at += normal * LIFT;
        let (along, across) = normal.any_orthonormal_pair();
        let sideways = |angle: f64| along * angle.cos() + across * angle.sin();
        let is_open = |turn: u8| matches!(self.go(here, sideways(f64::from(turn) * 0.39), CORNER).1, Stop::OutOfTime);
        let in_the_open = if self.neighbours == 0 || (0..16).all(is_open) { 1.0 } else { IN_A_CORNER };

        let mut rng = Rng::with_seed(0);
        let mut range = [DVec3::INFINITY, DVec3::ZERO];
        for index in 0..=self.neighbours {
            let distance = if index == 0 { 0.0 } else { between(&mut rng, 0.0, SOFTNESS) };
            let turn = if index == 0 { 0.0 } else { between(&mut rng, -SOFTNESS, SOFTNESS) };
            let (start, normal) = self.round_pillar(here, seen, turn);
            let (along, across) = normal.any_orthonormal_pair();
            let way = DVec2::from_angle(between(&mut rng, 0.0, 6.3));
            let (near, stop) = self.go(start, along * way.x + across * way.y, distance);
            if matches!(stop, Stop::OutOfTime) && near.ray.bounces == 0 {
                let [sun, lamps] = [self.sun(near, normal), self.lamps(near, normal)];
                range = [range[0].min(sun + lamps * in_the_open), range[1].max(sun + lamps)];
            }
        }
        range
    }

    /// Moves a point of a pillar's side round it by an angle, and gives the normal there. Other points stay.
    fn round_pillar(&self, mut here: Traveller<'a>, seen: Seen, angle: f64) -> (Traveller<'a>, DVec3) {
        let is_this_pillar =
            |tile: &TileSpec| matches!(tile, TileSpec::Pillar(_)) && tile.main_surface() == seen.surface;
        if seen.normal.z != 0.0 || !self.file.legend.values().any(is_this_pillar) {
            return (here, seen.normal);
        }
        let middle = (here.ray.cell.as_dvec2() + 0.5).extend(0.0);
        here.ray.at = middle + (here.ray.at - middle).rotate_z(angle);
        (here, seen.normal.rotate_z(angle))
    }

    /// Sets out afresh from where a traveller is.
    fn go(&self, mut traveller: Traveller<'a>, step: DVec3, time: f64) -> (Traveller<'a>, Stop<'a>) {
        let ray = &mut traveller.ray;
        (ray.step, ray.travelled, ray.bounces, ray.came, traveller.mirrors) = (step, 0.0, 0, IVec2::ZERO, 0);
        let stop = self.tracer.travel(&mut traveller, &[], time, || DVec2::ZERO);
        (traveller, stop)
    }

    /// Goes on through any glass, and returns the share of each colour that gets as far.
    fn shine(&self, from: Traveller<'a>, step: DVec3, time: f64) -> (Traveller<'a>, Stop<'a>, DVec3) {
        let (mut traveller, mut stop) = self.go(from, step, time);
        let mut share = DVec3::ONE;
        while let Stop::Glass(seen) = stop {
            let (color, opacity) = parse(seen.surface);
            let brightness = color.max_element() / 255.0;
            let hue = ((color / 255.0 + 0.02) / (brightness + 0.02)).powf(2.0);
            let stopped = opacity * (1.0 - brightness) + opacity.powi(3) * brightness;
            share *= DVec3::ONE.lerp(hue, (2.5 * opacity).min(1.0)) * (1.0 - stopped);
            stop = self.tracer.travel(&mut traveller, &[], time, || DVec2::ZERO);
        }
        (traveller, stop, share * 0.85_f64.powi(traveller.mirrors.into()))
    }

    fn sun(&self, here: Traveller<'a>, normal: DVec3) -> DVec3 {
        let Some(sun) = self.file.sun else { return DVec3::ZERO };
        let way = |azimuth: f64| {
            let (rise, run) = sun.elevation.to_radians().sin_cos();
            (DVec2::from_angle(azimuth.to_radians()) * run).extend(rise)
        };
        // Every way in which mirrors and portals could have turned it.
        let azimuths = [0.0, 90.0, 180.0, 270.0].into_iter().flat_map(|turn| [turn + sun.azimuth, turn - sun.azimuth]);
        let from = |direction: DVec3| {
            let (end, stop, share) = self.shine(here, direction, f64::INFINITY);
            let is_the_sun = end.ray.step.distance(way(sun.azimuth)) < 1e-6 && end.ray.bounces <= 4;
            if matches!(stop, Stop::Sky) && is_the_sun { share * normal.dot(direction).sqrt() } else { DVec3::ZERO }
        };
        let total: DVec3 = azimuths.map(way).filter(|direction| normal.dot(*direction) > 0.0).map(from).sum();
        total * sun.color.expect("it is given").fractions().as_dvec3()
    }

    /// Only those that shine straight on it. Each hangs over a floor at the height 0.
    fn lamps(&self, here: Traveller<'a>, normal: DVec3) -> DVec3 {
        let from = |thing: &Thing| {
            let Thing::Light(lamp) = thing else { return None };
            let offset = lamp.at.extend(lamp.height?) - here.ray.at;
            let (_, stop, share) = self.shine(here, offset, 1.0);
            let remaining = (1.0 - offset.length_squared() / lamp.radius?.powi(2)).max(0.0);
            let facing = offset.dot(normal) / (offset.length_squared() + 0.06).sqrt();
            let light = lamp.color?.fractions().as_dvec3() * share * remaining.powi(3) * (0.45 + facing);
            (matches!(stop, Stop::OutOfTime) && facing > 0.0).then_some(light)
        };
        self.file.things.iter().filter_map(from).sum()
    }
}
