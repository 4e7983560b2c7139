//! A file of kinds that several levels include, and the sprites and sounds that kinds name.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{Attack, EnemySpec, KindSpec, KindSpecs};
use crate::level::{Place, Report, SpriteSpec, library, parse};

const VERSION: u32 = 1;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(rename = "Kinds", deny_unknown_fields)]
pub struct KindsFile {
    #[serde(rename = "version")]
    _version: u32,
    #[serde(default)]
    pub sprites: BTreeMap<String, SpriteSpec>,
    #[serde(default)]
    pub kinds: KindSpecs,
}

/// A file of kinds, with its paths made relative to the level that includes it.
#[derive(Clone)]
pub struct Included {
    /// As the level writes it.
    pub name: String,
    pub text: String,
    pub file: KindsFile,
}

impl Included {
    /// `label` is what to call the file in a report.
    pub fn parse(name: &str, label: &str, text: String) -> Result<Self, Report> {
        let mut file: KindsFile = parse::strictly(label, &text, VERSION)?;
        let folder = &name[..name.rfind(['/', '\\']).map_or(0, |slash| slash + 1)];
        let rebase = |path: &mut String| {
            if !std::path::Path::new(path).has_root() {
                path.insert_str(0, folder);
            }
        };
        for sprite in file.sprites.values_mut() {
            rebase(&mut sprite.image);
        }
        for (media, _, name) in file.kinds.values_mut().flat_map(|spec| spec.media(&Place::default())) {
            let is_path = match media {
                Media::Sprite => library::is_file_path(name) && !file.sprites.contains_key(name),
                Media::Sound => name.contains('.'),
            };
            if is_path {
                rebase(name);
            }
        }
        Ok(Self { name: name.into(), text, file })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Media {
    Sprite,
    Sound,
}

type Mention<'a> = (Media, Place, &'a mut String);

impl KindSpec {
    /// Every sprite and sound that it names. `place` is where it stands in its file.
    pub fn media(&mut self, place: &Place) -> Vec<Mention<'_>> {
        use Media::{Sound, Sprite};
        let fields = match self {
            Self::Enemy(enemy) => return enemy.media(place),
            Self::Weapon(weapon) => vec![
                (Sound, "sound", weapon.sound.as_mut()),
                (Sprite, "held", weapon.held.as_mut().and_then(Option::as_mut)),
                (Sprite, "firing", weapon.firing.as_mut().and_then(Option::as_mut)),
            ],
            Self::Shot(shot) => vec![(Sprite, "sprite", shot.sprite.as_mut())],
            Self::Pickup(pickup) => {
                vec![(Sprite, "sprite", pickup.sprite.as_mut()), (Sound, "sound", pickup.sound.as_mut())]
            }
            Self::Key(key) => vec![(Sprite, "icon", key.icon.as_mut())],
        };
        fields.into_iter().filter_map(|(media, field, name)| Some((media, place.key(field), name?))).collect()
    }
}

impl EnemySpec {
    fn media(&mut self, place: &Place) -> Vec<Mention<'_>> {
        let mut mentions = Vec::new();
        if let Some(sprites) = &mut self.sprites {
            let animations = [
                ("idle", Some(&mut sprites.idle).filter(|idle| !idle.is_empty())),
                ("walk", sprites.walk.as_mut()),
                ("warn", sprites.warn.as_mut()),
                ("attack", sprites.attack.as_mut()),
                ("flinch", sprites.flinch.as_mut()),
                ("die", sprites.die.as_mut()),
            ];
            for (field, name) in animations {
                mentions.extend(name.map(|name| (Media::Sprite, place.key("sprites").key(field), name)));
            }
        }
        if let Some(sounds) = &mut self.sounds {
            let cries = [
                ("alert", &mut sounds.alert),
                ("warn", &mut sounds.warn),
                ("hit", &mut sounds.hit),
                ("die", &mut sounds.die),
            ];
            mentions.extend(cries.map(|(field, name)| (Media::Sound, place.key("sounds").key(field), name)));
        }
        if let Some(Some(attack)) = &mut self.attack {
            let sound = match attack {
                Attack::Bite(bite) => &mut bite.sound,
                Attack::Volley(volley) => &mut volley.sound,
            };
            mentions.push((Media::Sound, place.key("attack").key("sound"), sound));
        }
        mentions
    }
}
