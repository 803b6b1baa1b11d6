//! What an author chooses about the look of a formula: its edition, its names and what it leaves out.

use super::{Face, Formula, Namespace, Token};
use crate::diagnostic::Diagnostic;
use crate::names::{continues_name, nearest, starts_name};
use crate::options::Choice;
use std::collections::BTreeSet;
use std::sync::Mutex;

/// A set of typographic choices. What an edition prints never changes, so that it can be pinned.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Edition {
    #[default]
    First,
    Second,
}

/// All that tells the editions apart.
impl Edition {
    /// A construct is one macro, and a symbol or a metavariable has the macro of its meaning.
    pub fn has_semantic_macros(self) -> bool {
        self != Edition::First
    }

    /// A quotation breaks only where mathematics would, and a fragment fits itself to its place.
    pub fn adapts_to_its_place(self) -> bool {
        self != Edition::First
    }

    /// A derivation repeats no premise, and gives no axiom a name.
    pub fn has_compact_derivations(self) -> bool {
        self != Edition::First
    }

    /// Rules define every symbol that they use, in the notation that programs are printed in.
    pub fn has_closed_rules(self) -> bool {
        self != Edition::First
    }

    /// A variable that a pass makes is named after the one that it stands for.
    pub fn has_telling_names(self) -> bool {
        self != Edition::First
    }
}

impl Choice for Edition {
    const FLAG: &str = "edition";
    const VALUES: &[(&str, Self)] = &[("1", Self::First), ("2", Self::Second)];
}

#[derive(Clone, Copy, Debug, Default)]
pub struct View {
    pub edition: Edition,
    /// They last as long as the process, so that a style can be copied.
    pub edits: Option<&'static Edits>,
}

/// Changes to what is printed. They record what they meet, to be [confirmed](Edits::confirm).
#[derive(Debug, Default)]
pub struct Edits {
    /// All at once, so two names can be swapped.
    renamings: Vec<(String, String)>,
    /// How many levels of a term are shown.
    pub(crate) depth: Option<usize>,
    /// The subterms to leave out, as they would be printed.
    pub(crate) elisions: Vec<String>,
    met: Mutex<Met>,
}

#[derive(Debug, Default)]
struct Met {
    /// Each under its own name.
    variables: BTreeSet<(String, Namespace)>,
    elisions: BTreeSet<usize>,
}

impl View {
    /// A formula of a table, with its metavariables renamed.
    pub fn renamed(self, formula: Formula) -> Formula {
        let Some(edits) = self.edits else { return formula };
        let tokens = formula.tokens().map(|token| match token {
            Token::Word(face, word) if face.is_variable() => {
                Token::Word(face, edits.name(word, Namespace::Terms))
            }
            _ => token,
        });
        tokens.collect()
    }

    pub fn confirm(self) -> Result<(), Diagnostic> {
        self.edits.map_or(Ok(()), Edits::confirm)
    }
}

impl Face {
    fn is_variable(self) -> bool {
        use Face::*;
        matches!(self, Variable | TypeVariable | Hypothesis | Kind | Proposition | Context)
    }
}

impl Edits {
    /// `renamings` are written `OLD=NEW`.
    pub fn new(
        renamings: &[String],
        depth: Option<usize>,
        elisions: Vec<String>,
    ) -> Result<Edits, Diagnostic> {
        let is_name =
            |word: &str| word.starts_with(starts_name) && word.chars().all(continues_name);
        let mut edits = Edits { depth, elisions, ..Edits::default() };
        for renaming in renamings {
            let normal: String =
                unicode_normalization::UnicodeNormalization::nfc(&**renaming).collect();
            let names = normal.split_once('=').map(|(old, new)| (old.trim(), new.trim()));
            let Some((old, new)) = names.filter(|&(old, new)| is_name(old) && is_name(new)) else {
                let error = Diagnostic::usage(format!("`{renaming}` is no renaming"));
                return Err(error.note("write two names, as in `--rename h=f'`"));
            };
            if edits.renamings.iter().any(|(other, _)| other == old) {
                return Err(Diagnostic::usage(format!("`{old}` is renamed twice")));
            }
            edits.renamings.push((old.into(), new.into()));
        }
        Ok(edits)
    }

    /// What a variable is shown as.
    pub(crate) fn name<'a>(&'a self, word: &'a str, namespace: Namespace) -> &'a str {
        if !self.renamings.is_empty() {
            self.met().variables.insert((word.into(), namespace));
        }
        self.image(word)
    }

    fn image<'a>(&'a self, word: &'a str) -> &'a str {
        self.renamings.iter().find(|(old, _)| old == word).map_or(word, |(_, new)| new)
    }

    /// Whether the author asked to leave out what `is_meant` by some elision.
    pub(crate) fn elides(&self, is_meant: impl Fn(&str) -> bool) -> bool {
        let found = self.elisions.iter().enumerate().filter(|(_, it)| is_meant(it));
        let found: Vec<usize> = found.map(|(position, _)| position).collect();
        self.met().elisions.extend(&found);
        !found.is_empty()
    }

    /// Fails if an edit met nothing, or if two variables came to look alike.
    pub fn confirm(&self) -> Result<(), Diagnostic> {
        let Met { variables, elisions } = &*self.met();
        for (old, new) in &self.renamings {
            let meanings = || variables.iter().filter(|(word, _)| word == old);
            if meanings().next().is_none() {
                let error = Diagnostic::usage(format!("there is no variable `{old}` to rename"));
                return Err(nearest(error, old, variables.iter().map(|(word, _)| &**word)));
            }
            let clashes = |(word, namespace): &&(String, Namespace)| {
                word != old && self.image(word) == new && meanings().any(|it| it.1 == *namespace)
            };
            if let Some((other, _)) = variables.iter().find(clashes) {
                let message = format!("`{old}` and `{other}` would both be shown as `{new}`");
                return Err(Diagnostic::usage(message).note(format!("rename `{other}` as well")));
            }
        }
        match self.elisions.iter().enumerate().find(|(position, _)| !elisions.contains(position)) {
            Some((_, text)) => Err(Diagnostic::usage(format!("there is no `{text}` to elide"))
                .note("name a whole subterm, as the figure would show it")),
            None => Ok(()),
        }
    }

    fn met(&self) -> std::sync::MutexGuard<'_, Met> {
        self.met.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }
}
