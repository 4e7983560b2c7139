//! Opens the game's own window, or says plainly why it cannot.

use std::time::Duration;

use bevy::{
    log::LogPlugin,
    prelude::*,
    render::{
        RenderPlugin,
        settings::{Backends, PowerPreference, WgpuSettings},
    },
    window::WindowResolution,
    winit::{UpdateMode, WinitSettings},
};

use super::loading;
use crate::level::terminal;

const NO_DISPLAY: &str = "there is no display to open a window on.\n\
    Run this in a desktop session, or use `rayhold render`, which needs none.";
const NO_GPU: &str = cfg_select! {
    browser => "this browser cannot show the game: it has no WebGL 2, or has it switched off.",
    windows => "no graphics driver was found to show the window with.\n\
        It needs Direct3D 12 or Vulkan: update the driver of your graphics card.",
    target_os = "macos" => "no graphics device was found to show the window with.\n\
        It needs Metal, which a virtual machine may lack.",
    _ => "no graphics driver was found to show the window with.\n\
        Install your Vulkan driver. On Debian and Ubuntu, `mesa-vulkan-drivers` works even without a GPU.",
};
const NO_DEVICE: &str = "the graphics driver would not start. Update it, or try again with fewer programs open.";
const NO_LIBRARY: &str = "a system library that the window needs is missing.\n\
    On Debian and Ubuntu, install libxkbcommon-x11-0, libxcursor1, libxi6 and libx11-xcb1.";

/// How often a window in the background looks for changed files.
const UNFOCUSED_FRAME: Duration = Duration::from_millis(100);

/// An app with Bevy's plugins set up for the game, and level loading.
pub fn app(size: UVec2) -> App {
    explain_missing_platform();
    #[cfg(all(feature = "sound", target_os = "linux"))]
    super::alsa::hush();
    let window = Window {
        title: "Rayhold".into(),
        name: Some("rayhold".into()),
        resolution: WindowResolution::new(size.x, size.y),
        canvas: Some("#game".into()),
        fit_canvas_to_parent: true,
        ..default()
    };
    let plugins = DefaultPlugins
        // The editor may have unsaved work to ask about.
        .set(WindowPlugin { primary_window: Some(window), close_when_requested: false, ..default() })
        // The game has no assets folder: its own files are built in.
        .set(AssetPlugin { watch_for_changes_override: Some(false), ..default() })
        .set(LogPlugin { level: bevy::log::Level::WARN, filter: QUIET.into(), ..default() })
        .set(RenderPlugin { render_creation: graphics().into(), ..default() })
        .build();
    // It would show each frame one later, to overlap GPU work that we hardly have.
    #[cfg(not(browser))]
    let plugins = plugins.disable::<bevy::render::pipelined_rendering::PipelinedRenderingPlugin>();
    let mut app = App::new();
    app.add_plugins((plugins, loading::plugin)).insert_resource(ClearColor(Color::BLACK));
    // The page chooses which keys the browser does not get, as pasting needs some of them. This is set only now,
    // because egui offers a phone's keyboard only if the window plugin's own copy says otherwise.
    for mut window in app.world_mut().query::<&mut Window>().iter_mut(app.world_mut()) {
        window.prevent_default_event_handling = false;
    }
    // A page may be watched while another part of the browser has the focus, and a hidden one is stopped anyway.
    let unfocused_mode =
        if cfg!(browser) { UpdateMode::Continuous } else { UpdateMode::reactive_low_power(UNFOCUSED_FRAME) };
    app.insert_resource(WinitSettings { focused_mode: UpdateMode::Continuous, unfocused_mode });
    app
}

fn graphics() -> WgpuSettings {
    // One quad is no reason to wake a laptop's second GPU.
    let power_preference = PowerPreference::from_env().unwrap_or(PowerPreference::LowPower);
    let mut settings = WgpuSettings { power_preference, ..default() };
    // Wine offers Direct3D 12, and then fails to make a device with it.
    if cfg!(windows) && std::env::var_os("WINECONFIGDIR").is_some() {
        settings.backends = Backends::from_env().or(Some(Backends::VULKAN));
    }
    settings
}

/// What these have to say is either no concern of a player's, or is said better by us.
const QUIET: &str = "rayhold=off,wgpu=off,naga=off,gpu_allocator=off,sctk_adwaita=off,\
    bevy_core_pipeline=error,bevy_render=error,bevy_winit=error,bevy_egui=error,winit=error";

/// Bevy and winit panic when the platform lacks something, and offer no way to ask first.
fn explain_missing_platform() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let message = panic.payload_as_str().unwrap_or_default();
        let causes = [
            ("could not be loaded", NO_LIBRARY),
            ("LibraryOpenError", NO_LIBRARY),
            ("Failed to build event loop", NO_DISPLAY),
            ("Unable to find a GPU", NO_GPU),
            ("Failed to create wgpu surface", NO_GPU),
            ("RequestDeviceError", NO_DEVICE),
        ];
        let is_headless = cfg!(target_os = "linux")
            && ["DISPLAY", "WAYLAND_DISPLAY"].map(std::env::var_os).iter().flatten().all(|name| name.is_empty());
        match causes.into_iter().find(|(sign, _)| message.contains(sign)) {
            Some((_, advice)) => {
                let advice = if is_headless { NO_DISPLAY } else { advice };
                terminal::fail(format_args!("error: {advice}"));
                std::process::exit(1);
            }
            None if cfg!(browser) => terminal::fail(panic),
            None => usual(panic),
        }
    }));
}
