//! Levels that no author would write: every kind of tile and thing, at any height, in any order.

use fastrand::Rng;
use glam::IVec2;

use super::{Plan, between, one_of, put, scatter};
use crate::{
    level::Face,
    world::{Level, cells_between},
};

/// A random level that compiles.
pub fn random_level(rng: &mut Rng) -> Level {
    let size = (rng.usize(1..12), rng.usize(1..12));
    let ground = one_of(rng, &["......____", "....aabbcc", "........................", "aaaabbbb"]);
    let mut map = scatter(rng, size, &format!("{ground}{ground}####  DDGNMmPPoO|-/`xgtwllLh"));
    let start = (rng.usize(..size.0), rng.usize(..size.1));
    put(&mut map, start, one_of(rng, &['.', '.', '_', 'a', 'l', 'D', 'o', '/']));
    let portals = random_portals(rng, &map, "#wt", "#wtMP ");
    let mut plan = legend(rng, Plan::new(&map)).portals(&portals).things(&things(rng, size));
    for field in [r##"fog: (color: "#405060", distance: 4)"##, r##"skylight: "#606080""##, r#"sky: "xor""#] {
        if rng.bool() {
            plan = plan.with(field);
        }
    }
    plan.start(in_cell(rng, start.0), in_cell(rng, start.1), f64::from(rng.u32(..24)) * 15.0).level()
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
        plan =
            plan.tile(key, &format!(r#"Open(floor: "xor", floor_height: {floor}, ceiling_height: {ceiling}, {roof})"#));
    }
    let [lift, named_lift, wall, pillar, mirror, door] = [(); 6].map(|()| height(rng));
    plan.tile('l', &format!(r#"Open(floor: "cross", lift: (to: {lift}))"#))
        .tile('L', &format!(r#"Open(floor: "cross", lift: (to: {named_lift}, name: "one"))"#))
        .tile('h', r#"Open(floor: "gradient_red", hurts: 6)"#)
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

fn things(rng: &mut Rng, (width, depth): (usize, usize)) -> String {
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
        format!("{}, at: ({}, {})),\n", one_of(rng, &KINDS), in_cell(rng, x), in_cell(rng, y))
    };
    (0..rng.usize(..14)).map(|_| thing(rng)).collect::<String>() + "Secret(at: (2.5, 2.5))"
}
