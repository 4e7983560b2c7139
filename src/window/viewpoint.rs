//! Where the picture is taken from, and at what moment.

use bevy::{ecs::system::SystemParam, prelude::*};

use super::{input::Pending, screen::RaycastView};
use crate::{
    engine::{Clock, Outcome, Paused, Player, TICK, view::SceneQuery},
    render::{Camera, Lens, Projection},
};

#[derive(SystemParam)]
pub struct Viewpoint<'w, 's> {
    pub scene: SceneQuery<'w, 's>,
    pending: Res<'w, Pending>,
    clock: Res<'w, Clock>,
    paused: Res<'w, Paused>,
    outcome: Res<'w, Outcome>,
    fixed: Res<'w, Time<Fixed>>,
    /// The game's own window stops this clock while it is in the background.
    passing: Res<'w, Time<Virtual>>,
}

impl Viewpoint<'_, '_> {
    /// How far the moment lies between the last two ticks, from 0 to 1.
    pub fn progress(&self) -> f64 {
        let is_still = self.paused.0 || *self.outcome != Outcome::Playing;
        if is_still { 1.0 } else { self.fixed.overstep_fraction_f64() }
    }

    /// The moment that animations have reached. Behind a title or in an editor, flames go on burning.
    pub fn seconds(&self, view: &RaycastView) -> f64 {
        if view.camera.is_some() && self.paused.0 {
            return self.passing.elapsed_secs_f64();
        }
        (self.clock.seconds() - (1.0 - self.progress()) * TICK).max(0.0)
    }

    pub fn camera(&self, view: &RaycastView, lens: Lens) -> Camera {
        let lens = lens.clamped();
        if let Some(camera) = view.camera {
            return Camera { lens, ..camera };
        }
        // The mouse turns the view at once, without waiting for the tick.
        let mut camera = self.scene.camera(lens, self.progress(), view.view_bob);
        let turn = self.pending.turn;
        camera.facing = crate::world::wrap_degrees(camera.facing + turn.x);
        camera.pitch = (camera.pitch + turn.y).clamp(-Player::MOST_PITCH, Player::MOST_PITCH);
        camera
    }

    pub fn projection(&self, view: &RaycastView, lens: Lens, size: UVec2) -> Projection {
        Projection::new(&self.camera(view, lens), &self.scene.level.world, size)
    }
}
