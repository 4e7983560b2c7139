//! Wherever a level names a surface, a sprite, a kind or a file: for renaming, and for moving to another folder.

use std::path::{Component, Path, PathBuf};

use crate::level::{
    LevelFile, Origin, Place, disk,
    kinds::{Attack, BuiltInName, KindName, KindSpec, Media},
    library,
    things::Thing,
    tiles::TileSpec,
};

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Surface,
    Sprite,
    Kind,
    /// A file or something built in, and never one of the level's own definitions.
    Source,
}

impl LevelFile {
    /// Visits each use of a name. The keys of `surfaces`, `sprites` and `kinds` are not uses.
    pub fn visit_names(&mut self, mut visit: impl FnMut(Role, &mut String)) {
        let of_tiles = self.legend.values_mut().flat_map(TileSpec::surfaces_mut);
        let frames = self.portals.iter_mut().map(|portal| &mut portal.frame);
        of_tiles.chain(frames).chain([&mut self.sky]).flatten().for_each(|name| visit(Role::Surface, name));

        for surface in self.surfaces.values_mut() {
            let others = surface.variants.iter_mut().chain(&mut surface.decals);
            others.chain([&mut surface.image]).for_each(|name| visit(Role::Source, name));
        }
        let images = self.sprites.values_mut().map(|sprite| &mut sprite.image);
        images.chain(&mut self.include).for_each(|name| visit(Role::Source, name));

        for spec in self.kinds.values_mut() {
            for (media, _, name) in spec.media(&Place::default()) {
                visit(if media == Media::Sprite { Role::Sprite } else { Role::Source }, name);
            }
            kinds_named_by(spec).into_iter().flatten().for_each(|name| visit(Role::Kind, name));
        }
        self.player.weapons.iter_mut().flatten().for_each(|name| visit(Role::Kind, name));
        for tile in self.legend.values_mut() {
            if let TileSpec::Door(door) = tile {
                door.key.iter_mut().for_each(|key| visit_kind(key, &mut visit));
            }
        }
        for thing in &mut self.things {
            match thing {
                Thing::Prop(prop) => {
                    visit(Role::Sprite, &mut prop.sprite);
                    prop.sound.iter_mut().for_each(|name| visit(Role::Source, name));
                }
                Thing::Light(light) => light.sprite.iter_mut().for_each(|name| visit(Role::Sprite, name)),
                Thing::Pickup(pickup) => visit_kind(&mut pickup.kind, &mut visit),
                Thing::Enemy(enemy) => visit_kind(&mut enemy.kind, &mut visit),
                _ => {}
            }
        }
    }

    /// Whether the level itself defines this name.
    pub fn defines(&self, role: Role, name: &str) -> bool {
        match role {
            Role::Surface => self.surfaces.contains_key(name),
            Role::Sprite => self.sprites.contains_key(name),
            Role::Kind => self.kinds.contains_key(name),
            Role::Source => false,
        }
    }

    pub fn undefine(&mut self, role: Role, name: &str) {
        match role {
            Role::Surface => _ = self.surfaces.remove(name),
            Role::Sprite => _ = self.sprites.remove(name),
            Role::Kind => _ = self.kinds.remove(name),
            Role::Source => {}
        }
    }

    pub fn count_uses(&self, role: Role, name: &str) -> usize {
        let mut uses = 0;
        self.clone().visit_names(|found_role, found| uses += usize::from(found_role == role && found == name));
        uses
    }

    /// Renames one of the level's own definitions, and every use of it.
    pub fn rename(&mut self, role: Role, old: &str, new: &str) {
        match role {
            Role::Surface => {
                self.surfaces.remove(old).into_iter().for_each(|it| _ = self.surfaces.insert(new.into(), it))
            }
            Role::Sprite => self.sprites.remove(old).into_iter().for_each(|it| _ = self.sprites.insert(new.into(), it)),
            Role::Kind => self.kinds.remove(old).into_iter().for_each(|it| _ = self.kinds.insert(new.into(), it)),
            Role::Source => return,
        }
        // A kind that is like its own name is like the built-in one that it hides.
        let hidden = self.kinds.get_mut(new).and_then(|spec| spec.like_mut().take_if(|like| like == old));
        self.visit_names(|found_role, found| {
            if found_role == role && found == old {
                *found = new.into();
            }
        });
        if let Some((spec, hidden)) = self.kinds.get_mut(new).zip(hidden) {
            *spec.like_mut() = Some(hidden);
        }
    }

    /// Puts `rewrite` of each path in its place. A file with no extension counts if `is_file` says that it is there.
    pub fn rewrite_paths(&mut self, is_file: impl Fn(&str) -> bool, rewrite: impl Fn(&str) -> String) {
        let own = Self { surfaces: self.surfaces.clone(), sprites: self.sprites.clone(), ..Self::default() };
        self.visit_names(|role, name| {
            let is_path =
                || library::is_file_path(name) || role != Role::Sprite && !library::has_picture(name) && is_file(name);
            if role != Role::Kind && !own.defines(role, name) && is_path() {
                *name = rewrite(name);
            }
        });
    }

    /// Makes the paths of a level that lay at `old` lead to the same files from `new`.
    pub fn rebase(&mut self, old: &Origin, new: &Origin) {
        let rebased = |name: &str| match Path::new(name).is_absolute() {
            true => name.to_owned(),
            false => path_from(new, &old.resolve(name)),
        };
        self.rewrite_paths(|name| disk::is_file(&old.resolve(name)), rebased);
    }
}

impl KindSpec {
    pub fn like_mut(&mut self) -> &mut Option<String> {
        match self {
            Self::Enemy(spec) => &mut spec.like,
            Self::Weapon(spec) => &mut spec.like,
            Self::Shot(spec) => &mut spec.like,
            Self::Pickup(spec) => &mut spec.like,
            Self::Key(spec) => &mut spec.like,
        }
    }
}

fn kinds_named_by(spec: &mut KindSpec) -> Vec<Option<&mut String>> {
    match spec {
        KindSpec::Enemy(spec) => {
            let shot = match &mut spec.attack {
                Some(Some(Attack::Volley(volley))) => Some(&mut volley.shot),
                _ => None,
            };
            vec![spec.like.as_mut(), shot, spec.drop.as_mut().and_then(Option::as_mut)]
        }
        KindSpec::Weapon(spec) => vec![spec.like.as_mut(), spec.shot.as_mut()],
        KindSpec::Shot(spec) => vec![spec.like.as_mut()],
        KindSpec::Pickup(spec) => {
            let [key, weapon] = [&mut spec.key, &mut spec.weapon].map(|it| it.as_mut().and_then(Option::as_mut));
            vec![spec.like.as_mut(), key, weapon]
        }
        KindSpec::Key(spec) => vec![spec.like.as_mut()],
    }
}

fn visit_kind<B: BuiltInName>(kind: &mut KindName<B>, visit: &mut impl FnMut(Role, &mut String)) {
    let mut name = kind.name().to_owned();
    visit(Role::Kind, &mut name);
    if name != kind.name() {
        *kind = KindName::new(&name);
    }
}

/// How a level names a file: from its own folder if there is a way from there, as there is not to another drive.
pub fn path_from(level: &Origin, file: &Path) -> String {
    let folder = disk::real(&level.resolve("."));
    let real = disk::real(file.parent().unwrap_or(file)).join(file.file_name().unwrap_or_default());
    let shared = folder.components().zip(real.components()).take_while(|(one, other)| one == other).count();
    let path = if shared == 0 && real.is_absolute() {
        disk::absolute(file)
    } else {
        let up = folder.components().skip(shared).map(|_| Component::ParentDir);
        PathBuf::from_iter(up.chain(real.components().skip(shared)))
    };
    path.display().to_string().replace('\\', "/")
}
