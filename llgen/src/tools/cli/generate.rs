//! `llgen G.ll`: writes the parser.

use super::console::deny_warnings;
use super::{Analysis, Console, Failure};
use crate::Generator;
use crate::api::output;
use crate::front::grammar::{Backend, Overrides};
use clap::{Args, ValueEnum};
use serde::Deserialize;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    /// The grammar file
    #[arg(required = true)]
    grammar: Option<PathBuf>,
    /// Write the parser here, rather than to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The kind of parser [default: the grammar's, or descent]
    #[arg(long)]
    backend: Option<BackendName>,
    #[command(flatten)]
    analysis: Analysis,
    /// The levels of nesting that the parser accepts [default: the grammar's, or 256]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000_000))]
    max_depth: Option<u32>,
    /// Include the runtime, so that the parser needs no crate
    #[arg(long)]
    standalone: bool,
    /// Fail if there is a warning that the grammar does not `#[allow]`
    #[arg(long)]
    deny_warnings: bool,
    /// Write nothing, and fail if FILE is out of date
    #[arg(long, requires = "output")]
    verify: bool,
}

#[derive(Clone, Copy, Deserialize, ValueEnum)]
#[serde(rename_all = "camelCase")]
pub enum BackendName {
    Descent,
    Table,
}

impl From<BackendName> for Backend {
    fn from(name: BackendName) -> Self {
        match name {
            BackendName::Descent => Self::Descent,
            BackendName::Table => Self::Table,
        }
    }
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let backend = arguments.backend.map(Backend::from);
    let overrides = Overrides { backend, max_depth: arguments.max_depth, ..arguments.analysis.overrides() };
    let generator = Generator { overrides, is_standalone: arguments.standalone };
    let generated = generator.generate(arguments.grammar.clone().unwrap_or_default());
    let generated = generated.map_err(|diagnostics| console.fail(&diagnostics))?;
    console.show(generated.warnings());
    deny_warnings(generated.warnings(), arguments.deny_warnings, console)?;
    match &arguments.output {
        None => console.verbatim(generated.source().as_bytes()),
        Some(path) if !arguments.verify => {
            generated.write(path).map_err(|diagnostics| console.fail(&diagnostics))?
        }
        Some(path) if output::holds(path, generated.source()) => {}
        Some(path) => {
            let state = if path.exists() { "is out of date" } else { "does not exist" };
            return Err(console
                .reject(format_args!("`{}` {state}: run this again without `--verify`", path.display())));
        }
    }
    Ok(())
}
