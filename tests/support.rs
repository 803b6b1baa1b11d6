//! Running the binary.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Debug)]
pub struct Ran {
    /// Nothing, if a signal ended the process.
    pub exit: Option<i32>,
    pub output: String,
    pub errors: String,
}

/// Runs fthc from the root of the project.
pub fn fthc(arguments: &[&str]) -> Ran {
    fthc_in(ROOT, arguments, "")
}

/// Runs fthc on a program that comes from standard input.
pub fn fthc_on(input: impl AsRef<[u8]>, arguments: &[&str]) -> Ran {
    fthc_in(ROOT, arguments, input)
}

pub fn fthc_in(folder: impl AsRef<Path>, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    run(Command::new(env!("CARGO_BIN_EXE_fthc")).current_dir(folder).args(arguments), input)
}

pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Ran {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.env_remove("GITHUB_ACTIONS").spawn().expect("the command starts");
    let (mut pipe, input) = (child.stdin.take().expect("a pipe"), input.as_ref());
    let finished = std::thread::scope(|scope| {
        // A command need not read all its input.
        scope.spawn(move || _ = pipe.write_all(input));
        child.wait_with_output().expect("the command ends")
    });
    let text = |bytes| String::from_utf8(bytes).expect("the output is UTF-8");
    Ran {
        exit: finished.status.code(),
        output: text(finished.stdout),
        errors: text(finished.stderr),
    }
}

impl Ran {
    /// Asserts success, and returns standard output.
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert_eq!(self.exit, Some(0), "{:.4000}", self.errors);
        self.output
    }

    /// Asserts an exit code and a phrase of the diagnostic, and returns standard error.
    #[track_caller]
    pub fn fails(self, exit: i32, phrase: &str) -> String {
        assert_eq!(self.exit, Some(exit), "{:.4000}", self.errors);
        assert!(self.errors.contains(phrase), "no `{phrase}` in:\n{:.4000}", self.errors);
        self.errors
    }
}
