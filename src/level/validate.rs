//! The checks that need no image: sizes, numbers, names and links.

use std::{
    collections::{BTreeMap, BTreeSet, HashSet},
    ops::RangeInclusive,
};

use glam::DVec2;

use super::{
    LevelFile, Place, Problem, SpriteLight, VOID, library,
    limits::{self, ANGLE, COORDINATE, FRACTION, HEIGHT, LIGHT_RADIUS},
    problem::MOST_SHOWN,
    things::{Light, Thing},
    tiles::{Mirror, TileSpec},
};

/// Everything wrong with `file`. Cells that hold one of `excused`, which is sorted, are passed over.
pub fn validate(file: &LevelFile, excused: &[char]) -> Vec<Problem> {
    let mut checker = Checker { file, excused, problems: Vec::new() };
    checker.sizes();
    if checker.problems.is_empty() {
        checker.atmosphere();
        checker.art();
        checker.legend();
        checker.map();
        checker.player();
        checker.portals();
        checker.things();
        checker.wiring();
    }
    checker.problems
}

struct Checker<'a> {
    file: &'a LevelFile,
    excused: &'a [char],
    problems: Vec<Problem>,
}

impl Checker<'_> {
    fn error(&mut self, place: Place, message: impl Into<String>) {
        self.problems.push(Problem::error(place, message));
    }

    fn is_excused(&self, key: char) -> bool {
        self.excused.binary_search(&key).is_ok()
    }

    /// Checks the field `name` of the value at `place`, if it is given.
    fn number(&mut self, place: &Place, name: &str, value: impl Into<Option<f64>>, range: RangeInclusive<f64>) {
        if let Some(Err(message)) = value.into().map(|value| limits::within(&format!("`{name}`"), value, range)) {
            self.error(place.key(name), message);
        }
    }

    /// Whether `at` is a usable position.
    fn point(&mut self, place: &Place, at: DVec2) -> bool {
        let before = self.problems.len();
        for (index, (axis, value)) in [("x", at.x), ("y", at.y)].into_iter().enumerate() {
            if let Err(message) = limits::within(axis, value, COORDINATE) {
                self.error(place.index(index), message);
            }
        }
        self.problems.len() == before
    }

    fn sizes(&mut self) {
        let (file, size) = (self.file, self.file.size());
        let sheds_light = |thing: &&Thing| match thing {
            Thing::Prop(prop) => {
                file.sprites.get(&prop.sprite).or(library::SPRITES.get(&prop.sprite)).is_some_and(|s| s.light.is_some())
            }
            other => matches!(other, Thing::Light(_)),
        };
        for (field, what, count, limit) in [
            ("map", "columns", size.x as usize, limits::MAP_SIDE),
            ("map", "rows", size.y as usize, limits::MAP_SIDE),
            ("legend", "legend entries", file.legend.len(), limits::LEGEND_ENTRIES),
            ("surfaces", "surfaces", file.surfaces.len(), limits::LEGEND_ENTRIES),
            ("sprites", "sprites", file.sprites.len(), limits::LEGEND_ENTRIES),
            ("portals", "portals", file.portals.len(), limits::MOVING_PARTS / 2),
            ("things", "things", file.things.len(), limits::THINGS),
            ("things", "lights", file.things.iter().filter(sheds_light).count(), limits::LIGHTS),
        ] {
            if count > limit {
                self.error(Place::field(field), format!("the level has {count} {what}, over the limit of {limit}"));
            }
        }
        if size.x == 0 {
            self.error(Place::field("map"), "the map has no cells");
        }
    }

    fn atmosphere(&mut self) {
        self.number(&Place::field("fog"), "distance", self.file.fog.map(|fog| fog.distance), 0.1..=10_000.0);
    }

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

    fn art(&mut self) {
        for (name, surface) in &self.file.surfaces {
            let place = Place::field("surfaces").key(name);
            self.animation(&place, surface.frames, surface.fps, surface.glow);
            self.number(&place, "highlights", surface.highlights, FRACTION);
        }
        for (name, sprite) in &self.file.sprites {
            let place = Place::field("sprites").key(name);
            self.animation(&place, sprite.frames, sprite.fps, sprite.glow);
            self.number(&place, "sides", sprite.sides.map(f64::from), 1.0..=16.0);
            self.number(&place, "height", sprite.height, 0.01..=16.0);
            self.number(&place, "radius", sprite.radius, FRACTION);
            self.light(&place.key("light"), sprite.light.unwrap_or_default());
        }
    }

    fn legend(&mut self) {
        for (&key, tile) in &self.file.legend {
            let place = Place::field("legend").key(key);
            if key == VOID {
                self.error(place.clone(), "a space is always void, and cannot be given a tile");
            }
            self.number(&place, "height", tile.height(), HEIGHT);
            let is_ground = |on| matches!(self.file.legend.get(&on), Some(TileSpec::Open(open)) if open.lift.is_none());
            if let Some(on) = tile.on().filter(|&on| !is_ground(on) && !self.is_excused(on)) {
                self.error(place.key("on"), format!("{on:?} is not an `Open` entry of the legend without a lift"));
            }
            match tile {
                TileSpec::Open(open) => {
                    let lift = open.lift.as_ref().map(|lift| lift.to);
                    self.number(&place, "floor_height", open.floor_height, HEIGHT);
                    self.number(&place, "ceiling_height", open.ceiling_height, HEIGHT);
                    self.number(&place.key("lift"), "to", lift, HEIGHT);
                    self.number(&place, "hurts", open.hurts, 0.0..=1000.0);
                    let (floor, ceiling) = open.heights();
                    let floor = floor.max(lift.unwrap_or(floor));
                    if open.ceiling.is_some() && ceiling < floor && floor.is_finite() && ceiling.is_finite() {
                        let message = format!("the ceiling, at {ceiling}, is below the floor, at {floor}");
                        self.error(place.key("ceiling_height"), message);
                    }
                }
                TileSpec::Pillar(pillar) => self.number(&place, "radius", pillar.radius, 0.02..=0.5),
                TileSpec::Pushwall(wall) => self.number(&place, "distance", wall.distance.map(f64::from), 1.0..=16.0),
                TileSpec::Mirror(Mirror { name: Some(_), along: None, .. }) => {
                    self.error(place.key("name"), "only a thin mirror can turn: give it `along`");
                }
                _ => {}
            }
        }
    }

    fn map(&mut self) {
        let mut unknown = BTreeMap::new();
        let mut last_known = VOID;
        for (cell, key) in self.file.cells() {
            if key == last_known || key == VOID || self.file.legend.contains_key(&key) || self.is_excused(key) {
                last_known = key;
            } else {
                unknown.entry(key).or_insert((cell, 0)).1 += 1;
            }
        }
        let known: Vec<String> = self.file.legend.keys().take(40).map(|key| format!("{key:?}")).collect();
        for (key, (cell, count)) in unknown {
            let others = if count > 1 { format!(", here and in {} more cells", count - 1) } else { String::new() };
            let problem = Problem::error(Place::cell(cell), format!("unknown tile {key:?}{others}"));
            self.problems.push(problem.help(format!("the legend has {}", known.join(" "))).in_cell(cell));
        }
    }

    /// Why nobody could stand at `at`.
    fn obstacle(&self, at: DVec2) -> Option<&'static str> {
        let cell = at.floor().as_ivec2();
        match self.file.tile_at(cell) {
            Some(tile) => (tile.is_block() && tile.height().is_none()).then_some("inside a wall"),
            None => {
                let key = self.file.map.get(cell.y as usize).and_then(|row| row.chars().nth(cell.x as usize));
                key.is_none_or(|key| key == VOID).then_some("outside the map")
            }
        }
    }

    fn player(&mut self) {
        let (place, start) = (Place::field("player"), self.file.player);
        self.number(&place, "facing", start.facing, ANGLE);
        if !self.point(&place.key("at"), start.at) {
            return;
        }
        let cell = start.at.floor().as_ivec2();
        let in_block = self.file.tile_at(cell).is_some_and(TileSpec::is_block).then_some("inside a wall");
        if let Some(obstacle) = in_block.or(self.obstacle(start.at)) {
            let problem = Problem::error(place.key("at"), format!("the player starts {obstacle}"));
            let help = "x counts columns and y rows, from 0; a cell's centre ends in .5";
            self.problems.push(problem.help(help).in_cell(cell));
        }
    }

    fn portals(&mut self) {
        let mut taken = HashSet::new();
        for (index, portal) in self.file.portals.iter().enumerate() {
            for (field, end) in [("from", portal.from), ("to", portal.to)] {
                let fault = if !matches!(self.file.tile_at(end.cell), Some(TileSpec::Wall(_))) {
                    "is not on a `Wall`"
                } else if self.file.tile_at(end.front()).is_none_or(TileSpec::is_block) {
                    "does not face an open cell"
                } else if !taken.insert(end) {
                    "already holds a portal"
                } else {
                    continue;
                };
                let message = format!("broken portal: the {} face of cell {} {fault}", end.face.name(), end.cell);
                let place = Place::field("portals").index(index).key(field);
                self.problems.push(Problem::error(place, message).in_cell(end.cell));
            }
        }
    }

    fn things(&mut self) {
        for (index, thing) in self.file.things.iter().enumerate() {
            let place = Place::field("things").index(index);
            self.number(&place, "facing", thing.facing(), ANGLE);
            if self.point(&place.key("at"), thing.at())
                && !matches!(thing, Thing::Secret(_) | Thing::Hint(_))
                && let Some(obstacle) = self.obstacle(thing.at())
            {
                let problem = Problem::warning(place.key("at"), format!("this thing is {obstacle}"));
                self.problems.push(problem.in_cell(thing.at().floor().as_ivec2()));
            }
            match thing {
                Thing::Prop(prop) => {
                    self.number(&place, "height", prop.height, HEIGHT);
                    self.number(&place, "scale", prop.scale, 0.01..=16.0);
                    self.number(&place, "opacity", prop.opacity, FRACTION);
                    self.number(&place, "radius", prop.radius, FRACTION);
                }
                Thing::Light(light) => {
                    let Light { color, radius, intensity, height, flicker, .. } = *light;
                    self.light(&place, SpriteLight { color, radius, intensity, height, flicker });
                    self.number(&place, "speed", light.speed, 0.0..=100.0);
                    for (step, &point) in light.path.iter().enumerate() {
                        self.point(&place.key("path").index(step), point);
                    }
                }
                Thing::Crystal(crystal) => self.number(&place, "seconds", crystal.seconds, 0.1..=3600.0),
                Thing::Hint(hint) => self.number(&place, "radius", hint.radius, 0.1..=64.0),
                _ => {}
            }
        }
    }

    fn wiring(&mut self) {
        let names: BTreeSet<&str> = self.file.legend.values().filter_map(TileSpec::name).collect();
        let (mut targeted, mut broken) = (BTreeSet::new(), BTreeSet::new());
        for (index, thing) in self.file.things.iter().enumerate() {
            let place = Place::field("things").index(index);
            let targets =
                thing.targets().iter().enumerate().map(|(slot, name)| (place.key("targets").index(slot), name));
            let until = if let Thing::Hint(hint) = thing { hint.until.as_ref() } else { None };
            for (place, name) in targets.chain(until.map(|name| (place.key("until"), name))) {
                if !names.contains(name.as_str()) && self.excused.is_empty() && broken.insert(name) {
                    let message = format!("broken link: no door, lift or mirror is named `{name}`");
                    let problem = Problem::error(place, message).in_cell(thing.at().floor().as_ivec2());
                    // Only those that will be shown are worth the search.
                    let is_shown = broken.len() <= MOST_SHOWN;
                    self.problems.push(problem.suggest(name, names.iter().copied().take_while(|_| is_shown)));
                }
            }
            targeted.extend(thing.targets().iter().map(String::as_str));
        }
        for (key, tile) in &self.file.legend {
            if let Some(name) = tile.name().filter(|name| !targeted.contains(name)) {
                let message = format!("nothing targets `{name}`, so it will never move");
                self.problems.push(Problem::warning(Place::field("legend").key(key).key("name"), message));
            }
        }
    }
}
