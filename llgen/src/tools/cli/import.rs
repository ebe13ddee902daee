//! `llgen import`: translates a grammar of ANTLR or LALRPOP.

use super::{Console, Failure};
use crate::api::output;
use crate::support::source;
use crate::tools::import::{Request, import};
use clap::Args;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Arguments {
    /// A `.lalrpop` file, or an ANTLR grammar's `.g4` files; those that it names are also found beside it
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Make this rule an entry point; can be repeated [default: those that the grammar suggests]
    #[arg(long = "rule", value_name = "R")]
    rules: Vec<String>,
    /// Write the grammar here [default: standard output]
    #[arg(short, long, value_name = "G.ll")]
    output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let output = arguments.output.as_deref().unwrap_or(Path::new("<output>"));
    let imported =
        import(&Request { files: &arguments.files, entries: &arguments.rules, output, read: &source::read });
    let Some(grammar) = imported.grammar else { return Err(console.fail(&imported.diagnostics)) };
    match &arguments.output {
        Some(path) => output::write(path, &grammar.text, &imported.sources)
            .map_err(|error| Failure::unable(format!("cannot write `{}`: {error}", path.display())))?,
        None => console.verbatim(grammar.text.as_bytes()),
    }
    console.show(&imported.diagnostics);
    console.show(&grammar.errors);
    if !grammar.errors.is_empty() {
        return Err(
            console.reject("the grammar is translated, but llgen refuses it until these errors are mended")
        );
    }
    console.say("the grammar is accepted");
    Ok(())
}
