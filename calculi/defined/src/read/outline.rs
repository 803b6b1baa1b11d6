//! A definition as sections of lines. Nothing here depends on its grammar.

use super::lines::{Line, Read, Text};
use crate::limits;
use kit::diagnostic::enumerate;
use kit::source::{Source, Spanned};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Calculus,
    Import,
    Token,
    Names,
    Integers,
    Syntax,
    Sequence,
    Subset,
    Context,
    Environment,
    Unknowns,
    Judgment,
    Function,
    Remove,
    Program,
    Prelude,
    Samples,
    Law,
    Pass,
}

#[rustfmt::skip]
pub(super) const KEYWORDS: &[(&str, Keyword)] = &[
    ("calculus", Keyword::Calculus), ("import", Keyword::Import), ("token", Keyword::Token),
    ("names", Keyword::Names), ("integers", Keyword::Integers), ("syntax", Keyword::Syntax),
    ("sequence", Keyword::Sequence), ("samples", Keyword::Samples),
    ("subset", Keyword::Subset), ("context", Keyword::Context), ("environment", Keyword::Environment),
    ("unknowns", Keyword::Unknowns), ("judgment", Keyword::Judgment), ("function", Keyword::Function),
    ("remove", Keyword::Remove), ("program", Keyword::Program), ("prelude", Keyword::Prelude),
    ("law", Keyword::Law), ("pass", Keyword::Pass),
];

/// A line that starts in the first column, and those below it that do not.
#[derive(Clone, Debug)]
pub struct Section {
    pub keyword: Keyword,
    /// The keyword as it stands.
    pub place: Text,
    /// What follows the keyword.
    pub head: Line,
    pub body: Vec<Line>,
    /// The body in one piece.
    pub block: Text,
    /// How many `extends` lie between its file and the first of its line.
    pub generation: usize,
}

/// What can be known of a definition before those that it names are read.
#[derive(Clone, Debug)]
pub struct Outline {
    pub(super) name: Text,
    pub(super) parent: Option<Text>,
    pub(super) sections: Vec<Section>,
}

/// Another definition or stage that one names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    /// What it extends, or one end of a pass.
    Calculus(&'static str),
    File(&'static str),
}

impl Outline {
    /// The offset of the source is 0 if no message can quote it.
    pub fn read(source: Source) -> Read<Outline> {
        let whole = Text::of(source)?;
        let sections = sections(whole)?;
        let Some(first) = sections.first().filter(|it| it.keyword == Keyword::Calculus) else {
            let place = sections.first().map_or(whole.part(&whole.text[..0]), |it| it.place);
            return Err(place.error("a definition starts with `calculus NAME`"));
        };
        if let Some(second) = sections[1..].iter().find(|it| it.keyword == Keyword::Calculus) {
            return Err(second.place.error("a file defines one calculus"));
        }
        first.head.allow(&[])?;
        let (name, parent) = match first.head.text.around("extends") {
            Some((name, parent)) => (name, Some(identifier(parent, "a calculus")?)),
            None => (first.head.text, None),
        };
        let outline = Outline { name: identifier(name, "a calculus")?, parent, sections };
        outline.of(Keyword::Pass).try_for_each(|it| it.ends().map(drop))?;
        Ok(outline)
    }

    pub fn name(&self) -> Spanned<&'static str> {
        Spanned { form: self.name.text, span: self.name.span() }
    }

    pub fn parent(&self) -> Option<Spanned<&'static str>> {
        self.parent.map(|it| Spanned { form: it.text, span: it.span() })
    }

    /// Files come first, since they may hold what the rest names.
    pub fn needs(&self) -> Vec<Spanned<Need>> {
        let need = |kind: fn(&'static str) -> Need| {
            move |it: Text| Spanned { form: kind(it.text), span: it.span() }
        };
        let files =
            self.of(Keyword::Import).map(|it| it.head.text.unquoted()).map(need(Need::File));
        let ends = self
            .of(Keyword::Pass)
            .flat_map(Section::ends)
            .flat_map(|[_, source, target]| [source, target]);
        let stages = ends.filter(|it| it.text != self.name.text).map(need(Need::Calculus));
        files.chain(self.parent.map(need(Need::Calculus))).chain(stages).collect()
    }

    pub(super) fn of(&self, keyword: Keyword) -> impl Iterator<Item = &Section> {
        self.sections.iter().filter(move |it| it.keyword == keyword)
    }
}

impl Section {
    /// The name, the source and the target of a pass.
    pub fn ends(&self) -> Read<[Text; 3]> {
        let wrong = || self.head.text.error("a pass starts as in `pass NAME : SOURCE → TARGET`");
        let (name, ends) = self.head.text.split_once(":").ok_or_else(wrong)?;
        let (source, target) = ends.split_once("→").or(ends.split_once("->")).ok_or_else(wrong)?;
        Ok([
            identifier(name, "a pass")?,
            identifier(source, "a stage")?,
            identifier(target, "a stage")?,
        ])
    }

    /// Fails if anything is written below its first line.
    pub fn without_body(&self) -> Read<&Line> {
        match self.body.first() {
            Some(line) => Err(line.text.error(format!("`{}` takes one line", self.place.text))),
            None => Ok(&self.head),
        }
    }
}

/// A name that can stand on a command line and in the name of a file.
pub fn identifier(name: Text, what: &str) -> Read<Text> {
    let is_right = name.text.starts_with(|it: char| it.is_ascii_alphabetic())
        && name.text.len() <= limits::NAME
        && name.text.chars().all(|it| it.is_ascii_alphanumeric() || matches!(it, '-' | '_'));
    let note = format!(
        "that is an ASCII letter, and then letters, digits, `-` and `_`, up to {} in all",
        limits::NAME
    );
    if is_right {
        Ok(name)
    } else {
        Err(name.error(format!("expected the name of {what}")).note(note))
    }
}

/// What a line of the file is to those around it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Place {
    Empty,
    Head,
    Own,
    /// It goes on with the line above, and is indented by so much more than that.
    Further(usize),
}

/// Each line of a file, without the space around it.
pub(super) fn places(whole: Text) -> impl Iterator<Item = (Text, Place)> {
    // The indentation of the last line, if a deeper one would go on with it.
    let (mut open, mut has_begun) = (None, false);
    whole.text.split('\n').map(move |raw| {
        let (text, lead) = (whole.part(raw), &raw[..raw.len() - raw.trim_start().len()]);
        let depth = lead
            .chars()
            .fold(0usize, |depth, it| if it == '\t' { depth / 8 * 8 + 8 } else { depth + 1 });
        let starts_own = text.bar().is_some()
            || matches!(text.first_word().0.text, "where" | "unless" | "fresh" | "|" | ">");
        let more = open.map_or(0, |it| depth.saturating_sub(it));
        let place = match () {
            _ if text.is_empty() => Place::Empty,
            _ if depth == 0 || !has_begun => Place::Head,
            _ if text.text.starts_with('@') || !starts_own && more > 0 => Place::Further(more),
            _ => Place::Own,
        };
        has_begun |= place == Place::Head;
        match place {
            Place::Empty | Place::Head => open = None,
            Place::Own => open = text.bar().is_none().then_some(depth),
            Place::Further(_) => {}
        }
        (text, place)
    })
}

fn sections(whole: Text) -> Read<Vec<Section>> {
    let mut all = Vec::<Vec<Text>>::new();
    for (text, place) in places(whole) {
        match (place, all.last_mut()) {
            (Place::Empty, _) => {}
            (Place::Further(_), Some(lines)) => {
                lines.last_mut().into_iter().for_each(|last| *last = whole.between(*last, text));
            }
            (Place::Own, Some(lines)) => lines.push(text),
            _ => all.push(vec![text]),
        }
    }
    all.iter().map(|lines| section(whole, lines)).collect()
}

fn section(whole: Text, lines: &[Text]) -> Read<Section> {
    let (place, head) = lines[0].first_word();
    let word = if place.text == "judgement" { "judgment" } else { place.text };
    let Some(&(_, keyword)) = KEYWORDS.iter().find(|(it, _)| *it == word) else {
        return Err(place
            .error(format!("no section starts with `{word:.40}`"))
            .note("the lines of a section are indented, but for its first")
            .note(format!(
                "the sections are {}",
                enumerate(KEYWORDS.iter().map(|it| it.0), "and")
            )));
    };
    let block =
        lines.get(1).map_or(Text::default(), |&first| whole.between(first, lines[lines.len() - 1]));
    let body = lines[1..].iter().map(|&it| Line::new(it)).collect();
    Ok(Section { keyword, place, head: Line::new(head), body, block, generation: 0 })
}
