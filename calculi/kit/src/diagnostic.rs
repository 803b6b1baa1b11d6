//! What goes wrong, as data. The command line turns it into text.

/// A range of bytes. All the sources of a run are laid end to end, so it also tells the file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The place of something that no source contains.
    pub const NOWHERE: Span = Span { start: 0, end: 0 };

    /// From the start of this span to the end of a later one.
    pub fn to(self, later: Span) -> Span {
        Span { start: self.start, end: later.end }
    }

    pub fn contains(self, place: u32) -> bool {
        self.start <= place && place < self.end
    }

    /// In bytes.
    pub fn size(self) -> u32 {
        self.end.saturating_sub(self.start)
    }
}

/// Whose fault a failure is. When there are several, the greatest decides the exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// Nothing has failed, but the program may not say what was meant.
    Warning,
    /// A bound was reached before there was an answer.
    Limit,
    /// The program is wrong.
    Program,
    /// The request is wrong, or a file cannot be read or written.
    Usage,
    /// fthc is wrong.
    Bug,
}

/// A remark on a piece of source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

/// One failure. Its first label is the place at fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub cause: Cause,
    pub message: String,
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
}

/// A result, and what deserves a second look all the same.
#[derive(Clone, Debug)]
pub struct Warned<T> {
    pub value: T,
    pub warnings: Vec<Diagnostic>,
}

impl<T> Warned<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Warned<U> {
        Warned { value: change(self.value), warnings: self.warnings }
    }
}

impl<T> From<T> for Warned<T> {
    fn from(value: T) -> Self {
        Warned { value, warnings: Vec::new() }
    }
}

impl Diagnostic {
    pub fn new(cause: Cause, message: impl Into<String>) -> Self {
        Diagnostic { cause, message: message.into(), labels: Vec::new(), notes: Vec::new() }
    }

    /// An error in the user's program.
    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Cause::Program, message)
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self::new(Cause::Warning, message)
    }

    pub fn limit(message: impl Into<String>) -> Self {
        Self::new(Cause::Limit, message)
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(Cause::Usage, message)
    }

    /// Turns a checker's error about the output of `culprit` into the report of a bug.
    pub fn blaming(self, culprit: &str, stage: &str) -> Self {
        let message = format!("{stage} rejects the output of {culprit}: {}", self.message);
        Diagnostic { cause: Cause::Bug, message, ..self }
            .note("this is a bug in fthc, not in the program")
    }

    pub fn at(self, span: Span) -> Self {
        self.label(span, "")
    }

    pub fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        if span != Span::NOWHERE {
            self.labels.push(Label { span, message: message.into() });
        }
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn span(&self) -> Span {
        self.labels.first().map_or(Span::NOWHERE, |label| label.span)
    }
}

impl From<Diagnostic> for Vec<Diagnostic> {
    fn from(diagnostic: Diagnostic) -> Self {
        vec![diagnostic]
    }
}

/// Joins words as a sentence does: `a`, `a and b`, `a, b and c`.
pub fn enumerate<T: ToString>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    let words: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match words.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => words.concat(),
    }
}
