//! Advice on words that YAML reads otherwise than their author may have meant.

use crate::yaml::Word;

/// What to say of a list of words, if the case that has them does not end as it should.
pub fn advice(words: &[Word], document: &str) -> Option<String> {
    let written = |word: &Word| document.get(word.span.clone()).unwrap_or_default();
    let is_plain = |word: &Word| written(word) == word.text;
    let escaped = words.iter().map(written).find(|it| has_escape(it)).map(|word| {
        let inside = word.trim_matches('"');
        format!("in double quotes a backslash starts an escape: use single quotes, '{inside:.80}'")
    });
    let cut = || {
        let pairs = words.iter().zip(words.iter().skip(1));
        pairs.filter(|(left, right)| is_plain(left) && is_plain(right)).find_map(|(left, right)| {
            let gap = document.get(left.span.end..right.span.start)?;
            let whole = is_cut(&left.text, gap, &right.text).then_some([&left.text, &right.text]);
            whole.map(|[left, right]| {
                format!(
                    "in [ ] a comma ends a word, so `{left:.80}` and `{right:.80}` are two: \
                     put a word that has commas in single quotes"
                )
            })
        })
    };
    let joined = || {
        let has_option = |it: &&Word| [" --", " -e ", " -o "].iter().any(|o| it.text.contains(o));
        let word = &words.iter().filter(|word| is_plain(word)).find(has_option)?.text;
        Some(format!("`{word:.80}` is one argument: only a comma separates two"))
    };
    escaped.or_else(cut).or_else(joined)
}

fn has_escape(written: &str) -> bool {
    written.starts_with('"') && written.replace("\\\\", "").replace("\\\"", "").contains('\\')
}

/// As in `--emit=fth,fcc`, `--emit=fth, fcc` and `(1, 2)`.
fn is_cut(left: &str, gap: &str, right: &str) -> bool {
    let is_name = right.chars().all(|it| it.is_ascii_alphabetic() || it == '-');
    let may_be_list = gap == "," || left.starts_with("--") && left.contains('=');
    let is_open = left.matches('(').count() > left.matches(')').count();
    gap.trim() == "," && (is_open || may_be_list && is_name && !right.starts_with('-'))
}
