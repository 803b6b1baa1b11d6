//! `\fthcfigure` and `fthcprogram`, each laid out for lines of several widths.

use super::desk::{Desk, Extent, after_imports};
use super::options::Grammars;
use super::quotation::expect_failure;
use super::rules::Rules;
use super::woven;
use crate::commands::arguments::{Input, Reading, Translating, TypesArgument};
use crate::commands::figure::{self, Figure};
use crate::commands::listing::{Arranging, Listing, Staging};
use crate::commands::showing::{Eliding, Naming, Terms};
use crate::commands::subject::Surroundings;
use crate::system::Outcome;
use crate::tex::Use;
use kit::diagnostic::Diagnostic;
use kit::figure::{Block, Medium, Page, Row};
use kit::limits::FIGURE_WIDTH;
use kit::notation::{Alphabet, Types, View};
use kit::source::Source;
use manager::ProductId;

/// In characters: from a wide page of two columns down to a third of a slide.
const WIDTHS: [usize; 13] = [130, 112, 100, 90, 80, 72, 65, 60, 55, 48, 41, 34, 27];

#[derive(clap::Args, Debug)]
struct Program {
    /// Check the declarations and put them in scope, but show nothing
    #[arg(long)]
    quiet: bool,

    /// The text must not check, with an error that says this. It does not come into scope
    #[arg(long, value_name = "PHRASE", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "", conflicts_with_all = ["emit", "passes", "types", "definitions", "no_check"])]
    ill_typed: Option<String>,

    #[arg(long = "def", value_name = "NAME")]
    definitions: Vec<String>,

    #[arg(long, value_enum)]
    types: Option<TypesArgument>,

    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    width: Option<u32>,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    translating: Translating,

    #[command(flatten)]
    staging: Staging,

    #[command(flatten)]
    arranging: Arranging,

    #[command(flatten)]
    naming: Naming,

    #[command(flatten)]
    eliding: Eliding,
}

pub fn figure(
    found: &Use,
    desk: &mut Desk,
    grammars: &mut Grammars,
    rules: &mut Rules,
) -> Outcome<String> {
    if !found.options.text.trim().is_empty() {
        return Err(Diagnostic::usage("the options of a figure go inside its braces").into());
    }
    let figure::Arguments { figure } = desk.options(&found.argument, grammars)?;
    let rendering = figure.rendering()?;
    if rendering.is_redirected() {
        return Err(
            Diagnostic::usage("-o, --standalone and --format do not apply in a paper").into()
        );
    }
    let stage = if let Figure::Rules(it) = &figure { Some(it.stage(desk)?) } else { None };
    let prepared = figure.prepare(desk)?;
    layouts(found, desk, prepared.view, rendering.width, |_, page| {
        let mut blocks = rendering.blocks(&prepared, page)?;
        stage.into_iter().for_each(|stage| rules.anchor(found, stage, &mut blocks));
        Ok(blocks)
    })
}

pub fn program(found: &Use, desk: &mut Desk, grammars: &mut Grammars) -> Outcome<String> {
    let (arguments, text): (Program, _) =
        (desk.options(&found.options, grammars)?, &found.argument);
    let (registry, mut reading) = (desk.registry(), arguments.reading.clone());
    let (stage, edition) = (desk.stage(&reading)?, arguments.naming.edition(desk.edition()));
    let options = arguments.translating.options().with(edition);
    let routes = match arguments.staging.is_asked() {
        true => arguments.staging.routes(registry, stage, &options)?,
        false => vec![Vec::new()],
    };
    let stages =
        Vec::from_iter(routes.iter().map(|it| it.last().map_or(stage, |pass| pass.target)));
    let terms = Terms { registry, stages: &stages, alphabet: Alphabet::Unicode };
    let view = arguments.eliding.view(&arguments.naming, edition, terms)?;
    let is_printed = arguments.staging.is_asked()
        || arguments.types.is_some()
        || !arguments.definitions.is_empty();
    let written = desk.transcribe(stage, text.source(false), Default::default());
    let is_printed = is_printed || matches!(written, Ok(None));

    let files = desk.program(stage, text)?;
    let texts = Vec::from_iter(files.iter().map(|&it| desk.text_of(it)));
    let mut sources = after_imports(&texts);
    let (last, extent) = (texts.len() - 1, if is_printed { Extent::Whole } else { Extent::Needed });
    let mut loaded = desk.load(stage, &reading, options.clone(), &sources, extent);
    if let Some(phrase) = &arguments.ill_typed {
        written?;
        expect_failure(loaded, &texts[last], phrase)?;
        reading.no_check = true;
        loaded = desk.load(stage, &reading, options.clone(), &sources, extent);
    }
    // Any text after a bare term drops it, so the old declarations are counted with one too.
    sources[last] = Source { text: "", ..sources[last] };
    let before = is_printed.then(|| desk.load_likewise(stage, &reading, options, &sources));
    if arguments.ill_typed.is_none() {
        desk.declare(stage, &reading, &files);
    }
    let (run, before) = (loaded?, before.transpose()?);
    if arguments.quiet {
        return Ok(String::new());
    }
    let Some(mut before) = before else {
        return layouts(found, desk, view, arguments.width, |desk, page| {
            let written = desk.transcribe(stage, text.source(false), page.style(Types::Full))?;
            Ok(vec![Block::Rows(vec![Row::new("", written.unwrap_or_default())])])
        });
    };
    desk.warn_of_namesakes(found);
    let named = Input { definitions: arguments.definitions.clone(), ..Input::default() };
    let listing = Listing::new(run, &routes, |run, product| {
        if !named.definitions.is_empty() {
            return named.selections(run, product);
        }
        let old = before.follow(ProductId::SOURCE, &run.history(product))?;
        Ok(Vec::from_iter(Some(before[old].declarations()..run[product].declarations())))
    })?;
    let types = arguments.types.unwrap_or_default().into();
    layouts(found, desk, view, arguments.width, |_, page| {
        Ok(vec![listing.figure(&listing.parts, page, types, arguments.arranging)?])
    })
}

/// Weave does not know how wide the line will be, unless the author says, so TeX is left to choose.
fn layouts(
    found: &Use,
    desk: &mut Desk,
    view: View,
    width: Option<u32>,
    mut draw: impl FnMut(&Desk, Page) -> Outcome<Vec<Block>>,
) -> Outcome<String> {
    let asked = width.map(|width| vec![FIGURE_WIDTH.min(width as usize)]);
    let mut fragments = Vec::new();
    for width in asked.unwrap_or(WIDTHS.into()) {
        let page = Page { view, ..Page::new(Medium::Latex, width) };
        let blocks = draw(desk, page)?;
        fragments.push((page.width, desk.typeset(found, view.edition, |it| it.figure(&blocks))));
    }
    view.confirm()?;
    Ok(woven::layouts(&fragments))
}
