//! `fthc fmt` on definitions.

use super::*;

fn formatted(text: &str) -> String {
    let folder = Folder::new().with("a.calculus", text);
    folder.run("fmt a.calculus").succeeds();
    folder.run("fmt --check a.calculus").succeeds();
    std::fs::read_to_string(folder.0.path().join("a.calculus")).unwrap()
}

#[test]
fn white_space_is_evened_out() {
    let squeezed = PCF.lines().map(|line| {
        let (text, attributes) = line.split_at(line.find(" @").unwrap_or(line.len()));
        let lead = if text.starts_with(' ') { "\t" } else { "" };
        let lead = if text.is_empty() { "\n" } else { lead };
        format!("{lead}{}{attributes} \n", text.trim_end())
    });
    let squeezed = String::from_iter(squeezed).replace("\t  ", "\t");
    assert_ne!(squeezed, PCF);
    assert_eq!(formatted(&squeezed), PCF);
}

#[test]
fn comments_stay_as_they_are() {
    let text =
        "{- one\n\n\n     two @left -}\ncalculus a -- é  {-\nnames x {- y\n   z -}\n  -- three\n";
    assert_eq!(formatted(text), text);
}

#[test]
fn a_file_that_is_no_definition_is_left_alone() {
    let folder = Folder::new().with("a.calculus", "calculus a\n\n\nsintax e\n");
    folder.run("fmt a.calculus").fails(1, "no section starts with `sintax`");
}

#[test]
fn those_that_ship_are_formatted() {
    for folder in ["calculi/definitions", "examples/calculi"] {
        let files = glob::glob(&format!("{ROOT}/{folder}/*.calculus")).unwrap();
        let files = Vec::from_iter(files.map(|it| it.unwrap().display().to_string()));
        assert!(files.len() > 5);
        let words = ["fmt", "--check"].into_iter().chain(files.iter().map(String::as_str));
        fthc(&Vec::from_iter(words)).succeeds();
    }
}
