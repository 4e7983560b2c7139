//! The checks that need no image: sizes, numbers, names and links.

mod findings;
mod maps;
mod optics;
mod wiring;

use std::collections::BTreeMap;

use glam::{DVec2, IVec2};

use super::{
    Definitions, Face, LevelFile, Origin, Place, Problem, SpriteLight, SpriteSpec, VOID,
    kinds::Kinds,
    library,
    limits::{self, ANGLE, FRACTION, HEIGHT, LIGHT_RADIUS},
    things::{Light, Thing},
    tiles::{Door, Mirror, Open, Slope, TileSpec},
};
pub use findings::Findings;

/// Everything wrong with `file`. Cells that hold one of `excused`, which is sorted, are passed over.
pub fn validate(file: &LevelFile, definitions: &Definitions, excused: &[char]) -> Vec<Problem> {
    let mut checker = Checker { file, excused, findings: Findings::default() };
    checker.sizes(definitions);
    if checker.findings.problems.is_empty() {
        checker.findings.problems.extend(file.check_version());
        checker.atmosphere();
        checker.art();
        checker.legend();
        checker.storeys();
        checker.maps();
        checker.player();
        checker.portals();
        checker.things();
        checker.optics();
        checker.wiring();
        if definitions.is_whole() {
            checker.uses_of_kinds(&definitions.kinds);
        }
    }
    checker.findings.problems
}

/// Everything wrong with a level that was made by a program, and includes no other file.
pub fn validate_generated(file: &LevelFile) -> Vec<Problem> {
    let origin = Origin::BuiltIn(String::new());
    validate(file, &Definitions::gather(file, &origin, &*origin.files()), &[])
}

/// Everything wrong with the `sprites` of the file whose top is `root`.
pub fn sprites(sprites: &BTreeMap<String, SpriteSpec>, root: &Place) -> Vec<Problem> {
    let mut findings = Findings::default();
    if sprites.len() > limits::LEGEND_ENTRIES {
        let message = format!("the file has {} sprites, over the limit of {}", sprites.len(), limits::LEGEND_ENTRIES);
        findings.error(root.key("sprites"), message);
    }
    for (name, sprite) in sprites {
        let place = root.key("sprites").key(name);
        findings.animation(&place, sprite.frames, sprite.fps, sprite.glow);
        findings.number(&place, "sides", sprite.sides.map(f64::from), 1.0..=16.0);
        findings.number(&place, "height", sprite.height, 0.01..=16.0);
        findings.number(&place, "radius", sprite.radius, FRACTION);
        findings.light(&place.key("light"), sprite.light.unwrap_or_default());
    }
    findings.problems
}

impl Findings {
    fn animation(&mut self, place: &Place, frames: Option<u32>, fps: Option<f64>, glow: Option<f64>) {
        self.number(place, "frames", frames.map(f64::from), 1.0..=256.0);
        self.number(place, "fps", fps, 0.0..=240.0);
        self.number(place, "glow", glow, FRACTION);
    }

    fn light(&mut self, place: &Place, light: SpriteLight) {
        self.number(place, "height", light.height, HEIGHT);
        self.number(place, "radius", light.radius, LIGHT_RADIUS);
        self.number(place, "intensity", light.intensity, 0.0..=16.0);
        self.number(place, "flicker", light.flicker, FRACTION);
    }
}

struct Checker<'a> {
    file: &'a LevelFile,
    excused: &'a [char],
    findings: Findings,
}

impl Checker<'_> {
    fn is_excused(&self, key: char) -> bool {
        self.excused.binary_search(&key).is_ok()
    }

    fn sizes(&mut self, definitions: &Definitions) {
        let file = self.file;
        let size = self.file.size();
        let own: BTreeMap<_, _> = definitions.sprites(file).map(|(name, spec, _)| (name, spec)).collect();
        let sheds_light = |thing: &&Thing| match thing {
            Thing::Prop(prop) => {
                let sprite = own.get(&prop.sprite).copied().or(library::sprite(&prop.sprite));
                sprite.is_some_and(|sprite| sprite.light.is_some())
            }
            other => matches!(other, Thing::Light(_)),
        };
        let is_optic = |thing: &&Thing| matches!(thing, Thing::Optic(_));
        // A ground that is too large has an error of its own.
        let area = |storey| file.size_of(storey).min(IVec2::splat(limits::MAP_SIDE as i32)).element_product() as usize;
        for (field, what, count, limit) in [
            ("map", "columns", size.x as usize, limits::MAP_SIDE),
            ("map", "rows", size.y as usize, limits::MAP_SIDE),
            ("storeys", "storeys", file.storeys.len(), limits::STOREYS),
            ("storeys", "cells in all its storeys", file.all_storeys().map(area).sum(), limits::STOREY_CELLS),
            ("legend", "legend entries", file.legend.len(), limits::LEGEND_ENTRIES),
            ("surfaces", "surfaces", file.surfaces.len(), limits::LEGEND_ENTRIES),
            ("sprites", "sprites", file.sprites.len(), limits::LEGEND_ENTRIES),
            ("include", "included files", file.include.len(), limits::INCLUDES),
            ("logic", "names in `logic`", file.logic.len(), limits::GATES),
            ("portals", "portals", file.portals.len(), limits::MOVING_PARTS / 2),
            ("things", "things", file.things.len(), limits::THINGS),
            ("things", "lights", file.things.iter().filter(sheds_light).count(), limits::LIGHTS),
            ("things", "optics", file.things.iter().filter(is_optic).count(), limits::OPTICS),
        ] {
            if count > limit {
                self.findings
                    .error(Place::field(field), format!("the level has {count} {what}, over the limit of {limit}"));
            }
        }
        if size.x == 0 {
            self.findings.error(Place::field("map"), "the map has no cells");
        }
    }

    fn atmosphere(&mut self) {
        self.findings.number(&Place::field("fog"), "distance", self.file.fog.map(|fog| fog.distance), 0.1..=10_000.0);
        self.findings.number(&Place::field("sun"), "azimuth", self.file.sun.map(|sun| sun.azimuth), ANGLE);
        self.findings.number(&Place::field("sun"), "elevation", self.file.sun.map(|sun| sun.elevation), 0.0..=90.0);
    }

    fn art(&mut self) {
        for (name, surface) in &self.file.surfaces {
            let place = Place::field("surfaces").key(name);
            self.findings.animation(&place, surface.frames, surface.fps, surface.glow);
            self.findings.number(&place, "highlights", surface.highlights, FRACTION);
            let lists =
                [("variants", &surface.variants, limits::VARIANTS), ("decals", &surface.decals, limits::DECALS)];
            for (field, list, limit) in lists.into_iter().filter(|(_, list, limit)| list.len() > *limit) {
                let message = format!("the surface has {} {field}, over the limit of {limit}", list.len());
                self.findings.error(place.key(field), message);
            }
        }
        self.findings.problems.extend(sprites(&self.file.sprites, &Place::default()));
    }

    fn legend(&mut self) {
        for (&key, tile) in &self.file.legend {
            let place = Place::field("legend").key(key);
            if key == VOID {
                self.findings.error(place.clone(), "a space is always void, and cannot be given a tile");
            }
            self.findings.number(&place, "height", tile.height(), HEIGHT);
            let is_ground = |on| matches!(self.file.legend.get(&on), Some(TileSpec::Open(open)) if open.lift.is_none());
            if let Some(on) = tile.on().filter(|&on| !is_ground(on) && !self.is_excused(on)) {
                self.findings
                    .error(place.key("on"), format!("{on:?} is not an `Open` entry of the legend without a lift"));
            }
            match tile {
                TileSpec::Open(open) => self.open_tile(&place, open),
                TileSpec::Door(Door { key: Some(_), name: Some(_), .. }) => {
                    let message = "a door with a `name` opens only to that, so its `key` does nothing";
                    self.findings.add(Problem::warning(place.key("key"), message));
                }
                TileSpec::Pillar(pillar) => self.findings.number(&place, "radius", pillar.radius, 0.02..=0.5),
                TileSpec::Pushwall(wall) => {
                    self.findings.number(&place, "distance", wall.distance.map(f64::from), 1.0..=16.0)
                }
                TileSpec::Mirror(Mirror { name: Some(_), along: None, .. }) => {
                    self.findings.error(place.key("name"), "only a thin mirror can turn: give it `along`");
                }
                _ => {}
            }
        }
    }

    fn open_tile(&mut self, place: &Place, open: &Open) {
        let lift = open.lift.as_ref().map(|lift| lift.to);
        self.findings.number(place, "floor_height", open.floor_height, HEIGHT);
        self.findings.number(place, "ceiling_height", open.ceiling_height, HEIGHT);
        self.findings.number(&place.key("lift"), "to", lift, HEIGHT);
        self.findings.number(place, "hurts", open.hurts, 0.0..=1000.0);
        self.findings.number(place, "thickness", open.thickness, 0.02..=64.0);
        for (field, value) in [("reflects", open.reflects), ("ripples", open.ripples), ("depth", open.depth)] {
            self.findings.number(place, field, value, FRACTION);
        }
        let reflects = open.reflects.is_some_and(|share| share > 0.0);
        if reflects && open.slope.is_some_and(|slope| slope.rise != 0.0) {
            self.findings.add(Problem::warning(place.key("reflects"), "a slope does not reflect"));
        }
        if !reflects && open.ripples.is_some_and(|ripples| ripples > 0.0) {
            let problem = Problem::warning(place.key("ripples"), "only a reflection ripples, and this floor has none");
            self.findings.add(problem.help("add `reflects: 0.5`"));
        }
        for (field, slope) in [("slope", open.slope), ("ceiling_slope", open.ceiling_slope)] {
            self.findings.number(&place.key(field), "rise", slope.map(|slope| slope.rise), HEIGHT);
        }
        if open.slope.is_some() && lift.is_some() {
            self.findings.error(place.key("slope"), "a lift cannot slope");
        }
        if open.ceiling_slope.is_some() && open.ceiling.is_none() {
            self.findings.error(place.key("ceiling_slope"), "there is no `ceiling` to slope");
        }
        // They may meet within the cell, as in the corner of an attic, but there must be air somewhere.
        let (floor, ceiling) = open.heights();
        let floor = floor.max(lift.unwrap_or(floor));
        let at_corner = |height: f64, slope: Option<Slope>, corner: DVec2| {
            height + slope.map_or(0.0, |slope| slope.rise / 2.0 + slope.gradient().dot(corner))
        };
        let is_below = |corner| at_corner(ceiling, open.ceiling_slope, corner) < at_corner(floor, open.slope, corner);
        let corners = Face::ALL.map(|face| (face.normal() + face.normal().perp()) / 2.0);
        if open.ceiling.is_some() && corners.into_iter().all(is_below) && floor.is_finite() && ceiling.is_finite() {
            let message = format!("the ceiling, at {ceiling}, is below the floor, at {floor}");
            self.findings.error(place.key("ceiling_height"), message);
        }
    }

    fn things(&mut self) {
        for (index, thing) in self.file.things.iter().enumerate() {
            let place = Place::field("things").index(index);
            self.findings.number(&place, "facing", thing.facing(), ANGLE);
            let storey = thing.storey();
            let has_storey = self.storey(&place, storey);
            // A lamp or a periscope may hang in the air.
            let may_float = storey > 0 && matches!(thing, Thing::Light(_) | Thing::Prop(_) | Thing::Optic(_));
            if self.findings.point(&place.key("at"), thing.at())
                && has_storey
                && !matches!(thing, Thing::Secret(_) | Thing::Hint(_) | Thing::Area(_) | Thing::Marker(_))
                && let Some(obstacle) = self.obstacle(storey, thing.at())
                && !(may_float && obstacle == maps::OVER_NOTHING)
            {
                let problem = Problem::warning(place.key("at"), format!("this thing is {obstacle}"));
                self.findings.add(problem.in_cell(thing.at().floor().as_ivec2()));
            }
            for (step, &point) in thing.path().iter().enumerate() {
                let place = place.key("path").index(step);
                // A light may pass through walls.
                if self.findings.point(&place, point)
                    && matches!(thing, Thing::Enemy(_))
                    && let Some(obstacle) = self.obstacle(storey, point)
                    && obstacle != maps::OVER_NOTHING
                {
                    self.findings.add(Problem::warning(place, format!("this point is {obstacle}")));
                }
            }
            match thing {
                Thing::Area(area) => _ = self.findings.pair(&place.key("size"), area.extent(), 0.1..=4096.0),
                Thing::Prop(prop) => {
                    self.findings.number(&place, "height", prop.height, HEIGHT);
                    self.findings.number(&place, "scale", prop.scale, 0.01..=16.0);
                    self.findings.number(&place, "opacity", prop.opacity, FRACTION);
                    self.findings.number(&place, "radius", prop.radius, FRACTION);
                }
                Thing::Light(light) => {
                    let Light { color, radius, intensity, height, flicker, .. } = *light;
                    self.findings.light(&place, SpriteLight { color, radius, intensity, height, flicker });
                    self.findings.number(&place, "speed", light.speed, 0.0..=100.0);
                }
                Thing::Crystal(crystal) => self.findings.number(&place, "seconds", crystal.seconds, 0.1..=3600.0),
                Thing::Hint(hint) => self.findings.number(&place, "radius", hint.radius, 0.1..=64.0),
                _ => {}
            }
        }
    }

    fn uses_of_kinds(&mut self, kinds: &Kinds) {
        for (character, tile) in &self.file.legend {
            if let TileSpec::Door(Door { key: Some(key), .. }) = tile {
                self.findings.name(Place::field("legend").key(character).key("key"), "key", key.name(), &kinds.keys);
            }
        }
        for (index, weapon) in self.file.player.weapons.iter().flatten().enumerate() {
            self.findings.name(Place::field("player").key("weapons").index(index), "weapon", weapon, &kinds.weapons);
        }
        for (index, thing) in self.file.things.iter().enumerate() {
            let place = Place::field("things").index(index);
            match thing {
                Thing::Pickup(pickup) => {
                    self.findings.name(place.key("kind"), "pickup", pickup.kind.name(), &kinds.pickups);
                }
                Thing::Enemy(enemy) => {
                    let name = enemy.kind.name();
                    self.findings.name(place.key("kind"), "enemy", name, &kinds.enemies);
                    if !enemy.path.is_empty() && kinds.enemies.get(name).is_some_and(|kind| kind.patrol.is_none()) {
                        let problem = Problem::warning(place.key("path"), format!("`{name}` does not patrol"));
                        let help = format!("make a kind that does: `Enemy(like: {name:?}, patrol: ())`");
                        self.findings.add(problem.help(help));
                    }
                }
                _ => {}
            }
        }
    }
}
