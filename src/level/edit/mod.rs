//! Editing a level without a window. The text stays the source of truth: every change is a small edit to it.

mod access;
pub mod building;
mod clip;
mod encoding;
pub mod flights;
pub mod heights;
mod history;
mod legend;
pub mod map;
pub mod names;
pub mod parts;
mod patch;
pub mod selection;
pub mod shapes;
#[cfg(test)]
mod tests;
pub mod wiring;

use std::{cell::LazyCell, path::Path};

use glam::IVec2;

use super::{
    Face, LevelFile, Origin, Report, VERSION, disk, limits,
    outline::Node,
    pack::{self, Pack},
    parse, text,
};
use history::{History, State};

/// A level being edited.
pub struct Draft {
    origin: Origin,
    history: History,
    file: LevelFile,
    /// The file as it was when last read or written, and its text.
    on_disk: Vec<u8>,
    saved: String,
    presence: Presence,
}

/// Whether a draft's file is there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    /// It has never had one, and its path is only a suggestion.
    New,
    There,
    /// It has been deleted or renamed, so the draft may be the last copy.
    Gone,
}

/// Why a draft was not saved.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Unsaved {
    #[error("It has no file of its own yet.")]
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
        let mut draft = Self::new(origin, origin.read()?)?;
        draft.on_disk = origin.read_bytes().unwrap_or_default();
        draft.presence = Presence::There;
        Ok(draft)
    }

    /// A level that has no file yet.
    pub fn new(origin: &Origin, text: String) -> Result<Self, Report> {
        let file = parse::strictly(&origin.to_string(), &text, VERSION)?;
        let history = History::new(text.clone());
        Ok(Self { origin: origin.absolute(), history, file, on_disk: Vec::new(), saved: text, presence: Presence::New })
    }

    /// Unsaved work from an earlier run, as one step of history after the text that it was made from.
    pub fn recover(origin: &Origin, saved: String, text: String, is_new: bool) -> Result<Self, Report> {
        let mut draft = Self::new(origin, saved)?;
        draft.file = parse::strictly(&origin.to_string(), &text, VERSION)?;
        if text != draft.saved {
            draft.history.push(State { text, anchor: IVec2::ZERO }, false);
        }
        if !is_new {
            // A file that has changed since must not pass for the one that the work was made from.
            let unchanged = origin.read_bytes().ok().filter(|bytes| text::decode(bytes) == draft.saved);
            draft.on_disk = unchanged.unwrap_or_else(|| draft.saved.clone().into());
            draft.presence = Presence::There;
            draft.look_for_file();
        }
        Ok(draft)
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    pub fn text(&self) -> &str {
        &self.history.now().text
    }

    pub fn file(&self) -> &LevelFile {
        &self.file
    }

    /// Where the cell that was (0, 0) on opening is now.
    pub fn anchor(&self) -> IVec2 {
        self.history.now().anchor
    }

    /// The text as it was last read or written.
    pub fn saved_text(&self) -> &str {
        &self.saved
    }

    /// Whether dropping it would lose nothing.
    pub fn is_saved(&self) -> bool {
        self.text() == self.saved && self.presence != Presence::Gone
    }

    pub fn presence(&self) -> Presence {
        self.presence
    }

    /// Notices that the file has gone, or come back. Returns whether it has done either.
    pub fn look_for_file(&mut self) -> bool {
        let Some(path) = self.origin.path().filter(|_| self.presence != Presence::New) else { return false };
        let found = if disk::is_file(path) { Presence::There } else { Presence::Gone };
        std::mem::replace(&mut self.presence, found) != found
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    /// The legend's characters in the order of the text, in which a new one comes last.
    pub fn legend_order(&self) -> Vec<char> {
        let root = Node::scan(self.text()).unwrap_or_default();
        let entries = root.item(self.text(), "legend").into_iter().flat_map(|legend| &legend.value.items);
        entries.filter_map(|entry| entry.key(self.text())?.chars().next()).collect()
    }

    /// Makes a change, and says whether there was any. With `continues`, it joins the last step of the history.
    ///
    /// The portals and wires that it leaves loose are dropped, and so are the legend entries that it leaves unused.
    pub fn edit(&mut self, continues: bool, change: impl FnOnce(&mut LevelFile)) -> Result<bool, String> {
        self.edit_from(None, continues, change)
    }

    /// The same, but with `start` the change is made to that earlier value, in place of all that has happened since.
    pub fn edit_from(
        &mut self,
        start: Option<&LevelFile>,
        continues: bool,
        change: impl FnOnce(&mut LevelFile),
    ) -> Result<bool, String> {
        let is_from_now = start.is_none();
        let start = start.unwrap_or(&self.file);
        let mut file = start.clone();
        change(&mut file);
        file.raise_version();
        // A brush that rests on one face asks for the same change in every frame.
        if is_from_now && file == self.file {
            return Ok(false);
        }
        let text = patch::patch(self.text(), &self.file, &file)?;

        // As a second patch, so that in each it is plain which line has become which.
        let mut tidied = file.clone();
        tidied.drop_loose_links(start);
        let outline = LazyCell::new(|| Node::scan(&text).unwrap_or_default());
        for key in &(&start.used_keys() | &file.used_keys()) - &tidied.used_keys() {
            if !tidied.is_stood_on(key) && !has_comment(&text, &outline, key) {
                tidied.legend.remove(&key);
            }
        }
        drop(outline);
        let text = if tidied == file { text } else { patch::patch(&text, &file, &tidied)? };
        self.commit(text, tidied, IVec2::ZERO, continues)
    }

    /// Moves an edge of the map outwards, or inwards.
    pub fn resize(&mut self, continues: bool, edge: Face, cells: i32) -> Result<bool, String> {
        let mut file = self.file.clone();
        let shift = file.resize(edge, cells);
        file.drop_loose_links(&self.file);
        let text = patch::patch(self.text(), &self.file, &file)?;
        self.commit(text, file, shift, continues)
    }

    fn commit(&mut self, text: String, file: LevelFile, shift: IVec2, continues: bool) -> Result<bool, String> {
        if text == self.text() {
            return Ok(false);
        }
        if text.len() as u64 > limits::FILE_BYTES {
            return Err(format!("the level would pass the file size limit of {} MiB", limits::FILE_BYTES >> 20));
        }
        self.history.push(State { text, anchor: self.anchor() + shift }, continues);
        self.file = file;
        Ok(true)
    }

    pub fn undo(&mut self) {
        self.history.undo();
        self.read_back();
    }

    pub fn redo(&mut self) {
        self.history.redo();
        self.read_back();
    }

    fn read_back(&mut self) {
        self.file = parse::strictly("", self.text(), VERSION).expect("every text in the history has parsed before");
    }

    pub fn has_changed_on_disk(&self) -> bool {
        let has_file = self.origin.path().is_some() && self.presence != Presence::New;
        has_file && self.origin.read_bytes().is_ok_and(|bytes| bytes != self.on_disk)
    }

    /// Writes the file in one step, in the encoding that it had. `overwrite` answers [`Unsaved::ChangedOnDisk`].
    pub fn save(&mut self, overwrite: bool) -> Result<(), Unsaved> {
        let path = self.origin.path().filter(|_| self.presence != Presence::New).ok_or(Unsaved::NeedsPath)?.to_owned();
        if self.has_changed_on_disk() && !overwrite {
            return Err(Unsaved::ChangedOnDisk);
        }
        self.save_as(&path, true)
    }

    /// In another folder its paths are rewritten, in the history too. A level from a pack is saved as that whole pack.
    pub fn save_as(&mut self, path: &Path, overwrite: bool) -> Result<(), Unsaved> {
        if disk::exists(path) && !overwrite {
            return Err(Unsaved::Exists);
        }
        let origin = match &self.origin {
            Origin::Packed(_, name) => Origin::Packed(disk::absolute(path), name.clone()),
            _ => Origin::File(disk::absolute(path)),
        };
        let folder = |origin: &Origin| disk::real(&origin.resolve("."));
        let is_moved = matches!(origin, Origin::File(_)) && folder(&origin) != folder(&self.origin);
        let rebase = |text: &str| rebased(text, &self.origin, &origin);
        let text = if is_moved { rebase(self.text()).map_err(Unsaved::Failed)? } else { self.text().into() };
        let bytes = encoding::encode_like(&self.on_disk, &text);
        let written = self.write(path, &bytes);
        written.map_err(|cause| Unsaved::Failed(format!("Cannot write {}: {cause}", path.display())))?;

        if is_moved {
            self.history.rewrite(text.clone(), |text| rebase(text).unwrap_or_else(|_| text.into()));
            self.read_back();
        }
        self.origin = origin;
        self.on_disk = bytes;
        self.saved = text;
        self.presence = Presence::There;
        Ok(())
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> std::io::Result<()> {
        let Origin::Packed(old, name) = &self.origin else { return disk::write_atomically(path, bytes) };
        // If the pack has gone its other files have too, but the level need not.
        let (start, mut contents) = match disk::exists(old) {
            true => Pack::open(old).and_then(|old| Ok((old.start.clone(), old.contents()?)))?,
            false => (name.clone(), pack::Contents::default()),
        };
        contents.insert(name.clone(), bytes.into());
        disk::write_atomically(path, &pack::encode(&start, &contents)?)
    }
}

fn rebased(text: &str, old: &Origin, new: &Origin) -> Result<String, String> {
    let file: LevelFile = parse::strictly("", text, VERSION).map_err(|report| report.first_cause().to_owned())?;
    let mut moved = file.clone();
    moved.rebase(old, new);
    if moved == file { Ok(text.into()) } else { patch::patch(text, &file, &moved) }
}

/// Whether a legend entry has a comment in it or beside it, which shows that its author cares for it.
fn has_comment(text: &str, root: &Node, key: char) -> bool {
    let entry = root.item(text, "legend").and_then(|legend| legend.value.item(text, &key.to_string()));
    entry.is_some_and(|entry| {
        let end = text[entry.range.end..].find('\n').map_or(text.len(), |rest| entry.range.end + rest);
        ["//", "/*"].iter().any(|mark| text[entry.value.range.start..end].contains(mark))
    })
}
