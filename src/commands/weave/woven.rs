//! `PAPER.fthc.tex`, which holds nothing of the paper's text but digests.

use crate::tex::{Command, Use, words_of};
use kit::diagnostic::Diagnostic;
use kit::latex::ems;
use std::collections::{BTreeMap, HashSet};

const HEADER: &str = "% Woven by fthc: `fthc weave` writes this file, so an edit here is lost.\n\
                      \\fthcformat{1}\n";

pub struct Answer<'u> {
    pub found: &'u Use,
    /// How many sources and programs come before it.
    pub scope: usize,
    pub tex: String,
}

impl Answer<'_> {
    /// Whether its text could mean something else in another scope, where a macro may take it.
    fn is_local(&self, redeclared: &HashSet<&str>) -> bool {
        let Use { command, options, argument, .. } = self.found;
        let mut words = [options, argument].into_iter().flat_map(|it| words_of(&it.text));
        match command {
            Command::Quote => words.any(|word| redeclared.contains(word)),
            // It may show `main`, or all there is, and name neither.
            Command::Figure => !redeclared.is_empty(),
            Command::Source | Command::Program | Command::Rule => false,
        }
    }
}

/// A text whose meaning depends on its scope is answered for each, and any other once for all.
pub fn file(answers: &[Answer], redeclared: &HashSet<&str>) -> Result<String, Diagnostic> {
    let mut meanings = BTreeMap::<&str, BTreeMap<usize, &Answer>>::new();
    for answer in answers {
        for key in &answer.found.keys {
            let first = *meanings.entry(key).or_default().entry(answer.scope).or_insert(answer);
            if first.tex != answer.tex {
                return Err(Diagnostic::error(
                    "TeX cannot tell this from another that differs from it",
                )
                .at(answer.found.span)
                .label(first.found.span, "here, if only in where its lines end"));
            }
        }
    }
    let (mut text, mut written) = (HEADER.to_string(), HashSet::new());
    for key in answers.iter().flat_map(|it| &it.found.keys).filter(|&key| written.insert(key)) {
        let scoped: Vec<&Answer> = meanings[&**key].values().copied().collect();
        let is_one = scoped.iter().all(|it| it.tex == scoped[0].tex && !it.is_local(redeclared));
        for Answer { scope, tex, .. } in &scoped[..if is_one { 1 } else { scoped.len() }] {
            let scope = if is_one { String::new() } else { format!("/{scope}") };
            text += &format!("\\fthcanswer{{{key}{scope}}}{{{tex}}}\n");
            if text.len() > kit::limits::FILE_SIZE {
                let megabytes = kit::limits::FILE_SIZE >> 20;
                return Err(Diagnostic::limit(format!(
                    "the woven file would exceed {megabytes} MiB"
                )));
            }
        }
    }
    Ok(text)
}

/// Tells TeX which scope it has come to.
pub fn entering(scope: usize) -> String {
    format!("\\fthcscope{{{scope}}}")
}

/// Fragments for pages of some widths, the widest first, of which TeX takes one that fits.
pub fn layouts(fragments: &[(usize, String)]) -> String {
    let distinct =
        fragments.chunk_by(|wider, narrower| wider.1 == narrower.1).flat_map(<[_]>::last);
    match &distinct.collect::<Vec<_>>()[..] {
        [(_, only)] => format!("%\n{}", only.trim_end()),
        several => {
            let layout = |(width, tex): &&(usize, String)| {
                format!("\\fthclayout{{{}}}{{%\n{}}}%\n", ems(*width), tex.trim_end())
            };
            format!("\\fthclayouts{{%\n{}}}", several.iter().map(layout).collect::<String>())
        }
    }
}
