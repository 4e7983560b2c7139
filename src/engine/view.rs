//! From the simulation to a camera and a scene, between one tick and the next.

use std::f64::consts::PI;

use bevy_ecs::{prelude::*, system::SystemParam};

use super::{
    Beam, Body, CurrentLevel, Id, Lantern, Light, Player, Pose, Power, PreviousPose, Sprite, SteadyBeams,
    player::STRIDE,
    things::{Conditional, Wanders},
};
use crate::{
    level::limits,
    render::{Camera, Lens, Scene},
    world::{
        look::{self, Billboard},
        physique::STEP,
        trig,
    },
};

/// How far the eye dips at each footfall, in cells.
const BOB: f64 = 0.014;
/// The eye keeps this far from the floor and the ceiling.
const EYE_MARGIN: f64 = 1e-3;

/// The systems in `PostUpdate` that draw the level.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct ReadScene;

type Visible<'a> = (
    Option<&'a Id>,
    &'a Pose,
    &'a PreviousPose,
    Option<&'a Wanders>,
    Option<&'a Conditional>,
    AnyOf<(&'a Sprite, &'a Light)>,
);

/// Reads all that there is to see. `progress` is how far, from 0 to 1, the moment lies between the last two ticks.
#[derive(SystemParam)]
pub struct SceneQuery<'w, 's> {
    pub level: Res<'w, CurrentLevel>,
    player: Single<'w, 's, (&'static Player, &'static Pose, &'static PreviousPose, &'static Body)>,
    visible: Query<'w, 's, Visible<'static>>,
    beams: Query<'w, 's, (Option<&'static Id>, &'static Beam)>,
    power: Res<'w, Power>,
    steady_beams: Res<'w, SteadyBeams>,
    lantern: Query<'w, 's, &'static Lantern, With<Player>>,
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

impl SceneQuery<'_, '_> {
    /// The player's view.
    pub fn camera(&self, lens: Lens, progress: f64, bobs: bool) -> Camera {
        let (player, pose, previous, body) = *self.player;
        let Pose { at, elevation, facing } = between(previous, pose, progress);
        let walked = player.walked + body.moved * progress;
        let bob =
            if bobs { BOB * player.pace.min(1.3) * (trig::sin_cos(walked / STRIDE * PI).0.abs() - 0.6) } else { 0.0 };
        let eye = elevation - body.stepped + lens.eye_height * player.stance + bob;
        let gap = self.level.world.gap_at(at.extend(elevation + STEP / 2.0));
        let eye = gap.map_or(eye, |(floor, ceiling)| eye.min(ceiling - EYE_MARGIN).max(floor + EYE_MARGIN));
        // A game can write any number into a pose, and these bring each into its range.
        let camera = Camera::at_start(&self.level.level).at(at.x, at.y).facing(facing).pitch(player.pitch);
        Camera { lens, storey: self.level.storey_of(pose), ..camera.elevation(eye) }
    }

    pub fn fill(&self, scene: &mut Scene, camera: &Camera, seconds: f64, progress: f64) {
        let CurrentLevel { level, world, .. } = &*self.level;
        scene.restart(world, seconds);
        // In the level's own order, so that of two sprites equally far it is always the same one that is in front.
        let mut visible: Vec<_> = self.visible.iter().collect();
        visible.sort_by_key(|&(id, ..)| id);
        for (_, pose, previous, wanders, conditional, (sprite, light)) in visible {
            if conditional.is_some_and(|conditional| !conditional.is_met(&self.power)) {
                continue;
            }
            let mut pose = between(previous, pose, progress);
            if let Some(&Wanders(index)) = wanders {
                let thing = &level.file.things[index];
                pose.at = look::position(thing, seconds);
                pose.elevation = world.floor_on(thing.storey(), pose.at) + look::proportions(thing, &world.art).height;
            }
            if !pose.is_sound() {
                continue;
            }
            if let Some(lamp) = light.and_then(|light| light.to_lamp())
                && scene.lights.len() < limits::LIGHTS_IN_PLAY
            {
                scene.add_light(lamp.shine(pose.at, pose.elevation), seconds);
            }
            if let Some(sprite) = sprite
                && sprite.scale > 0.0
                && let Some(sheet) = sprite.sheet(&world.art)
            {
                scene.sprites.push(Billboard {
                    frame: sprite.frame(&sheet, seconds),
                    scale: sprite.scale.clamp(0.01, 16.0),
                    opacity: if sprite.opacity > 0.0 { sprite.opacity.min(1.0) } else { 0.0 },
                    ..Billboard::new(sheet, pose.at, pose.elevation, pose.facing)
                });
            }
        }
        let mut beams: Vec<_> = self.beams.iter().collect();
        beams.sort_by_key(|&(id, _)| id);
        scene.beams.extend(beams.into_iter().filter_map(|(_, beam)| beam.to_ribbon()));
        scene.add_optics(&world.art, &self.steady_beams.optics, &self.steady_beams.shining, seconds);
        scene.lantern = self.lantern.iter().find_map(|lantern| lantern.to_lamp());
        self.add_viewer(scene, camera, progress);
    }

    fn add_viewer(&self, scene: &mut Scene, camera: &Camera, progress: f64) {
        let (player, pose, previous, body) = *self.player;
        let pose = between(previous, pose, progress);
        // A camera that has been put elsewhere takes the body with it.
        let is_at_camera = pose.at == camera.at && pose.is_sound();
        let feet = if is_at_camera { pose.elevation } else { camera.floor_in(&self.level.world) };
        let walking = (body.moved > 1e-3).then_some((player.walked / STRIDE * 2.0) as u32);
        scene.add_viewer(camera, feet, walking, player.stance);
    }
}
