//! `llgen parse --trace`: the configurations of the pushdown automaton of the grammar as written.

use super::show::{self, error_json};
use super::{Arguments, Format};
use crate::support::bnf::{RuleId, TokenId};
use crate::tools::cli::columns::Columns;
use crate::tools::cli::input::InputText;
use crate::tools::cli::{Console, Failure};
use crate::tools::theory::Tree;
use crate::tools::workbench::Plain;
use crate::tools::workbench::facts::{Facts, LeastK};
use crate::tools::workbench::trace::{self, Configuration, Move};
use llgen_runtime::Error;
use serde_json::json;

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

pub fn too_long(console: &mut Console) -> Failure {
    console.reject(format_args!(
        "the trace has more than {} steps, which is llgen's limit; try a shorter input",
        trace::LONGEST
    ))
}

/// The first symbols of `all`.
pub fn cut(symbols: Vec<String>, all: usize) -> String {
    symbols.join(" ") + if all > symbols.len() { " ..." } else { "" }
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
    let stack =
        |each: &Configuration| each.top.iter().map(|&symbol| plain.symbol(symbol)).collect::<Vec<String>>();
    let unread = |each: &Configuration| {
        tokens[each.position..]
            .iter()
            .take(trace::SHOWN)
            .map(|&token| plain.token(token))
            .collect::<Vec<String>>()
    };
    if format == Format::Json {
        console.write(format_args!(r#"{{"accepted":{},"k":{},"trace":"#, error.is_none(), json!(k)));
        console.json_array(run.iter().map(|each| {
            let (step, alternative) = match each.step {
                Move::Expand(rule, index) => ("expand", Some(plain.number(rule, index))),
                Move::Match(_) => ("match", None),
                Move::Accept => ("accept", None),
                Move::Error => ("error", None),
            };
            json!({
                "stack": stack(each),
                "stack_size": each.stack_size,
                "input": unread(each),
                "position": each.position,
                "step": step,
                "alternative": alternative,
            })
        }));
        console.write(error.map_or(String::new(), |error| format!(r#","error":{}"#, error_json(error))));
        return console.line("}");
    }
    let mut columns = Columns::default();
    for (index, each) in run.iter().enumerate() {
        if index == 0 {
            columns.push(["stack", "input", "step"].map(str::to_owned));
        }
        let step = match each.step {
            Move::Expand(rule, index) => {
                format!("expand by {}: {}", plain.number(rule, index), plain.production(rule, index))
            }
            Move::Match(token) => format!("match {}", plain.token(token)),
            Move::Accept => "accept".to_owned(),
            Move::Error => "error".to_owned(),
        };
        columns.push([
            cut(stack(each), each.stack_size),
            cut(unread(each), tokens.len() - each.position),
            step,
        ]);
    }
    columns.print(console);
}
