//! Where the player's shots start, and how steeply they go.
//!
//! The weapon is held below the eye, so by itself it would see a little more under things and a little less over
//! them. The eye has the last word: a shot goes where the picture says.

use rayhold::{CurrentLevel, DVec3, FlightEnd, Lens, Player, Pose, Projectile, Solid};

use super::shots;

/// Above the feet, when standing.
pub const MUZZLE_HEIGHT: f64 = 0.42;
/// A gaze that meets nothing is met by the shot this many cells away.
const FAR: f64 = 64.0;
/// The parts of a target that are tried in turn, as fractions of its height.
const MARKS: [f64; 3] = [0.6, 0.95, 0.1];

/// The start of a shot, and the height that it gains for each cell.
pub fn aim<'a>(
    level: &CurrentLevel,
    player: &Player,
    pose: &Pose,
    targets: impl IntoIterator<Item = (&'a Pose, &'a Solid)>,
) -> (DVec3, f64) {
    let (eye, gaze) = player.gaze(pose, &Lens::default());
    let muzzle = pose.point(MUZZLE_HEIGHT * player.stance());
    if let Some(aim) = aim_at_nearest(level, eye, muzzle, pose, targets) {
        return aim;
    }

    // From the muzzle to the spot that the eye looks at, unless that way is not clear.
    let slope = slope_between(DVec3::ZERO, gaze);
    let (distance, spot) = flight_end(level, eye, Projectile::new(pose.forward(), slope));
    let converging = slope + (eye.z - muzzle.z) / distance.max(0.05);
    let (_, end) = flight_end(level, muzzle, Projectile::new(pose.forward(), converging));
    if end.distance(spot) < 1e-3 { (muzzle, converging) } else { (eye, slope) }
}

fn slope_between(from: DVec3, to: DVec3) -> f64 {
    (to.z - from.z) / (to - from).truncate().length()
}

/// How far a projectile gets, by all its mirrors and portals, and where it ends.
fn flight_end(level: &CurrentLevel, mut place: DVec3, mut projectile: Projectile) -> (f64, DVec3) {
    loop {
        let reach = FAR - projectile.flown;
        if projectile.fly(level, &mut place, reach).end != FlightEnd::Turned {
            return (projectile.flown, place);
        }
    }
}

/// Aims at the nearest target that is dead ahead and in view, so that the game can be played without looking up.
fn aim_at_nearest<'a>(
    level: &CurrentLevel,
    eye: DVec3,
    muzzle: DVec3,
    own: &Pose,
    targets: impl IntoIterator<Item = (&'a Pose, &'a Solid)>,
) -> Option<(DVec3, f64)> {
    let forward = own.forward();
    let aim = |(pose, solid): (&Pose, &Solid)| {
        let offset = pose.at - own.at;
        let ahead = offset.dot(forward);
        if ahead <= 0.0 || offset.perp_dot(forward).abs() >= solid.radius + shots::WIDTH {
            return None;
        }
        // The shot keeps to the player's facing, and so passes a little to one side of its mark.
        let aim_from = |from: DVec3, mark: DVec3| {
            let slope = slope_between(from, mark);
            let passing = from + forward.extend(slope) * ahead;
            let is_clear = [(from, passing), (eye, passing), (passing, mark)]
                .into_iter()
                .all(|(one, other)| level.line_of_sight(one, other));
            (slope.abs() < 1.0 && is_clear).then_some((ahead, from, slope))
        };
        let mut marks = MARKS.into_iter().map(|mark| pose.point(solid.height * mark));
        marks.find_map(|mark| aim_from(muzzle, mark).or_else(|| aim_from(eye, mark)))
    };
    let nearest =
        targets.into_iter().filter_map(aim).min_by_key(|(ahead, _, slope)| (ahead.to_bits(), slope.to_bits()));
    nearest.map(|(_, from, slope)| (from, slope))
}
