//! The threads that draw a frame, the caller's among them.
//!
//! A frame can take well under a millisecond, and on a busy machine waking a thread can take longer. A thread pool's
//! scope would wait for every helper to turn up. Here the caller waits only for those that did, nobody sleeps during
//! a frame, and the helpers stay awake for a moment after it.

use std::{
    sync::{
        Arc, PoisonError, RwLock,
        atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
    },
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

/// How long the helpers wait for another frame before they sleep.
const LINGER: Duration = Duration::from_micros(100);
/// How long the caller waits for the helpers to finish before it sleeps.
const PATIENCE: Duration = Duration::from_micros(200);

/// It is given the number of the thread that runs it; the caller is 0.
type Job<'a> = &'a (dyn Fn(usize) + Sync);

pub struct ThreadPool {
    board: Arc<Board>,
    helpers: Vec<JoinHandle<()>>,
}

#[derive(Default)]
struct Board {
    /// A helper holds the read lock for as long as it works.
    job: RwLock<Option<Job<'static>>>,
    /// Goes up with each job, and when the crew is dismissed.
    news: AtomicUsize,
    is_dismissed: AtomicBool,
}

/// Waits, awake, until `is_over` or for `limit`.
fn stay_awake(limit: Duration, is_over: impl Fn() -> bool) {
    let started = Instant::now();
    while !is_over() && started.elapsed() < limit {
        // The hint leaves the core to its other thread, and tells a hypervisor that this one is only waiting.
        (0..32).for_each(|_| std::hint::spin_loop());
        thread::yield_now();
    }
}

impl Board {
    fn serve(&self, number: usize) {
        let mut seen = 0;
        while !self.is_dismissed.load(SeqCst) {
            stay_awake(LINGER, || self.news.load(SeqCst) != seen);
            if std::mem::replace(&mut seen, self.news.load(SeqCst)) == seen {
                thread::park();
            } else if let Some(job) = &*self.job.read().unwrap_or_else(PoisonError::into_inner) {
                job(number);
            }
        }
    }
}

/// Takes the job off the board, even if the caller's own share of it panics.
struct Posted<'a>(&'a Board);

impl Drop for Posted<'_> {
    fn drop(&mut self) {
        stay_awake(PATIENCE, || self.0.job.try_write().is_ok());
        *self.0.job.write().unwrap_or_else(PoisonError::into_inner) = None;
    }
}

impl ThreadPool {
    /// It is smaller if the system will not start so many threads.
    pub fn new(threads: usize) -> Self {
        let board = Arc::<Board>::default();
        let hire = |number: usize| {
            let board = board.clone();
            thread::Builder::new().name(format!("paint {number}")).spawn(move || board.serve(number)).ok()
        };
        Self { helpers: (1..threads).map_while(hire).collect(), board }
    }

    pub fn size(&self) -> usize {
        1 + self.helpers.len()
    }

    /// Runs `job` on this thread, and on every helper that turns up before this thread is done.
    #[allow(unsafe_code)]
    pub fn run(&mut self, job: Job) {
        let _posted = Posted(&self.board);
        // SAFETY: a helper uses the reference only under the read lock, and `_posted` removes it under the write lock
        // before this function returns or unwinds. So it is never used beyond its real lifetime.
        let lasting = unsafe { std::mem::transmute::<Job, Job<'static>>(job) };
        *self.board.job.write().unwrap_or_else(PoisonError::into_inner) = Some(lasting);
        self.announce();
        job(0);
    }

    fn announce(&self) {
        self.board.news.fetch_add(1, SeqCst);
        self.helpers.iter().for_each(|helper| helper.thread().unpark());
    }
}

impl Drop for ThreadPool {
    fn drop(&mut self) {
        self.board.is_dismissed.store(true, SeqCst);
        self.announce();
        self.helpers.drain(..).for_each(|helper| _ = helper.join());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_helper_is_still_working_when_a_job_returns() {
        let (mut pool, helped) = (ThreadPool::new(4), AtomicUsize::new(0));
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
