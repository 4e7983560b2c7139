//! Rectangles of the map that notice the player.

use bevy_ecs::prelude::*;
use bevy_reflect::prelude::*;
use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::Switch;
use crate::engine::{AreaCrossed, CurrentLevel, Player, Pose};

/// A rectangle around its entity's [`Pose`], whose [`Switch`] is on while the player is inside.
#[derive(Component, Reflect, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[reflect(Component, Serialize, Deserialize)]
#[require(Pose, Switch)]
pub struct Area {
    /// Cells from west to east, and from north to south.
    pub size: DVec2,
    /// Whether its switch stays on once the player has been in it.
    pub once: bool,
    holds_player: bool,
    /// The one storey on which it notices them. Without one, it does on all.
    #[serde(default)]
    pub storey: Option<u8>,
}

impl Area {
    /// An area that the player is not yet in.
    pub fn new(size: DVec2, once: bool) -> Self {
        Self { size, once, holds_player: false, storey: None }
    }

    /// The same area, which notices the player on this storey alone.
    #[must_use]
    pub fn on_storey(self, storey: u8) -> Self {
        Self { storey: Some(storey), ..self }
    }

    /// Whether the player is inside it now.
    pub fn holds_player(&self) -> bool {
        self.holds_player
    }
}

pub(super) fn watch(
    level: Res<CurrentLevel>,
    player: Single<&Pose, With<Player>>,
    mut areas: Query<(Entity, &mut Area, &Pose, &mut Switch)>,
    mut crossings: MessageWriter<AreaCrossed>,
) {
    for (entity, mut area, pose, mut switch) in &mut areas {
        let is_inside = (player.at - pose.at).abs().cmple(area.size / 2.0).all()
            && area.storey.is_none_or(|storey| storey == level.storey_of(&player));
        if is_inside != area.holds_player {
            area.holds_player = is_inside;
            switch.is_on = is_inside || area.once;
            crossings.write(AreaCrossed { area: entity, is_entering: is_inside });
        }
    }
}
