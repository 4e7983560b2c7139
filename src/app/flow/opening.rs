//! Opens a level, a campaign, a pack or an image, by what is in the file.

use std::path::Path;

use bevy::prelude::*;

use super::{FileOffered, Flow, Navigate, ScreenshotOffered, announce, navigate, saving};
use crate::{
    app::{Mode, Panels, notices::Notices},
    engine::{CurrentLevel, lifecycle::Placement},
    level::{Document, Origin, Report, campaign::Campaign, outline::Node, pack::Pack},
    window::storage::{Storage, safe_name},
};

/// What there is to play in a file.
pub struct Game {
    /// A pack has one, even if it holds a single level.
    pub campaign: Option<Campaign>,
    /// Unless the file is a campaign.
    pub level: Option<Origin>,
}

impl Game {
    /// A broken level opens, to be mended while the window shows why. One that is not there is an error.
    pub fn open(path: &Path) -> Result<Self, Report> {
        let origin = Origin::of_argument(path);
        let text = origin.read()?;
        if Campaign::is_one(&text) {
            return Ok(Self { campaign: Some(Campaign::open(&origin)?), level: None });
        }
        let name = || Document::parse(&origin, &text).file.map(|file| file.name).filter(|name| !name.is_empty());
        let is_packed = matches!(origin, Origin::Packed(..));
        let campaign = is_packed.then(|| Campaign::of_level(&origin, &name().unwrap_or(origin.stem())));
        Ok(Self { campaign, level: Some(origin) })
    }
}

/// Makes a campaign the one that the menus offer. A pack's saves are kept apart, by the campaign's name.
pub fn take_up(ecs: &mut World, campaign: Campaign) {
    let folder = safe_name(&campaign.name, &campaign.name);
    let mut flow = ecs.resource_mut::<Flow>();
    flow.campaign = campaign;
    flow.quick_saved = None;
    let pack = flow.is_pack().then_some(folder);
    ecs.resource_mut::<Storage>().pack = pack;
    saving::read_all(ecs);
}

/// The name of a file that levels name, but that cannot be played.
fn name_of_part(path: &Path) -> Option<String> {
    let extension = path.extension()?.to_ascii_lowercase();
    let is_kinds =
        || Origin::File(path.into()).read().is_ok_and(|text| text[Node::start(&text)..].starts_with("Kinds"));
    let is_sound = ["wav", "flac", "ogg", "mp3"].iter().any(|&known| extension == known);
    let is_part = is_image(path) || is_sound || extension == "ron" && is_kinds();
    is_part.then(|| path.file_name().unwrap_or_default().display().to_string())
}

fn is_image(path: &Path) -> bool {
    image::ImageFormat::from_path(path).is_ok()
}

pub fn open(ecs: &mut World, path: &Path) {
    let is_editing = super::mode(ecs) == Mode::Editing;
    if is_editing && is_image(path) {
        return announce(ecs, FileOffered::Image(path.into()));
    }
    let is_in_lab = super::is_lab(&ecs.resource::<CurrentLevel>().level) || ecs.resource::<Panels>().is_lab_docked;
    if is_in_lab && is_image(path) {
        return announce(ecs, ScreenshotOffered(path.into()));
    }
    if let Some(name) = name_of_part(path) {
        let or_else = if is_image(path) { ". Dropped on the projection lab, a screenshot is diagnosed" } else { "" };
        return ecs.resource_mut::<Notices>().say(format!("A level can name {name}{or_else}"));
    }
    let is_ours = Pack::is_one(path) || path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"));
    if is_editing && !is_ours {
        return announce(ecs, FileOffered::Foreign(path.into()));
    }
    let game = match Game::open(path) {
        Ok(game) => game,
        Err(report) => return ecs.resource_mut::<Notices>().report(&report),
    };
    if is_editing {
        let level = game.level.or_else(|| Some(game.campaign?.levels[0].absolute()));
        return navigate(ecs, Navigate::Edit(level));
    }
    if let Some(campaign) = game.campaign {
        take_up(ecs, campaign);
    }
    navigate(ecs, game.level.map_or(Navigate::Title, |level| Navigate::Play(level, Placement::default())));
}
