//! The two files that it writes, and `--check`.

use super::*;

#[test]
fn it_writes_two_files_and_changes_no_other() {
    let scratch = paper(r"\fthcquote{cast}");
    let before = scratch.read("paper.tex");
    scratch.fthc("weave --check paper.tex").fails(1, "paper.fthc.tex is missing");
    assert_eq!(scratch.list(""), [".git", "cast.fth", "paper.tex"]);
    assert_eq!(scratch.fthc("weave paper.tex").succeeds(), "");
    assert_eq!(scratch.list(""), [".git", "cast.fth", "fthc.sty", "paper.fthc.tex", "paper.tex"]);
    assert_eq!(scratch.read("fthc.sty"), fthc(&["figure", "style"]).succeeds());
    assert_eq!(scratch.read("paper.tex"), before);
    scratch.fthc("weave --check paper.tex").succeeds();
}

#[test]
fn a_change_to_what_is_shown_makes_it_stale_and_no_other_does() {
    let scratch = paper(r"\fthcquote[--body]{cast}");
    scratch.fthc("weave paper.tex").succeeds();
    let check = || scratch.fthc("weave --check paper.tex");
    scratch.write("paper.tex", format!("Some prose.\n{}", scratch.read("paper.tex")));
    for name in ["fthc.sty", "paper.fthc.tex"] {
        scratch.write(name, scratch.read(name).replace('\n', "\r\n"));
    }
    check().succeeds();
    scratch.write("cast.fth", CAST.replace('x', "y"));
    check().fails(1, "paper.fthc.tex is out of date");
    scratch.fthc("weave paper.tex").succeeds();
    scratch.write("fthc.sty", scratch.read("fthc.sty") + "%");
    check().fails(1, "fthc.sty is out of date");
}

#[test]
fn a_failure_leaves_the_last_weave_and_a_file_of_the_authors_stays() {
    let scratch = paper(r"\fthcquote{1}");
    scratch.fthc("weave paper.tex").succeeds();
    let woven = scratch.read("paper.fthc.tex");
    scratch.write("paper.tex", r"\fthcquote{2}\fthcquote{2 2}");
    scratch.fthc("weave paper.tex").fails(1, "paper.tex:1:");
    scratch.write("paper.tex", r"\fthcquote{2}");
    scratch.write("fthc.sty", "% Mine");
    scratch.fthc("weave paper.tex").fails(1, "fthc.sty was not written by fthc");
    assert_eq!(
        [scratch.read("paper.fthc.tex"), scratch.read("fthc.sty")],
        [woven, "% Mine".into()]
    );
}

#[test]
fn a_file_that_is_up_to_date_is_not_touched() {
    let scratch = paper(r"\fthcquote{1}");
    scratch.fthc("weave paper.tex").succeeds();
    let woven =
        || std::fs::File::options().append(true).open(scratch.path("paper.fthc.tex")).unwrap();
    woven().set_modified(std::time::UNIX_EPOCH).unwrap();
    scratch.fthc("weave paper.tex").succeeds();
    assert_eq!(woven().metadata().unwrap().modified().unwrap(), std::time::UNIX_EPOCH);
}

#[test]
fn the_example_is_up_to_date() {
    fthc(&["weave", "--check", "examples/paper/paper.tex", "examples/paper/slides.tex"]).succeeds();
}
