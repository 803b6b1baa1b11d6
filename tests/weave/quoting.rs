//! What each command of a paper checks and shows.

use super::*;
use kit::choices::Choices;
use kit::notation::{Style, Types};
use kit::source::Typing;

fn program(options: &str, text: &str) -> String {
    format!("\\begin{{fthcprogram}}{options}\n{text}\n\\end{{fthcprogram}}\n")
}

#[test]
fn a_quotation_shows_a_term_a_type_or_what_is_computed_from_it() {
    for (quotation, shown) in [
        (r"{\x. x + 1}", "Lambda x Dot x Addition 1"),
        ("{λx. x + 1}", "Lambda x Dot x Addition 1"),
        ("[--type]{Int + Bool}", "Int Sum Bool"),
        ("[--type-of]{1 < 2}", "Bool"),
        ("[--type-of]{cast <> 1 + 1}", "Int"),
        ("[--eval]{cast <> 41 + 1}", "42"),
        ("[--body]{cast}", "Lambda w Also Lambda x Dot DeltaForm w varphi x"),
        (
            "[--body --emit=fcc --rename \"x'=y\"]{cast}",
            "Lambda w Also Lambda x Dot LetForm y x w Delay y",
        ),
        ("[--given 'assume n : Int']{n * 2}", "n Multiply 2"),
        ("[--no-check]{f x}", "f x"),
        ("[--depth=1]{(1 + 2) * 3}", "Ellipsis Multiply 3"),
        ("[--ill-typed]{1 + true}", "1 Addition True"),
    ] {
        assert_eq!(last(&format!(r"\fthcquote{quotation}")), shown, "{quotation}");
    }
}

#[test]
fn what_is_declared_ill_typed_must_parse_and_must_not_check() {
    weave(r"\fthcquote[--ill-typed]{1 + 1}").fails(1, "but it checks");
    weave(r"\fthcquote[--ill-typed]{1 + (}").fails(1, "expected");
    weave(r"\fthcquote[--ill-typed=witness]{1 + true}").fails(1, "does not say `witness`");
    weave(r"\fthcquote[--ill-typed=Bool]{1 + true}").succeeds();
    weave(program("[--ill-typed]", "def a = 1")).fails(1, "but it checks");
    weave(program("[--ill-typed]", "def a = 1 2") + r"\fthcquote{a}").fails(1, "paper.tex:5:12");
}

#[test]
fn a_name_is_in_scope_from_its_declaration_on_and_the_latest_counts() {
    let (quotation, [one, two]) =
        (r"\fthcquote[--eval]{a}", ["def a = 1", "def a = 2"].map(|it| program("[--quiet]", it)));
    weave(format!("{quotation}{one}")).fails(1, "`a`");
    let scratch = paper(format!("{one}{quotation}{two}{quotation}"));
    let gists = Vec::from_iter(answers_in(&scratch).iter().map(|it| gist(it)));
    assert_eq!(gists, ["scope 2", "1", "2", "scope 3"]);
}

#[test]
fn a_quotation_means_what_it_would_with_the_whole_scope() {
    let scope =
        "type N = Int\ndef a : N = 1\ndef b = a + 1\ndef unused = 0\ntype t ▷ Int\nassume v : t";
    let scope = program("", scope) + &program("", "def a = true");
    assert_eq!(last(&format!(r"{scope}\fthcquote[--eval]{{b}}")), "2");
    assert_eq!(
        last(&format!(r"{scope}\fthcquote[--eval --no-check]{{(a, b)}}")),
        "PairForm True 2"
    );
    assert_eq!(last(&format!(r"{scope}\fthcquote[--type-of]{{v + 1}}")), "Int");
    weave(format!(r"{scope}\fthcquote{{unusde}}")).fails(1, "`unused`");
}

#[test]
fn a_program_may_have_datatypes_and_imports() {
    let text = program(
        "",
        "import \"lib/list.fth\"\ndef rec sum l = case l of { Nil → 0 | Cons x r → x + sum r }",
    );
    let scratch =
        paper(format!(r"\fthcsource{{lib/two.fth}}{text}\fthcquote[--eval]{{Cons (sum two) Nil}}"));
    scratch.write("lib/list.fth", "type List a = | Nil : List a | Cons : a → List a → List a");
    scratch.write("lib/two.fth", "import \"list.fth\"\ndef two = Cons 1 (Cons 2 Nil)");
    let answers = answers_in(&scratch);
    assert!(gist(&answers[1]).contains("Def Rec sum l Equals"), "{}", answers[1]);
    assert_eq!(gist(&answers[2]), "Cons 3 Nil");
    fthc_in(scratch.path("lib"), &["weave", "--check", "../paper.tex"], "").succeeds();
    weave(program("", "import \"none.fth\"")).fails(1, "paper.tex:3:8");
    scratch.write("paper.tex", program("", "import \"lib/two.fth\"\ndef n = two + 1"));
    scratch.fthc("weave paper.tex").fails(1, "paper.tex:3:9");
}

#[test]
fn an_imported_file_loses_only_a_main_at_its_end() {
    let uses = program("", "def main = 1") + &program("", "import \"lib.fth\"");
    let scratch = paper(uses + r"\fthcquote[--eval]{main}");
    for (library, value) in [("def a = 0\ndef main = 2", "1"), ("def main = 2\ndef a = 0", "2")] {
        scratch.write("lib.fth", library);
        assert_eq!(gist(answers_in(&scratch).last().unwrap()), value);
    }
}

#[test]
fn a_figure_is_what_the_command_draws() {
    for arguments in [
        "rules --only Guards,Facts --no-headings",
        "grammar --stage fcc --except base",
        "pass encode-witnesses --highlight",
        "pipeline --only fth,ft",
        "derivation cast.fth --def cast --stage fcc --depth 2",
        "trace -e 1+2*3",
        "reductions -e (1+2,3*4)",
        "program cast.fth --emit fth,fcc --columns",
    ] {
        let scratch = paper(format!(r"\fthcfigure{{{arguments} --width 60}}"));
        let drawn = scratch.fthc(&format!("figure {arguments} --width 60 --edition 2")).succeeds();
        assert_eq!(answers_in(&scratch), [format!("{{%\n{}}}\n", drawn.trim_end())]);
    }
    assert_eq!(
        answers(r"\fthcfigure{derivation --def cast}"),
        answers(r"\fthcfigure{derivation cast.fth --def cast}")
    );
    weave(r"\fthcfigure{rules -o cast.fth}").fails(1, "do not apply in a paper");
    weave(r"\fthcfigure{rules --only TermHid}").fails(1, "the nearest is `TermHide`");
}

#[test]
fn a_rule_is_linked_to_the_first_figure_that_shows_it() {
    let text = r"\fthcrule{TermHide}\fthcrule{TermWit}\fthcfigure{rules --only TermHide}\fthcfigure{rules --only TermHide,TermVar}";
    let [first, second, hide, wit] = &answers(text)[..] else { panic!("four answers") };
    assert!(first.contains(r"\fthcanchor{0}\fthcRuleName{TermHide}"), "{first}");
    assert!(second.contains(r"\fthcrule{\fthcRuleName{TermHide}}"), "{second}");
    assert!(hide.contains(r"\fthclink{0}") && wit.contains(r"\fthclink{}"), "{hide} {wit}");
    weave(r"\fthcrule{TermHid}").fails(1, "the nearest is `TermHide`");
    weave(r"\fthcrule[--stage=ft]{TermHide}").fails(1, "no rule `TermHide` in ft");
}

#[test]
fn every_stage_is_woven() {
    let registry = registry::standard();
    for stage in registry.stages() {
        let calculus = registry.calculus(stage);
        let Some(generator) = calculus.generator() else {
            assert_eq!(last(&format!(r"\fthcquote[--from={stage} --no-check]{{x}}")), "x");
            continue;
        };
        let typing = if stage.has_types { Typing::Derived } else { Typing::Bare };
        let style = Style { types: Types::Full, ..Style::default() };
        let mut texts = (1..).map(|seed| {
            let random = generator.generate(&mut Choices::seeded(seed), typing, 12).unwrap();
            random.print(0..random.declarations(), style).unwrap()
        });
        // In a paper, the remainder of the contract calculi would start a comment.
        let text = texts.find(|it| !it.contains("%")).unwrap();
        let scratch = Scratch::with(&[(&format!("a.{}", stage.extension), &text)]);
        let figures = r"\fthcfigure{grammar}\fthcfigure{rules}\fthcfigure{program --emit=@}";
        let uses = program("", &text) + &figures.replace('@', stage.name);
        scratch.write("paper.tex", format!("\\fthcsource{{a.{}}}{uses}", stage.extension));
        assert_eq!(answers_in(&scratch).len(), 4, "{stage}");
    }
}

#[test]
fn quoted_text_never_becomes_a_command() {
    let text = r"\fthcquote{\input. \write18. \def'. input} \fthcquote[--rename x=end]{\x. x}";
    for answer in answers(text) {
        assert!(
            answer.split('\\').skip(1).all(|it| it.starts_with("fthc") || it.starts_with("prime")),
            "{answer}"
        );
    }
    let scratch = paper(program("", r#"import "\relax&$.fth""#));
    scratch.write(r"\relax&$.fth", "def a = 1");
    assert!(!answers_in(&scratch)[0].contains(['&', '$']));
}

#[test]
fn a_quotation_breaks_only_where_mathematics_would() {
    let broken = |text: &str| {
        let answer = answers(text).pop().unwrap();
        Vec::from_iter(answer.split(r"\fthcbreak").map(gist))
    };
    assert_eq!(broken(r"\fthcquote[--from=fcc --no-check]{∂ π₁ h}"), ["Delay Project 1 h"]);
    let pieces = ["OpenWitness Int Coerces", "Bool CloseWitness FunctionArrow", "Int"];
    assert_eq!(broken(r"\fthcquote[--type]{[Int ▷ Bool] → Int}"), pieces);
}

#[test]
fn an_escaped_percent_is_the_operator() {
    let divisor = "<|{y : Int | y != 0} <= Int|>^l 4";
    assert_eq!(last(&format!(r"\fthcquote[--from hdt --eval]{{7 \% {divisor}}}")), "3");
}
