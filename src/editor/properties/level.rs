//! The level's own fields: its name, light, size and storeys.

use super::{
    Change, Form, act, edit,
    fields::{drag, pick_color},
    store,
};
use crate::level::{
    Ambience, Color, Face, Fog, Sun,
    limits::{ANGLE, HEIGHT},
};

pub fn show(form: &mut Form) -> Option<Change> {
    let looks = looks(form);
    let size = size(form);
    looks.or(size).or(storeys(form))
}

fn looks(form: &mut Form) -> Option<Change> {
    let file = form.file;
    let words = (file.name.clone(), file.epilogue.clone(), file.sky.clone(), file.ambience, file.include.clone());
    let light = (file.ambient, file.skylight, file.sun, file.fog);
    let (mut name, mut epilogue, mut sky, mut ambience, mut include) = words.clone();
    let (mut ambient, mut skylight, mut sun, mut fog) = light;
    form.text("name", &mut name);
    form.surface("sky", &mut sky);
    form.color("ambient", &mut ambient, Color::rgb(88, 88, 104));
    form.color("skylight", &mut skylight, Color::rgb(96, 108, 136));
    form.group("sun", &mut sun, Sun { azimuth: 200.0, elevation: 30.0, color: None }, |form, sun| {
        form.required("  azimuth", &mut sun.azimuth, ANGLE);
        form.required("  elevation", &mut sun.elevation, 0.0..=90.0);
        form.color("  color", &mut sun.color, Color::rgb(255, 208, 160));
    });
    form.group("fog", &mut fog, Fog { color: Color::rgb(40, 44, 66), distance: 20.0 }, |form, fog| {
        form.row("  color", |ui| pick_color(ui, &mut fog.color));
        form.required("  distance", &mut fog.distance, 0.1..=10_000.0);
    });
    form.choice("ambience", &mut ambience, &[Ambience::Wind, Ambience::Halls, Ambience::Silence], Some("By the sky"));
    form.list("include", &mut include);
    form.optional_word("epilogue", &mut epilogue);

    let words = store(&words, (name, epilogue, sky, ambience, include), |file, edited| {
        (file.name, file.epilogue, file.sky, file.ambience, file.include) = edited;
    });
    words.or(store(&light, (ambient, skylight, sun, fog), |file, edited| {
        (file.ambient, file.skylight, file.sun, file.fog) = edited;
    }))
}

fn size(form: &mut Form) -> Option<Change> {
    let size = form.file.size();
    let trims = form.row("size", |ui| {
        ui.label(format!("{} x {}", size.x, size.y));
        ui.button("Trim").on_hover_text("Cuts off the empty rows and columns at the edges").clicked()
    });
    let mut change = None;
    if trims {
        let margins = form.file.margins();
        change = act(move |editor| {
            Face::ALL.into_iter().zip(margins).for_each(|(edge, cells)| _ = editor.resize(edge, -cells))
        });
    }
    for edge in [Face::North, Face::South, Face::West, Face::East] {
        form.row(&format!("{} edge", edge.name()), |ui| {
            for cells in [-1, 1, 5] {
                if ui.button(format!("{cells:+}")).clicked() {
                    change = act(move |editor| _ = editor.resize(edge, cells));
                }
            }
        });
    }
    change
}

fn storeys(form: &mut Form) -> Option<Change> {
    let mut change = None;
    for (number, storey) in (1..=u8::MAX).zip(&form.file.storeys) {
        let mut base = storey.base;
        form.row(&format!("storey {number}"), |ui| {
            ui.label("base");
            if drag(ui, &mut base, HEIGHT) {
                change = edit(move |file| file.storeys[usize::from(number) - 1].base = base);
            }
            if ui.button("Remove").on_hover_text("With all that is on it").clicked() {
                change = act(move |editor| {
                    editor.selection = Default::default();
                    editor.edit(|file| file.remove_storey(number));
                });
            }
        });
    }
    change
}
