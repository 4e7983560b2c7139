//! Puts the game's own window together: the engine, our rules, and each feature's plugin.

use bevy::prelude::*;

use super::{
    Failure,
    play::{Args, EditArgs},
};
use crate::{
    RaycasterPlugin, RulesPlugin,
    app::{
        flow::{self, Flow, Navigate},
        preferences, theme,
    },
    editor::{self, Editor},
    engine::lifecycle::Placement,
    hud,
    lab::LabPlugin,
    level::{Origin, campaign::Campaign, edit::Draft},
    menus,
    render::Lens,
    window::{
        launch,
        recording::{self, Recorder},
        screen::RaycastView,
        settings::Settings,
    },
};

pub fn play(args: &Args) -> Result<(), Failure> {
    let Some(origin) = args.level.as_deref().map(Origin::named) else { return run(args, Navigate::Title, None) };
    // A broken level opens, to be mended while the window shows why. One that is not there is a slip.
    origin.read()?;
    let view = &args.view;
    let placement = Placement {
        at: view.at,
        storey: view.storey,
        facing: view.facing,
        pitch: view.pitch,
        elevation: view.elevation,
    };
    run(args, Navigate::Play(origin, placement), None)
}

pub fn edit(args: &EditArgs) -> Result<(), Failure> {
    let draft = Draft::open(&Origin::named(&args.level))?;
    run(&Args { view: args.view.clone(), ..Args::default() }, Navigate::Edit, Some(draft))
}

/// Runs the game until its window is closed.
fn run(args: &Args, first: Navigate, draft: Option<Draft>) -> Result<(), Failure> {
    let campaign = args.campaign.as_deref().map(Campaign::open).transpose()?.unwrap_or_else(Campaign::built_in);
    let recorded = if let Navigate::Play(origin, _) = &first { origin } else { &campaign.levels[0] };
    let recorder = args.record.as_ref().map(|path| Recorder::new(path, recorded));
    let recorder = recorder.transpose().map_err(Failure::Message)?;

    let mut app = launch::app(args.view.frame_size());
    app.add_plugins((RaycasterPlugin::default(), RulesPlugin, LabPlugin, recording::plugin));
    app.add_plugins((theme::plugin, preferences::plugin, flow::plugin));
    app.add_plugins((hud::plugin, menus::plugin, editor::plugin));

    let fov = args.view.fov.unwrap_or(app.world().resource::<Settings>().fov);
    app.world_mut().resource_mut::<RaycastView>().lens = Lens { fov, ..args.view.lens() };
    let quality = args.view.quality.unwrap_or(app.world().resource::<Settings>().quality);
    app.world_mut().resource_mut::<RaycastView>().quality = quality;
    app.insert_resource(Flow::new(campaign, args.difficulty));
    if let Some(recorder) = recorder {
        app.insert_resource(recorder);
    }
    if let Some(draft) = draft {
        app.insert_resource(Editor::new(draft, None));
    }
    app.world_mut().write_message(first);
    if app.run().is_success() { Ok(()) } else { Err(Failure::Message("the graphics driver failed".into())) }
}
