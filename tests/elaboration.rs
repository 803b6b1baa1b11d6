//! What the checker finds unaided, and how it fails.

use crate::support::*;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    source: String,
    stage: Option<String>,
    prints: Option<String>,
    error: Option<String>,
}

impl Case {
    fn complaint(&self) -> Option<String> {
        let stage = self.stage.as_deref().unwrap_or("fth");
        let run = |source: &str, options: &[&str]| {
            fthc_on(source, &[&["--from", stage], options].concat())
        };
        let Ran { exit, output, errors } = run(&self.source, &[]);
        let is_right = match &self.error {
            Some(phrase) => exit == Some(1) && errors.contains(phrase),
            None => {
                let at_source = |options| run(&self.source, &["--emit", stage, options]).output;
                exit == Some(0)
                    && self
                        .prints
                        .as_deref()
                        .is_none_or(|it| at_source("--width=999").lines().last() == Some(it))
                    && run(&at_source("--types=full"), &[]).exit == Some(0)
            }
        };
        (!is_right).then(|| format!("{}\nexit {exit:?}\n{output:.300}{errors}", self.source))
    }
}

#[test]
fn each_program_gets_its_verdict() {
    let cases: Vec<Case> = serde_yaml::from_str(include_str!("data/unaided.yaml")).unwrap();
    let complaints: Vec<String> = cases.iter().filter_map(Case::complaint).collect();
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

fn failing_lines(source: &str) -> Vec<u32> {
    let errors = fthc_on(source, &["check"]).fails(1, "error");
    let places = errors.lines().filter_map(|line| line.split_once("<stdin>:")?.1.split(':').next());
    places.map(|line| line.parse().unwrap()).collect()
}

#[test]
fn each_failing_declaration_is_reported_and_nothing_cascades() {
    let source = "\
        def signed : Int = true
        def usesSigned : Int = signed + 1
        def unsigned = 1 true
        def usesUnsigned = (unsigned 1, δ(unsigned, φ. true + 1))
        def alsoWrong = (unsigned, missing)
        type Broken = μa. a
        def usesBroken : Broken = 1
        lemma untrue : Int ▷ Bool
        def usesLemma : Bool = 1
        def unparsed = (1,
        def usesUnparsed = unparsed + 1
        type Empty : {u : 1 | Unit ▷ Int}
        def usesEmpty : Int = ()
        def last : Unit = signed";
    assert_eq!(failing_lines(source), [1, 3, 5, 6, 8, 10, 12, 14]);
}

#[test]
fn a_search_that_cannot_end_says_so_and_suggests_an_annotation() {
    let endless = "def f : [∀a. a ▷ a × a] → Int → Bool = λw x. δ(w, φ. x)";
    fthc_on(endless, &["check"]).fails(3, "an annotation would help");
}

#[test]
fn a_recursive_type_is_well_founded_whatever_binders_lie_between() {
    let check = |ty: &str| {
        fthc_on(format!("type Id a = a type Box a = a × Int assume x : {ty}"), &["check"])
    };
    for ty in ["μa. μb. a → b", "μa. ∀b. μc. b × (c + a)", "μa. Int → μb. a", "μa. Box a"]
    {
        check(ty).succeeds();
    }
    for ty in ["μa. μb. a", "μa. ∀b. μc. a", "μa. Int → μb. ∀c. b", "μa. Id a"] {
        check(ty).fails(1, "under no computational type");
    }
    for ty in ["μa. Int → μb. b × [a ▷ ⊤]", "μa. Int → ∀(b | b ▷ a). b", "μa. Box [∀b. b ▷ a]"]
    {
        check(ty).fails(1, "inside a proposition or a kind");
    }
}
