//! Everything drawn with egui: menus, HUD, the minimap and projection panel, and the editor.

mod editor;
mod flow;
mod hud;
mod map_view;
mod menus;
mod notices;
mod overlay;
mod pictures;
mod preferences;
mod theme;

use bevy::{math::DVec2, prelude::*};

use crate::{
    RaycasterPlugin, RulesPlugin,
    game::{Difficulty, campaign::Campaign},
    level::{Origin, edit::Draft},
    render::Lens,
    window::{self, recording::Recorder, screen::Optics},
    world::Level,
};
use flow::{Flow, Order};

/// How the command line asks for the window to be opened.
pub struct Launch {
    pub start: Start,
    pub size: UVec2,
    pub campaign: Campaign,
    pub lens: Lens,
    /// Whether the lens's field of view was asked for, and so overrides the settings.
    pub has_fov: bool,
    pub placing: Placing,
    pub difficulty: Option<Difficulty>,
    pub recorder: Option<Recorder>,
}

pub enum Start {
    Title,
    Play(Origin),
    Edit(Box<Draft>),
}

/// Where to put the player, in place of the level's own start.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Placing {
    pub at: Option<DVec2>,
    pub facing: Option<f64>,
    pub pitch: Option<f64>,
    pub elevation: Option<f64>,
}

#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    Title,
    Play,
    Edit,
}

/// Runs the game until its window is closed.
pub fn run(launch: Launch) -> AppExit {
    let mut app = window::launch::app(launch.size);
    app.add_plugins((RaycasterPlugin::new(Level::blank()), RulesPlugin, window::recording::plugin));
    #[cfg(any(feature = "devices", not(target_os = "linux")))]
    app.add_plugins(window::sound::plugin);
    app.add_plugins((theme::plugin, notices::plugin, preferences::plugin, flow::plugin));
    app.add_plugins((hud::plugin, overlay::plugin, menus::plugin, editor::plugin));

    let fov = if launch.has_fov { launch.lens.fov } else { app.world().resource::<window::settings::Settings>().fov };
    app.insert_resource(Optics { lens: Lens { fov, ..launch.lens }, ..default() });
    app.insert_resource(Flow::new(launch.campaign, launch.difficulty));
    if let Some(recorder) = launch.recorder {
        app.insert_resource(recorder);
    }
    let first = match launch.start {
        Start::Title => Order::Title,
        Start::Play(origin) => Order::Play(origin, launch.placing),
        Start::Edit(draft) => {
            app.insert_resource(editor::Editor::new(*draft, None));
            Order::Edit
        }
    };
    app.world_mut().write_message(first);
    app.run()
}
