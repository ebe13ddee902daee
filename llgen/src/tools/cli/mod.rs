//! The `llgen` command: a module for each subcommand, and what they share.

mod ast;
pub mod captured;
mod check;
mod columns;
mod console;
mod doc;
mod fix;
mod fmt;
mod generate;
mod grid;
mod highlight;
mod import;
mod input;
mod load;
mod lsp;
mod names;
mod new;
mod parse;
mod sample;
mod sets;
mod states;
mod streams;
mod table;
mod test;
mod transform;

pub use generate::BackendName;

use crate::front::grammar::{LookaheadLimit, Overrides};
use crate::support::diagnostic::closest;
use crate::support::limits;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use console::{Console, Failure, Sink};
use std::path::PathBuf;
use std::process::ExitCode;
use streams::Streams;

#[derive(Parser)]
#[command(
    name = "llgen",
    version,
    about = "An LL parser generator for Rust",
    after_help = "Example:\n  llgen calc.ll -o src/calc.rs\n\nExit status: 0 success, 1 the grammar or input was rejected, 2 bad usage or I/O.",
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true
)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    generate: generate::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// Write a crate for a new language, with a checker, a server and an editor extension
    #[command(after_help = "Example:\n  llgen new shapes")]
    New(new::Arguments),
    /// Verify a grammar, and say what it takes to parse it
    #[command(after_help = "Example:\n  llgen check calc.ll --as-written -k 1")]
    Check(check::Arguments),
    /// Apply the remedies for a grammar's problems, in place
    #[command(after_help = "Example:\n  llgen fix calc.ll --first --dry-run")]
    Fix(fix::Arguments),
    /// Translate a grammar of ANTLR 4 or LALRPOP
    #[command(after_help = "Example:\n  llgen import CalcParser.g4 CalcLexer.g4 --rule file -o calc.ll")]
    Import(import::Arguments),
    /// Parse inputs without compiling, and print their trees
    #[command(after_help = "Example:\n  llgen parse calc.ll --text '1 + 2 * 3'")]
    Parse(parse::Arguments),
    /// Compare the tree or the errors of each input with `INPUT.expected`
    #[command(after_help = "Example:\n  llgen test calc.ll tests/corpus --update")]
    Test(test::Arguments),
    /// Print the types that `#![ast]` derives
    #[command(after_help = "Example:\n  llgen ast calc.ll")]
    Ast(GrammarFile),
    /// Print the nullable rules, FIRST_k and FOLLOW_k of the grammar as written
    #[command(after_help = "Example:\n  llgen sets calc.ll -k 2")]
    Sets(sets::Arguments),
    /// Print the LL(1) or SLL(k) table of the grammar as written
    #[command(after_help = "Example:\n  llgen table calc.ll -k 2")]
    Table(sets::Arguments),
    /// Print the grammar after textbook transformations
    #[command(after_help = transform::HELP)]
    Transform(transform::Arguments),
    /// Print random sentences that use every alternative
    #[command(after_help = "Example:\n  llgen sample calc.ll -n 100 --seed 7")]
    Sample(sample::Arguments),
    /// Write a reference page with railroad diagrams
    #[command(after_help = "Example:\n  llgen doc calc.ll -o calc.html")]
    Doc(doc::Arguments),
    /// Format grammars in place, or the files of the language of one
    #[command(after_help = "Example:\n  llgen fmt src/*.ll --check")]
    Fmt(fmt::Arguments),
    /// Print a TextMate grammar for the grammar's language
    #[command(after_help = "Example:\n  llgen highlight calc.ll > calc.tmLanguage.json")]
    Highlight(GrammarFile),
    /// Run a language server for grammars, or for the language of one, on standard input and output
    #[command(after_help = "Example:\n  llgen lsp --grammar calc.ll")]
    Lsp(lsp::Arguments),
    /// Print the completion script for a shell
    #[command(after_help = "Example:\n  llgen completions bash > llgen.bash")]
    Completions {
        /// The shell that will load the script
        shell: clap_complete::Shell,
    },
}

/// The flags that override a grammar's options for its analysis.
#[derive(Args, Default)]
struct Analysis {
    /// The most tokens of lookahead, from 1 to 16, or `any` to scan as far as it takes [default: the grammar's, or 4]
    #[arg(short = 'k', long = "lookahead", value_name = "N", value_parser = lookahead_limit)]
    k: Option<LookaheadLimit>,
    /// Take the grammar as it is written, without rewriting
    #[arg(long)]
    as_written: bool,
}

fn lookahead_limit(text: &str) -> Result<LookaheadLimit, String> {
    match text.parse() {
        Ok(k @ 1..=limits::LOOKAHEAD) => Ok(LookaheadLimit::Tokens(k)),
        _ if text == "any" => Ok(LookaheadLimit::Any),
        _ => Err(format!("give a number from 1 to {}, or `any`", limits::LOOKAHEAD)),
    }
}

impl Analysis {
    fn overrides(&self) -> Overrides {
        Overrides { lookahead: self.k, as_written: self.as_written.then_some(true), ..Overrides::default() }
    }
}

#[derive(Args, Default)]
struct GrammarFile {
    /// The grammar file
    #[arg(value_name = "GRAMMAR")]
    grammar: PathBuf,
    /// What stands in for the file's content, in a captured run.
    #[arg(skip)]
    text: Option<String>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

/// clap takes a misspelt subcommand for the grammar's path, and would blame the argument after it.
fn misspelt_command() -> Option<clap::Error> {
    let mut cli = Cli::command();
    let word = std::env::args_os().nth(1)?.into_string().ok()?;
    let meant = closest(&word, cli.get_subcommands().map(clap::Command::get_name))?;
    let message = (meant != word && !word.contains('.'))
        .then(|| format!("there is no command `{word}`; did you mean `{meant}`?"))?;
    Some(cli.error(clap::error::ErrorKind::InvalidSubcommand, message))
}

/// Runs the command with the arguments of this process.
pub fn main() -> ExitCode {
    let cli = Cli::try_parse().unwrap_or_else(|error| misspelt_command().unwrap_or(error).exit());
    crate::pipeline::on_large_stack(|| {
        let mut console = Console::new(Sink::Process(Streams::new()));
        let outcome = match &cli.command {
            None => generate::run(&cli.generate, &mut console),
            Some(Command::New(arguments)) => new::run(arguments, &mut console),
            Some(Command::Check(arguments)) => check::run(arguments, &mut console),
            Some(Command::Fix(arguments)) => fix::run(arguments, &mut console),
            Some(Command::Import(arguments)) => import::run(arguments, &mut console),
            Some(Command::Parse(arguments)) => parse::run(arguments, &mut console),
            Some(Command::Test(arguments)) => test::run(arguments, &mut console),
            Some(Command::Ast(file)) => ast::run(file, &mut console),
            Some(Command::Sets(arguments)) => sets::run(arguments, &mut console),
            Some(Command::Table(arguments)) => table::run(arguments, &mut console),
            Some(Command::Transform(arguments)) => transform::run(arguments, &mut console),
            Some(Command::Sample(arguments)) => sample::run(arguments, &mut console),
            Some(Command::Doc(arguments)) => doc::run(arguments, &mut console),
            Some(Command::Fmt(arguments)) => fmt::run(arguments, &mut console),
            Some(Command::Highlight(file)) => highlight::run(file, &mut console),
            Some(Command::Lsp(arguments)) => lsp::run(arguments),
            Some(Command::Completions { shell }) => {
                // Into memory first, since the generator panics if it cannot write.
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Cli::command(), "llgen", &mut script);
                console.write(String::from_utf8_lossy(&script));
                Ok(())
            }
        };
        console.finish(outcome)
    })
}
