//! Reads a save of version 1, in which each entity had a fixed list of fields and kinds were single words.

use std::collections::BTreeMap;

use glam::DVec2;
use ron::value::RawValue;
use serde::{Deserialize, Serialize};

use super::{EntityEntry, Save, SaveFile};
use crate::{
    engine::{Clock, Difficulty, Gait, Id, LevelThing, Outcome, Projectile},
    level::{
        Origin, Report,
        kinds::BuiltInName,
        parse,
        things::{Components, Foe, Item},
        tiles::Key,
    },
};

/// The components that version 1 saved, by today's names.
#[rustfmt::skip]
const TYPES: [&str; 19] = [
    "pose", "body", "solid", "sprite", "light", "on_floor", "player", "health", "arms", "satchel",
    "mechanism", "switch", "lever", "crystal", "enemy", "shot", "spark", "pickup", "secret",
];

#[derive(Deserialize)]
#[serde(rename = "Save", deny_unknown_fields)]
struct OldSave {
    version: u32,
    origin: Origin,
    difficulty: Difficulty,
    outcome: Outcome,
    clock: Clock,
    entities: Vec<OldEntity>,
    level: Vec<String>,
}

/// A component that is still written as it was.
type Unchanged = Option<Box<RawValue>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct OldEntity {
    id: Id,
    pose: Unchanged,
    body: Unchanged,
    solid: Unchanged,
    sprite: Unchanged,
    glow: Option<Glow>,
    cargo: Unchanged,
    player: Unchanged,
    health: Unchanged,
    arms: Option<Arms>,
    satchel: Option<Satchel>,
    mechanism: Unchanged,
    switch: Unchanged,
    lever: Unchanged,
    crystal: Unchanged,
    enemy: Option<Enemy>,
    shot: Option<Shot>,
    spark: Unchanged,
    pickup: Option<Pickup>,
    secret: Unchanged,
}

#[derive(Deserialize)]
struct Glow(Box<RawValue>);

#[derive(Deserialize)]
struct Pickup(Item);

#[derive(Deserialize)]
struct Arms {
    weapon: Weapon,
    has_prism: bool,
    charge: f64,
    cooldown: f64,
    fired: Option<u64>,
}

#[derive(Deserialize, PartialEq)]
enum Weapon {
    Lantern,
    Prism,
}

#[derive(Deserialize)]
struct Satchel {
    #[serde(default)]
    keys: Vec<Key>,
    treasure: u32,
}

#[derive(Deserialize)]
struct Enemy {
    kind: Foe,
    state: Box<RawValue>,
    timer: f64,
    poise: f64,
    sidestep: f64,
}

#[derive(Deserialize)]
struct Shot {
    missile: Missile,
    direction: DVec2,
    slope: f64,
    flown: f64,
    bounces: u8,
}

#[derive(Deserialize, Clone, Copy, PartialEq)]
enum Missile {
    Beam,
    Shard,
    Bolt,
}

impl Save {
    /// Whether this save says nothing of such a thing, which is then as the level starts it.
    pub(super) fn leaves_out(&self, thing: Option<&LevelThing>) -> bool {
        use LevelThing::{Exit, Hint, Light, Prop};
        self.file.version == 1 && matches!(thing, Some(Prop | Light | Exit | Hint))
    }
}

pub(super) fn read(name: &str, text: &str) -> Result<SaveFile, Report> {
    let old: OldSave = parse::strictly(name, text, 1)?;
    Ok(SaveFile {
        version: old.version,
        origin: old.origin,
        difficulty: old.difficulty,
        outcome: old.outcome,
        clock: old.clock,
        cells: Vec::new(),
        upper_cells: Vec::new(),
        resources: Components::new(),
        types: TYPES.map(String::from).into(),
        entities: old.entities.into_iter().map(migrate).collect(),
        level: old.level,
        included: BTreeMap::new(),
    })
}

fn ron(value: &impl Serialize) -> String {
    parse::options().to_string(value).expect("RON can write numbers and text")
}

fn migrate(old: OldEntity) -> EntityEntry {
    let rewritten = [
        ("gait", old.player.is_some().then(|| ron(&Gait::default()))),
        ("arms", old.arms.map(migrate_arms)),
        ("keyring", old.satchel.as_ref().map(|it| ron(&Vec::from_iter(it.keys.iter().map(|key| key.name()))))),
        ("satchel", old.satchel.map(|satchel| format!("(treasure: {})", satchel.treasure))),
        ("enemy", old.enemy.map(migrate_enemy)),
        ("shot", old.shot.map(migrate_shot)),
        ("pickup", old.pickup.map(|Pickup(item)| format!("(kind: {:?})", item.name()))),
    ];
    let rewritten = rewritten.map(|(name, text)| {
        (name, text.map(|text| RawValue::from_boxed_ron(text.into()).expect("the migration writes valid RON")))
    });
    let unchanged = [
        ("pose", old.pose),
        ("body", old.body),
        ("solid", old.solid),
        ("sprite", old.sprite),
        ("light", old.glow.map(|Glow(light)| light)),
        ("on_floor", old.cargo),
        ("player", old.player),
        ("health", old.health),
        ("mechanism", old.mechanism),
        ("switch", old.switch),
        ("lever", old.lever),
        ("crystal", old.crystal),
        ("spark", old.spark),
        ("secret", old.secret),
    ];
    let all = rewritten.into_iter().chain(unchanged);
    EntityEntry { id: old.id, components: all.filter_map(|(name, value)| Some((name.to_owned(), value?))).collect() }
}

fn migrate_arms(Arms { weapon, has_prism, charge, cooldown, fired }: Arms) -> String {
    let weapons = if has_prism || weapon == Weapon::Prism { r#"["lantern", "prism"]"# } else { r#"["lantern"]"# };
    let held = usize::from(weapon == Weapon::Prism);
    format!("(weapons: {weapons}, held: {held}, charge: {charge:?}, cooldown: {cooldown:?}, fired: {})", ron(&fired))
}

fn migrate_enemy(Enemy { kind, state, timer, poise, sidestep }: Enemy) -> String {
    let kind = kind.name();
    let state = state.trim();
    format!("(kind: {kind:?}, state: {state}, timer: {timer:?}, poise: {poise:?}, sidestep: {sidestep:?})")
}

fn migrate_shot(Shot { missile, direction, slope, flown, bounces }: Shot) -> String {
    let kind = ["beam", "shard", "bolt"][missile as usize];
    let is_hostile = missile == Missile::Bolt;
    let projectile = ron(&Projectile { direction, slope, flown, bounces, approach: None });
    format!("(kind: {kind:?}, is_hostile: {is_hostile}, projectile: {projectile})")
}
