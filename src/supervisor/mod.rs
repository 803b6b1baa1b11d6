//! The last line of defence: under a cap on memory the work is done by a second process, so that
//! one is left to report when an allocation fails or the kernel kills for memory.

mod cases;
mod worker;

use crate::commands::Isolation;
use crate::system::memory::{Cap, shortage_under};
use crate::system::{self, Exit};
use kit::diagnostic::{Cause, Diagnostic};
use manager::Registry;
use worker::{Orders, Task};

/// Does `work`, which gives an exit code, in this process or under a cap in another.
pub fn supervised(
    registry: &Registry,
    work: impl FnOnce(Option<Cap>, Option<Isolation>) -> u8,
) -> u8 {
    if let Some(orders) = Orders::received() {
        orders.take_effect();
        return match orders.task {
            Task::CommandLine => work(Some(orders.cap), Some(cases::run_apart)),
            Task::GoldenCase => cases::serve(registry, orders.cap),
        };
    }
    let Some(cap) = Cap::find() else { return work(None, None) };
    let Ok((child, signals)) = worker::start(cap, cases::at_once(cap)) else {
        // With nobody to name the limit, the runtime's own message has to do.
        worker::confine(cap, 1, Exit::Failure(Cause::Limit).code().into());
        return work(Some(cap), None);
    };
    let failure = match worker::wait(child, signals) {
        Ok(status) if worker::has_starved(status, cap) => shortage_under(Some(cap)),
        Ok(status) => return worker::pass_on(status),
        Err(error) => Diagnostic::new(Cause::Bug, format!("lost track of the work: {error}")),
    };
    system::with_process(|host| worker::tell(host, failure))
}
