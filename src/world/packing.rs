//! Gathers a level or a campaign, and every file that it names, into a pack.

use std::{
    collections::{BTreeMap, BTreeSet},
    io,
    path::Component,
};

use super::Compiled;
use crate::level::{
    Origin, Place, Problem, Report,
    campaign::Campaign,
    disk, limits,
    pack::{self, Contents},
};

pub struct Packed {
    pub bytes: Vec<u8>,
    /// How many files it holds.
    pub files: usize,
}

/// The files found so far, each by its folders from the top of the disk and then its name.
struct Gathered {
    files: BTreeMap<Vec<String>, Vec<u8>>,
    bytes: u64,
    /// How many folders all paths start with and never climb out of. The last of those becomes the top of the pack.
    shared: usize,
}

/// Packs the level or campaign that has this text. A level with an error is refused.
pub fn pack(origin: &Origin, text: &str) -> Result<Packed, Report> {
    let failed = |cause: io::Error| Report::about(&origin.to_string(), format!("cannot pack {origin}: {cause}"));
    let start = parts_of(origin);
    let mut all = Gathered { files: BTreeMap::new(), bytes: 0, shared: start.len() - 1 };
    all.add(start.clone(), text.into()).map_err(failed)?;
    if Campaign::is_one(text) {
        for name in BTreeSet::from_iter(Campaign::open(origin)?.dependencies) {
            let place = all.locate(origin, &start, &name)?;
            let Some(level) = origin.sibling(&name) else { continue };
            let text = level.read()?;
            all.add_named_by(&level, &place, &text)?;
            all.add(place, text.into()).map_err(failed)?;
        }
    } else {
        all.add_named_by(origin, &start, text)?;
    }
    let name = |parts: &[String]| parts[all.shared..].join("/");
    let contents: Contents = all.files.into_iter().map(|(parts, bytes)| (name(&parts), bytes)).collect();
    Ok(Packed { bytes: pack::encode(&name(&start), &contents).map_err(failed)?, files: contents.len() })
}

/// Never empty.
fn parts_of(origin: &Origin) -> Vec<String> {
    let path = match origin {
        Origin::BuiltIn(name) => format!("{name}.ron"),
        _ => origin.to_string(),
    };
    let mut parts = Vec::new();
    for component in disk::absolute(path.as_ref()).components() {
        match component {
            Component::Normal(part) => parts.push(part.display().to_string()),
            Component::ParentDir => _ = parts.pop(),
            _ => {}
        }
    }
    if parts.is_empty() { vec!["level.ron".into()] } else { parts }
}

impl Gathered {
    fn add(&mut self, place: Vec<String>, bytes: Vec<u8>) -> io::Result<()> {
        match self.files.get(&place) {
            Some(known) if *known == bytes => return Ok(()),
            // Only links to folders can bring this about.
            Some(_) => return Err(io::Error::other(format!("two different files would be `{}`", place.join("/")))),
            None => {}
        }
        self.bytes += bytes.len() as u64;
        self.files.insert(place, bytes);
        pack::expect_within_limits(self.files.len(), self.bytes)
    }

    /// Adds the images, sounds and kinds of the level at `place`.
    fn add_named_by(&mut self, level: &Origin, place: &[String], text: &str) -> Result<(), Report> {
        let files = level.files();
        let compiled = Compiled::with_files(level.clone(), text, &*files).into_level()?;
        for name in BTreeSet::from_iter(compiled.dependencies.iter()) {
            let found = self.locate(level, place, name)?;
            let added = files.read(name, limits::IMAGE_FILE_BYTES).and_then(|bytes| self.add(found, bytes));
            added.map_err(|cause| Report::about(&level.to_string(), format!("cannot pack `{name}`: {cause}")))?;
        }
        Ok(())
    }

    /// Follows a name from the file at `place`.
    fn locate(&mut self, namer: &Origin, place: &[String], name: &str) -> Result<Vec<String>, Report> {
        let outside = || {
            let problem = Problem::error(Place::default(), format!("{namer} names `{name}`, which a pack cannot hold"));
            let help =
                "a pack can name nothing outside itself: give the path from the folder of the file that names it";
            Report::new(&namer.to_string(), "", vec![problem.help(help)])
        };
        if pack::is_absolute(name) {
            return Err(outside());
        }
        let mut parts = place[..place.len() - 1].to_vec();
        for part in name.split(['/', '\\']) {
            match part {
                "" | "." => {}
                ".." => _ = parts.pop().ok_or_else(outside)?,
                _ => parts.push(part.into()),
            }
            self.shared = self.shared.min(parts.len());
        }
        Ok(parts)
    }
}
