//! The way in from a build script: it talks to Cargo, and exits on an error.

use crate::api::generator::{Generator, io_failure};
use crate::api::output;
use crate::diagnostic::Diagnostics;
use crate::front::syntax::Input;
use crate::support::printable::without_controls;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::fs;
use std::io::Write;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// The grammar of each parser that this run of the script has written. Two grammars with one stem would overwrite
/// each other's parser.
static BUILT: Mutex<FxHashMap<PathBuf, PathBuf>> = Mutex::new(FxHashMap::with_hasher(FxBuildHasher));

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
    for file in &files {
        println!(
            "cargo::rerun-if-changed={}",
            without_controls(&file.to_string_lossy().replace('\n', "\\n"))
        );
    }
    let generated = outcome?;
    generated.warnings().to_string().lines().for_each(|line| println!("cargo::warning={line}"));

    let stem = grammar.file_stem().unwrap_or_default().to_string_lossy();
    let parser = directory.join(format!("{stem}.rs"));
    // The lock is held while writing, in case the script builds on several threads.
    let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(other) = built.get(&canonical(&parser)).filter(|other| canonical(other) != canonical(grammar))
    {
        let (other, grammar) = (other.display(), grammar.display());
        return Err(io_failure(format!(
            "`{other}` and `{grammar}` would both be `include_grammar!(\"{stem}\")`: rename one"
        )));
    }
    let variable = freshness_variable(&stem);
    let source = format!("{}\n{}", generated.source(), freshness_check(&variable, &stem));
    fs::create_dir_all(&directory)
        .and_then(|()| output::write(&parser, &source, generated.files()))
        .map_err(|error| io_failure(format!("cannot write `{}`: {error}", parser.display())))?;
    println!("cargo::rustc-env={variable}=1");
    built.insert(canonical(&parser), grammar.to_owned());
    write_hints(&directory, grammar, &stem);
    Ok(())
}

fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The stem is in hexadecimal, since it may hold characters that a variable's name cannot.
fn freshness_variable(stem: &str) -> String {
    stem.bytes().fold("LLGEN_BUILT_".to_owned(), |name, byte| format!("{name}{byte:02X}"))
}

/// Cargo never clears `OUT_DIR`, but it only gives rustc the variables from the script's latest run. So a parser
/// that reads its own variable stops compiling once the script no longer generates it.
fn freshness_check(variable: &str, stem: &str) -> String {
    let message = format!(
        "the parser for `include_grammar!({stem:?})` is left over from an earlier build: build.rs no longer calls \
         `llgen::build` for a grammar with this stem"
    );
    format!("const _: &str = ::core::env!({variable:?}, {message:?});\n")
}

/// `include_grammar!` cannot inspect its argument, and a missing file stops rustc at once. So each file that the
/// grammar's path would lead it to, whole or in part, holds an error that says to give the stem.
fn write_hints(directory: &Path, grammar: &Path, stem: &str) {
    let message = format!("give the grammar's stem, not its path: `include_grammar!({stem:?})`");
    let hint = format!("::core::compile_error!({message:?});\n");
    let manifest = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let components = grammar.strip_prefix(manifest).unwrap_or(grammar).components().rev();
    let mut suffix = PathBuf::new();
    for name in components.take_while(|component| matches!(component, Component::Normal(_))) {
        suffix = Path::new(&name).iter().chain(&suffix).collect();
        for argument in [suffix.clone(), suffix.with_extension("")] {
            let path = directory.join(format!("{}.rs", argument.display()));
            // A hint is only a courtesy: it replaces no file, and a failure to write it does not matter.
            let _ = fs::create_dir_all(path.parent().unwrap_or(directory))
                .and_then(|()| fs::File::create_new(&path)?.write_all(hint.as_bytes()));
        }
    }
}
