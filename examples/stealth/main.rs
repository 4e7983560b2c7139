//! A stealth game on Rayhold's engine, with none of Rayhold's own rules. docs/guide.md builds it step by step.
//!
//! `cargo run --features stealth-example --example stealth`

use bevy::prelude::*;
use rayhold::{
    AreaCrossed, Body, CurrentLevel, DVec2, Doors, Footstep, InReach, Interactable, LevelCommands, Light, Outcome,
    Paused, PlaySound, Player, Pose, Power, RaycasterPlugin, Save, SaveApp, Solid, SpawnLevel, Sprite, TICK, Tick,
    TickSystems, Traveller, Usable, Used, bearing, cell_of,
};

/// In a crate of your own, this is `assets`.
const ASSETS: &str = "examples/stealth/assets";

fn main() -> AppExit {
    App::new()
        .add_plugins(DefaultPlugins.set(AssetPlugin { file_path: ASSETS.into(), ..default() }))
        .add_plugins(RaycasterPlugin::load("levels/museum.ron"))
        .add_plugins((guards, suspicion, theft, hud, keys))
        .run()
}

// Guards walk their rounds.

fn guards(app: &mut App) {
    app.register_type::<Guard>();
    app.add_systems(Tick, (hear_footsteps, patrol).chain().in_set(TickSystems::Think));
}

#[derive(Component, Reflect)]
#[reflect(Component, Default)]
#[require(Body, Light = Light::new(Vec3::new(1.2, 0.5, 0.3), 2.5))]
struct Guard {
    route: Vec<DVec2>,
    speed: f64,
    /// The point of the route that it is making for.
    next: usize,
    /// Where it heard something, and is going to look.
    noise: Option<DVec2>,
}

impl Default for Guard {
    fn default() -> Self {
        Self { route: Vec::new(), speed: 1.0, next: 0, noise: None }
    }
}

fn patrol(
    level: Res<CurrentLevel>,
    mut doors: Doors,
    mut guards: Query<(&mut Guard, &mut Pose, &mut Body, &mut Sprite)>,
) {
    for (mut guard, mut pose, mut body, mut sprite) in &mut guards {
        let goal = guard.noise.or(guard.route.get(guard.next).copied()).unwrap_or(pose.at);
        let point = level.next_point(&pose, &level.pose_at(goal), Traveller::default());
        let Some(point) = point.filter(|_| pose.at.distance(goal) > 0.1) else {
            if guard.noise.take().is_none() {
                guard.next = (guard.next + 1) % guard.route.len().max(1);
            }
            body.velocity = DVec2::ZERO;
            continue;
        };
        doors.open(cell_of(point));
        pose.facing = bearing(point - pose.at);
        body.velocity = pose.forward() * guard.speed;
        sprite.name = "sentinel_walk".into();
    }
}

fn hear_footsteps(mut footsteps: MessageReader<Footstep>, mut guards: Query<(&mut Guard, &Pose)>) {
    for footstep in footsteps.read().filter(|footstep| footstep.speed > 3.0) {
        for (mut guard, pose) in &mut guards {
            if pose.at.distance(footstep.at) < 6.0 {
                guard.noise = Some(footstep.at);
            }
        }
    }
}

// They see a thief from afar in the light, and only from close by in the dark.

fn suspicion(app: &mut App) {
    app.register_type::<Lamp>().init_resource::<Suspicion>().save_resource::<Suspicion>("suspicion");
    app.add_systems(SpawnLevel, |mut suspicion: ResMut<Suspicion>| suspicion.0 = 0.0);
    app.add_systems(Tick, (snuff_lamps, watch).chain().in_set(TickSystems::Judge));
}

/// At 1 the thief is caught.
#[derive(Resource, Reflect, Default)]
struct Suspicion(f64);

#[derive(Component, Reflect)]
#[reflect(Component)]
#[require(Interactable)]
struct Lamp;

fn watch(
    level: Res<CurrentLevel>,
    thief: Single<(&Pose, &Solid), With<Player>>,
    guards: Query<&Pose, With<Guard>>,
    lamps: Query<(&Pose, &Light), With<Lamp>>,
    mut suspicion: ResMut<Suspicion>,
    mut outcome: ResMut<Outcome>,
) {
    let (thief, solid) = *thief;
    let chest = thief.point(solid.height * 0.8);
    let is_lit = lamps.iter().any(|(lamp, light)| {
        lamp.at.distance(thief.at) < light.radius && level.line_of_sight(lamp.point(light.height), chest)
    });
    let range = if is_lit { 9.0 } else { 2.5 };
    let is_seen = guards.iter().any(|guard| {
        let offset = thief.at - guard.at;
        let is_ahead = guard.forward().angle_to(offset).abs() < 45_f64.to_radians();
        offset.length() < range && is_ahead && level.line_of_sight(guard.point(0.55), chest)
    });
    let rate = if is_seen { 0.7 } else { -0.2 };
    suspicion.0 = (suspicion.0 + rate * TICK).clamp(0.0, 1.0);
    if suspicion.0 == 1.0 {
        *outcome = Outcome::Dead;
    }
}

fn snuff_lamps(mut commands: Commands, mut uses: MessageReader<Used>, mut lamps: Query<&mut Sprite, With<Lamp>>) {
    for used in uses.read() {
        if let Ok(mut sprite) = lamps.get_mut(used.entity) {
            sprite.name = "urn".into();
            commands.entity(used.entity).remove::<(Light, Interactable)>();
            commands.write_message(PlaySound::here("empty"));
        }
    }
}

// Taking all the loot opens the gate, and the yard beyond it ends the level.

fn theft(app: &mut App) {
    app.register_type::<Loot>().register_type::<Getaway>();
    app.add_systems(Tick, (steal, open_gate, get_away).chain().in_set(TickSystems::Collect));
}

#[derive(Component, Reflect)]
#[reflect(Component)]
#[require(Interactable)]
struct Loot;

#[derive(Component, Reflect)]
#[reflect(Component)]
struct Getaway;

fn steal(mut commands: Commands, mut uses: MessageReader<Used>, loot: Query<(), With<Loot>>) {
    for used in uses.read().filter(|used| loot.contains(used.entity)) {
        commands.entity(used.entity).despawn();
        commands.write_message(PlaySound::here("treasure"));
    }
}

fn open_gate(loot: Query<(), With<Loot>>, mut power: ResMut<Power>) {
    power.set("gate", loot.is_empty());
}

fn get_away(
    mut crossings: MessageReader<AreaCrossed>,
    getaways: Query<(), With<Getaway>>,
    mut outcome: ResMut<Outcome>,
) {
    if crossings.read().any(|crossing| getaways.contains(crossing.area)) {
        *outcome = Outcome::Finished;
    }
}

// The HUD is plain Bevy UI.

fn hud(app: &mut App) {
    app.add_systems(Startup, spawn_hud).add_systems(Update, (show_meter, show_line));
}

#[derive(Component)]
struct Meter;

fn spawn_hud(mut commands: Commands) {
    let column = Node {
        width: percent(100),
        height: percent(100),
        flex_direction: FlexDirection::Column,
        align_items: AlignItems::Center,
        justify_content: JustifyContent::End,
        row_gap: px(12),
        padding: UiRect::bottom(px(32)),
        ..default()
    };
    let trough = (Node { width: px(300), height: px(12), ..default() }, BackgroundColor(Color::BLACK));
    let meter = (Meter, Node::default(), BackgroundColor(Color::srgb(0.9, 0.2, 0.15)));
    let line = (Text::default(), TextBackgroundColor(Color::srgba(0.0, 0.0, 0.0, 0.8)));
    commands.spawn((column, children![line, (trough, children![meter])]));
}

fn show_meter(suspicion: Res<Suspicion>, mut meter: Single<&mut Node, With<Meter>>) {
    meter.width = percent(100.0 * suspicion.0);
}

fn show_line(
    (level, power): (Res<CurrentLevel>, Res<Power>),
    (outcome, paused): (Res<Outcome>, Res<Paused>),
    thief: Single<&Pose, With<Player>>,
    in_reach: InReach,
    loot: Query<(), With<Loot>>,
    mut line: Single<&mut Text>,
) {
    let goal = match loot.count() {
        0 => "The gate is open. Get out!".into(),
        left => format!("{left} to steal"),
    };
    line.0 = match (*outcome, in_reach.get()) {
        (Outcome::Dead, _) => "Caught!",
        (Outcome::Finished, _) => "You got away with it.",
        _ if paused.0 => "Paused",
        (_, Some(Usable::Entity(entity))) if loot.contains(entity) => "[E] Steal",
        (_, Some(Usable::Entity(_))) => "[E] Snuff",
        (_, Some(Usable::Door(_))) => "[E] Open",
        _ => level.hint_at(thief.at, &power).unwrap_or(&goal),
    }
    .into();
}

// P pauses, R restarts, F5 saves and F9 loads.

const SAVE_FILE: &str = "stealth-save.ron";

fn keys(app: &mut App) {
    use bevy::input::common_conditions::input_just_pressed as pressed;
    app.add_systems(Update, (|mut paused: ResMut<Paused>| paused.0 = !paused.0).run_if(pressed(KeyCode::KeyP)));
    app.add_systems(Update, (|mut commands: Commands| commands.restart_level()).run_if(pressed(KeyCode::KeyR)));
    app.add_systems(Update, (save.run_if(pressed(KeyCode::F5)), load.run_if(pressed(KeyCode::F9))));
}

fn save(world: &World) {
    match Save::capture(world).map(|save| save.write(SAVE_FILE)) {
        Ok(Ok(())) => info!("saved {SAVE_FILE}"),
        Ok(Err(cause)) => warn!("cannot write {SAVE_FILE}: {cause}"),
        Err(report) => warn!("{report}"),
    }
}

fn load(mut commands: Commands) {
    match Save::open(SAVE_FILE) {
        Ok(save) => commands.load_game(save),
        Err(report) => warn!("{report}"),
    }
}
