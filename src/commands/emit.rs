//! The main job: translate a program, and print it at some stages.

use super::Session;
use super::arguments::{Format, Input, Output, Printing, Translating};
use super::listing::{Arranging, Listing, Part, Staging};
use super::showing::{Eliding, Naming, Terms};
use crate::json::{self, Reports};
use crate::system::{Exit, Host, Outcome, typeset};
use crate::yaml;
use kit::calculus::Stage;
use kit::diagnostic::{Cause, Diagnostic};
use kit::figure::{Medium, Page};
use kit::notation::{Edition, Style};
use manager::{Record, Timing};
use std::path::{Path, PathBuf};
use web_time::{Duration, Instant};

#[derive(clap::Args, Debug)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,

    #[command(flatten)]
    translating: Translating,

    #[command(flatten)]
    staging: Staging,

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

    /// Put this before each NAME of --macros, so that two files can define one name
    #[arg(long, value_name = "TEXT", requires = "macros", value_parser = prefix)]
    prefix: Option<String>,

    #[command(flatten)]
    naming: Naming,

    #[command(flatten)]
    eliding: Eliding,

    #[command(flatten)]
    arranging: Arranging,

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
    let (registry, input) = (session.registry, &arguments.input);
    let options = arguments.translating.options().with(arguments.naming.edition(Edition::First));
    session.reports = (arguments.format == Some(Format::Json)).then(Reports::default);
    // Bad usage is reported before any work is done.
    let format = arguments.format()?;
    if arguments.out_dir.as_ref().is_some_and(|folder| folder.as_os_str() == "-") {
        let error = Diagnostic::usage("--out-dir needs a folder, and `-` is standard output");
        return Err(error.note("leave it out to print, or write `./-` for that folder").into());
    }
    let routes = arguments.staging.routes(registry, input.stage(registry)?, &options)?;
    let graph = arguments
        .graph
        .as_deref()
        .map(|path| GraphFormat::of(path).map(|it| (path, it)))
        .transpose()?;

    let run = session.load(input, options)?;
    let listing = Listing::new(run, &routes, |run, product| input.selections(run, product))?;
    let (run, plain) = (&listing.run, arguments.printing.style());
    let medium = if format == Format::Latex { Medium::Latex } else { plain.medium };
    let terms = Terms { registry, stages: &listing.stages(), alphabet: medium.alphabet() };
    let view = arguments.eliding.view(&arguments.naming, Edition::First, terms)?;
    let render = |host: &mut Host, parts: &[Part]| {
        arguments.render(format, host, &listing, parts, Style { view, ..plain })
    };

    let start = Instant::now();
    let (mut files, mut printed) = (Vec::new(), String::new());
    match (&arguments.out_dir, arguments.output.file()) {
        (Some(folder), _) => {
            for part in &listing.parts {
                let path = folder.join(arguments.file_name(format, listing.stage(part)));
                files.push((path, render(session.host, std::slice::from_ref(part))?.into()));
            }
        }
        (None, Some(path)) => {
            let text = render(session.host, &listing.parts)?;
            files.push((path.to_path_buf(), typeset::contents(session.host, path, text)?));
        }
        (None, None) => printed = render(session.host, &listing.parts)?,
    }
    view.confirm()?;
    arguments.out_dir.iter().try_for_each(|folder| session.host.create_directory(folder))?;
    if (arguments.format, format) == (None, Format::Text) {
        arguments.output.warn_of_extension(session.host, "plain text", &["latex", "json"]);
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

fn prefix(text: &str) -> Result<String, &'static str> {
    let is_fit = text.chars().all(kit::latex::belongs_in_a_key);
    if is_fit {
        Ok(text.into())
    } else {
        Err("it may have the letters of a name, `.`, `-` and `/`")
    }
}

impl Arguments {
    fn format(&self) -> Result<Format, Diagnostic> {
        if self.macros && typeset::is_typeset(self.output.file()) {
            return Err(Diagnostic::usage("--macros writes definitions, which make no PDF"));
        }
        if self.format == Some(Format::Json) && (self.naming.renames() || self.eliding.is_asked()) {
            return Err(Diagnostic::usage("--rename, --depth and --elide do not apply to JSON"));
        }
        if self.arranging.is_asked() {
            let options = "--highlight, --columns and --overlays";
            if self.macros {
                return Err(Diagnostic::usage(format!("{options} do not apply to --macros")));
            }
            let advice = "`fthc figure program --format=text` draws them in text";
            return Format::settle(self.format, true, options).map_err(|it| it.note(advice));
        }
        let needs_latex = self.macros || self.output.is_document(self.standalone);
        Format::settle(self.format, needs_latex, "--standalone, --macros and a PDF")
    }

    /// One document with these programs in it. The style is that of plain text.
    fn render(
        &self,
        format: Format,
        host: &mut Host,
        listing: &Listing,
        parts: &[Part],
        style: Style,
    ) -> Outcome<String> {
        let page = Page { view: style.view, ..Page::new(Medium::Latex, style.width) };
        let wrapping = self.output.wrapping(self.standalone);
        match (format, parts) {
            (Format::Text, [only]) => Ok(listing.print(only, style)?.into()),
            (Format::Text, _) => {
                let section =
                    |it| Ok(format!("-- {}\n{}", listing.stage(it), listing.print(it, style)?));
                Ok(parts.iter().map(section).collect::<Outcome<Vec<_>>>()?.join("\n"))
            }
            (Format::Json, _) => json::stages(
                &listing.run,
                parts.iter().map(|it| (it.product, &*it.positions)),
                style,
            ),
            (Format::Latex, _) if self.macros => {
                let quote = |part| {
                    Ok((listing.stage(part), listing.quotations(part, page.style(style.types))?))
                };
                let stages = parts.iter().map(quote).collect::<Outcome<Vec<_>>>()?;
                let prefix = self.prefix.as_deref().unwrap_or_default();
                Ok(typeset::source(host, wrapping, page, |typesetter| {
                    stages.iter().map(|(it, all)| typesetter.macros(it.name, prefix, all)).collect()
                }))
            }
            (Format::Latex, _) => {
                let blocks = [listing.figure(parts, page, style.types, self.arranging)?];
                Ok(typeset::source(host, wrapping, page, |typesetter| typesetter.figure(&blocks)))
            }
        }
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
