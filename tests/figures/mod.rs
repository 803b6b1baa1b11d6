//! `fthc figure` and `--format=latex`, without TeX. `make test-latex` compiles what they write.

mod choosing;
mod commands;
mod editions;
mod explicit;
mod instances;
mod names;
mod patterns;
mod rules;
mod scripts;
