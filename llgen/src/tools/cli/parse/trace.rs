//! `llgen parse --trace`: the configurations of the pushdown automaton of the grammar as written.

use super::arguments::{Arguments, Format};
use super::show;
use super::trace_output::{self, Line, Step, too_long};
use crate::support::bnf::{RuleId, TokenId};
use crate::tools::cli::input::InputText;
use crate::tools::cli::{Console, Failure};
use crate::tools::theory::Tree;
use crate::tools::workbench::Plain;
use crate::tools::workbench::facts::{Facts, LeastK};
use crate::tools::workbench::trace::{self, Configuration, Move};
use llgen_runtime::Error;

/// The run that follows `tree`. `tokens` end in `END`.
pub fn accepted(
    arguments: &Arguments,
    plain: &Plain<'_>,
    entry: RuleId,
    tokens: &[TokenId],
    tree: &Tree,
    console: &mut Console,
) -> Result<(), Failure> {
    let run = trace::of_tree(&plain.bnf, entry, tokens, tree).map_err(|_| too_long(console))?;
    let k = table_k(plain);
    print(arguments.format, plain, tokens, &run, k, None, console);
    if k.is_none() {
        console.say(format_args!("note: {NO_TABLE}, so each expansion is taken from the finished tree"));
    }
    Ok(())
}

const NO_TABLE: &str = "llgen has no SLL(k) table for the grammar as written";

/// The run of the table up to its error. Without a table there are no choices to show.
pub fn rejected(
    arguments: &Arguments,
    plain: &Plain<'_>,
    entry: RuleId,
    tokens: &[TokenId],
    error: &Error,
    input: &InputText,
    console: &mut Console,
) -> Failure {
    let k = table_k(plain);
    let run = match k.map(|k| trace::by_table(&plain.bnf, entry, tokens, k)) {
        None => Err(NO_TABLE),
        Some(Err(_)) => Err("the table or the trace would be past llgen's limits"),
        Some(Ok(run)) if run.last().is_some_and(|last| last.step == Move::Accept) => {
            Err("the table accepts this input, and only an attribute or the depth limit rejects it")
        }
        Some(Ok(run)) => Ok(run),
    };
    print(arguments.format, plain, tokens, run.as_deref().unwrap_or_default(), k, Some(error), console);
    if arguments.format == Format::Text {
        show::rejection(error, input, arguments.format, console);
    }
    if let Err(reason) = run {
        console.say(format_args!("note: there is no trace: {reason}"));
    }
    Failure::Rejected
}

fn table_k(plain: &Plain<'_>) -> Option<usize> {
    if let LeastK::Is(k) = Facts::new(plain).sll { Some(k) } else { None }
}

fn print(
    format: Format,
    plain: &Plain<'_>,
    tokens: &[TokenId],
    run: &[Configuration],
    k: Option<usize>,
    error: Option<&Error>,
    console: &mut Console,
) {
    let lines = run.iter().map(|at| Line {
        state: None,
        stack: at.top.iter().map(|&symbol| plain.symbol(symbol)).collect(),
        stack_size: at.stack_size,
        input: tokens[at.position..].iter().take(trace::SHOWN).map(|&token| plain.token(token)).collect(),
        input_size: tokens.len() - at.position,
        position: at.position,
        step: match at.step {
            Move::Expand(rule, index) => Step::Expand {
                number: plain.number(rule, index),
                production: plain.production(rule, index),
                depth: 1,
            },
            Move::Match(token) => Step::Match(plain.token(token)),
            Move::Accept => Step::Accept,
            Move::Error => Step::Error,
        },
    });
    trace_output::print(lines, k, error, format, console);
}
