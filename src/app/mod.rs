//! What the lab, the editor, the HUD and the menus share. They speak through this, and never import each other.

pub(crate) mod flow;
pub(crate) mod focus;
pub(crate) mod map_view;
pub(crate) mod notices;
pub(crate) mod outside;
pub(crate) mod pictures;
pub(crate) mod plan;
pub(crate) mod preferences;
pub(crate) mod theme;

use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPlugin, EguiPrimaryContextPass, egui};

use crate::window::{
    screen::{RaycastView, Screen},
    storage::Storage,
};

/// What the game's own window is doing. In another app there is no such state.
#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Mode {
    #[default]
    Title,
    /// A game, the lab's level, or a draft.
    Playing,
    Editing,
}

/// The parts of the egui pass, in order. The picture is painted after them, so a change shows in the same frame.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub enum Show {
    Begin,
    /// These may take room from the picture.
    Panels,
    /// What is drawn over the picture.
    Marks,
    Menus,
    End,
}

/// What each feature tells the others about itself.
#[derive(Resource, Default)]
pub struct Panels {
    pub is_menu_open: bool,
    pub is_map_open: bool,
    /// A menu is waiting for a key to bind, so no key does what it usually does.
    pub is_rebinding: bool,
    /// The lab is unfolded, and the picture has moved over to make room.
    pub is_lab_docked: bool,
}

/// Where the picture goes, in egui's points. It is the whole window until a panel takes some.
#[derive(Resource)]
pub struct Viewport {
    pub area: egui::Rect,
    pixels_per_point: f32,
}

impl Viewport {
    fn in_pixels(&self) -> Rect {
        let egui::Rect { min, max } = self.area * self.pixels_per_point;
        Rect::new(min.x, min.y, max.x, max.y)
    }

    /// The frame's size in pixels, and the rectangle that it fills in points.
    pub fn fit(&self, view: &RaycastView) -> (UVec2, egui::Rect) {
        let (size, Rect { min, max }) = view.fit(self.in_pixels());
        (size, egui::Rect::from_min_max(egui::pos2(min.x, min.y), egui::pos2(max.x, max.y)) / self.pixels_per_point)
    }
}

/// What any of the features needs, in our window or another app's.
pub struct PanelsPlugin;

impl Plugin for PanelsPlugin {
    fn build(&self, app: &mut App) {
        let sets = (Show::Begin, Show::Panels, Show::Marks, Show::Menus, Show::End);
        app.configure_sets(EguiPrimaryContextPass, sets.chain());
        app.init_resource::<Panels>().insert_resource(Storage::of_user()).add_message::<flow::Navigate>();
        app.insert_resource(Viewport { area: egui::Rect::ZERO, pixels_per_point: 1.0 });
        app.add_systems(EguiPrimaryContextPass, (reset_viewport.in_set(Show::Begin), place_picture.in_set(Show::End)));
        app.add_plugins(notices::plugin);
    }

    /// Only now is it known whether the app adds egui itself.
    fn finish(&self, app: &mut App) {
        if !app.is_plugin_added::<EguiPlugin>() {
            app.add_plugins(EguiPlugin::default());
            // Bevy finishes only the plugins that were there when it began to.
            EguiPlugin::default().finish(app);
        }
    }
}

fn reset_viewport(mut contexts: EguiContexts, mut viewport: ResMut<Viewport>) -> Result {
    let egui = contexts.ctx_mut()?;
    *viewport = Viewport { area: egui.content_rect(), pixels_per_point: egui.pixels_per_point() };
    Ok(())
}

fn place_picture(viewport: Res<Viewport>, mut screen: ResMut<Screen>) {
    screen.area = Some(viewport.in_pixels());
}
