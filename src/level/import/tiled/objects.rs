//! A map's objects: the start, exits, lights and props.

use glam::DVec2;

use super::{layers::Placed, model::Object, tilesets::Tilesets};
use crate::level::{
    Start,
    import::builder::LevelBuilder,
    things::{Light, Spot, Thing},
};

const FACING: [&str; 3] = ["facing", "angle", "direction"];

/// A tile that stands upright, and has no picture yet.
pub struct Standing {
    pub gid: u32,
    pub at: DVec2,
}

/// Gives the builder its start, exits and lights, and returns the tile objects. `on_map` turns pixels into cells.
pub fn place(
    layers: &[Placed],
    tilesets: &Tilesets,
    on_map: impl Fn(DVec2) -> Option<DVec2>,
    builder: &mut LevelBuilder,
) -> Vec<Standing> {
    let mut standing = Vec::new();
    for (offset, object) in layers.iter().flat_map(|placed| placed.layer.objects.iter().map(|it| (placed.offset, it))) {
        let tile = tilesets.tile(object.gid).map_or(["", ""], |tile| [&tile.kind, &tile.class]);
        let template = object.template.rsplit(['/', '\\']).next().unwrap_or_default();
        let labels = [&object.name, &object.kind, &object.class, tile[0], tile[1], template];
        let label = labels.into_iter().find(|label| !label.is_empty());
        let title = label.map_or(format!("object {}", object.id), |label| format!("the object `{label:.40}`"));
        let words = labels.join(" ").to_lowercase();
        let words: Vec<&str> = words.split(|c: char| !c.is_alphabetic()).collect();
        let has = |wanted: &[&str]| words.iter().any(|word| wanted.contains(word));
        // `enemy_spawn` is not where the player starts.
        let is_start = has(&["player", "playerstart", "playerspawn", "start"])
            || labels
                .iter()
                .any(|label| ["spawn", "spawnpoint"].contains(&&*label.to_lowercase().replace([' ', '_'], "")));

        match on_map(offset + centre(object, tilesets)) {
            None => builder.warn(None, format!("{title} is outside the map, and is dropped")),
            Some(_) if is_start && builder.start.is_some() => {
                builder.warn(None, format!("{title} is a second start, and is dropped"));
            }
            Some(at) if is_start => {
                builder.start = Some(Start { at, facing: facing(object, &title, builder), ..Start::default() })
            }
            Some(_) if object.visible == Some(false) => {
                builder.warn(None, format!("{title} is hidden, and is dropped"))
            }
            Some(at) if has(&["exit", "goal", "finish"]) => builder.level.things.push(Thing::Exit(Spot::new(at))),
            Some(at) if object.gid != 0 => standing.push(Standing { gid: object.gid, at }),
            Some(at) if has(&["light"]) => builder.level.things.push(Thing::Light(Light { at, ..Light::default() })),
            Some(_) => {
                builder.warn(None, format!("{title} is not a start, an exit, a light or a tile, and is dropped"));
                continue;
            }
        }
        for property in object.properties.0.iter().filter(|property| !(is_start && property.is_one_of(&FACING))) {
            builder.warn(None, format!("the property `{}` of {title} is dropped", property.name));
        }
    }
    standing
}

/// A shape hangs from its top left corner, and a tile from wherever its tileset says. Both turn about that point.
fn centre(object: &Object, tilesets: &Tilesets) -> DVec2 {
    let alignment = match tilesets.set_of(object.gid).map(|set| set.objectalignment.as_str()) {
        _ if object.gid == 0 => "topleft",
        None | Some("" | "unspecified") => "bottomleft",
        Some(stated) => stated,
    };
    let towards_centre = |low, high| f64::from(i8::from(alignment.contains(low)) - i8::from(alignment.contains(high)));
    let half =
        DVec2::new(object.width * towards_centre("left", "right"), object.height * towards_centre("top", "bottom"));
    DVec2::new(object.x, object.y) + DVec2::from_angle(object.rotation.to_radians()).rotate(half / 2.0)
}

fn facing(object: &Object, title: &str, builder: &mut LevelBuilder) -> f64 {
    let Some(stated) = object.properties.get(&FACING) else { return object.rotation.rem_euclid(360.0) };
    let is_stated = |name: &&str| stated.eq_ignore_ascii_case(name) || stated.eq_ignore_ascii_case(&name[..1]);
    let compass = ["east", "south", "west", "north"].iter().position(is_stated).map(|quarters| 90.0 * quarters as f64);
    let degrees = compass.or(stated.parse().ok()).filter(|degrees| degrees.is_finite());
    if degrees.is_none() {
        builder.warn(None, format!("the facing `{stated:.40}` of {title} is not an angle, so the player faces east"));
    }
    degrees.unwrap_or(0.0).rem_euclid(360.0)
}
