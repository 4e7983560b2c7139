//! Moves each body along, among the others.

use bevy_ecs::prelude::*;
use glam::DVec2;

use super::{
    Body, Pose, PreviousPose, STEP, Solid,
    collision::{Footing, Obstacle, Walker},
};
use crate::{
    engine::{CurrentLevel, Id, PlaySound, Player, PortalCrossed, TICK},
    level::Face,
    world::{World, cell_of, heading, physique},
};

/// Two bodies that step towards each other in one tick overlap by up to about this. Deeper, they are pushed apart.
const JOSTLE: f64 = 0.05;
/// In cells a second.
const PARTING_SPEED: f64 = 3.0;
const SLIDING_SPEED: f64 = 3.0;

/// A solid, where it stood as the tick began.
struct Standing {
    entity: Entity,
    obstacle: Obstacle,
    id: Option<Id>,
    has_body: bool,
}

type Walkers<'a> = (Entity, Option<&'a Id>, &'a mut Pose, &'a Solid, Has<Player>, Option<Moving<'a>>);
type Moving<'a> = (&'a mut Body, &'a mut PreviousPose);

pub(super) fn walk(
    level: Res<CurrentLevel>,
    mut solids: Query<Walkers>,
    mut crossings: MessageWriter<PortalCrossed>,
    mut sounds: MessageWriter<PlaySound>,
) {
    let world = &level.world;
    // Everyone meets the others where they stood as the tick began, so it does not matter who goes first.
    let standing =
        solids.iter().filter(|(_, _, pose, ..)| pose.is_sound()).map(|(entity, id, &pose, &solid, _, moving)| {
            Standing { entity, obstacle: Obstacle { pose, solid }, id: id.copied(), has_body: moving.is_some() }
        });
    let crowd = Crowd::new(standing.collect());
    for (entity, id, mut pose, solid, is_player, moving) in &mut solids {
        let Some((mut body, mut previous)) = moving else { continue };
        body.moved = 0.0;
        if !body.velocity.length().is_finite() || !pose.is_sound() {
            continue;
        }
        let solid = solid.for_walking();
        let mut velocity = body.velocity.clamp_length_max(Body::FASTEST);
        if !is_player && let Some(away) = crowd.way_out(entity, id, &pose, solid) {
            velocity = away * PARTING_SPEED;
        }
        if body.is_grounded && !world.is_flat() {
            velocity = sliding(velocity, &Footing::find(world, &pose, solid));
        }
        if velocity == DVec2::ZERO {
            continue;
        }

        let travel = velocity * TICK;
        let reach = 2.0 * solid.radius + travel.length();
        let mut obstacles: Vec<_> = crowd.near(entity, pose.at, reach).map(|other| other.obstacle).collect();
        if body.takes_portals {
            crowd.add_beyond_portals(world, entity, &pose, solid, reach, &mut obstacles);
        }
        obstacles.sort_by_key(|other| other.pose.at.to_array().map(f64::to_bits));
        let walker = Walker {
            world,
            obstacles: &obstacles,
            solid,
            step: if body.is_grounded { STEP } else { physique::LEDGE },
            takes_portals: body.takes_portals,
        };
        let walked = walker.slide(&mut pose, travel);
        body.moved = walked.distance;
        if walked.through_portal {
            previous.clear();
            crossings.write(PortalCrossed { entity });
            sounds.write(PlaySound::at("portal", pose.at));
        }
    }
}

/// On a slope that is too steep, a body can steer sideways, but goes down whatever it wants.
fn sliding(velocity: DVec2, footing: &Footing) -> DVec2 {
    if !footing.is_steep() {
        return velocity;
    }
    velocity.reject_from(footing.slope) - footing.slope.normalize() * SLIDING_SPEED
}

/// All the solids, from west to east.
struct Crowd {
    solids: Vec<Standing>,
    widest: f64,
}

impl Crowd {
    fn new(mut solids: Vec<Standing>) -> Self {
        solids.sort_unstable_by(|one, other| one.obstacle.pose.at.x.total_cmp(&other.obstacle.pose.at.x));
        let widest = solids.iter().map(|it| it.obstacle.solid.radius).fold(0.0, f64::max);
        Self { solids, widest }
    }

    /// All but `own` whose edge is within `reach` of a point.
    fn near(&self, own: Entity, at: DVec2, reach: f64) -> impl Iterator<Item = &Standing> {
        let west_of = |x: f64| self.solids.partition_point(|it| it.obstacle.pose.at.x < x);
        let strip = &self.solids[west_of(at.x - reach - self.widest)..west_of(at.x + reach + self.widest)];
        let is_near = move |Obstacle { pose, solid }| pose.at.distance(at) < solid.radius + reach;
        strip.iter().filter(move |other| other.entity != own && is_near(other.obstacle))
    }

    /// The direction in which a body must go to get out of those that it is deep inside, if there are any.
    fn way_out(&self, own: Entity, id: Option<&Id>, pose: &Pose, solid: Solid) -> Option<DVec2> {
        let mut others: Vec<_> =
            self.near(own, pose.at, solid.radius - JOSTLE).filter(|other| other.has_body).collect();
        others.sort_by_key(|other| other.id);
        let pushes = others.into_iter().filter_map(|other| {
            let (overlap, away) = other.obstacle.overlap(pose.at, pose.elevation, solid);
            // Two on the very same spot need different ways out. The golden angle spreads any number evenly.
            let own_way = || heading(id.map_or(own.to_bits(), |id| id.0) as f64 % 1e6 * 137.5);
            (overlap > JOSTLE).then(|| if other.obstacle.pose.at == pose.at { own_way() } else { away } * overlap)
        });
        pushes.sum::<DVec2>().try_normalize()
    }

    /// Adds those who stand just beyond a portal that is next to the body, where the body sees them.
    fn add_beyond_portals(
        &self,
        world: &World,
        own: Entity,
        pose: &Pose,
        solid: Solid,
        reach: f64,
        all: &mut Vec<Obstacle>,
    ) {
        let Some(layer) = super::collision::layer_around(world, pose, solid) else { return };
        for portal in Face::ALL.into_iter().filter_map(|face| world.portal_beside(cell_of(pose.at), layer, face)) {
            let is_outside = |other: &&Standing| portal.is_beyond(other.obstacle.pose.at);
            for other in self.near(own, portal.carry(pose.at), reach).filter(is_outside) {
                let Obstacle { pose, solid } = other.obstacle;
                let pose = Pose { at: portal.carry_back(pose.at), elevation: pose.elevation - portal.rise, ..pose };
                all.push(Obstacle { pose, solid });
            }
        }
    }
}
