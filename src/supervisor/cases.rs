//! Golden cases under a cap. Each has a process of its own and a share of the memory. One that runs
//! short is run again alone, so that its verdict does not depend on its neighbours.

use super::worker::{self, Task};
use crate::commands;
use crate::system::memory::{Cap, HAS_RUN_SHORT, INHERITED, shortage_under};
use crate::system::{self, Captured, Exit, stack};
use kit::diagnostic::{Cause, Diagnostic};
use manager::Registry;
use std::io::{self, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::sync::RwLock;
use std::sync::atomic::Ordering;

/// The smallest share that is worth giving a case.
const LEAST_SHARE: u64 = 512 << 20;

/// Held for reading by the cases that share the memory, and for writing by one that has it all.
static MEMORY: RwLock<()> = RwLock::new(());

/// What a case gave, and whether it ran short.
type Attempt = (Captured, bool);

/// How many cases may run at once.
pub fn at_once(cap: Cap) -> u64 {
    let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|it| it.parse().ok());
    let threads = asked.or_else(|| std::thread::available_parallelism().ok());
    threads.map_or(1, |it| it.get() as u64).min(cap.bytes / LEAST_SHARE).max(1)
}

/// Runs a case's command line in a worker, if there is a cap and a worker can be had.
pub fn run_apart(directory: &Path, arguments: &[String]) -> Option<Captured> {
    let (cap, sharers) = (*INHERITED.get()?, rayon::current_num_threads() as u64);
    let (captured, has_run_short) = {
        let _shared = MEMORY.read();
        attempt(directory, arguments, cap, sharers).ok()?
    };
    if !has_run_short || sharers == 1 {
        return Some(captured);
    }
    let _whole = MEMORY.write();
    attempt(directory, arguments, cap, 1).ok().map(|(captured, _)| captured)
}

/// Fails if no worker can be set to it.
fn attempt(directory: &Path, arguments: &[String], cap: Cap, sharers: u64) -> io::Result<Attempt> {
    let request = serde_json::to_vec(&(directory, arguments))?;
    let mut command = worker::command(Task::GoldenCase, cap, sharers)?;
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    // If it has died already, its status says why.
    _ = child.stdin.take().map(|mut pipe| pipe.write_all(&request));
    let reply = child.stdout.take().map(BufReader::new).map(serde_json::from_reader);
    let status = child.wait()?;
    let failure = match reply {
        Some(Ok(attempt)) => return Ok(attempt),
        _ if worker::has_starved(status, cap) => shortage_under(Some(cap)),
        _ => Diagnostic::new(Cause::Bug, format!("the case ended with {status}")),
    };
    let mut captured = system::capture(directory, None, |host| worker::tell(host, failure));
    // What it read is lost with it, and must still be safe from blessing.
    let files = arguments.iter().map(|word| directory.join(word)).filter(|path| path.is_file());
    captured.effects.read.extend(files);
    Ok((captured, true))
}

/// The worker's side: a request on standard input, and an [`Attempt`] on standard output.
pub fn serve(registry: &Registry, cap: Cap) -> u8 {
    let serve = || -> io::Result<()> {
        let (directory, arguments): (PathBuf, Vec<String>) =
            serde_json::from_reader(io::stdin().lock())?;
        // The same stack whatever the share, so that a second attempt only has more room.
        let least = Cap { bytes: cap.bytes.min(LEAST_SHARE), ..cap };
        let captured = stack::on_a_large_one(Some(least), || {
            commands::capture(registry, &directory, &arguments, None)
        });
        let mut output = BufWriter::new(io::stdout().lock());
        serde_json::to_writer(&mut output, &(captured, HAS_RUN_SHORT.load(Ordering::Relaxed)))?;
        output.flush()
    };
    serve().map_or(Exit::Failure(Cause::Bug), |()| Exit::Success).code()
}
