//! What tells a newcomer what to press: prompts, the level's hints, and the controls.

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::{
    EguiContexts,
    egui::{self, Align2, Rect, vec2},
};

use crate::{
    app::{Mode, Panels, Viewport, theme},
    engine::{Clock, CurrentLevel, InReach, Optic, Player, Pose, Power, Usable},
    game::handling::Hands,
    level::optics::Handling,
    window::{
        bindings::{Action, Controls, Focus},
        settings::Settings,
        touch::Touchpad,
    },
};

/// Seconds for which a level's name shows.
const TITLE_SECONDS: f64 = 3.5;
/// Hints start this far down the picture: under the level's name, and over the aim and the weapon.
const HINT_TOP: f32 = 0.26;
/// The controls stay on screen until the player has walked this many cells.
const LEARNING_WALK: f64 = 25.0;

/// Replaces `{fire}` and its like with the keys that do those things.
fn with_keys(text: &str, controls: &Controls) -> String {
    let actions = [Action::Fire, Action::Use, Action::Jump, Action::Crouch, Action::Swap, Action::Run];
    let keys = |action: Action| {
        if controls.touchpad.is_in_use {
            return if action == Action::Crouch { "[Duck]".into() } else { format!("[{action:?}]") };
        }
        // Firing is the one action whose first key needs a mouse.
        let inputs =
            controls.settings.bindings.inputs(action).into_iter().take(if action == Action::Fire { 2 } else { 1 });
        inputs.map(|input| format!("[{}]", input.label())).collect::<Vec<_>>().join(" or ")
    };
    let fill = |text: String, action: Action| text.replace(&format!("{{{action:?}}}").to_lowercase(), &keys(action));
    actions.into_iter().fold(text.to_owned(), fill)
}

#[derive(SystemParam)]
pub(super) struct Prompts<'w, 's> {
    in_reach: InReach<'w, 's>,
    hands: Hands<'w, 's>,
    optics: Query<'w, 's, &'static Optic>,
}

impl Prompts<'_, '_> {
    /// What the keys would do just now. A pushwall is a secret, and gets no prompt.
    fn verb(&self) -> Option<String> {
        let used = match self.in_reach.get() {
            _ if self.hands.socket_ahead().is_some() => Some("{use} Set down"),
            Some(Usable::Entity(entity)) => Some(match self.optics.get(entity).ok().and_then(|optic| optic.handling) {
                Some(Handling::Turn) => "{use} Turn",
                Some(Handling::Carry) => "{use} Lift",
                Some(Handling::Push) => "{use} Push",
                None => "{use} Pull",
            }),
            Some(Usable::LockedDoor(..)) => Some("Locked"),
            Some(Usable::Door(_)) => Some("{use} Open"),
            _ => None,
        };
        let verbs: Vec<&str> = used.into_iter().chain(self.hands.carried().map(|_| "{swap} Turn it")).collect();
        (!verbs.is_empty()).then(|| verbs.join("    "))
    }
}

pub(super) fn show_prompts(
    mut contexts: EguiContexts,
    (viewport, controls, current, clock): (Res<Viewport>, Controls, Res<CurrentLevel>, Res<Clock>),
    panels: Res<Panels>,
    power: Res<Power>,
    pose: Single<&Pose, With<Player>>,
    prompts: Prompts,
) -> Result {
    if panels.is_menu_open || panels.is_lab_docked {
        return Ok(());
    }
    let (painter, scale) = super::canvas(contexts.ctx_mut()?, &viewport);
    let area = viewport.area;
    let title = ((TITLE_SECONDS - clock.seconds()).min(clock.seconds() * 2.0)).clamp(0.0, 1.0) as f32;
    if title > 0.0 && !current.level.name().is_empty() {
        let at = area.lerp_inside(vec2(0.5, 0.16));
        theme::plaque(&painter, at, area.width() * 0.5, current.level.name(), theme::lettering(36.0 * scale), title);
    }

    let verb = prompts.verb();
    if let Some(verb) = verb {
        theme::plaque(
            &painter,
            area.center() + vec2(0.0, 36.0 * scale),
            area.width(),
            &with_keys(&verb, &controls),
            theme::lettering(19.0 * scale),
            1.0,
        );
    }

    if let Some((hint, inside)) = current.deepest_hint(current.storey_of(&pose), pose.at, &power) {
        let text = with_keys(hint, &controls);
        let opacity = (inside * 4.0).min(1.0) as f32;
        theme::plaque(
            &painter,
            area.lerp_inside(vec2(0.5, HINT_TOP)),
            area.width() * 0.55,
            &text,
            theme::lettering(22.0 * scale),
            opacity,
        );
    }
    Ok(())
}

pub(super) fn show_controls(
    mut contexts: EguiContexts,
    viewport: Res<Viewport>,
    panels: Res<Panels>,
    mut settings: ResMut<Settings>,
    touchpad: Res<Touchpad>,
    player: Single<&Player>,
) -> Result {
    settings.knows_controls |= player.walked > LEARNING_WALK;
    if settings.knows_controls || touchpad.is_in_use || panels.is_menu_open || panels.is_lab_docked {
        return Ok(());
    }
    let (painter, scale) = super::canvas(contexts.ctx_mut()?, &viewport);
    let first = |actions: &[Action]| {
        actions.iter().map(|&action| settings.bindings.label(action)).collect::<Vec<_>>().join(" ")
    };
    let fire: Vec<String> = settings.bindings.inputs(Action::Fire).iter().take(2).map(|input| input.label()).collect();
    let lines = [
        (first(&[Action::Forward, Action::StrafeLeft, Action::Back, Action::StrafeRight]), "Walk"),
        ("Mouse, arrows".into(), "Look"),
        (fire.join(", "), "Fire"),
        (first(&[Action::Use]), "Use"),
        (first(&[Action::Run]), "Run"),
        (first(&[Action::Jump]), "Jump"),
        (first(&[Action::Crouch]), "Crouch"),
    ];
    let line_height = 21.0 * scale;
    let corner = viewport.area.left_top() + vec2(12.0, 44.0);
    let plate = Rect::from_min_size(corner, vec2(270.0 * scale, line_height * (lines.len() as f32 + 0.8)));
    painter.rect_filled(plate, 4.0, theme::NIGHT.gamma_multiply(0.92));
    for (row, (keys, does)) in lines.iter().enumerate() {
        let at = corner + vec2(152.0 * scale, line_height * (row as f32 + 0.9));
        theme::inscribe(&painter, at, Align2::RIGHT_CENTER, keys, 17.0 * scale, theme::BRASS);
        theme::inscribe(
            &painter,
            at + vec2(12.0 * scale, 0.0),
            Align2::LEFT_CENTER,
            does,
            17.0 * scale,
            theme::PARCHMENT,
        );
    }
    Ok(())
}

/// The line in the corner that says how to reach everything else.
pub(super) fn show_keys(
    mut contexts: EguiContexts,
    panels: Res<Panels>,
    settings: Res<Settings>,
    mode: Res<State<Mode>>,
    focus: Res<Focus>,
    touchpad: Res<Touchpad>,
) -> Result {
    if *mode == Mode::Editing || touchpad.is_in_use {
        return Ok(());
    }
    let mut parts = vec![format!("[{}] Projection", settings.bindings.label(Action::Overlay))];
    if *mode == Mode::Playing && !panels.is_menu_open {
        parts.insert(0, format!("[{}] Map", settings.bindings.label(Action::Map)));
    }
    match (panels.is_menu_open, focus.is_grabbed) {
        (true, _) => {}
        _ if panels.is_map_open => {}
        (false, false) if panels.is_lab_docked => parts.push("[Esc] Menu".into()),
        (false, true) => parts.push(if settings.overlay { "[Esc] Free the mouse" } else { "[Esc] Menu" }.into()),
        (false, false) => parts.extend(["[Click] Take the mouse".into(), "[Esc] Menu".into()]),
    }
    let painter = contexts.ctx_mut()?.layer_painter(egui::LayerId::new(egui::Order::Foreground, "keys".into()));
    let galley = painter.layout_no_wrap(parts.join("    "), theme::lettering(15.0), theme::PARCHMENT);
    let at = egui::pos2(18.0, 13.0);
    painter.rect_filled(
        galley.rect.translate(at.to_vec2()).expand2(vec2(6.0, 3.0)),
        4.0,
        theme::NIGHT.gamma_multiply(0.85),
    );
    painter.galley(at, galley, theme::PARCHMENT);
    Ok(())
}
