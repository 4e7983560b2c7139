//! The render stage: one system raycasts into the CPU frame.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy::{prelude::*, render::render_resource::TextureFormat, window::PrimaryWindow};
use web_time::Instant;

use super::{pacer::Pacer, viewpoint::Viewpoint};
use crate::{
    engine::{CurrentLevel, LevelStarted, LevelThing, view::ReadScene},
    level::limits::FRAME_SIDE,
    render::{Camera, Frame, Lens, Quality, Renderer, Scene, Timing},
};

const RETRO_SIZE: UVec2 = UVec2::new(320, 200);
/// Holding the frame rate leaves the shorter side this many pixels. Fewer would spoil the picture, and save little.
const LEAST_HELD_SIDE: f32 = 200.0;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<RaycastView>().register_type::<RaycastView>().init_resource::<Screen>();
    let preload = preload_enemies.run_if(on_message::<LevelStarted>);
    app.add_systems(First, hold_frame_rate);
    app.add_systems(PostUpdate, (preload, paint_window, paint_image).chain().in_set(ReadScene));
}

/// How the picture is taken, and where it goes.
#[derive(Resource, Reflect, Clone, Debug, PartialEq)]
#[reflect(Resource, Default)]
pub struct RaycastView {
    /// The field of view and the heights.
    pub lens: Lens,
    /// A camera that stands in for the player's eyes, as behind a title. It takes the lens above.
    #[reflect(ignore, clone)]
    pub camera: Option<Camera>,
    /// The window, by default.
    pub output: PictureOutput,
    /// The picture's size as a fraction of the window's, from 0.1 to 1.
    pub render_scale: f64,
    /// Whether the picture in the window shrinks below that scale when frames take too long to paint. Off by default.
    pub holds_frame_rate: bool,
    /// How finely light is drawn.
    pub quality: Quality,
    /// Whether the eye dips at each footfall.
    pub view_bob: bool,
    /// The share of the render scale that there is time to paint.
    #[reflect(ignore, clone)]
    pub(crate) affordable: f64,
    /// 320 x 200, whatever the window's size.
    #[reflect(ignore, clone)]
    pub(crate) is_retro: bool,
    /// Right of this fraction of the width, the picture is drawn with every fault cured.
    #[reflect(ignore, clone)]
    pub(crate) divider: Option<f32>,
}

/// Where the picture goes.
#[derive(Reflect, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum PictureOutput {
    /// Behind all else in the primary window.
    #[default]
    Window,
    /// Into an image of yours, at that image's size. Its format must be `Rgba8UnormSrgb`, as `Image::default()`'s is.
    Image(Handle<Image>),
}

impl Default for RaycastView {
    fn default() -> Self {
        Self {
            lens: Lens::default(),
            camera: None,
            output: PictureOutput::Window,
            render_scale: 1.0,
            holds_frame_rate: false,
            quality: Quality::default(),
            view_bob: true,
            affordable: 1.0,
            is_retro: false,
            divider: None,
        }
    }
}

impl RaycastView {
    /// Takes this lens, and drops whatever else the lab has done to the picture.
    pub(crate) fn reset_to(&mut self, lens: Lens) {
        self.lens = lens;
        self.is_retro = false;
        self.divider = None;
    }

    /// The frame's size, and the part of `area` that it fills. Both are in pixels, and the frame's are always square.
    pub(crate) fn fit(&self, area: Rect) -> (UVec2, Rect) {
        let room = area.size().max(Vec2::ONE);
        if self.is_retro {
            let size = RETRO_SIZE.as_vec2();
            return (RETRO_SIZE, Rect::from_center_size(area.center(), size * (room / size).min_element()));
        }
        let scale = if self.render_scale < 1.0 { self.render_scale.max(0.1) as f32 } else { 1.0 };
        let least = (LEAST_HELD_SIDE / room.min_element()).clamp(0.1, 1.0).min(scale);
        let scale = if self.holds_frame_rate { (scale * self.affordable as f32).max(least) } else { scale };
        let scale = scale.min(FRAME_SIDE as f32 / room.max_element());
        ((room * scale).round().as_uvec2().max(UVec2::ONE), area)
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

/// All besides the scene that a frame depends on.
#[derive(PartialEq)]
struct Painted {
    camera: Camera,
    size: UVec2,
    divider: Option<f32>,
    world_change: u64,
    quality: Quality,
}

#[derive(Resource)]
pub struct Screen {
    pub frame: SharedFrame,
    /// Goes up by one with each repaint.
    pub repaints: u64,
    pub timing: Timing,
    /// The window's pixels that panels have left for the picture. Without it, that is all of them.
    pub area: Option<Rect>,
    /// The window's pixels that the frame is shown in, if it is shown there.
    pub(super) shown_in: Option<Rect>,
    renderer: Renderer,
    pacer: Pacer,
    next_scene: Scene,
    /// The sprites and lights in the picture.
    pub scene: Scene,
    painted: Option<Painted>,
}

impl Default for Screen {
    fn default() -> Self {
        Self {
            frame: SharedFrame(Arc::new(Mutex::new(Frame::new(1, 1)))),
            repaints: 0,
            timing: Timing::default(),
            area: None,
            shown_in: None,
            renderer: Renderer::default(),
            pacer: Pacer::default(),
            next_scene: Scene::default(),
            scene: Scene::default(),
            painted: None,
        }
    }
}

impl Screen {
    /// Paints the frame, unless it would come out the same as it is.
    pub(super) fn refresh(&mut self, viewpoint: &Viewpoint, view: &RaycastView, size: UVec2) {
        let world = &viewpoint.scene.level.world;
        let camera = viewpoint.camera(view, view.lens);
        viewpoint.scene.fill(&mut self.next_scene, &camera, viewpoint.seconds(view), viewpoint.progress());
        // A camera that is not the player's eyes carries no lantern.
        self.next_scene.lantern.take_if(|_| view.camera.is_some());
        let RaycastView { divider, quality, .. } = *view;
        let painted = Some(Painted { camera, size, divider, world_change: world.changes.latest, quality });
        if painted == self.painted && self.next_scene == self.scene {
            return;
        }
        std::mem::swap(&mut self.scene, &mut self.next_scene);
        self.painted = painted;
        self.repaints += 1;
        self.timing = Timing::default();

        let mut frame = self.frame.lock();
        if frame.size() != size {
            *frame = Frame::new(size.x, size.y);
        }
        let started = Instant::now();
        self.renderer.set_quality(quality);
        let divide = view.divider.map_or(size.x, |fraction| ((fraction * size.x as f32) as u32).min(size.x));
        for (lens, columns) in [(camera.lens, 0..divide), (camera.lens.corrected(), divide..size.x)] {
            if !columns.is_empty() {
                let camera = Camera { lens, ..camera };
                let timing = self.renderer.draw_columns(world, &self.scene, &camera, &mut frame, columns);
                self.timing.cast += timing.cast;
                self.timing.paint += timing.paint;
            }
        }
        if view.holds_frame_rate && !view.is_retro && view.output == PictureOutput::Window {
            self.pacer.note(started.elapsed());
        }
    }
}

fn hold_frame_rate(mut screen: ResMut<Screen>, view: ResMut<RaycastView>, time: Res<Time<Real>>) {
    screen.pacer.whole_frame = time.delta();
    view.map_unchanged(|view| &mut view.affordable).set_if_neq(screen.pacer.scale());
}

fn paint_window(
    viewpoint: Viewpoint,
    view: Res<RaycastView>,
    window: Single<&Window, With<PrimaryWindow>>,
    mut screen: ResMut<Screen>,
) {
    screen.shown_in = None;
    if view.output == PictureOutput::Window {
        let whole = Rect::from_corners(Vec2::ZERO, window.physical_size().as_vec2());
        let (size, rect) = view.fit(screen.area.unwrap_or(whole));
        screen.refresh(&viewpoint, &view, size);
        screen.shown_in = Some(rect);
    }
}

fn paint_image(
    viewpoint: Viewpoint,
    view: Res<RaycastView>,
    images: Option<ResMut<Assets<Image>>>,
    mut screen: ResMut<Screen>,
    mut written: Local<Option<(AssetId<Image>, u64)>>,
) {
    let PictureOutput::Image(handle) = &view.output else { return };
    let Some(mut images) = images else { return };
    let Some(image) = images.get(handle) else { return };
    let size = image.size();
    let layout = &image.texture_descriptor;
    let is_plain = layout.size.depth_or_array_layers == 1 && layout.mip_level_count == 1;
    let is_rgba = matches!(layout.format, TextureFormat::Rgba8UnormSrgb | TextureFormat::Rgba8Unorm);
    if !is_plain || !is_rgba || size.min_element() == 0 || size.max_element() > FRAME_SIDE {
        error_once!("the picture needs a plain 2D `Rgba8UnormSrgb` image of 1 to {FRAME_SIDE} pixels a side");
        return;
    }
    screen.refresh(&viewpoint, &view, size);
    // Each change to an image has Bevy upload it again.
    let latest = Some((handle.id(), screen.repaints));
    if *written != latest
        && let Some(mut image) = images.get_mut(handle)
    {
        screen.frame.lock().write_rows(image.data.get_or_insert_default());
        *written = latest;
    }
}

/// Decodes every picture that the level's enemies can show, so that none is decoded in the middle of a fight.
fn preload_enemies(level: Res<CurrentLevel>, things: Query<&LevelThing>) {
    let art = &level.world.art;
    for (name, kind) in &art.kinds.enemies {
        if things.iter().any(|thing| matches!(thing, LevelThing::Enemy { kind, .. } if kind == name)) {
            kind.sprites.all().for_each(|sprite| _ = art.sprite(sprite));
        }
    }
}
