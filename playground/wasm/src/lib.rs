//! fthc as a WebAssembly module, with one function.

#![cfg(target_family = "wasm")]

use wasm_bindgen::prelude::wasm_bindgen;

/// Takes a request and gives its answer, both in JSON. Nothing unwinds here, so after an exception
/// the module is of no further use.
#[wasm_bindgen]
pub fn answer(request: &str) -> String {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
    fthc::answer_playground(request)
}
