//! Enemies, weapons, shots, pickups and keys, as data.
//!
//! Ours are in assets/kinds/. A level adds its own in `kinds`, or takes them from the files that it lists in
//! `include`. Each file is laid over those before it, so a later kind hides an earlier one of the same name.

/// Declares a kind twice: whole, as a game reads it, and as a file states it, where any field may be left out.
macro_rules! kind {
    (
        $(#[$doc:meta])*
        $kind:ident, stated as $spec:ident {
            $($(#[$field_doc:meta])* $field:ident: $type:ty = $default:expr,)*
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub struct $kind {
            $($(#[$field_doc])* pub $field: $type,)*
        }

        impl Default for $kind {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }

        #[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(deny_unknown_fields)]
        pub struct $spec {
            #[serde(skip_serializing_if = "Option::is_none")]
            pub like: Option<String>,
            $(
                #[serde(default, with = "super::given", skip_serializing_if = "Option::is_none")]
                pub $field: Option<$type>,
            )*
        }

        impl super::resolve::Spec for $spec {
            type Kind = $kind;

            fn like(&self) -> Option<&str> {
                self.like.as_deref()
            }

            fn apply_to(&self, kind: &mut $kind) {
                $(if let Some(value) = &self.$field {
                    kind.$field.clone_from(value);
                })*
            }
        }
    };
}

pub(crate) mod check;
mod enemy;
mod file;
mod items;
mod name;
mod resolve;

use std::{collections::BTreeMap, sync::LazyLock};

use serde::{Deserialize, Serialize};

use super::{Place, Problem, library};
pub use enemy::*;
pub use file::{Included, KindsFile, Media};
pub use items::*;
pub use name::{BuiltInName, KindName};

const BUILT_IN_FILES: [&str; 6] = ["shots", "weapons", "keys", "pickups", "enemies", "keep"];

/// One entry of a file's `kinds`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum KindSpec {
    Enemy(Box<EnemySpec>),
    Weapon(WeaponSpec),
    Shot(ShotSpec),
    Pickup(PickupSpec),
    Key(KeySpec),
}

pub type KindSpecs = BTreeMap<String, KindSpec>;

/// Every kind that a level can use, by name: the built-in ones, those of the files that it includes, and its own.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Kinds {
    /// What `Enemy(kind: ..)` places.
    pub enemies: BTreeMap<String, EnemyKind>,
    /// What the player holds.
    pub weapons: BTreeMap<String, WeaponKind>,
    /// What weapons and enemies fire.
    pub shots: BTreeMap<String, ShotKind>,
    /// What `Pickup(kind: ..)` places.
    pub pickups: BTreeMap<String, PickupKind>,
    /// What `Door(key: ..)` asks for.
    pub keys: BTreeMap<String, KeyKind>,
}

impl Kinds {
    pub(crate) fn built_in() -> &'static Self {
        static KINDS: LazyLock<Kinds> = LazyLock::new(|| {
            let mut kinds = Kinds::default();
            for name in BUILT_IN_FILES {
                let file: KindsFile = library::manifest(&format!("kinds/{name}.ron"));
                let problems = kinds.add(&file.kinds, &Place::default());
                assert!(problems.is_empty(), "assets/kinds/{name}.ron: {problems:?}");
            }
            kinds
        });
        &KINDS
    }

    /// Lays one file's kinds over these, and returns what is wrong with them. `root` is the top of that file.
    pub(crate) fn add(&mut self, specs: &KindSpecs, root: &Place) -> Vec<Problem> {
        let place = root.key("kinds");
        if let Some(problem) = check::count(specs, &place) {
            return vec![problem];
        }
        let mut problems = resolve::all(self, specs, &place);
        problems.extend(check::all(self, specs, &place));
        problems
    }
}

/// Tells a field that is left out from one that says `None`, which takes away what `like` brought.
mod given {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(from: D) -> Result<Option<T>, D::Error> {
        T::deserialize(from).map(Some)
    }

    pub fn serialize<T: Serialize, S: Serializer>(field: &Option<T>, to: S) -> Result<S::Ok, S::Error> {
        match field {
            Some(value) => value.serialize(to),
            None => to.serialize_none(),
        }
    }
}
