//! The player's size and strength. The game moves them by these, and `check` reckons what they can reach by them.
//! Lengths are in cells, and speeds in cells a second.

pub const RADIUS: f64 = 0.2;
pub const HEIGHT: f64 = 0.62;
/// Their height when crouching, as a fraction.
pub const CROUCHED: f64 = 0.55;
pub const RUN_SPEED: f64 = 4.2;
pub const JUMP_SPEED: f64 = 2.8;
pub const GRAVITY: f64 = 9.0;
/// The highest ledge that a body catches in mid-air.
pub const LEDGE: f64 = 0.12;
/// How far away, and how far above or below their feet, they can touch a pickup and work a lever.
pub const TOUCH: (f64, f64) = (0.55, 0.6);
pub const LEVER_REACH: (f64, f64) = (1.4, 0.7);
