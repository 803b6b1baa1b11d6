//! The choices that calculi and passes leave to the user.

use std::collections::BTreeMap;

/// A choice among a few values, which a flag makes.
pub trait Choice: Copy + Default + PartialEq + 'static {
    const FLAG: &'static str;
    /// Each value, after its name on the command line.
    const VALUES: &'static [(&'static str, Self)];

    fn name(self) -> &'static str {
        Self::VALUES.iter().find(|(_, value)| *value == self).map_or("", |(name, _)| name)
    }
}

/// A value for every [`Choice`]: its default, unless another was made.
#[derive(Clone, Debug, Default)]
pub struct Options(BTreeMap<&'static str, &'static str>);

impl Options {
    pub fn get<C: Choice>(&self) -> C {
        let made = C::VALUES.iter().find(|(name, _)| self.0.get(C::FLAG) == Some(name));
        made.map_or(C::default(), |&(_, value)| value)
    }

    #[must_use]
    pub fn with<C: Choice>(mut self, value: C) -> Options {
        self.0.insert(C::FLAG, value.name());
        self
    }
}
