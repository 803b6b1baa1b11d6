//! `\fthcquote`: a term or a type in running text.

use super::desk::{Desk, Extent};
use super::options::Grammars;
use crate::commands::arguments::{Reading, Translating, TypesArgument};
use crate::commands::eval::Reducing;
use crate::commands::showing::{Eliding, Naming, Terms};
use crate::commands::subject::Surroundings;
use crate::system::Outcome;
use crate::tex::{Passage, Use};
use kit::calculus::{Program, Stage};
use kit::diagnostic::{Cause, Diagnostic};
use kit::notation::{Alphabet, Formula, Medium, Style, Types};
use kit::source::Source;
use kit::stepping::Request;
use manager::{ProductId, Run};

#[derive(clap::Args, Debug)]
struct Arguments {
    /// The text is a type
    #[arg(long = "type", conflicts_with_all = ["part", "types"])]
    is_type: bool,

    /// Show the type of the term
    #[arg(long, group = "part")]
    type_of: bool,

    /// Show the normal form of the term
    #[arg(long, group = "part", alias = "normal-form")]
    eval: bool,

    /// Show what the name is defined as
    #[arg(long, group = "part")]
    body: bool,

    #[arg(long, value_name = "STAGE", alias = "stage")]
    emit: Option<String>,

    #[arg(long, value_name = "PASS", value_delimiter = ',', conflicts_with = "emit")]
    passes: Vec<String>,

    #[arg(long, value_enum)]
    types: Option<TypesArgument>,

    /// Declarations that are in scope for this quotation alone
    #[arg(long, value_name = "DECLARATIONS")]
    given: Vec<String>,

    /// The text must not check, with an error that says this
    #[arg(long, value_name = "PHRASE", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "", conflicts_with_all = ["part", "emit", "passes", "types", "no_check"])]
    ill_typed: Option<String>,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    translating: Translating,

    #[command(flatten)]
    reducing: Reducing,

    #[command(flatten)]
    naming: Naming,

    #[command(flatten)]
    eliding: Eliding,
}

pub fn quote(found: &Use, desk: &mut Desk, grammars: &mut Grammars) -> Outcome<String> {
    let arguments: Arguments = desk.options(&found.options, grammars)?;
    let (registry, stage) = (desk.registry(), desk.stage(&arguments.reading)?);
    let edition = arguments.naming.edition(desk.edition());
    let options = arguments.translating.options().with(edition);
    let route = match &arguments.emit {
        Some(name) => registry.route(stage, registry.stage(name)?, &options)?,
        None => registry.sequence(stage, &arguments.passes)?,
    };
    let stages = &[route.last().map_or(stage, |pass| pass.target)];
    let terms = Terms { registry, stages, alphabet: Alphabet::Unicode };
    let view = arguments.eliding.view(&arguments.naming, edition, terms)?;
    let types = arguments.types.map_or(Types::None, Types::from);
    let style = Style { types, medium: Medium::Latex, width: usize::MAX / 4, view };

    let lead = match arguments.is_type {
        true => registry.calculus(stage).before_a_type().ok_or(stage.lacks("types to quote"))?,
        false => "",
    };
    // A type is checked in a declaration, which is laid over the text that comes before it.
    let offset = found.argument.offset.saturating_sub(lead.len() as u32).max(1);
    let given: Vec<Passage> = arguments.given.iter().map(|it| desk.value(it)).collect();
    let text = desk.next(Passage { text: format!("{lead}{}", found.argument.text), offset });
    let own = text.source(!arguments.is_type);
    let sources: Vec<Source> = given.iter().map(|it| it.source(false)).chain([own]).collect();
    let loaded = desk.load(stage, &arguments.reading, options.clone(), &sources, Extent::Needed);
    let written = |desk: &Desk, style| -> Outcome<Option<Formula>> {
        let Some(whole) = desk.transcribe(stage, own, style)? else { return Ok(None) };
        if whole.contains('\n') && arguments.is_type {
            return Err(Diagnostic::error("this is more than a type").into());
        }
        Ok(Some(Formula::join(whole.pieces().into_iter().skip(lead.matches(' ').count()), " ")))
    };

    let formula = if let Some(phrase) = &arguments.ill_typed {
        let written = written(desk, style)?;
        expect_failure(loaded, &text, phrase)?;
        match written {
            Some(formula) => formula,
            None => {
                let reading = Reading { no_check: true, ..arguments.reading.clone() };
                let run = desk.load(stage, &reading, options, &sources, Extent::Needed)?;
                arguments.printed(&run, ProductId::SOURCE, &found.argument, style)?
            }
        }
    } else {
        let mut run = loaded?;
        let is_printed = !route.is_empty() || arguments.asks_for_printing();
        match written(
            desk,
            if is_printed { Style { view: Default::default(), ..style } } else { style },
        )? {
            Some(formula) if !is_printed => formula,
            _ => {
                desk.warn_of_namesakes(found);
                let product = run.follow(ProductId::SOURCE, &route)?;
                arguments.printed(&run, product, &found.argument, style)?
            }
        }
    };
    view.confirm()?;
    Ok(desk.typeset(found, edition, |typesetter| typesetter.quotation(&formula)))
}

/// Fails unless the checker refused this text, and nothing else.
pub fn expect_failure(loaded: Outcome<Run>, text: &Passage, phrase: &str) -> Outcome<()> {
    let Err(mut errors) = loaded else {
        return Err(Diagnostic::error("this is declared ill-typed, but it checks").into());
    };
    errors.retain(|it| it.cause != Cause::Warning);
    let places = text.span().start..=text.span().end;
    // A name that is not in scope is more likely a slip than the point, unless the author says so.
    let is_slip =
        |it: &Diagnostic| it.message.starts_with("unbound") && !phrase.contains("unbound");
    let (own, others): (Vec<_>, Vec<_>) = errors.into_iter().partition(|it| {
        it.cause == Cause::Program && places.contains(&it.span().start) && !is_slip(it)
    });
    match own.first().filter(|_| own.iter().all(|it| !it.message.contains(phrase))) {
        _ if !others.is_empty() => Err(others),
        Some(error) => Err(Diagnostic::error(format!("the error here does not say `{phrase}`"))
            .note(format!("it says: {}", error.message))
            .into()),
        None => Ok(()),
    }
}

impl Arguments {
    fn asks_for_printing(&self) -> bool {
        self.type_of || self.eval || self.body || self.types.is_some()
    }

    /// What the checker made of the text, which is the last declaration.
    fn printed(
        &self,
        run: &Run,
        product: ProductId,
        text: &Passage,
        style: Style,
    ) -> Outcome<Formula> {
        let program = &*run[product];
        if self.eval {
            let request = Request { style, ..self.reducing.request(run, product) };
            return Ok(program.evaluate(None, &request, None)?.0);
        }
        let (stage, last) = (program.stage(), program.declarations().saturating_sub(1));
        let name = text.text.trim();
        let named = program.find(name).filter(|&it| !self.is_type && program.declared(it).has_term);
        if self.body {
            let undefined =
                || Diagnostic::usage(format!("`{name}` is not the name of a definition"));
            return part(program, named.ok_or_else(undefined)?, style, |it| it.term)?
                .ok_or(lacks(stage, "body"));
        }
        if self.type_of || self.is_type {
            let style = Style { types: Types::Signatures, ..style };
            return part(program, named.unwrap_or(last), style, |it| it.ty)?
                .ok_or(lacks(stage, "type"));
        }
        Ok(program.print(last..program.declarations(), style)?.trimmed())
    }
}

fn part(
    program: &dyn Program,
    position: usize,
    style: Style,
    pick: fn(kit::figure::Quotation) -> Option<Formula>,
) -> Outcome<Option<Formula>> {
    let mut formula = None;
    let positions = position..program.declarations().min(position + 1);
    program.visit(positions, style, &mut |syntax| {
        formula = syntax.quotation(style).and_then(pick);
        Ok(())
    })?;
    Ok(formula)
}

fn lacks(stage: Stage, part: &str) -> Vec<Diagnostic> {
    Diagnostic::usage(format!("this has no {part} to show at {stage}")).into()
}
