//! `fthc repl` on a real pseudo-terminal, as people type and paste.

use crate::scratch::Scratch;
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};
use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

/// Only so that a repl that waits for a lost line fails the test, and does not hang it.
const PATIENCE: Duration = Duration::from_secs(120);

/// What the line editor sends when it starts on a line, and when it is done with it.
const EDITING: &str = "\x1b[?2004h";
const EDITED: &str = "\x1b[?2004l";

struct Terminal {
    child: Child,
    keyboard: File,
    screen: Receiver<Vec<u8>>,
    shown: Vec<u8>,
    _home: Scratch,
}

impl Terminal {
    /// Starts a repl, and waits for its prompt.
    fn open(options: &[&str]) -> Terminal {
        let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        rustix::io::fcntl_setfd(&master, rustix::io::FdFlags::CLOEXEC).unwrap();
        pty::grantpt(&master).and_then(|()| pty::unlockpt(&master)).unwrap();
        let name = pty::ptsname(&master, Vec::new()).unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let side = || rustix::fs::open(&name, flags, Mode::empty()).unwrap();
        let home = Scratch::with(&[]);
        let child = Command::new(env!("CARGO_BIN_EXE_fthc"))
            .arg("repl")
            .args(options)
            .envs([("TERM", "xterm"), ("NO_COLOR", "1")])
            .env("XDG_STATE_HOME", home.path(""))
            .stdin(side())
            .stdout(side())
            .stderr(side())
            .spawn()
            .unwrap();
        let keyboard = File::from(master);
        let (mut display, (sender, screen)) = (keyboard.try_clone().unwrap(), channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = display.read(&mut buffer) {
                _ = sender.send(buffer[..count].to_vec());
            }
        });
        let mut terminal = Terminal { child, keyboard, screen, shown: Vec::new(), _home: home };
        terminal.wait_for_prompt(1);
        terminal
    }

    fn keys(mut self, keys: &str) -> Terminal {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Pastes as a terminal does that marks its pastes, and presses Enter.
    fn paste(self, text: &str) -> Terminal {
        self.keys(&format!("\x1b[200~{}\x1b[201~\r", text.replace('\n', "\r")))
    }

    fn text(&self) -> String {
        String::from_utf8_lossy(&self.shown).into_owned()
    }

    /// Takes in more of the screen, unless the repl has ended.
    fn watch(&mut self) -> bool {
        match self.screen.recv_timeout(PATIENCE) {
            Ok(bytes) => self.shown.extend(bytes),
            Err(RecvTimeoutError::Disconnected) => return false,
            Err(RecvTimeoutError::Timeout) => panic!("the repl is stuck at:\n{}", self.text()),
        }
        true
    }

    fn wait_for_prompt(&mut self, count: usize) {
        while self.text().matches(EDITING).count() < count {
            assert!(self.watch(), "the repl ended at:\n{}", self.text());
        }
    }

    /// Waits for the repl to end, and returns the lines that it printed between its prompts.
    fn answers(mut self) -> Vec<String> {
        while self.watch() {}
        assert!(self.child.wait().unwrap().success(), "{}", self.text());
        let text = self.text();
        let between = text.split(EDITED).skip(1).flat_map(|it| it.split(EDITING).next());
        let lines = between.flat_map(str::lines).map(|line| line.trim_end().to_string());
        lines.filter(|line| !line.is_empty()).collect()
    }

    /// Presses Ctrl-D at the prompt with this number.
    fn end_at(mut self, prompt: usize) -> Vec<String> {
        self.wait_for_prompt(prompt);
        self.keys("\x04").answers()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

fn untyped() -> Terminal {
    Terminal::open(&["--from=untyped"])
}

#[test]
fn each_line_of_a_paste_is_an_entry() {
    let answers = untyped().paste("def K = \\x y. x\nK a b\n:emit untyped K\n-- Done.\n").end_at(2);
    assert_eq!(answers, ["def K = λx y. x", "a", "def K = λx y. x"]);
}

#[test]
fn a_pasted_entry_goes_on_where_it_is_indented_or_unfinished() {
    let program = "-- Two.\ndef f = g x\n\n-- And.\n    y\n{- a\n\nb -}\ndef h =\n\nf\nh\n  z";
    let expected = ["def f = g x y", "def h = f", "g x y z"];
    assert_eq!(untyped().paste(program).end_at(2), expected);
    let indented = format!("    {}", program.replace('\n', "\n    "));
    assert_eq!(untyped().paste(&indented).end_at(2), expected);
}

#[test]
fn a_mistake_in_a_paste_loses_no_other_line() {
    let answers = untyped().paste("def a = 1\ndef b = )\na + 1").end_at(2);
    assert_eq!([&answers[0], &answers[answers.len() - 1]], ["def a = 1", "2"]);
}

#[test]
fn an_unmarked_paste_loses_no_line_and_no_tab() {
    let answers = untyped().keys("def K = \\x y. x\rK\ta\tb\rK c d\r").end_at(4);
    assert_eq!(answers, ["def K = λx y. x", "a", "c"]);
}

#[test]
fn nothing_typed_far_ahead_is_lost() {
    let keys: String = (0..1000).map(|number| format!("(λx. x + 5000) {number}\r")).collect();
    let answers = untyped().keys(&keys).keys(":quit\r").answers().join("\n");
    // The terminal itself echoes what comes between prompts, so answers are only looked for.
    let mut rest = answers.as_str();
    for number in 5001..6000 {
        rest = rest.split_once(&number.to_string()).unwrap_or_else(|| panic!("no {number}")).1;
    }
    assert!(!answers.contains("error"), "{answers}");
}

#[test]
fn ctrl_c_abandons_only_the_entry() {
    let mut terminal = untyped().keys("def a = 1\rdef b = (\r");
    terminal.wait_for_prompt(3);
    let mut terminal = terminal.keys("\x03");
    terminal.wait_for_prompt(4);
    assert_eq!(terminal.keys("a\r").end_at(5), ["def a = 1", "1"]);
}

#[test]
fn exit_leaves_even_where_it_could_be_a_free_variable() {
    let answers = untyped().keys("def help = 1\rhelp\rexit\r").answers();
    assert_eq!(answers, ["def help = 1", "1"]);
}
