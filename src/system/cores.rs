//! Work on every core, with the results in the order in which one core would give them.

use super::memory::{Cap, INHERITED};
use rayon::prelude::*;
use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{OnceLock, mpsc};

/// Under a cap on memory, each thread must have this much, so that what fits alone seldom fails
/// for its neighbours.
const MEMORY_PER_THREAD: u64 = 4 << 30;

/// Nothing, if there is room for only one thread.
fn pool() -> Option<&'static rayon::ThreadPool> {
    static POOL: OnceLock<Option<rayon::ThreadPool>> = OnceLock::new();
    let start = || {
        let cap = INHERITED.get().copied().or_else(Cap::find);
        let cores = std::thread::available_parallelism().ok()?.get();
        let threads = match cap.map(|cap| (cap.bytes / MEMORY_PER_THREAD) as usize) {
            Some(0 | 1) => return None,
            Some(room) if room < cores => room,
            // rayon's own choice, which `RAYON_NUM_THREADS` overrides.
            _ => 0,
        };
        let builder = rayon::ThreadPoolBuilder::new().stack_size(super::stack::size(cap));
        builder.num_threads(threads).build().ok()
    };
    POOL.get_or_init(start).as_ref()
}

/// Does some jobs, and hands over each result as soon as those before it have been. A refusal to
/// take one ends the work. A job may share out work of its own.
pub fn in_order<Job: Send, Done: Send, Refusal>(
    jobs: impl Iterator<Item = Job> + Send,
    work: impl Fn(Job) -> Done + Sync,
    mut take: impl FnMut(Done) -> Result<(), Refusal>,
) -> Result<(), Refusal> {
    let is_one = jobs.size_hint().1.is_some_and(|most| most <= 1);
    let Some(pool) = (!is_one).then(pool).flatten() else {
        return jobs.map(work).try_for_each(take);
    };
    // To wait here would leave a thread of the pool idle.
    if pool.current_thread_index().is_some() {
        let all: Vec<Done> = Vec::from_iter(jobs).into_par_iter().map(&work).collect();
        return all.into_iter().try_for_each(take);
    }
    let (is_over, (sender, results)) = (AtomicBool::new(false), mpsc::channel());
    let jobs = jobs.enumerate().take_while(|_| !is_over.load(Ordering::Relaxed));
    let work = &work;
    pool.in_place_scope(|scope| {
        scope
            .spawn(move |_| jobs.par_bridge().for_each(|(at, it)| _ = sender.send((at, work(it)))));
        let (mut early, mut next) = (HashMap::new(), 0);
        let verdict = results.iter().try_for_each(|(rank, done)| {
            early.insert(rank, done);
            while let Some(done) = early.remove(&next) {
                next += 1;
                take(done)?;
            }
            Ok(())
        });
        is_over.store(true, Ordering::Relaxed);
        verdict
    })
}

#[cfg(test)]
mod tests {
    use super::in_order;
    use std::time::Duration;

    #[test]
    fn results_keep_their_order_and_a_refusal_ends_the_work() {
        let sum_below = |job: u64| {
            // The early jobs end last.
            std::thread::sleep(Duration::from_millis(8u64.saturating_sub(job)));
            let mut sum = 0;
            let add = |it| {
                sum += it;
                Ok::<_, ()>(())
            };
            in_order(0..job.min(100), |it| it, add).map(|()| sum)
        };
        let mut taken = Vec::new();
        let verdict = in_order(0.., sum_below, |sum| {
            taken.push(sum.unwrap());
            if taken.len() < 6 { Ok(()) } else { Err("enough") }
        });
        assert_eq!((verdict, taken), (Err("enough"), vec![0, 0, 1, 3, 6, 10]));
    }
}
