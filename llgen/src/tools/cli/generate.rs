//! `llgen G.ll`: writes the parser.

use super::{Analysis, Console, Failure};
use crate::Generator;
use crate::api::output;
use crate::front::grammar::{Backend, Overrides};
use clap::{Args, ValueEnum};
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
    /// Write nothing, and fail if FILE is out of date
    #[arg(long, requires = "output")]
    verify: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum BackendName {
    Descent,
    Table,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let backend = arguments.backend.map(|name| match name {
        BackendName::Descent => Backend::Descent,
        BackendName::Table => Backend::Table,
    });
    let overrides = Overrides { backend, max_depth: arguments.max_depth, ..arguments.analysis.overrides() };
    let generator = Generator { overrides, is_standalone: arguments.standalone };
    let outcome = generator.generate(arguments.grammar.clone().unwrap_or_default()).and_then(|generated| {
        console.show(generated.warnings());
        match &arguments.output {
            None => console.write(generated.source()),
            Some(path) if arguments.verify => return Ok(output::holds(path, generated.source())),
            Some(path) => generated.write(path)?,
        }
        Ok(true)
    });
    match outcome {
        Ok(true) => Ok(()),
        Ok(false) => {
            let path = arguments.output.clone().unwrap_or_default();
            let state = if path.exists() { "is out of date" } else { "does not exist" };
            console
                .say(format_args!("error: `{}` {state}: run this again without `--verify`", path.display()));
            Err(Failure::Rejected)
        }
        Err(diagnostics) => {
            console.show(&diagnostics);
            Err(Failure::of(&diagnostics))
        }
    }
}
