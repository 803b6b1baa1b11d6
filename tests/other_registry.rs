//! The whole command line, with calculi and passes that are not the standard ones.

use fcc::syntax::Stage::{Ft, Fth};
use fthc_passes::Family;
use fthc_passes::manager::Registry;
use fthc_passes::translations::hide_drop;

#[test]
fn every_command_knows_only_the_registry_that_it_is_given() {
    let mut registry = Registry::new(Family::id(Fth), Family::id(Ft));
    registry.add_calculus(Family::id(Fth));
    registry.add_calculus(Family::id(Ft));
    registry.add_pass(Family::pass("forget", Fth, Ft, |store, input, _| hide_drop(store, input)));
    let run = |words: &[&str], input: &str| fthc::run_with(&registry, words, input.as_bytes());

    assert_eq!(run(&["eval", "--passes=forget"], "1 + 2"), (0, "3\n".into(), String::new()));

    let (exit, output, errors) = run(&["repl"], ":stage ft\n2 + 3\n:stage fcc\n");
    assert_eq!((exit, output.as_str()), (0, "5\n"));
    assert!(errors.contains("the stages are fth and ft\n"), "{errors}");

    let folder = tempfile::tempdir().unwrap();
    let manifest = "cases:\n  - name: sum\n    args: [eval, -e, 3 + 4, --passes=forget]\n";
    std::fs::write(folder.path().join("cases.yaml"), manifest).unwrap();
    let path = folder.path().to_str().unwrap();
    assert_eq!(run(&["golden", path], "").0, 1);
    let blessed = run(&["golden", path, "--bless"], "");
    assert_eq!(blessed.0, 0, "{blessed:?}");
    assert_eq!(std::fs::read_to_string(folder.path().join("sum.stdout")).unwrap(), "7\n");
}
