//! The Link tool: portals between faces, and wires from switches.

use bevy::math::DVec2;
use bevy_egui::egui::{Color32, Painter};

use crate::{
    editor::{
        Editor,
        views::{Object, Pointer, View, plan::face_middle},
    },
    level::{
        Face, LevelFile, PortalEnd,
        edit::{parts::Part, selection::Selection, shapes::Region},
        things::Thing,
    },
};

/// The first end of a link that is being made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LinkStart {
    Portal(PortalEnd),
    Switch(usize),
}

impl LinkStart {
    fn under(file: &LevelFile, pointer: Pointer) -> Option<Self> {
        let is_switch = |thing: &Thing| thing.clone().targets_mut().is_some();
        match pointer.object {
            Some(Object::Thing(index)) if file.things.get(index).is_some_and(is_switch) => Some(Self::Switch(index)),
            _ => face_under(file, pointer).map(Self::Portal),
        }
    }

    fn place(self, file: &LevelFile) -> Option<(u8, DVec2)> {
        match self {
            Self::Portal(end) => Some((end.storey, face_middle(end))),
            Self::Switch(index) => Object::Thing(index).place(file),
        }
    }
}

/// The face that is pointed at or, on the plan, the nearest of its cell that can hold a portal, from either side.
fn face_under(file: &LevelFile, pointer: Pointer) -> Option<PortalEnd> {
    let Pointer { cell, storey, .. } = pointer;
    if let Some(face) = pointer.face {
        return Some(PortalEnd { cell, face, storey }).filter(|&end| file.can_hold_portal(end));
    }
    let both_sides = |face: Face| {
        [PortalEnd { cell, face, storey }, PortalEnd { cell: cell + face.outward(), face: face.opposite(), storey }]
    };
    let faces = Face::ALL.into_iter().flat_map(both_sides).filter(|&end| file.can_hold_portal(end));
    faces.filter(|_| pointer.part == Part::Whole).min_by_key(|&end| face_middle(end).distance(pointer.point).to_bits())
}

pub fn mark(painter: &Painter, editor: &Editor, view: &View, pointer: Pointer) {
    let file = editor.draft.file();
    let is_wiring = matches!(editor.link, Some(LinkStart::Switch(_)));
    let under = LinkStart::under(file, pointer).filter(|_| !is_wiring).and_then(|end| end.place(file));
    let (storey, point) = under.unwrap_or((pointer.storey, pointer.point));
    view.mark_pointer(painter, pointer);
    let Some(tip) = view.to_screen(storey, point) else { return };
    painter.circle_stroke(tip, 6.0, (2.0, Color32::WHITE));
    if let Some(start) =
        editor.link.and_then(|start| start.place(file)).and_then(|(storey, at)| view.to_screen(storey, at))
    {
        painter.line_segment([start, tip], (2.0, Color32::WHITE));
    }
}

pub fn press(editor: &mut Editor, pointer: Pointer) {
    let file = editor.draft.file();
    match (editor.link.take(), face_under(file, pointer)) {
        (None, _) => {
            editor.link = LinkStart::under(file, pointer);
            editor.status = match editor.link {
                Some(LinkStart::Portal(_)) => "Now click the other end. The same face again removes its portal.",
                Some(LinkStart::Switch(_)) => "Now click a door, a lift or a thin mirror.",
                None => "A portal starts on a wall that faces a floor, and a wire on a switch or an enemy.",
            }
            .into();
        }
        (Some(LinkStart::Portal(from)), Some(to)) if from == to => _ = editor.edit(|file| file.unlink_portal(from)),
        (Some(LinkStart::Portal(from)), Some(to)) => {
            editor.edit(|file| file.link_portal(from, to));
            editor.select(Selection { storey: to.storey, cells: Region::from_iter([to.cell]), ..Selection::default() });
        }
        (start @ Some(LinkStart::Portal(_)), None) => {
            editor.link = start;
            editor.status = "A portal ends on a plain wall that faces a floor. Esc gives up.".into();
        }
        (Some(LinkStart::Switch(index)), _) => {
            let mut result = Ok(());
            editor.edit(|file| result = file.link_switch(index, pointer.storey, pointer.cell));
            if let Err(cause) = result {
                editor.status = cause.into();
            }
        }
    }
}
