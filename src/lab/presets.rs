//! A place and a lens for each fault, chosen so that it cannot be missed.

use bevy::math::DVec2;
use bevy_egui::egui::{self, RichText, Ui};

use super::{Lab, note};
use crate::{
    app::{flow::Navigate, theme},
    engine::lifecycle::Placement,
    render::{Distance, FinderKind, Lens, Scale, Spacing},
};

struct Preset {
    name: &'static str,
    /// What you see, and what cures it.
    says: [&'static str; 2],
    /// In the lab level: x, y and facing.
    pose: [f64; 3],
    lens: Lens,
    is_retro: bool,
}

const FLAT_WALL: [f64; 3] = [13.5, 2.7, 270.0];
const ALONG_THE_WALL: [f64; 3] = [10.5, 2.6, 305.0];
const CUBE: [f64; 3] = [13.5, 7.6, 90.0];
const CUBE_CORNER: [f64; 3] = [11.6, 8.9, 42.0];
const CORRIDOR: [f64; 3] = [18.2, 7.5, 0.0];
const DOORWAY: [f64; 3] = [9.2, 7.5, 180.0];

fn all() -> [Preset; 8] {
    let usual = Lens::default();
    let preset = |name, pose, lens, says| Preset { name, says, pose, lens, is_retro: false };
    let correct = [
        "The wall is straight, its top is level, and the floor's lines are straight too.",
        "Nothing needs curing: rays pass through a flat plane, and heights come from the perpendicular depth.",
    ];
    let fisheye = [
        "This flat wall bulges, because the rays at the edges travel further to reach it.",
        "Divide by the depth, distance × cos(angle from the facing), and not by the ray's length.",
    ];
    let squeezed = [
        "The fisheye is cured, yet straight edges still bend and the sides are squeezed.",
        "A screen is flat, so aim the rays through evenly spaced points of a plane, not at even angles.",
    ];
    let stretched = [
        "This cube is no cube: its height follows the window, and its width the FOV.",
        "Scale heights by the focal length, the same number that scales widths.",
    ];
    let missed = [
        "Edges are stair-stepped and corners are bitten off, because each ray looks only once a step.",
        "Go from grid line to grid line, as DDA does, and no wall can be skipped.",
    ];
    let skewed = [
        "You face this doorway squarely, yet the whole world leans away to one side.",
        "Keep the projection plane at right angles to the facing.",
    ];
    let retro = [
        "The textbook set-up: 320 x 200, 60 degrees and even angles, which at this FOV bend walls only slightly.",
        "Widen the FOV to see the bend grow, and switch the spacing to Plane to cure it.",
    ];
    let tutorial = [
        "The tutorial set-up: a plane 0.66 long and heights scaled by the screen, so cubes are square only near 4:3.",
        "Resize the window to see them stretch, and switch the scale to Focal length to cure it.",
    ];
    let plane_of_066 = 2.0 * 0.66_f64.atan().to_degrees();
    [
        preset("Correct", FLAT_WALL, Lens { fov: 100.0, ..usual }, correct),
        preset("Fisheye", FLAT_WALL, Lens { fov: 100.0, distance: Distance::Euclidean, ..usual }, fisheye),
        preset("Squeezed edges", ALONG_THE_WALL, Lens { fov: 125.0, spacing: Spacing::Angle, ..usual }, squeezed),
        preset("Stretched walls", CUBE, Lens { fov: 115.0, scale: Scale::Screen, ..usual }, stretched),
        preset("Missed corners", CUBE_CORNER, Lens { finder: FinderKind::March, march_step: 0.35, ..usual }, missed),
        preset("Skewed plane", DOORWAY, Lens { fov: 80.0, skew: 35.0, ..usual }, skewed),
        Preset {
            is_retro: true,
            ..preset("Classic 320 x 200", CORRIDOR, Lens { fov: 60.0, spacing: Spacing::Angle, ..usual }, retro)
        },
        preset("Classic 0.66 plane", CUBE, Lens { fov: plane_of_066, scale: Scale::Screen, ..usual }, tutorial),
    ]
}

pub fn show(ui: &mut Ui, lab: &mut Lab, chosen: &mut Option<usize>) {
    let presets = all();
    let size = egui::vec2((ui.available_width() - 8.0) / 2.0, 22.0);
    egui::Grid::new("presets").spacing([4.0, 4.0]).show(ui, |ui| {
        for (index, preset) in presets.iter().enumerate() {
            if ui.add(egui::Button::new(preset.name).min_size(size).selected(*chosen == Some(index))).clicked() {
                let [x, y, facing] = preset.pose;
                *chosen = Some(index);
                lab.view.reset_to(preset.lens);
                lab.view.is_retro = preset.is_retro;
                lab.requests.write(Navigate::VisitLab(Placement {
                    at: Some(DVec2::new(x, y)),
                    facing: Some(facing),
                    ..Placement::default()
                }));
            }
            if index % 2 == 1 {
                ui.end_row();
            }
        }
    });
    match chosen.map(|index| presets[index].says) {
        Some([sight, cure]) => {
            ui.label(RichText::new(sight).size(14.0).color(theme::PARCHMENT));
            ui.label(RichText::new(cure).size(14.0).color(theme::MOSS));
        }
        None if lab.flow.is_none() => note(ui, "Each preset sets the lens. Face a long, flat wall to see it best."),
        None => {
            note(ui, "Each preset takes you to the spot in the lab level that shows it best. Your game waits for you.")
        }
    }
    if let Some(level) = lab.flow.as_ref().and_then(|flow| flow.waiting_level())
        && ui.button(format!("Back to {}", level.name())).on_hover_text("The lens stays as it is").clicked()
    {
        lab.requests.write(Navigate::Resume);
    }
}
