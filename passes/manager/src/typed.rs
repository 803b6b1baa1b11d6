//! A pass as its author writes it: a function between the trees of two calculi, and its claims.

use crate::claims::{Checking, Claim, Law, Trial, receive};
use crate::pass::{Description, Flag, Pass};
use kit::calculus::Check;
use kit::diagnostic::Diagnostic;
use kit::figure::Equations;
use kit::options::{Choice, Options};
use kit::stepping::Strategy;
use std::fmt;
use std::sync::Arc;

pub struct TypedPass<S: Check, T: Check> {
    description: Description,
    target: T,
    translate: Arc<Translate<S, T>>,
    claims: Vec<(&'static Law, Box<Test<S, T>>)>,
}

type Translate<S, T> = dyn Fn(&<S as Check>::Checked, &Options) -> Translated<T> + Send + Sync;
type Translated<T> = Result<<T as Check>::Unchecked, Diagnostic>;
type Test<S, T> = dyn Fn(&mut Trial, &[Variant<S, T>]) -> Checking + Send + Sync;

/// A pass under one choice of its options, and the program that a law is tested on.
pub struct Variant<'a, S: Check, T: Check> {
    pub pass: &'a Description,
    pub input: &'a S::Checked,
    /// The same, after any pass that a route runs first.
    pub prepared: &'a S::Checked,
    options: Options,
    target: &'a T,
    translate: &'a Translate<S, T>,
}

impl<S: Check, T: Check> TypedPass<S, T> {
    pub fn new(
        name: &'static str,
        source: S,
        target: T,
        translate: impl Fn(&S::Checked, &Options) -> Translated<T> + Send + Sync + 'static,
    ) -> Self {
        let description = Description::new(name, source.stage(), target.stage());
        TypedPass { description, target, translate: Arc::new(translate), claims: Vec::new() }
    }

    /// The same pass and the same claims, with another function.
    pub fn translating(
        self,
        translate: impl Fn(&S::Checked, &Options) -> Translated<T> + Send + Sync + 'static,
    ) -> Self {
        TypedPass { translate: Arc::new(translate), ..self }
    }

    pub fn summary(mut self, summary: &'static str) -> Self {
        self.description.summary = summary;
        self
    }

    pub fn defined_by(
        mut self,
        equations: impl Fn(&Options) -> Equations + Send + Sync + 'static,
    ) -> Self {
        self.description.equations = Some(Box::new(equations));
        self
    }

    pub fn after(mut self, preparation: &'static str) -> Self {
        self.description.after = Some(preparation);
        self
    }

    /// Keeps routes off the pass under any other choice. It can always be asked for by name.
    pub fn routed_when(mut self, choice: impl Choice + Send + Sync) -> Self {
        self.description.is_routed = Box::new(move |options| choice == options.get());
        self
    }

    pub fn only_last(mut self) -> Self {
        self.description.is_final = true;
        self
    }

    pub fn runs_under(mut self, strategy: Strategy) -> Self {
        self.description.strategy = strategy;
        self
    }

    /// Says that it depends on a choice. Records show that, and laws try each value.
    pub fn reads<C: Choice>(mut self) -> Self {
        self.description.flags.push(Flag {
            name: C::FLAG,
            value: |options| options.get::<C>().name(),
            each: |options| C::VALUES.iter().map(|it| options.clone().with(it.1)).collect(),
        });
        self
    }

    /// Claims a law of each variant.
    pub fn claims(
        self,
        law: &'static Law,
        test: impl Fn(&mut Trial, &Variant<S, T>) -> Checking + Send + Sync + 'static,
    ) -> Self {
        self.claims_jointly(law, move |trial, variants| {
            variants.iter().try_for_each(|variant| trial.attempt(|trial| test(trial, variant)))
        })
    }

    /// Claims a law of all its variants together.
    pub fn claims_jointly(
        mut self,
        law: &'static Law,
        test: impl Fn(&mut Trial, &[Variant<S, T>]) -> Checking + Send + Sync + 'static,
    ) -> Self {
        self.claims.push((law, Box::new(test)));
        self
    }
}

impl<S: Check, T: Check> From<TypedPass<S, T>> for Pass {
    fn from(TypedPass { description, target, translate, claims }: TypedPass<S, T>) -> Pass {
        let (name, description) = (description.name, Arc::new(description));
        let claims = claims.into_iter().map(|(law, test)| {
            let (pass, target, translate) =
                (description.clone(), target.clone(), translate.clone());
            Claim::new(law, pass.source, pass.after, move |trial, input, prepared| {
                let (input, prepared) = (receive::<S>(input)?, receive::<S>(prepared)?);
                let choices = pass.flags.iter().fold(vec![Options::default()], |all, flag| {
                    all.into_iter().flat_map(flag.each).collect()
                });
                let (pass, target, translate) = (&*pass, &target, &*translate);
                let variant =
                    |options| Variant { pass, input, prepared, options, target, translate };
                test(trial, &Vec::from_iter(choices.into_iter().map(variant)))
            })
        });
        Pass {
            claims: claims.collect(),
            description,
            translate: Arc::new(move |input, options| {
                let (output, target) = (translate(receive::<S>(input)?, options)?, target.clone());
                Ok(Box::new(move || Ok(Arc::new(confirm(&target, output, name)?) as _)))
            }),
        }
    }
}

/// Has the checker of the target confirm what a pass made.
fn confirm<T: Check>(
    target: &T,
    output: T::Unchecked,
    pass: &str,
) -> Result<T::Checked, Diagnostic> {
    let (checked, wanted) = (target.check(output, pass)?, target.stage());
    match kit::calculus::Program::stage(&checked) {
        stage if stage == wanted => Ok(checked),
        stage => Err(Diagnostic::error(format!("it is in {stage}")).blaming(pass, wanted.name)),
    }
}

impl<S: Check, T: Check> Variant<'_, S, T> {
    /// The checked image of any program.
    pub fn apply(&self, program: &S::Checked) -> Result<T::Checked, Diagnostic> {
        confirm(self.target, (self.translate)(program, &self.options)?, self.pass.name)
    }
}

/// Its name, with the options that it reads.
impl<S: Check, T: Check> fmt::Display for Variant<'_, S, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.pass.name)?;
        let mut settings = self.pass.settings(&self.options);
        settings.try_for_each(|(flag, value)| write!(formatter, " --{flag}={value}"))
    }
}
