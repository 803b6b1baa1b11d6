//! The last resort: a panic is reported as a bug in fthc, with exit code 70. Work that unwinds for
//! lack of memory ends here too, as a limit.

use super::exit::Outcome;
use kit::diagnostic::{Cause, Diagnostic};
use kit::memory::Exhausted;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

thread_local! {
    /// Where this thread last panicked.
    static PLACE: Cell<Option<String>> = const { Cell::new(None) };
}

/// Leaves the reporting of panics to [`guarded`], for the whole process.
pub fn silence_panics() {
    panic::set_hook(Box::new(|panic| PLACE.set(panic.location().map(ToString::to_string))));
}

/// As [`guarded`], for work that has failures of its own.
pub fn attempted<T>(body: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    guarded(body).unwrap_or_else(|failure| Err(failure.into()))
}

pub fn guarded<T>(body: impl FnOnce() -> T) -> Result<T, Diagnostic> {
    panic::catch_unwind(AssertUnwindSafe(body)).map_err(|payload| {
        if payload.is::<Exhausted>() {
            return super::memory::shortage();
        }
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let message = owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic");
        let place = PLACE.take().map_or(String::new(), |place| format!(" at {place}"));
        Diagnostic::new(Cause::Bug, format!("internal error{place}: {message}"))
            .note("this is a bug in fthc: please report it, with the command and its input")
    })
}

#[cfg(test)]
mod tests {
    use super::guarded;
    use crate::system::Exit;

    #[test]
    fn a_panic_is_exit_70_with_its_message() {
        let empty: Vec<u8> = Vec::new();
        let bug = guarded(|| empty[3]).unwrap_err();
        assert!(bug.message.contains("index out of bounds"), "{}", bug.message);
        assert_eq!(Exit::after(&[bug]).code(), 70);
        assert_eq!(guarded(|| 1), Ok(1));
    }
}
