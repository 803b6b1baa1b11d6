//! `fthc golden`: the project's own cases, and the command itself.

mod blessing;
mod confinement;
mod damage;
mod manifests;
mod reports;

use crate::scratch::Scratch;
use crate::support::{Ran, fthc};

const TWO_CASES: &str = "\
cases:
  - name: one
    args: [one.fth, --emit=untyped]
  - name: two
    args: [-e, '2', --emit=untyped]
";

/// A project with a manifest and a program in `golden/`.
fn project(manifest: &str) -> Scratch {
    Scratch::with(&[("golden/cases.yaml", manifest), ("golden/one.fth", "def one = 1\n")])
}

fn blessed(manifest: &str) -> Scratch {
    let project = project(manifest);
    passes(project.fthc("golden --bless"));
    project
}

#[track_caller]
fn passes(ran: Ran) -> String {
    assert_eq!(ran.exit, Some(0), "{}{}", ran.output, ran.errors);
    ran.output
}

#[track_caller]
fn fails(ran: Ran, phrase: &str) -> String {
    assert_eq!(ran.exit, Some(1), "{}{}", ran.output, ran.errors);
    assert!(ran.output.contains(phrase), "no `{phrase}` in:\n{}", ran.output);
    ran.output
}

#[test]
fn the_cases_of_this_project_pass() {
    passes(fthc(&["golden"]));
}
