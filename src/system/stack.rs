//! The stack that the binary runs on.
//!
//! Any stack will do, since it grows on demand. But it grows in segments, which every pass over a
//! deep term has to fault in again, and one large stack spares that.

use super::memory::Cap;

/// Only what is touched counts as memory, unless there is a cap.
const LARGE: u64 = 512 << 20;

/// Under a cap, the stack may take one part in this many.
const PARTS: u64 = 64;

pub fn size(cap: Option<Cap>) -> usize {
    cap.map_or(LARGE, |cap| LARGE.min(cap.bytes / PARTS)) as usize
}

/// Runs `body` on a large stack if one can be had, and otherwise on this one.
pub fn on_a_large_one<T: Send>(cap: Option<Cap>, body: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(size(cap)).spawn_scoped(scope, &body) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => body(),
        }
    })
}
