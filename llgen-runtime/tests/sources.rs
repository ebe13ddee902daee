//! `src/sources.rs` lists every module. With `LLGEN_BLESS` set, this test writes it.

use std::fs;
use std::path::Path;

fn files(root: &Path, folder: &Path) -> Vec<String> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            found.extend(files(root, &path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            found.push(path.strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/"));
        }
    }
    found
}

#[test]
fn the_list_of_sources_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut files = files(&root, &root);
    files.retain(|file| file != "sources.rs");
    files.sort();
    let mut list = String::from("// Written by `tests/sources.rs`.\n[\n");
    for file in files {
        let module = file.trim_end_matches("lib.rs").trim_end_matches(".rs").trim_end_matches("/mod");
        list += &format!("    ({module:?}, include_str!({file:?})),\n");
    }
    list += "]\n";
    if std::env::var_os("LLGEN_BLESS").is_some() {
        fs::write(root.join("sources.rs"), &list).unwrap();
    }
    assert_eq!(fs::read_to_string(root.join("sources.rs")).unwrap(), list, "run this with LLGEN_BLESS=1");
}
