//! Running commands in turn, and taking their time and their memory.

use std::fs::File;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;
use wait4::Wait4;

/// A folder for the workloads, in which every command runs.
pub struct Bench(tempfile::TempDir);

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    /// The peak resident size.
    pub mebibytes: f64,
}

pub struct Ran {
    pub cost: Cost,
    pub has_succeeded: bool,
    pub output: String,
    pub errors: String,
}

const LAUNCH: &str = "--launch";

/// A child's peak memory starts from its parent's, so each command gets a small parent of its own.
pub fn serve_as_launcher(words: &[String]) -> bool {
    let [first, program, arguments @ ..] = words else { return false };
    if first != LAUNCH {
        return false;
    }
    let mut command = Command::new(program);
    let create = |name| File::create(name).expect("the folder is writable");
    command.args(arguments).stdout(create("output")).stderr(create("errors"));
    let start = Instant::now();
    let usage = command.spawn().and_then(|mut child| child.wait4());
    let seconds = start.elapsed().as_secs_f64();
    let usage = usage.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    println!("{seconds} {} {}", usage.rusage.maxrss, usage.status.success());
    true
}

impl Bench {
    pub fn new() -> Bench {
        Bench(tempfile::tempdir().expect("a temporary folder"))
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    pub fn attempt(&self, line: &str) -> Ran {
        let mut words = shlex::split(line).expect("a command line");
        for word in words.iter_mut().filter(|word| *word == "fthc") {
            *word = env!("CARGO_BIN_EXE_fthc").into();
        }
        let mut launcher = Command::new(std::env::current_exe().unwrap());
        let report = launcher.current_dir(&self.0).arg(LAUNCH).args(words).output().unwrap();
        assert!(report.status.success(), "{}", String::from_utf8_lossy(&report.stderr));
        let report = String::from_utf8(report.stdout).unwrap();
        let fields: Vec<&str> = report.split_whitespace().collect();
        let [seconds, bytes] = [0, 1].map(|field| fields[field].parse::<f64>().unwrap());
        let [output, errors] =
            ["output", "errors"].map(|name| std::fs::read_to_string(self.path(name)).unwrap());
        let cost = Cost { seconds, mebibytes: bytes / f64::from(1 << 20) };
        Ran { cost, has_succeeded: fields[2] == "true", output, errors }
    }

    /// Runs a command line that must succeed.
    pub fn run(&self, line: &str) -> Ran {
        let ran = self.attempt(line);
        assert!(ran.has_succeeded, "`{line}` failed:\n{:.2000}", ran.errors);
        ran
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }
}

pub type Contender<'a> = &'a dyn Fn() -> Cost;

/// The median cost of each contender. They take turns, so that a slow spell hits them alike.
pub fn medians_of(rounds: usize, contenders: &[Contender]) -> Vec<Cost> {
    let round = |_| contenders.iter().map(|run| run()).collect();
    let rounds: Vec<Vec<Cost>> = (0..rounds).map(round).collect();
    let costs = (0..contenders.len()).map(|contender| {
        let median = |part: fn(Cost) -> f64| {
            let mut values: Vec<f64> = rounds.iter().map(|round| part(round[contender])).collect();
            values.sort_by(f64::total_cmp);
            values[values.len() / 2]
        };
        Cost { seconds: median(|cost| cost.seconds), mebibytes: median(|cost| cost.mebibytes) }
    });
    costs.collect()
}

pub fn medians<const N: usize>(rounds: usize, contenders: [Contender; N]) -> [Cost; N] {
    let costs = medians_of(rounds, &contenders);
    std::array::from_fn(|contender| costs[contender])
}
