//! From a level's text to something that can be drawn and played.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{Art, World, build::build, reach};
use crate::level::{Document, LevelFile, Origin, Problem, Report, validate};

/// A level that has been read, checked and compiled. Cloning it is cheap.
#[derive(Clone)]
pub struct Level {
    pub(crate) origin: Origin,
    pub(crate) text: Arc<str>,
    pub(crate) file: Arc<LevelFile>,
    /// As it stands before anything moves.
    pub(crate) world: Arc<World>,
    /// The image files that it was made from.
    pub(crate) images: Arc<[PathBuf]>,
}

impl Level {
    /// Opens the level file at a path, or the built-in level of that name.
    ///
    /// # Errors
    /// Everything that is wrong with the level, each with its line and column.
    pub fn open(level: impl AsRef<Path>) -> Result<Self, Report> {
        Compiled::read(Origin::named(level.as_ref())).into_level()
    }

    /// The name that the level's author gave it.
    pub fn name(&self) -> &str {
        &self.file.name
    }

    /// Nothing but darkness, to stand in until a real level has loaded.
    pub(crate) fn blank() -> Self {
        let text = r##"Level(version: 1, sky: "#11131d", legend: {'.': Open(floor: "#11131d")}, map: ["."], player: (at: (0.5, 0.5)))"##;
        Compiled::new(Origin::BuiltIn("blank".into()), text).into_level().expect("the blank level is valid")
    }

    /// A level from text alone, with images relative to the working folder.
    #[cfg(test)]
    pub(crate) fn from_text(text: &str) -> Self {
        Compiled::new(Origin::File("test.ron".into()), text).into_level().unwrap()
    }
}

/// The outcome of compiling a level, good or bad.
#[derive(Clone)]
pub struct Compiled {
    /// `None` if the report has an error.
    pub level: Option<Level>,
    pub report: Report,
    /// The image files that it depends on, whether or not they exist yet.
    pub images: Vec<PathBuf>,
}

impl Compiled {
    pub fn read(origin: Origin) -> Self {
        match origin.read() {
            Ok(text) => Self::new(origin, &text),
            Err(report) => Self { level: None, report, images: Vec::new() },
        }
    }

    pub fn new(origin: Origin, text: &str) -> Self {
        let document = Document::parse(&origin, text);
        let (mut problems, mut images, mut world) = (Vec::new(), Vec::new(), None);
        if let Some(file) = &document.file {
            problems = validate(file, &document.broken_tiles());
            match Art::load(file, &origin, &mut images) {
                Ok(_) if problems.iter().any(Problem::is_error) => {}
                Ok(art) => world = build(file, art).map_err(|problem| problems.push(problem)).ok(),
                Err(missing) => problems.extend(missing),
            }
            // A part that did not parse may be the very one that opens the way.
            if let Some(world) = world.as_ref().filter(|_| document.is_whole()) {
                problems.extend(reach::out_of_reach(file, world));
            }
        }
        let report = document.report(problems);
        let parts = document.file.zip(world).filter(|_| !report.has_errors());
        let level = parts.map(|(file, world)| Level {
            origin,
            text: text.into(),
            file: file.into(),
            world: world.into(),
            images: images.as_slice().into(),
        });
        Self { level, report, images }
    }

    pub fn into_level(self) -> Result<Level, Report> {
        self.level.ok_or(self.report)
    }
}
