//! Generates each fuzzed parser for both back ends, with trees, to stand in a module beside its own types.

use llgen::{Backend, Generator};
use std::error::Error;
use std::path::{Path, PathBuf};

const GRAMMARS: [&str; 13] = [
    "../../examples/indent/src/indent.ll",
    "../../examples/json/src/json.ll",
    "../../examples/lua/src/lua.ll",
    "../../examples/sql/src/select.ll",
    "../../examples/template/src/template.ll",
    "../corpus/conditions.ll",
    "../corpus/contextual.ll",
    "../corpus/lexing.ll",
    "../corpus/lines.ll",
    "../corpus/list_mode.ll",
    "../corpus/operators.ll",
    "../corpus/scans.ll",
    "../corpus/statements.ll",
];

fn main() -> Result<(), Box<dyn Error>> {
    for grammar in GRAMMARS {
        for (name, backend) in [("descent", Backend::Descent), ("table", Backend::Table)] {
            generate(&Generator::new().backend(backend).tree(true), grammar, name)?;
        }
    }
    generate(&Generator::new(), "../../examples/columns/src/columns.ll", "states")
}

fn generate(generator: &Generator, grammar: &str, variant: &str) -> Result<(), Box<dyn Error>> {
    let generated = generator.generate(grammar)?;
    generated.files().iter().for_each(|file| println!("cargo::rerun-if-changed={}", file.display()));
    let name = Path::new(grammar).with_extension(format!("{variant}.rs"));
    let path = PathBuf::from(std::env::var("OUT_DIR")?).join(name.file_name().ok_or("no file name")?);
    Ok(std::fs::write(path, generated.source().replace("use crate::", "use super::"))?)
}
