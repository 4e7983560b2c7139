//! The parts of a Tiled map that matter to us, in the shape of its JSON format.

use serde::{Deserialize, Deserializer, de};
use serde_json::Value;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Map {
    #[serde(rename = "type")]
    pub kind: String,
    pub orientation: String,
    pub tilewidth: u32,
    pub tileheight: u32,
    pub layers: Vec<Layer>,
    pub tilesets: Vec<Tileset>,
    pub properties: Properties,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Layer {
    #[serde(rename = "type")]
    pub kind: String,
    pub name: String,
    pub class: String,
    pub visible: Option<bool>,
    pub opacity: Option<f64>,
    pub tintcolor: Option<String>,
    pub offsetx: f64,
    pub offsety: f64,
    pub width: u32,
    pub height: u32,
    pub encoding: String,
    pub compression: String,
    pub data: Option<Data>,
    pub chunks: Vec<Chunk>,
    pub layers: Vec<Layer>,
    pub objects: Vec<Object>,
    pub properties: Properties,
}

/// A rectangle of an infinite map's layer.
#[derive(Deserialize)]
pub struct Chunk {
    pub x: i32,
    pub y: i32,
    pub width: u32,
    pub height: u32,
    pub data: Data,
}

pub enum Data {
    Numbers(Vec<u32>),
    Encoded(String),
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Object {
    pub id: u32,
    pub name: String,
    #[serde(rename = "type")]
    pub kind: String,
    /// Tiled 1.9 wrote `type` under this name.
    pub class: String,
    pub template: String,
    pub gid: u32,
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
    pub rotation: f64,
    pub visible: Option<bool>,
    pub properties: Properties,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Tileset {
    pub firstgid: u32,
    /// The file that holds the rest.
    pub source: Option<String>,
    pub name: String,
    pub image: Option<String>,
    pub transparentcolor: Option<String>,
    pub objectalignment: String,
    pub tilewidth: u32,
    pub tileheight: u32,
    pub margin: u32,
    pub spacing: u32,
    pub columns: u32,
    pub tiles: Vec<Tile>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Tile {
    pub id: u32,
    #[serde(rename = "type")]
    pub kind: String,
    pub class: String,
    /// In a collection of images: the tile's own, and the part of it that shows.
    pub image: Option<String>,
    pub x: u32,
    pub y: u32,
    pub width: Option<u32>,
    pub height: Option<u32>,
    pub animation: Option<de::IgnoredAny>,
    pub properties: Properties,
}

#[derive(Default, Deserialize)]
pub struct Properties(pub Vec<Property>);

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Property {
    pub name: String,
    value: Value,
}

impl Property {
    pub fn is_one_of(&self, names: &[&str]) -> bool {
        names.iter().any(|name| self.name.eq_ignore_ascii_case(name))
    }
}

impl Properties {
    /// The value of the first property with one of these names, as XML would spell it.
    pub fn get(&self, names: &[&str]) -> Option<String> {
        let value = &self.0.iter().find(|property| property.is_one_of(names))?.value;
        Some(value.as_str().map_or_else(|| value.to_string(), String::from))
    }
}

/// Written out because an untagged enum would first copy every number into a value eight times its size.
impl<'de> Deserialize<'de> for Data {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl<'de> de::Visitor<'de> for Visitor {
            type Value = Data;

            fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str("a list of tiles, or base64 text")
            }

            fn visit_str<E>(self, text: &str) -> Result<Data, E> {
                Ok(Data::Encoded(text.into()))
            }

            fn visit_seq<A: de::SeqAccess<'de>>(self, numbers: A) -> Result<Data, A::Error> {
                Vec::deserialize(de::value::SeqAccessDeserializer::new(numbers)).map(Data::Numbers)
            }
        }
        deserializer.deserialize_any(Visitor)
    }
}
