//! Each stage of the generator imports only from those before it.

use std::path::{Path, PathBuf};

/// What is not listed is shared by all, and comes first.
const ORDER: &str = "syntax bnf grammar lexer steps lookahead rewrite explain plan states emit \
    pipeline generator build_script expand interpret theory workbench cli properties";

fn files(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The first name of each path from the crate's root.
fn imports(source: &str) -> Vec<&str> {
    let paths = source.split("crate::").skip(1).flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split_once('}').unwrap().0.split(',').collect(),
        None => vec![rest],
    });
    paths.filter_map(|path| path.trim().split(|c: char| !c.is_alphanumeric() && c != '_').next()).collect()
}

#[test]
fn imports_point_backwards() {
    let (root, mut checked) = (Path::new("../llgen/src"), 0);
    let rank = |module: &str| ORDER.split_whitespace().position(|stage| stage == module);
    for file in files(root) {
        let within = file.strip_prefix(root).unwrap().with_extension("");
        if within == Path::new("lib") || within.iter().any(|part| part == "tests") {
            continue;
        }
        let stage = within.iter().next().unwrap().to_str().unwrap();
        for import in imports(&std::fs::read_to_string(&file).unwrap()) {
            assert!(rank(import) <= rank(stage), "{} imports from `{import}`", file.display());
            checked += 1;
        }
    }
    assert!(checked > 300, "only {checked} imports were found");
}
