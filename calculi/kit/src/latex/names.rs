//! The names of one document, of which no two may look alike.

use crate::notation::Face;
use crate::notation::letters::{LETTERS_IN_A_PIECE, Spelling, spell, stand_in};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Names {
    /// For each name, its place among those that look like it, from 1.
    ranks: FxHashMap<String, usize>,
    lookalikes: FxHashMap<String, usize>,
    pub warnings: Vec<String>,
}

impl Names {
    pub fn write(&mut self, face: Face, name: &str) -> String {
        let spelling = spell(face, name);
        let command = match face {
            Face::TypeVariable => "fthcTypeVar",
            Face::Hypothesis => "fthcHypothesis",
            Face::Kind => "fthcKindVar",
            Face::Proposition => "fthcPropositionVar",
            Face::Context => "fthcContextVar",
            Face::TypeName => "fthcTypeName",
            Face::Keyword => "fthcKeyword",
            _ => "fthcVar",
        };
        let piece = |letters: &[String]| match letters {
            _ if spelling.is_text => format!("\\{command}{{\\fthcLetter{{{}}}}}", letters.concat()),
            // A lone Greek letter needs no braces to end its name.
            [only] if only.starts_with('{') && !only.starts_with("{}") => {
                format!("\\{command}{only}")
            }
            _ => format!("\\{command}{{{}}}", letters.concat()),
        };
        let mut pieces: Vec<_> = spelling.letters.chunks(LETTERS_IN_A_PIECE).map(piece).collect();
        let mut superscript = r"\prime".repeat(spelling.primes);
        if let rank @ 2.. = self.rank(name, &spelling) {
            superscript += &format!("({rank})");
        }
        for (sign, script) in [('_', &spelling.subscript), ('^', &superscript)] {
            if let Some(last) = pieces.last_mut().filter(|_| !script.is_empty()) {
                *last += &format!("{sign}{{{script}}}");
            }
        }
        pieces.join("\\allowbreak\n")
    }

    fn rank(&mut self, name: &str, spelling: &Spelling) -> usize {
        if let Some(&rank) = self.ranks.get(name) {
            return rank;
        }
        let look =
            format!("{} {} {}", spelling.letters.concat(), spelling.subscript, spelling.primes);
        let rank = *self.lookalikes.entry(look).and_modify(|count| *count += 1).or_insert(1);
        self.ranks.insert(name.to_string(), rank);
        if spelling.has_stand_in {
            let written: String = name
                .chars()
                .map(|it| if it.is_ascii() { it.into() } else { stand_in(it) })
                .collect();
            self.warnings.push(format!(
                "TeX's math fonts lack a letter of `{name:.40}`, so it is written like `{written:.40}`"
            ));
        }
        if rank > 1 {
            self.warnings.push(format!(
                "`{name:.40}` would look like another name, so it has the superscript ({rank})"
            ));
        }
        rank
    }
}
