//! `each`: one entry of a manifest, for every combination of some values.

use super::manifest::{Entry, Mistake};
use super::pattern::{is_pattern, matching};
use crate::yaml::{Size, Word};
use kit::limits::GOLDEN_CASES;
use std::path::Path;

/// The variable whose values are files, or patterns of files.
const INPUT: &str = "input";

/// An entry with values for its variables.
pub struct Instance {
    pub name: String,
    pub arguments: Vec<String>,
    pub output: Option<String>,
}

type Bindings<'e> = [(&'e str, &'e str)];

/// The instances of an entry, the last variable varying fastest. `earlier` counts those before it,
/// and `size` measures them.
pub fn expand<'e>(
    entry: &'e Entry,
    folder: &Path,
    earlier: usize,
    size: &mut Size,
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
        instance(entry, &bindings.collect::<Vec<_>>(), size)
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
            if variable == INPUT && is_pattern(&value.text) {
                let refuse = |why| Mistake(value, format!("the pattern `{}` {why}", value.text));
                texts.extend(matching(&value.text, folder).map_err(refuse)?);
            } else {
                texts.push(value.text.clone());
            }
        }
        variables.push((variable, texts));
    }
    Ok(variables)
}

/// The patterns that an entry takes its inputs from.
pub fn patterns(entry: &Entry) -> Vec<String> {
    let inputs = entry.each.0.iter().filter(|(variable, _)| variable.text == INPUT);
    let values = inputs.flat_map(|(_, values)| values).map(|value| &value.text);
    values.filter(|text| is_pattern(text)).cloned().collect()
}

fn instance<'e>(
    entry: &'e Entry,
    bindings: &Bindings,
    size: &mut Size,
) -> Result<Instance, Mistake<'e>> {
    let labels: Vec<_> = bindings.iter().map(|&(name, value)| (name, label(name, value))).collect();
    let mut name = substitute(&entry.name, &labels, size)?;
    for (_, label) in labels.iter().filter(|(variable, _)| !mentions(&entry.name, variable)) {
        size.grow(Size { words: 0, bytes: label.len() }).map_err(|it| Mistake(&entry.name, it))?;
        name += &format!("-{label}");
    }
    let arguments = entry.args.iter().map(|argument| substitute(argument, bindings, size));
    Ok(Instance {
        name,
        arguments: arguments.collect::<Result<_, _>>()?,
        output: entry.stdout.as_ref().map(|path| substitute(path, &labels, size)).transpose()?,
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

fn substitute<'e>(
    word: &'e Word,
    bindings: &Bindings,
    size: &mut Size,
) -> Result<String, Mistake<'e>> {
    let mut grow = |words, bytes| size.grow(Size { words, bytes }).map_err(|it| Mistake(word, it));
    grow(1, word.text.len())?;
    if bindings.is_empty() {
        return Ok(word.text.clone());
    }
    let mut text = word.text.split('$').next().unwrap_or_default().to_string();
    for (name, rest) in references(word) {
        let value = match bindings.iter().find(|&&(variable, _)| variable == name) {
            Some((_, value)) => value,
            None if name.is_empty() => "$",
            None => return Err(Mistake(word, format!("`each` has no variable `{name}`"))),
        };
        grow(0, value.len())?;
        text.extend([value, rest]);
    }
    Ok(text)
}
