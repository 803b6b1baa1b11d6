//! The second process, as the server sees it.

#![expect(clippy::mutable_key_type, reason = "a `Uri` is ordered by its text, which stays")]

use super::orders::{Buffer, Order, Question, Reply, Setup};
use crate::commands::defining::Defining;
use lsp_types::Uri;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::rc::Rc;

/// The open buffers at one moment.
pub type Buffers = BTreeMap<Uri, Rc<Buffer>>;

/// The command line of the server, for a worker.
pub struct Launcher {
    program: PathBuf,
    words: Vec<OsString>,
}

/// It is killed when this is dropped.
pub struct Worker {
    process: Child,
    /// What it has been told.
    buffers: Buffers,
}

impl Launcher {
    pub fn new() -> io::Result<Launcher> {
        let mut words = Vec::from_iter(std::env::args_os().skip(1));
        Defining::take(&mut words);
        words.insert(1.min(words.len()), "--worker".into());
        Ok(Launcher { program: std::env::current_exe()?, words })
    }

    /// `hear` gets each reply, on another thread, and then nothing once the worker has ended.
    pub fn start(&self, hear: impl Fn(Option<Reply>) + Send + 'static) -> io::Result<Worker> {
        let mut command = Command::new(&self.program);
        let process =
            command.args(&self.words).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let mut worker = Worker { process, buffers: Buffers::new() };
        let output = worker.process.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
        std::thread::Builder::new().spawn(move || {
            let lines = BufReader::new(output).lines();
            let replies = lines.map_while(|line| serde_json::from_str(&line.ok()?).ok());
            replies.map(Some).chain([None]).for_each(hear);
        })?;
        Ok(worker)
    }
}

impl Worker {
    /// It must have answered the last question.
    pub fn ask(
        &mut self,
        setup: &Setup,
        buffers: &Buffers,
        uri: &Uri,
        question: &Question,
    ) -> io::Result<()> {
        let old = std::mem::replace(&mut self.buffers, buffers.clone());
        let closed = old.keys().filter(|it| !buffers.contains_key(it)).map(|it| (it.clone(), None));
        let new = buffers.iter().filter(|(uri, _)| !is_same(&old, buffers, uri));
        let new = new.map(|(uri, buffer)| (uri.clone(), Some(Buffer::clone(buffer))));
        let (setup, uri, question) = (setup.clone(), uri.clone(), question.clone());
        let order = Order { setup, changes: closed.chain(new).collect(), uri, question };
        let input = self.process.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?;
        input.write_all((serde_json::to_string(&order)? + "\n").as_bytes())
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// Whether a buffer has stayed open and as it was.
pub fn is_same(old: &Buffers, new: &Buffers, uri: &Uri) -> bool {
    old.get(uri).zip(new.get(uri)).is_some_and(|(old, new)| Rc::ptr_eq(old, new))
}
