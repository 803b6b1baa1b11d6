//! The reference cases: programs to accept and to reject, and terms with their images.

use crate::programs::*;
use crate::support::*;
use fcc::elaborate::Reading;
use fcc::syntax::{Stage, Store};
use kit::options::Choice;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The programs in a folder of the project.
pub fn programs_in(folder: &str) -> Vec<PathBuf> {
    let entries =
        Path::new(ROOT).join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let is_program = |path: &PathBuf| {
        Stage::ALL.iter().any(|stage| path.extension().is_some_and(|it| it == stage.extension()))
    };
    let mut paths: Vec<PathBuf> = entries.filter(is_program).collect();
    paths.sort();
    assert!(!paths.is_empty());
    paths
}

#[test]
fn accepted_programs_reach_every_later_stage_under_every_option() {
    for path in [programs_in("golden/accept"), programs_in("examples")].concat() {
        for (hiding, boxing) in crate::standard::choices() {
            let (hiding, boxing) = (hiding.name(), boxing.name());
            fthc(&[
                path.to_str().unwrap(),
                &format!("--hiding={hiding}"),
                &format!("--boxing={boxing}"),
            ])
            .succeeds();
        }
    }
}

#[test]
fn rejected_programs_fail_once_on_the_line_that_their_comment_gives() {
    for path in programs_in("golden/reject") {
        let source = std::fs::read_to_string(&path).unwrap();
        let (line, _) = source.strip_prefix("-- line ").unwrap().split_once(':').unwrap();
        let path = path.to_str().unwrap();
        let errors = fthc(&["check", path]).fails(1, &format!("{path}:{line}:"));
        assert_eq!(errors.matches("error:").count(), 1, "{errors}");
    }
}

#[test]
fn bare_terms_have_their_stated_images() {
    let images: [(&str, Stage, &[&str]); 8] = [
        ("hide-normalize", Stage::Fth, &["--passes=hide-normalize"]),
        ("ft", Stage::Ft, &["--emit=ft"]),
        ("fcc-flat", Stage::FccFlat, &["--emit=fcc-flat"]),
        ("fcc", Stage::Fcc, &["--emit=fcc"]),
        ("untyped", Stage::Untyped, &["--emit=untyped"]),
        ("fcc-pair", Stage::Fcc, &["--emit=fcc", "--boxing=pair"]),
        ("fcc-thunk", Stage::Fcc, &["--emit=fcc", "--boxing=thunk"]),
        ("ft-flat", Stage::FtFlat, &["--emit=ft-flat"]),
    ];
    let cases: Vec<BTreeMap<String, serde_yaml::Value>> =
        serde_yaml::from_str(include_str!("data/terms.yaml")).unwrap();
    let mut compared = 0;
    for case in cases {
        for (key, stage, options) in images.into_iter().filter(|(key, ..)| case.contains_key(*key))
        {
            let found =
                fthc_on(case["fth"].as_str().unwrap(), &[&["--no-check"], options].concat())
                    .succeeds();
            let [left, right] = [&found, case[key].as_str().unwrap()].map(|text| {
                let mut store = Store::new();
                let program = load(&mut store, text, Reading::bare(stage));
                nameless(&store, &program)
            });
            assert_eq!(left, right, "{:?} at {key} is {found}", case["name"]);
            compared += 1;
        }
    }
    assert_eq!(compared, 71);
}
