//! What a calculus claims: the laws that it states, those that it names, and those that come free.

use super::lines::{Read, Text};
use crate::rules::{Law, Roles, Theorem};

const PROGRESS: (&str, Theorem) = ("progress", Theorem::Progress);
const PRESERVATION: (&str, Theorem) = ("preservation", Theorem::Preservation);

/// The laws that need no rule.
const NAMED: [(&str, Theorem); 2] =
    [("confluence", Theorem::Confluence), ("termination", Theorem::Termination)];

#[derive(Default)]
pub struct Laws {
    pub stated: Vec<Law>,
    pub named: Vec<Text>,
    /// Those that come free, and that it does without.
    pub waived: Vec<&'static str>,
}

impl Laws {
    pub fn comes_free(name: &str) -> bool {
        [PROGRESS.0, PRESERVATION.0].contains(&name)
    }

    /// One that is stated takes the place of one that comes free.
    pub fn theorems(&self, roles: &Roles) -> Read<Vec<(&'static str, Theorem)>> {
        let typed = roles.reduction.as_ref().filter(|_| roles.typing.is_some());
        let progress = typed.filter(|_| !roles.values.is_empty()).and(Some(PROGRESS));
        let preservation =
            typed.filter(|it| it.updates.len() == 1 || roles.configurations.is_some());
        let mut all =
            Vec::from_iter(progress.into_iter().chain(preservation.and(Some(PRESERVATION))));
        all.retain(|it| {
            !self.waived.contains(&it.0) && self.stated.iter().all(|law| law.name != it.0)
        });
        for name in &self.named {
            let known = NAMED.into_iter().find(|it| it.0 == name.text && roles.reduction.is_some());
            all.push(known.ok_or_else(|| {
                name.error(format!("the law {} is not stated", name.text)).note(
                    "only `confluence` and `termination` need no rule, in a calculus that has a reduction",
                )
            })?);
        }
        all.extend(self.stated.iter().enumerate().map(|(at, law)| (law.name, Theorem::Stated(at))));
        Ok(all)
    }
}
