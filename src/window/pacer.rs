//! Holds the frame rate by painting fewer pixels when frames take too long, and more when they are quick again.

use std::time::Duration;

/// Half of a frame at 60 a second. The other half is for the upload, the game and the panels.
const BUDGET: f64 = 0.008;
/// Painting may always take this share of a frame. Where the rest is slow, as without a GPU, fewer pixels would not help.
const FAIR_SHARE: f64 = 0.25;
/// A change aims at this share of the budget, and pixels come back only below the next. The gap keeps it from wavering.
const AIM: f64 = 0.8;
const SPARE: f64 = 0.55;
/// It goes by the median of this many frames, so that one hitch changes nothing.
const FRAMES: usize = 15;
const LEAST_SCALE: f64 = 0.2;
/// The scale is a whole number of these.
const STEP: f64 = 0.05;

pub struct Pacer {
    scale: f64,
    /// How long the last frame took in all.
    pub whole_frame: Duration,
    /// The share of its budget that each frame has used, since it last looked.
    loads: Vec<f64>,
}

impl Default for Pacer {
    fn default() -> Self {
        Self { scale: 1.0, whole_frame: Duration::ZERO, loads: Vec::new() }
    }
}

impl Pacer {
    /// The share of the picture's width and height that there is time to paint.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// Takes the time that a frame took to paint, at the present scale.
    pub fn note(&mut self, painting: Duration) {
        let budget = BUDGET.max(self.whole_frame.as_secs_f64() * FAIR_SHARE);
        self.loads.push(painting.as_secs_f64() / budget);
        if self.loads.len() < FRAMES {
            return;
        }
        self.loads.sort_by(f64::total_cmp);
        let load = self.loads[FRAMES / 2];
        self.loads.clear();
        // Time goes by the number of pixels, which is the square of the scale.
        let fitting = ((self.scale * (AIM / load).sqrt() / STEP).floor() * STEP).clamp(LEAST_SCALE, 1.0);
        if load > 1.0 || load < SPARE && fitting > self.scale {
            self.scale = fitting;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The scale after each of 300 frames, on a machine that paints a whole picture in so many milliseconds.
    fn scales(pacer: &mut Pacer, milliseconds: impl Fn(usize) -> f64) -> Vec<f64> {
        let paint = |frame: usize| {
            pacer.note(Duration::from_secs_f64(milliseconds(frame) * 1e-3 * pacer.scale().powi(2)));
            pacer.scale()
        };
        (0..300).map(paint).collect()
    }

    #[test]
    fn it_settles_within_the_budget_and_comes_back_when_there_is_time() {
        for milliseconds in [9.0, 14.0, 30.0, 100.0] {
            let mut pacer = Pacer::default();
            let slow = scales(&mut pacer, |_| milliseconds);
            assert!(slow[FRAMES..].iter().all(|&scale| scale == slow[FRAMES]), "it wavers at {milliseconds} ms");
            assert!((4.0..=8.0).contains(&(milliseconds * pacer.scale().powi(2))));
            assert_eq!(scales(&mut pacer, |_| 3.0)[299], 1.0);
        }
    }

    #[test]
    fn the_picture_stays_whole_where_painting_is_not_what_makes_frames_slow() {
        let slow_frames = || Pacer { whole_frame: Duration::from_millis(80), ..Pacer::default() };
        assert_eq!(scales(&mut slow_frames(), |_| 15.0)[299], 1.0);
        assert!(scales(&mut slow_frames(), |_| 60.0)[299] < 0.6);
    }

    #[test]
    fn a_hitch_changes_nothing_and_the_picture_never_vanishes() {
        let hitches = scales(&mut Pacer::default(), |frame| if frame % 5 == 0 { 200.0 } else { 2.0 });
        assert!(hitches.iter().all(|&scale| scale == 1.0));
        assert_eq!(scales(&mut Pacer::default(), |_| 1e5)[299], LEAST_SCALE);
    }
}
