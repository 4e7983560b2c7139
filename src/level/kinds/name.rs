//! How a level names a kind: `Sentinel`, as version 1 does, or `"brute"`.

use ron::value::RawValue;
use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{DeserializeOwned, Error},
};

/// One of the words that version 1 has for a kind.
pub trait BuiltInName: Copy + Serialize + DeserializeOwned + 'static {
    const ALL: &'static [Self];

    /// The kind's name in assets/kinds/.
    fn name(self) -> &'static str;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum KindName<B> {
    Bare(B),
    Quoted(String),
}

impl<B: BuiltInName> KindName<B> {
    /// The spelling that the oldest version can read.
    pub fn new(name: &str) -> Self {
        match B::ALL.iter().find(|word| word.name() == name) {
            Some(&word) => Self::Bare(word),
            None => Self::Quoted(name.into()),
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Bare(word) => word.name(),
            Self::Quoted(name) => name,
        }
    }

    pub fn is_quoted(&self) -> bool {
        matches!(self, Self::Quoted(_))
    }
}

impl<B> From<B> for KindName<B> {
    fn from(word: B) -> Self {
        Self::Bare(word)
    }
}

impl<B: Serialize> Serialize for KindName<B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Bare(word) => word.serialize(serializer),
            Self::Quoted(name) => name.serialize(serializer),
        }
    }
}

impl<'de, B: BuiltInName> Deserialize<'de> for KindName<B> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // RON can be asked for a word or for text, but not for either, so the value is taken as it is written.
        let written = Box::<RawValue>::deserialize(deserializer)?;
        if let Ok(name) = written.into_rust() {
            return Ok(Self::Quoted(name));
        }
        match written.into_rust().map_err(|error| error.code) {
            Ok(word) => Ok(Self::Bare(word)),
            Err(ron::Error::NoSuchEnumVariant { expected, found, .. }) => {
                Err(D::Error::unknown_variant(&found, expected))
            }
            Err(_) => Err(D::Error::custom("expected the name of a kind")),
        }
    }
}
