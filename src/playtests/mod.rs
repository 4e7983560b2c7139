//! The simulation, played without a window.

mod autopilot;
mod collision;
mod doors;
mod enemies;
mod harness;
mod heights;
mod plugins;
mod portals;
mod progress;
mod recorded_runs;
mod saves;
mod scripts;
mod shots;
mod switches;
