//! All that the editor remembers, and the one way in which its draft changes.

use std::sync::Arc;

use bevy::{math::DVec2, prelude::*};
use bevy_egui::egui;

use super::{
    files::{Next, dialog::Dialog, questions::Question},
    keys::Held,
    layout::Layout,
    palette::{self, Shelf},
    tools::{Brush, Drag, Tool, arranging::Afloat, linking::LinkStart},
    views::{eye::Eye, scene::Wheel},
};
use crate::{
    app::{map_view::MapView, pictures::Pictures},
    level::{
        Face, LevelFile, Report,
        edit::{
            Draft,
            building::Piece,
            map::Characters,
            names::Role,
            selection::{Motion, Selection},
        },
        limits,
        tiles::TileSpec,
    },
    window::recovery::Recovery,
};

/// What the properties panel shows.
#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    Level,
    Logic,
    Selection,
    /// An entry of the legend, and so every cell that holds it.
    Tile(char),
    /// A surface, a sprite or a kind.
    Named(Role, String),
}

/// What is worked out from the draft once for each change, and not for each frame.
pub struct Survey {
    storey: u8,
    pub map: Characters,
    /// What lies under that storey, and the next one over it.
    pub below: Characters,
    pub above: Characters,
    pub legend_order: Vec<char>,
    /// What each of the palette's pieces is in this level.
    pub samples: Vec<TileSpec>,
}

/// It outlives a test play, and goes only when the editor is closed.
#[derive(Resource)]
pub struct Editor {
    pub draft: Draft,
    /// What is wrong with the draft. While that includes an error, the 3D view shows the last good version.
    pub report: Report,
    /// The draft has changed since it was compiled.
    pub is_stale: bool,
    survey: Option<Arc<Survey>>,
    /// The draft's anchor, as far as the views have followed it.
    anchor: IVec2,
    /// A drag is one step of the history, however many changes it makes.
    pub is_mid_gesture: bool,

    pub recovery: Recovery,
    /// The draft has changed since the recovery file was written.
    pub is_unkept: bool,
    /// Why that file cannot be written.
    pub recovery_fault: Option<String>,
    pub question: Option<Question>,
    pub dialog: Option<Dialog>,
    /// Where to go at the end of this frame. Any question about it has been answered.
    pub next: Option<Next>,

    pub tool: Tool,
    pub brush: Brush,
    pub storey: u8,
    pub selection: Selection,
    pub subject: Subject,
    pub afloat: Option<Afloat>,
    /// A clip that follows the pointer until a click lays it down.
    pub pasting: Option<LevelFile>,
    pub drag: Option<Drag>,
    pub link: Option<LinkStart>,
    pub wheel: Wheel,
    pub held: Held,

    pub layout: Layout,
    /// The layout and the eye's position in the last frame.
    pub shown_layout: Layout,
    pub shown_eye: DVec2,
    pub eye: Eye,
    /// A zoom of 0 asks for the whole map to be fitted in.
    pub plan: MapView,
    /// The centre and the zoom that last did so.
    pub fitted: (DVec2, f32),
    pub pictures: Pictures,
    pub shelf: Shelf,
    pub search: String,
    pub toolbar_height: f32,
    /// The widget that was being typed in during the last frame.
    pub focused: Option<egui::Id>,
    /// This is its first frame, in which the key that opened it is still down.
    pub is_opening: bool,
    /// The outcome of the last action.
    pub status: String,
}

impl Editor {
    pub fn new(draft: Draft) -> Self {
        let file = draft.file();
        Self {
            report: Report::default(),
            is_stale: true,
            survey: None,
            anchor: draft.anchor(),
            is_mid_gesture: false,
            recovery: Recovery::default(),
            is_unkept: true,
            recovery_fault: None,
            question: None,
            dialog: None,
            next: None,
            tool: if file.is_blank() { Tool::Room } else { Tool::Paint },
            brush: Brush::Piece(Piece::Wall),
            storey: file.player.storey.min(file.top_storey()),
            selection: Selection::default(),
            subject: Subject::Level,
            afloat: None,
            pasting: None,
            drag: None,
            link: None,
            wheel: Wheel::default(),
            held: Held::default(),
            layout: Layout::Plan,
            shown_layout: Layout::Plan,
            shown_eye: DVec2::ZERO,
            eye: Eye::at_start(file),
            plan: MapView::new(0.0),
            fitted: (DVec2::ZERO, 0.0),
            pictures: Pictures::default(),
            shelf: Shelf::Tiles,
            search: String::new(),
            toolbar_height: 60.0,
            focused: None,
            is_opening: true,
            status: String::new(),
            draft,
        }
    }

    /// Whether a question or a file dialog has the keyboard and the pointer.
    pub fn is_asking(&self) -> bool {
        self.question.is_some() || self.dialog.is_some()
    }

    pub fn survey(&mut self) -> Arc<Survey> {
        let file = self.draft.file();
        let storey = self.storey;
        self.survey.take_if(|survey| survey.storey != storey);
        let survey = || Survey {
            storey,
            map: Characters::of(file, storey),
            below: Characters::under(file, storey),
            above: Characters::of(file, storey + 1),
            legend_order: self.draft.legend_order(),
            samples: palette::PIECES.iter().map(|(_, piece)| file.sample(piece)).collect(),
        };
        self.survey.get_or_insert_with(|| Arc::new(survey())).clone()
    }

    /// Returns whether the change could be made.
    pub fn edit(&mut self, change: impl FnOnce(&mut LevelFile)) -> bool {
        let outcome = self.draft.edit(self.is_mid_gesture, change);
        self.take_outcome(outcome)
    }

    pub fn resize(&mut self, edge: Face, cells: i32) -> bool {
        let outcome = self.draft.resize(self.is_mid_gesture, edge, cells);
        self.take_outcome(outcome)
    }

    pub fn take_outcome(&mut self, outcome: Result<bool, String>) -> bool {
        match &outcome {
            Ok(false) => {}
            Ok(true) => {
                self.is_mid_gesture = true;
                self.status.clear();
                self.follow_draft();
            }
            Err(cause) => self.status = format!("Not changed: {cause}"),
        }
        outcome.is_ok()
    }

    /// Grows the map north and west until it can hold a rectangle. Returns what that has added to every position.
    pub fn make_room(&mut self, [first, last]: [IVec2; 2]) -> Option<IVec2> {
        let shift = (-first).max(IVec2::ZERO);
        if ((last + 1).max(self.draft.file().size()) + shift).max_element() > limits::MAP_SIDE as i32 {
            self.status = format!("Not changed: a map is at most {} cells a side", limits::MAP_SIDE);
            return None;
        }
        let mut edges = [(Face::North, shift.y), (Face::West, shift.x)].into_iter().filter(|&(_, cells)| cells > 0);
        edges.all(|(edge, cells)| self.resize(edge, cells)).then_some(shift)
    }

    /// Undoes or redoes.
    pub fn travel(&mut self, step: fn(&mut Draft)) {
        let things = self.draft.file().things.len();
        step(&mut self.draft);
        // The places in the list no longer mean the same things.
        if self.draft.file().things.len() != things || self.afloat.is_some() {
            self.selection = Selection::default();
        }
        self.is_mid_gesture = false;
        self.drag = None;
        self.link = None;
        self.status.clear();
        self.follow_draft();
    }

    /// Goes on with another version of the same level.
    pub fn replace_draft(&mut self, draft: Draft) {
        self.anchor = draft.anchor();
        self.draft = draft;
        self.selection = Selection::default();
        self.drag = None;
        self.link = None;
        self.follow_draft();
    }

    /// Brings all else into line with a draft that has changed.
    pub fn follow_draft(&mut self) {
        self.is_stale = true;
        self.is_unkept = true;
        self.survey = None;
        self.afloat = None;

        let shift = self.draft.anchor() - std::mem::replace(&mut self.anchor, self.draft.anchor());
        if shift != IVec2::ZERO {
            self.eye.at += shift.as_dvec2();
            self.plan.centre += shift.as_dvec2();
            self.selection = self.selection.moved(Motion::shift(shift.as_dvec2()));
            self.link = None;
        }
        let file = self.draft.file();
        self.storey = self.storey.min(file.top_storey());
        self.eye.storey = self.eye.storey.min(file.top_storey());
        self.selection.things.retain(|&index| index < file.things.len());
        if matches!(self.brush, Brush::Tile(key) if !file.legend.contains_key(&key)) {
            self.brush = Brush::Piece(Piece::Wall);
        }
    }

    pub fn select(&mut self, selection: Selection) {
        self.selection = selection;
        self.subject = Subject::Selection;
        self.afloat = None;
    }

    pub fn go_to_storey(&mut self, storey: u8) {
        self.storey = storey.min(self.draft.file().top_storey());
        self.eye.storey = self.storey;
        self.eye.elevation = None;
        self.drag = None;
    }
}
