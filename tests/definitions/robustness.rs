//! Mutated definitions and programs, and definitions as editors save them.

use super::*;
use fastrand::Rng;
use unicode_normalization::UnicodeNormalization;

const EXAMPLES: &[(&str, &str)] = &[
    ("pcf", "fibonacci.pcf"),
    ("references", "knot.ref"),
    ("records", "points.rec"),
    ("ml", "twice.ml"),
];

const COMMANDS: &[&str] = &[
    "--emit=all",
    "eval --fuel=300",
    "eval --trace --fuel=20",
    "figure derivation --def=main",
    "--format=json --ascii",
    "verify --fuel=10",
    "fmt --check",
];

fn mutated(text: &str, random: &mut Rng) -> String {
    let mut words: Vec<&str> = text.split_inclusive(|it: char| !it.is_alphanumeric()).collect();
    for _ in 0..random.usize(1..3) {
        let [here, there] = [(); 2].map(|()| random.usize(..words.len()));
        let odd = [
            "…",
            "□",
            "\"",
            "@left ",
            "\n",
            "\n  --- R\n",
            "(",
            "[",
            "⟦",
            "\u{301}",
            "\x1b",
            "where ",
            "{-",
            "0",
            "E ",
        ];
        match random.u8(..5) {
            0 | 1 => words[here] = words[there],
            2 => words.insert(here, random.choice(odd).unwrap()),
            3 => words[here] = "",
            _ => words.swap(here, there),
        }
    }
    words.concat()
}

/// `FTHC_SEEDS` sets how many.
#[test]
fn mutations_pass_or_are_refused_in_good_order() {
    let (count, mut exits) =
        (std::env::var("FTHC_SEEDS").map_or(400, |it| it.parse().unwrap()), [0; 4]);
    for seed in 0..count {
        let random = &mut Rng::with_seed(seed);
        let (stage, program) = random.choice(EXAMPLES).unwrap();
        let name =
            if random.u8(..4) == 0 { program.to_string() } else { format!("{stage}.calculus") };
        let text = mutated(
            &std::fs::read_to_string(format!("{ROOT}/examples/calculi/{name}")).unwrap(),
            random,
        );
        let line =
            format!("{} {program} --calculus {stage}.calculus", random.choice(COMMANDS).unwrap());
        let ran = Folder::new().with(&name, &text).run(&line);
        let is_safe =
            !ran.errors.contains(|it: char| it.is_control() && !matches!(it, '\n' | '\t'));
        let is_explained = ran.exit == Some(0) || !ran.errors.is_empty() || !ran.output.is_empty();
        assert!(
            matches!(ran.exit, Some(0..=3)) && is_safe && is_explained,
            "seed {seed}, `fthc {line}`: {ran:?}\n{text}"
        );
        exits[ran.exit.unwrap() as usize] += 1;
    }
    assert!(exits[0] >= 20 && exits[1] >= 20, "the mutations reach too little: {exits:?}");
}

/// These use all that the language has.
#[test]
fn so_do_mutations_of_the_built_in_definitions() {
    let count = std::env::var("FTHC_SEEDS").map_or(120, |it| it.parse().unwrap());
    let files = walkdir::WalkDir::new(format!("{ROOT}/examples")).sort_by_file_name();
    let files = Vec::from_iter(files.into_iter().map(|it| it.unwrap().into_path()));
    let mut exits = [0; 4];
    for seed in 0..count {
        let random = &mut Rng::with_seed(seed);
        let stage = random.choice(registry::defined::STAGES).unwrap();
        let own = files.iter().filter(|it| it.extension() == Some(stage.extension.as_ref()));
        let program =
            random.choice(Vec::from_iter(own)).map(|it| std::fs::read_to_string(it).unwrap());
        let definition = mutated(&crate::papers::renamed(stage.name, stage.text), random);
        let input = format!("{definition}\x0C{}", program.unwrap_or_default());
        let exit = crate::robustness::commands::assert_orderly_definition(
            random.usize(..),
            input.as_bytes(),
        );
        exits[usize::from(exit)] += 1;
    }
    assert!(exits[0] >= 10 && exits[1] >= 10, "the mutations reach too little: {exits:?}");
}

#[test]
fn a_definition_reads_the_same_however_it_was_saved() {
    let pcf = changed(PCF, "where n ≥ m", "where n ≥ m\n  where n - 1 ≠ n");
    let figure = |bytes: Vec<u8>| {
        Folder::new()
            .with("pcf.calculus", bytes)
            .run("figure rules --calculus pcf.calculus --stage pcf")
            .succeeds()
    };
    let wide = [0xFEFF].into_iter().chain(pcf.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let texts = [
        pcf.replace('\n', "\r\n"),
        pcf.replace('\n', "\r"),
        pcf.replace('\n', "  \n"),
        pcf.replace("  ", "\t"),
        pcf.replace(' ', "\u{A0}"),
        format!("\u{FEFF}{}", pcf.trim_end()),
        pcf.nfd().collect(),
    ];
    let expected = figure(pcf.clone().into());
    texts
        .into_iter()
        .map(String::into_bytes)
        .chain([wide])
        .for_each(|bytes| assert_eq!(figure(bytes), expected));
}
