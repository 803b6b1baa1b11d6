//! Running out of memory in good order.
//!
//! Whatever grows with the input asks for its room here first. If the system refuses, the work
//! unwinds with [`Exhausted`], which frees what it held. So nothing has to know how much memory
//! there is, and the system's answer is the limit.

use std::hint::black_box;
use std::panic::{self, AssertUnwindSafe};

/// What unwinds when memory runs out. It is no panic: the hook does not see it.
pub struct Exhausted;

/// A smaller request is served from [`SLACK`].
const LARGE: usize = 1 << 20;

/// What a large request must leave for those that cannot be refused. It is above the size at which
/// glibc always maps a block of its own, so that asking for it does not disturb the heap.
const SLACK: usize = 33 << 20;

#[cold]
fn give_up() -> ! {
    panic::resume_unwind(Box::new(Exhausted))
}

/// Whether this much could be had, with the slack. Nothing is touched, so it costs two system calls.
fn is_free(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(bytes.saturating_add(SLACK)).is_ok();
    black_box(&mut probe);
    is_granted
}

/// Goes before work that will allocate about this much, by means that cannot be refused.
#[inline]
pub fn require(bytes: usize) {
    if bytes >= LARGE && !is_free(bytes) {
        give_up()
    }
}

/// Makes room for `additional` more items.
#[inline(always)]
pub fn reserve<T>(items: &mut Vec<T>, additional: usize) {
    if items.capacity() - items.len() < additional {
        enlarge(items, additional);
    }
}

/// Makes room for `additional` more bytes.
#[inline]
pub fn reserve_text(text: &mut String, additional: usize) {
    if text.capacity() - text.len() < additional {
        text.reserve_exact(growth(text.len(), additional, 1));
    }
}

#[cold]
#[inline(never)]
pub fn enlarge<T>(items: &mut Vec<T>, additional: usize) {
    if items.try_reserve_exact(growth(items.len(), additional, size_of::<T>())).is_err() {
        give_up()
    }
}

/// How many items to add to a full vector. It doubles, but near the end of memory an eighth more
/// may still fit.
fn growth(length: usize, additional: usize, item_size: usize) -> usize {
    let choices = [length, length / 8].map(|it| it.max(additional).max(4));
    let is_small = length.saturating_add(additional).saturating_mul(item_size) < LARGE;
    let fits = |&count: &usize| is_small || is_free(count.saturating_mul(item_size));
    choices.into_iter().find(fits).unwrap_or_else(|| give_up())
}

/// Runs `call` on a new segment of stack.
fn on_new_stack<R>(bytes: usize, call: impl FnOnce() -> R) -> R {
    require(bytes);
    // The heap may have room where the system has none, and `stacker` then panics.
    let mut has_started = false;
    let start = || {
        has_started = true;
        call()
    };
    let result = panic::catch_unwind(AssertUnwindSafe(|| stacker::grow(bytes, start)));
    result.unwrap_or_else(|cause| if has_started { panic::resume_unwind(cause) } else { give_up() })
}

/// Runs a recursive call, on a new stack segment if the current one is nearly full.
///
/// Every function that recurses on the depth of the input goes through this. In WebAssembly the
/// stack that runs out is the browser's, which nothing can grow.
#[inline]
pub fn deep<R>(call: impl FnOnce() -> R) -> R {
    if cfg!(target_family = "wasm") || stacker::remaining_stack().is_some_and(|it| it > 128 << 10) {
        call()
    } else {
        grow(call)
    }
}

/// Out of line, so that the frames of a deep recursion stay small.
#[cold]
#[inline(never)]
fn grow<R>(call: impl FnOnce() -> R) -> R {
    on_new_stack(8 << 20, call)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refusal_unwinds_and_leaves_the_vector_as_it_was() {
        let mut items = vec![1u64, 2];
        let refusal =
            panic::catch_unwind(AssertUnwindSafe(|| reserve(&mut items, usize::MAX / 32)));
        assert!(refusal.unwrap_err().is::<Exhausted>());
        assert_eq!(items, [1, 2]);
    }
}
