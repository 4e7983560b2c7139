//! The time of a tick with two hundred enemies on the hunt.

use std::time::Instant;

use bevy_app::App;
use bevy_ecs::{message::message_update_system, prelude::*};
use rayhold::{
    EnginePlugin, Intent, Level, Player, Pose, RulesPlugin, Tick,
    rules::{Enemy, Health},
    start_level,
};

const HUNTERS: usize = 200;
const SIDE: usize = 49;
const TICKS: usize = 3600;

/// Rooms with doorways, pillars and barrels. With `has_storeys`, they have ramps, an upper floor, mirrors and a portal.
fn level(has_storeys: bool) -> Level {
    let ground = |x: usize, y: usize| match (x % 8, y % 8) {
        _ if x == 0 || y == 0 || x == SIDE - 1 || y == SIDE - 1 => '#',
        (0, 4) => 'D',
        (3 | 4, 0) => '.',
        (0, 2) if has_storeys => 'M',
        (0, _) | (_, 0) => '#',
        (2 | 6, 2) => 'o',
        (2, 6) if has_storeys => 'r',
        _ => '.',
    };
    let upper = |x: usize, y: usize| if (3..8).contains(&(x % 8)) && y % 8 >= 6 { '.' } else { ' ' };
    let map = |tile: &dyn Fn(usize, usize) -> char| -> Vec<String> {
        (0..SIDE).map(|y| (0..SIDE).map(|x| tile(x, y)).collect()).collect()
    };
    let mut things = String::new();
    for index in 0..HUNTERS {
        let [room, place] = [index % 36, index / 36];
        let [x, y] = [room % 6 * 8 + 1, room / 6 * 8 + 1].map(|corner| corner as f64 + 0.5);
        let kind = ["Scuttler", "Sentinel", "Scuttler", "Warden"][(room + place) % 4];
        things += &format!("Enemy(kind: {kind}, at: ({}, {y})),\n", x + place as f64);
        if place == 0 {
            things += &format!("Prop(sprite: \"barrel\", at: ({}, {})),\n", x + 4.3, y + 3.2);
        }
    }
    let more = format!(
        "storeys: [(base: 1, map: {:?})], portals: [(from: (cell: (24, 25), face: East), to: (cell: (0, 3), face: East))],",
        map(&upper)
    );
    let text = format!(
        "Level(version: 2, map: {:?}, {} player: (at: (28.5, 28.5)), things: [{things}], legend: {{
            '#': Wall(height: 3), '.': Open(), 'D': Door(), 'o': Pillar(), 'M': Mirror(height: 3), {}
        }})",
        map(&ground),
        if has_storeys { &more } else { "" },
        if has_storeys { "'r': Open(slope: (towards: East, rise: 1))" } else { "" },
    );
    Level::parse("hunters.ron", &text).expect("the level is valid")
}

/// The time of each tick in milliseconds, sorted, while the player runs round in circles and cannot die.
fn tick_times(level: Level) -> Vec<f64> {
    let mut app = App::new();
    app.add_plugins((EnginePlugin::default(), RulesPlugin::default()));
    let ecs = app.world_mut();
    start_level(ecs, level);
    // A scratch wakes each of them.
    for (mut health, pose, is_player) in ecs.query::<(&mut Health, &Pose, Has<Player>)>().iter_mut(ecs) {
        health.points = 1e9;
        if !is_player {
            health.hurt(1.0, pose.at);
        }
    }
    let mut time = |tick: usize| {
        let mut intent = ecs.query::<&mut Intent>().single_mut(ecs).expect("there is a player");
        intent.forward = 1.0;
        intent.turn = if tick % 240 < 120 { 100.0 } else { 40.0 };
        _ = ecs.run_system_cached(message_update_system);
        let started = Instant::now();
        ecs.run_schedule(Tick);
        started.elapsed().as_secs_f64() * 1e3
    };
    let mut times: Vec<f64> = (0..TICKS).map(&mut time).collect();
    assert_eq!(ecs.query::<&Enemy>().iter(ecs).filter(|enemy| enemy.is_alert()).count(), HUNTERS);
    times.sort_by(f64::total_cmp);
    times
}

pub fn print_table() {
    println!(
        "\n| {HUNTERS} hunters in | Mean tick, ms | Median, ms | p99, ms | Slowest, ms |\n| --- | --- | --- | --- | --- |"
    );
    for (name, has_storeys) in [("36 flat rooms", false), ("the same with storeys, ramps, mirrors and a portal", true)]
    {
        let times = tick_times(level(has_storeys));
        let mean = times.iter().sum::<f64>() / TICKS as f64;
        let [median, p99, slowest] = [TICKS / 2, TICKS * 99 / 100, TICKS - 1].map(|rank| times[rank]);
        println!("| {name} | {mean:.2} | {median:.2} | {p99:.2} | {slowest:.1} |");
    }
}
