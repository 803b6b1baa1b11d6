//! What people type because it works at other prompts.

use super::command::Command;
use std::path::PathBuf;

/// The name that an entry starts with, and the rest of it.
fn first_name(entry: &str) -> Option<(&str, &str)> {
    let is_in_name = |it: char| (it.is_alphanumeric() || "_'".contains(it)) && !"λΛ".contains(it);
    let entry = entry.trim();
    let (name, rest) = entry.split_at(entry.find(|it| !is_in_name(it)).unwrap_or(entry.len()));
    name.starts_with(|it: char| !it.is_numeric()).then_some((name, rest.trim_start()))
}

/// Whether a text has the `=` of a definition, which no type has.
fn has_equals(text: &str) -> bool {
    text.replace("==", "").contains('=')
}

/// The command that a word such as `exit` stands for, unless it is declared.
pub fn bare_command(entry: &str) -> Option<Command<'static>> {
    match entry.trim().trim_end_matches(';').trim_end_matches("()") {
        "help" | "?" => Some(Command::Help),
        "exit" | "quit" | "q" => Some(Command::Quit),
        _ => None,
    }
}

/// Whether an entry is a definition that lacks only its `def`, as `id = λx. x` does.
pub fn lacks_def(entry: &str) -> bool {
    let code = entry.split("--").next().and_then(|it| it.split("{-").next()).unwrap_or(entry);
    first_name(code).is_some_and(|(_, rest)| {
        rest.starts_with(['=', ':'])
            && !rest.starts_with("==")
            && !rest.starts_with(":=")
            && has_equals(rest)
    })
}

/// A note for an entry that has failed, on what it may have been meant for.
pub fn advice(entry: &str) -> Option<String> {
    if let Some((name, parameters)) = equation(entry) {
        let binder = match parameters[..] {
            [] => String::new(),
            _ => format!("λ{}. ", parameters.join(" ")),
        };
        return Some(format!("to define it, write `def {name} = {binder}...`"));
    }
    let (name, _) = first_name(entry).filter(|&(name, _)| name != "type")?;
    Command::has_name(name).then(|| format!("a command starts with a colon, as in `:{name}`"))
}

/// The name and the parameters in `f x y = ...`, `def f x = ...`, `f := ...` or a `let` with no `in`.
fn equation(entry: &str) -> Option<(&str, Vec<&str>)> {
    let (left, right) = entry.split_once('=').filter(|_| has_equals(entry))?;
    let words: Vec<&str> = left.trim_end_matches(':').split_whitespace().collect();
    let names = match &words[..] {
        ["type" | "assume" | "lemma" | "if" | "data", ..] | ["def", _] | [_, "rec", _, ..] => {
            return None;
        }
        ["let", ..] if right.split_whitespace().any(|word| word == "in") => return None,
        ["let" | "def", names @ ..] | names => names,
    };
    let is_name = |word: &&str| first_name(word).is_some_and(|(name, _)| name == *word);
    let (name, parameters) = names.split_first().filter(|_| names.iter().all(is_name))?;
    Some((name, parameters.to_vec()))
}

/// A path as a shell would read it, in quotes, with escaped spaces or from `~`, unless a file has
/// that very name.
pub fn path(typed: &str) -> PathBuf {
    let literal = PathBuf::from(typed.trim_matches('"'));
    if literal.exists() {
        return literal;
    }
    let plain = typed.trim_matches(['"', '\'']).replace("\\ ", " ");
    let from_home = ["~/", "$HOME/"].iter().find_map(|home| plain.strip_prefix(home));
    from_home.and_then(|rest| Some(std::env::home_dir()?.join(rest))).unwrap_or(plain.into())
}
