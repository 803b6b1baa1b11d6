//! The memory of the module, which docs/playground.md states.

fn main() {
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|it| it == "wasm") {
        // So large that the browser's own stack is the one to run out.
        println!("cargo::rustc-link-arg-cdylib=-zstack-size={}", 32 << 20);
        println!("cargo::rustc-link-arg-cdylib=--max-memory={}", 1 << 30);
    }
    println!("cargo::rerun-if-changed=build.rs");
}
