//! Adding to the level's own surfaces, sprites and kinds, and taking one of them in hand.

use bevy_egui::egui::Ui;

use super::entries;
use crate::{
    editor::{Editor, files::dialog::Purpose, state::Subject, tools::Brush},
    level::{
        edit::{building::Piece, names::Role, wiring::free_name},
        kinds::{KindSpec, Kinds},
    },
};

pub fn buttons(ui: &mut Ui, editor: &mut Editor, kinds: &Kinds) {
    ui.horizontal_wrapped(|ui| {
        if ui.button("Add an image...").on_hover_text("Or drop one on the window").clicked() {
            editor.ask_for_file(Purpose::Image);
        }
        ui.menu_button("New kind", |ui| {
            let sorts: [(&str, KindSpec, Vec<&String>); 5] = [
                ("Enemy like", KindSpec::Enemy(Box::default()), kinds.enemies.keys().collect()),
                ("Pickup like", KindSpec::Pickup(Default::default()), kinds.pickups.keys().collect()),
                ("Weapon like", KindSpec::Weapon(Default::default()), kinds.weapons.keys().collect()),
                ("Shot like", KindSpec::Shot(Default::default()), kinds.shots.keys().collect()),
                ("Key like", KindSpec::Key(Default::default()), kinds.keys.keys().collect()),
            ];
            for (label, blank, names) in sorts {
                ui.menu_button(label, |ui| {
                    for like in names {
                        if ui.button(like).clicked() {
                            add_kind(editor, kinds, blank.clone(), like);
                        }
                    }
                });
            }
        });
    });
}

fn add_kind(editor: &mut Editor, kinds: &Kinds, mut spec: KindSpec, like: &str) {
    let name = free_name(like, |name| kinds.has(name) || editor.draft.file().kinds.contains_key(name));
    *spec.like_mut() = Some(like.into());
    if editor.edit(|file| _ = file.kinds.insert(name.clone(), spec)) {
        editor.take_up_own(Role::Kind, &name);
    }
}

impl Editor {
    /// Shows the fields of one of the level's own definitions, and takes it in hand if it can be put down.
    pub fn take_up_own(&mut self, role: Role, name: &str) {
        let brush = match (role, self.draft.file().kinds.get(name)) {
            (Role::Surface, _) => Some(Brush::Surface(name.into())),
            (Role::Sprite, _) => Some(Brush::Thing(entries::prop(name).into())),
            (_, Some(KindSpec::Enemy(_))) => Some(Brush::Thing(entries::enemy(name).into())),
            (_, Some(KindSpec::Pickup(_))) => Some(Brush::Thing(entries::pickup(name).into())),
            (_, Some(KindSpec::Key(_))) => Some(Brush::Piece(Piece::Door(Some(name.into())))),
            _ => None,
        };
        if let Some(brush) = brush {
            self.take_brush(brush);
        }
        self.subject = Subject::Named(role, name.into());
    }
}
