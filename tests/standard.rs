//! The calculi that ship, inside the test process.

use fcc::surface::{Grammar, Parsed, Source};
use kit::calculus::{Loaded, Program, Stage};
use kit::names::Names;
use kit::options::{Choice, Options};
use manager::Registry;
use registry::{Boxing, Hiding};
use std::any::Any;
use std::sync::LazyLock;

pub static REGISTRY: LazyLock<Registry> = LazyLock::new(registry::standard);

pub fn load(stage: Stage, text: &str, options: &Options) -> Loaded {
    REGISTRY.calculus(stage).load(&[Source::alone(text)], REGISTRY.loading(stage, options))
}

/// The tree behind a program.
pub fn tree_of<T: Program>(program: &dyn Program) -> &T {
    (program as &dyn Any).downcast_ref().expect("a program of that calculus")
}

/// The explicit systems and `pure` borrow the grammars of `fcc` and `untyped`.
pub fn parse(stage: Stage, text: &str, names: &mut Names) -> Parsed {
    use fcc::syntax::Stage;
    let own = Stage::ALL.into_iter().find(|it| it.name() == stage.name);
    let grammar = own.unwrap_or(if stage.has_types { Stage::Fcc } else { Stage::Untyped });
    fcc::surface::parse(Source::alone(text), Grammar::of(grammar), names)
}

/// Every way to translate.
pub fn choices() -> impl Iterator<Item = (Hiding, Boxing)> {
    Hiding::VALUES
        .iter()
        .flat_map(|hiding| Boxing::VALUES.iter().map(|boxing| (hiding.1, boxing.1)))
}
