//! The laws: that they hold on random programs, that each can fail, and how `verify` reports them.

mod broken;
mod command;

use kit::limits;
use kit::options::Options;
use laws::*;
use manager::Registry;

/// `FTHC_SEEDS` raises this for a longer hunt.
fn programs() -> u64 {
    std::env::var("FTHC_SEEDS").map_or(200, |count| count.parse().expect("a number"))
}

fn settings() -> Settings {
    Settings { fuel: limits::RANDOM_LAW_FUEL, ..Settings::default() }
}

#[test]
fn every_law_holds_on_random_programs() {
    let campaign = Campaign { programs: programs(), seed: 1, focus: Focus::default() };
    let registry = registry::standard();
    // Those of the built-in definitions have their tests under `papers/`.
    let laws = Vec::from_iter(registry.laws().iter().filter(|it| is_reported(it, &registry, None)));
    assert_eq!(laws.len(), 12);
    for law in laws {
        let summary =
            on_random_programs(law, &registry, settings(), &Options::default(), campaign).unwrap();
        let report = format!("{}: {summary:#?}", law.name);
        assert!(summary.failure.is_none(), "{report}");
        // A generator that drifts, or a bound that tightens, must not leave a law untested.
        assert!(summary.held >= campaign.programs / 5, "{report}");
        assert!(summary.undecided <= campaign.programs / 4, "{report}");
    }
}
