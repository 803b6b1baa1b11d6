//! Running TeX, and reading its log.

use crate::support::*;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const ENGINES: [&str; 3] = ["pdflatex", "xelatex", "lualatex"];

/// A document writes this to the log, and then the figure's command line, before each figure.
pub const MARKER: &str = "Figure of fthc ";

pub struct Folder(pub PathBuf);

impl Folder {
    /// It holds only `fthc.sty`.
    pub fn new(name: &str) -> Folder {
        let folder = Folder(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
        _ = std::fs::remove_dir_all(&folder.0);
        std::fs::create_dir_all(&folder.0).unwrap();
        fthc_in(&folder.0, &["figure", "style", "-o", "fthc.sty"], "").succeeds();
        folder
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.join(name), text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&std::fs::read(self.0.join(name)).expect(name)).into_owned()
    }

    /// Typesets a document as `main.pdf`, and returns the log.
    pub fn compile(&self, engine: &str, document: &str) -> String {
        self.write("main.tex", document);
        let mut command = Command::new(engine);
        command.args(["-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "main.tex"]);
        let ran = run(command.env("max_print_line", "10000").current_dir(&self.0), "");
        let log = self.read("main.log");
        assert!(ran.exit == Some(0) || log.contains("\n! "), "{engine}: {ran:?}");
        log
    }

    /// Weaves a document and typesets it until its references settle. The log has no faults, and
    /// nothing in it is undefined, unwoven or made to fit.
    #[track_caller]
    pub fn weave(&self, engine: &str, document: &str) -> String {
        self.write("main.tex", document);
        fthc_in(&self.0, &["weave", "main.tex"], "").succeeds();
        // Another class cannot read them.
        for extension in ["aux", "out", "toc", "lof"] {
            _ = std::fs::remove_file(self.0.join("main").with_extension(extension));
        }
        self.compile(engine, document);
        let log = self.compile(engine, document);
        let warnings =
            ["Package fthc Warning", "LaTeX Warning: Reference", "LaTeX Warning: There were"];
        let links =
            ["pdfTeX warning (dest)", "pdfTeX warning (ext4)", "Package hyperref Warning: Token"];
        let mut found = [faults(&log), lines_with(&log, &[warnings, links].concat())].concat();
        let class = document.lines().next().unwrap_or_default();
        // A figure that fills a column is rightly shrunk for a slide.
        found.retain(|it| !(class.contains("beamer") && it.contains("higher than the page")));
        assert!(found.is_empty(), "{engine} {class}\n{}", found.join("\n"));
        assert_clean(&log);
        self.text_of("main.pdf")
    }

    /// Adds the files of a folder of the project.
    pub fn with(self, folder: &str) -> Folder {
        let folder = Path::new(ROOT).join(folder);
        for entry in walkdir::WalkDir::new(&folder).into_iter().map(Result::unwrap) {
            let copy = self.0.join(entry.path().strip_prefix(&folder).unwrap());
            match entry.file_type().is_dir() {
                true => std::fs::create_dir_all(copy).unwrap(),
                false => _ = std::fs::copy(entry.path(), copy).unwrap(),
            }
        }
        self
    }

    /// The text of a PDF, as a reader would copy it.
    pub fn copy(&self, pdf: &str) -> String {
        run(Command::new("pdftotext").args([pdf, "-"]).current_dir(&self.0), "").succeeds()
    }

    /// The words of a PDF, without the spaces between them.
    pub fn text_of(&self, pdf: &str) -> String {
        self.copy(pdf).split_whitespace().collect()
    }
}

/// A document with no page numbers.
pub fn document(preamble: &str, body: &str) -> String {
    format!("{preamble}\n\\begin{{document}}\\pagestyle{{empty}}\n{body}\n\\end{{document}}\n")
}

/// The errors, overfull boxes and missing characters of a log, each with the figure that it follows.
pub fn faults(log: &str) -> Vec<String> {
    lines_with(log, &["! ", "Overfull", "Missing character", "LaTeX Warning: Float too large"])
}

pub fn lines_with(log: &str, starts: &[&str]) -> Vec<String> {
    let mut figure = "the preamble";
    let found = log.lines().filter_map(|line| {
        figure = line.strip_prefix(MARKER).unwrap_or(figure);
        starts.iter().any(|start| line.starts_with(start)).then(|| format!("{figure}: {line}"))
    });
    found.collect()
}

#[track_caller]
pub fn assert_clean(log: &str) {
    assert!(faults(log).is_empty(), "{}", faults(log).join("\n"));
    assert!(log.contains("Output written"), "TeX made no pages");
}

#[test]
fn each_sort_of_fault_is_noticed() {
    let body = r"\hbox to 1pt{wide} {\font\small=cmr10 \small\char200}\newpage\undefined";
    let document = format!(r"\documentclass{{article}}\begin{{document}}{body}\end{{document}}");
    for engine in ENGINES {
        let faults = faults(&Folder::new("faults").compile(engine, &document)).concat();
        for fault in ["Overfull", "Missing character", "Undefined control sequence"] {
            assert!(faults.contains(fault), "{engine}: {faults}");
        }
    }
}
