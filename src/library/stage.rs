use super::{Error, REGISTRY};
use crate::system::Sources;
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
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Stage(pub(super) &'static str);

impl Stage {
    /// F_th: witnesses of propositions, and hiding.
    pub const FTH: Stage = Stage("fth");
    /// F_t: witnesses of propositions.
    pub const FT: Stage = Stage("ft");
    /// F_t with the ♭ arrow.
    pub const FT_FLAT: Stage = Stage("ft-flat");
    /// F_cc with the ♭ arrow.
    pub const FCC_FLAT: Stage = Stage("fcc-flat");
    /// F_cc: incoherent polymorphism.
    pub const FCC: Stage = Stage("fcc");
    /// The untyped λ-calculus.
    pub const UNTYPED: Stage = Stage("untyped");

    /// Every stage. A later release may have more.
    pub fn all() -> impl Iterator<Item = Stage> {
        REGISTRY.stages().map(|stage| Stage(stage.name))
    }

    /// The name that `--emit` knows it by.
    pub fn name(self) -> &'static str {
        self.0
    }

    pub(super) fn inner(self) -> calculus::Stage {
        REGISTRY.stage(self.0).expect("only the registry's names are made stages")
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
        let found = REGISTRY.stage(name).map(|stage| Stage(stage.name));
        found.map_err(|error| Error::new(&Sources::default(), error))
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
