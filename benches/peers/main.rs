//! fthc beside OCaml's type checker, Coq's normalizer, Maude and PLT Redex. `make bench` runs it.
//!
//! Words on the command line choose among the groups: `make bench ONLY=typing`.

#[path = "../../tests/editor/client.rs"]
mod client;
mod datatypes;
mod definitions;
mod editing;
mod measure;
mod normalizing;
mod papers;
mod scaling;
#[path = "../../tests/shapes.rs"]
mod shapes;
mod table;
mod throughput;
mod typing;

use measure::Bench;

type Group = (&'static str, fn(&Bench));

const GROUPS: [Group; 8] = [
    ("typing", typing::run),
    ("datatypes", datatypes::run),
    ("definitions", definitions::run),
    ("papers", papers::run),
    ("editing", editing::run),
    ("normalizing", normalizing::run),
    ("scaling", scaling::run),
    ("throughput", throughput::run),
];

fn main() {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    if measure::serve_as_launcher(&words) {
        return;
    }
    let is_group = |word: &String| GROUPS.iter().any(|(name, _)| name == word);
    assert!(words.iter().all(is_group), "the groups are {:?}", GROUPS.map(|(name, _)| name));
    let bench = Bench::new();
    for (name, run) in GROUPS {
        if words.is_empty() || words.iter().any(|word| word == name) {
            run(&bench);
        }
    }
}
