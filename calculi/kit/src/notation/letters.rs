//! The letters of a name in math mode, whatever their script, and their widths.

use super::Face;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// A longer name is written in pieces, between which a line may break.
pub(crate) const LETTERS_IN_A_PIECE: usize = 24;

const GREEK: &str = "αβγδεϵζηθϑικλμνξπϖρϱσςτυφϕχψωΓΔΘΛΞΠΣΥΦΨΩ";
const GREEK_MACROS: &str = "alpha beta gamma delta varepsilon epsilon zeta eta theta vartheta iota \
    kappa lambda mu nu xi pi varpi rho varrho sigma varsigma tau upsilon varphi phi chi psi omega \
    Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega";
/// The Greek letters that TeX writes as Latin ones.
const TWINS: [&str; 2] = ["ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo"];
const SUBSCRIPTS: [&str; 2] = ["₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", "0123456789aehijklmnoprstuvx"];

/// Each combining mark, and its command in math and in text.
const ACCENTS: [(char, Option<&str>, Option<char>); 14] = [
    ('\u{300}', Some("grave"), Some('`')),
    ('\u{301}', Some("acute"), Some('\'')),
    ('\u{302}', Some("hat"), Some('^')),
    ('\u{303}', Some("tilde"), Some('~')),
    ('\u{304}', Some("bar"), Some('=')),
    ('\u{306}', Some("breve"), Some('u')),
    ('\u{307}', Some("dot"), Some('.')),
    ('\u{308}', Some("ddot"), Some('"')),
    ('\u{30A}', Some("mathring"), Some('r')),
    ('\u{30B}', None, Some('H')),
    ('\u{30C}', Some("check"), Some('v')),
    ('\u{323}', None, Some('d')),
    ('\u{327}', None, Some('c')),
    ('\u{20D7}', Some("vec"), None),
];

/// The widths of `a` to `z`: as a variable, in an italic word, and in a sans-serif word.
const ALONE: [u8; 26] =
    [10, 8, 8, 9, 8, 11, 9, 10, 6, 8, 10, 6, 16, 11, 9, 9, 9, 9, 8, 7, 10, 9, 13, 10, 10, 9];
const ITALIC: [u8; 26] =
    [9, 8, 8, 9, 8, 6, 8, 9, 6, 6, 8, 5, 15, 10, 9, 9, 8, 8, 7, 6, 10, 8, 12, 8, 9, 7];
const SANS: [u8; 26] =
    [9, 9, 8, 9, 8, 6, 9, 9, 4, 5, 9, 4, 14, 9, 9, 9, 9, 6, 7, 7, 9, 8, 12, 8, 8, 8];

/// A name as it is typeset.
#[derive(Default)]
pub(crate) struct Spelling {
    pub letters: Vec<String>,
    pub subscript: String,
    pub primes: usize,
    /// Whether the letters are for text mode, where accents leave no gaps in a word.
    pub is_text: bool,
    pub width: usize,
    pub has_stand_in: bool,
}

pub(crate) fn spell(face: Face, name: &str) -> Spelling {
    let (stem, subscript, primes) = split(name);
    let mut spelling = Spelling { primes, width: 5 * primes, ..Spelling::default() };
    let widths = match face {
        Face::TypeName | Face::Keyword => &SANS,
        _ if stem.chars().count() == 1 => &ALONE,
        _ => {
            // The italic correction.
            spelling.width += 2;
            &ITALIC
        }
    };
    for (tex, width) in spelling.translate(stem, widths) {
        spelling.letters.push(tex);
        spelling.width += width;
    }
    if !stem.is_ascii()
        && spelling.letters.len() > 1
        && let Some(letters) = stem.nfc().map(in_text).collect()
    {
        (spelling.letters, spelling.is_text) = (letters, true);
    }
    for (tex, width) in spelling.translate(&subscript, &ALONE) {
        spelling.subscript += &tex;
        spelling.width += width * 4 / 5;
    }
    spelling.width += usize::from(!subscript.is_empty());
    spelling
}

/// The stem, the subscript and the number of primes: `x1'`, `x'₁` and `x_1'` have the same.
fn split(name: &str) -> (&str, String, usize) {
    let is_script =
        |it: char| it == '\'' || it.is_ascii_digit() || lookup(SUBSCRIPTS, it).is_some();
    let mut stem = name.trim_end_matches(is_script);
    if let Some((letter, index)) = stem.split_once('_')
        && letter.chars().count() == 1
        && index.chars().count() == 1
        && index != "_"
    {
        stem = letter;
    }
    let mut scripts = &name[stem.len()..];
    if stem.is_empty() || scripts.chars().count() > LETTERS_IN_A_PIECE / 2 {
        return (name, String::new(), 0);
    }
    scripts = scripts.trim_start_matches('_');
    let lowered = scripts.chars().filter(|&it| it != '\'');
    let subscript: String = lowered.map(|it| lookup(SUBSCRIPTS, it).unwrap_or(it)).collect();
    if let Some(shorter) =
        stem.strip_suffix('_').filter(|it| !it.is_empty() && !subscript.is_empty())
    {
        stem = shorter;
    }
    (stem, subscript, scripts.matches('\'').count())
}

impl Spelling {
    /// The LaTeX and the width of each letter, with its accents.
    fn translate(&mut self, word: &str, widths: &[u8; 26]) -> Vec<(String, usize)> {
        let mut letters = Vec::new();
        let mut characters = word.nfc().peekable();
        while let Some(first) = characters.next() {
            let marks = std::iter::from_fn(|| characters.next_if(|&it| is_combining_mark(it)));
            let cluster: String = [first].into_iter().chain(marks).collect();
            match accented(&cluster, widths) {
                Some(letter) => letters.push(letter),
                None => {
                    self.has_stand_in = true;
                    let written = cluster.chars().map(stand_in);
                    letters.extend(
                        written.map(|it| (format!(r"\fthcStandIn{{{it}}}"), 10 * it.len())),
                    );
                }
            }
        }
        letters
    }
}

fn accented(cluster: &str, widths: &[u8; 26]) -> Option<(String, usize)> {
    let decomposed: Vec<char> = cluster.nfd().collect();
    let (&base, marks) = decomposed.split_first().filter(|(_, marks)| marks.len() <= 2)?;
    let (mut tex, width) = letter(base, widths)?;
    if matches!(base, 'i' | 'j') && !marks.is_empty() {
        tex = format!("\\{base}math");
    }
    for mark in marks {
        match ACCENTS.iter().find(|accent| accent.0 == *mark)? {
            (_, Some(accent), _) => tex = format!("\\{accent}{{{tex}}}"),
            _ => {
                let text: Option<String> = cluster.chars().map(in_text).collect();
                return Some((format!(r"\fthcLetter{{{}}}", text?), width));
            }
        }
    }
    // Alone in a group, an accent takes over the scripts that follow, and amsmath then stumbles.
    Some((if marks.is_empty() { tex } else { tex + "{}" }, width))
}

fn letter(character: char, widths: &[u8; 26]) -> Option<(String, usize)> {
    let character = lookup(TWINS, character).unwrap_or(character);
    if let Some(position) = GREEK.chars().position(|greek| greek == character) {
        let width = if character.is_uppercase() { 13 } else { 11 };
        return Some((format!("{{\\{}}}", GREEK_MACROS.split_whitespace().nth(position)?), width));
    }
    Some(match character {
        'a'..='z' => (character.into(), widths[character as usize - 'a' as usize].into()),
        'I' => ("I".into(), 7),
        'M' | 'W' => (character.into(), 18),
        'A'..='Z' => (character.into(), 13),
        '0'..='9' => (character.into(), 9),
        '_' => (r"\fthcUnderscore{}".into(), 9),
        '\'' => (r"{}^{\prime}".into(), 5),
        '…' => (r"\fthcEllipsis{}".into(), 21),
        '𝒟' => (r"\mathcal{D}".into(), 14),
        'ℓ' => (r"{\ell}".into(), 8),
        _ if special(character).is_some() => {
            (format!(r"\fthcLetter{{{}}}", in_text(character)?), 14)
        }
        _ => (format!("{{}}_{{{}}}", lookup(SUBSCRIPTS, character)?), 8),
    })
}

/// A Latin letter in text mode, if it has at most one accent.
fn in_text(character: char) -> Option<String> {
    match character.nfd().collect::<Vec<_>>()[..] {
        ['_'] => Some(r"\fthcUnderscore{}".into()),
        [base] if base.is_ascii_alphanumeric() => Some(base.into()),
        [base] => Some(format!("\\{}{{}}", special(base)?)),
        // The default font of xelatex and lualatex has no cedilla for these.
        ['d' | 'D' | 'e' | 'E' | 'h' | 'H', '\u{327}'] => None,
        [base, mark] if base.is_ascii_alphabetic() => {
            let accent = ACCENTS.iter().find(|accent| accent.0 == mark)?.2?;
            let loses_dot = matches!(base, 'i' | 'j') && !matches!(accent, 'c' | 'd');
            Some(format!("\\{accent}{{{}{base}}}", if loses_dot { "\\" } else { "" }))
        }
        _ => None,
    }
}

/// The command for a Latin letter that only text fonts have.
fn special(character: char) -> Option<&'static str> {
    let position = "ßæÆœŒøØłŁı".chars().position(|it| it == character)?;
    "ss ae AE oe OE o O l L i".split(' ').nth(position)
}

/// ASCII letters and digits that read like a character, or else its code point.
pub(crate) fn stand_in(character: char) -> String {
    let reading = deunicode::deunicode_char(character).unwrap_or("");
    let reading: String = reading.chars().filter(char::is_ascii_alphanumeric).collect();
    if reading.is_empty() { format!("u{:04X}", u32::from(character)) } else { reading }
}

fn lookup([keys, values]: [&str; 2], key: char) -> Option<char> {
    if key.is_ascii() {
        return None;
    }
    keys.chars().zip(values.chars()).find(|&(known, _)| known == key).map(|(_, value)| value)
}
