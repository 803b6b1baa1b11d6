//! `--only` and `--except`: which parts of a figure to show.

use crate::diagnostic::Diagnostic;
use crate::names::nearest;

/// Names, in which `*` stands for any text.
#[derive(Clone, Copy, Debug, Default)]
pub struct Selection<'a> {
    pub only: &'a [String],
    pub except: &'a [String],
}

impl Selection<'_> {
    /// Whether to show each of some parts, given all the names that it answers to. `what` they are
    /// is for messages.
    pub fn choose(self, parts: &[Vec<String>], what: &str) -> Result<Vec<bool>, Diagnostic> {
        let answers = |names: &[String], pattern: &str| names.iter().any(|it| matches(pattern, it));
        let mut patterns = self.only.iter().chain(self.except);
        if let Some(pattern) = patterns.find(|it| !parts.iter().any(|names| answers(names, it))) {
            let error = Diagnostic::usage(format!("`{pattern}` matches no {what}"));
            return Err(nearest(error, pattern, parts.iter().flatten().map(String::as_str)));
        }
        let is_shown = |names: &Vec<String>| {
            let is_among = |patterns: &[String]| patterns.iter().any(|it| answers(names, it));
            (self.only.is_empty() || is_among(self.only)) && !is_among(self.except)
        };
        let shown: Vec<bool> = parts.iter().map(is_shown).collect();
        match parts.is_empty() || shown.contains(&true) {
            true => Ok(shown),
            false => Err(Diagnostic::usage("--except leaves nothing to show")),
        }
    }
}

/// Case counts only in a name of one letter, which is a metavariable. `Flat` may stand for `♭`.
pub(super) fn matches(pattern: &str, name: &str) -> bool {
    let pattern = pattern.trim();
    if pattern.chars().nth(1).is_none() && pattern != "*" {
        return pattern == name;
    }
    let [pattern, name] = [pattern, name].map(|it| it.to_ascii_lowercase().replace('♭', "flat"));
    let mut pieces = pattern.split('*');
    let rest = name.strip_prefix(pieces.next().unwrap_or_default());
    let Some(last) = pieces.next_back() else { return rest == Some("") };
    let rest = pieces.fold(rest, |rest, piece| Some(rest?.split_once(piece)?.1));
    rest.is_some_and(|rest| rest.ends_with(last))
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn a_star_stands_for_any_text() {
        for pattern in ["CoerArr", "coerarr", "Coer*", "*Arr", "*", "C*r*r", "*oer*"] {
            assert!(matches(pattern, "CoerArr"), "{pattern}");
        }
        for pattern in ["Coer", "Arr*", "*Coer", "CoerArr*r", ""] {
            assert!(!matches(pattern, "CoerArr"), "{pattern}");
        }
    }
}
