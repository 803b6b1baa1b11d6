//! A user of every public item of the release's library.

use fthc::{
    Boxing, Error, ErrorKind, Format, Hiding, NormalForm, Options, Program, Stage, Strategy, Types,
};
use std::fmt::{Debug, Display};
use std::hash::Hash;

const SOURCE: &str = "def cast : ∀a. [a ▷ Int] → a → Int = λw x. δ(w, φ. x + (hide φ in 2 * 3))
                      def main : Int = cast ⋄ 1";

#[test]
fn the_types_keep_their_traits() {
    fn shared<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    fn choice<T: Copy + Debug + Eq + Send + Sync + 'static>() {}
    fn key<T: Copy + Eq + Hash>() {}
    fn shown<T: Display>() {}
    fn error<T: std::error::Error>() {}
    let _ = [shared::<Program>, shared::<Options>, shared::<NormalForm>, shared::<Error>];
    let _ = [choice::<Boxing>, choice::<Hiding>, choice::<Strategy>, choice::<Types>];
    let _ = [choice::<Format>, choice::<Stage>, choice::<ErrorKind>];
    let _ = [key::<Stage>, key::<ErrorKind>, shown::<Stage>, shown::<NormalForm>, error::<Error>];
    assert_eq!(Format::default(), Format::Text);
}

#[test]
fn stages_keep_their_names() -> Result<(), Error> {
    const STAGES: [Stage; 6] =
        [Stage::FTH, Stage::FT, Stage::FT_FLAT, Stage::FCC_FLAT, Stage::FCC, Stage::UNTYPED];
    let names: [&'static str; 6] = STAGES.map(Stage::name);
    assert_eq!(names, ["fth", "ft", "ft-flat", "fcc-flat", "fcc", "untyped"]);
    for name in names.into_iter().chain("stlc f frec feta xmlf fsub fiota cml pure".split(' ')) {
        let stage: Stage = name.parse()?;
        assert!(stage.to_string() == name && Stage::all().any(|it| it == stage));
    }
    Ok(())
}

#[test]
fn programs_print_as_they_did() -> Result<(), Error> {
    let (program, bare) = (Program::check(SOURCE, Stage::FTH)?, || Options::default().types(Types::None));
    let cases = [
        (Stage::FT, bare().hiding(Hiding::Extrude),
         "def cast = λw x. let h = x in let h1 = 2 * 3 in δ(w, φ. h + h1)\ndef main = cast ⋄ 1\n"),
        (Stage::FT, bare().hiding(Hiding::Drop),
         "def cast = λw x. δ(w, φ. x + 2 * 3)\ndef main = cast ⋄ 1\n"),
        (Stage::FCC, bare().boxing(Boxing::Id),
         "def cast = λw x. let h = x in let h1 = 2 * 3 in w (∂ h + h1)\ndef main = cast (λk. k ♦) 1\n"),
        (Stage::FCC, bare().boxing(Boxing::Pair),
         "def cast = λw x. let h = x in let h1 = 2 * 3 in π₂ w (∂ h + h1)\ndef main = cast ((), λk. k ♦) 1\n"),
        (Stage::FCC, bare().boxing(Boxing::Thunk),
         "def cast = λw x. let h = x in let h1 = 2 * 3 in w () (∂ h + h1)\ndef main = cast (λ_ k. k ♦) 1\n"),
        (Stage::FTH, bare().types(Types::Signatures).width(30u32),
         "def cast :\n    ∀a. [a ▷ Int] → a → Int =\n  λw x.\n    δ(w, φ.\n      x + (hide φ in 2 * 3))\ndef main : Int = cast ⋄ 1\n"),
        (Stage::FTH, bare().types(Types::Full).ascii(true).format(Format::Text),
         "def cast : forall a. [a |> Int] -> a -> Int =\n  /\\a. \\(w : [a |> Int]) (x : a).\n    delta(w, phi. (x : Int by phi) + (hide phi in 2 * 3))\ndef main : Int = cast [Int] (<> by refl) 1\n"),
        (Stage::FTH, bare().format(Format::Latex),
         "\\begin{fthcrows}{}\n\\fthcline{0}{\\fthcDef~\\fthcVar{cast}~\\fthcEquals~\\fthcLambda\\fthcBind{\\fthcVar{w}}~\\fthcAlso\\fthcLambda\\fthcBind{\\fthcVar{x}}\\fthcDot~\\fthcDelta(\\fthcVar{w},~\\fthcHypothesis{\\varphi}.~\\fthcVar{x}~\\fthcPlus~(\\fthcHide~\\fthcHypothesis{\\varphi}~\\fthcIn~\\fthcNumber{2}~\\fthcMultiply~\\fthcNumber{3}))}\n\\fthcline{0}{\\fthcDef~\\fthcVar{main}~\\fthcEquals~\\fthcVar{cast}~\\fthcWitness~\\fthcNumber{1}}\n\\end{fthcrows}\n"),
    ];
    for (stage, options, text) in cases {
        let translated: Program = program.translate(stage, &options)?;
        assert_eq!((translated.stage(), translated.print(&options)?), (stage, text.to_string()));
    }
    Ok(())
}

#[test]
fn a_file_runs_as_it_did() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("cast.fth"), SOURCE)?;
    let program = Program::load(folder.path().join("cast.fth"))?;
    let strategies =
        [Strategy::Normal, Strategy::Weak, Strategy::CallByValue, Strategy::Parallel, Strategy::Random];
    for strategy in strategies {
        let options = Options::default().strategy(strategy).seed(7u64).fuel(99u64).max_size(99u32);
        let value: NormalForm = program.evaluate(None, &options)?;
        assert_eq!((value.to_string(), value.size()), ("7".to_string(), 1usize));
    }
    let cast = program.evaluate(Some("cast"), &Options::default())?;
    assert_eq!(cast.to_string(), "λw x. δ(w, φ. x + (hide φ in 6))");
    Ok(())
}

#[test]
fn errors_keep_their_kinds() -> Result<(), Error> {
    let omega = Program::check("(λx. x x) (λx. x x)", Stage::UNTYPED)?;
    let errors = [
        Program::check("π₁ true", Stage::FTH).unwrap_err(),
        Program::load("no-such-file.fth").unwrap_err(),
        omega.evaluate(None, &Options::default().fuel(9)).unwrap_err(),
    ];
    let kinds = errors.map(|error| error.kind());
    assert_eq!(kinds, [ErrorKind::Program, ErrorKind::Usage, ErrorKind::Limit]);
    assert!(!kinds.contains(&ErrorKind::Bug));
    Ok(())
}
