//! What a click or a drag does with each tool, on the plan and in the 3D view alike.

pub mod arranging;
pub mod linking;
mod painting;
mod selecting;

use bevy::{
    input::keyboard::KeyCode,
    math::{DVec2, IVec2},
};
use bevy_egui::egui::{self, Painter, PointerButton, Pos2, Response, Vec2};

use super::{
    Editor,
    state::Subject,
    views::{Pointer, View, eye::Eye},
};
use crate::level::{
    edit::{building::Piece, names::Role},
    things::Thing,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Select,
    Paint,
    Line,
    Rectangle,
    Fill,
    Pick,
    Room,
    Link,
    Stair,
    Ramp,
    Bridge,
}

/// Each with the position of its key, and that key's name.
pub const TOOLS: [(Tool, KeyCode, &str); 11] = [
    (Tool::Select, KeyCode::Digit1, "1"),
    (Tool::Paint, KeyCode::Digit2, "2"),
    (Tool::Line, KeyCode::Digit3, "3"),
    (Tool::Rectangle, KeyCode::Digit4, "4"),
    (Tool::Fill, KeyCode::Digit5, "5"),
    (Tool::Pick, KeyCode::Digit6, "6"),
    (Tool::Room, KeyCode::Digit7, "7"),
    (Tool::Link, KeyCode::Digit8, "8"),
    (Tool::Stair, KeyCode::Digit9, "9"),
    (Tool::Ramp, KeyCode::Digit0, "0"),
    (Tool::Bridge, KeyCode::KeyB, "B"),
];

impl Tool {
    pub fn help(self, brush: &Brush) -> &'static str {
        match (self, brush) {
            (Self::Select, _) => {
                "Click a thing or a cell, or drag out a region. Shift adds. Drag what is selected to move it."
            }
            (Self::Paint, Brush::Thing(_) | Brush::Start) => "Click to place it.",
            (Self::Paint, Brush::Surface(_)) => {
                "Click a wall or a floor to paint it. Shift paints the ceiling on the plan, and all of a wall in 3D."
            }
            (Self::Paint, _) => "Click or drag to paint. Past the edge, the map grows.",
            (Self::Line, _) => "Drag to draw a line.",
            (Self::Rectangle, _) => "Drag to fill a rectangle; with Shift, only its edge.",
            (Self::Fill, _) => "Click to repaint all touching cells of one tile.",
            (Self::Pick, _) => {
                "Click to take up a thing or a tile, or in 3D a surface. Alt and a click picks with any tool."
            }
            (Self::Room, _) => "Drag from corner to corner to draw a room with its walls. Start on a wall to share it.",
            (Self::Link, _) => {
                "Click two wall faces for a portal, or a lever, crystal, area or enemy and then a door, lift or mirror."
            }
            (Self::Stair | Self::Ramp, _) => {
                "Drag from the bottom to the top. If a higher floor lies there, it meets it."
            }
            (Self::Bridge, _) => "Drag from one bank to the other.",
        }
    }

    /// Whether it puts down what is in hand.
    pub fn paints(self) -> bool {
        matches!(self, Self::Paint | Self::Line | Self::Rectangle | Self::Fill)
    }
}

/// What is in hand.
#[derive(Clone, Debug, PartialEq)]
pub enum Brush {
    /// An entry of the legend.
    Tile(char),
    Piece(Piece),
    Eraser,
    Surface(String),
    Thing(Box<Thing>),
    /// The player's.
    Start,
}

impl Brush {
    fn is_placed(&self) -> bool {
        matches!(self, Self::Thing(_) | Self::Start)
    }
}

/// A gesture from the press of the button to its release.
pub struct Drag {
    is_on_plan: bool,
    start: Pointer,
    pressed_at: Pos2,
    /// The last that the pointer was on.
    end: Pointer,
    /// It has gone further than a hand shakes.
    has_moved: bool,
    /// The cells that it has passed over.
    trail: Vec<IVec2>,
    grip: Option<Grip>,
}

/// How a selection that is being moved is held.
#[derive(Clone, Copy)]
enum Grip {
    Cells,
    /// By a thing that is now `at`, and whose foot shows so far from the pointer.
    Thing {
        at: DVec2,
        offset: Vec2,
    },
}

impl Editor {
    pub fn take_tool(&mut self, tool: Tool) {
        if tool.paints() && tool != Tool::Paint && self.brush.is_placed() {
            self.brush = Brush::Piece(Piece::Wall);
        }
        self.tool = tool;
        self.drag = None;
        self.link = None;
        self.pasting = None;
        self.status.clear();
    }

    /// Takes something in hand, and shows its fields if it has any.
    pub fn choose(&mut self, brush: Brush) {
        match &brush {
            Brush::Tile(key) => self.subject = Subject::Tile(*key),
            Brush::Surface(name) => self.subject = Subject::Named(Role::Surface, name.clone()),
            _ => {}
        }
        self.take_brush(brush);
    }

    /// A blank level's first cells go to the map's corner, wherever they are drawn. The views go along.
    fn begin_at_corner(&mut self, shift: IVec2) {
        self.plan.centre += shift.as_dvec2();
        self.eye = Eye::at_start(self.draft.file());
    }

    /// Takes something in hand, and a tool that can put it down if the present one cannot.
    pub fn take_brush(&mut self, brush: Brush) {
        let is_wall_or_floor = matches!(
            brush,
            Brush::Tile(_) | Brush::Surface(_) | Brush::Eraser | Brush::Piece(Piece::Wall | Piece::Floor | Piece::Yard)
        );
        let keeps_tool = self.tool.paints() && is_wall_or_floor;
        self.brush = brush;
        self.take_tool(if keeps_tool { self.tool } else { Tool::Paint });
    }
}

/// Where a button went down, or came up, in this frame. In a slow frame the pointer has moved on since.
pub fn button_event(egui: &egui::Context, wanted: PointerButton, is_down: bool) -> Option<Pos2> {
    let position = |event: &egui::Event| match *event {
        egui::Event::PointerButton { pos, button, pressed, .. } if button == wanted && pressed == is_down => Some(pos),
        _ => None,
    };
    egui.input(|input| input.events.iter().find_map(position))
}

/// Where a button went down on a view, with nothing over it.
pub fn press_on(response: &Response, editor: &Editor, button: PointerButton) -> Option<Pos2> {
    let position = button_event(&response.ctx, button, true).filter(|_| !editor.held.is_blocked)?;
    (response.rect.contains(position) && response.ctx.layer_id_at(position) == Some(response.layer_id))
        .then_some(position)
}

/// Lets the pointer work on a view, and marks what it would do. Returns what it is on.
pub fn work(response: &Response, painter: &Painter, editor: &mut Editor, view: &View) -> Option<Pointer> {
    let egui = &response.ctx;
    if let Some(position) = press_on(response, editor, PointerButton::Primary) {
        egui.memory_mut(egui::Memory::stop_text_input);
        if let Some(pointer) = view.pointer(editor, position) {
            press(editor, view, pointer, position);
        }
    }
    if let Some(mut drag) = editor.drag.take_if(|drag| drag.is_on_plan == view.is_plan()) {
        let released_at = button_event(egui, PointerButton::Primary, false);
        if let Some(position) = released_at.or(egui.pointer_latest_pos()) {
            follow(editor, view, &mut drag, position);
        }
        let pointer = drag.end;
        if released_at.is_none() && egui.input(|input| input.pointer.primary_down()) {
            mark_drag(painter, editor, view, &drag);
            editor.drag = Some(drag);
        } else if editor.tool == Tool::Select {
            let is_double = egui.input(|input| input.pointer.button_double_clicked(PointerButton::Primary));
            selecting::release(editor, &drag, is_double);
        } else {
            painting::release(editor, &drag);
        }
        return Some(pointer);
    }

    let pointer = view.pointer(editor, response.hover_pos().filter(|_| !editor.is_asking())?)?;
    match editor.tool {
        _ if editor.pasting.is_some() => arranging::mark_paste(painter, editor, view, pointer),
        Tool::Link => linking::mark(painter, editor, view, pointer),
        _ => view.mark_pointer(painter, pointer),
    }
    Some(pointer)
}

fn press(editor: &mut Editor, view: &View, pointer: Pointer, position: Pos2) {
    editor.storey = pointer.storey.min(editor.draft.file().top_storey());
    editor.status.clear();
    let grip = match editor.tool {
        _ if editor.pasting.is_some() => return editor.paste(pointer),
        tool if tool == Tool::Pick || editor.held.alt => return painting::pick(editor, pointer),
        Tool::Link => return linking::press(editor, pointer),
        Tool::Fill => return painting::fill(editor, pointer),
        Tool::Select => selecting::press(editor, view, pointer, position),
        Tool::Paint if editor.brush.is_placed() => return painting::place(editor, pointer),
        _ => None,
    };
    editor.drag = Some(Drag {
        is_on_plan: view.is_plan(),
        start: pointer,
        pressed_at: position,
        end: pointer,
        has_moved: false,
        trail: vec![pointer.cell],
        grip,
    });
}

fn follow(editor: &mut Editor, view: &View, drag: &mut Drag, position: Pos2) {
    const SHAKE: f32 = 4.0;
    drag.has_moved |= position.distance(drag.pressed_at) > SHAKE;
    let offset = match drag.grip {
        Some(Grip::Thing { offset, .. }) => offset,
        _ => Vec2::ZERO,
    };
    if drag.has_moved {
        drag.end = view.pointer(editor, position + offset).unwrap_or(drag.end);
    }
    match drag.grip {
        Some(_) => selecting::follow(editor, drag),
        None => painting::follow(editor, drag),
    }
}

fn mark_drag(painter: &Painter, editor: &Editor, view: &View, drag: &Drag) {
    if editor.tool == Tool::Select {
        selecting::mark(painter, editor, view, drag);
    } else {
        painting::mark(painter, editor, view, drag);
    }
}
