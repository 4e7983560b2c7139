//! What can be done to a selection: move, turn, flip, raise, copy, paste and delete.

use bevy::math::{DVec2, IVec2};
use bevy_egui::egui::{self, Painter};

use super::Tool;
use crate::{
    app::theme,
    editor::{
        Editor,
        state::Subject,
        views::{Pointer, View, plan},
    },
    level::{
        Face, LevelFile, VERSION,
        edit::{
            heights::rounded,
            parts::Part,
            selection::{Motion, Selection, Turn},
        },
        parse,
        things::{Light, Thing},
        write,
    },
    world::{cells_between, wrap_degrees},
};

/// Where egui's memory holds the last copy, which so outlives the level that it came from.
const CLIPBOARD: &str = "copied part of a level";

/// A selection that has been moved, and nothing else since. It moves on without wiping out what it has lain over.
pub struct Afloat {
    before: LevelFile,
    selection: Selection,
    motion: Motion,
}

impl Afloat {
    /// Follows the map as it grows north and west.
    fn grow(&mut self, by: IVec2) {
        let shift = self.before.resize(Face::North, by.y) + self.before.resize(Face::West, by.x);
        let there = Motion::shift(shift.as_dvec2());
        self.selection = self.selection.moved(there);
        self.motion = Motion::shift(-shift.as_dvec2()).then(self.motion).then(there);
    }
}

impl Editor {
    pub fn move_selection(&mut self, motion: Motion) {
        let Some(bounds) = self.selection.bounds(self.draft.file()) else { return };
        let lift = || Afloat {
            before: self.draft.file().clone(),
            selection: self.selection.clone(),
            motion: Motion::default(),
        };
        let mut afloat = self.afloat.take().unwrap_or_else(lift);
        afloat.motion = afloat.motion.then(motion);
        if !self.selection.cells.is_empty() {
            let Some(shift) = self.make_room(motion.bounds(bounds)) else { return };
            if shift != IVec2::ZERO {
                afloat.grow(shift);
            }
        }
        let change = |file: &mut LevelFile| file.rearrange(&afloat.selection, afloat.motion);
        let outcome = self.draft.edit_from(Some(&afloat.before), self.is_mid_gesture, change);
        if self.take_outcome(outcome) {
            self.selection = afloat.selection.moved(afloat.motion);
            self.afloat = Some(afloat);
        }
    }

    pub fn turn(&mut self, turn: Turn) {
        if let Some(clip) = &mut self.pasting {
            return clip.turn_clip(turn);
        }
        let Selection { cells, things, has_start, .. } = &self.selection;
        let is_one_thing = cells.is_empty() && things.len() + usize::from(*has_start) == 1;
        match (turn, self.selection.bounds(self.draft.file())) {
            (_, None) => self.status = "Select something first".into(),
            (Turn::Clockwise, _) if is_one_thing => self.turn_on_the_spot(45.0),
            (Turn::Anticlockwise, _) if is_one_thing => self.turn_on_the_spot(-45.0),
            (_, Some(bounds)) => self.move_selection(Motion::turn(turn, bounds)),
        }
    }

    fn turn_on_the_spot(&mut self, degrees: f64) {
        let index = self.selection.things.first().copied();
        self.edit(|file| match index {
            Some(index) => {
                if let Some(facing) = file.things.get_mut(index).and_then(Thing::facing_mut) {
                    *facing = Some(wrap_degrees(facing.unwrap_or(0.0) + degrees));
                }
            }
            None => file.player.facing = wrap_degrees(file.player.facing + degrees),
        });
    }

    pub fn raise_selection(&mut self, part: Part, by: f64) {
        if self.selection.is_empty() {
            self.status = "Select something first".into();
        }
        self.raise(&self.selection.clone(), part, by);
    }

    /// Things stand on their floors, and so are raised only when no cell is.
    pub fn raise(&mut self, selection: &Selection, part: Part, by: f64) {
        self.edit(|file| {
            if !selection.cells.is_empty() {
                return selection.storeys(file).for_each(|storey| file.raise(storey, &selection.cells, part, by));
            }
            for &index in &selection.things {
                let (height, usual) = match file.things.get_mut(index) {
                    Some(Thing::Prop(prop)) => (&mut prop.height, 0.0),
                    Some(Thing::Light(light)) => (&mut light.height, Light::USUAL_HEIGHT),
                    _ => continue,
                };
                let raised = rounded(height.unwrap_or(usual) + by);
                *height = (raised != usual).then_some(raised);
            }
        });
    }

    pub fn delete_selection(&mut self) {
        if self.subject != Subject::Selection {
            return;
        }
        let selection = std::mem::take(&mut self.selection);
        self.edit(|file| file.delete(&selection));
        self.link = None;
        self.drag = None;
    }

    pub fn copy(&mut self, egui: &egui::Context) {
        let Some(clip) = self.draft.file().copy(self.draft.origin(), &self.selection) else {
            self.status = "Select something first".into();
            return;
        };
        egui.copy_text(write::level(&clip));
        egui.data_mut(|data| data.insert_temp(CLIPBOARD.into(), clip));
        self.status = "Copied. It can be pasted here, or in another level.".into();
    }

    pub fn cut(&mut self, egui: &egui::Context) {
        self.copy(egui);
        self.subject = Subject::Selection;
        self.delete_selection();
    }

    /// Takes up what the system's clipboard holds if that is a level, as from another window, or else our last copy.
    pub fn start_pasting(&mut self, egui: &egui::Context) {
        let offered = |event: &egui::Event| match event {
            egui::Event::Paste(text) | egui::Event::Text(text) => parse::strictly("", text, VERSION).ok(),
            _ => None,
        };
        let offered: Option<LevelFile> = egui.input(|input| input.events.iter().find_map(offered));
        self.take_tool(Tool::Select);
        self.pasting = offered.or_else(|| egui.data(|data| data.get_temp(CLIPBOARD.into())));
        if self.pasting.is_none() {
            self.status = "Nothing has been copied".into();
        }
    }

    pub(super) fn paste(&mut self, pointer: Pointer) {
        let Some(clip) = self.pasting.take() else { return };
        let [first, last] = paste_bounds(&clip, pointer);
        let fills_level = self.draft.file().is_blank() && clip.any_start().is_some();
        let corner = if fills_level { -first } else { IVec2::ZERO };
        let Some(grown) = self.make_room([first + corner, last + corner]) else { return };
        let shift = corner + grown;
        let origin = self.draft.origin().clone();
        let storey = self.storey;
        let mut pasted = Selection::default();
        if self.edit(|file| pasted = file.paste(&origin, &clip, storey, first + shift)) {
            self.select(pasted);
            if fills_level {
                self.begin_at_corner(corner);
            }
        }
    }
}

/// A clip hangs from the pointer by its middle.
fn paste_bounds(clip: &LevelFile, pointer: Pointer) -> [IVec2; 2] {
    let things = clip.things.iter().map(|thing| thing.at().floor()).fold(DVec2::ZERO, DVec2::max);
    let last = (clip.size() - 1).max(things.min(DVec2::splat(4096.0)).as_ivec2());
    let first = pointer.cell - last / 2;
    [first, first + last]
}

pub fn mark_paste(painter: &Painter, editor: &mut Editor, view: &View, pointer: Pointer) {
    let Some(clip) = &editor.pasting else { return };
    let [first, last] = paste_bounds(clip, pointer);
    if let View::Plan { map, art } = *view {
        let mut shifted = map;
        shifted.centre -= first.as_dvec2();
        plan::draw_ghost(painter, shifted, clip, &mut editor.pictures, art);
    }
    let [low, high] = view.visible_cells();
    let cells = cells_between(first.max(low), last.min(high));
    view.tint(painter, pointer.storey, cells, theme::CRYSTAL.gamma_multiply(0.2));
}
