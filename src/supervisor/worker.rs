//! Starting a worker, confining it, and waiting for its end.

use crate::report::report;
use crate::system::memory::{Cap, INHERITED, Source};
use crate::system::{Exit, Host, Sources};
use kit::diagnostic::{Cause, Diagnostic};
use rustix::process::{self, Pid, Resource, Rlimit, Signal};
use serde::{Deserialize, Serialize};
use signal_hook::consts::{SIGABRT, SIGCHLD, SIGINT, SIGKILL};
use signal_hook::iterator::Signals;
use std::io;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus};
use std::sync::Arc;

/// The variable that holds a worker's [`Orders`].
const ORDERS: &str = "FTHC_WORKER";

/// How a worker exits when an allocation fails. No command has this code.
const STARVED: i32 = 75;

#[derive(Serialize, Deserialize)]
pub struct Orders {
    supervisor: i32,
    pub task: Task,
    pub cap: Cap,
    /// How many workers share the cap.
    sharers: u64,
}

#[derive(Serialize, Deserialize)]
pub enum Task {
    CommandLine,
    GoldenCase,
}

/// This program, as a worker.
pub fn command(task: Task, cap: Cap, sharers: u64) -> io::Result<Command> {
    let orders =
        Orders { supervisor: process::getpid().as_raw_nonzero().get(), task, cap, sharers };
    let mut command = Command::new(std::env::current_exe()?);
    command.env(ORDERS, serde_json::to_string(&orders)?);
    // glibc would set 64 MiB of addresses aside for each thread, and a backtrace needs memory.
    command.env("MALLOC_ARENA_MAX", "1").env("RUST_BACKTRACE", "0");
    Ok(command)
}

pub fn has_starved(status: ExitStatus, cap: Cap) -> bool {
    status.code() == Some(STARVED)
        || (status.signal() == Some(SIGKILL) && cap.source == Source::ControlGroup)
}

/// Reports a failure, and returns its exit code.
pub fn tell(host: &mut Host, failure: Diagnostic) -> u8 {
    let failures = [failure];
    report(host, &Sources::default(), &failures);
    Exit::after(&failures).code()
}

/// Starts the worker. Signals are caught first, since it may answer before this process runs again.
pub fn start(cap: Cap, threads: u64) -> io::Result<(Child, Signals)> {
    let mut command = command(Task::CommandLine, cap, 1)?;
    command.env("RAYON_NUM_THREADS", threads.to_string());
    let interrupt = (!ignores_interrupts()).then_some(SIGINT);
    let signals = Signals::new(interrupt.into_iter().chain([SIGCHLD]))?;
    let worker = command.args(std::env::args_os().skip(1)).spawn().inspect_err(|_| {
        // The work stays in this process, where an interrupt must not be swallowed.
        let always = Arc::new(true.into());
        _ = interrupt.map(|it| signal_hook::flag::register_conditional_default(it, always));
    })?;
    Ok((worker, signals))
}

/// As a script's background job does. The worker inherits that, unless they are caught here.
fn ignores_interrupts() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|it| u128::from_str_radix(it.trim(), 16).ok());
    mask.is_some_and(|it| it & 1 << (SIGINT - 1) != 0)
}

/// An interrupt is the worker's to answer, since the repl survives one.
pub fn wait(mut worker: Child, mut signals: Signals) -> io::Result<ExitStatus> {
    loop {
        if let Some(status) = worker.try_wait()? {
            return Ok(status);
        }
        if signals.wait().any(|signal| signal == SIGINT) {
            _ = process::kill_process(Pid::from_child(&worker), Signal::INT);
        }
    }
}

/// Ends as the worker did.
pub fn pass_on(status: ExitStatus) -> u8 {
    _ = status.signal().map(signal_hook::low_level::emulate_default_handler);
    status.code().map_or(Exit::Failure(Cause::Bug).code(), |code| code as u8)
}

impl Orders {
    pub fn received() -> Option<Orders> {
        let orders: Orders = serde_json::from_str(&std::env::var(ORDERS).ok()?).ok()?;
        // Whoever kills the supervisor means to end the work, even if that was a moment ago.
        _ = process::set_parent_process_death_signal(Some(Signal::KILL));
        let supervisor = Pid::from_raw(orders.supervisor.max(0))?;
        if process::test_kill_process(supervisor).is_err() {
            _ = signal_hook::low_level::raise(SIGKILL);
        }
        // A program that a worker starts has its variables, but not its orders.
        (process::getppid() == Some(supervisor)).then_some(orders)
    }

    pub fn take_effect(&self) {
        INHERITED.get_or_init(|| self.cap);
        confine(self.cap, self.sharers, STARVED);
    }
}

/// Makes allocations fail past this process's share of the cap, where a cgroup would kill, and makes
/// one that cannot be refused exit with `code`.
pub fn confine(cap: Cap, sharers: u64, code: i32) {
    // A cgroup also counts code, page tables and the supervisor.
    let overhead = if cap.source == Source::ControlGroup { cap.bytes / 16 } else { 0 };
    let share = (cap.bytes - overhead) / sharers;
    let old = process::getrlimit(Resource::Data);
    let current = Some(old.current.map_or(share, |it| it.min(share)));
    _ = process::setrlimit(Resource::Data, Rlimit { current, ..old });
    _ = signal_hook::flag::register_conditional_shutdown(SIGABRT, code, Arc::new(true.into()));
}
