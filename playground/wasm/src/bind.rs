//! `bind MODULE FOLDER` writes the module, and the JavaScript and the types that go with it.

use std::error::Error;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, module, folder] = &Vec::from_iter(std::env::args())[..] else {
        return Err("usage: bind MODULE FOLDER".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).out_name("fthc").web(true)?.typescript(true);
    bindgen.demangle(false).remove_name_section(true).remove_producers_section(true);
    Ok(bindgen.omit_default_module_path(true).generate(folder)?)
}
