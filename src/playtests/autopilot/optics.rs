//! Makes a puzzle's moves on foot: walks up to each piece, faces it, and works it.

use bevy_ecs::{prelude::With, system::RunSystemOnce};
use glam::DVec2;

use super::{
    pilot::{Pilot, Progress},
    survey::Goal,
};
use crate::{
    engine::{CurrentLevel, InReach, Intent, Lifted, Pose, Usable},
    game::handling::Hands,
    playtests::puzzles::book::{Move, Site},
    world::cell_of,
};

/// A fight may move the pilot away from where it stood, so it walks back this often.
const TRIES: usize = 6;

impl Pilot {
    pub fn make(&mut self, made: Move) -> Progress {
        match made {
            Move::Turn(site) | Move::Pull(site) => self.work(site, None),
            Move::Push(site, face) => self.work(site, Some(site.beside(face.opposite()).centre())),
            Move::Carry(from, to, facing) => {
                self.work(from, None)?;
                let ecs = &mut self.session.ecs;
                let carried = *ecs.query_filtered::<&Pose, With<Lifted>>().single(ecs).map_err(|_| "lifted nothing")?;
                if carried.facing.round() as u16 % 180 != facing {
                    self.hold(Intent { swap: true, ..Intent::default() })?;
                }
                self.press_at(to, None, |pilot| {
                    pilot.session.ecs.run_system_once(|hands: Hands| hands.socket_ahead()).ok()?
                })
            }
        }
    }

    fn work(&mut self, site: Site, stand: Option<DVec2>) -> Progress {
        self.press_at(site, stand, |pilot| {
            let ecs = &mut pilot.session.ecs;
            match ecs.run_system_once(|in_reach: InReach| in_reach.get()).ok()?? {
                Usable::Entity(entity) => ecs.get::<Pose>(entity).copied(),
                _ => None,
            }
        })
    }

    /// Goes to `stand`, or anywhere beside the site, and presses the key once what is `at_hand` is on that site.
    fn press_at(&mut self, site: Site, stand: Option<DVec2>, at_hand: fn(&mut Self) -> Option<Pose>) -> Progress {
        let piece = self.session.ecs.resource::<CurrentLevel>().pose_on(site.0, site.centre());
        for tries in 0..TRIES {
            // Each try stands nearer, in case another piece was in the way.
            let within = 1.35 - 0.1 * tries as f64;
            self.go(stand.map_or(Goal::Beside(piece, within), |at| Goal::At(at, Some(piece.elevation))))?;
            self.face_point(site.centre())?;
            if at_hand(self).is_some_and(|pose| cell_of(pose.at) == site.cell()) {
                return self.hold(Intent { interact: true, ..Intent::default() });
            }
        }
        Err(format!("cannot get hold of {site:?}"))
    }
}
