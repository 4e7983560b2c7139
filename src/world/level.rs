//! From a level's text to something that can be drawn and played.

use std::{cell::RefCell, io, path::Path, sync::Arc};

use super::{
    Art, World,
    build::{build, clashes},
    optics::Placed,
    reach,
};
use crate::level::{
    Definitions, Document, Files, LevelFile, Origin, Problem, Report,
    kinds::{Included, Kinds},
    validate,
};

/// A level that has been read, checked and compiled. Cloning it is cheap.
///
/// In a Bevy app it is an asset too: `asset_server.load("levels/vault.ron")`.
#[derive(Clone)]
pub struct Level {
    pub(crate) origin: Origin,
    pub(crate) text: Arc<str>,
    pub(crate) file: Arc<LevelFile>,
    pub(crate) included: Arc<[Included]>,
    /// As it stands before anything moves.
    pub(crate) world: Arc<World>,
    /// The images, sounds and included files that it was made from, as it names them.
    pub(crate) dependencies: Arc<[String]>,
}

impl Level {
    /// Opens the level file at a path, the first level of the pack there, or the built-in level of that name.
    ///
    /// # Errors
    /// Everything that is wrong with the level, each with its line and column.
    pub fn open(level: impl AsRef<Path>) -> Result<Self, Report> {
        Compiled::read(Origin::named(level.as_ref())).into_level()
    }

    /// Compiles a level from its text, as if that stood in the file at `path`, which need not exist.
    ///
    /// # Errors
    /// Everything that is wrong with the level, each with its line and column.
    pub fn parse(path: impl AsRef<Path>, text: &str) -> Result<Self, Report> {
        let text = crate::level::text::decode(text.as_bytes());
        Compiled::new(Origin::File(path.as_ref().into()), &text).into_level()
    }

    /// The name that the level's author gave it.
    pub fn name(&self) -> &str {
        &self.file.name
    }

    /// The lines of story that the level has for its end.
    pub fn epilogue(&self) -> Option<&str> {
        self.file.epilogue.as_deref()
    }

    /// Every enemy, weapon, shot, pickup and key that the level can use.
    pub fn kinds(&self) -> &Kinds {
        &self.world.art.kinds
    }

    /// The weapons that the level starts the player with. They hold the first.
    pub fn starting_weapons(&self) -> Vec<String> {
        self.file.player.all_weapons()
    }

    /// Nothing but darkness, to stand in until a real level has loaded.
    pub(crate) fn blank() -> Self {
        let text = r##"Level(
            version: 1,
            sky: "#11131d",
            ambience: Silence,
            legend: {'.': Open(floor: "#11131d")},
            map: ["."],
            player: (at: (0.5, 0.5)),
        )"##;
        Compiled::new(Origin::BuiltIn(String::new()), text).into_level().expect("the blank level is valid")
    }

    pub(crate) fn is_blank(&self) -> bool {
        matches!(&self.origin, Origin::BuiltIn(name) if name.is_empty())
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
    /// The files that it names, whether or not they exist yet.
    pub dependencies: Vec<String>,
}

/// Notes which files are asked for.
struct Logged<'a> {
    files: &'a dyn Files,
    names: RefCell<Vec<String>>,
}

impl Files for Logged<'_> {
    fn read(&self, name: &str, limit: u64) -> io::Result<Vec<u8>> {
        self.names.borrow_mut().push(name.into());
        self.files.read(name, limit)
    }

    fn has(&self, name: &str) -> bool {
        self.files.has(name)
    }
}

impl Compiled {
    pub fn read(origin: Origin) -> Self {
        match origin.read() {
            Ok(text) => Self::new(origin, &text),
            Err(report) => Self { level: None, report, dependencies: Vec::new() },
        }
    }

    /// Compiles a level whose other files lie beside it, on disk or in its pack.
    pub fn new(origin: Origin, text: &str) -> Self {
        Self::with_files(origin.clone(), text, &*origin.files())
    }

    pub fn with_files(origin: Origin, text: &str, files: &dyn Files) -> Self {
        let document = Document::parse(&origin, text);
        let Some(file) = &document.file else {
            return Self { level: None, report: document.report(Vec::new()), dependencies: Vec::new() };
        };
        let files = Logged { files, names: RefCell::default() };
        let mut definitions = Definitions::gather(file, &origin, &files);
        let mut problems = validate(file, &definitions, &document.broken_tiles());
        problems.append(&mut definitions.problems);
        let mut world = None;
        match Art::load(file, &definitions, &origin, &files) {
            Ok(_) if problems.iter().any(Problem::is_error) || !definitions.is_whole() => {}
            Ok(art) => world = build(file, art).map_err(|problem| problems.push(problem)).ok(),
            Err(missing) => problems.extend(missing),
        }
        // A part that did not parse may be the very one that opens the way.
        if let Some(world) = &world
            && document.is_whole()
        {
            problems.extend(clashes(world));
            problems.extend(reach::out_of_reach(file, world));
        }
        // Only now, as the search must not be stopped by a pane that the player can move.
        if let Some(world) = &mut world {
            world.set_panes(&Placed::all_at_start(file, world));
        }

        let included = definitions.split_off_reports(&mut problems, &origin);
        let report = Report { included, ..document.report(problems) };
        let dependencies = files.names.into_inner();
        let level = match document.file.zip(world) {
            Some((file, world)) if !report.has_errors() => Some(Level {
                origin,
                text: text.into(),
                file: file.into(),
                included: definitions.included.into_iter().flatten().collect(),
                world: world.into(),
                dependencies: dependencies.as_slice().into(),
            }),
            _ => None,
        };
        Self { level, report, dependencies }
    }

    pub fn into_level(self) -> Result<Level, Report> {
        self.level.ok_or(self.report)
    }
}
