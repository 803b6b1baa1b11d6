//! The last line of defence: under a cap the work is done by a second process, so that one is left
//! to report when an allocation fails or the kernel kills for memory.

use super::{Cap, INHERITED, Source, cases, shortage_under};
use crate::exit::Exit;
use crate::host::{self, Host};
use crate::report::report;
use crate::sources::Sources;
use fthc_calculi::diagnostic::{Cause, Diagnostic};
use rustix::process::{self, Pid, Resource, Rlimit, Signal};
use serde::{Deserialize, Serialize};
use signal_hook::consts::{SIGABRT, SIGCHLD, SIGINT, SIGKILL};
use signal_hook::iterator::Signals;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::os::fd::AsFd;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus};
use std::sync::Arc;

/// The variable that holds a worker's [`Orders`].
const ORDERS: &str = "FTHC_WORKER";

/// How a worker exits when an allocation fails. No command has this code.
const STARVED: i32 = 75;

#[derive(Serialize, Deserialize)]
struct Orders {
    supervisor: i32,
    task: Task,
    cap: Cap,
    /// How many workers share the cap.
    sharers: u64,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Task {
    CommandLine,
    GoldenCase,
}

/// Does `work`, which gives an exit code, in this process or under a cap in another.
pub fn supervised(work: impl FnOnce(Option<Cap>) -> u8) -> u8 {
    if let Some(orders) = Orders::received() {
        orders.take_effect();
        return match orders.task {
            Task::CommandLine => work(Some(orders.cap)),
            Task::GoldenCase => cases::serve(orders.cap),
        };
    }
    let Some(cap) = Cap::find() else { return work(None) };
    let Ok((worker, signals)) = start(cap) else {
        // With nobody to name the limit, the runtime's own message has to do.
        confine(cap, 1, Exit::Failure(Cause::Limit).code().into());
        return work(Some(cap));
    };
    let failure = match wait(worker, signals) {
        Ok(status) if has_starved(status, cap) => shortage_under(Some(cap)),
        Ok(status) => return pass_on(status),
        Err(error) => Diagnostic::new(Cause::Bug, format!("lost track of the work: {error}")),
    };
    host::with_process(|host| tell(host, failure))
}

/// Where diagnostics go. A worker keeps the runtime's own words on a failed allocation out of a log
/// or a pipe, where they would read as a crash. A terminal is left as it is, for the progress bar.
pub fn standard_error() -> Box<dyn Write> {
    let set_aside = || -> io::Result<File> {
        let original = io::stderr().as_fd().try_clone_to_owned()?;
        rustix::stdio::dup2_stderr(File::options().write(true).open("/dev/null")?)?;
        Ok(original.into())
    };
    match (INHERITED.get().is_some() && !io::stderr().is_terminal()).then(set_aside) {
        Some(Ok(original)) => Box::new(original),
        _ => Box::new(io::stderr()),
    }
}

/// This program, as a worker.
pub(super) fn command(task: Task, cap: Cap, sharers: u64) -> io::Result<Command> {
    let orders =
        Orders { supervisor: process::getpid().as_raw_nonzero().get(), task, cap, sharers };
    let mut command = Command::new(std::env::current_exe()?);
    command.env(ORDERS, serde_json::to_string(&orders)?);
    // glibc would set 64 MiB of addresses aside for each thread, and a backtrace needs memory.
    command.env("MALLOC_ARENA_MAX", "1").env("RUST_BACKTRACE", "0");
    Ok(command)
}

pub(super) fn has_starved(status: ExitStatus, cap: Cap) -> bool {
    status.code() == Some(STARVED)
        || (status.signal() == Some(SIGKILL) && cap.source == Source::ControlGroup)
}

/// Reports a failure, and returns its exit code.
pub(super) fn tell(host: &mut Host, failure: Diagnostic) -> u8 {
    let failures = [failure];
    report(host, &Sources::default(), &failures);
    Exit::after(&failures).code()
}

/// Starts the worker. Signals are caught first, since it may answer before this process runs again.
fn start(cap: Cap) -> io::Result<(Child, Signals)> {
    let mut command = command(Task::CommandLine, cap, 1)?;
    command.env("RAYON_NUM_THREADS", cases::at_once(cap).to_string());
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
fn wait(mut worker: Child, mut signals: Signals) -> io::Result<ExitStatus> {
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
fn pass_on(status: ExitStatus) -> u8 {
    _ = status.signal().map(signal_hook::low_level::emulate_default_handler);
    status.code().map_or(Exit::Failure(Cause::Bug).code(), |code| code as u8)
}

impl Orders {
    fn received() -> Option<Orders> {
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

    fn take_effect(&self) {
        INHERITED.get_or_init(|| self.cap);
        confine(self.cap, self.sharers, STARVED);
    }
}

/// Makes allocations fail past this process's share of the cap, where a cgroup would kill, and makes
/// one that cannot be refused exit with `code`.
fn confine(cap: Cap, sharers: u64, code: i32) {
    // A cgroup also counts code, page tables and the supervisor.
    let overhead = if cap.source == Source::ControlGroup { cap.bytes / 16 } else { 0 };
    let share = (cap.bytes - overhead) / sharers;
    let old = process::getrlimit(Resource::Data);
    let current = Some(old.current.map_or(share, |it| it.min(share)));
    _ = process::setrlimit(Resource::Data, Rlimit { current, ..old });
    _ = signal_hook::flag::register_conditional_shutdown(SIGABRT, code, Arc::new(true.into()));
}
