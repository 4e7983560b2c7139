//! Tests.

mod autopilot;
mod recorded_runs;
