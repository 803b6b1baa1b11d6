//! Letters of other scripts that pass for Latin or Greek ones. Each is a name of its own, so they
//! only explain errors.

/// A note on `word`, if it differs from `other` only by letters that look the same.
pub fn mistaken_for(word: &str, other: &str) -> Option<String> {
    if !word.chars().map(model).eq(other.chars().map(model)) {
        return None;
    }
    let (written, meant) = word.chars().zip(other.chars()).find(|(left, right)| left != right)?;
    let [written, meant] = [written, meant].map(described);
    Some(format!("did you mean `{other}`? {written} only looks like {meant}"))
}

/// The same, for any keyword in Latin letters.
pub fn mistaken_for_any(word: &str, is_keyword: impl Fn(&str) -> bool) -> Option<String> {
    let plain: String = word.chars().map(model).collect();
    mistaken_for(word, &plain).filter(|_| is_keyword(&plain))
}

fn described(letter: char) -> String {
    let script = match letter {
        '\u{370}'..='\u{3FF}' => "Greek",
        '\u{400}'..='\u{52F}' => "Cyrillic",
        '\u{530}'..='\u{58F}' => "Armenian",
        'Ａ'..='ｚ' => "full-width",
        _ => "Latin",
    };
    format!("the {script} `{letter}` (U+{:04X})", u32::from(letter))
}

/// One letter for all those of a shape.
fn model(letter: char) -> char {
    match letter {
        'а' | 'ɑ' | 'α' => 'a',
        'с' | 'ϲ' => 'c',
        'ԁ' => 'd',
        'е' => 'e',
        'ɡ' | 'ց' => 'g',
        'һ' | 'հ' => 'h',
        'і' | 'ı' | 'ι' => 'i',
        'ј' | 'ϳ' => 'j',
        'к' | 'κ' => 'k',
        'ӏ' => 'l',
        'ո' => 'n',
        'о' | 'ο' | 'օ' => 'o',
        'р' | 'ρ' => 'p',
        'ԛ' => 'q',
        'ѕ' => 's',
        'υ' | 'ս' => 'u',
        'ν' | 'ѵ' => 'v',
        'ԝ' => 'w',
        'х' | 'χ' => 'x',
        'у' | 'ү' => 'y',
        'А' | 'Α' => 'A',
        'В' | 'Β' => 'B',
        'С' | 'Ϲ' => 'C',
        'Е' | 'Ε' => 'E',
        'Н' | 'Η' => 'H',
        'І' | 'Ι' | 'Ӏ' => 'I',
        'Ј' => 'J',
        'К' | 'Κ' => 'K',
        'М' | 'Μ' => 'M',
        'Ν' => 'N',
        'О' | 'Ο' => 'O',
        'Р' | 'Ρ' => 'P',
        'Ѕ' => 'S',
        'Т' | 'Τ' => 'T',
        'Х' | 'Χ' => 'X',
        'У' | 'Ү' | 'Υ' => 'Y',
        'Ζ' => 'Z',
        'ф' | 'ϕ' | 'ɸ' => 'φ',
        'ϵ' | 'ɛ' | 'є' => 'ε',
        'ϑ' | 'ѳ' => 'θ',
        'т' => 'τ',
        'Г' => 'Γ',
        'Ф' => 'Φ',
        'Ａ'..='Ｚ' | 'ａ'..='ｚ' => char::from((letter as u32 - 'Ａ' as u32) as u8 + b'A'),
        _ => letter,
    }
}
