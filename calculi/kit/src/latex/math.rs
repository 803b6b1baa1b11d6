//! Formulas and prose as LaTeX.

use super::Typesetter;
use crate::notation::glyphs::{Glyph, Setting};
use crate::notation::{Face, Formula, Mark, Passage, Prose, Sign, Token};

/// TeX reads a line of source into a buffer of fixed size.
const BYTES_IN_A_SOURCE_LINE: usize = 2000;

/// After this many tokens with no space, a line may break anyway.
const TOKENS_IN_A_RUN: usize = 16;

/// One line of a formula.
#[derive(Default)]
pub(super) struct Line {
    pub indentation: usize,
    pub tex: String,
    /// The marks whose macros are open.
    look: Look,
    /// Where the last line of `tex` starts.
    source_line: usize,
    run: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Look {
    is_blocked: bool,
    is_redex: bool,
}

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

impl Typesetter {
    /// A formula, as one line.
    pub fn math(&mut self, formula: &Formula) -> String {
        let lines: Vec<String> = self.lines(formula).into_iter().map(|line| line.tex).collect();
        lines.join("~\n")
    }

    pub(super) fn lines(&mut self, formula: &Formula) -> Vec<Line> {
        let shapes: Vec<Shape> = formula.tokens().map(Shape::of).collect();
        let (mut lines, mut line) = (Vec::new(), Line::default());
        let mut looks = Vec::<Look>::new();
        for (token, part) in formula.tokens().zip(binder_parts(&shapes)) {
            let look = looks.last().copied().unwrap_or_default();
            if let Some(Part::Binder(Some(symbol))) = part {
                line.push(&format!(r"\fthcAlso{}", symbol.tex), look);
            }
            match (token, part) {
                (Token::Open(mark), _) => looks.push(look.within(mark)),
                (Token::Close, _) => _ = looks.pop(),
                (Token::Newline(indentation), _) => {
                    let next = Line { indentation, ..Line::default() };
                    lines.push(std::mem::replace(&mut line, next));
                }
                (Token::Space, _) => line.push("~", look),
                (Token::Sign(_), Some(Part::Dot)) => line.push(r"\fthcDot", look),
                (Token::Sign(sign), _) => line.push(&self.sign(sign), look),
                (Token::Word(face, word), _) => {
                    let word = self.word(face, word);
                    line.push(
                        &if part.is_some() { format!(r"\fthcBind{{{word}}}") } else { word },
                        look,
                    );
                }
            }
        }
        lines.push(line);
        lines.iter_mut().for_each(|line| line.change(Look::default()));
        lines
    }

    fn sign(&mut self, sign: Sign) -> String {
        match sign.setting() {
            Setting::Glyph(glyph) => glyph.tex.into(),
            Setting::Own(tex) => format!("{{{tex}}}"),
            Setting::Keyword => self.word(Face::Keyword, sign.unicode),
            Setting::Typewriter(ascii) => {
                let codes = ascii.bytes().map(|code| format!(r"\char{code}{{}}"));
                format!(r"\texttt{{{}}}", codes.collect::<String>())
            }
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

impl Look {
    fn within(self, mark: Mark) -> Look {
        match mark {
            Mark::Redex => Look { is_redex: true, is_blocked: false },
            Mark::Blocked => Look { is_blocked: true, ..self },
            Mark::Released => Look { is_blocked: false, ..self },
        }
    }
}

impl Line {
    fn push(&mut self, tex: &str, look: Look) {
        self.run = if tex == "~" { 0 } else { self.run + 1 };
        if self.run > TOKENS_IN_A_RUN {
            self.change(Look::default());
            self.tex += r"\allowbreak";
            self.run = 0;
        }
        self.change(look);
        if self.tex.len() - self.source_line > BYTES_IN_A_SOURCE_LINE {
            self.tex += "%\n";
            self.source_line = self.tex.len();
        }
        self.tex += tex;
    }

    /// Marks are closed and opened again rather than nested, so that a line can break inside them.
    fn change(&mut self, look: Look) {
        if look != self.look {
            let open = usize::from(self.look.is_blocked) + usize::from(self.look.is_redex);
            self.tex += &"}".repeat(open);
            self.tex += if look.is_blocked { r"\fthcBlocked{" } else { "" };
            self.tex += if look.is_redex { r"\fthcRedex{" } else { "" };
            self.look = look;
        }
    }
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
