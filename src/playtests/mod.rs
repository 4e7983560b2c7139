//! The simulation, played without a window.

mod autopilot;
mod behaviours;
mod cells;
mod collision;
mod components;
mod doors;
mod enemies;
mod harness;
mod heights;
mod hunting;
mod kinds;
mod lifecycle;
mod logic;
mod obstacles;
mod one_geometry;
mod plugins;
mod portals;
mod progress;
mod queries;
mod recorded_runs;
mod saves;
mod scripts;
mod shots;
mod slopes;
mod storeys;
mod switches;
