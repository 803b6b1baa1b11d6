//! The main job: translate a program, and print it at some stages.

use super::Session;
use super::arguments::{Format, Input, Output, Printing, Translating};
use super::listing::{Form, Listing};
use crate::json::{self, Reports};
use crate::system::{Exit, Host, Outcome, typeset};
use crate::yaml;
use kit::calculus::Stage;
use kit::diagnostic::{Cause, Diagnostic};
use kit::options::Options;
use manager::{Pass, ProductId, Record, Registry, Run, Timing};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

#[derive(clap::Args, Debug)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    translating: Translating,

    /// The stages to print; `all` is the source's and each after it [default: all]
    #[arg(long, value_name = "STAGE", value_delimiter = ',')]
    emit: Vec<String>,

    /// Run just these passes, in this order, and print the result
    #[arg(long, value_name = "PASS", value_delimiter = ',', conflicts_with = "emit")]
    passes: Vec<String>,

    #[command(flatten)]
    printing: Printing,

    /// The language of the output [default: text; latex for --standalone, --macros or a PDF]
    #[arg(long, value_enum)]
    format: Option<Format>,

    /// Write a whole LaTeX document, which needs no fthc.sty
    #[arg(long)]
    standalone: bool,

    /// Write LaTeX definitions for \fthcterm{STAGE}{NAME} and \fthctype{STAGE}{NAME}
    #[arg(long, conflicts_with = "standalone")]
    macros: bool,

    #[command(flatten)]
    output: Output,

    /// Write each stage to a file of its own in this folder
    #[arg(long, value_name = "DIR", conflicts_with = "path")]
    out_dir: Option<PathBuf>,

    /// Write the run's dependency graph, as .dot, .json or .yaml
    #[arg(long, value_name = "FILE")]
    graph: Option<PathBuf>,

    /// Report the time that each pass and its check took
    #[arg(long)]
    time_passes: bool,
}

#[derive(Clone, Copy)]
enum GraphFormat {
    Dot,
    Json,
    Yaml,
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    let (registry, options) = (session.registry, arguments.translating.options());
    session.reports = (arguments.format == Some(Format::Json)).then(Reports::default);
    // Bad usage is reported before any work is done.
    let format = arguments.format()?;
    if arguments.out_dir.as_ref().is_some_and(|folder| folder.as_os_str() == "-") {
        let error = Diagnostic::usage("--out-dir needs a folder, and `-` is standard output");
        return Err(error.note("leave it out to print, or write `./-` for that folder").into());
    }
    let routes = arguments.routes(registry, arguments.input.stage(registry)?, &options)?;
    let graph = arguments
        .graph
        .as_deref()
        .map(|path| GraphFormat::of(path).map(|it| (path, it)))
        .transpose()?;

    let mut run = session.load(&arguments.input, options)?;
    let products = routes
        .iter()
        .map(|route| run.follow(ProductId::SOURCE, route))
        .collect::<Result<Vec<_>, _>>()?;

    let start = Instant::now();
    let (mut files, mut printed) = (Vec::new(), String::new());
    match (&arguments.out_dir, arguments.output.file()) {
        (Some(folder), _) => {
            for &product in &products {
                let path = folder.join(arguments.file_name(format, run[product].stage()));
                files
                    .push((path, arguments.render(format, session.host, &run, &[product])?.into()));
            }
            session.host.create_directory(folder)?;
        }
        (None, Some(path)) => {
            let text = arguments.render(format, session.host, &run, &products)?;
            files.push((path.to_path_buf(), typeset::contents(session.host, path, text)?));
        }
        (None, None) => printed = arguments.render(format, session.host, &run, &products)?,
    }
    let printing = Timing { name: "print", work: start.elapsed(), check: None };

    if let Some((path, format)) = graph {
        files.push((path.to_path_buf(), format.render(&run.record())?.into()));
    }
    session.write(&files, arguments.input.path())?;
    session.host.print(&printed)?;
    if arguments.time_passes {
        session.host.outside_cases("use --time-passes, whose output varies")?;
        session.host.remark(&time_table(&[run.timings(), &[printing]].concat()));
    }
    Ok(Exit::Success)
}

impl Arguments {
    /// The passes that lead to each program to print.
    fn routes<'r>(
        &self,
        registry: &'r Registry,
        source: Stage,
        options: &Options,
    ) -> Outcome<Vec<Vec<&'r Pass>>> {
        if !self.passes.is_empty() {
            return Ok(vec![registry.sequence(source, &self.passes)?]);
        }
        let mut stages = Vec::new();
        for name in
            self.emit.iter().map(String::as_str).chain(self.emit.is_empty().then_some("all"))
        {
            let named = if name == "all" {
                registry.descent(source, options)
            } else {
                vec![registry.stage(name)?]
            };
            for stage in named {
                stages.extend((!stages.contains(&stage)).then_some(stage));
            }
        }
        stages.into_iter().map(|stage| Ok(registry.route(source, stage, options)?)).collect()
    }

    /// The form of LaTeX that an option other than `--format` asks for.
    fn latex_form(&self) -> Option<Form> {
        let is_document = self.output.is_document(self.standalone);
        self.macros.then_some(Form::Macros).or(is_document.then_some(Form::Document))
    }

    fn format(&self) -> Result<Format, Diagnostic> {
        if self.macros && typeset::is_pdf(self.output.file()) {
            return Err(Diagnostic::usage("--macros writes definitions, which make no PDF"));
        }
        Format::settle(self.format, self.latex_form().is_some(), "--standalone, --macros and a PDF")
    }

    /// One document with these programs in it.
    fn render(
        &self,
        format: Format,
        host: &mut Host,
        run: &Run,
        products: &[ProductId],
    ) -> Outcome<String> {
        match format {
            Format::Text => self.text(run, products),
            Format::Json => {
                let select = |run: &Run, product| self.input.selection(run, product);
                json::stages(run, products, select, self.printing.style())
            }
            Format::Latex => {
                let form = self.latex_form().unwrap_or(Form::Fragment);
                Listing { input: &self.input, printing: self.printing, form }
                    .render(host, run, products)
            }
        }
    }

    fn text(&self, run: &Run, products: &[ProductId]) -> Outcome<String> {
        let mut sections = Vec::new();
        for &product in products {
            let selection = self.input.selection(run, product)?;
            let text = String::from(run[product].print(selection, self.printing.style())?);
            if products.len() == 1 {
                return Ok(text);
            }
            sections.push(format!("-- {}\n{text}", run[product].stage()));
        }
        Ok(sections.join("\n"))
    }

    fn file_name(&self, format: Format, stage: Stage) -> PathBuf {
        let mut name =
            self.input.path().and_then(Path::file_stem).unwrap_or("main".as_ref()).to_os_string();
        name.push(match format {
            Format::Text => format!(".{}", stage.extension),
            Format::Json => format!("-{stage}.json"),
            Format::Latex => format!("-{stage}.tex"),
        });
        name.into()
    }
}

impl GraphFormat {
    fn of(path: &Path) -> Result<GraphFormat, Diagnostic> {
        match path.extension().and_then(|it| it.to_str()).map(str::to_ascii_lowercase).as_deref() {
            Some("dot" | "gv") => Ok(GraphFormat::Dot),
            Some("json") => Ok(GraphFormat::Json),
            Some("yaml" | "yml") => Ok(GraphFormat::Yaml),
            _ => Err(Diagnostic::usage(format!(
                "cannot tell the format of the graph {}",
                path.display()
            ))
            .note("its extension must be .dot, .json or .yaml")),
        }
    }

    fn render(self, record: &Record) -> Result<String, Diagnostic> {
        match self {
            GraphFormat::Dot => Ok(record.to_dot()),
            GraphFormat::Json => json::indented(record),
            GraphFormat::Yaml => {
                yaml::to_string(record).map_err(|it| Diagnostic::new(Cause::Bug, it))
            }
        }
    }
}

fn time_table(timings: &[Timing]) -> String {
    let milliseconds = |time: Duration| format!("{:.3} ms", time.as_secs_f64() * 1e3);
    let mut table = format!("{:<18}{:>14}{:>14}\n", "pass", "time", "kernel");
    for Timing { name, work, check } in timings {
        let row = format!(
            "{name:<18}{:>14}{:>14}",
            milliseconds(*work),
            check.map_or(String::new(), milliseconds)
        );
        table += &format!("{}\n", row.trim_end());
    }
    let total = timings.iter().map(|timing| timing.work + timing.check.unwrap_or_default()).sum();
    table + &format!("{:<18}{:>14}\n", "total", milliseconds(total))
}
