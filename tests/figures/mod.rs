//! `fthc figure` and `--format=latex`, without TeX. `make test-latex` compiles what they write.

mod commands;
mod explicit;
mod instances;
mod names;
mod patterns;
mod rules;
mod scripts;
