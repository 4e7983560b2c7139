//! Reads a link to the web page: `?level=NAME`, and the view flags as fields.

use clap::{CommandFactory, Parser};

use super::view::ViewArgs;
use crate::level::{Origin, campaign::Campaign, library, link};

/// So much of a field is repeated in a complaint.
const MOST_QUOTED: usize = 40;

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true, args_override_self = true)]
struct Fields {
    #[command(flatten)]
    view: ViewArgs,
}

#[derive(Debug, PartialEq)]
pub enum LinkedLevel {
    Named(Origin),
    Text(String),
}

#[derive(Default)]
pub struct Link {
    pub level: Option<LinkedLevel>,
    /// `None` if it has no view flag.
    pub view: Option<ViewArgs>,
    /// A field that is wrong is left out, and the rest still count.
    pub complaints: Vec<String>,
}

impl Link {
    /// A level is one of the campaign's or a built-in one, and never a path. Fields that are not ours are passed over.
    pub fn parse(text: &str, campaign: &Campaign) -> Self {
        let mut link = Self::default();
        let mut flags = Vec::new();
        for (name, value) in link::fields(text) {
            let result = match name.as_str() {
                "level" => level_named(&value, campaign).map(|level| link.level = Some(LinkedLevel::Named(level))),
                link::TEXT_FIELD => link::decode_text(&value).map(|text| link.level = Some(LinkedLevel::Text(text))),
                _ => flag(&name.replace('_', "-"), &value).map(|flag| flags.extend(flag)),
            };
            if let Err(cause) = result {
                let field: String = format!("{name}={value}").chars().take(MOST_QUOTED).collect();
                link.complaints.push(format!("The link's {field} is left out: {cause}"));
            }
        }
        if !flags.is_empty() {
            link.view = Fields::try_parse_from(flags).ok().map(|fields| fields.view);
        }
        link
    }
}

fn level_named(name: &str, campaign: &Campaign) -> Result<Origin, String> {
    let own = campaign.levels.iter().find(|level| level.stem() == name).cloned();
    let built_in = || library::level_names().contains(&name).then(|| Origin::BuiltIn(name.into()));
    own.or_else(built_in).ok_or_else(|| format!("the built-in levels are {}", library::level_names().join(", ")))
}

/// The flag that a field stands for, if any.
fn flag(name: &str, value: &str) -> Result<Option<String>, String> {
    let command = Fields::command();
    let Some(argument) = command.get_arguments().find(|argument| argument.get_long() == Some(name)) else {
        return Ok(None);
    };
    if !argument.get_action().takes_values() {
        return Ok((!matches!(value, "0" | "false")).then(|| format!("--{name}")));
    }
    let flag = format!("--{name}={value}");
    let Err(error) = Fields::try_parse_from([&flag]) else { return Ok(Some(flag)) };
    let choices: Vec<_> = argument.get_possible_values().iter().map(|choice| choice.get_name().to_owned()).collect();
    let cause = std::error::Error::source(&error)
        .map_or_else(|| format!("choose from {}", choices.join(", ")), ToString::to_string);
    Err(cause.chars().take(3 * MOST_QUOTED).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        lab::link::fields,
        render::{Camera, Distance, Lens},
        world::Level,
    };

    fn parse(text: &str) -> Link {
        Link::parse(text, &Campaign::built_in())
    }

    #[test]
    fn a_copied_link_gives_the_same_level_pose_and_lens() {
        let built_in = Level::open("viaduct").unwrap();
        let own = Level::parse("mine.ron", &built_in.text).unwrap();
        let lens =
            Lens { distance: Distance::Euclidean, skew: -7.5, side_shading: false, rays: Some(40), ..Lens::default() };
        let camera = Camera { lens, storey: 1, pitch: -3.0, ..Camera::at_start(&own).at(3.125, 1.0 / 3.0) };
        for (level, expected) in
            [(&built_in, LinkedLevel::Named(built_in.origin.clone())), (&own, LinkedLevel::Text(own.text.to_string()))]
        {
            let link = parse(&fields(level, &Campaign::built_in(), &camera).unwrap());
            assert_eq!((link.level, link.complaints), (Some(expected), Vec::new()));
            let view = link.view.unwrap();
            assert_eq!((view.camera(level), view.fov), (camera, Some(66.0)));
        }
    }

    #[test]
    fn a_wrong_field_is_named_and_the_rest_still_count() {
        for (field, cause) in [
            ("fov=NaN", "finite"),
            ("at=1", "two numbers"),
            ("distance=<b>", "choose from perpendicular"),
            ("level=../.rayhold/settings.ron", "built-in levels are"),
            ("text1=AAAA", "cut short"),
        ] {
            let link = parse(&format!("?utm_source=mail&help&{field}&wall_height=2&record=x"));
            assert!(matches!(&link.complaints[..], [only] if only.contains(cause)), "{:?}", link.complaints);
            assert_eq!((link.level, link.view.unwrap().lens().wall_height), (None, 2.0));
        }
    }
}
