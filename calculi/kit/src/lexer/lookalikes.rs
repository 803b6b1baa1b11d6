//! Characters that come from a PDF or a word processor in place of the language's own.

use crate::diagnostic::{Diagnostic, Span};
use crate::names::continues_name;
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// A text with each lookalike replaced by what it looks like.
pub(super) struct Plain<'a> {
    pub text: Cow<'a, str>,
    /// The end of each replacement, in this text and in the original.
    ends: Vec<(u32, u32)>,
}

impl<'a> Plain<'a> {
    /// `own` are the characters of the language's symbols, which stand for themselves.
    pub fn of(original: &'a str, own: &FxHashSet<char>) -> Self {
        let (mut text, mut ends, mut copied) = (String::new(), Vec::new(), 0);
        for (position, character) in original.char_indices().filter(|(_, it)| !it.is_ascii()) {
            if let Some(plain) = reading(character, own).filter(|_| !own.contains(&character)) {
                text += &original[copied..position];
                text += &plain;
                copied = position + character.len_utf8();
                ends.push((text.len() as u32, copied as u32));
            }
        }
        let text =
            if ends.is_empty() { original.into() } else { (text + &original[copied..]).into() };
        Plain { text, ends }
    }

    /// Where the edge of a token lies in the original.
    #[inline]
    pub fn original(&self, position: usize) -> u32 {
        let position = position as u32;
        let earlier = &self.ends[..self.ends.partition_point(|&(end, _)| end <= position)];
        earlier.last().map_or(position, |(end, original)| original + (position - end))
    }
}

/// What a character is read as, if that is not itself. No token ends inside a reading.
fn reading(character: char, own: &FxHashSet<char>) -> Option<Cow<'static, str>> {
    let plain = match character {
        'µ' => "μ",
        '∏' => "Π",
        '⊳' | '▹' => "▷",
        '⊲' | '◃' => "◁",
        '∗' => "*",
        '★' => "⋆",
        '⨯' => "×",
        '−' => "-",
        '′' => "'",
        '⟶' => "→",
        '⟼' => "↦",
        '⩽' => "≤",
        '⟂' => "⊥",
        '♢' | '⬦' => "⋄",
        '⧫' => "♦",
        '∶' => ":",
        '∣' => "|",
        '\u{2329}' | '\u{3008}' => "⟨",
        '\u{232A}' | '\u{3009}' => "⟩",
        // Bold, italic, sans-serif and monospace letters, and ligatures. Script, Fraktur and
        // double-struck letters are names of their own, as they are in print.
        '𝐀'..='𝒛' | '𝖠'..='𝚣' | 'ℎ' | 'ﬀ'..='ﬄ' => {
            return Some(compatible(character).into());
        }
        '𝚨'..='𝟉' => return Some(greek(character).into()),
        _ => return None,
    };
    plain.chars().all(|it| own.contains(&it) || continues_name(it)).then_some(plain.into())
}

fn compatible(character: char) -> String {
    std::iter::once(character).nfkc().collect()
}

/// Each mathematical alphabet ends with six variant letters. A paper may use both `ϕ` and `φ`, so
/// they are kept apart, which normalization would not do.
fn greek(character: char) -> String {
    let position = (character as usize - '𝚨' as usize) % 58;
    let variant = position.checked_sub(52).and_then(|it| "ϵϑϰϕϱϖ".chars().nth(it));
    variant.map_or_else(|| compatible(character), String::from)
}

/// Names a character that is no part of the language, and guesses what was meant.
pub(super) fn stray(character: char, span: Span, is_symbol: &dyn Fn(&str) -> bool) -> Diagnostic {
    let code = format!("U+{:04X}", u32::from(character));
    // What `Debug` escapes has no shape of its own.
    let is_visible = character.is_ascii_graphic() || character.escape_debug().len() == 1;
    let shape = if is_visible { format!(" `{character}`") } else { String::new() };
    let other = intended(character, is_symbol).filter(|it| *it != character.to_string());
    let remark = match (other, character) {
        (Some(symbol), _) => format!("did you mean `{symbol}`?"),
        (_, '?' | '\u{FFFD}') => {
            "a symbol may have been lost to an encoding other than UTF-8".into()
        }
        (_, '\0') => "the file may be binary, or partly in UTF-16".into(),
        (_, '\'') => "a prime goes straight after a name, and a type variable needs none".into(),
        (_, '″' | '‴') => "write a prime as `'`, straight after a name".into(),
        (_, '…' | '‥' | '⋯' | '⋮') => "write out what this ellipsis stands for".into(),
        (_, '%') => "a comment starts with `--`".into(),
        (_, '"' | '“' | '”') => "the language has no strings".into(),
        (_, '\u{E000}'..='\u{F8FF}') => "a font's private symbol: type it again".into(),
        _ if is_visible => "this is not part of the language".into(),
        _ => "it may be invisible in an editor: delete it".into(),
    };
    Diagnostic::error(format!("stray character {code}{shape}")).label(span, remark)
}

fn intended(character: char, is_symbol: &dyn Fn(&str) -> bool) -> Option<String> {
    let is_read = |plain: &String| is_symbol(plain) || plain.chars().all(continues_name);
    let symbol = match character {
        '⇒' | '⟹' | '⇾' | '⭢' | '➔' | '➜' | '➝' | '⊸' | '⊃' | '↝' | '⇝' => {
            "→"
        }
        '⊑' | '⊆' | '≼' | '▶' | '►' | '▸' | '▻' | '⊵' | '>' => "▷",
        '≥' | '⩾' | '⊒' | '⊇' | '◀' | '◄' | '◂' | '◅' | '⊴' => "◁",
        '≈' | '≃' | '≅' | '∼' | '~' | '⇔' => "≡",
        '≜' | '≔' | '≝' => "=",
        '‐' | '‑' | '‒' => "-",
        '–' | '—' | '―' => {
            return Some(if is_symbol("-") { "-`, or `--" } else { "--" }.into());
        }
        '‘' | '’' | '´' | '`' => "'",
        '″' => "''",
        '⊗' | '✕' | '✖' | '⨉' => "×",
        '⊕' | '∨' => "+",
        '☆' | '✶' | '✱' | '⁎' => "⋆",
        '⋅' | '∙' | '•' | '。' => ".",
        '⋀' | '^' => "∧",
        '⊦' | '⊨' | '├' => "⊢",
        '⟙' => "⊤",
        '⟘' => "⊥",
        '♯' => "♭",
        '∷' | '∈' => ":",
        '‹' | '❬' | '⟪' => "⟨",
        '›' | '❭' | '⟫' => "⟩",
        '⌀' | '⦰' => "∅",
        '⟦' => "[",
        '⟧' => "]",
        '□' | '○' | '⬨' => "⋄",
        '⁰' | '¹' | '²' | '³' | '⁴'..='⁹' => {
            let digit = compatible(character).parse().ok()?;
            return "₀₁₂₃₄₅₆₇₈₉".chars().nth(digit).map(String::from);
        }
        // Such as the full-width forms of East Asian keyboards.
        _ => return Some(compatible(character)).filter(|it| it.is_ascii() && is_read(it)),
    };
    Some(symbol.to_string()).filter(is_read)
}

/// The stray character after a name, if the two are a symbol in UTF-8 that was read as Windows-1252
/// and saved again: `Î»` for `λ`, `â†’` for `→`.
#[inline]
pub(super) fn garbled((name, rest): (&str, &str)) -> Option<char> {
    let stray = rest.chars().next().filter(|it| !it.is_ascii() && !it.is_whitespace())?;
    let is_later_byte = stray <= '¿' || "€‚„…†‡‰‹‘’“”•–—˜™›".contains(stray);
    let first_bytes = ["Â", "Ã", "Î", "Ï", "â", "âˆ", "âŠ", "âŸ"];
    (is_later_byte && first_bytes.iter().any(|it| name.ends_with(it))).then_some(stray)
}
