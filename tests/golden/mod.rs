//! `fthc golden`: the project's own cases, and the command itself.

use crate::support::fthc;

#[test]
fn the_cases_of_this_project_pass() {
    let ran = fthc(&["golden"]);
    assert_eq!(ran.exit, Some(0), "{}{}", ran.output, ran.errors);
}
