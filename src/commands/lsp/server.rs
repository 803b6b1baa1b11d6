//! The process that the editor talks to. It keeps the buffers, and one queue of work on them.

use super::orders::{Buffer, Question, Reply, Setup, Translation};
use super::wire::{self, Malformed};
use super::worker::{Buffers, Launcher, Worker, is_same};
use super::{capabilities, limits, text, uri};
use crate::commands::Session;
use crate::commands::defining::Defining;
use crate::system::{Exit, Outcome};
use kit::diagnostic::{Cause, Diagnostic};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::*;
use serde_json::{Value, from_value, json};
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::{Duration, Instant};

enum Event {
    /// Nothing, once the editor is gone.
    Editor(Option<Result<Message, Malformed>>),
    /// With the number of the worker. Nothing, once that has ended.
    Worker(u64, Option<Reply>),
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
    Ended(Exit),
}

struct Job {
    /// A check has none.
    id: Option<RequestId>,
    uri: Uri,
    question: Question,
    /// As they were when a request came, or when a check began.
    buffers: Buffers,
    since: Instant,
}

struct Server<'a, 's, 'h> {
    session: &'a mut Session<'s, 'h>,
    phase: Phase,
    setup: Setup,
    buffers: Buffers,
    /// For each, the others that its last check read.
    needs: BTreeMap<Uri, Vec<Uri>>,
    queue: VecDeque<Job>,
    running: Option<Job>,
    launcher: Launcher,
    worker: Option<Worker>,
    /// How many workers there have been, and how many requests of its own.
    workers: u64,
    requests: i32,
    events: SyncSender<Event>,
}

pub fn serve(defining: &Defining, session: &mut Session) -> Outcome {
    let cannot = |error| Diagnostic::usage(format!("cannot start the server: {error}"));
    let (events, inbox) = sync_channel(64);
    let sender = events.clone();
    let listen = move || {
        let mut input = std::io::stdin().lock();
        let messages = std::iter::from_fn(|| wire::read(&mut input)).map(Some).chain([None]);
        _ = messages.map(Event::Editor).try_for_each(|event| sender.send(event).map_err(drop));
    };
    std::thread::Builder::new().spawn(listen).map_err(cannot)?;
    let folder = tempfile::Builder::new().prefix("fthc-").tempdir().ok();
    let setup = Setup {
        calculi: defining.calculi.iter().flat_map(std::path::absolute).collect(),
        settings: defining.settings.clone(),
        folder: folder.as_ref().map(|it| it.path().into()),
        ..Setup::default()
    };
    let mut server = Server {
        session,
        phase: Phase::Starting,
        setup,
        buffers: Buffers::new(),
        needs: BTreeMap::new(),
        queue: VecDeque::new(),
        running: None,
        launcher: Launcher::new().map_err(cannot)?,
        worker: None,
        workers: 0,
        requests: 0,
        events,
    };
    Ok(server.run(&inbox))
}

impl Server<'_, '_, '_> {
    fn run(&mut self, inbox: &Receiver<Event>) -> Exit {
        loop {
            let first = inbox.recv_timeout(self.patience().unwrap_or(Duration::MAX)).ok();
            // All that has come is heard first, so a burst of edits is checked once.
            for event in first.into_iter().chain(inbox.try_iter().take(limits::REQUESTS)) {
                self.hear(event);
                if let Phase::Ended(exit) = self.phase {
                    return exit;
                }
            }
            if self.patience() == Some(Duration::ZERO) {
                let seconds = limits::WORK.as_secs();
                self.abandon(&format!("fthc gave up on this file after {seconds} seconds"));
            }
            self.advance();
        }
    }

    fn hear(&mut self, event: Event) {
        match event {
            Event::Editor(None) => self.phase = Phase::Ended(Exit::Success),
            Event::Editor(Some(Err(malformed))) => _ = malformed.answer(self.session.host.output),
            Event::Editor(Some(Ok(Message::Request(request)))) => self.request(request),
            Event::Editor(Some(Ok(Message::Notification(Notification { method, params })))) => {
                if let Err(error) = self.notification(&method, params) {
                    let message = format!("fthc cannot read this {method}: {error}");
                    self.tell::<told::LogMessage>(LogMessageParams {
                        typ: MessageType::ERROR,
                        message,
                    });
                }
            }
            Event::Worker(number, reply) if number == self.workers && self.worker.is_some() => {
                match reply {
                    Some(reply) => self.finish(reply),
                    None => self.abandon("fthc stopped on this file, perhaps for lack of memory"),
                }
            }
            Event::Editor(Some(Ok(Message::Response(_)))) | Event::Worker(..) => {}
        }
    }

    fn request(&mut self, Request { id, method, params }: Request) {
        match (self.phase, &*method) {
            (Phase::Starting, request::Initialize::METHOD) => {
                (self.setup.encoding, self.setup.client) = capabilities::of_client(&params);
                self.phase = Phase::Serving;
                self.send(Response::new_ok(id, capabilities::of_server(self.setup.encoding)));
            }
            (Phase::Starting, _) => {
                self.refuse(id, ErrorCode::ServerNotInitialized, "`initialize` comes first");
            }
            (Phase::Serving, request::Shutdown::METHOD) => {
                self.cancel(|_| true);
                self.phase = Phase::ShutDown;
                self.send(Response::new_ok(id, ()));
            }
            (Phase::Serving, _) if method != request::Initialize::METHOD => {
                match capabilities::question(&method, params) {
                    Err((code, reason)) => self.refuse(id, code, &reason),
                    Ok(_) if self.queue.len() >= limits::REQUESTS + self.buffers.len() => {
                        self.refuse(id, ErrorCode::RequestFailed, "too many requests are waiting");
                    }
                    Ok((uri, Some(question))) if self.buffers.contains_key(&uri) => {
                        let (id, buffers, since) = (Some(id), self.buffers.clone(), Instant::now());
                        self.queue.push_back(Job { id, uri, question, buffers, since });
                    }
                    Ok(_) => self.send(Response::new_ok(id, ())),
                }
            }
            _ => self.refuse(id, ErrorCode::InvalidRequest, "it is too late for this request"),
        }
    }

    fn notification(&mut self, method: &str, parameters: Value) -> serde_json::Result<()> {
        match method {
            told::Exit::METHOD if self.phase == Phase::ShutDown => {
                self.phase = Phase::Ended(Exit::Success);
            }
            told::Exit::METHOD => self.phase = Phase::Ended(Exit::Failure(Cause::Program)),
            _ if self.phase != Phase::Serving => {}
            told::Initialized::METHOD if self.setup.client.watches_files => {
                self.ask::<request::RegisterCapability>(capabilities::watching(
                    self.session.registry,
                ));
            }
            told::DidOpenTextDocument::METHOD => {
                let DidOpenTextDocumentParams { text_document: item } = from_value(parameters)?;
                let buffer =
                    Buffer { text: item.text, language: item.language_id, version: item.version };
                self.buffers.insert(item.uri.clone(), Rc::new(buffer));
                self.check(&item.uri);
                self.check_where(|_| true);
            }
            told::DidChangeTextDocument::METHOD => self.edit(from_value(parameters)?),
            told::DidCloseTextDocument::METHOD => {
                let uri = from_value::<DidCloseTextDocumentParams>(parameters)?.text_document.uri;
                self.buffers.remove(&uri);
                self.needs.remove(&uri);
                self.queue.retain(|it| it.id.is_some() || it.uri != uri);
                self.check_where(|needs| needs.contains(&uri));
                self.publish(&uri, None, json!([]));
            }
            told::DidSaveTextDocument::METHOD | told::DidChangeWatchedFiles::METHOD => {
                self.check_where(|_| true);
            }
            told::Cancel::METHOD => {
                let id = Some(from_value(parameters["id"].clone())?);
                self.cancel(|job| job.id == id);
            }
            _ => {}
        }
        Ok(())
    }

    fn edit(&mut self, changes: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = changes.text_document;
        let Some(old) = self.buffers.get_mut(&uri) else { return };
        let mut new = Buffer { version, ..Buffer::clone(old) };
        for change in changes.content_changes {
            text::edit(&mut new.text, change.range, &change.text, self.setup.encoding);
        }
        *old = Rc::new(new);
        self.check(&uri);
        self.check_where(|needs| needs.contains(&uri));
    }

    fn check(&mut self, uri: &Uri) {
        let is_shown = || {
            let both = uri::to_path(uri).zip(self.setup.folder.as_ref());
            both.is_some_and(|(path, folder)| {
                path.parent().and_then(|it| it.file_name()) == folder.file_name()
            })
        };
        // What the server has put before the user is part of a program, and need not check alone.
        if !self.awaits_check(uri) && self.buffers.contains_key(uri) && !is_shown() {
            let (uri, buffers, since) = (uri.clone(), Buffers::new(), Instant::now());
            self.queue.push_back(Job { id: None, uri, question: Question::Check, buffers, since });
        }
    }

    /// Checks the buffers that pass a test on the others that they read.
    fn check_where(&mut self, is_touched: impl Fn(&[Uri]) -> bool) {
        let needs = |uri| self.needs.get(uri).map_or(&[][..], |it| it);
        let touched = self.buffers.keys().filter(|it| is_touched(needs(it))).cloned();
        Vec::from_iter(touched).iter().for_each(|uri| self.check(uri));
    }

    fn awaits_check(&self, uri: &Uri) -> bool {
        self.queue.iter().any(|it| it.id.is_none() && it.uri == *uri)
    }

    fn is_stale(&self, job: &Job) -> bool {
        !is_same(&job.buffers, &self.buffers, &job.uri)
            || job.id.is_none() && self.awaits_check(&job.uri)
    }

    /// How much longer the work under way may take.
    fn patience(&self) -> Option<Duration> {
        let job = self.running.as_ref()?;
        let limit = match job.id {
            _ if !self.is_stale(job) => limits::WORK,
            Some(_) => limits::STALE_REQUEST,
            None => limits::STALE_CHECK,
        };
        Some(limit.saturating_sub(job.since.elapsed()))
    }

    fn cancel(&mut self, is_meant: impl Fn(&Job) -> bool) {
        let (meant, rest): (VecDeque<_>, _) = self.queue.drain(..).partition(&is_meant);
        self.queue = rest;
        // What is under way goes on as a stale check does, since it will most likely end at once.
        let running = self.running.as_mut().filter(|it| is_meant(it)).and_then(|job| {
            job.buffers.clear();
            job.id.take()
        });
        for id in running.into_iter().chain(meant.into_iter().filter_map(|it| it.id)) {
            self.refuse(id, ErrorCode::RequestCanceled, "it was cancelled");
        }
    }

    /// Hands the next job to the worker, if that is free.
    fn advance(&mut self) {
        while self.running.is_none()
            && let Some(mut job) = self.queue.pop_front()
        {
            if job.id.is_none() {
                job.buffers = self.buffers.clone();
            } else if self.is_stale(&job) && job.since.elapsed() > limits::STALE_REQUEST {
                self.deliver(job, Err(String::new()));
                continue;
            }
            job.since = Instant::now();
            // A worker may have ended while it was idle.
            match self.hand_over(&job).or_else(|_| self.hand_over(&job)) {
                Ok(()) => self.running = Some(job),
                Err(error) => {
                    self.deliver(job, Err(format!("fthc cannot start its checker: {error}")))
                }
            }
        }
    }

    fn hand_over(&mut self, job: &Job) -> std::io::Result<()> {
        let mut worker = match self.worker.take() {
            Some(worker) => worker,
            None => {
                self.workers += 1;
                let (number, events) = (self.workers, self.events.clone());
                self.launcher.start(move |reply| _ = events.send(Event::Worker(number, reply)))?
            }
        };
        worker.ask(&self.setup, &job.buffers, &job.uri, &job.question)?;
        self.worker = Some(worker);
        Ok(())
    }

    fn abandon(&mut self, reason: &str) {
        self.finish(Reply { answer: Err(reason.into()), read: Vec::new(), is_spent: true });
    }

    fn finish(&mut self, Reply { answer, read, is_spent }: Reply) {
        self.worker.take_if(|_| is_spent);
        let Some(job) = self.running.take() else { return };
        if job.id.is_none() && !self.is_stale(&job) {
            if read.iter().any(|uri| !is_same(&job.buffers, &self.buffers, uri)) {
                self.check(&job.uri);
            }
            if answer.is_ok() {
                self.needs.insert(job.uri.clone(), read);
            }
        }
        self.deliver(job, answer);
    }

    fn deliver(&mut self, job: Job, answer: Result<Value, String>) {
        let is_stale = self.is_stale(&job);
        match (job.id, answer) {
            (None, _) if is_stale => {}
            (None, answer) => {
                let failure = |reason| {
                    let range = Range::default();
                    json!([{"range": range, "severity": 1, "source": "fthc", "message": reason}])
                };
                let version = job.buffers.get(&job.uri).map(|it| it.version);
                self.publish(&job.uri, version, answer.unwrap_or_else(failure));
            }
            (Some(id), Err(_)) if is_stale => {
                self.refuse(id, ErrorCode::ContentModified, "the text has changed since");
            }
            (Some(id), Err(reason)) => self.refuse(id, ErrorCode::RequestFailed, &reason),
            (Some(id), Ok(value)) if matches!(job.question, Question::Translation(..)) => {
                let text = from_value(value).ok().map(|it| self.show(it));
                self.send(Response::new_ok(id, text));
            }
            (Some(id), Ok(value)) => self.send(Response { id, response_result: Ok(value) }),
        }
    }

    fn show(&mut self, Translation { text, file }: Translation) -> String {
        match file {
            Some(uri) => self.ask::<request::ShowDocument>(ShowDocumentParams {
                uri,
                external: None,
                take_focus: Some(true),
                selection: None,
            }),
            None => self.tell::<told::ShowMessage>(ShowMessageParams {
                typ: MessageType::INFO,
                message: text.trim_end().into(),
            }),
        }
        text
    }

    fn publish(&mut self, uri: &Uri, version: Option<i32>, diagnostics: Value) {
        let mut params = json!({"uri": uri});
        params["diagnostics"] = diagnostics;
        version.into_iter().for_each(|it| params["version"] = it.into());
        self.send(Notification { method: told::PublishDiagnostics::METHOD.into(), params });
    }

    fn tell<N: told::Notification>(&mut self, parameters: N::Params) {
        self.send(Notification::new(N::METHOD.into(), parameters));
    }

    fn ask<R: request::Request>(&mut self, parameters: R::Params) {
        self.requests = self.requests.wrapping_add(1);
        self.send(Request::new(self.requests.into(), R::METHOD.into(), parameters));
    }

    fn refuse(&mut self, id: RequestId, code: ErrorCode, reason: &str) {
        self.send(Response::new_err(id, code as i32, reason.into()));
    }

    /// If nobody is reading, the server has no more to do.
    fn send(&mut self, message: impl Into<Message>) {
        if message.into().write(&mut self.session.host.output).is_err() {
            self.phase = Phase::Ended(Exit::Success);
        }
    }
}
