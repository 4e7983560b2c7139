//! The fields of a thing, and of the player's start.

use std::collections::BTreeSet;

use ron::value::RawValue;

use super::{Change, Form, act, fields::finished_text, store};
use crate::level::{
    Color,
    kinds::{BuiltInName, KindName},
    limits::{ANGLE, FRACTION, HEIGHT, LIGHT_RADIUS},
    optics::{BeamColor, Optic, OpticKind},
    outline::Node,
    things::{Components, Light, Thing},
};

pub fn show_start(form: &mut Form) -> Option<Change> {
    let mut start = form.file.player.clone();
    form.point("at", &mut start.at);
    storey(form, &mut start.storey);
    form.required("facing", &mut start.facing, ANGLE);
    form.flag("prism", &mut start.prism);
    let kinds = &form.art.kinds;
    form.group("weapons", &mut start.weapons, vec!["lantern".into()], |form, weapons| {
        form.names("", weapons, kinds.weapons.keys());
    });
    start.weapons.take_if(|weapons| weapons.is_empty() && form.file.player.weapons.as_ref() != Some(weapons));
    store(&form.file.player, start, |file, start| file.player = start)
}

fn storey(form: &mut Form, storey: &mut u8) {
    if !form.file.storeys.is_empty() {
        form.one_of("storey", storey, &Vec::from_iter(form.file.all_storeys()));
    }
}

pub fn show(form: &mut Form, index: usize) -> Option<Change> {
    let original = form.file.things.get(index)?;
    let mut thing = original.clone();
    form.point("at", thing.at_mut());
    storey(form, thing.storey_mut());
    if let Some(facing) = thing.facing_mut() {
        form.number("facing", facing, 0.0, ANGLE);
    }
    own_fields(form, &mut thing);
    if let Some(targets) = thing.targets_mut() {
        let of_tiles = form.file.legend.values().filter_map(|tile| tile.name()).map(String::from);
        let known: BTreeSet<String> = of_tiles.chain(form.file.powered_names()).collect();
        form.names("targets", targets, &known);
        let mut typed = None;
        form.optional_word("  a new name", &mut typed);
        targets.extend(typed);
    }
    if let Err(fault) = components(form, thing.components_mut()) {
        return act(|editor| editor.status = fault);
    }
    store(original, thing, move |file, thing| file.things[index] = thing)
}

fn own_fields(form: &mut Form, thing: &mut Thing) {
    let kinds = &form.art.kinds;
    match thing {
        Thing::Prop(prop) => {
            form.required_sprite("sprite", &mut prop.sprite);
            form.number("height", &mut prop.height, 0.0, HEIGHT);
            form.number("scale", &mut prop.scale, 1.0, 0.01..=16.0);
            form.number("opacity", &mut prop.opacity, 1.0, FRACTION);
            form.number("radius", &mut prop.radius, 0.2, FRACTION);
            conditions(form, &mut prop.when, &mut prop.until);
            if prop.when.is_some() {
                form.optional_word("sound", &mut prop.sound);
            }
        }
        Thing::Optic(it) => optic(form, it),
        Thing::Light(it) => light(form, it),
        Thing::Pickup(pickup) => kind(form, &mut pickup.kind, kinds.pickups.keys()),
        Thing::Enemy(enemy) => {
            kind(form, &mut enemy.kind, kinds.enemies.keys());
            let patrols = kinds.enemies.get(enemy.kind.name()).is_some_and(|kind| kind.patrol.is_some());
            if patrols || !enemy.path.is_empty() {
                form.path("path", enemy.at, &mut enemy.path);
            }
        }
        Thing::Area(area) => {
            let mut size = area.extent();
            form.point("size", &mut size);
            if size != area.extent() {
                area.size = Some(size);
            }
            form.flag("once", &mut area.once);
        }
        Thing::Crystal(crystal) => form.number("seconds", &mut crystal.seconds, 5.0, 0.1..=3600.0),
        Thing::Hint(hint) => {
            form.text("text", &mut hint.text);
            form.number("radius", &mut hint.radius, 1.5, 0.1..=64.0);
            form.named("until", &mut hint.until, &form.file.powered_names(), Some("Always shown"));
        }
        Thing::Lever(_) | Thing::Exit(_) | Thing::Secret(_) | Thing::Marker(_) | Thing::Checkpoint(_) => {}
    }
}

fn light(form: &mut Form, light: &mut Light) {
    form.color("color", &mut light.color, Color::rgb(255, 200, 140));
    form.number("radius", &mut light.radius, 5.0, LIGHT_RADIUS);
    form.number("intensity", &mut light.intensity, 1.0, 0.0..=16.0);
    form.number("height", &mut light.height, Light::USUAL_HEIGHT, HEIGHT);
    form.number("flicker", &mut light.flicker, 0.0, FRACTION);
    form.sprite("sprite", &mut light.sprite);
    form.path("path", light.at, &mut light.path);
    if !light.path.is_empty() {
        form.number("speed", &mut light.speed, 1.0, 0.0..=100.0);
    }
    conditions(form, &mut light.when, &mut light.until);
}

fn conditions(form: &mut Form, when: &mut Option<String>, until: &mut Option<String>) {
    let names = form.file.powered_names();
    form.named("when", when, &names, Some("Always"));
    form.named("until", until, &names, Some("For good"));
}

fn optic(form: &mut Form, optic: &mut Optic) {
    if optic.kind.has_color() {
        let white = (optic.kind != OpticKind::Filter).then_some("White");
        let colors = BeamColor::ALL.into_iter().filter(|&color| color != BeamColor::White);
        form.choice("color", &mut optic.color, &Vec::from_iter(colors), white);
    }
    if !optic.kind.handlings().is_empty() {
        form.choice("handling", &mut optic.handling, optic.kind.handlings(), Some("Fixed"));
    }
    if optic.kind == OpticKind::Emitter {
        form.named("when", &mut optic.when, &form.file.powered_names(), Some("Always"));
    }
}

fn kind<'n, B: BuiltInName>(form: &mut Form, kind: &mut KindName<B>, names: impl Iterator<Item = &'n String>) {
    let mut chosen = Some(kind.clone());
    form.kind("kind", &mut chosen, names, None);
    if let Some(chosen) = chosen {
        *kind = chosen;
    }
}

/// Only the game that defines a component knows its fields, so each is typed as RON. An empty one is removed.
fn components(form: &mut Form, components: &mut Components) -> Result<(), String> {
    let mut typed = Vec::new();
    for (name, value) in &*components {
        typed.extend(form.row(name, |ui| finished_text(ui, value.get_ron().trim())).map(|text| (name.clone(), text)));
    }
    let mut added = None;
    form.optional_word("new component", &mut added);
    typed.extend(added.filter(|name| !components.contains_key(name)).map(|name| (name, "()".into())));

    for (name, text) in typed {
        if text.trim().is_empty() {
            components.remove(&name);
            continue;
        }
        let fault = || format!("Not changed: `{text}` is not a RON value");
        // It must be a whole value when a bracket follows it, and so cannot end in a comment.
        Node::scan(&format!("((((({text})))))")).map_err(|_| fault())?;
        components.insert(name, RawValue::from_boxed_ron(text.trim().into()).map_err(|_| fault())?);
    }
    Ok(())
}
