//! A link that opens the web page at the same view: the level, the pose and the lens.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::{Lab, capture};
use crate::{
    app::notices::Notices,
    level::{Origin, campaign::Campaign, limits, link},
    render::{Camera, Lens},
    window::page::Page,
    world::Level,
};

pub(super) fn button(ui: &mut Ui, lab: &mut Lab) {
    let (Some(flow), Some(page)) = (&lab.flow, Page::current()) else { return };
    if !ui.button("Copy link").on_hover_text("Copies a link that opens this level, from here, with this lens").clicked()
    {
        return;
    }
    let fields = fields(&lab.viewpoint.scene.level.level, &flow.campaign, &capture::plain_camera(lab));
    lab.commands.queue(move |ecs: &mut World| match fields {
        Ok(fields) => {
            page.copy(&format!("{}{fields}", page.address()));
            ecs.resource_mut::<Notices>().say("Link copied");
        }
        Err(cause) => ecs.resource_mut::<Notices>().warn(format!("Nothing was copied: {cause}")),
    });
}

/// The part of the link from the `?` on.
pub(crate) fn fields(level: &Level, campaign: &Campaign, camera: &Camera) -> Result<String, &'static str> {
    let mut flags = capture::camera_flags(camera);
    // Whoever follows the link may have another in their settings.
    if camera.lens.fov == Lens::default().fov {
        flags.push(format!("fov {}", camera.lens.fov));
    }
    let field = |flag: &String| flag.split_once(' ').map_or(flag.clone(), |(name, value)| link::field(name, value));
    let view = flags.iter().map(field).collect::<Vec<_>>().join("&");

    let is_on_site = match &level.origin {
        Origin::BuiltIn(_) => true,
        Origin::Packed(pack, _) => pack.starts_with(link::SITE_FOLDER) && campaign.position(&level.origin).is_some(),
        Origin::File(_) | Origin::Asset(_) => false,
    };
    if is_on_site && level.origin.read().is_ok_and(|text| *text == *level.text) {
        return Ok(format!("?{}&{view}", link::field("level", &level.origin.stem())));
    }
    if !level.dependencies.is_empty() {
        return Err("a link cannot carry a level's own images, sounds and kinds. Hand on a pack instead");
    }
    if level.text.len() as u64 > limits::LINKED_BYTES {
        return Err("the level is too large for a link");
    }
    // What follows the `#` is not sent to the host, which might refuse so much.
    Ok(format!("?{view}#{}", link::field(link::TEXT_FIELD, &link::encode_text(&level.text))))
}
