//! The stack that the binary runs on.
//!
//! Any stack will do, since it grows on demand. But it grows in segments, which every pass over a
//! deep term has to fault in again, and one large stack spares that.

/// Only what is touched counts as memory.
const LARGE: usize = 512 << 20;

/// Runs `body` on a large stack if one can be had for free, and otherwise on this one.
pub fn on_a_large_one<T: Send>(body: impl Fn() -> T + Sync) -> T {
    if is_address_space_limited() {
        return body();
    }
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(LARGE).spawn_scoped(scope, &body) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => body(),
        }
    })
}

/// As under `ulimit -v`, where room that is never touched counts too.
#[cfg(unix)]
fn is_address_space_limited() -> bool {
    rustix::process::getrlimit(rustix::process::Resource::As).current.is_some()
}

#[cfg(not(unix))]
fn is_address_space_limited() -> bool {
    false
}
