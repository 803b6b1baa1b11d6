//! Imports run one way: within a crate, the top-level modules and folders form no cycle.

use crate::support::ROOT;
use petgraph::algo::has_path_connecting;
use petgraph::graph::DiGraph;
use proc_macro2::{TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

/// Every crate whose `lib.rs` is under one of these folders is checked.
const FOLDERS: &[&str] = &["src", "calculi", "passes"];

#[test]
fn no_crate_has_a_cycle_of_imports() {
    for folder in FOLDERS {
        let mut roots = rust_files(&Path::new(ROOT).join(folder));
        roots.retain(|file| file.ends_with("lib.rs"));
        assert!(!roots.is_empty(), "{folder} holds no crate");
        for root in roots {
            let cycles = imports_in_cycles(root.parent().unwrap());
            assert!(cycles.is_empty(), "beside {}:\n{}", root.display(), cycles.join("\n"));
        }
    }
}

#[test]
fn a_cycle_is_found_however_it_is_spelled() {
    let found = |file: &str, text: &str| {
        let folder = tempfile::tempdir().unwrap();
        std::fs::create_dir(folder.path().join("low")).unwrap();
        let root = ("lib.rs", "mod high; mod low; pub use high::{Other, Thing};");
        for (file, text) in [root, ("high.rs", "use crate::low::Part;"), (file, text)] {
            std::fs::write(folder.path().join(file), text).unwrap();
        }
        imports_in_cycles(folder.path())
    };
    for (file, text) in [
        ("low/mod.rs", "use super::high::Thing;"),
        ("low/part.rs", "use super::super::high;"),
        ("low/part.rs", "use crate::{low::{a, b}, high::Thing};"),
        ("low/part.rs", "use crate::Thing;"),
        ("low/part.rs", "use crate::*;"),
        ("low/part.rs", "fn f() { dbg!(crate::high::g()); }"),
    ] {
        let expected = ["high.rs imports low".to_string(), format!("{file} imports high")];
        assert_eq!(found(file, text), expected, "{text}");
    }
    for (file, text) in [
        ("low/part.rs", "use super::high;"),
        ("low/mod.rs", "mod tests { use super::high; }"),
        ("low/mod.rs", "const A: &str = \"crate::high\"; // crate::high"),
    ] {
        assert!(found(file, text).is_empty(), "{text}");
    }
}

/// Each import that is part of a cycle, in the crate whose `lib.rs` is in this folder.
fn imports_in_cycles(folder: &Path) -> Vec<String> {
    // The module behind each name that can follow `crate::`.
    let mut owners = BTreeMap::new();
    let mut mentions = Vec::new();
    for file in rust_files(folder) {
        let name = file.strip_prefix(folder).unwrap();
        let stem = name.with_extension("");
        let parts = stem.iter().map(|part| part.to_str().unwrap()).filter(|&part| part != "mod");
        let path: Vec<_> = parts.map(String::from).collect();
        if path != ["lib"] && path != ["main"] {
            owners.insert(path[0].clone(), path[0].clone());
            let names = root_names(tokens_of(&file), path.len());
            mentions.push((name.display().to_string(), path[0].clone(), names));
        }
    }
    for (name, module) in exports(&tokens_of(&folder.join("lib.rs"))) {
        if let Some(module) = owners.get(&module).cloned() {
            owners.entry(name).or_insert(module);
        }
    }

    let mut imports = BTreeSet::new();
    for (file, from, names) in &mentions {
        let named = owners.iter().filter(|(name, _)| names.contains(*name) || names.contains("*"));
        imports.extend(named.filter(|(_, to)| *to != from).map(|(_, to)| (file, from, to)));
    }
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: BTreeMap<_, _> = owners.keys().map(|name| (name, graph.add_node(()))).collect();
    graph.extend_with_edges(imports.iter().map(|(_, from, to)| (nodes[from], nodes[to])));
    imports.retain(|(_, from, to)| has_path_connecting(&graph, nodes[to], nodes[from], None));
    imports.iter().map(|(file, _, to)| format!("{file} imports {to}")).collect()
}

/// The names that code this many modules deep takes from the root of its crate.
fn root_names(tokens: Vec<TokenTree>, depth: usize) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for (position, token) in tokens.iter().enumerate() {
        if let TokenTree::Group(group) = token {
            let is_module = position >= 2 && is(&tokens[position - 2], "mod");
            let inner = group.stream().into_iter().collect();
            names.extend(root_names(inner, depth + usize::from(is_module)));
        }
        let rest = &tokens[position..];
        let climbed = (0..depth).try_fold(rest, |rest, _| after(rest, "super"));
        match after(rest, "crate").or(climbed) {
            Some([TokenTree::Group(group), ..]) => {
                let inner: Vec<_> = group.stream().into_iter().collect();
                let paths = inner.split(|token| is(token, ","));
                names.extend(paths.filter_map(|path| Some(path.first()?.to_string())));
            }
            Some([name, ..]) => _ = names.insert(name.to_string()),
            _ => {}
        }
    }
    names
}

/// Each word of each `use`, with the first word of that `use`.
fn exports(tokens: &[TokenTree]) -> Vec<(String, String)> {
    let mut exports = Vec::new();
    for item in tokens.split(|token| is(token, ";")) {
        let Some(start) = item.iter().position(|token| is(token, "use")) else { continue };
        let text = item[start + 1..].iter().cloned().collect::<TokenStream>().to_string();
        let words = text.split(|it: char| !it.is_alphanumeric() && it != '_');
        let mut words = words.filter(|word| !["", "crate", "self"].contains(word));
        let module = words.next().unwrap();
        exports.extend(words.map(|word| (word.to_string(), module.to_string())));
    }
    exports
}

/// What follows `word::`.
fn after<'t>(tokens: &'t [TokenTree], word: &str) -> Option<&'t [TokenTree]> {
    let (start, rest) = tokens.split_at_checked(3)?;
    start.iter().zip([word, ":", ":"]).all(|(token, text)| is(token, text)).then_some(rest)
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

fn tokens_of(file: &Path) -> Vec<TokenTree> {
    std::fs::read_to_string(file).unwrap().parse::<TokenStream>().unwrap().into_iter().collect()
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let paths = WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path());
    paths.filter(|path| path.extension().is_some_and(|it| it == "rs")).collect()
}
