//! Wide and deep matches. The size of what they become stands for the time that they take.

use crate::shapes::MATCHES;
use crate::support::fthc_on;

#[test]
fn a_match_twice_as_large_becomes_a_program_about_twice_as_large() {
    for (name, size, shape) in MATCHES {
        let [small, large] = [size / 2, size].map(|size| {
            let source = shape(size);
            assert_eq!(fthc_on(&source, &["eval", "--stage=fcc"]).succeeds(), "1\n", "{name}");
            let full = fthc_on(&source, &["--emit=untyped", "--width=1000000"]).succeeds();
            full.len() as f64 / source.len() as f64
        });
        assert!(large <= 1.35 * small, "{name}: {small:.1} and then {large:.1} times its source");
    }
}
