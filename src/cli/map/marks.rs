//! What is drawn over a plan's cells: fixtures, links, things and the start.

use std::collections::HashMap;

use glam::{DVec2, IVec2, Vec3};

use super::{
    INK, PAPER,
    canvas::Canvas,
    ground::{color_of, side},
};
use crate::{
    level::{Face, LevelFile, Start, things::Thing},
    world::{
        Finish, Shape, Side, World, beams::Shining, cells_between, centre_of, heading, optics::Placed, parts::PartKind,
    },
};

const MIRROR: Vec3 = Vec3::new(0.55, 0.92, 1.0);
const WIRE: Vec3 = Vec3::new(0.0, 0.55, 0.6);
const DOOR: Vec3 = Vec3::new(0.8, 0.42, 0.15);
const EXIT: Vec3 = Vec3::new(0.1, 0.7, 0.3);
const ENEMY: Vec3 = Vec3::new(0.88, 0.16, 0.14);
const PLAYER: Vec3 = Vec3::new(0.1, 0.4, 0.95);
const LIFT: Vec3 = Vec3::new(1.0, 0.78, 0.1);
const SECRET: Vec3 = Vec3::new(0.9, 0.35, 0.7);
const PORTALS: [Vec3; 3] = [Vec3::new(0.6, 0.25, 0.95), Vec3::new(0.95, 0.2, 0.6), Vec3::new(1.0, 0.5, 0.05)];

/// With fewer pixels to a cell than this, a thing is a dot and not its own picture.
const PICTURED_SCALE: f64 = 20.0;
/// More wires than this would hide the map.
const MOST_WIRES: usize = 500;

/// A line with a dark edge, which shows on any ground.
fn bar(canvas: &mut Canvas, ends: [DVec2; 2], radius: f64, color: Vec3) {
    let radius = canvas.at_least(radius, 0.6);
    if canvas.scale >= 4.0 {
        canvas.line(ends, radius + canvas.at_least(0.025, 0.7), INK);
    }
    canvas.line(ends, radius, color);
}

pub fn fixtures(canvas: &mut Canvas, world: &World, storey: u8) {
    for cell in cells_between(IVec2::ZERO, world.grid.size() - 1) {
        let tile = world.tile_on(storey, cell);
        let centre = centre_of(cell);
        let part = tile.part.map(|part| &world.parts[usize::from(part)]);
        for face in Face::ALL {
            let beside = world.tile_on(storey, cell + face.outward());
            match part.map(|part| &part.kind) {
                Some(PartKind::Lift { .. }) if beside.part != tile.part => bar(canvas, side(cell, face), 0.02, LIFT),
                Some(PartKind::Pushwall { .. }) => {
                    canvas.dotted(side(cell, face).map(|end| end.lerp(centre, 0.3)), SECRET);
                }
                _ if tile.sides[face as usize] == Side::Mirror && beside.gap().0.is_finite() => {
                    bar(canvas, side(cell, face), 0.06, MIRROR);
                }
                _ => {}
            }
        }
        let Some(fixture) = tile.fixture else { continue };
        let color = color_of(world, fixture.surface);
        let ends = fixture.shape.segment(cell).unwrap_or([centre; 2]);
        match (fixture.shape, fixture.finish, part.map(|part| (&part.kind, &part.name))) {
            (Shape::Block { .. }, ..) => {}
            (Shape::Pillar { radius }, ..) => bar(canvas, ends, radius, color),
            (.., Some((PartKind::Door { key }, name))) => {
                let locked = key.as_deref().and_then(|key| key_color(world, key));
                let color = name.as_ref().map(|_| WIRE).or(locked).unwrap_or(DOOR);
                bar(canvas, ends.map(|end| end.lerp(centre, 0.22)), 0.1, color);
            }
            (_, Finish::Mirror, _) => bar(canvas, ends, 0.05, MIRROR),
            (_, Finish::SeeThrough, _) => {
                bar(canvas, ends, 0.045, color.lerp(PAPER, 0.6));
                canvas.dotted(ends, INK);
            }
            _ => bar(canvas, ends, 0.05, color * 0.7),
        }
    }
}

/// Joins the two faces of each portal, and each switch to what it works.
pub fn links(canvas: &mut Canvas, world: &World, storey: u8, things: &[&Thing]) {
    // Each link is listed twice, once for each direction.
    for (portal, color) in world.portals.iter().step_by(2).zip(PORTALS.into_iter().cycle()) {
        let faces = [portal.entry, portal.exit].map(|end| side(end.cell, end.face));
        let is_here = [portal.entry, portal.exit].map(|end| end.storey == storey);
        if is_here.contains(&true) {
            canvas.dotted(faces.map(|[from, to]| from.midpoint(to)), color);
        }
        faces.into_iter().zip(is_here).filter(|face| face.1).for_each(|(face, _)| bar(canvas, face, 0.08, color));
    }
    let mut named: HashMap<&str, Vec<DVec2>> = HashMap::new();
    for (name, part) in world.parts.iter().filter_map(|part| Some((part.name.as_deref()?, part))) {
        named.entry(name).or_default().push(centre_of(part.first).midpoint(centre_of(part.last)));
    }
    let wires = things.iter().flat_map(|thing| {
        let parts = thing.targets().iter().filter_map(|name| named.get(name.as_str())).flatten();
        parts.map(|&part| [thing.at(), part])
    });
    wires.take(MOST_WIRES).for_each(|ends| canvas.dotted(ends, WIRE));
}

/// The steady beams that start on a storey, as they are when the level does.
pub fn beams(canvas: &mut Canvas, world: &World, file: &LevelFile, storey: u8) {
    let shining = Shining::new(world, &Placed::all_at_start(file, world), &[]);
    for stretch in shining.stretches.iter().filter(|stretch| world.storey_at(stretch.from) == storey) {
        bar(canvas, [stretch.from.truncate(), stretch.to.truncate()], 0.04, stretch.color.fractions());
    }
}

fn key_color(world: &World, key: &str) -> Option<Vec3> {
    Some(world.art.kinds.keys.get(key)?.color.fractions())
}

/// A thing's ring: its colour, and how much it matters.
fn ring(thing: &Thing, world: &World) -> (Vec3, u8) {
    match thing {
        Thing::Exit(_) => (EXIT, 2),
        Thing::Pickup(_) => match thing.key(&world.art.kinds).and_then(|key| key_color(world, key)) {
            Some(color) => (color, 2),
            None => (PAPER, 1),
        },
        Thing::Enemy(_) => (ENEMY, 1),
        Thing::Lever(_) | Thing::Crystal(_) => (WIRE, 1),
        Thing::Optic(optic) => (optic.color.unwrap_or_default().fractions(), u8::from(!optic.kind.is_pane())),
        Thing::Checkpoint(_) => (EXIT, 0),
        Thing::Area(_) => (WIRE, 0),
        Thing::Secret(_) => (SECRET, 0),
        Thing::Light(_) => (Vec3::new(1.0, 0.92, 0.55), 0),
        Thing::Prop(_) | Thing::Hint(_) | Thing::Marker(_) => (Vec3::splat(0.6), 0),
    }
}

pub fn things(canvas: &mut Canvas, world: &World, mut things: Vec<&Thing>) {
    things.sort_by_key(|thing| ring(thing, world).1);
    for thing in things {
        let at = thing.at();
        let (color, weight) = ring(thing, world);
        if matches!(thing, Thing::Enemy(_)) {
            for leg in thing.legs().take(MOST_WIRES) {
                canvas.dotted(leg, ENEMY);
            }
        }
        if let Thing::Area(area) = thing {
            let corners = area.corners();
            for side in 0..4 {
                canvas.dotted([corners[side], corners[(side + 1) % 4]], WIRE);
            }
        }
        let sheet = if canvas.scale >= PICTURED_SCALE { world.art.sprite_of(thing) } else { None };
        match (sheet, weight) {
            (Some(sheet), 0) => canvas.picture(sheet.picture(0, 0), at, 0.7),
            (Some(sheet), _) => {
                bar(canvas, [at; 2], 0.38, color);
                canvas.disc(at, 0.3, INK.lerp(color, 0.25));
                canvas.picture(sheet.picture(0, 0), at, 0.5);
            }
            (None, 2) => badge(canvas, at, color),
            (None, _) => bar(canvas, [at; 2], 0.12 * f64::from(weight + 1), color),
        }
    }
}

fn badge(canvas: &mut Canvas, at: DVec2, color: Vec3) {
    let radius = canvas.at_least(0.38, 8.0);
    [(1.1, INK), (1.0, PAPER), (0.85, color)]
        .into_iter()
        .for_each(|(size, color)| canvas.disc(at, radius * size, color));
}

/// A blue disc, with an arrow the way that the player faces.
pub fn start(canvas: &mut Canvas, start: &Start) {
    badge(canvas, start.at, PLAYER);
    let ahead = heading(start.facing) * canvas.at_least(0.38, 8.0) * 0.55;
    for tail in [-ahead, ahead.perp() * 0.8, -ahead.perp() * 0.8] {
        canvas.line([start.at + ahead, start.at + tail], ahead.length() * 0.2, Vec3::ONE);
    }
}
