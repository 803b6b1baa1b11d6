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
// Equality is derived, and a stage that ships has no origin, so the constants serve as patterns.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Stage(&'static str, Option<Origin>);

/// The calculi that a defined stage was found among. It is no part of what tells stages apart.
#[derive(Clone, Copy)]
struct Origin(Calculi);

impl Stage {
    /// F_th: witnesses of propositions, and hiding.
    pub const FTH: Stage = Stage("fth", None);
    /// F_t: witnesses of propositions.
    pub const FT: Stage = Stage("ft", None);
    /// F_t with the ♭ arrow.
    pub const FT_FLAT: Stage = Stage("ft-flat", None);
    /// F_cc with the ♭ arrow.
    pub const FCC_FLAT: Stage = Stage("fcc-flat", None);
    /// F_cc: incoherent polymorphism.
    pub const FCC: Stage = Stage("fcc", None);
    /// The untyped λ-calculus.
    pub const UNTYPED: Stage = Stage("untyped", None);

    /// Every stage that ships. A later release may have more.
    pub fn all() -> impl Iterator<Item = Stage> {
        REGISTRY.stages().map(|stage| Stage(stage.name, None))
    }

    /// The name that `--emit` knows it by.
    pub fn name(self) -> &'static str {
        self.0
    }

    pub(super) fn among(calculi: Calculi, name: &'static str) -> Stage {
        Stage(name, REGISTRY.stages().all(|it| it.name != name).then_some(Origin(calculi)))
    }

    pub(super) fn calculi(self) -> Calculi {
        self.1.map_or(Calculi::SHIPPED, |Origin(calculi)| calculi)
    }

    pub(super) fn inner(self) -> calculus::Stage {
        self.calculi().registry().stage(self.0).expect("only the registry's names are made stages")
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

impl PartialEq for Origin {
    fn eq(&self, _: &Origin) -> bool {
        true
    }
}

impl Eq for Origin {}

impl std::hash::Hash for Origin {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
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
