//! Every kind of figure, for every example, calculus and pass.

use crate::support::*;
use kit::calculus::Stage;
use kit::options::Options;
use manager::Registry;
use std::path::Path;

pub struct Figure {
    pub command: String,
    pub tex: String,
}

/// Figures for lines of one width.
pub struct Catalogue {
    width: usize,
    edition: u8,
    pub figures: Vec<Figure>,
}

impl Catalogue {
    pub fn new(width: usize, edition: u8) -> Catalogue {
        let (mut catalogue, registry) =
            (Catalogue { width, edition, figures: Vec::new() }, registry::standard());
        catalogue.add("figure pipeline", "");
        for stage in registry.stages() {
            catalogue.add(&format!("figure grammar --stage={stage}"), "");
            catalogue.add(&format!("figure rules --stage={stage}"), "");
        }
        for pass in registry.passes() {
            let (source, target) = (pass.source, pass.target);
            catalogue.add(&format!("figure pass {pass} --from={source} --boxing=pair"), "");
            catalogue.add(&format!("figure grammar --stage={target} --adds-to={source}"), "");
        }
        catalogue.add("figure rules --stage=fcc-flat --adds-to=ft", "");
        catalogue.add("figure rules --datatypes --adds-to=fth", "");
        catalogue.add("figure grammar --datatypes --adds-to=ft --highlight", "");
        catalogue.add("figure trace --from=untyped", "(λx. fst x) true");
        catalogue.add("figure reductions --from=untyped", "(λx. 1) (fst true, (λx. x x) λx. x x)");
        for folder in ["examples", "golden/latex"] {
            let files = walkdir::WalkDir::new(Path::new(ROOT).join(folder)).sort_by_file_name();
            for file in files.into_iter().map(|entry| entry.unwrap().into_path()) {
                let extension = file.extension().and_then(|it| it.to_str()).unwrap_or_default();
                if let Some(source) = registry.stage_of_extension(extension) {
                    let file = file.strip_prefix(ROOT).unwrap().to_str().unwrap();
                    match registry.is_aside(source) {
                        _ if !is_wanted(file) => {}
                        true => catalogue.add_defined_example(file, source),
                        false => catalogue.add_example(file, source, &registry),
                    }
                }
            }
        }
        if is_wanted("large") {
            catalogue.add_large();
        }
        catalogue.figures.retain(|it| is_wanted(&it.command));
        catalogue
    }

    fn add_example(&mut self, file: &str, source: Stage, registry: &Registry) {
        self.add(&format!("{file} --format=latex"), "");
        self.add(&format!("{file} --format=latex --types=full --emit={source}"), "");
        let names = declared(file, source);
        let last = names.last().expect("an example defines something");
        self.add_quotations(file);
        let mut stages = registry.descent(source, &Options::default());
        // No descent passes through this stage.
        stages.extend((source.name == "fcc").then(|| registry.stage("ft-flat").unwrap()));
        for stage in stages {
            for name in names.iter().filter(|_| stage.has_types) {
                self.add(&format!("figure derivation {file} --stage={stage} --def={name}"), "");
            }
            self.add(&format!("figure trace {file} --stage={stage} --def={last} --steps=4"), "");
        }
        for detail in ["--kinding=show", "--kinding=elide --proofs=elide"] {
            if source.has_types {
                self.add(&format!("figure derivation {file} --def={last} {detail}"), "");
            }
        }
        // The last definition whose graph is small enough to draw. If all diverge, a term does.
        let subjects = names.iter().rev().map(|name| format!("--def={name}"));
        let subjects = subjects.chain(["-e (1+2,3*4)".into()]);
        let mut graphs = subjects.map(|subject| format!("figure reductions {file} {subject}"));
        let small = graphs.find(|command| self.run(command, "").exit != Some(3));
        self.add(&small.expect("a small graph"), "");
    }

    /// The derivations and the graphs of these run to many pages, so the first definition stands for all.
    fn add_defined_example(&mut self, file: &str, source: Stage) {
        self.add(&format!("{file} --format=latex"), "");
        let text = std::fs::read_to_string(Path::new(ROOT).join(file)).unwrap();
        let mut names = declared(file, source);
        names.retain(|it| text.contains(&format!("def {it} ")));
        if let [first, ..] = &names[..] {
            self.add(
                &format!("figure trace {file} --def={} --steps=4", names[names.len() - 1]),
                "",
            );
            if source.has_types {
                self.add(&format!("figure derivation {file} --def={first}"), "");
            }
        }
    }

    /// Each macro of a program, in running text.
    fn add_quotations(&mut self, file: &str) {
        let command = format!("{file} --macros");
        let mut tex = self.run(&command, "").succeeds();
        let keys = tex.lines().filter_map(|line| line.strip_prefix("\\fthcdefine{"));
        let uses = keys.map(|key| {
            let parts: Vec<&str> = key.splitn(4, "}{").collect();
            format!("It is \\fthc{}{{{}}}{{{}}}.\n", parts[0], parts[1], parts[2])
        });
        let uses: String = uses.collect();
        assert!(!uses.is_empty(), "{command}");
        tex += &format!("\\begin{{flushleft}}\n{uses}\\end{{flushleft}}\n");
        self.figures.push(Figure { command, tex });
    }

    fn add_large(&mut self) {
        let signature = "∀a b. [a ▷ b] → (b → Int) → a → Int";
        let definitions =
            (0..200).map(|n| format!("def f{n} : {signature} = λw g x. δ(w, φ. g x + {n})\n"));
        let program = self.add("--format=latex --emit=fth", &definitions.collect::<String>());
        assert_eq!(program.matches("\\fthcDef").count(), 200);
        let body =
            (0..60).fold("x".to_string(), |rest, n| format!("let y{n} = g x + {n} in {rest}"));
        let term = format!("λw g x. δ(w, φ. {body}) : ∀a. [a ▷ Int] → (Int → Int) → a → Int");
        let steps = if self.edition == 1 { 500 } else { 400 };
        assert!(self.add("figure derivation", &term).matches("\\fthcRuleName").count() >= steps);
    }

    fn add(&mut self, command: &str, input: &str) -> &str {
        let ran = self.run(command, input);
        assert_eq!(ran.exit, Some(0), "fthc {command}: {}", ran.errors);
        self.figures.push(Figure { command: command.into(), tex: ran.output });
        &self.figures[self.figures.len() - 1].tex
    }

    fn run(&self, command: &str, input: &str) -> Ran {
        let line = format!("{command} --width={} --edition={}", self.width, self.edition);
        fthc_on(input, &line.split(' ').collect::<Vec<_>>())
    }
}

/// The lemmas of a program, and then its definitions.
fn declared(file: &str, source: Stage) -> Vec<String> {
    let text = fthc(&[file, "--emit", source.name]).succeeds();
    let names = ["lemma ", "def "].into_iter().flat_map(|keyword| {
        text.lines().filter_map(move |line| line.strip_prefix(keyword)?.split(' ').next())
    });
    names.map(String::from).collect()
}

/// `FTHC_FIGURES=blame,fle make test-latex` keeps to the commands that have one of those words.
fn is_wanted(command: &str) -> bool {
    let words = std::env::var("FTHC_FIGURES").unwrap_or_default();
    words.split(',').any(|word| command.contains(word))
}
