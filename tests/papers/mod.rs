//! The stages that are built-in definitions: their programs, their passes and their laws.

mod blame;
mod contracts;
mod figures;
mod fle;
mod indexed;
mod trellys;

use crate::support::*;
use registry::defined::STAGES;

/// Runs a command line on a program of a stage.
fn on(stage: &str, line: &str, program: &str) -> Ran {
    let words = shlex::split(line).expect("a command line");
    let words = words.iter().map(String::as_str).chain(["--from", stage, "-"]);
    fthc_on(program, &Vec::from_iter(words))
}

/// What `eval` prints, on one line.
#[track_caller]
fn result(stage: &str, flags: &str, program: &str) -> String {
    let printed = on(stage, &format!("eval {flags}"), program).succeeds();
    Vec::from_iter(printed.split_whitespace()).join(" ")
}

/// The rules of a trace, in order.
#[track_caller]
fn rules(stage: &str, program: &str) -> String {
    let trace = on(stage, "eval --trace", program).succeeds();
    Vec::from_iter(trace.lines().filter_map(|it| it.strip_prefix("  ↪ "))).join(" ")
}

/// Holds that a program is printed as text that reads back the same, in both alphabets and by `fmt`.
#[track_caller]
fn reads_back(stage: &str, program: &str) {
    let emit =
        |flags: &str, text: &str| on(stage, &format!("--emit {stage} {flags}"), text).succeeds();
    let printed = emit("", program);
    assert_eq!(emit("", &printed), printed);
    let ascii = emit("--ascii", program);
    assert!(ascii.is_ascii(), "{ascii}");
    assert_eq!(emit("--ascii", &ascii), ascii);
    assert_eq!(emit("", &on(stage, "fmt", program).succeeds()), printed);
}

/// The report of `verify` on so many random programs, in which each of the stage's own laws held.
#[track_caller]
fn laws_hold(stage: &str, count: usize) -> String {
    let report = fthc(&["verify", "--stage", stage, "--random", &count.to_string()]).succeeds();
    for law in STAGES.iter().filter(|it| it.name == stage).flat_map(|it| it.laws) {
        let has_held = |line: &str| line.split_whitespace().take(2).eq([*law, "held:"]);
        assert!(report.lines().any(has_held), "{law} in\n{report}");
    }
    report
}

/// The file of a stage, as that of one named `broken`.
pub fn renamed(stage: &str, text: &str) -> String {
    let lines = text.lines().filter(|it| !it.starts_with("  extension ")).map(|line| {
        let names_it = line.starts_with("calculus ") || line.starts_with("pass ");
        let words = line.split(' ').map(|it| if names_it && it == stage { "broken" } else { it });
        // A pass into the copy needs one too, since its source has the original.
        let line = Vec::from_iter(words).join(" ") + "\n";
        let is_inward = line.contains("→ broken") && !line.contains(": broken");
        if is_inward { line.replacen("pass ", "pass broken-", 1) } else { line }
    });
    lines.collect()
}

/// Runs `verify` with a copy of a stage's file, named `broken`, in which a piece is changed.
#[track_caller]
fn verify_broken(stage: &str, (old, new): (&str, &str), flags: &str, input: &str) -> Ran {
    let text = STAGES.iter().find(|it| it.name == stage).expect("a built-in definition").text;
    assert!(text.contains(old), "no `{old}` to change");
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("broken.calculus"),
        renamed(stage, &text.replacen(old, new, 1)),
    )
    .unwrap();
    let line = format!("verify --calculus broken.calculus {flags}");
    fthc_in(folder.path(), &Vec::from_iter(line.split(' ')), input)
}

/// Holds that a law fails on random programs once a piece of a stage's file is changed.
#[track_caller]
fn is_caught(stage: &str, law: &str, (old, new): (&str, &str)) {
    let flags = format!("--stage broken --random 1000 --law {law}");
    let ran = verify_broken(stage, (old, new), &flags, "");
    assert!(
        ran.exit == Some(1) && ran.output.contains("failed with seed"),
        "{law}, {new}: {ran:?}"
    );
}

/// So many of the random programs of a stage, as text, each with its trace.
fn random_runs(stage: &str, count: u64) -> Vec<(String, String)> {
    use kit::{choices::Choices, notation::Style, source::Typing, stepping::*};
    let registry = registry::standard();
    let generator = registry.calculus(registry.stage(stage).unwrap()).generator().unwrap();
    let run = |seed: u64| {
        let size = 4 + seed as u32 % 24;
        let program =
            generator.generate(&mut Choices::seeded(seed), Typing::Derived, size).unwrap();
        let (last, mut trace) = (program.declarations(), String::new());
        let mut note = |moment: Moment| {
            trace += &format!("{:?} ", moment.rules);
            Ok(())
        };
        let request = Request { fuel: Some(200), ..Request::default() };
        let end = program.evaluate(None, &request, Some(&mut note));
        trace += &end.map_or("no end".into(), |it| String::from(it.0));
        (program.print(last - 1..last, Style::default()).unwrap().into(), trace)
    };
    (0..count).map(run).collect()
}

#[test]
fn the_table_says_what_the_files_do() {
    let read = registry::defined::as_read(&registry::standard()).unwrap();
    for (read, listed) in read.into_iter().zip(STAGES) {
        let (mut read, mut listed) = (read, *listed);
        (read.text, listed.text) = ("", "");
        assert_eq!(read, listed);
    }
}
