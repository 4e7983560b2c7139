//! The player turns, carries and pushes optics.
//!
//! One that is carried or pushed stays on cells of the legend character that it started on: its sockets, or its rails.
//! So it can never be lost, and every move but a push can be undone.

use bevy_app::App;
use bevy_ecs::{prelude::*, system::SystemParam};
use rayhold::{
    Beam, Body, CurrentLevel, DVec2, DVec3, Handling, IVec2, InLevel, InReach, Intent, Interactable, Lifted, Notice,
    Optic, PlaySound, Player, Pose, SpawnLevel, Tick, TickSystems, Usable, Used, Vec3, cell_of, centre_of,
};

/// A socket is reached from this much further than a lever, as a pane is held out at arm's length.
const ARM: f64 = 0.6;
/// Of the outline that shows where a carried pane would stand.
const OUTLINE_HALF_WIDTH: f64 = 0.68;
const OUTLINE_HEIGHTS: [f64; 2] = [0.03, 0.75];

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SpawnLevel, offer_optics);
    app.add_systems(Tick, work_carried.in_set(TickSystems::Think));
    app.add_systems(Tick, (handle, outline_socket).chain().in_set(TickSystems::Collect));
}

fn offer_optics(mut commands: Commands, optics: Query<(Entity, &Optic)>) {
    for (entity, _) in optics.iter().filter(|(_, optic)| optic.handling.is_some()) {
        commands.entity(entity).insert(Interactable);
    }
}

/// What the player carries, and where they could set it down.
#[derive(SystemParam)]
pub struct Hands<'w, 's> {
    level: Res<'w, CurrentLevel>,
    in_reach: InReach<'w, 's>,
    player: Query<'w, 's, &'static Pose, With<Player>>,
    /// Its pose is still that of the socket that it was lifted from.
    carried: Query<'w, 's, (Entity, &'static Optic, &'static Pose), With<Lifted>>,
    poses: Query<'w, 's, &'static Pose>,
}

impl Hands<'_, '_> {
    pub fn carried(&self) -> Option<(Entity, &Optic, &Pose)> {
        self.carried.iter().next()
    }

    /// The pose that the carried optic would take in the free socket ahead, unless something else is nearer to hand.
    pub fn socket_ahead(&self) -> Option<Pose> {
        let (.., home) = self.carried()?;
        let player = self.player.single().ok()?;
        let storey = self.level.storey_of(player);
        let own = cell_of(player.at);
        let around = (-2..=2).flat_map(|y| (-2..=2).map(move |x| own + IVec2::new(x, y)));
        let free = around.filter(|&cell| cell != own && fits(&self.level, home, storey, cell));
        let sockets = free.map(|cell| self.level.pose_on(storey, centre_of(cell)).facing(home.facing));
        let is_at_hand = |socket: &Pose| {
            let mut near = *socket;
            near.at = socket.at.move_towards(player.at, ARM.min(socket.at.distance(player.at) / 2.0));
            self.level.is_at_hand(player, &near) && self.level.line_of_touch(near.point(0.3), socket.point(0.3))
        };
        let distance = |other: &Pose| other.at.distance(player.at);
        let nearest = sockets.filter(is_at_hand).min_by_key(|socket| distance(socket).to_bits())?;
        let other = match self.in_reach.get() {
            Some(Usable::Entity(entity)) => self.poses.get(entity).ok(),
            _ => None,
        };
        other.is_none_or(|other| distance(&nearest) <= distance(other)).then_some(nearest)
    }
}

/// Whether a pane that stands at `home` may be moved to a cell.
pub fn fits(level: &CurrentLevel, home: &Pose, storey: u8, cell: IVec2) -> bool {
    let character = level.cell_on(level.storey_of(home), cell_of(home.at));
    level.cell_on(storey, cell) == character && level.has_room_for_pane(storey, cell)
}

/// While something is carried, two presses are for it. They are taken before the engine and the weapons see them.
fn work_carried(
    mut commands: Commands,
    hands: Hands,
    mut intent: Single<&mut Intent>,
    mut notices: MessageWriter<Notice>,
    mut sounds: MessageWriter<PlaySound>,
) {
    let Some((entity, optic, pose)) = hands.carried() else { return };
    if std::mem::take(&mut intent.swap) {
        commands.entity(entity).insert(pose.facing(pose.facing + 90.0));
        sounds.write(PlaySound::here("mirror_turn"));
    }
    if !intent.interact {
        return;
    }
    if let Some(socket) = hands.socket_ahead() {
        intent.interact = false;
        commands.entity(entity).insert((socket, Interactable)).remove::<Lifted>();
        sounds.write(PlaySound::at("mirror_place", socket.at));
    } else if hands.in_reach.get().is_none() {
        notices.write(Notice(format!("The {} needs a socket like its own", optic.kind.name())));
    }
}

type Optics<'w, 's> = Query<'w, 's, (Entity, &'static Optic, &'static mut Pose, Has<Lifted>)>;
type Bodies<'w, 's> = Query<'w, 's, (&'static Pose, Has<Player>), (With<Body>, Without<Optic>)>;

fn handle(
    mut commands: Commands,
    mut uses: MessageReader<Used>,
    level: Res<CurrentLevel>,
    mut optics: Optics,
    bodies: Bodies,
    mut notices: MessageWriter<Notice>,
    mut sounds: MessageWriter<PlaySound>,
) {
    for used in uses.read() {
        let carried = optics.iter().find(|&(.., is_lifted)| is_lifted).map(|(entity, optic, ..)| (entity, optic.kind));
        let Ok((entity, optic, mut pose, _)) = optics.get_mut(used.entity) else { continue };
        let sound = match optic.handling {
            Some(Handling::Turn) => {
                *pose = pose.facing(pose.facing + 90.0);
                "mirror_turn"
            }
            Some(Handling::Carry) => {
                if let Some((other, kind)) = carried {
                    commands.entity(other).insert(Interactable).remove::<Lifted>();
                    notices.write(Notice(format!("The other {} goes back to its socket", kind.name())));
                }
                commands.entity(entity).insert(Lifted).remove::<Interactable>();
                "mirror_lift"
            }
            Some(Handling::Push) if push(&level, &mut pose, &bodies) => "mirror_push",
            _ => {
                notices.write(Notice("It will not go that way".into()));
                "locked"
            }
        };
        sounds.write(PlaySound::at(sound, pose.at));
    }
}

/// Moves a pane one cell away from the player. Returns `false` if its rails end, or someone is in the way.
fn push(level: &CurrentLevel, pose: &mut Pose, bodies: &Bodies) -> bool {
    let Some((player, _)) = bodies.iter().find(|&(_, is_player)| is_player) else { return false };
    let away = pose.at - player.at;
    let step = if away.x.abs() > away.y.abs() { DVec2::X * away.x.signum() } else { DVec2::Y * away.y.signum() };
    let storey = level.storey_of(pose);
    let cell = cell_of(pose.at + step);
    let is_taken = bodies.iter().any(|(body, _)| cell_of(body.at) == cell && level.storey_of(body) == storey);
    let is_free = fits(level, pose, storey, cell) && !is_taken;
    if is_free {
        pose.at = centre_of(cell);
    }
    is_free
}

/// One side of that outline.
#[derive(Component)]
#[require(InLevel)]
struct Outline;

fn outline_socket(mut commands: Commands, hands: Hands, old: Query<Entity, With<Outline>>) {
    for entity in &old {
        commands.entity(entity).despawn();
    }
    let Some(socket) = hands.socket_ahead() else { return };
    let half = (socket.forward().perp() * OUTLINE_HALF_WIDTH).extend(0.0);
    let [low, high] = OUTLINE_HEIGHTS.map(|height| socket.point(height));
    let corners: [DVec3; 4] = [low - half, low + half, high + half, high - half];
    for side in 0..4 {
        let mut beam = Beam::new(corners[side], corners[(side + 1) % 4], Vec3::new(1.0, 0.8, 0.35));
        beam.width = 0.025;
        beam.opacity = 0.8;
        commands.spawn((beam, Outline));
    }
}
