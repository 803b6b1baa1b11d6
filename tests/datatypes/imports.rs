//! `import`.

use crate::scratch::Scratch;
use crate::support::fthc_in;

const LIST: &str = "type List a = | Nil : List a | Cons : a → List a → List a\n";

#[test]
fn a_file_is_read_once_however_it_is_reached() {
    let scratch = Scratch::with(&[
        ("lib/list.fth", LIST),
        ("lib/one.fth", "import \"list.fth\"\ndef one = Cons 1 Nil"),
        ("other/two.fth", "import \"../lib/./list.fth\"\ndef two = Cons 2"),
        ("main.fth", "import \"lib/one.fth\"\nimport \"other/two.fth\"\ndef main = two one"),
    ]);
    assert_eq!(scratch.fthc("eval main.fth").succeeds(), "Cons 2 (Cons 1 Nil)\n");
    let elsewhere = fthc_in(scratch.path("lib"), &["eval", "../main.fth"], "");
    assert_eq!(elsewhere.succeeds(), "Cons 2 (Cons 1 Nil)\n");
    let whole = scratch.fthc("main.fth --emit=fcc --types=full").succeeds();
    assert_eq!(whole.matches("type List").count(), 1);
    assert!(!whole.contains("import"), "{whole}");
}

#[test]
fn the_main_of_an_imported_file_is_left_out() {
    let scratch = Scratch::with(&[
        ("library.fth", "def one = 1\ndef main = one"),
        ("own.fth", "import \"library.fth\"\ndef main = one + 1"),
        ("none.fth", "import \"library.fth\""),
    ]);
    assert_eq!(scratch.fthc("eval own.fth").succeeds(), "2\n");
    assert_eq!(scratch.fthc("eval own.fth -e main+1").succeeds(), "3\n");
    scratch.fthc("eval none.fth").fails(2, "`main`");
}

#[test]
fn a_cycle_is_shown() {
    let scratch = Scratch::with(&[
        ("a.fth", "import \"b.fth\""),
        ("b.fth", "import \"c.fth\""),
        ("c.fth", "import \"b.fth\""),
        ("self.fth", "import \"self.fth\""),
    ]);
    let errors = scratch.fthc("check a.fth").fails(1, "b.fth imports c.fth imports b.fth");
    assert!(errors.contains("c.fth:1:"), "{errors}");
    scratch.fthc("check self.fth").fails(1, "self.fth imports self.fth");
}

#[test]
fn errors_point_into_the_imported_file() {
    let scratch = Scratch::with(&[
        ("main.fth", "import \"lib/wrong.fth\"\ndef main = 1"),
        ("lib/wrong.fth", "def fine = 1\ndef wrong = fine + true"),
        ("twice.fth", "import \"lib/right.fth\"\ndef fine = 2"),
        ("lib/right.fth", "def fine = 1"),
    ]);
    scratch.fthc("check main.fth").fails(1, "lib/wrong.fth:2:20");
    let errors = scratch.fthc("check twice.fth").fails(1, "twice.fth:2:5");
    assert!(errors.contains("lib/right.fth:1:5"), "{errors}");
}

#[test]
fn what_cannot_be_imported_is_refused_at_the_import() {
    let scratch = Scratch::with(&[("term.fth", "1 + 1"), ("folder/a.fth", "")]);
    let wrong = [
        ("gone.fth", 2, "no such file"),
        ("folder", 2, "not a file"),
        ("term.fth", 1, "declaration"),
    ];
    for (path, exit, reason) in wrong {
        scratch.write("main.fth", format!("\nimport \"{path}\""));
        assert!(scratch.fthc("check main.fth").fails(exit, reason).contains("main.fth:2:"));
    }
}

#[test]
fn an_imported_file_reads_the_same_however_it_was_saved() {
    let scratch = Scratch::with(&[("main.fth", "import \"é l.fth\"\r\ndef main = Cons 1 Nil")]);
    let windows = format!("\u{feff}{}", LIST.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [windows.as_bytes(), &utf16] {
        scratch.write("é l.fth", bytes);
        assert_eq!(scratch.fthc("eval main.fth").succeeds(), "Cons 1 Nil\n");
    }
}

#[test]
fn a_long_chain_is_followed_up_to_the_limit() {
    let (scratch, limit) = (Scratch::with(&[("0.fth", "def x0 = 0")]), kit::limits::IMPORTS);
    for rank in 1..=limit + 1 {
        let before = rank - 1;
        scratch.write(&format!("{rank}.fth"), format!("import \"{before}.fth\" def x{rank} = 1"));
    }
    scratch.fthc(&format!("check {limit}.fth")).succeeds();
    scratch.fthc(&format!("check {}.fth", limit + 1)).fails(3, "too much is imported");
}

#[test]
fn no_output_replaces_an_imported_file() {
    let scratch = Scratch::with(&[("list.fth", LIST), ("main.fth", "import \"list.fth\"")]);
    scratch.fthc("main.fth --emit=fth -o list.fth").fails(2, "would overwrite");
    assert_eq!(scratch.read("list.fth"), LIST);
}

#[test]
fn the_repl_imports_and_prints_constructors() {
    let scratch = Scratch::with(&[("list.fth", LIST), ("more.fth", "import \"list.fth\"")]);
    let typed = "import \"list.fth\"\nimport \"more.fth\"\ndef none = Nil\n:load list.fth\nCons (1 + 1) none\n";
    let output = fthc_in(scratch.path(""), &["repl"], typed).succeeds();
    assert!(output.contains("Cons 2 Nil"), "{output}");
}

#[test]
fn several_files_are_reported_in_the_order_given() {
    let scratch = Scratch::with(&[]);
    let names: Vec<String> = (0..12).map(|rank| format!("{rank}.fth")).collect();
    for (rank, name) in names.iter().enumerate() {
        // The first files take the longest.
        let padding = crate::shapes::definitions(1 + 300 / (1 + rank * rank));
        scratch.write(name, format!("def main = {rank} + {}\n{padding}", ["1", "true"][rank % 2]));
    }
    for command in ["check", "verify --law=results"] {
        let together = scratch.fthc(&format!("{command} {}", names.join(" ")));
        let alone: Vec<_> =
            names.iter().map(|it| scratch.fthc(&format!("{command} {it}"))).collect();
        assert_eq!(together.exit, Some(1));
        assert_eq!(together.errors, alone.iter().map(|it| &*it.errors).collect::<String>());
        let lines = together.output.lines().filter(|line| !line.starts_with("-- "));
        assert!(lines.eq(alone.iter().flat_map(|it| it.output.lines())), "{}", together.output);
    }
    let json = scratch.fthc(&format!("check --format=json {}", names.join(" "))).errors;
    let places =
        names.iter().skip(1).step_by(2).map(|name| json.find(&format!("\"{name}\"")).unwrap());
    assert!(places.is_sorted(), "{json}");
}
