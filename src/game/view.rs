//! From the simulation to a camera and a scene, between one tick and the next.

use std::f64::consts::PI;

use bevy_ecs::{prelude::*, system::SystemParam};

use super::{
    Arena, Id, Player, Pose,
    motion::{Body, PreviousPose},
    player::STRIDE,
    scenery::{Glow, Listed, Playback, Sprite, Wanders},
};
use crate::{
    render::{Camera, Lens, Scene},
    world::{
        cell_of,
        look::{self, Billboard},
    },
};

/// How far the eye dips at each footfall, in cells.
const BOB: f64 = 0.014;
/// The eye keeps this far from the floor and the ceiling.
const EYE_MARGIN: f64 = 1e-3;

type Rank<'a> = (Option<&'a Id>, Option<&'a Listed>);
type Shown<'a> = (Rank<'a>, &'a Pose, &'a PreviousPose, Option<&'a Wanders>, AnyOf<(&'a Sprite, &'a Glow)>);

/// Reads all that there is to see. `progress` is how far, from 0 to 1, the moment lies between the last two ticks.
#[derive(SystemParam)]
pub struct Onlooker<'w, 's> {
    pub arena: Res<'w, Arena>,
    player: Single<'w, 's, (&'static Player, &'static Pose, &'static PreviousPose, &'static Body)>,
    shown: Query<'w, 's, Shown<'static>>,
}

fn between(previous: &PreviousPose, now: &Pose, progress: f64) -> Pose {
    let before = previous.0.unwrap_or(*now);
    let back = 1.0 - progress;
    Pose {
        at: now.at + (before.at - now.at) * back,
        elevation: now.elevation + (before.elevation - now.elevation) * back,
        ..*now
    }
}

impl Onlooker<'_, '_> {
    /// The player's view.
    pub fn camera(&self, lens: Lens, progress: f64, bobs: bool) -> Camera {
        let (player, pose, previous, body) = *self.player;
        let Pose { at, elevation, facing } = between(previous, pose, progress);
        let walked = player.walked + body.moved * progress;
        let bob = if bobs { BOB * player.pace.min(1.3) * ((walked / STRIDE * PI).sin().abs() - 0.6) } else { 0.0 };
        let eye = elevation - body.stepped + lens.eye_height * player.stance + bob;
        let (floor, ceiling) = self.arena.world.tile(cell_of(at)).gap();
        let eye = if floor.is_finite() { eye.min(ceiling - EYE_MARGIN).max(floor + EYE_MARGIN) } else { eye };
        Camera { at, facing, pitch: player.pitch, elevation: Some(eye), lens }
    }

    pub fn fill(&self, scene: &mut Scene, camera: &Camera, seconds: f64, progress: f64) {
        let Arena { level, world } = &*self.arena;
        scene.restart(world, seconds);
        // In the level's own order, so that of two sprites equally far it is always the same one that is in front.
        let mut shown: Vec<_> = self.shown.iter().collect();
        shown.sort_by_key(|&((id, listed), ..)| id.or(listed.map(|listed| &listed.0)));
        for (_, pose, previous, wanders, (sprite, glow)) in shown {
            let Pose { mut at, elevation: mut base, facing } = between(previous, pose, progress);
            if let Some(thing) = wanders.map(|wanders| &level.file.things[wanders.0]) {
                at = look::position(thing, seconds);
                base = world.floor_at(at) + look::proportions(thing).0;
            }
            scene.lights.extend(glow.map(|glow| glow.0.shine(at, base, seconds)));
            if let Some(sprite) = sprite.filter(|_| at.is_finite() && base.is_finite())
                && let Some(sheet) = sprite.sheet.clone().or_else(|| world.art.sprite(&sprite.name))
            {
                let frame = match sprite.playback {
                    Playback::Loop(ahead) => sheet.frame_at(seconds + ahead),
                    Playback::Once(from) => sheet.frames_after(seconds - from).min(sheet.frames() - 1),
                };
                let Sprite { scale, opacity, .. } = *sprite;
                scene.sprites.push(Billboard { frame, scale, opacity, ..Billboard::new(sheet, at, base, facing) });
            }
        }

        let (player, pose, previous, body) = *self.player;
        let feet = between(previous, pose, progress);
        // A camera that has been put elsewhere takes the body with it.
        let feet = if feet.at == camera.at { feet.elevation } else { world.floor_at(camera.at) };
        let walking = (body.moved > 1e-3).then_some((player.walked / STRIDE * 2.0) as u32);
        scene.add_viewer(camera, feet, walking, player.stance);
    }
}
