//! The command lines that arbitrary input is fed to, by the seeded tests and by the fuzzer.

/// Each stage with its extension. `tests/fuzz/run` reads this table too.
#[rustfmt::skip]
pub const STAGES: &[(&str, &str)] = &[
    ("fth", "fth"),
    ("ft", "ft"),
    ("ft-flat", "ftb"),
    ("fcc-flat", "fccb"),
    ("fcc", "fcc"),
    ("untyped", "lam"),
    ("stlc", "stlc"),
    ("f", "sf"),
    ("frec", "frec"),
    ("feta", "feta"),
    ("xmlf", "xmlf"),
    ("fsub", "fsub"),
    ("fiota", "fi"),
    ("cml", "cml"),
    ("pure", "pure"),
    ("blame", "blame"),
    ("blame-sr", "blamesr"),
    ("fh", "fh"),
    ("hdt", "hdt"),
    ("trellys-erased", "etrellys"),
    ("trellys", "trellys"),
    ("fle", "fle"),
    ("indexed", "ilam"),
];

/// Between them they reach every pass and printer.
pub const COMMANDS: &[&str] = &[
    "check",
    "--emit=all",
    "--types=full",
    "--types=full --ascii --width=1 --boxing=pair",
    "--types=none --hiding=drop --boxing=thunk",
    "--no-check",
    "--no-check --hiding=drop --boxing=pair --ascii",
    "--format=latex --standalone",
    "--format=latex --types=full --width=20",
    "eval --fuel=200 --max-size=5000",
    "eval --fuel=20 --max-size=2000 --trace --stats --strategy=parallel",
    "eval --fuel=200 --max-size=5000 --no-check --strategy=random",
    "eval --fuel=200 --max-size=5000 --stage=untyped",
    "--emit=ft-flat,pure",
    "--emit=f --types=full",
    "--format=json --types=full",
    "fmt --width=30",
    "figure derivation --def=main --width=40",
    "figure trace --fuel=10 --max-size=1000",
];

/// Each stage accepts one of these.
const SMALLEST: [&str; 4] =
    ["def main = true", "def main = \\x. x", "def main = 0", "def main = x^0"];

/// Asserts that a program succeeds, is refused or reaches a limit, and that a failure is explained
/// in text that is safe for a terminal. Returns the exit code. Positions wrap around.
pub fn assert_orderly(stage: usize, command: usize, program: &[u8]) -> u8 {
    let (stage, command) = (STAGES[stage % STAGES.len()].0, COMMANDS[command % COMMANDS.len()]);
    let line = format!("{command} --from={stage} -");
    let run = |program| fthc::run_in_memory(&line.split(' ').collect::<Vec<_>>(), program);
    let (exit, output, errors) = run(program);
    // It is bad usage to run a program with no `main`, to import what is no file, or to ask what
    // the stage has no answer to.
    let is_misuse = || {
        ["`main`", "imported here", "cannot import"].iter().any(|it| errors.contains(it))
            || SMALLEST.iter().any(|it| run(it.as_bytes()).2 == errors)
    };
    assert!(
        (matches!(exit, 0 | 1 | 3) || (exit == 2 && is_misuse()))
            && is_in_order(exit, &output, &errors),
        "`fthc {line}` exits {exit}:\n{errors}\non:\n{}",
        String::from_utf8_lossy(program)
    );
    exit
}

/// The same of a definition, which a form feed and a program of it may follow.
pub fn assert_orderly_definition(command: usize, input: &[u8]) -> u8 {
    const LAWS: &str = "verify --fuel=10";
    let mut parts = input.splitn(2, |&it| it == b'\x0C');
    let (definition, program) =
        (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
    let name = format!("fthc-{}-{:?}.calculus", std::process::id(), std::thread::current().id());
    let path = std::env::temp_dir().join(name);
    std::fs::write(&path, definition).expect("a temporary file");
    let text = String::from_utf8_lossy(definition);
    let stage = text.lines().find_map(|it| it.strip_prefix("calculus ")?.split_whitespace().next());
    let command = COMMANDS.get(command % (COMMANDS.len() + 1)).unwrap_or(&LAWS);
    let (from, given) =
        (format!("--from={}", stage.unwrap_or("fth")), format!("--calculus={}", path.display()));
    let words = Vec::from_iter(command.split(' ').chain([&*from, &given, "-"]));
    let (exit, output, errors) = fthc::run_in_memory(&words, program);
    _ = std::fs::remove_file(path);
    assert!(
        exit <= 3 && is_in_order(exit, &output, &errors),
        "`fthc {command}` exits {exit}:\n{errors}\non:\n{text}"
    );
    exit
}

fn is_in_order(exit: u8, output: &str, errors: &str) -> bool {
    let is_explained = exit == 0 || !errors.is_empty() || !output.is_empty();
    is_explained && !errors.contains(|it: char| it.is_control() && !matches!(it, '\n' | '\t'))
}
