//! Diagnostics stay small, safe and quick on any source.

use crate::support::{fthc, fthc_on};

#[test]
fn a_huge_line_is_clipped_around_the_error_and_keeps_its_column() {
    let padding = format!("{{- {} -}}", "é".repeat(500_000));
    let errors = fthc_on(format!("\n{padding} unknown {padding}"), &[]).fails(1, ":2:500008");
    let quoted = format!("2 │ …{} -}} unknown {{- {0}…\n", "é".repeat(36));
    assert!(errors.contains(&format!("{quoted}  │ {}^^^^^^^ ", " ".repeat(41))), "{errors}");
    assert!(errors.len() < 1000, "{errors}");
}

#[test]
fn huge_names_types_and_spans_are_clipped() {
    let name = "x".repeat(1_000_000);
    let tall = format!("def f : Bool = ({}1)", "1 +\n".repeat(5000));
    let wide = format!("assume a : {}Int def f : Bool = a", "Int × ".repeat(5000));
    for program in [name, tall, wide] {
        let errors = fthc_on(program, &["check"]).fails(1, "error");
        assert!(errors.len() < 4000, "{errors:.4000}");
    }
}

#[test]
fn a_label_over_many_lines_shows_its_first_and_last() {
    let program = format!("\n\ndef f : Bool = 0 +\n{}2\n", "1 +\n".repeat(100));
    let errors = fthc_on(program, &["check"]).fails(1, "<stdin>:3:16");
    let numbers = errors.lines().filter_map(|line| line.split('│').next()?.trim().parse().ok());
    assert_eq!(numbers.collect::<Vec<u32>>(), [3, 4, 5, 6, 103, 104], "{errors}");
}

#[test]
fn control_characters_are_shown_and_not_sent() {
    let errors = fthc_on("unknown -- \x1b[2J\x07\u{9b}\u{202E}", &[]).fails(1, "-- ␛[2J␇��\n");
    assert!(!errors.contains('\x1b'));
    fthc(&["\x1b[2J.fth"]).fails(2, "cannot read ␛[2J.fth");
    assert!(!fthc(&["--\x07\u{9b}"]).fails(2, "unexpected").contains(['\x07', '\u{9b}']));
}

#[test]
fn a_hundred_thousand_errors_on_one_line_are_reported_and_no_more() {
    let errors = fthc_on("def _ = 1)".repeat(150_000), &["check"]).fails(1, "<stdin>:1:1000000\n");
    assert_eq!(errors.matches("error: expected").count(), 100_000);
    assert!(errors.trim_end().ends_with("there are more errors than these 100000"));
}
