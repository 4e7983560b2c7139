//! Levels that no author would write: every kind of tile and thing, at any height, in any order.

use fastrand::Rng;
use glam::IVec2;

use super::{Plan, between, one_of, put, scatter};
use crate::{
    level::Face,
    world::{Level, cells_between},
};

/// A random level that compiles. Every other one has slopes and storeys.
pub fn random_level(rng: &mut Rng) -> Level {
    random_plan(rng).level()
}

pub fn random_plan(rng: &mut Rng) -> Plan {
    const FEATURES: &str = "####  DDGNMmPPoO|-/`xgtwllLh";
    let size = (rng.usize(1..12), rng.usize(1..12));
    let is_stacked = rng.bool();
    let ground =
        one_of(rng, &["......____", "....aabbcc", "........................", "aaaabbbb"]).repeat(rng.usize(2..6));
    let slopes = if is_stacked { "nnesWrruv" } else { "" };
    let mut map = scatter(rng, size, &format!("{ground}{slopes}{FEATURES}"));
    let start = (rng.usize(..size.0), rng.usize(..size.1));
    put(&mut map, start, one_of(rng, &['.', '.', '_', 'a', 'l', 'D', 'o', '/']));

    let mut maps = vec![map];
    let mut plan = legend(rng, Plan::new(&maps[0]));
    if is_stacked {
        plan = sloped_tiles(rng, plan);
        let mut base = 0.0;
        for _ in 0..rng.u8(..4) {
            let any = between(rng, 0.2, 2.0);
            base += one_of(rng, &[1.0, 1.0, 1.2, any]);
            let spaces = " ".repeat(one_of(rng, &[30, 100]));
            let mut map = scatter(rng, size, &format!("{spaces}{}{slopes}{slopes}{FEATURES}", ".".repeat(60)));
            put(&mut map, start, ' ');
            plan = plan.storey(base, &map);
            maps.push(map);
        }
    }
    let mut plan = plan.with(&portals_between_storeys(rng, &maps)).things(&things(rng, size, maps.len()));
    for field in [r##"fog: (color: "#405060", distance: 4)"##, r##"skylight: "#606080""##, r#"sky: "xor""#] {
        if rng.bool() {
            plan = plan.with(field);
        }
    }
    plan.start(in_cell(rng, start.0), in_cell(rng, start.1), f64::from(rng.u32(..24)) * 15.0)
}

/// Ramps up to the next storey in each direction, a steep or a gentle slope, and two under a ceiling.
fn sloped_tiles(rng: &mut Rng, mut plan: Plan) -> Plan {
    for (key, towards) in [('n', "North"), ('e', "East"), ('s', "South"), ('W', "West")] {
        plan = plan.tile(key, &format!(r#"Open(floor: "xor", slope: (towards: {towards}, rise: 1))"#));
    }
    let [any, under, over] = [2.5, 0.9, 1.0]
        .map(|most| format!("(towards: {:?}, rise: {})", one_of(rng, &Face::ALL), between(rng, -most, most)));
    plan.tile('r', &format!(r#"Open(floor: "cross", slope: {any}, thickness: {})"#, between(rng, 0.02, 0.5)))
        .tile('u', &format!(r#"Open(floor: "xor", slope: {under}, ceiling: "xor")"#))
        .tile('v', &format!(r#"Open(floor: "xor", ceiling: "xor", ceiling_slope: {over})"#))
}

/// The level's `portals` field.
fn portals_between_storeys(rng: &mut Rng, maps: &[Vec<String>]) -> String {
    let mut ends = Vec::new();
    for (storey, map) in maps.iter().enumerate() {
        let end = |(x, y, face)| format!("(cell: ({x}, {y}), face: {face}, storey: {storey})");
        ends.extend(random_portals(rng, map, "#wt", "#wtMP ").into_iter().flatten().map(end));
    }
    rng.shuffle(&mut ends);
    let links: Vec<_> = ends.as_chunks().0.iter().map(|[from, to]| format!("(from: {from}, to: {to})")).collect();
    format!("portals: [{}]", links.join(", "))
}

/// Often on the cell's edge or at its centre, where geometry is degenerate.
fn in_cell(rng: &mut Rng, cell: usize) -> f64 {
    let anywhere = rng.f64();
    cell as f64 + one_of(rng, &[0.0, 0.5, 0.5, anywhere, anywhere])
}

fn height(rng: &mut Rng) -> f64 {
    let usual = f64::from(rng.i32(-2..8)) / 4.0;
    let wild = between(rng, -30.0, 30.0);
    if rng.u8(..12) == 0 { wild } else { usual }
}

fn legend(rng: &mut Rng, mut plan: Plan) -> Plan {
    for key in ['a', 'b', 'c'] {
        let (floor, roof) = (height(rng), one_of(rng, &["", r#"ceiling: "xor_green""#]));
        let ceiling = floor + one_of(rng, &[0.0, 0.4, 0.7, 1.0, 1.0, 2.5]);
        plan = plan.tile(
            key,
            &format!(
                r#"Open(floor: "xor", floor_height: {floor}, ceiling_height: {ceiling}, reflects: {}, {roof})"#,
                u8::from(key == 'a')
            ),
        );
    }
    let [lift, named_lift, wall, pillar, mirror, door] = [(); 6].map(|()| height(rng));
    // From numbers that are already drawn, so that a seed's level keeps its shape whatever its light.
    if wall > 0.0 {
        plan = plan.with(&format!("sun: (azimuth: {}, elevation: {})", lift * 180.0, (pillar * 40.0).clamp(0.0, 90.0)));
    }
    plan.tile('l', &format!(r#"Open(floor: "cross", reflects: 1, lift: (to: {lift}))"#))
        .tile('L', &format!(r#"Open(floor: "cross", lift: (to: {named_lift}, name: "one"))"#))
        .tile('h', r#"Open(floor: "gradient_red", hurts: 6, reflects: 0.5, ripples: 1)"#)
        .tile('w', &format!(r#"Wall(texture: "red_bricks", height: {wall})"#))
        .tile('t', r#"Wall(texture: "cross", above: "xor", height: 3)"#)
        .tile('O', &format!(r#"Pillar(texture: "xor", height: {pillar}, radius: {})"#, between(rng, 0.02, 0.5)))
        .tile('m', &format!(r##"Mirror(frame: "#ffffff20", along: Slash, name: "two", height: {mirror})"##))
        .tile('G', &format!(r#"Door(texture: "xor", key: Gold, height: {door})"#))
        .tile('N', r#"Door(texture: "xor", name: "one")"#)
}

/// Links faces of `walls` that do not look into one of `blocked`.
pub fn random_portals(rng: &mut Rng, map: &[String], walls: &str, blocked: &str) -> Vec<[(i32, i32, &'static str); 2]> {
    let tile = |cell: IVec2| map.get(cell.y as usize).and_then(|row| row.chars().nth(cell.x as usize)).unwrap_or(' ');
    let mut ends = Vec::new();
    for cell in cells_between(IVec2::ZERO, IVec2::splat(map.len().max(map[0].len()) as i32)) {
        for (face, name) in Face::ALL.into_iter().zip(["East", "South", "West", "North"]) {
            if walls.contains(tile(cell)) && !blocked.contains(tile(cell + face.outward())) {
                ends.push((cell.x, cell.y, name));
            }
        }
    }
    rng.shuffle(&mut ends);
    ends.as_chunks().0.iter().take(rng.usize(..8)).copied().collect()
}

fn things(rng: &mut Rng, (width, depth): (usize, usize), storeys: usize) -> String {
    const KINDS: [&str; 14] = [
        r#"Prop(sprite: "barrel""#,
        r#"Prop(sprite: "torch", scale: 2, opacity: 0.5"#,
        r#"Light(radius: 3, flicker: 0.5, path: [(0, 0), (3, 2)], sprite: "wisp""#,
        "Pickup(kind: GoldKey",
        "Pickup(kind: Prism",
        "Pickup(kind: Tonic",
        "Pickup(kind: Coins",
        "Enemy(kind: Sentinel",
        r#"Enemy(kind: Scuttler, targets: ["two"]"#,
        "Enemy(kind: Warden",
        r#"Lever(targets: ["one"]"#,
        r#"Crystal(targets: ["two"], seconds: 1"#,
        r#"Crystal(targets: ["one"]"#,
        "Pickup(kind: Oil",
    ];
    let thing = |rng: &mut Rng| {
        let x = rng.usize(..=width);
        let y = rng.usize(..=depth);
        let storey = rng.usize(..storeys);
        format!("{}, at: ({}, {}), storey: {storey}),\n", one_of(rng, &KINDS), in_cell(rng, x), in_cell(rng, y))
    };
    (0..rng.usize(..14)).map(|_| thing(rng)).collect::<String>() + "Secret(at: (2.5, 2.5))"
}
