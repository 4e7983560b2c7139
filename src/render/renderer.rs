//! Shares a frame's columns among threads, each of which casts and paints a band at a time.

use std::{
    num::NonZero,
    ops::Range,
    sync::{Mutex, PoisonError},
    time::{Duration, Instant},
};

use super::{
    Camera, Frame, InstructionSet, Projection, Scene,
    buckets::Buckets,
    camera::with_finder,
    cast::{Beam, Caster},
    frame::Block,
    lights::Lights,
    paint::{self, Context, RowTable, Scratch},
    span::Band,
    sprites::VisibleSprites,
    thread_pool::ThreadPool,
};
use crate::world::{Level, World, look::Billboard};

/// Columns in a band: enough to share sprites and light, few enough to keep all threads busy.
pub const BAND: u32 = 32;

/// Draws frames.
///
/// It keeps its threads, buffers and shadows from one frame to the next, so make one and reuse it.
pub struct Renderer {
    pool: ThreadPool,
    /// One for each thread of the pool.
    workers: Vec<Mutex<Worker>>,
    pub(crate) instructions: InstructionSet,
    lights: Lights,
    sprite_buckets: Buckets,
    rows: RowTable,
}

/// One thread's buffers, and the time that it has spent on this frame.
#[derive(Default)]
struct Worker {
    band: Band,
    pending: Vec<Beam>,
    visible_sprites: VisibleSprites,
    scratch: Scratch,
    timing: Timing,
}

/// How long a frame's two stages took, averaged over the threads.
#[derive(Clone, Copy, Debug, Default)]
pub struct Timing {
    pub cast: Duration,
    pub paint: Duration,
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
            sprite_buckets: Buckets::default(),
            rows: RowTable::default(),
        }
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
        let radius = |sprite: &Billboard| sprite.sheet.extent().0 * sprite.scale / 2.0;
        let top = |sprite: &Billboard| sprite.base + sprite.sheet.extent().1 * sprite.scale;
        let circles = scene.sprites.iter().map(|sprite| (sprite.at, radius(sprite)));
        let highest = scene.sprites.iter().map(top).fold(world.highest, f64::max);
        self.sprite_buckets.fill(world.grid.size(), circles);
        self.lights.update(world, &scene.lights);
        self.rows.update(&projection);
        let context = Context::new(world, scene, &projection, &self.lights, &self.rows);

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
                let started = Instant::now();
                worker.cast(&context, highest, first..first + (blocks.len() / stride) as u32);
                worker.visible_sprites.find(&worker.band, &scene.sprites, &self.sprite_buckets);
                let cast = Instant::now();
                worker.paint(&context, self.instructions, first, blocks);
                worker.timing.cast += cast - started;
                worker.timing.paint += cast.elapsed();
            }
        });
        self.take_mean_timing()
    }

    fn take_mean_timing(&mut self) -> Timing {
        let threads = self.workers.len() as u32;
        let mut mean = Timing::default();
        for worker in &mut self.workers {
            let worker = worker.get_mut().expect("no painting thread has panicked");
            let timing = std::mem::take(&mut worker.timing);
            mean.cast += timing.cast / threads;
            mean.paint += timing.paint / threads;
        }
        mean
    }
}

impl Worker {
    fn cast(&mut self, context: &Context, highest: f64, columns: Range<u32>) {
        let Self { band, pending, .. } = self;
        let Context { world, scene, projection, .. } = *context;
        debug_assert!(pending.is_empty(), "every beam of the last band was followed");
        band.clear();
        let has_sprites = scene.sprites.iter().any(|sprite| !sprite.is_viewer);
        let mut caster = Caster { world, projection, highest, has_sprites, band, pending };
        if world.is_flat() {
            with_finder!(projection.lens, |finder| caster.cast::<false>(finder, columns));
        } else {
            cast_stacks(&mut caster, columns);
        }
    }

    fn paint(&mut self, context: &Context, set: InstructionSet, first: u32, blocks: &mut [Block]) {
        let Self { band, visible_sprites, scratch, .. } = self;
        set.run(paint::Job { context, band, visible_sprites, scratch, first, blocks });
    }
}

/// Apart, so that the code for flat levels stays small and together.
#[inline(never)]
fn cast_stacks(caster: &mut Caster, columns: Range<u32>) {
    with_finder!(caster.projection.lens, |finder| caster.cast::<true>(finder, columns));
}
