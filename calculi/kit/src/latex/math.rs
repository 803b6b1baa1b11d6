//! Formulas and prose as LaTeX.

use super::Typesetter;
use super::forms::{Piece, pieces};
use super::line::{Line, Look};
use crate::notation::glyphs::{Glyph, Setting};
use crate::notation::{EM, Face, Formula, Passage, Prose, Sign, Token};

/// A quotation may break after these, where a space follows.
const BREAKS: &[&str] = &[
    ",", ".", ";", ":", "=", "▷", "◁", "≡", "⊢", "|", "↪", "⇒", "→", "→♭", "×", "∧", "+", "-", "*",
    "==", "<", "in", "then", "else", "of", "with", "by",
];

/// After this much of a quotation with none of those, it may break between two operands.
const LONGEST_UNBROKEN: usize = 10 * EM;

/// The part that a token plays in a run of binders, such as `λx (y : τ).`.
#[derive(Clone, Copy)]
enum Part {
    /// The start of a binder. All but the first have the symbol that the papers repeat there.
    Binder(Option<&'static Glyph>),
    Dot,
}

/// As much of a token as it takes to find those runs.
#[derive(Clone, Copy)]
enum Shape {
    Glyph(&'static Glyph),
    Word,
    Space,
    Other,
}

/// Whether some LaTeX ends in a `^` or a `_` that waits for its argument.
fn is_script(tex: &str) -> bool {
    tex.strip_suffix(['^', '_']).is_some_and(|base| !base.ends_with('\\'))
}

impl Typesetter {
    /// A formula, as one line.
    pub fn math(&mut self, formula: &Formula) -> String {
        let lines: Vec<String> = self.lines(formula).into_iter().map(|line| line.tex).collect();
        lines.join("~\n")
    }

    /// A formula for running text.
    pub fn quotation(&mut self, formula: &Formula) -> String {
        if !self.edition.adapts_to_its_place() {
            return self.math(formula);
        }
        let flat =
            formula.tokens().map(|it| if let Token::Newline(_) = it { Token::Space } else { it });
        let lines = self.set(&flat.collect(), true);
        lines.into_iter().fold(r"\fthctight ".to_string(), |tex, line| tex + &line.tex)
    }

    pub(super) fn lines(&mut self, formula: &Formula) -> Vec<Line> {
        self.set(formula, false)
    }

    fn set(&mut self, formula: &Formula, marks_breaks: bool) -> Vec<Line> {
        let shapes: Vec<Shape> = formula.tokens().map(Shape::of).collect();
        // The first edition needs no copy of the tokens, however large the program.
        let tokens =
            Vec::from_iter(formula.tokens().filter(|_| self.edition.has_semantic_macros()));
        let (pieces, breaks) =
            (pieces(&tokens), if marks_breaks { breaks(&tokens) } else { vec![] });
        let piece = |position: usize| pieces.get(position).copied().flatten();
        let (mut lines, mut line) = (Vec::new(), Line::default());
        let (mut looks, mut script) = (Vec::<Look>::new(), None);
        for (position, (token, part)) in formula.tokens().zip(binder_parts(&shapes)).enumerate() {
            let look = looks.last().copied().unwrap_or_default();
            if let Some(Part::Binder(Some(symbol))) = part {
                line.push(&format!(r"\fthcAlso{}", symbol.tex), look);
            }
            let waiting = script.take();
            match (token, part, piece(position)) {
                (.., Some(Piece::Start(form))) => line.start(form, look),
                (.., Some(Piece::Between)) => line.separate(),
                (.., Some(Piece::End)) => line.end(),
                (.., Some(Piece::Implied)) => {}
                (Token::Open(mark), ..) => looks.push(look.within(mark)),
                (Token::Close, ..) => _ = looks.pop(),
                (Token::Newline(indentation), ..) => {
                    let is_spaced =
                        matches!(piece(position + 1), Some(Piece::Between | Piece::End));
                    lines.extend(line.next(indentation, is_spaced));
                }
                (Token::Space, ..) if breaks.get(position) == Some(&true) => {
                    line.push(r"\fthcbreak~", look);
                }
                (Token::Space, ..) => line.push("~", look),
                (Token::Sign(_), Some(Part::Dot), _) => line.push(r"\fthcDot", look),
                // Such a sign raises or lowers the word after it.
                (Token::Sign(Sign { latex: Some(tex), .. }), ..) if is_script(tex) => {
                    let (base, mark) = tex.split_at(tex.len() - 1);
                    line.push(&format!("{{{base}}}"), look);
                    script = Some(mark);
                }
                (Token::Sign(sign), ..) => line.push(&self.sign(sign), look),
                (Token::Word(face, word), ..) if waiting.is_some() => {
                    let word = self.word(face, word);
                    line.push(&format!("{}{{{word}}}", waiting.unwrap_or_default()), look);
                }
                (Token::Word(face, word), ..) => {
                    let word = self.word(face, word);
                    line.push(
                        &if part.is_some() { format!(r"\fthcBind{{{word}}}") } else { word },
                        look,
                    );
                }
            }
        }
        line.change(Look::default());
        lines.push(line);
        lines
    }

    fn sign(&mut self, sign: Sign) -> String {
        match sign.setting() {
            Setting::Glyph(glyph) => glyph.tex.into(),
            Setting::Own(tex) => own(tex),
            Setting::Keyword => self.word(Face::Keyword, sign.unicode),
            Setting::Typewriter(ascii) => {
                if !sign.unicode.is_ascii() {
                    self.warn_of(sign, &ascii);
                }
                let codes = ascii.bytes().map(|code| format!(r"\char{code}{{}}"));
                format!(r"\texttt{{{}}}", codes.collect::<String>())
            }
        }
    }

    fn warn_of(&mut self, sign: Sign, ascii: &str) {
        let warning =
            format!("`{}` has no `@latex`, so it is written like `{ascii}`", sign.unicode);
        if !self.names.warnings.contains(&warning) {
            self.names.warnings.push(warning);
        }
    }

    fn word(&mut self, face: Face, word: &str) -> String {
        match face {
            Face::Number => format!(r"\fthcNumber{{{}}}", self.words(word)),
            Face::Rule => format!(r"\fthcRuleName{{{}}}", self.words(word)),
            Face::Pass => format!(r"\fthcPassName{{{}}}", self.words(word)),
            Face::Prose => format!(r"\fthcText{{{}}}", self.words(word)),
            Face::Calculus => {
                let (letter, subscript) = word.split_once('_').unwrap_or((word, ""));
                format!(r"\fthcCalculus{{{}}}{{{}}}", self.words(letter), self.words(subscript))
            }
            _ => self.names.write(face, word),
        }
    }

    /// Prose, in text mode.
    pub(super) fn prose(&mut self, Prose(passages): &Prose) -> String {
        let passages = passages.iter().map(|passage| match passage {
            Passage::Words(words) => self.words(words),
            Passage::Formula(formula) => format!(r"\fthcmath{{{}}}", self.math(formula)),
        });
        passages.collect()
    }

    /// Any characters, in text mode.
    pub(super) fn words(&mut self, words: &str) -> String {
        let mut tex = String::new();
        for character in words.chars() {
            match character {
                _ if character.is_ascii_alphanumeric() => tex.push(character),
                ' ' | ',' | '.' | ';' | ':' | '(' | ')' | '-' | '\'' => tex.push(character),
                '§' => tex += r"\S{}",
                '⁺' => tex += r"\fthcmath{{}^{+}}",
                '⁻' => tex += r"\fthcmath{{}^{-}}",
                _ => {
                    let text = character.to_string();
                    let glyph = Glyph::of(&text).map(|glyph| glyph.tex.to_string());
                    let math = glyph.unwrap_or_else(|| self.word(Face::Variable, &text));
                    tex += &format!(r"\fthcmath{{{math}}}");
                }
            }
        }
        tex
    }
}

/// LaTeX that a definition gives, in a group. A piece of a template may open a brace that a later
/// piece closes, and a space at its edge is one of the formula.
fn own(tex: &str) -> String {
    let (inner, mut depth) = (tex.trim(), 0);
    let is_balanced = braces(inner).all(|change| {
        depth += change;
        depth >= 0
    }) && depth == 0;
    let [before, after] =
        [tex.starts_with(' '), tex.ends_with(' ')].map(|it| if it { "~" } else { "" });
    match is_balanced {
        _ if inner.is_empty() => before.into(),
        true => format!("{before}{{{inner}}}{after}"),
        false => format!("{before}{inner}{after}"),
    }
}

/// 1 for each brace that opens a group, and -1 for each that closes one.
pub fn braces(tex: &str) -> impl Iterator<Item = i32> {
    let mut is_escaped = false;
    tex.chars().filter_map(move |it| {
        let was_escaped = std::mem::replace(&mut is_escaped, false);
        is_escaped = it == '\\' && !was_escaped;
        (matches!(it, '{' | '}') && !was_escaped).then_some(if it == '{' { 1 } else { -1 })
    })
}

/// For each token, whether it is a space at which a quotation may break.
fn breaks(tokens: &[Token]) -> Vec<bool> {
    let is_among = |position: usize, signs: &[&str]| matches!(tokens.get(position), Some(Token::Sign(sign)) if signs.contains(&sign.unicode));
    let mut unbroken = 0;
    let is_break = |(position, &token): (usize, &Token)| {
        let before = position.wrapping_sub(1);
        let follows_operand = matches!(tokens.get(before), Some(Token::Word(..)))
            || is_among(before, &[")", "]", "}", "⟩", "⋄", "♦", "true", "false"]);
        let is_overdue =
            unbroken > LONGEST_UNBROKEN && follows_operand && !is_among(position + 1, BREAKS);
        let is_break = token == Token::Space && (is_among(before, BREAKS) || is_overdue);
        unbroken = if is_break { 0 } else { unbroken + token.typeset_width() };
        is_break
    };
    tokens.iter().enumerate().map(is_break).collect()
}

impl Shape {
    fn of(token: Token) -> Shape {
        match token {
            Token::Sign(Sign { unicode, latex: None, .. }) => {
                Glyph::of(unicode).map_or(Shape::Other, Shape::Glyph)
            }
            Token::Word(..) => Shape::Word,
            Token::Space | Token::Newline(_) => Shape::Space,
            Token::Sign(_) | Token::Open(_) | Token::Close => Shape::Other,
        }
    }

    fn is(self, text: &str) -> bool {
        matches!(self, Shape::Glyph(glyph) if glyph.sign.unicode == text)
    }
}

fn binder_parts(tokens: &[Shape]) -> Vec<Option<Part>> {
    let (mut closers, mut open) = (vec![tokens.len(); tokens.len()], Vec::new());
    for (position, token) in tokens.iter().enumerate() {
        if token.is("(") {
            open.push(position);
        } else if token.is(")")
            && let Some(opener) = open.pop()
        {
            closers[opener] = position;
        }
    }
    let mut parts = vec![None; tokens.len()];
    for (position, token) in tokens.iter().enumerate() {
        if let Shape::Glyph(symbol) = *token
            && symbol.binds()
            && let Some((binders, dot)) = binder_run(tokens, &closers, position + 1)
        {
            for binder in binders {
                parts[binder] = Some(Part::Binder((binder > position + 1).then_some(symbol)));
            }
            parts[dot] = Some(Part::Dot);
        }
    }
    parts
}

/// The starts of the binders from `position` on, and their dot, if that is what stands there.
fn binder_run(
    tokens: &[Shape],
    closers: &[usize],
    mut position: usize,
) -> Option<(Vec<usize>, usize)> {
    let mut binders = Vec::new();
    loop {
        binders.push(position);
        position = match tokens.get(position)? {
            Shape::Word => position + 1,
            token if token.is("(") => closers[position] + 1,
            _ => return None,
        };
        match tokens.get(position)? {
            Shape::Space => position += 1,
            token => return token.is(".").then_some((binders, position)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::Layout;
    use crate::notation::{Alphabet, Medium, Namespace, Role, Style};

    const SIGNS: [Sign; 3] =
        [Sign::plain("succ"), Sign::new("≫", ">>").with_latex(r"\gg"), Sign::plain("&&")];
    const TEX: &str = r"\fthcKeyword{succ}~{\gg}~\texttt{\char38{}\char38{}}~";

    #[test]
    fn a_program_may_have_its_own_signs_and_a_name_is_none_of_them() {
        let style = Style { medium: Medium::Latex, width: 1000, ..Style::default() };
        let formula = Layout::formula("let", style, |layout, name| {
            let signs = SIGNS.iter().fold(layout.nil(), |doc, &sign| doc + layout.spaced(sign));
            signs + layout.word(name, Role::Name(Namespace::Terms))
        });
        assert_eq!(Typesetter::default().math(&formula), format!(r"{TEX}\fthcVar{{let}}"));
    }

    #[test]
    fn a_rule_may_have_its_own_signs() {
        let formula = Formula::read("succ ≫ && τ", &SIGNS);
        assert_eq!(Typesetter::default().math(&formula), format!(r"{TEX}\fthcVar{{\tau}}"));
        assert_eq!(Alphabet::Ascii.spell(&formula), "succ >> && tau");
    }
}
