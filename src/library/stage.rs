use super::{Calculi, Error, REGISTRY};
use kit::calculus;
use manager::Registry;
use std::fmt;
use std::path::Path;
use std::str::FromStr;

/// A calculus. The paper's six are constants, and any other is found by its name.
///
/// ```
/// assert_eq!("fcc".parse::<fthc::Stage>()?, fthc::Stage::FCC);
/// # Ok::<(), fthc::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Stage(pub(super) &'static str, pub(super) Calculi);

impl Stage {
    /// F_th: witnesses of propositions, and hiding.
    pub const FTH: Stage = Stage("fth", Calculi::SHIPPED);
    /// F_t: witnesses of propositions.
    pub const FT: Stage = Stage("ft", Calculi::SHIPPED);
    /// F_t with the ♭ arrow.
    pub const FT_FLAT: Stage = Stage("ft-flat", Calculi::SHIPPED);
    /// F_cc with the ♭ arrow.
    pub const FCC_FLAT: Stage = Stage("fcc-flat", Calculi::SHIPPED);
    /// F_cc: incoherent polymorphism.
    pub const FCC: Stage = Stage("fcc", Calculi::SHIPPED);
    /// The untyped λ-calculus.
    pub const UNTYPED: Stage = Stage("untyped", Calculi::SHIPPED);

    /// Every stage that ships. A later release may have more.
    pub fn all() -> impl Iterator<Item = Stage> {
        REGISTRY.stages().map(|stage| Stage(stage.name, Calculi::SHIPPED))
    }

    /// The name that `--emit` knows it by.
    pub fn name(self) -> &'static str {
        self.0
    }

    pub(super) fn inner(self) -> calculus::Stage {
        self.1.registry().stage(self.0).expect("only the registry's names are made stages")
    }
}

/// The stage that a file's extension says, or else the default.
pub fn stage_of_file(registry: &Registry, path: Option<&Path>) -> calculus::Stage {
    let extension = path.and_then(Path::extension).and_then(|it| it.to_str());
    extension.and_then(|it| registry.stage_of_extension(it)).unwrap_or(registry.default_stage)
}

impl FromStr for Stage {
    type Err = Error;

    fn from_str(name: &str) -> Result<Stage, Error> {
        Calculi::SHIPPED.stage(name)
    }
}

/// Stages are told apart by their names.
impl PartialEq for Stage {
    fn eq(&self, other: &Stage) -> bool {
        self.0 == other.0
    }
}

impl Eq for Stage {}

impl std::hash::Hash for Stage {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl fmt::Debug for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("Stage").field(&format_args!("{self}")).finish()
    }
}
