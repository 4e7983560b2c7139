//! Where the middle of the picture is in the level, read from the caster's own spans.

use glam::{DVec2, DVec3, UVec2};

use crate::{
    render::{
        Camera, Projection,
        cast::Caster,
        span::{Band, Content, Plane},
    },
    world::{World, walk::Dda},
};

/// The point of the opaque surface that shows in the middle, and how far it is on the map. `None` for the sky.
pub fn middle_of_picture(world: &World, camera: &Camera) -> Option<(DVec3, f64)> {
    let projection = Projection::new(camera, world, UVec2::ONE);
    let mut band = Band::default();
    let (highest, pending) = (world.highest, &mut Vec::new());
    let mut caster = Caster {
        world,
        projection: &projection,
        highest,
        has_sprites: false,
        reflects: false,
        band: &mut band,
        pending,
    };
    if world.is_flat() {
        caster.cast::<false>(Dda, 0..1)
    } else {
        caster.cast::<true>(Dda, 0..1)
    }

    let span = band.spans[0];
    let leg = band.legs[span.leg as usize];
    let climb = camera.pitch.to_radians().tan();
    let on_plane = |plane: Plane, slope: DVec2| {
        (plane.height + slope.dot(leg.ray.origin) - leg.elevation) / (climb - slope.dot(leg.ray.direction))
    };
    let depth = match span.content {
        Content::Sky => return None,
        Content::Plane(plane) => on_plane(plane, DVec2::ZERO),
        Content::Slope(plane, slope) => on_plane(plane, slope),
        Content::Slice(slice) => slice.depth,
    };
    Some((leg.ray.at(depth).extend(leg.elevation + climb * depth), depth))
}
