//! `each`: one entry of a manifest, for every combination of some values.

use super::finding::shown;
use super::manifest::{Entry, Mistake};
use crate::yaml::Word;
use fthc_calculi::limits::GOLDEN_CASES;
use glob::{MatchOptions, Pattern};
use std::collections::BTreeSet;
use std::path::Path;
use unicode_normalization::UnicodeNormalization;

/// The variable whose values are files, or patterns of files.
const INPUT: &str = "input";

/// An entry with values for its variables.
pub struct Instance {
    pub name: String,
    pub arguments: Vec<String>,
    pub output: Option<String>,
}

type Bindings<'e> = [(&'e str, &'e str)];

/// The instances of an entry, the last variable varying fastest. `earlier` counts those before it.
pub fn expand<'e>(
    entry: &'e Entry,
    folder: &Path,
    earlier: usize,
) -> Result<Vec<Instance>, Mistake<'e>> {
    let variables = variables(entry, folder)?;
    let count = variables.iter().fold(1usize, |count, it| count.saturating_mul(it.1.len()));
    if count.saturating_add(earlier) > GOLDEN_CASES {
        let message = format!("the manifest has more than {GOLDEN_CASES} cases");
        return Err(Mistake(&entry.name, message));
    }
    let instance_at = |position: usize| {
        let mut stride: usize = count;
        let bindings = variables.iter().map(|(variable, values)| {
            stride /= values.len();
            (*variable, values[position / stride % values.len()].as_str())
        });
        instance(entry, &bindings.collect::<Vec<_>>())
    };
    (0..count).map(instance_at).collect()
}

fn variables<'e>(
    entry: &'e Entry,
    folder: &Path,
) -> Result<Vec<(&'e str, Vec<String>)>, Mistake<'e>> {
    let mut variables: Vec<(&str, _)> = Vec::new();
    for (word, values) in &entry.each.0 {
        let variable = word.text.as_str();
        let refuse = |reason| Err(Mistake(word, format!("the variable `{variable}` {reason}")));
        if variable.is_empty() || !variable.chars().all(|it| it.is_ascii_alphabetic()) {
            return refuse("must be made of letters");
        } else if variables.iter().any(|&(earlier, _)| earlier == variable) {
            return refuse("is given twice");
        } else if values.is_empty() {
            return refuse("has no values");
        } else if !entry.args.iter().any(|argument| mentions(argument, variable)) {
            return refuse(&format!("has no effect: `args` does not mention `${variable}`"));
        }
        let mut texts = Vec::new();
        for value in values {
            if variable == INPUT && value.text.contains(['*', '?', '[']) {
                texts.extend(matching(value, folder)?);
            } else {
                texts.push(value.text.clone());
            }
        }
        variables.push((variable, texts));
    }
    Ok(variables)
}

/// The files that a pattern matches, from the manifest's folder, in order of code points.
fn matching<'e>(pattern: &'e Word, folder: &Path) -> Result<BTreeSet<String>, Mistake<'e>> {
    let refuse =
        |reason: &str| Mistake(pattern, format!("the pattern `{}` {reason}", pattern.text));
    let folder = std::path::absolute(folder).map_err(|_| refuse("has no folder"))?;
    let whole = Path::new(&Pattern::escape(&folder.to_string_lossy())).join(&pattern.text);
    let options = MatchOptions { case_sensitive: false, ..MatchOptions::new() };
    let paths = glob::glob_with(&whole.to_string_lossy(), options)
        .map_err(|error| refuse(&format!("is malformed: {}", error.msg)))?;
    let mut files = BTreeSet::new();
    for path in paths {
        let path = path.map_err(|_| refuse("leads to a folder that cannot be read"))?;
        let is_hidden = path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."));
        if !is_hidden && !path.is_dir() {
            files.insert(shown(path.strip_prefix(&folder).unwrap_or(&path)).nfc().collect());
        }
    }
    if files.is_empty() { Err(refuse("matches no file")) } else { Ok(files) }
}

fn instance<'e>(entry: &'e Entry, bindings: &Bindings) -> Result<Instance, Mistake<'e>> {
    let labels: Vec<_> = bindings.iter().map(|&(name, value)| (name, label(name, value))).collect();
    let mut name = substitute(&entry.name, &labels)?;
    for (_, label) in labels.iter().filter(|(variable, _)| !mentions(&entry.name, variable)) {
        name += &format!("-{label}");
    }
    let arguments = entry.args.iter().map(|argument| substitute(argument, bindings));
    Ok(Instance {
        name,
        arguments: arguments.collect::<Result<_, _>>()?,
        output: entry.stdout.as_ref().map(|path| substitute(path, &labels)).transpose()?,
    })
}

/// What stands for a value in the name of a case or of an expectation.
fn label<'v>(variable: &str, value: &'v str) -> &'v str {
    let stem = Path::new(value).file_stem().and_then(|stem| stem.to_str());
    stem.filter(|_| variable == INPUT).unwrap_or(value.trim_start_matches('-'))
}

/// Each `$` of a word: the letters after it, and the text from there to the next.
fn references(word: &Word) -> impl Iterator<Item = (&str, &str)> {
    let letters = |part: &str| part.bytes().take_while(u8::is_ascii_alphabetic).count();
    word.text.split('$').skip(1).map(move |part| part.split_at(letters(part)))
}

fn mentions(word: &Word, variable: &str) -> bool {
    references(word).any(|(name, _)| name == variable)
}

fn substitute<'e>(word: &'e Word, bindings: &Bindings) -> Result<String, Mistake<'e>> {
    if bindings.is_empty() {
        return Ok(word.text.clone());
    }
    let mut text = word.text.split('$').next().unwrap_or_default().to_string();
    for (name, rest) in references(word) {
        text += match bindings.iter().find(|&&(variable, _)| variable == name) {
            Some((_, value)) => value,
            None if name.is_empty() => "$",
            None => return Err(Mistake(word, format!("`each` has no variable `{name}`"))),
        };
        text += rest;
    }
    Ok(text)
}
