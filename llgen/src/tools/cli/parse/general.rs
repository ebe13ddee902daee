//! `llgen parse --general`: Earley's parser, for any context-free grammar.

use super::arguments::Arguments;
use super::show::{self, needs_code, note_actions};
use super::trace;
use crate::front::grammar::Grammar;
use crate::pipeline::Session;
use crate::support::bnf::{RuleId, TokenId};
use crate::support::work;
use crate::tools::cli::input::InputText;
use crate::tools::cli::sets::note_ignored;
use crate::tools::cli::{Console, Failure, load};
use crate::tools::interpret::Stop;
use crate::tools::workbench::Plain;
use crate::tools::workbench::general::{General, ambiguity};

pub fn run(
    arguments: &Arguments,
    grammar: &Grammar,
    (entry, number): (RuleId, usize),
    session: &mut Session,
    console: &mut Console,
) -> Result<(), Failure> {
    let lexer = load::lexer(grammar, session, console)?;
    let scanner = load::scanner(grammar, &lexer, number, session, console)?;
    let parser = General { plain: &Plain::new(grammar), lexer: &lexer, scanner: &scanner, entry };
    arguments.for_each_input(console, |input, console| parse_one(arguments, &parser, input, session, console))
}

fn parse_one(
    arguments: &Arguments,
    parser: &General<'_>,
    input: &InputText,
    session: &mut Session,
    console: &mut Console,
) -> Result<(), Failure> {
    let General { plain, scanner, entry, .. } = *parser;
    let tokens =
        || -> Vec<TokenId> { scanner.tokens(&input.text).into_iter().map(|(token, _)| token).collect() };
    let outcome = parser.parse(&input.text).map_err(|_| {
        console.reject(format_args!(
            "`--general` takes more than {} steps on this input, which is llgen's limit",
            work::TEXTBOOK
        ))
    })?;
    let derivations = outcome.map_err(|stop| match stop {
        Stop::NeedsCode(code) => needs_code(code, "this code", session, console),
        Stop::Rejected(error) if arguments.trace => {
            trace::rejected(arguments, plain, entry, &tokens(), &error, input, console)
        }
        Stop::Rejected(error) => show::rejection(&error, input, arguments.format, console),
    })?;
    let mut shown = ambiguity(&derivations);
    if arguments.trace {
        trace::accepted(arguments, plain, entry, &tokens(), &derivations[0].tree, console)?;
        shown = shown.and(Some("this is the trace of one of its trees"));
    } else {
        let trees = derivations.into_iter().map(|derivation| derivation.rows.into_iter());
        show::trees(plain.grammar, trees.collect(), arguments, console);
    }
    if let Some(shown) = shown {
        console.say(format_args!("note: the input is ambiguous; {shown}"));
    }
    note_ignored(plain, "`--general`", console);
    note_actions(plain.grammar, console);
    Ok(())
}
