//! A language with its own tokens and tree gets lexing, errors of syntax and formatting.

use fthc_kit::layout::{Doc, Layout};
use fthc_kit::lexer::{InputKind, Token, Vocabulary};
use fthc_kit::names::{Name, Names};
use fthc_kit::notation::{Alphabet, Medium, Namespace, Role, Style};
use fthc_kit::parser::{Cursor, Parse, Parsed};
use fthc_kit::reformat::{Language, reformat};
use fthc_kit::source::Source;

fthc_kit::symbols! {
    pub enum Symbol {
        Val "val", Equals "=", Join "⊳" "|>" "join" => r"\triangleright", Open "(", Close ")",
    }
    declarations start with Val;
}

#[derive(PartialEq)]
enum Term {
    Variable(Name),
    Join(Box<Term>, Box<Term>),
}

fn item(cursor: &mut Cursor<Symbol>) -> Parse<(Name, Term)> {
    cursor.expect(Symbol::Val)?;
    let name = cursor.name()?.form;
    cursor.expect(Symbol::Equals)?;
    Ok((name, term(cursor)?))
}

fn term(cursor: &mut Cursor<Symbol>) -> Parse<Term> {
    let left = match cursor.peek() {
        Token::Name(_) => Term::Variable(cursor.name()?.form),
        Token::Symbol(Symbol::Open) => {
            let opener = cursor.advance();
            let inner = cursor.nested(term)?;
            cursor.close(Symbol::Close, opener).and(Ok(inner))?
        }
        _ => return Err(cursor.unexpected("a term")),
    };
    Ok(if cursor.eat(Symbol::Join) {
        Term::Join(left.into(), cursor.nested(term)?.into())
    } else {
        left
    })
}

fn doc<'d>(layout: &Layout<'d>, names: &'d Names, term: &Term, is_left: bool) -> Doc<'d> {
    match term {
        Term::Variable(name) => layout.word(&names[*name], Role::Name(Namespace::Terms)),
        Term::Join(left, right) => layout.parenthesized_if(is_left, || {
            let head = doc(layout, names, left, true) + layout.suffix(Symbol::Join);
            layout.hang(head, || doc(layout, names, right, false))
        }),
    }
}

struct Joins;

impl Language for Joins {
    type Symbol = Symbol;
    type Tree = ();
    type Item = (Name, Term);

    fn vocabulary(&self) -> &Vocabulary<Symbol> {
        Symbol::vocabulary()
    }

    fn parse(&self, source: Source, names: &mut Names) -> Parsed<Self::Item> {
        Cursor::new(Symbol::vocabulary(), source, names).items(item)
    }

    fn lay_out<'d>(
        &self,
        layout: &'d Layout<'d>,
        names: &'d Names,
        _: &(),
        (name, body): &Self::Item,
    ) -> Doc<'d> {
        let head = layout.spaced(Symbol::Val) + doc(layout, names, &Term::Variable(*name), false);
        layout.hang(head + layout.suffix(Symbol::Equals), || doc(layout, names, body, false))
    }

    fn is_same(&self, _: &Names, old: (&(), &Self::Item), new: (&(), &Self::Item)) -> bool {
        old == new
    }
}

#[test]
fn it_is_formatted_with_its_comments() {
    let text = "-- above\nval  x=((a) {- b -} join b)|>c\n\n\nval y = (a -- why\n⊳ b)";
    let format = |text, style| reformat(&Joins, Source::alone(text), style).unwrap();
    let expected = "-- above\nval x = (a {- b -} ⊳ b) ⊳ c\n\nval y =\n  a ⊳ -- why\n    b\n";
    assert_eq!(format(text, Style::default()), expected);
    assert_eq!(format(expected, Style::default()), expected);
    let ascii = Style { medium: Medium::Text(Alphabet::Ascii), ..Style::default() };
    assert_eq!(format(text, ascii), expected.replace('⊳', "|>"));
}

#[test]
fn each_declaration_has_its_error_in_the_words_of_the_language() {
    let text = "val a = (b val c = d ⇒ e val f = g h val join = i val j = k";
    let Parsed { items, errors, .. } = Joins.parse(Source::alone(text), &mut Names::default());
    let messages: Vec<_> = errors.iter().map(|it| it.message.as_str()).collect();
    let expected = [
        "expected `)`, found `val`",
        "stray character U+21D2 `⇒`",
        "expected the next declaration, found `h`",
        "expected a name, found `join`",
    ];
    assert_eq!((items.len(), &messages[..]), (1, &expected[..]));
    assert_eq!(errors[1].labels[0].message, "this is not part of the language");
}

#[test]
fn a_prompt_tells_its_input_apart() {
    use InputKind::*;
    let kinds = ["-- a", "a {- b", "val", "def"].map(|it| InputKind::of(Symbol::vocabulary(), it));
    assert_eq!(kinds, [Blank, Unfinished, Declarations, Term]);
}

#[test]
fn a_symbol_may_carry_its_latex() {
    let latex = |symbol: Symbol| fthc_kit::notation::Sign::from(symbol).latex;
    assert_eq!([Symbol::Join, Symbol::Val].map(latex), [Some(r"\triangleright"), None]);
}
