//! The fields of a kind. Each shows its value, stated or inherited, and is written only while it differs from `like`.

use std::collections::BTreeMap;

use bevy_egui::egui::DragValue;

use super::{
    Change, Form,
    fields::{combo, pick_color},
    store,
};
use crate::level::{
    kinds::{
        Attack, EnemyKind, EnemySpec, EnemySprites, KeySpec, KindSpec, Kinds, PickupSpec, ShotSpec, WeaponSpec,
        check::{BLINK_SECONDS, DAMAGE, DISTANCE, PERCENT, SECONDS, SPEED, TURN},
    },
    limits::FRACTION,
};

pub fn show(form: &mut Form, name: &str) -> Option<Change> {
    let original = form.file.kinds.get(name)?;
    let mut spec = original.clone();
    match &mut spec {
        KindSpec::Enemy(spec) => enemy(form, name, spec),
        KindSpec::Weapon(spec) => weapon(form, name, spec),
        KindSpec::Shot(spec) => shot(form, name, spec),
        KindSpec::Pickup(spec) => pickup(form, name, spec),
        KindSpec::Key(spec) => key(form, name, spec),
    }
    let name = name.to_owned();
    store(original, spec, |file, spec| _ = file.kinds.insert(name, spec))
}

/// Shows `like`, and returns the kind that it names. `sort` picks enemies, weapons or another sort.
fn parent<K: Clone + Default>(
    form: &mut Form,
    name: &str,
    like: &mut Option<String>,
    sort: fn(&Kinds) -> &BTreeMap<String, K>,
) -> K {
    let kinds = sort(&form.art.kinds);
    form.named("like", like, kinds.keys().filter(|other| *other != name), Some("Nothing"));
    // A kind that is like its own name is like the one that it hides.
    let source = if like.as_deref() == Some(name) { sort(Kinds::built_in()) } else { kinds };
    like.as_ref().and_then(|like| source.get(like)).cloned().unwrap_or_default()
}

fn field<T: Clone + PartialEq>(stated: &mut Option<T>, inherited: &T, widget: impl FnOnce(&mut T)) {
    let before = stated.as_ref().unwrap_or(inherited);
    let mut value = before.clone();
    widget(&mut value);
    if value != *before {
        *stated = (value != *inherited).then_some(value);
    }
}

/// Shows the fields of a kind that are numbers.
macro_rules! numbers {
    ($form:ident, $spec:ident, $parent:ident; $($field:ident: $range:expr),* $(,)?) => {
        $(field(&mut $spec.$field, &$parent.$field, |value| $form.required(stringify!($field), value, $range));)*
    };
}

/// Shows a behaviour of an enemy, all of whose fields are numbers.
macro_rules! behaviour {
    ($form:ident, $spec:ident, $parent:ident; $part:ident { $($field:ident: $range:expr),* }) => {
        field(&mut $spec.$part, &$parent.$part, |part| {
            $form.group(stringify!($part), part, Default::default(), |form, part| {
                $(form.required(concat!("  ", stringify!($field)), &mut part.$field, $range);)*
            });
        });
    };
}

fn enemy(form: &mut Form, name: &str, spec: &mut EnemySpec) {
    let like = parent(form, name, &mut spec.like, |kinds| &kinds.enemies);
    field(&mut spec.sprites, &like.sprites, |sprites| {
        let mut only = sprites.idle.clone();
        form.required_sprite("one sprite", &mut only);
        if only != sprites.idle {
            *sprites = EnemySprites { idle: only, ..EnemySprites::default() };
        }
    });
    numbers!(form, spec, like; health: 1.0..=100_000.0, speed: SPEED, scale: 0.01..=16.0, radius: 0.05..=0.49);
    numbers!(form, spec, like; height: 0.05..=16.0, sight: DISTANCE, warning: SECONDS, rest: SECONDS, poise: SECONDS);
    field(&mut spec.attack, &like.attack, |it| attack(form, it));
    behaviour!(form, spec, like; chase { distance: DISTANCE });
    behaviour!(form, spec, like; patrol { speed: SPEED, wait: SECONDS });
    behaviour!(form, spec, like; guard { radius: 0.5..=20.0 });
    behaviour!(form, spec, like; flee { below: FRACTION });
    behaviour!(form, spec, like; charge { range: DISTANCE, speed: 0.5..=20.0, damage: DAMAGE });
    behaviour!(form, spec, like; fly { height: 0.0..=16.0 });
    behaviour!(form, spec, like; strafe { speed: SPEED });
    behaviour!(form, spec, like; blink { every: BLINK_SECONDS, range: DISTANCE });
    field(&mut spec.shield, &like.shield, |shield| {
        form.group("shield", shield, Default::default(), |form, shield| {
            form.required("  arc", &mut shield.arc, 0.0..=360.0);
            form.required("  blocks", &mut shield.blocks, FRACTION);
            form.required("  turn", &mut shield.turn, TURN);
            form.row("  mirror", |ui| ui.checkbox(&mut shield.mirror, ""));
        });
    });
    numbers!(form, spec, like; scorch: DAMAGE);
    field(&mut spec.title, &like.title, |title| form.optional_word("title", title));
    field(&mut spec.stages, &like.stages, |stages| form.list("stages", stages));
    field(&mut spec.drop, &like.drop, |drop| form.named("drop", drop, form.art.kinds.pickups.keys(), Some("Nothing")));
    enemy_media(form, spec, &like);
}

fn attack(form: &mut Form, attack: &mut Option<Attack>) {
    let sort_of = |attack: &Attack| if matches!(attack, Attack::Bite(_)) { "Bite" } else { "Volley" };
    let mut sort = attack.as_ref().map(sort_of);
    form.row("attack", |ui| combo(ui, &mut sort, ["Bite", "Volley"], Some("None"), |sort| sort.to_string()));
    if sort != attack.as_ref().map(sort_of) {
        *attack = sort.map(|sort| {
            if sort == "Bite" { Attack::Bite(Default::default()) } else { Attack::Volley(Default::default()) }
        });
    }
    match attack {
        Some(Attack::Bite(bite)) => {
            form.required("  damage", &mut bite.damage, DAMAGE);
            form.required("  range", &mut bite.range, 0.0..=8.0);
            form.word("  sound", &mut bite.sound);
        }
        Some(Attack::Volley(volley)) => {
            form.one_named("  shot", &mut volley.shot, form.art.kinds.shots.keys());
            form.required("  range", &mut volley.range, DISTANCE);
            form.list("  fan", &mut volley.fan);
            form.word("  sound", &mut volley.sound);
        }
        None => {}
    }
}

fn enemy_media(form: &mut Form, spec: &mut EnemySpec, like: &EnemyKind) {
    form.heading("sprites");
    field(&mut spec.sprites, &like.sprites, |sprites| {
        form.required_sprite("  idle", &mut sprites.idle);
        form.sprite("  walk", &mut sprites.walk);
        form.sprite("  warn", &mut sprites.warn);
        form.sprite("  attack", &mut sprites.attack);
        form.sprite("  flinch", &mut sprites.flinch);
        form.sprite("  die", &mut sprites.die);
    });
    form.heading("sounds");
    field(&mut spec.sounds, &like.sounds, |sounds| {
        form.word("  alert", &mut sounds.alert);
        form.word("  warn", &mut sounds.warn);
        form.word("  hit", &mut sounds.hit);
        form.word("  die", &mut sounds.die);
    });
}

fn weapon(form: &mut Form, name: &str, spec: &mut WeaponSpec) {
    let like = parent(form, name, &mut spec.like, |kinds| &kinds.weapons);
    field(&mut spec.shot, &like.shot, |shot| form.one_named("shot", shot, form.art.kinds.shots.keys()));
    field(&mut spec.fan, &like.fan, |fan| form.list("fan", fan));
    numbers!(form, spec, like; cost: PERCENT, cooldown: 0.05..=600.0, light: 0.0..=16.0);
    field(&mut spec.sound, &like.sound, |sound| form.word("sound", sound));
    field(&mut spec.held, &like.held, |held| form.sprite("held", held));
    field(&mut spec.firing, &like.firing, |firing| form.sprite("firing", firing));
}

fn shot(form: &mut Form, name: &str, spec: &mut ShotSpec) {
    let like = parent(form, name, &mut spec.like, |kinds| &kinds.shots);
    field(&mut spec.sprite, &like.sprite, |sprite| form.required_sprite("sprite", sprite));
    numbers!(form, spec, like; speed: 0.5..=100.0, range: 0.1..=256.0, damage: DAMAGE, intensity: 0.0..=16.0);
    field(&mut spec.color, &like.color, |color| _ = form.row("color", |ui| pick_color(ui, color)));
    field(&mut spec.trail, &like.trail, |trail| _ = form.row("trail", |ui| ui.checkbox(trail, "")));
    field(&mut spec.rainbow, &like.rainbow, |rainbow| _ = form.row("rainbow", |ui| ui.checkbox(rainbow, "")));
}

fn pickup(form: &mut Form, name: &str, spec: &mut PickupSpec) {
    let like = parent(form, name, &mut spec.like, |kinds| &kinds.pickups);
    let kinds = &form.art.kinds;
    field(&mut spec.sprite, &like.sprite, |sprite| form.required_sprite("sprite", sprite));
    field(&mut spec.notice, &like.notice, |notice| form.optional_word("notice", notice));
    field(&mut spec.sound, &like.sound, |sound| form.word("sound", sound));
    numbers!(form, spec, like; health: PERCENT, charge: PERCENT);
    field(&mut spec.treasure, &like.treasure, |pieces| _ = form.row("treasure", |ui| ui.add(DragValue::new(pieces))));
    field(&mut spec.key, &like.key, |key| form.named("key", key, kinds.keys.keys(), Some("None")));
    field(&mut spec.weapon, &like.weapon, |weapon| form.named("weapon", weapon, kinds.weapons.keys(), Some("None")));
}

fn key(form: &mut Form, name: &str, spec: &mut KeySpec) {
    let like = parent(form, name, &mut spec.like, |kinds| &kinds.keys);
    field(&mut spec.icon, &like.icon, |icon| form.required_sprite("icon", icon));
    field(&mut spec.color, &like.color, |color| _ = form.row("color", |ui| pick_color(ui, color)));
}
