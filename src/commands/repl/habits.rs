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
    let (name, rest) = first_name(entry)?;
    let (left, _) = rest.split_once('=').filter(|_| has_equals(rest)).unzip();
    let names: Option<Vec<&str>> = left.and_then(|left| {
        let whole = |word| first_name(word).filter(|(_, rest)| rest.is_empty()).map(|it| it.0);
        left.trim_end_matches(':').split_whitespace().map(whole).collect()
    });
    let is_local = rest.split_whitespace().any(|word| word == "in");
    let (defined, parameters) = match (name, names.as_deref()) {
        ("let", _) if is_local => return None,
        ("let", Some([defined, parameters @ ..])) => (*defined, parameters),
        ("def", Some([defined, parameters @ ..])) if !parameters.is_empty() => {
            (*defined, parameters)
        }
        ("def" | "type" | "assume" | "lemma", _) => return None,
        (_, Some(parameters)) if !is_local && rest.starts_with(|it| it != '=') => {
            (name, parameters)
        }
        _ => {
            return Command::has_name(name)
                .then(|| format!("a command starts with a colon, as in `:{name}`"));
        }
    };
    let binder = match parameters {
        [] => String::new(),
        _ => format!("λ{}. ", parameters.join(" ")),
    };
    Some(format!("to define it, write `def {defined} = {binder}...`"))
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
