//! The render stage: one system raycasts into the CPU frame, and places it in the window.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy::{ecs::system::SystemParam, prelude::*};
use bevy_egui::{
    EguiContexts, EguiPrimaryContextPass,
    egui::{self, Color32, Rect, epaint::Vertex, layers::ShapeIdx, pos2},
};

use super::{Show, Simulation, input::Pending, settings::Settings, upload::Surface};
use crate::{
    game::{Clock, TICK, player::MOST_PITCH, view::Onlooker},
    level::limits::FRAME_SIDE,
    render::{Camera, Frame, Lens, Projection, Renderer, Scene, Timing},
    world::wrap_degrees,
};

pub const RETRO_SIZE: UVec2 = UVec2::new(320, 200);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Optics>().init_resource::<Screen>().init_resource::<Viewport>().init_resource::<Tripod>();
    app.add_systems(EguiPrimaryContextPass, (reserve_backdrop.in_set(Show::Begin), paint.in_set(Show::Paint)));
}

/// What the projection panel sets.
#[derive(Resource, Clone, Copy, Default, PartialEq)]
pub struct Optics {
    pub lens: Lens,
    /// 320 x 200, whatever the window's size.
    pub is_retro: bool,
    /// Right of this fraction of the width, the picture is drawn with every fault cured.
    pub divider: Option<f32>,
}

/// A camera that stands in for the player's eyes, as behind the title and in the editor.
#[derive(Resource, Default)]
pub struct Tripod(pub Option<Camera>);

/// Where the picture goes, in egui's points. It is the whole window until a panel takes some.
#[derive(Resource)]
pub struct Viewport {
    pub area: Rect,
    pixels_per_point: f32,
    /// The picture's place among egui's shapes: behind all the rest.
    backdrop: Option<ShapeIdx>,
}

impl Default for Viewport {
    fn default() -> Self {
        Self { area: Rect::ZERO, pixels_per_point: 1.0, backdrop: None }
    }
}

impl Viewport {
    /// The frame's size in pixels, and the rectangle that it fills. Its pixels are always square.
    pub fn fit(&self, optics: &Optics, render_scale: f64) -> (UVec2, Rect) {
        let area = self.area.size().max(egui::Vec2::splat(1.0));
        if optics.is_retro {
            let size = egui::vec2(RETRO_SIZE.x as f32, RETRO_SIZE.y as f32);
            return (RETRO_SIZE, Rect::from_center_size(self.area.center(), size * (area / size).min_elem()));
        }
        let scale = (self.pixels_per_point * render_scale as f32).min(FRAME_SIDE as f32 / area.max_elem());
        ((Vec2::new(area.x, area.y) * scale).round().as_uvec2().max(UVec2::ONE), self.area)
    }
}

/// The frame, shared with the render world, which reads it straight into the GPU's queue.
#[derive(Clone)]
pub struct SharedFrame(Arc<Mutex<Frame>>);

impl SharedFrame {
    pub fn lock(&self) -> MutexGuard<'_, Frame> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Resource)]
pub struct Screen {
    pub frame: SharedFrame,
    /// Goes up by one with each repaint.
    pub repaints: u64,
    pub timing: Timing,
    renderer: Renderer,
    /// This frame's scene, and the one that the picture was painted from.
    scenes: [Scene; 2],
    painted: Option<(Camera, UVec2, Option<f32>, u64)>,
}

impl Default for Screen {
    fn default() -> Self {
        Self {
            frame: SharedFrame(Arc::new(Mutex::new(Frame::new(1, 1)))),
            repaints: 0,
            timing: Timing::default(),
            renderer: Renderer::default(),
            scenes: default(),
            painted: None,
        }
    }
}

impl Screen {
    /// Paints the frame, unless it would come out the same as it is.
    pub(super) fn refresh(&mut self, eyes: &Eyes, optics: &Optics, size: UVec2) {
        let (world, camera) = (&eyes.onlooker.arena.world, eyes.camera(optics.lens));
        eyes.onlooker.fill(&mut self.scenes[0], &camera, eyes.seconds(), eyes.progress());
        let painted = Some((camera, size, optics.divider, world.changes.latest));
        if painted == self.painted && self.scenes[0] == self.scenes[1] {
            return;
        }
        let mut frame = self.frame.lock();
        if frame.size() != size {
            *frame = Frame::new(size.x, size.y);
        }
        let divide = optics.divider.map_or(size.x, |fraction| ((fraction * size.x as f32) as u32).min(size.x));
        self.timing = Timing::default();
        for (lens, columns) in [(camera.lens, 0..divide), (camera.lens.corrected(), divide..size.x)] {
            if !columns.is_empty() {
                let timing =
                    self.renderer.draw_columns(world, &self.scenes[0], &Camera { lens, ..camera }, &mut frame, columns);
                self.timing = Timing { cast: self.timing.cast + timing.cast, paint: self.timing.paint + timing.paint };
            }
        }
        self.scenes.swap(0, 1);
        (self.painted, self.repaints) = (painted, self.repaints + 1);
    }

    /// The sprites and lights in the picture.
    pub fn scene(&self) -> &Scene {
        &self.scenes[1]
    }
}

/// Knows where the picture is taken from, and when.
#[derive(SystemParam)]
pub struct Eyes<'w, 's> {
    pub onlooker: Onlooker<'w, 's>,
    tripod: Res<'w, Tripod>,
    pending: Res<'w, Pending>,
    pub settings: Res<'w, Settings>,
    clock: Res<'w, Clock>,
    simulation: Res<'w, State<Simulation>>,
    fixed: Res<'w, Time<Fixed>>,
    real: Res<'w, Time<Real>>,
}

impl Eyes<'_, '_> {
    fn progress(&self) -> f64 {
        if **self.simulation == Simulation::Running { self.fixed.overstep_fraction_f64() } else { 1.0 }
    }

    /// The moment that animations have reached.
    pub fn seconds(&self) -> f64 {
        match self.tripod.0 {
            Some(_) => self.real.elapsed_secs_f64(),
            None => (self.clock.seconds() - (1.0 - self.progress()) * TICK).max(0.0),
        }
    }

    pub fn camera(&self, lens: Lens) -> Camera {
        self.tripod.0.map_or_else(
            || {
                let (camera, turn) =
                    (self.onlooker.camera(lens, self.progress(), self.settings.view_bob), self.pending.turn);
                let pitch =
                    if turn.y == 0.0 { camera.pitch } else { (camera.pitch + turn.y).clamp(-MOST_PITCH, MOST_PITCH) };
                Camera { facing: wrap_degrees(camera.facing + turn.x), pitch, ..camera }
            },
            |camera| Camera { lens, ..camera },
        )
    }

    pub fn projection(&self, lens: Lens, size: UVec2) -> Projection {
        Projection::new(&self.camera(lens), &self.onlooker.arena.world, size)
    }
}

fn reserve_backdrop(mut contexts: EguiContexts, mut viewport: ResMut<Viewport>) -> Result {
    let egui = contexts.ctx_mut()?;
    let backdrop = Some(egui.layer_painter(egui::LayerId::background()).add(egui::Shape::Noop));
    *viewport = Viewport { area: egui.content_rect(), pixels_per_point: egui.pixels_per_point(), backdrop };
    Ok(())
}

fn paint(
    mut contexts: EguiContexts,
    eyes: Eyes,
    (optics, viewport): (Res<Optics>, Res<Viewport>),
    mut screen: ResMut<Screen>,
    (mut surface, mut images): (ResMut<Surface>, ResMut<Assets<Image>>),
) -> Result {
    let (size, rect) = viewport.fit(&optics, eyes.settings.render_scale);
    screen.refresh(&eyes, &optics, size);
    let texture = contexts.add_image(bevy_egui::EguiTextureHandle::Weak(surface.fit(size, &mut images)?));

    // The frame is stored column by column, so it goes on the screen with u and v swapped.
    let mut mesh = egui::Mesh::with_texture(texture);
    let corners = [
        (rect.left_top(), 0.0, 0.0),
        (rect.right_top(), 0.0, 1.0),
        (rect.left_bottom(), 1.0, 0.0),
        (rect.right_bottom(), 1.0, 1.0),
    ];
    mesh.vertices.extend(corners.map(|(pos, u, v)| Vertex { pos, uv: pos2(u, v), color: Color32::WHITE }));
    mesh.indices.extend([0, 1, 2, 2, 1, 3]);
    if let Some(backdrop) = viewport.backdrop {
        contexts.ctx_mut()?.layer_painter(egui::LayerId::background()).set(backdrop, mesh);
    }
    Ok(())
}
