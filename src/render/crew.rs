//! The threads that draw a frame, the caller's among them.
//!
//! A frame can take well under a millisecond, and waking a sleeping thread can take as long, above all in a virtual
//! machine. So nobody sleeps during a frame, and the helpers stay awake for a moment after it.

use std::{
    sync::{
        Arc,
        atomic::{AtomicUsize, Ordering},
    },
    time::{Duration, Instant},
};

/// How long the helpers wait for another frame before they sleep.
const LINGER: Duration = Duration::from_micros(300);
/// How long the caller waits for the helpers before it sleeps.
const PATIENCE: Duration = Duration::from_millis(2);

pub struct Crew {
    helpers: Option<rayon::ThreadPool>,
    /// How many jobs have been handed out. A change ends the helpers' lingering.
    jobs: Arc<AtomicUsize>,
}

/// Waits, awake, until `is_over` or for `limit`.
fn stay_awake(limit: Duration, is_over: impl Fn() -> bool) {
    let started = Instant::now();
    while !is_over() && started.elapsed() < limit {
        std::thread::yield_now();
    }
}

impl Crew {
    /// A crew of one, if the system will start no threads.
    pub fn new(threads: usize) -> Self {
        let builder =
            rayon::ThreadPoolBuilder::new().num_threads(threads - 1).thread_name(|index| format!("paint {index}"));
        Self { helpers: if threads > 1 { builder.build().ok() } else { None }, jobs: Arc::default() }
    }

    pub fn size(&self) -> usize {
        1 + self.helpers.as_ref().map_or(0, rayon::ThreadPool::current_num_threads)
    }

    /// Calls `work` for each of `workers`, all at once.
    pub fn run<W: Send>(&self, workers: &mut [W], work: impl Fn(&mut W) + Sync) {
        let (Some(helpers), [own, others @ ..]) = (&self.helpers, &mut *workers) else {
            return workers.iter_mut().for_each(work);
        };
        let busy = AtomicUsize::new(others.len());
        helpers.in_place_scope(|scope| {
            for worker in others {
                scope.spawn(|_| {
                    work(worker);
                    busy.fetch_sub(1, Ordering::Relaxed);
                });
            }
            self.jobs.fetch_add(1, Ordering::Relaxed);
            work(own);
            stay_awake(PATIENCE, || busy.load(Ordering::Relaxed) == 0);
            // Time for the last helper to leave the scope, which would otherwise put this thread to sleep.
            std::thread::yield_now();
        });
        let (jobs, done) = (self.jobs.clone(), self.jobs.load(Ordering::Relaxed));
        helpers.spawn_broadcast(move |_| stay_awake(LINGER, || jobs.load(Ordering::Relaxed) != done));
    }
}
