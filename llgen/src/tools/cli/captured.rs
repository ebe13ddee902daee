//! Runs the commands that only inspect a grammar, on a text and into memory. The playground shows what they print.

use super::{Console, GrammarFile, Sink, ast, doc, parse, sample, sets, table, transform};
use clap::Parser;

#[derive(Parser)]
#[command(no_binary_name = true)]
enum Inspection {
    Ast(GrammarFile),
    Doc(doc::Arguments),
    Parse(parse::Arguments),
    Sample(sample::Arguments),
    Sets(sets::Arguments),
    Table(sets::Arguments),
    Transform(transform::Arguments),
}

pub struct Transcript {
    /// What would go to standard output.
    pub output: String,
    /// Each note or error that would go to standard error.
    pub messages: Vec<String>,
}

/// `grammar` is the content of the grammar file that the arguments name.
pub fn run(arguments: &[String], grammar: &str) -> Transcript {
    let mut inspection = match Inspection::try_parse_from(arguments) {
        Ok(inspection) => inspection,
        Err(error) => {
            let reason = error.to_string().lines().next().unwrap_or_default().to_owned();
            return Transcript { output: String::new(), messages: vec![reason] };
        }
    };
    inspection.file().text = Some(grammar.to_owned());
    let mut console = Console::new(Sink::Memory { output: Vec::new(), messages: Vec::new() });
    let outcome = match &inspection {
        Inspection::Ast(file) => ast::run(file, &mut console),
        Inspection::Doc(arguments) => doc::run(arguments, &mut console),
        Inspection::Parse(arguments) => parse::run(arguments, &mut console),
        Inspection::Sample(arguments) => sample::run(arguments, &mut console),
        Inspection::Sets(arguments) => sets::run(arguments, &mut console),
        Inspection::Table(arguments) => table::run(arguments, &mut console),
        Inspection::Transform(arguments) => transform::run(arguments, &mut console),
    };
    console.finish(outcome);
    let Sink::Memory { output, messages } = console.sink else { unreachable!("a console keeps its sink") };
    Transcript { output: String::from_utf8_lossy(&output).into_owned(), messages }
}

impl Inspection {
    fn file(&mut self) -> &mut GrammarFile {
        match self {
            Self::Ast(file) => file,
            Self::Doc(arguments) => &mut arguments.file,
            Self::Parse(arguments) => &mut arguments.file,
            Self::Sample(arguments) => &mut arguments.file,
            Self::Sets(arguments) | Self::Table(arguments) => &mut arguments.file,
            Self::Transform(arguments) => &mut arguments.file,
        }
    }
}
