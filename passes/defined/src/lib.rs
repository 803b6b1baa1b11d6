//! How definitions join a registry: their calculi, their passes, and what those claim.
//!
//! This crate is internal to `fthc` and promises no stable interface. It does no I/O.

mod built_in;
mod claims;

pub use built_in::{add_built_in, as_read};
pub use defined::{Need, Outline, limits, survey, tidied};
pub use definitions::STAGES;

use claims::Heading;
use defined::{Defined, Stated};
use kit::calculus::{Calculus, Stage};
use kit::diagnostic::{Diagnostic, Span, enumerate};
use kit::figure::Presentation;
use kit::source::{Source, Spanned};
use manager::Registry;

type Outcome<T> = Result<T, Vec<Diagnostic>>;

/// A `.calculus` file that has been read.
pub struct File {
    pub outline: Outline,
    pub text: &'static str,
}

struct Catalogue<'a> {
    registry: Registry,
    /// Those that the registry did not have.
    files: Vec<&'a File>,
    stated: Vec<Stated>,
    /// The syntax of calculi that are written in Rust.
    described: Vec<Stated>,
}

/// A registry with some more calculi. `options` are values for those of their passes.
pub fn extended(base: &Registry, files: &[File], options: &[(String, i64)]) -> Outcome<Registry> {
    let mut catalogue = Catalogue::new(base.clone());
    files.iter().try_for_each(|file| catalogue.admit(file))?;
    let mut all = Vec::new();
    for file in catalogue.files.clone() {
        let stated = catalogue.stated(file.outline.name(), &mut Vec::new())?;
        catalogue.add_calculus(&stated, file)?;
        all.push(stated);
    }
    let mut known = Vec::new();
    for stated in &all {
        for (position, names @ [name, source, _]) in stated.passes()?.into_iter().enumerate() {
            let stage = catalogue.registry.stage(source.form).ok();
            if stage.is_some_and(|it| catalogue.registry.pass(name.form, it).is_some()) {
                let message = format!("{} has another pass named {}", source.form, name.form);
                return Err(Diagnostic::error(message).at(name.span).into());
            }
            known.extend(catalogue.add_pass(stated, position, names, options)?);
        }
    }
    all.iter().try_for_each(|it| catalogue.add_runner(it))?;
    for (owner, position, pass) in built_in::passes() {
        if options.iter().any(|it| pass.options.contains(&it.0.as_str())) {
            let stated =
                catalogue.stated(Spanned { form: owner, span: Span::NOWHERE }, &mut Vec::new())?;
            known.extend(catalogue.add_pass(
                &stated,
                position,
                stated.passes()?[position],
                options,
            )?);
        }
    }
    match options.iter().find(|(name, _)| !known.contains(&name.as_str())) {
        Some((name, _)) => {
            Err(Diagnostic::usage(format!("no pass of these definitions has the option `{name}`"))
                .into())
        }
        None => Ok(catalogue.registry),
    }
}

/// What a defined calculus is to be compared with: the definition of `base`, where Rust has one too.
pub fn counterpart(registry: &Registry, stage: Stage, base: Stage) -> Option<Presentation> {
    let mut catalogue = Catalogue::new(registry.clone());
    catalogue
        .definition(stage.name)
        .filter(|_| registry.calculus(stage).productions().is_none())?;
    let stated =
        catalogue.stated(Spanned { form: base.name, span: Span::NOWHERE }, &mut Vec::new());
    Defined::new(&stated.ok()?).ok()?.presentation()
}

/// A text that no message can quote.
fn unplaced(text: &str) -> Source<'_> {
    Source { text, offset: 0, is_term: false, is_imported: false }
}

impl<'a> Catalogue<'a> {
    fn new(registry: Registry) -> Self {
        Catalogue { registry, files: Vec::new(), stated: Vec::new(), described: Vec::new() }
    }

    /// A file that repeats what is known adds nothing.
    fn admit(&mut self, file: &'a File) -> Result<(), Diagnostic> {
        let Spanned { form: name, span } = file.outline.name();
        let given = self.files.iter().find(|it| it.outline.name().form == name);
        let old = given.map(|it| it.text).or(self.definition(name));
        if old.is_some_and(|it| it.trim() == file.text.trim()) {
            return Ok(());
        }
        if given.is_some() || self.registry.stage(name).is_ok() {
            let error = Diagnostic::error(format!("there is another calculus named {name}"))
                .label(span, "give this one a name of its own");
            return Err(error.label(
                given.map_or(Span::NOWHERE, |it| it.outline.name().span),
                "this is the other",
            ));
        }
        self.files.push(file);
        Ok(())
    }

    fn definition(&self, name: &str) -> Option<&'static str> {
        self.registry.definitions().find(|it| it.0 == name).map(|it| it.1)
    }

    /// The definition of a name. Those that are `open` wait for it, as they extend it.
    fn stated(
        &mut self,
        Spanned { form: name, span }: Spanned<&'static str>,
        open: &mut Vec<&'static str>,
    ) -> Outcome<Stated> {
        if let Some(known) = self.stated.iter().find(|it| it.stage().name == name) {
            return Ok(known.clone());
        }
        if let Some(first) = open.iter().position(|&it| it == name) {
            let cycle = [&open[first..], &[name]].concat().join(" extends ");
            return Err(Diagnostic::error("these calculi extend each other in a cycle")
                .label(span, "this closes it")
                .note(cycle)
                .into());
        }
        let outline = match (
            self.files.iter().find(|it| it.outline.name().form == name),
            self.definition(name),
        ) {
            (Some(file), _) => file.outline.clone(),
            (_, Some(text)) => Outline::read(unplaced(text))?,
            _ => {
                let others = enumerate(self.registry.definitions().map(|it| it.0), "and");
                let error =
                    Diagnostic::error(format!("{name} has no definition to extend")).at(span);
                return Err(error.note(format!("those that have one are {others}")).into());
            }
        };
        open.push(name);
        let parent = outline.parent().map(|it| self.stated(it, open)).transpose()?;
        let stated = Stated::new(outline, parent.as_ref())?;
        self.stated.push(stated.clone());
        Ok(stated)
    }

    fn add_calculus(&mut self, stated: &Stated, file: &File) -> Outcome<()> {
        let (calculus, Stage { name, extension, .. }) = (Defined::new(stated)?, stated.stage());
        let owner = self.registry.stage_of_extension(extension).map(|it| it.name);
        if let Some(owner) =
            owner.or(extension.eq_ignore_ascii_case("calculus").then_some("definitions"))
        {
            let error =
                Diagnostic::error(format!("the extension `.{extension}` is that of {owner}"))
                    .at(file.outline.name().span);
            return Err(error
                .note("`extension EXT`, indented below this line, gives it another")
                .into());
        }
        self.registry.add_calculus(calculus);
        self.registry.add_definition(name, file.text);
        claims::of_calculus(&mut self.registry, calculus, &claims::names(calculus));
        Ok(())
    }

    /// Gives a calculus the pass that it runs by. An extension does without one that it does not state again.
    fn add_runner(&self, stated: &Stated) -> Result<(), Diagnostic> {
        let Some(Spanned { form: name, span }) = stated.runs_by() else { return Ok(()) };
        let stage = stated.stage();
        let is_runner = |it: &&manager::Pass| {
            let mut further = std::iter::successors(Some(it.target), |&at| {
                let next = self.stated.iter().find(|it| it.stage() == at)?.runs_by()?;
                Some(self.registry.pass(next.form, at)?.target)
            });
            !further.by_ref().take(limits::DEFINITIONS).any(|it| it == stage)
        };
        match self.registry.pass(name, stage) {
            Some(pass) if is_runner(&pass) => stated.run_by(claims::runner(pass.clone())),
            Some(_) => {
                return Err(
                    Diagnostic::error(format!("{stage} would run by way of itself")).at(span)
                );
            }
            None if stated.is_extension() => {}
            None => return Err(Diagnostic::error(format!("{stage} has no pass {name}")).at(span)),
        }
        Ok(())
    }

    /// The grammar of one end of a pass, and whether it only describes a calculus in Rust.
    fn end(&mut self, name: Spanned<&'static str>) -> Outcome<(Stated, bool)> {
        if let Some(known) = self.described.iter().find(|it| it.stage().name == name.form) {
            return Ok((known.clone(), true));
        }
        let stage = self.registry.stage(name.form);
        match stage.as_ref().ok().and_then(|&it| self.registry.calculus(it).productions()) {
            Some(text) => {
                let described = Stated::new(Outline::read(unplaced(&text))?, None)?;
                self.described.push(described.clone());
                Ok((described, true))
            }
            None if self.definition(name.form).is_some() => {
                Ok((self.stated(name, &mut Vec::new())?, false))
            }
            None => {
                let message = stage.map_or_else(
                    |error| error.to_string(),
                    |it| {
                        format!("{it} does not describe its syntax, so no defined pass can use it")
                    },
                );
                Err(Diagnostic::error(message).at(name.span).into())
            }
        }
    }

    fn compile(
        &mut self,
        owner: &Stated,
        position: usize,
        [from, to]: [Spanned<&'static str>; 2],
        options: &[(String, i64)],
    ) -> Outcome<defined::Pass> {
        let (source, target) = (self.end(from)?, self.end(to)?);
        defined::Pass::new(owner, position, (&source.0, source.1), (&target.0, target.1), options)
    }

    fn heading(&self, names: [Spanned<&'static str>; 3], pass: defined::Pass) -> Heading {
        let [name, source, target] = names.map(|it| it.form);
        let runs_by =
            self.stated.iter().find(|it| it.stage().name == source).and_then(Stated::runs_by);
        let is_runner = runs_by.is_some_and(|it| it.form == name);
        Heading {
            name,
            source,
            target,
            summary: pass.summary(),
            is_final: pass.is_final(),
            is_runner,
        }
    }

    /// Returns the names of its options.
    fn add_pass(
        &mut self,
        owner: &Stated,
        position: usize,
        names: [Spanned<&'static str>; 3],
        options: &[(String, i64)],
    ) -> Outcome<Vec<&'static str>> {
        let pass = self.compile(owner, position, [names[1], names[2]], options)?;
        let edge = claims::edge(&self.registry, self.heading(names, pass), move || pass);
        self.registry.add_pass(edge);
        Ok(pass.options())
    }
}
