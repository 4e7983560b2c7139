//! The minimap and the projection panel. It starts as a small card, and unfolds into the projection lab.

mod capture;
mod compare;
mod diagnosis;
mod diagrams;
mod faults;
mod formulas;
mod inspector;
pub(crate) mod link;
mod minimap;
mod presets;
mod switches;

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::{
    EguiContexts, EguiPrimaryContextPass,
    egui::{self, Rect, RichText, Sense, Ui, vec2},
};

use crate::{
    app::{
        Mode, Panels, PanelsPlugin, Show, Viewport,
        flow::{Flow, LabRequested, Navigate},
        theme,
    },
    diagnose::Exhibit,
    engine::lifecycle::Placement,
    render::{Camera, Lens, Projection},
    window::{
        bindings::{Action, Controls, Focus},
        screen::{RaycastView, Screen},
        settings::Settings,
        viewpoint::Viewpoint,
    },
};

const CARD_WIDTH: f32 = 280.0;
/// Between the card and the window's corner.
const CARD_GAP: f32 = 10.0;
/// The docked panel has its map and tabs just where the card has, so that nothing moves under the pointer.
const DOCK_WIDTH: f32 = CARD_WIDTH + 18.0 + CARD_GAP;
/// A window smaller than this has no room for the panel.
const LEAST_ROOM: egui::Vec2 = vec2(160.0, 120.0);

/// The minimap and the projection panel, in egui. Tab shows and hides them, and F12 saves a screenshot.
///
/// It needs `RaycasterPlugin`. It uses your `EguiPlugin`, whether you add that before or after it, and adds one if
/// you add none. It leaves egui's style as you set it.
#[derive(Default)]
#[non_exhaustive]
pub struct LabPlugin;

impl Plugin for LabPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<Overlay>().add_plugins((PanelsPlugin, capture::plugin));
        let systems = (toggle, show).chain().run_if(not(in_state(Mode::Editing)));
        app.add_systems(EguiPrimaryContextPass, systems.in_set(Show::Panels));
        app.add_systems(OnEnter(Mode::Title), fold).add_observer(show_presets).add_observer(diagnosis::receive);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tab {
    Picture,
    Presets,
    Methods,
    Compare,
    Ray,
    /// Only once a screenshot has been dropped.
    Yours,
}

#[derive(Resource, Default)]
struct Overlay {
    tab: Option<Tab>,
    minimap: minimap::Minimap,
    inspector: inspector::Inspector,
    preset: Option<usize>,
    dropped: Option<diagnosis::Dropped>,
    /// Seconds for each frame, smoothed.
    frame_time: f32,
}

fn show_presets(_: On<LabRequested>, mut overlay: ResMut<Overlay>) {
    overlay.tab = Some(Tab::Presets);
}

fn fold(mut overlay: ResMut<Overlay>) {
    *overlay = Overlay::default();
}

fn toggle(mut contexts: EguiContexts, controls: Controls, panels: Res<Panels>, mut commands: Commands) {
    // In another app egui may run a frame's systems twice.
    let is_first_pass = contexts.ctx_mut().is_ok_and(|egui| egui.current_pass_index() == 0);
    if is_first_pass && controls.just_pressed(Action::Overlay) && !panels.is_rebinding {
        commands.queue(|ecs: &mut World| ecs.resource_mut::<Settings>().overlay ^= true);
    }
}

/// What the panel reads and changes.
#[derive(SystemParam)]
struct Lab<'w, 's> {
    viewpoint: Viewpoint<'w, 's>,
    settings: Res<'w, Settings>,
    view: ResMut<'w, RaycastView>,
    viewport: ResMut<'w, Viewport>,
    screen: Res<'w, Screen>,
    /// Only the game's own window has one, and can go to the lab's level.
    flow: Option<ResMut<'w, Flow>>,
    focus: ResMut<'w, Focus>,
    requests: MessageWriter<'w, Navigate>,
    commands: Commands<'w, 's>,
}

impl Lab<'_, '_> {
    /// The projection of the picture as it is now set, and where that picture lies.
    fn picture(&self) -> (Projection, Rect) {
        let (size, rect) = self.viewport.fit(&self.view);
        (self.viewpoint.projection(&self.view, self.view.lens, size), rect)
    }

    fn camera(&self) -> Camera {
        self.viewpoint.camera(&self.view, self.view.lens)
    }

    /// Takes a lens, and goes to a place in the lab's level.
    fn go_to(&mut self, exhibit: Exhibit, lens: Lens) {
        if let Some(flow) = &mut self.flow {
            flow.keep_lens(&self.view);
        }
        self.view.reset_to(lens);
        let placement = Placement { at: Some(exhibit.at), facing: Some(exhibit.facing), ..Placement::default() };
        self.requests.write(Navigate::VisitLab(placement));
    }
}

fn show(
    mut contexts: EguiContexts,
    mut overlay: ResMut<Overlay>,
    mut panels: ResMut<Panels>,
    mut lab: Lab,
    time: Res<Time<Real>>,
) -> Result {
    let egui = contexts.ctx_mut()?;
    let overlay = &mut *overlay;
    overlay.frame_time += (time.delta_secs() - overlay.frame_time) * (time.delta_secs() * 3.0).min(1.0);
    let window = lab.viewport.area;
    let is_shown = lab.settings.overlay && window.width() >= LEAST_ROOM.x && window.height() >= LEAST_ROOM.y;
    lab.focus.is_panel_showing = is_shown;
    panels.is_lab_docked = is_shown && overlay.tab.is_some_and(|tab| tab != Tab::Picture);
    let tab = overlay.tab;
    let map_height = (window.height() * 0.26).min(240.0);

    if panels.is_lab_docked {
        let (rest, side) = window.split_left_right_at_x(window.right() - DOCK_WIDTH.min(window.width() * 0.6));
        let (picture, strip) = rest.split_top_bottom_at_fraction(match tab {
            Some(Tab::Compare | Tab::Ray) => 0.7,
            Some(Tab::Yours) => 0.58,
            _ => 1.0,
        });
        lab.viewport.area = picture;
        theme::dock(egui, "lab", side, |ui| {
            ui.add_space(CARD_GAP);
            panel(ui, overlay, &mut lab, map_height);
        });
        match tab {
            Some(Tab::Compare) => theme::dock(egui, "strip", strip, |ui| compare::plot(ui, &lab)),
            Some(Tab::Ray) => {
                overlay.inspector.point_at_picture(egui, &lab);
                theme::dock(egui, "strip", strip, |ui| diagrams::show(ui, &lab, &overlay.inspector));
            }
            Some(Tab::Yours) => {
                theme::dock(egui, "strip", strip, |ui| overlay.dropped.iter_mut().for_each(|it| it.show_strip(ui)));
            }
            _ => {}
        }
    } else if is_shown {
        egui::Area::new("card".into()).anchor(egui::Align2::RIGHT_TOP, (-CARD_GAP, CARD_GAP)).fade_in(false).show(
            egui,
            |ui| {
                theme::set_style(ui.style_mut());
                theme::card().corner_radius(6.0).show(ui, |ui| {
                    ui.set_width(CARD_WIDTH.min(window.width() - 40.0).max(1.0));
                    ui.set_max_height((window.height() - 40.0).max(1.0));
                    panel(ui, overlay, &mut lab, map_height);
                });
            },
        );
    }
    compare::divider(egui, &mut lab);
    if !panels.is_menu_open {
        faults::show(egui, &mut lab);
    }
    Ok(())
}

fn panel(ui: &mut Ui, overlay: &mut Overlay, lab: &mut Lab, map_height: f32) {
    let (map, map_response) =
        ui.allocate_exact_size(vec2(ui.available_width(), map_height), Sense::CLICK | Sense::DRAG);
    ui.spacing_mut().slider_width = (ui.available_width() - 150.0).max(30.0);
    switches::basics(ui, &mut lab.view.lens);
    let readouts = ui.allocate_exact_size(vec2(ui.available_width(), 30.0), Sense::hover()).0;

    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for tab in [Tab::Picture, Tab::Presets, Tab::Methods, Tab::Compare, Tab::Ray] {
            tab_button(ui, tab, overlay, lab);
        }
        link::button(ui, lab);
        if overlay.dropped.is_some() {
            tab_button(ui, Tab::Yours, overlay, lab);
        }
    });
    if let Some(tab) = overlay.tab {
        ui.separator();
        egui::ScrollArea::vertical().id_salt(tab as u8).auto_shrink([false, true]).show(ui, |ui| match tab {
            Tab::Picture => switches::picture(ui, lab),
            Tab::Presets => presets::show(ui, lab, &mut overlay.preset),
            Tab::Methods => switches::methods(ui, lab),
            Tab::Compare => compare::show(ui, lab),
            Tab::Ray => overlay.inspector.show(ui, lab),
            Tab::Yours => overlay.dropped.iter_mut().for_each(|dropped| dropped.show(ui, lab)),
        });
    }

    // These come last, so that they show what the widgets above have just changed.
    let inspector = (overlay.tab == Some(Tab::Ray)).then_some(&mut overlay.inspector);
    overlay.minimap.show(ui, map, &map_response, lab, inspector);
    let projection = lab.picture().0;
    let timing = lab.screen.timing;
    let text = format!(
        "focal length {:.1} px, vertical FOV {:.1}°\n{:.0} fps, cast {:.2} ms, paint {:.2} ms",
        projection.focal_length,
        projection.vertical_fov(),
        overlay.frame_time.max(1e-4).recip(),
        timing.cast.as_secs_f64() * 1e3,
        timing.paint.as_secs_f64() * 1e3,
    );
    ui.painter().text(
        readouts.left_center(),
        egui::Align2::LEFT_CENTER,
        text,
        egui::FontId::monospace(10.5),
        theme::FADED,
    );
}

fn tab_button(ui: &mut Ui, tab: Tab, overlay: &mut Overlay, lab: &mut Lab) {
    if ui.add(egui::Button::new(format!("{tab:?}")).selected(overlay.tab == Some(tab))).clicked() {
        overlay.tab = (overlay.tab != Some(tab)).then_some(tab);
        lab.view.divider = match overlay.tab {
            Some(Tab::Compare) => lab.view.divider.or(Some(0.5)),
            Some(Tab::Methods | Tab::Picture) => lab.view.divider,
            _ => None,
        };
    }
}

fn note(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).color(theme::FADED));
}
