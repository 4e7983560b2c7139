//! Shares a frame's columns among threads, each of which casts and paints a band at a time.

use std::{
    num::NonZero,
    ops::Range,
    sync::{Mutex, PoisonError},
};

use super::{
    Camera, Frame, InstructionSet, Projection, Quality, Scene, Timing,
    light::Lights,
    paint::{Context, RowTable},
    stage::Stage,
    thread_pool::ThreadPool,
    worker::Worker,
};
use crate::world::{Level, World};

/// Columns in a band: enough to share sprites and light, few enough to keep all threads busy.
pub const BAND: u32 = 32;

/// Draws frames.
///
/// It keeps its threads, buffers and lightmaps from one frame to the next, so make one and reuse it.
pub struct Renderer {
    pool: ThreadPool,
    /// One for each thread of the pool.
    workers: Vec<Mutex<Worker>>,
    pub(crate) instructions: InstructionSet,
    quality: Quality,
    lights: Lights,
    stage: Stage,
    /// For the picture, and for its reflections.
    rows: [RowTable; 2],
}

impl Default for Renderer {
    /// A renderer that uses every core.
    fn default() -> Self {
        Self::with_threads(std::thread::available_parallelism().map_or(1, NonZero::get))
    }
}

impl Renderer {
    pub(crate) const MOST_THREADS: usize = 256;

    /// A renderer that uses this many threads, from 1 to 256.
    ///
    /// The picture is the same for any number.
    pub fn with_threads(threads: usize) -> Self {
        let pool = ThreadPool::new(threads.clamp(1, Self::MOST_THREADS));
        Self {
            workers: (0..pool.size()).map(|_| Mutex::default()).collect(),
            pool,
            instructions: InstructionSet::best(),
            lights: Lights::default(),
            quality: Quality::default(),
            stage: Stage::default(),
            rows: Default::default(),
        }
    }

    /// Chooses how finely light is drawn from now on. It starts as [`Quality::High`].
    pub fn set_quality(&mut self, quality: Quality) {
        self.quality = quality;
    }

    /// Draws a level as it stands at its start.
    pub fn render(&mut self, level: &Level, camera: &Camera, frame: &mut Frame) {
        self.draw(&level.world, &Scene::at_rest(level, camera, 0.0), camera, frame);
    }

    pub(crate) fn threads(&self) -> usize {
        self.workers.len()
    }

    pub(crate) fn draw(&mut self, world: &World, scene: &Scene, camera: &Camera, frame: &mut Frame) -> Timing {
        self.draw_columns(world, scene, camera, frame, 0..frame.width())
    }

    /// Draws some columns of a frame, and leaves the others as they are.
    pub(crate) fn draw_columns(
        &mut self,
        world: &World,
        scene: &Scene,
        camera: &Camera,
        frame: &mut Frame,
        columns: Range<u32>,
    ) -> Timing {
        debug_assert!(columns.end <= frame.width(), "the columns lie in the frame");
        let projection = Projection::new(camera, world, frame.size());
        self.stage.set(world, scene, camera.lens.view, self.quality);
        self.lights.update(world, &scene.lights, camera.lens.side_shading);
        let [rows, reflected_rows] = &mut self.rows;
        rows.update(&projection);
        let context = Context::new(world, scene, &self.stage, &self.lights, (&projection, rows), self.quality);
        let upside_down = projection.upside_down(context.shrink);
        let reflected = context.reflects.then(|| {
            reflected_rows.update(&upside_down);
            context.upside_down(&upside_down, reflected_rows)
        });

        let stride = frame.blocks_per_column();
        let wanted = columns.start as usize * stride..columns.end as usize * stride;
        let bands = frame.blocks_mut()[wanted].chunks_mut(BAND as usize * stride);
        let bands = Mutex::new(bands.zip(columns.step_by(BAND as usize)));
        // Threads take bands from both ends, so that each tends to paint the same memory as in the
        // last frame, and finds more of it in its cache.
        let next_band = |thread: usize| {
            let mut bands = bands.lock().unwrap_or_else(PoisonError::into_inner);
            if thread.is_multiple_of(2) { bands.next() } else { bands.next_back() }
        };
        self.pool.run(&|thread| {
            let worker = &mut *self.workers[thread].lock().unwrap_or_else(PoisonError::into_inner);
            while let Some((blocks, first)) = next_band(thread) {
                worker.draw(&context, reflected.as_ref(), self.instructions, first, blocks);
            }
        });
        self.collect_from_workers()
    }

    /// Keeps their lightmaps, and returns their mean times.
    fn collect_from_workers(&mut self) -> Timing {
        let threads = self.workers.len() as u32;
        let mut mean = Timing::default();
        for worker in &mut self.workers {
            let worker = worker.get_mut().expect("no painting thread has panicked");
            self.lights.collect(worker.bakery());
            let timing = std::mem::take(&mut worker.timing);
            mean.cast += timing.cast / threads;
            mean.paint += timing.paint / threads;
        }
        mean
    }
}
