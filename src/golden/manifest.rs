//! Reading a manifest into its cases.

use super::expansion::{Instance, expand, patterns};
use super::finding::{Finding, Verdict};
use super::project::Project;
use super::quoting;
use crate::report;
use crate::system::{Sources, cannot, encoding, read_file};
use crate::yaml::{self, Node, Placed, Size, Table, Word};
use kit::diagnostic::{Diagnostic, Span};
use kit::limits::FILE_SIZE;
use serde::Deserialize;
use std::path::{Path, PathBuf};

/// How many mistakes are reported in one manifest.
const MISTAKES: usize = 100;

/// One command line, and where its results are kept.
pub struct Case {
    pub name: String,
    pub manifest: PathBuf,
    pub line: usize,
    pub project: Project,
    pub arguments: Vec<String>,
    pub exit: u8,
    /// The expectations, as paths from the current directory.
    pub output: PathBuf,
    pub errors: PathBuf,
    /// The patterns that its entry takes inputs from. Of the entry's cases, only the first has them.
    pub patterns: Vec<String>,
    /// What may be wrong with its entry, if it does not end as it should.
    pub advice: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a mapping with the key `cases`")]
struct Manifest {
    version: Option<Word>,
    cases: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a case, with the keys `name` and `args`")]
pub struct Entry {
    pub name: Word,
    pub args: Vec<Word>,
    exit: Option<Word>,
    pub stdout: Option<Word>,
    #[serde(default)]
    pub each: Table,
}

impl Placed for Manifest {
    fn place(&mut self, node: Node) {
        self.version.place_in(node, "version");
        self.cases.place_in(node, "cases");
    }
}

impl Placed for Entry {
    fn place(&mut self, node: Node) {
        self.name.place_in(node, "name");
        self.args.place_in(node, "args");
        self.exit.place_in(node, "exit");
        self.stdout.place_in(node, "stdout");
        self.each.place_in(node, "each");
    }
}

/// What is wrong with an entry, and the word at fault.
pub struct Mistake<'e>(pub &'e Word, pub String);

impl Case {
    pub fn folder(&self) -> &Path {
        folder_of(&self.manifest)
    }

    pub fn verdict(&self, findings: Vec<Finding>) -> Verdict {
        let file = super::finding::shown(&self.manifest);
        Verdict { file, line: self.line, name: Some(self.name.clone()), findings }
    }
}

pub fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(".".as_ref())
}

pub fn has_extension(path: &Path, extensions: [&str; 2]) -> bool {
    path.extension().is_some_and(|it| extensions.iter().any(|other| it.eq_ignore_ascii_case(other)))
}

pub fn is_manifest(path: &Path) -> bool {
    has_extension(path, ["yaml", "yml"])
}

/// The cases of a manifest, or all that is wrong with it.
pub fn load(path: &Path) -> Result<Vec<Case>, Vec<Verdict>> {
    let name = super::finding::shown(path);
    let bytes = read_file(path, FILE_SIZE).map_err(|error| cannot("read", path, &error));
    let saved = bytes.and_then(|bytes| encoding::decode(&name, bytes));
    let (saved, _) = saved.map_err(|Diagnostic { message, notes, .. }| {
        vec![Verdict::on_file(path, 1, Finding::new(message).with(&notes.join("\n")))]
    })?;
    let yaml::Document { text, value } = yaml::read::<Manifest>(&saved);
    let mut sources = Sources::default();
    sources.add(name, text.clone());
    let breaks: Vec<usize> = text.match_indices('\n').map(|(position, _)| position).collect();
    let reader = Reader { path, text: &text, sources, breaks };
    match value {
        Ok(manifest) => reader.cases(&manifest),
        Err(yaml::Error { message, position }) => {
            let word = text[position..].find([' ', '\n', ':', ',']).unwrap_or(0);
            Err(vec![reader.failure(position, word, &message)])
        }
    }
}

struct Reader<'r> {
    path: &'r Path,
    text: &'r str,
    sources: Sources,
    /// Where the lines end.
    breaks: Vec<usize>,
}

impl Reader<'_> {
    fn cases(&self, manifest: &Manifest) -> Result<Vec<Case>, Vec<Verdict>> {
        if let Some(version) = manifest.version.as_ref().filter(|it| it.text != "1") {
            let message = format!("this fthc reads manifests of version 1, not {}", version.text);
            return Err(vec![self.mistake(Mistake(version, message))]);
        }
        if manifest.cases.is_empty() {
            return Err(vec![self.failure(0, 0, "the manifest has no cases")]);
        }
        let project = Project::holding(folder_of(self.path));
        let (mut cases, mut failures, mut size) = (Vec::new(), Vec::new(), Size::default());
        for entry in &manifest.cases {
            let instances = expand(entry, folder_of(self.path), cases.len(), &mut size);
            match instances.and_then(|it| self.cases_of(entry, it, &project)) {
                Ok(more) => cases.extend(more),
                Err(mistake) => failures.push(self.mistake(mistake)),
            }
            if failures.len() == MISTAKES || size.is_past_a_limit() {
                break;
            }
        }
        if failures.is_empty() { Ok(cases) } else { Err(failures) }
    }

    fn cases_of<'e>(
        &self,
        entry: &'e Entry,
        instances: Vec<Instance>,
        project: &Project,
    ) -> Result<Vec<Case>, Mistake<'e>> {
        let mut lists = std::iter::once(&entry.args).chain(entry.each.0.iter().map(|it| &it.1));
        let advice = lists.find_map(|words| quoting::advice(words, self.text));
        let mut patterns = patterns(entry);
        let case = |instance| {
            let (patterns, advice) = (std::mem::take(&mut patterns), advice.clone());
            Ok(Case { patterns, advice, ..self.case(entry, instance, project)? })
        };
        instances.into_iter().map(case).collect()
    }

    fn case<'e>(
        &self,
        entry: &'e Entry,
        Instance { name, arguments, output }: Instance,
        project: &Project,
    ) -> Result<Case, Mistake<'e>> {
        let is_unfit = |it: char| it.is_control() || r#"/\:*?"<>|"#.contains(it);
        if name.is_empty() || name.starts_with('.') || name.contains(is_unfit) {
            let message = format!("the name `{name}` cannot be that of a file on every system");
            return Err(Mistake(&entry.name, message));
        }
        let exit = entry.exit.as_ref().map_or(Ok(0), |exit| {
            let code = exit.text.parse().ok().filter(|&code: &u8| code <= 3);
            code.ok_or_else(|| Mistake(exit, "`exit` must be 0, 1, 2 or 3".to_string()))
        })?;
        let admitted = |file: String, word| {
            let path = folder_of(self.path).join(&file);
            let admitted = project.admit(&path).map(|_| path);
            admitted.map_err(|reason| Mistake(word, format!("`{file}` {reason}")))
        };
        let output = output.unwrap_or_else(|| format!("{name}.stdout"));
        Ok(Case {
            output: admitted(output, entry.stdout.as_ref().unwrap_or(&entry.name))?,
            errors: admitted(format!("{name}.stderr"), &entry.name)?,
            manifest: self.path.to_path_buf(),
            line: self.line(entry.name.span.start),
            project: project.clone(),
            name,
            arguments,
            exit,
            patterns: Vec::new(),
            advice: None,
        })
    }

    fn line(&self, position: usize) -> usize {
        self.breaks.partition_point(|&end| end < position) + 1
    }

    fn mistake(&self, Mistake(word, message): Mistake) -> Verdict {
        self.failure(word.span.start, word.span.len(), &message)
    }

    fn failure(&self, position: usize, length: usize, message: &str) -> Verdict {
        let start = position as u32 + 1;
        let mut diagnostic =
            Diagnostic::error(message).at(Span { start, end: start + length as u32 });
        let line = self.line(position);
        let source = self.text.lines().nth(line - 1).unwrap_or_default();
        if source.contains('"') && source.contains('\\') {
            diagnostic = diagnostic.note("in single quotes, a backslash is just a backslash");
        } else if ["an alias", "anchor"].iter().any(|it| message.contains(it)) {
            diagnostic = diagnostic.note("a pattern that starts with `*` needs quotes: '*.fth'");
        } else if message.contains("while parsing a flow") || message.contains("cannot start any") {
            diagnostic = diagnostic.note("a word with [ ] { } or other signs needs single quotes");
        }
        let rendered = report::render(&self.sources, &[diagnostic], false);
        let (headline, quotation) = rendered.split_once('\n').unwrap_or((&rendered, ""));
        let finding = Finding::new(headline.trim_start_matches("error: "));
        Verdict::on_file(self.path, line, finding.with(quotation.trim_end()))
    }
}
