//! Sources and manifests as people save them, and symbols as they paste them.

use crate::scratch::Scratch;
use crate::support::{fthc, fthc_on};

const PROGRAM: &str = "-- Un café.\ndef café : ∀a. a → a =\n    λx. x\ndef main = café 1\n";

const MANIFEST: &str = "\
cases:
  - name: café  # Un café.
    args:
      - -e
      - 'λé. é'
  - name: file
    args: [café.fth, --emit=untyped]
";

/// A text in each form that an editor may give it.
fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, windows) = (format!("\u{FEFF}{text}"), text.replace('\n', "\r\n"));
    let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    vec![
        ("UTF-16LE with CRLF", little(&format!("\u{FEFF}{windows}"))),
        ("UTF-16BE", big(&marked)),
        ("UTF-16LE with no mark", little(text)),
        ("UTF-16BE with no mark", big(text)),
        ("UTF-32LE", marked.chars().flat_map(|it| u32::from(it).to_le_bytes()).collect()),
        ("UTF-32BE", marked.chars().flat_map(|it| u32::from(it).to_be_bytes()).collect()),
        ("a byte-order mark", marked.into()),
        ("CRLF", windows.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("mixed line ends", text.replacen('\n', "\r", 1).replacen('\n', "\r\n", 1).into()),
        ("no final newline", text.trim_end().into()),
        ("decomposed accents", text.replace('é', "e\u{301}").into()),
        ("one decomposed accent", text.replacen('é', "e\u{301}", 2).into()),
        ("no-break spaces", text.replace(' ', "\u{A0}").into()),
        ("tabs of two", text.replace("  ", "\t").into()),
        ("tabs of four", text.replace("    ", "\t").into()),
    ]
}

#[test]
fn a_source_means_the_same_in_every_form() {
    let expected = fthc_on(PROGRAM, &[]).succeeds();
    assert!(expected.ends_with("def café = λx. x\ndef main = café 1\n"), "{expected}");
    let folder = Scratch::with(&[]);
    for (form, bytes) in forms(PROGRAM) {
        folder.write("a.fth", &bytes);
        assert_eq!(folder.fthc("a.fth").succeeds(), expected, "{form}");
        assert_eq!(fthc_on(&bytes, &[]).succeeds(), expected, "{form}, on standard input");
    }
    let term = "\u{FEFF}-- Un café.\rλe\u{301}.\u{A0}é";
    assert_eq!(fthc(&["-e", term, "--emit=untyped"]).succeeds(), "λé. é\n");
}

#[test]
fn an_error_is_reported_the_same_in_every_form() {
    let wrong = PROGRAM.replace("café 1", "café unknown");
    let expected = fthc_on(&wrong, &["check"]).fails(1, "<stdin>:4:17");
    for (form, bytes) in forms(&wrong) {
        let errors = fthc_on(bytes, &["check"]).fails(1, "unknown");
        assert_eq!(errors.replace('\u{A0}', " "), expected, "{form}");
    }
}

#[test]
fn a_manifest_means_the_same_in_every_form() {
    let folder = Scratch::with(&[("golden/m.YAML", MANIFEST), ("golden/cafe\u{301}.fth", PROGRAM)]);
    folder.fthc("golden --bless").succeeds();
    for (form, bytes) in forms(MANIFEST) {
        folder.write("golden/m.YAML", bytes);
        assert_eq!(folder.fthc("golden").output, "2 passed, 0 failed\n", "{form}");
    }
    for (form, bytes) in forms(&format!("{MANIFEST}    exti: 1\n")) {
        folder.write("golden/m.YAML", bytes);
        let report = folder.fthc("golden").output;
        assert!(report.contains("m.YAML:8\n") && report.contains("`exti`"), "{form}: {report}");
    }
}

#[test]
fn an_extension_may_be_in_upper_case() {
    let folder = Scratch::with(&[("FREE.LAM", "f  x")]);
    assert_eq!(folder.fthc("FREE.LAM").succeeds(), "f x\n");
}

#[test]
fn what_cannot_be_decoded_is_refused_with_its_cause() {
    let errors = fthc_on(b"def a = 1\r\ndef caf\xE9 = 1", &[]).fails(1, "legacy code page");
    assert!(errors.contains("<stdin>:2:8: the byte 0xE9"), "{errors}");
    fthc_on(b"\xFF\xFE1\x00 ", &[]).fails(1, "not valid UTF-16");
    fthc_on(b"\xFF\xFE\x00\xD81\x00", &[]).fails(1, "not valid UTF-16");
    fthc_on(b"%PDF-1.5\n\xD0\xD4", &[]).fails(1, "binary file");
    for garbled in ["Î»x. x", "def f : Int â†’ Int = f", "def f : âˆ€a. a = f"] {
        fthc_on(garbled, &[]).fails(1, "read as Windows-1252");
    }
    let folder = Scratch::with(&[]);
    folder.write("golden/m.yaml", b"cases:\n  - name: caf\xE9\n");
    assert!(folder.fthc("golden").output.contains("m.yaml:2:14: the byte 0xE9"));
}

#[test]
fn pasted_symbols_read_as_what_they_look_like() {
    for (pasted, typed) in [
        ("𝜆𝑥′ ℎ. ℎ 𝑥' − 2 ∗ (−1)", "λx' h. h x' - 2 * (-1)"),
        ("𝐥𝐞𝐭 ﬁx = 𝜋₁ in 𝗂𝗇𝗅 fix", "let fix = π₁ in inl fix"),
        ("𝜆(𝑤 : [Int ⊳ ⊤]). 𝛿(𝑤, 𝜑. hide φ in 1)", "λ(w : [Int ▷ ⊤]). δ(w, φ. hide φ in 1)"),
        ("assume 𝑠 : ∀(𝛼 : ∗). µ𝛽. 𝛼 ⟶ 𝛽", "assume s : ∀(α : ⋆). μβ. α → β"),
        ("assume 𝑠 : ∀(𝛼 ⊲ Int). 𝛼 def 𝑡 = 𝑠 [Int]", "assume s : ∀(α ◁ Int). α def t = s [Int]"),
        ("λ𝜙 𝜑 𝔸 A. (𝜙, 𝔸)", "λϕ φ 𝔸 A. (ϕ, 𝔸)"),
        ("𝜆(𝑥 : [⊤]). (⋄\u{FE0E} : [⊤])", "λ(x : [⊤]). (⋄ : [⊤])"),
    ] {
        let [pasted, typed] = [pasted, typed].map(|it| fthc_on(it, &["--emit=fcc"]).succeeds());
        assert_eq!(pasted, typed);
    }
    assert_eq!(fthc_on("λ𝜙 𝜑. 𝜙", &["--emit=untyped"]).succeeds(), "λϕ φ. ϕ\n");
    let errors = fthc_on("𝜆𝑥′. ﬁ 𝑥′", &[]).fails(1, "unbound variable `fi`");
    assert!(errors.contains("1 │ 𝜆𝑥′. ﬁ 𝑥′\n  │      ^ "), "{errors}");
}

#[test]
fn a_stray_character_is_named_with_what_was_likely_meant() {
    for (program, code, hint) in [
        ("assume f : Int ⇒ Int", "U+21D2 `⇒`", "did you mean `→`?"),
        ("lemma l : Int ⊑ ⊤", "U+2291 `⊑`", "did you mean `▷`?"),
        ("λx’. 1", "U+2019 `’`", "did you mean `'`?"),
        ("λx². 1", "U+00B2 `²`", "did you mean `₂`?"),
        ("2 – 1", "U+2013 `–`", "did you mean `-`"),
        ("（1)", "U+FF08 `（`", "did you mean `(`?"),
        ("?x. x", "U+003F `?`", "encoding"),
        ("λx\u{200B}. x", "U+200B\n", "invisible"),
        ("λx\u{200D}. x", "U+200D\n", "invisible"),
        ("1 @ 2", "U+0040 `@`", "not part of the language"),
    ] {
        let errors = fthc_on(program, &[]).fails(1, &format!("stray character {code}"));
        assert!(errors.contains(hint), "{errors}");
    }
}
