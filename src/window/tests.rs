//! The window's input and timing, in an app that has no window.

use std::time::Duration;

use bevy::{
    ecs::system::RunSystemOnce,
    input::{
        ButtonState, InputPlugin,
        keyboard::{Key, KeyboardFocusLost, KeyboardInput},
        mouse::MouseMotion,
    },
    prelude::*,
    time::{TimePlugin, TimeUpdateStrategy},
};

use super::{
    bindings::{ACTIONS, Action, Bindings, Focus, Input},
    screen::{RaycastView, Screen},
    settings::Settings,
    storage::Storage,
    touch::{Role, Touchpad},
    viewpoint::Viewpoint,
};
use crate::{
    engine::{self, EnginePlugin, Intent, Player, Pose, player::WALK_SPEED},
    world::Level,
};

fn app(fps: f64) -> App {
    let mut app = App::new();
    app.add_plugins((TimePlugin, InputPlugin, EnginePlugin, super::output_plugin, super::input_plugin));
    app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs_f64(1.0 / fps)));
    let level = r#"Level(version: 1, legend: {'.': Open(), '#': Wall()}, map: ["......#"], player: (at: (0.5, 0.5)))"#;
    engine::start_level(app.world_mut(), Level::from_text(level));
    app.update();
    app
}

/// Presses the key at a position, which on this layout types `letter`.
fn press(app: &mut App, key_code: KeyCode, letter: &str) {
    let logical_key = Key::Character(letter.into());
    let state = ButtonState::Pressed;
    app.world_mut().write_message(KeyboardInput {
        key_code,
        logical_key,
        state,
        text: None,
        repeat: false,
        window: Entity::PLACEHOLDER,
    });
}

fn run(app: &mut App, frames: usize) -> Pose {
    (0..frames).for_each(|_| app.update());
    *app.world_mut().query_filtered::<&Pose, With<Player>>().single(app.world()).unwrap()
}

#[test]
fn walking_and_turning_are_as_fast_at_10_fps_as_at_240() {
    for fps in [10, 60, 240] {
        let mut walker = app(fps.into());
        press(&mut walker, KeyCode::KeyW, "w");
        assert!((run(&mut walker, fps as usize).at.x - 0.5 - WALK_SPEED).abs() < WALK_SPEED / 59.0, "at {fps} fps");
        let mut turner = app(fps.into());
        press(&mut turner, KeyCode::ArrowRight, "");
        assert!((run(&mut turner, fps as usize).facing - 130.0).abs() < 130.0 / 59.0, "at {fps} fps");
    }
}

#[test]
fn long_stalls_pass_no_wall() {
    let mut app = app(0.2);
    press(&mut app, KeyCode::KeyW, "w");
    assert!((run(&mut app, 40).at.x - 5.8).abs() < 1e-6);
}

#[test]
fn movement_keys_go_by_position_on_azerty() {
    let mut app = app(60.0);
    press(&mut app, KeyCode::KeyZ, "w");
    assert_eq!(run(&mut app, 10).at.x, 0.5);
    press(&mut app, KeyCode::KeyW, "z");
    assert!(run(&mut app, 10).at.x > 0.8);
}

#[test]
fn every_action_has_a_key_for_players_with_no_mouse() {
    for (index, (action, _, keys, _)) in ACTIONS.into_iter().enumerate() {
        assert_eq!(action as usize, index);
        assert!(keys.iter().all(|&key| Input::try_from(key.to_owned()).is_ok()));
        assert!(keys.iter().any(|key| !key.starts_with("Mouse")), "{action:?}");
    }
}

#[test]
fn typing_in_a_panel_and_a_free_mouse_do_nothing_in_the_game() {
    let mut app = app(60.0);
    app.world_mut().resource_mut::<Focus>().is_typing = true;
    press(&mut app, KeyCode::KeyW, "w");
    app.world_mut().write_message(MouseMotion { delta: Vec2::new(100.0, 0.0) });
    assert_eq!(run(&mut app, 10), Pose::new(0.5, 0.5));

    app.insert_resource(Focus { is_typing: true, is_grabbed: true, is_armed: true, has_grabbed: true, ..default() });
    app.world_mut().write_message(MouseMotion { delta: Vec2::new(100.0, 0.0) });
    assert!((run(&mut app, 10).facing - 10.0).abs() < 1e-9);
}

#[test]
fn switching_away_releases_the_keys() {
    let mut app = app(60.0);
    press(&mut app, KeyCode::KeyW, "w");
    run(&mut app, 5);
    app.world_mut().write_message(KeyboardFocusLost);
    assert_eq!(run(&mut app, 3).at, run(&mut app, 20).at);
}

#[test]
fn a_gamepad_walks_and_turns() {
    let mut app = app(60.0);
    let mut gamepad = Gamepad::default();
    gamepad.analog_mut().set(GamepadAxis::LeftStickY, 1.0);
    gamepad.analog_mut().set(GamepadAxis::RightStickX, 0.625);
    app.world_mut().spawn(gamepad);
    let pose = run(&mut app, 12);
    assert!(pose.at.x > 0.9 && (8.0..10.0).contains(&pose.facing), "{pose:?}");
}

#[test]
fn a_stick_rests_within_its_dead_zone_and_starts_from_nothing_at_its_edge() {
    let length = |tilt: f32, dead_zone| super::input::past_dead_zone(Vec2::new(0.6, 0.8) * tilt, dead_zone).length();
    assert_eq!(length(0.24, Settings::default().dead_zone), 0.0);
    for (tilt, dead_zone, expected) in [(0.26, 0.25, 0.0133), (0.625, 0.25, 0.5), (1.2, 0.25, 1.0), (0.1, 0.0, 0.1)] {
        assert!((length(tilt, dead_zone) - expected).abs() < 1e-3, "{tilt}");
    }
}

#[test]
fn a_tap_of_fire_in_any_frame_reaches_one_tick() {
    #[derive(Resource, Default)]
    struct Shots(u32);
    for delay in 0..8 {
        let mut app = app(240.0);
        let count = |intent: Single<&Intent>, mut shots: ResMut<Shots>| shots.0 += u32::from(intent.fire);
        app.init_resource::<Shots>().add_systems(engine::Tick, count);
        run(&mut app, delay);
        press(&mut app, KeyCode::KeyF, "f");
        run(&mut app, 1);
        app.world_mut().resource_mut::<ButtonInput<KeyCode>>().release(KeyCode::KeyF);
        run(&mut app, 12);
        assert_eq!(app.world().resource::<Shots>().0, 1, "after {delay} frames");
    }
}

#[test]
fn one_finger_walks_or_runs_while_another_looks() {
    let walked = |reach: f32| {
        let mut app = app(60.0);
        let mut touchpad = app.world_mut().resource_mut::<Touchpad>();
        touchpad.press(1, Vec2::new(100.0, 300.0), Role::Stick);
        touchpad.drag(1, Vec2::new(100.0, 300.0 - reach));
        // There is only one stick.
        touchpad.press(2, Vec2::new(150.0, 200.0), Role::Stick);
        touchpad.drag(2, Vec2::new(160.0, 200.0));
        run(&mut app, 1);
        app.world_mut().resource_mut::<Touchpad>().begin_frame();
        let pose = run(&mut app, 29);
        assert!((pose.facing - 3.0).abs() < 1e-6, "{pose:?}");
        pose.at.x - 0.5
    };
    assert_eq!(walked(4.0), 0.0);
    assert!((walked(60.0) - WALK_SPEED / 2.0).abs() < 0.1 && walked(120.0) > 1.2 * walked(60.0));
}

#[test]
fn holding_the_frame_rate_leaves_a_small_picture_200_pixels_across() {
    let held = |render_scale, width, height| {
        let view = RaycastView { holds_frame_rate: true, affordable: 0.2, render_scale, ..default() };
        view.fit(Rect::new(0.0, 0.0, width, height)).0.to_array()
    };
    assert_eq!(held(1.0, 3840.0, 2160.0), [768, 432]);
    assert_eq!(held(1.0, 400.0, 800.0), [200, 400]);
    assert_eq!(held(0.25, 400.0, 800.0), [100, 200]);
    assert_eq!(held(1.0, 160.0, 90.0), [160, 90]);
}

#[test]
fn nothing_is_repainted_while_nothing_changes() {
    let mut app = app(60.0);
    let repaints_after = |app: &mut App| {
        run(app, 3);
        let refresh = |viewpoint: Viewpoint, mut screen: ResMut<Screen>| {
            screen.refresh(&viewpoint, &RaycastView::default(), UVec2::new(32, 20));
            screen.repaints
        };
        app.world_mut().run_system_once(refresh).unwrap()
    };
    assert_eq!([repaints_after(&mut app), repaints_after(&mut app)], [1, 1]);
    press(&mut app, KeyCode::KeyW, "w");
    assert_eq!(repaints_after(&mut app), 2);
}

#[test]
fn a_key_that_is_rebound_leaves_its_old_action_but_never_without_a_key() {
    let mut bindings = Bindings::default();
    bindings.bind(Action::Jump, &Input::key(KeyCode::KeyW).unwrap());
    assert_eq!([Action::Jump, Action::Forward].map(|action| bindings.label(action)), ["W", "Up"]);
    assert_eq!(bindings.bind(Action::Crouch, &Input::key(KeyCode::KeyE).unwrap()), ["E was Use, which is now C"]);
    assert_eq!([Action::Crouch, Action::Use].map(|action| bindings.label(action)), ["E", "C"]);
}

#[test]
fn version_1_settings_still_open_whole() {
    let settings = Settings::parse("settings", include_str!("../../tests/fixtures/settings_v1.ron")).unwrap();
    assert_eq!((settings.fov, settings.volume, settings.invert_look, settings.view_bob), (90.0, 0.3, true, false));
    assert_eq!(settings.bindings.label(Action::Jump), "J");
}

#[test]
fn the_settings_that_the_first_release_wrote_open_whole() {
    let text = include_str!("../../tests/released/settings.ron");
    let added = "    holds_frame_rate: true,\n    quality: High,\n    fullscreen";
    let migrated = text.replace("version: 1", "version: 2").replace("    fullscreen", added);
    let migrated = migrated.replace("    volume", "    dead_zone: 0.25,\n    volume");
    let migrated = migrated.replace("    fov", "    music_volume: 0.6,\n    captions: false,\n    fov");
    assert_eq!(crate::level::write::document(&Settings::parse("settings", text).unwrap()), migrated);
}

#[test]
fn damaged_or_newer_settings_are_reported_and_kept() {
    for (text, cause) in [
        ("(version: 3)", "newer"),
        ("(fov: NaN)", "finite"),
        ("(vol", "error"),
        ("(bindings: {Jump: [\"Q\"]})", "not a key"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let storage = Storage::in_folder(folder.path());
        let path = folder.path().join("settings.ron");
        std::fs::write(&path, text).unwrap();
        assert!(storage.settings().kept[0].to_string().contains(cause), "{text}");

        let mut changed = Settings::default();
        changed.bindings.bind(Action::Jump, &Input::button(MouseButton::Middle).unwrap());
        storage.store_settings(&changed).unwrap();
        assert_eq!(std::fs::read_to_string(&path).unwrap(), text);
        assert_eq!(storage.settings().value, Some(changed));
    }
}
