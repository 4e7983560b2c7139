//! `LabPlugin` in an app with a camera of its own. The argument says where that app adds egui: before, after or absent.

use bevy::prelude::*;
use bevy_egui::EguiPlugin;
use rayhold::{LabPlugin, Level, RaycasterPlugin};

fn main() -> Result {
    let egui = std::env::args().nth(1).unwrap_or_default();
    let mut app = App::new();
    app.add_plugins(DefaultPlugins);
    if egui == "before" {
        app.add_plugins(EguiPlugin::default());
    }
    app.add_plugins((LabPlugin::default(), RaycasterPlugin::new(Level::open("lab")?)));
    if egui == "after" {
        app.add_plugins(EguiPlugin::default());
    }
    app.add_systems(Startup, |mut commands: Commands| _ = commands.spawn(Camera2d));
    app.run();
    Ok(())
}
