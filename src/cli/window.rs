//! Puts the game's own window together: the engine, our rules, and each feature's plugin.

use std::path::Path;

use bevy::prelude::*;

use super::{
    Failure,
    link::{Link, LinkedLevel},
    output,
    play::{Args, EditArgs},
    view::ViewArgs,
};
use crate::{
    RaycasterPlugin, RulesPlugin,
    app::{
        flow::{self, Flow, Game, Navigate},
        notices::Notices,
        outside, preferences, theme,
    },
    diagnose::Fault,
    editor, hud,
    lab::LabPlugin,
    level::{
        Origin,
        campaign::Campaign,
        disk,
        edit::{Draft, building::empty_level},
        link::SITE_FOLDER,
    },
    menus,
    render::Lens,
    window::{
        launch,
        page::Page,
        recording::{self, Recorder},
        recovery::Recovery,
        screen::RaycastView,
        settings::Settings,
        storage::Storage,
    },
};

pub fn play(args: &Args) -> Result<(), Failure> {
    let (packed, level) = match args.level.as_deref().map(Game::open).transpose()? {
        Some(Game { campaign, level }) => (campaign, level),
        None => (None, None),
    };
    let asked = args.campaign.as_deref().map(open_campaign).transpose()?;
    let campaign = asked.or(packed).unwrap_or_else(Campaign::built_in);
    if let Some(page) = Page::current() {
        return follow_link(&page.link(), campaign);
    }
    let recorded = level.as_ref().unwrap_or(&campaign.levels[0]);
    let recorder = args.record.as_ref().map(|path| Recorder::new(path, recorded));
    let recorder = recorder.transpose().map_err(Failure::Message)?;

    // A recording starts where its level does.
    let view = if recorder.is_some() { args.view.clone() } else { facing_its_fault(&args.view, level.as_ref()) };
    let mut app = assemble(&view, campaign);
    app.world_mut().resource_mut::<Flow>().difficulty = args.difficulty;
    if let Some(recorder) = recorder {
        app.insert_resource(recorder);
    }
    run(app, level.map_or(Navigate::Title, |level| Navigate::Play(level, view.placement())))
}

pub fn edit(args: &EditArgs) -> Result<(), Failure> {
    let level = args.level.as_deref().map(Origin::named);
    // Unsaved work comes back whatever has become of its file.
    if let Some(level) = level.as_ref().filter(|level| Recovery::find(&Storage::of_user(), Some(level)).is_none()) {
        create_if_new(level)?;
        // Its mistakes are told before a window opens.
        Draft::open(level)?;
    }
    run(assemble(&args.view, Campaign::built_in()), Navigate::Edit(level))
}

/// A name that does not end in `.ron` is more likely a built-in level, misspelt.
fn create_if_new(level: &Origin) -> Result<(), Failure> {
    match level {
        Origin::File(path) if output::expect_room_for_level(path, false).is_ok() => {
            output::write_level(path, &empty_level(&level.title()), &[], false)
        }
        _ => Ok(()),
    }
}

/// In the lab's level, a fault is shown from where it cannot be missed, unless the flags give a place.
fn facing_its_fault(view: &ViewArgs, level: Option<&Origin>) -> ViewArgs {
    let mut view = view.clone();
    let is_free = level == Some(&Origin::BuiltIn(flow::LAB.into())) && view.at.is_none() && view.facing.is_none();
    if is_free && let Some(exhibit) = Fault::all_of(view.lens()).next().map(Fault::exhibit) {
        let exhibit = exhibit.with_fov(*view.fov.get_or_insert(exhibit.fov));
        view.at = Some(exhibit.at);
        view.facing = Some(exhibit.facing);
    }
    view
}

fn open_campaign(path: &Path) -> Result<Campaign, Failure> {
    Ok(Game::open(path)?.campaign.map_or_else(|| Campaign::open(&Origin::File(path.into())), Ok)?)
}

/// Starts the web page's game where its link says.
fn follow_link(link: &str, campaign: Campaign) -> Result<(), Failure> {
    let Link { level, view, complaints } = Link::parse(link, &campaign);
    let level = match level {
        Some(LinkedLevel::Named(level)) => Some(level),
        Some(LinkedLevel::Text(text)) => {
            let path = Path::new(SITE_FOLDER).join("linked.ron");
            disk::write_atomically(&path, text.as_bytes()).map_err(|cause| Failure::cannot_write(&path, &cause))?;
            Some(Origin::File(path))
        }
        // A view needs a level to be a view of.
        None => view.is_some().then(|| Origin::BuiltIn(flow::LAB.into())),
    };
    let has_view = view.is_some();
    let view = facing_its_fault(&view.unwrap_or_default(), level.as_ref());
    let mut app = assemble(&view, campaign);
    app.world_mut().resource_mut::<Settings>().overlay |= has_view;
    for complaint in complaints {
        app.world_mut().resource_mut::<Notices>().warn(complaint);
    }
    run(app, level.map_or(Navigate::Title, |level| Navigate::Play(level, view.placement())))
}

fn assemble(view: &ViewArgs, campaign: Campaign) -> App {
    let mut app = launch::app(view.frame_size());
    app.add_plugins((RaycasterPlugin::default(), RulesPlugin, LabPlugin, recording::plugin));
    app.add_plugins((theme::plugin, preferences::plugin, flow::plugin, outside::plugin));
    app.add_plugins((hud::plugin, menus::plugin, editor::plugin));

    let fov = view.fov.unwrap_or(app.world().resource::<Settings>().fov);
    app.world_mut().resource_mut::<RaycastView>().lens = Lens { fov, ..view.lens() };
    let quality = view.quality.unwrap_or(app.world().resource::<Settings>().quality);
    app.world_mut().resource_mut::<RaycastView>().quality = quality;
    app.init_resource::<Flow>();
    flow::take_up(app.world_mut(), campaign);
    app
}

/// Runs the game until its window is closed. In a browser it returns at once, and the game goes on.
fn run(mut app: App, first: Navigate) -> Result<(), Failure> {
    app.world_mut().write_message(first);
    if app.run().is_success() { Ok(()) } else { Err(Failure::Message("the graphics driver failed".into())) }
}
