//! The way in from a build script: it talks to Cargo, and exits on an error.

use crate::api::generator::{Generator, io_failure};
use crate::front::syntax::Input;
use crate::support::diagnostic::Diagnostics;
use std::path::{Path, PathBuf};

/// In a build script, generates the parser of a grammar file for `llgen_runtime::include_grammar!`.
///
/// The script runs again when the grammar or one of its imports changes. If the grammar has errors, this prints
/// them and ends the script.
///
/// ```no_run
/// // build.rs; the crate then has `mod calc { llgen_runtime::include_grammar!("calc"); }`
/// llgen::build("src/calc.ll");
/// ```
pub fn build(grammar: impl AsRef<Path>) {
    build_with(&Generator::new(), grammar);
}

/// As [`build`], with a generator's settings.
///
/// ```no_run
/// llgen::build_with(&llgen::Generator::new().backend(llgen::Backend::Table), "src/calc.ll");
/// ```
pub fn build_with(generator: &Generator, grammar: impl AsRef<Path>) {
    if let Err(diagnostics) = try_build(generator, grammar.as_ref()) {
        eprintln!("{diagnostics}");
        std::process::exit(1);
    }
}

fn try_build(generator: &Generator, grammar: &Path) -> Result<(), Diagnostics> {
    let directory = std::env::var_os("OUT_DIR").map(|out| PathBuf::from(out).join("llgen"));
    let directory = directory
        .ok_or_else(|| io_failure("`OUT_DIR` is not set: `llgen::build` is for build scripts".to_owned()))?;
    let (outcome, files) = generator.run(|| Input::File(grammar.to_owned()));
    files.iter().for_each(|file| println!("cargo::rerun-if-changed={}", file.display()));
    let generated = outcome?;
    generated.warnings().to_string().lines().for_each(|line| println!("cargo::warning={line}"));

    let stem = grammar.file_stem().unwrap_or_default().to_string_lossy();
    claim(&directory, &stem, grammar)?;
    generated.write(directory.join(format!("{stem}.rs")))
}

/// Two grammars with one stem would overwrite each other's parser, so each run of the script records its own.
fn claim(directory: &Path, stem: &str, grammar: &Path) -> Result<(), Diagnostics> {
    let record = directory.join(format!("{stem}.from"));
    let (run, grammar) = (format!("{}\n", std::process::id()), grammar.display().to_string());
    let earlier = std::fs::read_to_string(&record).unwrap_or_default();
    if let Some(other) =
        earlier.strip_prefix(&run).filter(|&other| other != grammar && Path::new(other).exists())
    {
        return Err(io_failure(format!(
            "`{other}` and `{grammar}` would both be `include_grammar!(\"{stem}\")`: rename one"
        )));
    }
    let written = std::fs::create_dir_all(directory).and_then(|()| std::fs::write(&record, run + &grammar));
    written.map_err(|error| io_failure(format!("cannot write `{}`: {error}", record.display())))
}
