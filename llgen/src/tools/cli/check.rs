//! `llgen check`: the grammar's class, what was rewritten, which decisions look further, and what it is as written.

use super::columns::Columns;
use super::console::{deny_warnings, diagnostics_json, with_place};
use super::{Analysis, Console, Failure, Format, GrammarFile, states};
use crate::analysis::rewrite::Change;
use crate::pipeline::{Compiled, Session};
use crate::support::bnf::RuleId;
use crate::support::diagnostic::listed;
use crate::support::source::Sources;
use crate::tools::workbench::as_written::AsWritten;
use crate::tools::workbench::rewrites::changes;
use crate::tools::workbench::verdict::{Line, class_of, deep_decisions, lines, scans};
use clap::Args;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// With more lines of one kind than this, a summary stands for them.
const MOST_LINES: usize = 12;
/// The rules that a summary names.
const MOST_NAMES: usize = 3;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    file: GrammarFile,
    #[command(flatten)]
    analysis: Analysis,
    /// Fail if there is a warning that the grammar does not `#[allow]`
    #[arg(long)]
    deny_warnings: bool,
    /// List each rewriting and each decision that looks further, however many there are
    #[arg(long)]
    verbose: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let mut session = Session::default();
    let grammar = session.read(arguments.file.input(), &arguments.analysis.overrides());
    let is_read = !session.report.has_errors();
    let as_written = grammar.as_ref().filter(|_| is_read).and_then(AsWritten::new);
    let compiled = grammar.and_then(|grammar| session.verify(grammar));
    let diagnostics = session.take_diagnostics();
    match arguments.format {
        Format::Json => console.json(&json!({
            "accepted": compiled.is_some(),
            "class": compiled.as_ref().map(class_of),
            "k": compiled.as_ref().map(|compiled| compiled.plan.k()),
            "rewrites": compiled.iter().flat_map(rewrites_json).collect::<Vec<Value>>(),
            "lookahead": compiled.iter().flat_map(lookahead_json).collect::<Vec<Value>>(),
            "scans": compiled.iter().flat_map(|compiled| scans_json(compiled, &session.sources)).collect::<Value>(),
            "as_written": as_written.as_ref().map(AsWritten::json),
            "states": compiled.as_ref().and_then(states::summary_json),
            "diagnostics": diagnostics_json(&diagnostics),
        })),
        Format::Text => {
            console.show(&diagnostics);
            match &compiled {
                Some(compiled) => print(compiled, &session.sources, arguments.verbose, console),
                None if is_read => console.line("refused"),
                None => {}
            }
            as_written.iter().for_each(|as_written| print_as_written(as_written, console));
        }
    }
    compiled.ok_or_else(|| Failure::of(&diagnostics))?;
    deny_warnings(&diagnostics, arguments.deny_warnings, console)
}

fn scans_json(compiled: &Compiled, sources: &Sources) -> impl Iterator<Item = Value> {
    scans(compiled, sources).into_iter().filter_map(|(rule, text, span)| {
        Some(with_place(json!({ "rule": rule, "scanned": text }), sources.text(span.file)?, span))
    })
}

fn print(compiled: &Compiled, sources: &Sources, is_verbose: bool, console: &mut Console) {
    console.line(class_of(compiled));
    states::print_summary(compiled, console);
    let mut has_summary = false;
    for lines in lines(compiled, sources) {
        if is_verbose || lines.len() <= MOST_LINES {
            lines.iter().for_each(|line| console.line(&line.text));
        } else {
            print_summary(&lines, console);
            has_summary = true;
        }
    }
    if has_summary {
        console.line("`--verbose` lists them all");
    }
}

fn print_as_written(as_written: &AsWritten, console: &mut Console) {
    let mut columns = Columns::default();
    for (question, answer) in as_written.answers() {
        columns.push([format!("  {question}"), answer]);
    }
    console.line("as written:");
    columns.print(console);
}

fn print_summary(lines: &[Line], console: &mut Console) {
    let mut topics: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for line in lines {
        topics.entry(&line.topic).or_default().push(format!("`{}`", line.rule));
    }
    for (topic, mut rules) in topics {
        rules.dedup();
        if rules.len() > MOST_NAMES + 1 {
            let others = rules.split_off(MOST_NAMES).len();
            rules.push(format!("{others} other rules"));
        }
        console.line(format_args!("{topic}: {}", listed(&rules, "and")));
    }
}

fn rewrites_json(compiled: &Compiled) -> impl Iterator<Item = Value> {
    let name = |rule: RuleId| &compiled.grammar.rules[rule].name;
    changes(compiled).map(move |(rule, change)| {
        let kind = match change {
            Change::Operators => "operators",
            Change::LeftRecursion => "left-recursion",
            Change::Factored => "factor",
            Change::Substituted(inner) => {
                return json!({ "rule": name(rule), "kind": "substitute", "substituted": name(inner) });
            }
            Change::Gathered(inner) => {
                return json!({ "rule": name(rule), "kind": "gather", "substituted": name(inner) });
            }
            Change::Absorbed => "absorb",
            Change::Split => "split",
        };
        json!({ "rule": name(rule), "kind": kind })
    })
}

fn lookahead_json(compiled: &Compiled) -> impl Iterator<Item = Value> {
    deep_decisions(compiled)
        .into_iter()
        .map(|(rule, k)| json!({ "rule": compiled.grammar.rules[rule].name, "k": k }))
}
