use super::{Error, REGISTRY};
use crate::system::Sources;
use fcc::syntax::Stage as Member;
use fthc_passes::Family;
use fthc_passes::manager::{Registry, StageId};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::path::Path;
use std::str::FromStr;

/// A calculus. The paper's six are constants, and any other is found by its name.
///
/// ```
/// assert_eq!("fcc".parse::<fthc::Stage>()?, fthc::Stage::FCC);
/// # Ok::<(), fthc::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stage(pub(super) StageId);

impl Stage {
    /// F_th: witnesses of propositions, and hiding.
    pub const FTH: Stage = Stage(Family::id(Member::Fth));
    /// F_t: witnesses of propositions.
    pub const FT: Stage = Stage(Family::id(Member::Ft));
    /// F_t with the ♭ arrow.
    pub const FT_FLAT: Stage = Stage(Family::id(Member::FtFlat));
    /// F_cc with the ♭ arrow.
    pub const FCC_FLAT: Stage = Stage(Family::id(Member::FccFlat));
    /// F_cc: incoherent polymorphism.
    pub const FCC: Stage = Stage(Family::id(Member::Fcc));
    /// The untyped λ-calculus.
    pub const UNTYPED: Stage = Stage(Family::id(Member::Untyped));

    /// Every stage. A later release may have more.
    pub fn all() -> impl Iterator<Item = Stage> {
        REGISTRY.stages().map(Stage)
    }

    /// The name that `--emit` knows it by.
    pub fn name(self) -> &'static str {
        self.0.name()
    }
}

/// The stage that a file's extension says, or else the default.
pub fn stage_of_file(registry: &Registry, path: Option<&Path>) -> StageId {
    let extension = path.and_then(Path::extension).and_then(|it| it.to_str());
    extension.and_then(|it| registry.stage_of_extension(it)).unwrap_or(registry.default_stage)
}

impl FromStr for Stage {
    type Err = Error;

    fn from_str(name: &str) -> Result<Stage, Error> {
        let found = REGISTRY.stage(name).map(Stage);
        found.map_err(|error| Error::new(&Sources::default(), error))
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl Hash for Stage {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}
