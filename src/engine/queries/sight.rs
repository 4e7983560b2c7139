//! Seeing a point by any way that the picture could show it: straight, in mirrors and through portals.

use std::cell::OnceCell;

use glam::DVec3;

use crate::{
    engine::{CurrentLevel, motion::is_in_bounds},
    world::{World, images::Image},
};

/// All the ways to see one point, so that one search serves any number of watchers.
pub struct Views<'a> {
    world: &'a World,
    target: DVec3,
    range: f64,
    /// Found when the first watcher has no straight view.
    images: OnceCell<Vec<Image>>,
}

/// How a watcher sees a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Glimpse {
    /// Where it seems to be. A [`Projectile`](crate::Projectile) that is aimed there gets to it.
    pub point: DVec3,
    /// The mirrors and portals on the way: 0 for a straight view.
    pub bounces: u8,
    /// Whether a mirror is among them, so that nobody could walk there.
    pub is_mirrored: bool,
}

impl CurrentLevel {
    /// The ways to see `target` from up to `range` cells away, by up to 4 mirrors and portals.
    pub fn views_of(&self, target: DVec3, range: f64) -> Views<'_> {
        Views { world: &self.world, target, range, images: OnceCell::new() }
    }
}

impl Views<'_> {
    /// The views from `eye` that are shorter than `range` on the map: the straight one, and then the more roundabout.
    pub fn from(&self, eye: DVec3, range: f64) -> impl Iterator<Item = Glimpse> {
        self.glimpses(eye, range, false)
    }

    /// Whether a hand could get from `from` to the target within `range`, straight or through portals.
    pub fn touch_from(&self, from: DVec3, range: f64) -> Option<Glimpse> {
        self.glimpses(from, range, true).next()
    }

    fn glimpses(&self, eye: DVec3, range: f64, is_hand: bool) -> impl Iterator<Item = Glimpse> {
        let Self { world, target, .. } = *self;
        let is_sound = is_in_bounds(eye) && is_in_bounds(target);
        let is_near = move |point: DVec3| is_sound && point.truncate().distance(eye.truncate()) < range;
        let is_straight =
            is_near(target) && if is_hand { world.in_touch(eye, target) } else { world.in_sight(eye, target) };
        let straight = is_straight.then_some(Glimpse { point: target, bounces: 0, is_mirrored: false });

        let images = is_sound
            .then_some(())
            .into_iter()
            .flat_map(move |()| self.images.get_or_init(|| world.images(target, self.range)));
        let is_seen = move |image: &&Image| {
            is_near(image.point) && !(is_hand && image.is_mirrored) && image.is_seen(world, eye, target, is_hand)
        };
        let glimpse = |&Image { point, bounces, is_mirrored, .. }| Glimpse { point, bounces, is_mirrored };
        straight.into_iter().chain(images.filter(is_seen).map(glimpse))
    }
}
