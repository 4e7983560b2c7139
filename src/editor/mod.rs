//! The level editor: a plan and a live 3D view, on either of which every tool works.
//!
//! The changes themselves are in `level::edit`, which needs no window. This folder turns gestures into them.

mod files;
mod keys;
mod layout;
mod palette;
mod properties;
mod state;
mod symbols;
mod toolbar;
mod tools;
mod views;

use bevy::prelude::*;
use bevy_egui::EguiPrimaryContextPass;

use crate::{
    app::{Mode, Show, flow},
    engine::{CurrentLevel, lifecycle::Placement},
    level::{
        LevelFile,
        edit::{Draft, shapes::cell_under},
        tiles::TileSpec,
        write,
    },
    window::loading::Loader,
    world::{Compiled, Level},
};
use state::Editor;

pub fn plugin(app: &mut App) {
    app.add_plugins(files::plugin);
    let systems = (layout::show, files::carry_out, compile, views::eye::fly).chain().distributive_run_if(is_editing);
    app.add_systems(EguiPrimaryContextPass, systems.in_set(Show::Panels));
}

fn is_editing(mode: Res<State<Mode>>, editor: Option<Res<Editor>>) -> bool {
    *mode == Mode::Editing && editor.is_some()
}

/// Makes the draft the level that the 3D view shows.
fn compile(ecs: &mut World) {
    let mut editor = ecs.resource_mut::<Editor>();
    if !std::mem::take(&mut editor.is_stale) {
        return;
    }
    let Editor { draft, report, pictures, .. } = &mut *editor;
    let origin = draft.origin().clone();
    let compiled = Compiled::new(origin.clone(), draft.text());
    pictures.forget_own(draft.file());
    *report = compiled.report;
    ecs.resource_mut::<Loader>().follow(&origin, &compiled.dependencies);
    let is_of_another = ecs.resource::<CurrentLevel>().level.origin != origin;
    let stand_in = || with_another_start(&ecs.resource::<Editor>().draft).or_else(|| is_of_another.then(Level::blank));
    if let Some(level) = compiled.level.or_else(stand_in) {
        flow::start(ecs, level, Placement::default());
    }
}

/// Painting over the start is the commonest error, and no reason for the 3D view to stand still.
fn with_another_start(draft: &Draft) -> Option<Level> {
    let file = draft.file();
    let start_tile = file.tile_on(file.player.storey, cell_under(file.player.at));
    let player = file.any_start().filter(|_| start_tile.is_none_or(TileSpec::is_block))?;
    Compiled::new(draft.origin().clone(), &write::level(&LevelFile { player, ..file.clone() })).level
}
