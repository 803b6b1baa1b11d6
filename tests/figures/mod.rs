//! `fthc figure` and `--format=latex`, without TeX. `make test-latex` compiles what they write.

mod commands;
mod instances;
mod names;
mod rules;
mod scripts;
