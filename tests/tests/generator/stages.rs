//! Each stage of the generator imports only from those before it.

use std::path::{Path, PathBuf};

/// All of `support` comes before these.
const ORDER: &str = "grammar lexer steps lookahead proof rewrite plan explain lexical states \
    syntax resolve diagnostic emit pipeline output generator build_script expand \
    interpret theory workbench format editor import server cli playground properties";
const FOLDERS: [&str; 4] = ["front", "analysis", "api", "tools"];

fn files(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The stage that a path from the crate's root leads into.
fn stage<'a>(mut path: impl Iterator<Item = &'a str>) -> &'a str {
    path.find(|name| !FOLDERS.contains(name)).unwrap()
}

fn imports(source: &str) -> Vec<&str> {
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    let paths = source.split("crate::").skip(1);
    paths.map(|path| stage(path.split(|c| !is_name(c)).filter(|name| !name.is_empty()))).collect()
}

#[test]
fn imports_point_backwards() {
    let mut checked = 0;
    let rank = |module: &str| ORDER.split_whitespace().position(|stage| stage == module);
    for root in ["../llgen-core/src", "../llgen/src"] {
        for file in files(Path::new(root)) {
            let within = file.strip_prefix(root).unwrap().with_extension("");
            if within == Path::new("lib") || within.iter().any(|part| part == "tests") {
                continue;
            }
            let stage = stage(within.iter().map(|name| name.to_str().unwrap()));
            for import in imports(&std::fs::read_to_string(&file).unwrap()) {
                assert!(rank(import) <= rank(stage), "{} imports from `{import}`", file.display());
                checked += 1;
            }
        }
    }
    assert!(checked > 300, "only {checked} imports were found");
}
