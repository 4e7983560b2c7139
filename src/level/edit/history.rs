//! Undo and redo, kept as the differences between texts.

use glam::IVec2;

/// Rewriting a history stops after this much text, so that it never takes long.
const MOST_REWRITTEN: usize = 32 << 20;

/// A level at one moment.
#[derive(Clone)]
pub struct State {
    pub text: String,
    /// Where the cell that was (0, 0) at first is now. It moves when the map grows north or west.
    pub anchor: IVec2,
}

/// Puts `text` in place of the `length` bytes at `at`.
struct Step {
    at: usize,
    length: usize,
    text: String,
    anchor: IVec2,
}

impl Step {
    /// The smallest step that turns `from` into `to`.
    fn between(from: &str, to: &State) -> Self {
        let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| {
            pairs.take_while(|(a, b)| a == b).map(|pair| pair.0.len_utf8()).sum()
        };
        let State { text: to, anchor } = to;
        let at: usize = shared(&mut from.chars().zip(to.chars()));
        let tail: usize = shared(&mut from[at..].chars().rev().zip(to[at..].chars().rev()));
        Self { at, length: from.len() - at - tail, text: to[at..to.len() - tail].into(), anchor: *anchor }
    }

    /// Returns the step that takes it back.
    fn apply(&self, state: &mut State) -> Self {
        let range = self.at..self.at + self.length;
        let text = state.text[range.clone()].into();
        let back = Self { at: self.at, length: self.text.len(), text, anchor: state.anchor };
        state.text.replace_range(range, &self.text);
        state.anchor = self.anchor;
        back
    }
}

pub struct History {
    now: State,
    undo: Vec<Step>,
    redo: Vec<Step>,
}

impl History {
    pub fn new(text: String) -> Self {
        Self { now: State { text, anchor: IVec2::ZERO }, undo: Vec::new(), redo: Vec::new() }
    }

    pub fn now(&self) -> &State {
        &self.now
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    /// With `continues`, the change joins the last step.
    pub fn push(&mut self, next: State, continues: bool) {
        if let Some(step) = self.undo.pop_if(|_| continues) {
            step.apply(&mut self.now);
        }
        self.undo.push(Step::between(&next.text, &self.now));
        self.redo.clear();
        self.now = next;
    }

    pub fn undo(&mut self) {
        self.redo.extend(self.undo.pop().map(|step| step.apply(&mut self.now)));
    }

    pub fn redo(&mut self) {
        self.undo.extend(self.redo.pop().map(|step| step.apply(&mut self.now)));
    }

    /// Makes it as if every text had been `rewrite` of itself. `text` is that of the present one.
    pub fn rewrite(&mut self, text: String, rewrite: impl Fn(&str) -> String) {
        for steps in [&mut self.undo, &mut self.redo] {
            let mut old = self.now.clone();
            let mut new = text.clone();
            let reach = (MOST_REWRITTEN / text.len().max(1)).min(steps.len());
            for step in steps.iter_mut().rev().take(reach) {
                step.apply(&mut old);
                let next = State { text: rewrite(&old.text), anchor: old.anchor };
                *step = Step::between(&new, &next);
                new = next.text;
            }
            // The steps beyond fit only the text as it was.
            if new != old.text {
                steps.drain(..steps.len() - reach);
            }
        }
        self.now.text = text;
    }
}
