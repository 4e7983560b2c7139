//! The controls for fingers: where they lie, what a touch on each does, and how they look.

use bevy::{
    input::{InputSystems, touch::TouchPhase},
    prelude::*,
};
use bevy_egui::{
    EguiContexts, EguiPrimaryContextPass,
    egui::{self, Align2, Color32, Pos2, Rect, Stroke, vec2},
};

use crate::{
    app::{Mode, Panels, Show, Viewport, theme},
    window::{
        bindings::Action,
        page::Page,
        touch::{Role, STICK_REACH, Touchpad},
    },
};

/// A touch that starts in this share of the picture, from its left, is a stick.
const STICK_SHARE: f32 = 0.42;
/// A button can be missed by this many logical pixels.
const SLACK: f32 = 6.0;

/// Each button's corner of the picture, and its offset from there and its radius in logical pixels.
const BUTTONS: [(Role, &str, Align2, [f32; 2], f32); 8] = [
    (Role::Button(Action::Fire), "Fire", Align2::RIGHT_BOTTOM, [-62.0, -70.0], 40.0),
    (Role::Button(Action::Use), "Use", Align2::RIGHT_BOTTOM, [-140.0, -112.0], 29.0),
    (Role::Button(Action::Jump), "Jump", Align2::RIGHT_BOTTOM, [-48.0, -154.0], 29.0),
    (Role::Button(Action::Crouch), "Duck", Align2::RIGHT_BOTTOM, [-146.0, -42.0], 25.0),
    (Role::Button(Action::Swap), "Swap", Align2::RIGHT_BOTTOM, [-114.0, -182.0], 25.0),
    (Role::Menu, "Menu", Align2::LEFT_TOP, [34.0, 34.0], 25.0),
    (Role::Button(Action::Overlay), "Lab", Align2::LEFT_TOP, [96.0, 34.0], 25.0),
    (Role::Button(Action::Map), "Map", Align2::LEFT_TOP, [158.0, 34.0], 25.0),
];

pub(super) fn plugin(app: &mut App) {
    app.world_mut().resource_mut::<Touchpad>().is_in_use = Page::current().is_some_and(Page::prefers_touch);
    app.add_systems(PreUpdate, follow_fingers.after(InputSystems));
    app.add_systems(EguiPrimaryContextPass, show.in_set(Show::Marks).after(super::guidance::show_keys));
}

struct Button {
    role: Role,
    label: &'static str,
    centre: Pos2,
    radius: f32,
}

/// In egui's points, of which `zoom` logical pixels make one.
fn buttons(picture: Rect, zoom: f32) -> [Button; 8] {
    BUTTONS.map(|(role, label, corner, offset, radius)| {
        let centre = corner.pos_in_rect(&picture) + egui::Vec2::from(offset) / zoom;
        Button { role, label, centre, radius: radius / zoom }
    })
}

/// What a finger does that comes down at a point. Nothing, if it is on a panel.
fn role_at(egui: &egui::Context, picture: Rect, point: Pos2) -> Option<Role> {
    let zoom = egui.zoom_factor();
    let is_on_panel = egui.layer_id_at(point).is_some_and(|layer| layer != egui::LayerId::background());
    if is_on_panel || !picture.contains(point) {
        return None;
    }
    let is_hit = |button: &Button| button.centre.distance(point) <= button.radius + SLACK / zoom;
    let is_left = point.x < picture.left() + picture.width() * STICK_SHARE;
    let elsewhere = if is_left { Role::Stick } else { Role::Look };
    Some(buttons(picture, zoom).into_iter().find(is_hit).map_or(elsewhere, |button| button.role))
}

fn follow_fingers(
    mut contexts: EguiContexts,
    mut touches: MessageReader<TouchInput>,
    mut touchpad: ResMut<Touchpad>,
    keys: Res<ButtonInput<KeyCode>>,
    mode: Res<State<Mode>>,
    panels: Res<Panels>,
    viewport: Res<Viewport>,
) {
    touchpad.begin_frame();
    touchpad.is_in_use = !touches.is_empty() || touchpad.is_in_use && keys.get_just_pressed().len() == 0;
    let Ok(egui) = contexts.ctx_mut() else { return };
    if *mode != Mode::Playing || panels.is_menu_open {
        touches.clear();
        return touchpad.lift_all();
    }
    for &TouchInput { id, phase, position, .. } in touches.read() {
        match phase {
            TouchPhase::Started => {
                let point = egui::pos2(position.x, position.y) / egui.zoom_factor();
                if let Some(role) = role_at(egui, viewport.area, point) {
                    touchpad.press(id, position, role);
                }
            }
            TouchPhase::Moved => touchpad.drag(id, position),
            TouchPhase::Ended | TouchPhase::Canceled => touchpad.lift(id),
        }
    }
}

fn show(
    mut contexts: EguiContexts,
    touchpad: Res<Touchpad>,
    mode: Res<State<Mode>>,
    panels: Res<Panels>,
    viewport: Res<Viewport>,
) -> Result {
    if !touchpad.is_in_use || *mode != Mode::Playing || panels.is_menu_open {
        return Ok(());
    }
    let egui = contexts.ctx_mut()?;
    let zoom = egui.zoom_factor();
    let painter = super::canvas(egui, &viewport).0;
    let disc = |centre: Pos2, radius: f32, is_held: bool| {
        let fill = if is_held { theme::BRASS.gamma_multiply(0.45) } else { theme::NIGHT.gamma_multiply(0.5) };
        painter.circle(centre, radius, fill, Stroke::new(1.5 / zoom, theme::BRASS.gamma_multiply(0.7)));
    };
    let label = |centre: Pos2, text: &str, color: Color32| {
        theme::inscribe(&painter, centre, Align2::CENTER_CENTER, text, 14.0 / zoom, color);
    };
    for button in buttons(viewport.area, zoom) {
        disc(button.centre, button.radius, touchpad.is_held(button.role));
        label(button.centre, button.label, theme::PARCHMENT);
    }

    // The stick comes to the finger. Until then it waits where a thumb would be.
    let resting = (viewport.area.left_bottom() + vec2(84.0, -150.0) / zoom, egui::Vec2::ZERO);
    let (centre, offset) = touchpad.stick().map_or(resting, |(centre, offset)| {
        let offset = offset.clamp_length_max(STICK_REACH);
        (egui::pos2(centre.x, centre.y) / zoom, vec2(offset.x, offset.y) / zoom)
    });
    painter.circle_stroke(centre, STICK_REACH / zoom, Stroke::new(1.5 / zoom, theme::BRASS.gamma_multiply(0.4)));
    disc(centre + offset, 26.0 / zoom, touchpad.is_held(Role::Stick));
    label(centre + offset, if touchpad.is_held(Role::Button(Action::Run)) { "Run" } else { "Walk" }, theme::PARCHMENT);
    Ok(())
}
