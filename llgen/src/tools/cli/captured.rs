//! Runs the commands that only inspect a grammar, on a text and into memory. The playground shows what they print.
//!
//! They get no command line, since clap would add a twentieth to the playground's download.

use super::{Console, Failure, Format, GrammarFile, Sink, ast, doc, parse, sample, sets, table, transform};
use serde::Deserialize;

/// A command with its flags. Those that have `--format` print JSON.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Inspection {
    Ast {},
    Doc {},
    Sample {
        count: u32,
        seed: u64,
        rule: Option<String>,
    },
    Sets {
        k: u8,
    },
    Table {
        k: u8,
    },
    /// `parse --trace`
    Trace {
        input: String,
        rule: Option<String>,
        general: bool,
    },
    /// With `--explain`.
    Transform {
        steps: Vec<String>,
    },
}

pub struct Transcript {
    /// What would go to standard output.
    pub output: String,
    /// Each note or error that would go to standard error.
    pub messages: Vec<String>,
}

/// Messages call the grammar `name`.
pub fn run(inspection: Inspection, name: &str, grammar: String) -> Transcript {
    let mut console = Console::new(Sink::Memory { output: Vec::new(), messages: Vec::new() });
    let outcome =
        dispatch(inspection, GrammarFile { grammar: name.into(), text: Some(grammar) }, &mut console);
    console.finish(outcome);
    let Sink::Memory { output, messages } = console.sink else { unreachable!("a console keeps its sink") };
    Transcript { output: String::from_utf8_lossy(&output).into_owned(), messages }
}

fn dispatch(inspection: Inspection, file: GrammarFile, console: &mut Console) -> Result<(), Failure> {
    let format = Format::Json;
    match inspection {
        Inspection::Ast {} => ast::run(&file, console),
        Inspection::Doc {} => doc::run(&doc::Arguments { file, output: None }, console),
        Inspection::Sample { count, seed, rule } => {
            let arguments =
                sample::Arguments { file, count: Some(count), seed, rule, format, ..Default::default() };
            sample::run(&arguments, console)
        }
        Inspection::Sets { k } => sets::run(&sets::Arguments { file, k, format }, console),
        Inspection::Table { k } => table::run(&sets::Arguments { file, k, format }, console),
        Inspection::Trace { input, rule, general } => {
            parse::run(&parse::Arguments::for_trace(file, input, rule, general), console)
        }
        Inspection::Transform { steps } => {
            let steps = steps
                .iter()
                .map(|step| step.parse())
                .collect::<Result<_, String>>()
                .map_err(Failure::unable)?;
            transform::run(&transform::Arguments { file, steps, explain: true, format }, console)
        }
    }
}
