//! The threads that draw a frame, the caller's among them.
//!
//! A frame can take well under a millisecond, and on a busy machine waking a thread can take
//! longer. A scope in a pool such as Rayon's waits until every task has been picked up. Here the
//! caller waits only for the workers that have started, nobody sleeps during a frame, and the
//! workers spin for a moment after it in case another follows.

use std::{
    sync::{
        Arc, PoisonError, RwLock,
        atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
    },
    thread::{self, JoinHandle},
    time::Duration,
};

use web_time::Instant;

/// How long the workers wait for another frame before they sleep.
const WORKER_SPIN: Duration = Duration::from_micros(100);
/// How long the caller waits for the workers to finish before it sleeps.
const CALLER_SPIN: Duration = Duration::from_micros(200);

/// It is given the number of the thread that runs it; the caller is 0.
type Job<'a> = &'a (dyn Fn(usize) + Sync);

pub struct ThreadPool {
    shared: Arc<Shared>,
    workers: Vec<JoinHandle<()>>,
}

#[derive(Default)]
struct Shared {
    /// A worker holds the read lock for as long as it works.
    job: RwLock<Option<Job<'static>>>,
    /// Goes up with each job, and when the pool shuts down.
    generation: AtomicUsize,
    is_shut_down: AtomicBool,
}

/// Waits without sleeping until `is_over`, but no longer than `limit`.
fn spin_until(limit: Duration, is_over: impl Fn() -> bool) {
    let started = Instant::now();
    while !is_over() && started.elapsed() < limit {
        // The hint leaves the core to its other thread, and tells a hypervisor that this one waits.
        for _ in 0..32 {
            std::hint::spin_loop();
        }
        thread::yield_now();
    }
}

impl Shared {
    /// The whole life of the worker with this number.
    fn work(&self, number: usize) {
        let mut seen = 0;
        while !self.is_shut_down.load(SeqCst) {
            spin_until(WORKER_SPIN, || self.generation.load(SeqCst) != seen);
            let generation = self.generation.load(SeqCst);
            if generation == seen {
                thread::park();
                continue;
            }
            seen = generation;
            if let Some(job) = &*self.job.read().unwrap_or_else(PoisonError::into_inner) {
                job(number);
            }
        }
    }
}

/// Waits for the workers and withdraws the job, even if the caller's own share of it panics.
struct JobGuard<'a>(&'a Shared);

impl Drop for JobGuard<'_> {
    fn drop(&mut self) {
        spin_until(CALLER_SPIN, || self.0.job.try_write().is_ok());
        *self.0.job.write().unwrap_or_else(PoisonError::into_inner) = None;
    }
}

impl ThreadPool {
    /// `threads` counts the caller. The pool is smaller if the system will not start so many.
    pub fn new(threads: usize) -> Self {
        let shared = Arc::<Shared>::default();
        let spawn = |number: usize| {
            let shared = shared.clone();
            let builder = thread::Builder::new().name(format!("paint {number}"));
            builder.spawn(move || shared.work(number)).ok()
        };
        Self { workers: (1..threads).map_while(spawn).collect(), shared }
    }

    pub fn size(&self) -> usize {
        1 + self.workers.len()
    }

    /// Runs `job` on this thread, and on every worker that wakes before this thread is done.
    #[allow(unsafe_code)]
    pub fn run(&mut self, job: Job) {
        let _guard = JobGuard(&self.shared);
        // SAFETY: a worker uses the reference only under the read lock, and `_guard` removes it
        // under the write lock before this function returns or unwinds. So it is never used beyond
        // its real lifetime.
        let lasting = unsafe { std::mem::transmute::<Job, Job<'static>>(job) };
        *self.shared.job.write().unwrap_or_else(PoisonError::into_inner) = Some(lasting);
        self.wake_workers();
        job(0);
    }

    fn wake_workers(&self) {
        self.shared.generation.fetch_add(1, SeqCst);
        for worker in &self.workers {
            worker.thread().unpark();
        }
    }
}

impl Drop for ThreadPool {
    fn drop(&mut self) {
        self.shared.is_shut_down.store(true, SeqCst);
        self.wake_workers();
        for worker in self.workers.drain(..) {
            // A worker that panicked has already said why.
            _ = worker.join();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_worker_is_still_working_when_a_job_returns() {
        let mut pool = ThreadPool::new(4);
        let helped = AtomicUsize::new(0);
        for round in 0..200 {
            let working = AtomicUsize::new(0);
            pool.run(&|number| {
                working.fetch_add(1, SeqCst);
                helped.fetch_add(number.min(1), SeqCst);
                thread::sleep(Duration::from_micros(round % 4 * 300 * (number as u64 + 1)));
                working.fetch_sub(1, SeqCst);
            });
            assert_eq!(working.load(SeqCst), 0);
        }
        assert!(helped.into_inner() > 0);
    }
}
