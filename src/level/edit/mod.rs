//! Editing a level without a window. The text stays the source of truth: every change is a small edit to it.

mod encoding;
pub mod operations;
mod patch;
#[cfg(test)]
mod tests;

use std::path::Path;

use super::{
    LevelFile, Origin, Report, VERSION, disk, limits,
    pack::{self, Pack},
    parse, text,
};

/// A level being edited.
pub struct Draft {
    origin: Origin,
    text: String,
    file: LevelFile,
    /// The file as it was when last read or written, and its text.
    on_disk: Vec<u8>,
    saved: String,
    undo: Vec<Splice>,
    redo: Vec<Splice>,
}

/// Puts `text` in place of the `length` bytes at `at`.
struct Splice {
    at: usize,
    length: usize,
    text: String,
}

impl Splice {
    /// The smallest splice that turns `from` into `to`.
    fn between(from: &str, to: &str) -> Self {
        let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| {
            pairs.take_while(|(a, b)| a == b).map(|pair| pair.0.len_utf8()).sum()
        };
        let at: usize = shared(&mut from.chars().zip(to.chars()));
        let tail: usize = shared(&mut from[at..].chars().rev().zip(to[at..].chars().rev()));
        Self { at, length: from.len() - at - tail, text: to[at..to.len() - tail].into() }
    }

    /// Returns the splice that takes it back.
    fn apply(self, text: &mut String) -> Self {
        let range = self.at..self.at + self.length;
        let back = Self { at: self.at, length: self.text.len(), text: text[range.clone()].into() };
        text.replace_range(range, &self.text);
        back
    }
}

/// Why a draft was not saved.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Unsaved {
    #[error("The original stays as it is.")]
    NeedsPath,
    #[error("The file has changed on disk since it was opened.")]
    ChangedOnDisk,
    #[error("That file exists already.")]
    Exists,
    #[error("{0}")]
    Failed(String),
}

impl Draft {
    /// A level can be edited as soon as it parses, whatever else is wrong with it.
    pub fn open(origin: &Origin) -> Result<Self, Report> {
        let text = origin.read()?;
        let file = parse::strictly(&origin.to_string(), &text, VERSION)?;
        let on_disk = origin.read_bytes().unwrap_or_default();
        let saved = text.clone();
        let undo = Vec::new();
        let redo = Vec::new();
        Ok(Self { origin: origin.absolute(), text, file, on_disk, saved, undo, redo })
    }

    /// Unsaved work from an earlier run, as one step of history after the text that it was made from.
    pub fn recover(origin: &Origin, saved: String, text: String) -> Result<Self, Report> {
        let name = origin.to_string();
        let file = parse::strictly(&name, &text, VERSION)?;
        parse::strictly::<LevelFile>(&name, &saved, VERSION)?;
        // A file that has changed since must not pass for the one that the work was made from.
        let unchanged = origin.read_bytes().ok().filter(|bytes| text::decode(bytes) == saved);
        let on_disk = unchanged.unwrap_or_else(|| saved.clone().into());
        let undo = vec![Splice::between(&text, &saved)];
        Ok(Self { origin: origin.absolute(), text, file, on_disk, saved, undo, redo: Vec::new() })
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn file(&self) -> &LevelFile {
        &self.file
    }

    /// The text as it was last read or written.
    pub fn saved_text(&self) -> &str {
        &self.saved
    }

    pub fn is_saved(&self) -> bool {
        self.text == self.saved
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    /// Makes a change, and says whether there was any. With `continues`, it joins the last step of the history.
    pub fn edit(&mut self, continues: bool, change: impl FnOnce(&mut LevelFile)) -> Result<bool, String> {
        let mut file = self.file.clone();
        change(&mut file);
        file.raise_version();
        let text = patch::patch(&self.text, &self.file, &file)?;
        if text == self.text {
            return Ok(false);
        }
        if text.len() as u64 > limits::FILE_BYTES {
            return Err(format!("the level would pass the file size limit of {} MiB", limits::FILE_BYTES >> 20));
        }
        if let Some(step) = self.undo.pop_if(|_| continues) {
            step.apply(&mut self.text);
        }
        self.undo.push(Splice::between(&text, &self.text));
        self.redo.clear();
        self.text = text;
        self.file = file;
        Ok(true)
    }

    pub fn undo(&mut self) {
        self.redo.extend(self.undo.pop().map(|step| step.apply(&mut self.text)));
        self.read_back();
    }

    pub fn redo(&mut self) {
        self.undo.extend(self.redo.pop().map(|step| step.apply(&mut self.text)));
        self.read_back();
    }

    fn read_back(&mut self) {
        self.file = parse::strictly("", &self.text, VERSION).expect("every text in the history has parsed before");
    }

    pub fn has_changed_on_disk(&self) -> bool {
        self.origin.path().is_some() && self.origin.read_bytes().is_ok_and(|bytes| bytes != self.on_disk)
    }

    /// Writes the file in one step, in the encoding that it had. `overwrite` answers [`Unsaved::ChangedOnDisk`].
    pub fn save(&mut self, overwrite: bool) -> Result<(), Unsaved> {
        let path = self.origin.path().ok_or(Unsaved::NeedsPath)?.to_owned();
        if self.has_changed_on_disk() && !overwrite {
            return Err(Unsaved::ChangedOnDisk);
        }
        self.save_as(&path, true)
    }

    /// A level from a pack is saved as that whole pack, so that it keeps its images.
    pub fn save_as(&mut self, path: &Path, overwrite: bool) -> Result<(), Unsaved> {
        if disk::exists(path) && !overwrite {
            return Err(Unsaved::Exists);
        }
        let bytes = encoding::encode_like(&self.on_disk, &self.text);
        let origin = self.write(path, &bytes);
        let origin = origin.map_err(|cause| Unsaved::Failed(format!("Cannot write {}: {cause}", path.display())))?;
        self.origin = origin.absolute();
        self.on_disk = bytes;
        self.saved = self.text.clone();
        Ok(())
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> std::io::Result<Origin> {
        let Origin::Packed(old, name) = &self.origin else {
            return disk::write_atomically(path, bytes).map(|()| Origin::File(path.into()));
        };
        let old = Pack::open(old)?;
        let mut contents = old.contents()?;
        contents.insert(name.clone(), bytes.into());
        disk::write_atomically(path, &pack::encode(&old.start, &contents)?)?;
        Ok(Origin::Packed(path.into(), name.clone()))
    }
}
