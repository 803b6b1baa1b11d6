//! The worker: it reads a buffer as the command line would read its file, and answers a question.

mod completion;
mod definitions;
mod diagnostics;
mod formatting;
mod hover;
mod navigation;
mod places;
mod reading;
pub mod tokens;
mod translation;

use super::orders::{Buffer, Order, Question, Reply, Setup};
use super::{Arguments, limits, uri};
use crate::commands::Session;
use crate::commands::weave::Scene;
use crate::system::{self, Exit, Host, Outcome, Sources, guarded};
use definitions::Definitions;
use kit::diagnostic::Diagnostic;
use lsp_types::Uri;
use manager::Registry;
use serde_json::{Value, json};
use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// One buffer, with all that it reads.
struct Analysis<'a, 'h> {
    arguments: &'a Arguments,
    setup: &'a Setup,
    buffers: &'a BTreeMap<Uri, Buffer>,
    uri: &'a Uri,
    buffer: &'a Buffer,
    /// What it is read as.
    path: PathBuf,
    host: &'a mut Host<'h>,
    base: &'a Registry,
    definitions: &'a mut Definitions,
    /// The registry with the definitions that it names.
    extended: Option<Rc<Registry>>,
    sources: Sources,
    /// A source or a definition is one, and a paper has one for each text that it checks.
    scenes: Vec<Scene>,
    /// What went wrong in reading it.
    remarks: Vec<Diagnostic>,
    /// By the offset of each file.
    files: RefCell<HashMap<u32, Option<Rc<places::Charted>>>>,
}

/// Answers the orders on standard input, until there are no more.
pub fn serve(arguments: &Arguments, session: &mut Session) -> Outcome {
    let (mut buffers, mut definitions) = (BTreeMap::new(), Definitions::default());
    let (base, Host { input, output, .. }) = (session.registry, &mut *session.host);
    for (count, line) in (1..).zip(BufReader::new(input).lines().map_while(Result::ok)) {
        let Order { setup, changes, uri, question } = serde_json::from_str(&line)
            .map_err(|_| Diagnostic::usage("`--worker` is for the server to give"))?;
        for (uri, buffer) in changes {
            match buffer {
                Some(buffer) => buffers.insert(uri, buffer),
                None => buffers.remove(&uri),
            };
        }
        let mut reply = Reply { answer: Ok(Value::Null), read: Vec::new(), is_spent: false };
        system::with_buffers("".as_ref(), &[], None, |host| {
            let Some(buffer) = buffers.get(&uri) else { return 0 };
            let mut analysis = Analysis {
                arguments,
                setup: &setup,
                buffers: &buffers,
                uri: &uri,
                buffer,
                path: path_of(&uri),
                host,
                base,
                definitions: &mut definitions,
                extended: None,
                sources: Sources::default(),
                scenes: Vec::new(),
                remarks: Vec::new(),
                files: RefCell::default(),
            };
            let answer = guarded(|| analysis.answer(&question));
            (reply.read, reply.is_spent) = (analysis.buffers_read(), answer.is_err());
            reply.answer = answer.unwrap_or_else(|failure| Err(failure.message));
            0
        });
        reply.is_spent |= count >= limits::QUESTIONS || definitions.is_spent();
        let line = serde_json::to_string(&reply).unwrap_or_default() + "\n";
        if output.write_all(line.as_bytes()).and_then(|()| output.flush()).is_err() {
            break;
        }
    }
    Ok(Exit::Success)
}

/// A buffer with no file goes by its extension, if it has one.
fn path_of(uri: &Uri) -> PathBuf {
    let extension = Path::new(uri.path().as_str()).extension().unwrap_or_default();
    uri::to_path(uri).unwrap_or_else(|| Path::new("<buffer>").with_extension(extension))
}

impl Analysis<'_, '_> {
    fn answer(&mut self, question: &Question) -> Result<Value, String> {
        self.read(*question == Question::Check);
        Ok(match *question {
            Question::Check => json!(self.diagnostics()),
            Question::Hover(position) => json!(self.hover(position)),
            Question::Definition(position) => json!(self.definition(position)),
            Question::Completion(position) => json!(self.completions(position)),
            Question::Stages(position) => json!(self.actions(position)),
            Question::Translation(position, ref stage) => json!(self.translation(position, stage)?),
            Question::Symbols => json!(self.symbols()),
            Question::Tokens => json!(self.tokens()),
            Question::Format => json!(self.formatted()?),
        })
    }

    fn registry(&self) -> &Registry {
        self.extended.as_deref().unwrap_or(self.base)
    }

    /// Puts a text where the editor can open it.
    fn exhibit(&self, name: &str, text: &str) -> Option<Uri> {
        let path = self.setup.folder.as_ref()?.join(name);
        system::with_process(|host| host.write_files(&[(path.clone(), text)])).ok()?;
        uri::of_path(&path)
    }
}
