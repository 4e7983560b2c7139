//! Scripts of intent: read, played back tick by tick, and recorded.

use serde::{Deserialize, Serialize};

use super::{Difficulty, Intent, TICKS_PER_SECOND};
use crate::level::{
    Place, Problem, Report,
    limits::{self, REPLAY_SECONDS},
    parse, write,
};

/// The script format's version. A script that states none is version 1.
const VERSION: u32 = 1;
/// Degrees a second.
const FASTEST_TURN: f64 = 1e6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Step {
    seconds: f64,
    /// These two belong in the first step.
    version: Option<u32>,
    difficulty: Option<Difficulty>,
    forward: Option<f64>,
    strafe: Option<f64>,
    turn: Option<f64>,
    look: Option<f64>,
    run: Option<bool>,
    crouch: Option<bool>,
    fire: Option<bool>,
    jump: Option<bool>,
    interact: Option<bool>,
    swap: Option<bool>,
}

impl Step {
    fn new(intent: Intent, ticks: u32) -> Self {
        let [forward, strafe, turn, look] = intent.amounts().map(|amount| (amount != 0.0).then_some(amount));
        let [run, crouch, fire] = intent.held().map(|is_held| is_held.then_some(true));
        let [jump, interact, swap] = intent.presses().map(|is_pressed| is_pressed.then_some(true));
        let seconds = f64::from(ticks) / TICKS_PER_SECOND;
        Self { seconds, forward, strafe, turn, look, run, crouch, fire, jump, interact, swap, ..Self::default() }
    }

    /// Adds the fraction `share` of a tick to that tick's intent.
    fn add_to(&self, intent: &mut Intent, share: f64, is_starting: bool) {
        let Intent { forward, strafe, turn, look, run, crouch, fire, jump, interact, swap } = intent;
        for (sum, amount) in [(forward, self.forward), (strafe, self.strafe), (turn, self.turn), (look, self.look)] {
            *sum += amount.unwrap_or(0.0) * share;
        }
        for (flag, held) in [(run, self.run), (crouch, self.crouch), (fire, self.fire)] {
            *flag |= held == Some(true);
        }
        for (flag, pressed) in [(jump, self.jump), (interact, self.interact), (swap, self.swap)] {
            *flag |= pressed == Some(true) && is_starting;
        }
    }
}

impl Intent {
    fn amounts(&self) -> [f64; 4] {
        [self.forward, self.strafe, self.turn, self.look]
    }

    fn held(&self) -> [bool; 3] {
        [self.run, self.crouch, self.fire]
    }

    fn presses(&self) -> [bool; 3] {
        [self.jump, self.interact, self.swap]
    }
}

/// A run of the game: an intent for every tick.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Replay {
    pub difficulty: Difficulty,
    pub intents: Vec<Intent>,
}

impl Replay {
    pub const MOST_TICKS: usize = (REPLAY_SECONDS * TICKS_PER_SECOND) as usize;

    pub fn parse(file: &str, text: &str) -> Result<Self, Report> {
        let steps: Vec<Step> = parse::strictly(file, text, VERSION)?;
        let problems = check(&steps);
        if !problems.is_empty() {
            return Err(Report::new(file, text, problems));
        }
        // A step that ends inside a tick gets its share of it, so that half a second means half a second.
        let mut intents = Vec::new();
        let mut start = 0.0_f64;
        for step in &steps {
            let end = start + step.seconds * TICKS_PER_SECOND;
            let end = if (end - end.round()).abs() < 1e-6 { end.round().max(start) } else { end };
            let has_press = [step.jump, step.interact, step.swap, step.fire].contains(&Some(true));
            let ticks = start as usize..(end.ceil() as usize).max(start as usize + usize::from(has_press));
            intents.resize(intents.len().max(ticks.end), Intent::default());
            for tick in ticks.clone() {
                let share = end.min(tick as f64 + 1.0) - start.max(tick as f64);
                step.add_to(&mut intents[tick], share, tick == ticks.start);
            }
            start = end;
        }
        Ok(Self { difficulty: steps.first().and_then(|step| step.difficulty).unwrap_or_default(), intents })
    }

    /// The script, which plays back to exactly these intents.
    pub fn to_script(&self) -> String {
        let header = Step { version: Some(VERSION), difficulty: Some(self.difficulty), ..Step::default() };
        let runs = self.intents.chunk_by(|before, after| before == after && after.presses() == [false; 3]);
        let steps = [header].into_iter().chain(runs.map(|run| Step::new(run[0], run.len() as u32)));
        format!("[\n{}]\n", steps.map(|step| format!("    {},\n", write::inline(&step))).collect::<String>())
    }
}

fn check(steps: &[Step]) -> Vec<Problem> {
    let mut problems = Vec::new();
    let mut total = 0.0;
    for (index, step) in steps.iter().enumerate() {
        let mut error =
            |field, message| problems.push(Problem::error(Place::default().index(index).key(field), message));
        for (field, value, most) in [
            ("forward", step.forward, 1.0),
            ("strafe", step.strafe, 1.0),
            ("turn", step.turn, FASTEST_TURN),
            ("look", step.look, FASTEST_TURN),
        ] {
            if let Some(Err(message)) = value.map(|value| limits::within(&format!("`{field}`"), value, -most..=most)) {
                error(field, message);
            }
        }
        if index > 0 && (step.version.is_some() || step.difficulty.is_some()) {
            error("difficulty", "`version` and `difficulty` belong in the first step".into());
        }
        let is_too_long = |seconds: f64| seconds.is_finite() && seconds > REPLAY_SECONDS + 1e-3;
        if is_too_long(total + step.seconds) {
            error("seconds", format!("the script passes the replay length limit of {REPLAY_SECONDS} seconds"));
            break;
        }
        match limits::within("`seconds`", step.seconds, 0.0..=REPLAY_SECONDS) {
            Ok(seconds) => total += seconds,
            Err(message) => error("seconds", message),
        }
    }
    problems
}
