use kit::notation::{self, Alphabet, Medium, Style};
use kit::stepping::{self, Request};
use manager::Pass;

/// How to translate, evaluate and print. Each setting is the flag of the same name, with the same
/// default, and is ignored where it does not apply.
///
/// ```
/// let options = fthc::Options::default().boxing(fthc::Boxing::Pair).width(60);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) translating: kit::options::Options,
    types: notation::Types,
    is_ascii: bool,
    width: Option<u32>,
    pub(super) format: Format,
    strategy: Option<stepping::Strategy>,
    seed: u64,
    fuel: Option<u64>,
    max_size: Option<u32>,
}

/// How `fth` becomes `ft`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hiding {
    /// Hidden code moves out of its δ, so that it can still reduce.
    Extrude,
    /// Each `hide` is deleted, which blocks the code under it.
    Drop,
}

/// What a ♭ function `f` becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Boxing {
    /// `f`
    Id,
    /// `((), f)`
    Pair,
    /// `λ_. f`
    Thunk,
}

/// Which redex to reduce.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The leftmost-outermost unguarded redex.
    Normal,
    /// The same, but never under a λ.
    Weak,
    /// Weak, left to right, arguments first.
    CallByValue,
    /// Every unguarded redex at once.
    Parallel,
    /// Any unguarded redex, chosen by [`Options::seed`].
    Random,
}

/// How much of the typing to print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Types {
    /// Bare terms, as the papers write them.
    None,
    /// Each declaration's type.
    Signatures,
    /// Every annotation and proof.
    Full,
}

/// The language that a program is printed in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Text that reads back.
    #[default]
    Text,
    /// A fragment for a document that loads `fthc.sty`.
    Latex,
}

impl Options {
    /// The default is [`Hiding::Extrude`].
    pub fn hiding(mut self, hiding: Hiding) -> Self {
        self.translating = self.translating.with(match hiding {
            Hiding::Extrude => registry::Hiding::Extrude,
            Hiding::Drop => registry::Hiding::Drop,
        });
        self
    }

    /// The default is [`Boxing::Id`].
    pub fn boxing(mut self, boxing: Boxing) -> Self {
        self.translating = self.translating.with(match boxing {
            Boxing::Id => registry::Boxing::Id,
            Boxing::Pair => registry::Boxing::Pair,
            Boxing::Thunk => registry::Boxing::Thunk,
        });
        self
    }

    /// The default is [`Strategy::Normal`], or [`Strategy::Weak`] for a program that was erased.
    pub fn strategy(self, strategy: Strategy) -> Self {
        let strategy = Some(match strategy {
            Strategy::Normal => stepping::Strategy::Normal,
            Strategy::Weak => stepping::Strategy::Weak,
            Strategy::CallByValue => stepping::Strategy::CallByValue,
            Strategy::Parallel => stepping::Strategy::Parallel,
            Strategy::Random => stepping::Strategy::Random,
        });
        Options { strategy, ..self }
    }

    /// What [`Strategy::Random`] starts from.
    pub fn seed(self, seed: u64) -> Self {
        Options { seed, ..self }
    }

    /// How many steps an evaluation may take.
    pub fn fuel(self, steps: u64) -> Self {
        Options { fuel: Some(steps), ..self }
    }

    /// How many nodes a term may grow to in an evaluation, up to 1,000,000,000.
    pub fn max_size(self, nodes: u32) -> Self {
        Options { max_size: Some(nodes.min(kit::limits::LARGEST_SIZE)), ..self }
    }

    /// The default is [`Format::Text`]. A normal form is always text.
    pub fn format(self, format: Format) -> Self {
        Options { format, ..self }
    }

    /// The default is [`Types::Signatures`].
    pub fn types(mut self, types: Types) -> Self {
        self.types = match types {
            Types::None => notation::Types::None,
            Types::Signatures => notation::Types::Signatures,
            Types::Full => notation::Types::Full,
        };
        self
    }

    /// Whether to print ASCII only.
    pub fn ascii(self, is_ascii: bool) -> Self {
        Options { is_ascii, ..self }
    }

    /// Where lines break. The default is 80.
    pub fn width(self, characters: u32) -> Self {
        Options { width: Some(characters.max(1)), ..self }
    }

    /// The style of plain text.
    pub(crate) fn style(&self) -> Style {
        let medium = Medium::Text(if self.is_ascii { Alphabet::Ascii } else { Alphabet::Unicode });
        let width = self.width.map_or(Style::default().width, |width| width as usize);
        Style { types: self.types, medium, width, ..Style::default() }
    }

    /// A request to run a program that was read, or that `pass` made.
    pub(crate) fn request(&self, pass: Option<&Pass>) -> Request<'static> {
        let strategy = self.strategy.unwrap_or(pass.map(|it| it.strategy).unwrap_or_default());
        let (size, style) = (self.max_size.map(|size| size as usize), self.style());
        let (seed, fuel, names_constructors) = (self.seed, self.fuel, true);
        Request { strategy, seed, fuel, size, style, names_constructors, ..Request::default() }
    }
}
