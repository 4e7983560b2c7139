//! Gathers a level's kinds and sprites from itself and the files that it includes.

use super::{
    Files, LevelFile, Origin, Place, Problem, Report, SpriteSpec,
    kinds::{Included, KindSpecs, Kinds, Media},
    limits, text,
    things::{Prop, Thing},
    validate,
};

/// All that a level defines, wherever it is written.
pub struct Definitions {
    pub kinds: Kinds,
    /// By their position in the level's `include`. `None` for one that cannot be read.
    pub included: Vec<Option<Included>>,
    pub problems: Vec<Problem>,
    /// Of the included files that do not parse.
    pub reports: Vec<Report>,
}

impl Definitions {
    pub fn gather(file: &LevelFile, origin: &Origin, files: &dyn Files) -> Self {
        let kinds = Kinds::built_in().clone();
        let mut all = Self { kinds, included: Vec::new(), problems: Vec::new(), reports: Vec::new() };
        for (index, name) in file.include.iter().enumerate().take(limits::INCLUDES) {
            let included = all.read(index, name, origin, files);
            if let Some(Included { file, .. }) = &included {
                let root = Place::included(index);
                all.problems.extend(validate::sprites(&file.sprites, &root));
                all.add_kinds(&file.kinds, &root);
            }
            all.included.push(included);
        }
        all.add_kinds(&file.kinds, &Place::default());
        all
    }

    fn add_kinds(&mut self, specs: &KindSpecs, root: &Place) {
        let problems = self.kinds.add(specs, root);
        if self.is_whole() {
            self.problems.extend(problems);
        }
    }

    fn read(&mut self, index: usize, name: &str, origin: &Origin, files: &dyn Files) -> Option<Included> {
        let label = origin.resolve(name).display().to_string();
        match files.read(name, limits::FILE_BYTES) {
            Ok(bytes) => {
                Included::parse(name, &label, text::decode(&bytes)).map_err(|report| self.reports.push(report)).ok()
            }
            Err(cause) => {
                let place = Place::field("include").index(index);
                let problem = Problem::error(place, format!("cannot read `{name}`: {cause}"));
                self.problems.push(problem.help(format!("paths are relative to the level file: this one is {label}")));
                None
            }
        }
    }

    /// Whether every included file was read. If not, a name that seems unknown may be defined in one.
    pub fn is_whole(&self) -> bool {
        self.included.iter().all(Option::is_some)
    }

    /// The top of each included file that was read, with that file.
    fn roots(&self) -> impl Iterator<Item = (Place, &Included)> {
        let numbered = self.included.iter().enumerate();
        numbered.filter_map(|(index, included)| Some((Place::included(index), included.as_ref()?)))
    }

    /// Each named sprite, with where it is written. Of two with one name, the later counts.
    pub fn sprites<'a>(&'a self, file: &'a LevelFile) -> impl Iterator<Item = (&'a String, &'a SpriteSpec, Place)> {
        let included = self.roots().map(|(root, included)| (root, &included.file.sprites));
        included.chain([(Place::default(), &file.sprites)]).flat_map(|(root, sprites)| {
            sprites.iter().map(move |(name, spec)| (name, spec, root.key("sprites").key(name)))
        })
    }

    /// Each sprite and sound that a kind names, and each sound of a prop, with where it is written.
    pub fn media(&self, file: &LevelFile) -> Vec<(Media, Place, String)> {
        let included = self.roots().map(|(root, included)| (root, &included.file.kinds));
        let mut all = Vec::new();
        for (root, specs) in included.chain([(Place::default(), &file.kinds)]) {
            for (kind, mut spec) in specs.clone().into_iter().take(limits::KINDS) {
                let mentions = spec.media(&root.key("kinds").key(kind));
                all.extend(mentions.into_iter().map(|(media, place, name)| (media, place, std::mem::take(name))));
            }
        }
        for (index, thing) in file.things.iter().enumerate() {
            if let Thing::Prop(Prop { sound: Some(sound), .. }) = thing {
                all.push((Media::Sound, Place::field("things").index(index).key("sound"), sound.clone()));
            }
        }
        all
    }

    /// Takes the problems that lie in included files out of `problems`, and reports them against those files.
    pub fn split_off_reports(&mut self, problems: &mut Vec<Problem>, origin: &Origin) -> Vec<Report> {
        let mut reports = std::mem::take(&mut self.reports);
        for (root, included) in self.roots() {
            let own: Vec<_> = problems.extract_if(.., |problem| problem.place.is_in_file_of(&root)).collect();
            if !own.is_empty() {
                reports.push(Report::new(&origin.resolve(&included.name).display().to_string(), &included.text, own));
            }
        }
        reports
    }
}
