//! The paper's laws about its translations.
//!
//! Reduction makes a great many variables, so each test works in a fork of the program's store.

pub mod boxing;
pub mod errors;
pub mod extrusion;
mod moving;
pub mod simulation;
mod translator;
pub mod typing;

use fcc::reduce::Steps;
use fcc::syntax::*;
use kit::stepping::{Step, Stepper, Strategy};
use manager::claims::*;

/// A pass between two of the six calculi.
pub type FccPass = manager::TypedPass<Stage, Stage>;

type Variant<'a> = manager::Variant<'a, Stage, Stage>;
