//! The level's own surfaces, sprites and kinds: naming and deleting them, and the fields of the first two.

use super::{Change, Form, act, kinds, store};
use crate::editor::tools::Brush;
use crate::level::{
    Color, SpriteLight, SurfaceSpec,
    edit::{building::Piece, names::Role},
    library,
    limits::{FRACTION, HEIGHT, LIGHT_RADIUS},
};

pub fn show(form: &mut Form, role: Role, name: &str) -> Option<Change> {
    if !form.file.defines(role, name) {
        return built_in_surface(form, name);
    }
    let naming = naming(form, role, name);
    let fields = match role {
        Role::Surface => surface(form, name),
        Role::Sprite => sprite(form, name),
        _ => kinds::show(form, name),
    };
    naming.or(fields)
}

fn built_in_surface(form: &mut Form, name: &str) -> Option<Change> {
    let has_image = library::SURFACES.contains_key(name) || library::is_file_path(name);
    let name = name.to_owned();
    if has_image && form.button("", "Make it my own, to vary it") {
        return act(move |editor| editor.define_image(Role::Surface, &name));
    }
    None
}

fn naming(form: &mut Form, role: Role, name: &str) -> Option<Change> {
    let old = name.to_owned();
    let mut new = old.clone();
    form.word("name", &mut new);
    let image = match role {
        Role::Surface => form.file.surfaces.get(name).map(|it| (it.image.clone(), Role::Sprite, "Use as a sprite")),
        Role::Sprite => form.file.sprites.get(name).map(|it| (it.image.clone(), Role::Surface, "Use as a surface")),
        _ => None,
    };
    let image = image.filter(|(image, ..)| library::is_file_path(image));
    let (deletes, converts) = form.row("", |ui| {
        (ui.button("Delete").clicked(), image.as_ref().is_some_and(|(.., label)| ui.button(*label).clicked()))
    });

    let is_taken = form.file.defines(role, &new) || role == Role::Kind && form.art.kinds.has(&new);
    if new != old && is_taken {
        act(move |editor| editor.status = format!("`{new}` is taken"))
    } else if new != old {
        act(move |editor| {
            if editor.edit(|file| file.rename(role, &old, &new)) {
                editor.take_up_own(role, &new);
            }
        })
    } else if deletes || converts {
        let uses = form.file.count_uses(role, name);
        act(move |editor| {
            if uses == 0 {
                editor.edit(|file| file.undefine(role, &old));
            }
            match image.filter(|_| converts) {
                Some((image, other, _)) => editor.define_image(other, &image),
                None if uses > 0 => editor.status = format!("`{old}` is still in use, so it stays"),
                None => editor.brush = Brush::Piece(Piece::Wall),
            }
        })
    } else {
        None
    }
}

fn surface(form: &mut Form, name: &str) -> Option<Change> {
    let original = form.file.surfaces.get(name)?;
    let mut edited = original.clone();
    let SurfaceSpec { image, frames, fps, glow, highlights, variants, decals } = &mut edited;
    form.word("image", image);
    form.count("frames", frames, 1, 1..=256);
    form.number("fps", fps, 8.0, 0.0..=240.0);
    form.number("glow", glow, 0.0, FRACTION);
    form.number("highlights", highlights, 0.75, FRACTION);
    form.list("variants", variants);
    form.list("decals", decals);
    form.row("", |ui| ui.weak("crack, moss, stain, or images"));
    let name = name.to_owned();
    store(original, edited, |file, edited| _ = file.surfaces.insert(name, edited))
}

fn sprite(form: &mut Form, name: &str) -> Option<Change> {
    let original = form.file.sprites.get(name)?;
    let mut sprite = original.clone();
    form.word("image", &mut sprite.image);
    form.number("height", &mut sprite.height, 1.0, 0.01..=16.0);
    form.count("frames", &mut sprite.frames, 1, 1..=256);
    form.count("sides", &mut sprite.sides, 1, 1..=16);
    form.number("fps", &mut sprite.fps, 8.0, 0.0..=240.0);
    form.number("glow", &mut sprite.glow, 0.0, FRACTION);
    form.number("radius", &mut sprite.radius, 0.2, FRACTION);
    form.group("light", &mut sprite.light, SpriteLight::default(), |form, light| {
        form.color("  color", &mut light.color, Color::rgb(255, 200, 140));
        form.number("  radius", &mut light.radius, 5.0, LIGHT_RADIUS);
        form.number("  intensity", &mut light.intensity, 1.0, 0.0..=16.0);
        form.number("  height", &mut light.height, 0.6, HEIGHT);
        form.number("  flicker", &mut light.flicker, 0.0, FRACTION);
    });
    let name = name.to_owned();
    store(original, sprite, |file, sprite| _ = file.sprites.insert(name, sprite))
}
