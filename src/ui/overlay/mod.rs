//! The minimap and the projection panel. It starts as a small card, and unfolds into the projection lab.

mod capture;
mod compare;
mod diagrams;
mod inspector;
mod minimap;
mod presets;
mod switches;

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::{
    EguiContexts, EguiPrimaryContextPass,
    egui::{self, Rect, RichText, Sense, Ui, vec2},
};

use super::{
    Mode,
    flow::{Flow, Order},
    menus::Menus,
    theme,
};
use crate::{
    render::Projection,
    window::{
        Show,
        bindings::{Action, Controls, Focus},
        screen::{Eyes, Optics, Screen, Viewport},
        settings::Settings,
    },
};

const CARD_WIDTH: f32 = 280.0;
const DOCK_WIDTH: f32 = 330.0;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Overlay>().add_plugins(capture::plugin);
    let systems = (toggle, show).chain().run_if(not(resource_equals(Mode::Edit)));
    app.add_systems(EguiPrimaryContextPass, systems.in_set(Show::Panels));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tab {
    Picture,
    Presets,
    Methods,
    Compare,
    Ray,
}

#[derive(Resource, Default)]
pub struct Overlay {
    tab: Option<Tab>,
    /// The lab is unfolded, and the picture has moved over to make room.
    pub is_docked: bool,
    minimap: minimap::Minimap,
    inspector: inspector::Inspector,
    preset: Option<usize>,
    /// Seconds for each frame, smoothed.
    frame_time: f32,
}

impl Overlay {
    pub fn show_presets(&mut self) {
        self.tab = Some(Tab::Presets);
    }
}

/// Puts the lab away.
pub(super) fn fold(ecs: &mut World) {
    ecs.insert_resource(Overlay::default());
}

fn toggle(controls: Controls, menus: Res<Menus>, mut commands: Commands) {
    if controls.just_pressed(Action::Overlay) && !menus.is_rebinding() {
        commands.queue(|ecs: &mut World| ecs.resource_mut::<Settings>().overlay ^= true);
    }
}

/// What the panel reads and changes.
#[derive(SystemParam)]
struct Desk<'w, 's> {
    eyes: Eyes<'w, 's>,
    optics: ResMut<'w, Optics>,
    viewport: ResMut<'w, Viewport>,
    screen: Res<'w, Screen>,
    flow: Res<'w, Flow>,
    focus: Res<'w, Focus>,
    orders: MessageWriter<'w, Order>,
    commands: Commands<'w, 's>,
}

impl Desk<'_, '_> {
    /// The projection of the picture as it is now set, and where that picture lies.
    fn picture(&self) -> (Projection, Rect) {
        let (size, rect) = self.viewport.fit(&self.optics, self.eyes.settings.render_scale);
        (self.eyes.projection(self.optics.lens, size), rect)
    }

    fn set_render_scale(&mut self, scale: f64) {
        self.commands.queue(move |ecs: &mut World| ecs.resource_mut::<Settings>().render_scale = scale);
    }
}

fn show(mut contexts: EguiContexts, mut overlay: ResMut<Overlay>, mut desk: Desk, time: Res<Time<Real>>) -> Result {
    let (egui, overlay) = (contexts.ctx_mut()?, &mut *overlay);
    overlay.frame_time += (time.delta_secs() - overlay.frame_time) * (time.delta_secs() * 3.0).min(1.0);
    let is_shown = desk.eyes.settings.overlay;
    overlay.is_docked = is_shown && overlay.tab.is_some_and(|tab| tab != Tab::Picture);
    let (window, tab) = (desk.viewport.area, overlay.tab);

    if overlay.is_docked {
        let (rest, side) = window.split_left_right_at_x(window.right() - DOCK_WIDTH.min(window.width() * 0.6));
        let has_strip = matches!(tab, Some(Tab::Compare | Tab::Ray));
        let (picture, strip) = rest.split_top_bottom_at_fraction(if has_strip { 0.7 } else { 1.0 });
        desk.viewport.area = picture;
        theme::dock(egui, "lab", side, |ui| panel(ui, overlay, &mut desk, (window.height() * 0.33).min(320.0)));
        match tab {
            Some(Tab::Compare) => theme::dock(egui, "strip", strip, |ui| compare::plot(ui, &desk)),
            Some(Tab::Ray) => {
                overlay.inspector.point_at_picture(egui, &desk);
                theme::dock(egui, "strip", strip, |ui| diagrams::show(ui, &desk, &overlay.inspector));
            }
            _ => {}
        }
    } else if is_shown {
        egui::Area::new("card".into()).anchor(egui::Align2::RIGHT_TOP, (-10.0, 10.0)).fade_in(false).show(egui, |ui| {
            theme::card().corner_radius(6.0).show(ui, |ui| {
                ui.set_width(CARD_WIDTH.min(window.width() - 40.0).max(1.0));
                ui.set_max_height((window.height() - 40.0).max(1.0));
                panel(ui, overlay, &mut desk, (window.height() * 0.26).min(240.0));
            });
        });
    }
    compare::divider(egui, &mut desk);
    Ok(())
}

fn panel(ui: &mut Ui, overlay: &mut Overlay, desk: &mut Desk, map_height: f32) {
    let (map, map_response) =
        ui.allocate_exact_size(vec2(ui.available_width(), map_height), Sense::CLICK | Sense::DRAG);
    ui.spacing_mut().slider_width = (ui.available_width() - 150.0).max(30.0);
    switches::basics(ui, &mut desk.optics.lens);
    let readouts = ui.allocate_exact_size(vec2(ui.available_width(), 30.0), Sense::hover()).0;

    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for tab in [Tab::Picture, Tab::Presets, Tab::Methods, Tab::Compare, Tab::Ray] {
            if ui.add(egui::Button::new(format!("{tab:?}")).selected(overlay.tab == Some(tab))).clicked() {
                overlay.tab = (overlay.tab != Some(tab)).then_some(tab);
                desk.optics.divider = match overlay.tab {
                    Some(Tab::Compare) => desk.optics.divider.or(Some(0.5)),
                    Some(Tab::Methods | Tab::Picture) => desk.optics.divider,
                    _ => None,
                };
            }
        }
    });
    if let Some(tab) = overlay.tab {
        ui.separator();
        egui::ScrollArea::vertical().id_salt(tab as u8).auto_shrink([false, true]).show(ui, |ui| match tab {
            Tab::Picture => switches::picture(ui, desk),
            Tab::Presets => presets::show(ui, desk, &mut overlay.preset),
            Tab::Methods => switches::methods(ui, desk),
            Tab::Compare => compare::show(ui, desk),
            Tab::Ray => overlay.inspector.show(ui, desk),
        });
    }

    // These come last, so that they show what the widgets above have just changed.
    let inspector = (overlay.tab == Some(Tab::Ray)).then_some(&mut overlay.inspector);
    overlay.minimap.show(ui, map, &map_response, desk, inspector);
    let (projection, timing) = (desk.picture().0, desk.screen.timing);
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

fn note(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).color(theme::FADED));
}
