//! Reads and decodes the sound files that a level's kinds name.

use std::collections::{HashMap, HashSet};

use crate::{
    level::{Files, Origin, Place, Problem, library, limits},
    world::Clip,
};

pub fn load(
    named: impl Iterator<Item = (String, Place)>,
    origin: &Origin,
    files: &dyn Files,
    problems: &mut Vec<Problem>,
) -> HashMap<String, Clip> {
    let mut clips = HashMap::new();
    let mut seen: HashSet<String> = library::sound_names().map(String::from).collect();
    let mut bytes = 0;
    for (name, place) in named.filter(|(name, _)| seen.insert(name.clone())) {
        match read(&name, &place, origin, files) {
            Ok(clip) => {
                bytes += size_of_val(&*clip.samples);
                clips.insert(name, clip);
            }
            Err(problem) => problems.push(problem),
        }
        if bytes > limits::SOUND_BYTES {
            let limit = limits::SOUND_BYTES >> 20;
            problems
                .push(Problem::error(place, format!("the level's sounds pass the sound memory limit of {limit} MiB")));
            break;
        }
    }
    clips
}

fn read(name: &str, place: &Place, origin: &Origin, files: &dyn Files) -> Result<Clip, Problem> {
    if !name.contains('.') {
        let problem = Problem::error(place.clone(), format!("unknown sound `{name}`"));
        return Err(problem.suggest(name, library::sound_names()));
    }
    let cannot_load = |cause: String| Problem::error(place.clone(), format!("cannot load the sound `{name}`: {cause}"));
    let bytes = files.read(name, limits::SOUND_FILE_BYTES).map_err(|cause| {
        let path = origin.resolve(name);
        let help = format!("sound paths are relative to the file that names them: this one is {}", path.display());
        cannot_load(cause.to_string()).help(help)
    })?;
    Clip::decode(bytes).map_err(cannot_load)
}
