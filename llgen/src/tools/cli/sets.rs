//! `llgen sets`: the nullable rules, FIRST_k and FOLLOW_k. `llgen table` shares its arguments and helpers.

use super::columns::Columns;
use super::{Console, Failure, Format, GrammarFile};
use crate::pipeline::Session;
use crate::support::bnf::{RuleId, TokenId};
use crate::support::work;
use crate::tools::theory::{Budget, Sets, Word, Words};
use crate::tools::workbench::Plain;
use clap::Args;
use serde_json::{Value, json};

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    pub file: GrammarFile,
    /// The tokens of lookahead, from 1 to 16
    #[arg(short = 'k', long = "lookahead", value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=16))]
    pub k: u8,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let mut session = Session::default();
    let grammar = arguments.file.any(arguments.k, &mut session, console)?;
    if grammar.options.states.is_some() {
        return super::states::sets::run(&grammar, arguments.format, &mut session, console);
    }
    let plain = Plain::new(&grammar);
    let k = usize::from(arguments.k);
    let sets =
        Sets::new(&plain.bnf, k, &mut Budget::new(work::TEXTBOOK)).map_err(|_| too_much_work(k, console))?;
    match arguments.format {
        Format::Text => print(&plain, &sets, console),
        Format::Json => {
            let words = |words: &Words| {
                in_order(words).into_iter().map(|word| word_json(&plain, word)).collect::<Value>()
            };
            let rules = plain.bnf.rules.ids().map(|rule| {
                json!({
                    "rule": plain.names[rule],
                    "part_of": part_of(&plain, rule),
                    "nullable": sets.is_nullable(rule),
                    "first": words(&sets.first[rule]),
                    "follow": words(&sets.follow[rule]),
                })
            });
            console.write(format_args!(r#"{{"k":{k},"rules":"#));
            console.json_array(rules);
            console.line("}");
        }
    }
    Ok(())
}

fn print(plain: &Plain<'_>, sets: &Sets, console: &mut Console) {
    let nullable = plain.names.entries().filter(|&(rule, _)| sets.is_nullable(rule));
    let nullable: Vec<&str> = nullable.map(|(_, name)| name.as_str()).collect();
    console.line(format_args!(
        "nullable: {}",
        if nullable.is_empty() { "none".to_owned() } else { nullable.join(", ") }
    ));
    for (title, sets_of_rules) in [("FIRST", &sets.first), ("FOLLOW", &sets.follow)] {
        let mut columns = Columns::default();
        for (rule, words) in sets_of_rules.entries() {
            let words: Vec<String> = in_order(words).into_iter().map(|word| word_text(plain, word)).collect();
            columns.push([plain.names[rule].clone(), format!("{{{}}}", words.join(", "))]);
        }
        console.line(format_args!("\n{title}_{}", sets.k));
        columns.print(console);
    }
    let helpers: Vec<RuleId> = plain.bnf.rules.ids().filter(|&rule| plain.is_helper(rule)).collect();
    console.write(if helpers.is_empty() { "" } else { "\nwhere\n" });
    for rule in helpers {
        let alternatives: Vec<String> =
            (0..plain.bnf.rules[rule].len()).map(|index| plain.right_side(rule, index)).collect();
        console.line(format_args!("{} = {};", plain.names[rule], alternatives.join(" | ")));
    }
}

pub fn too_much_work(k: usize, console: &mut Console) -> Failure {
    let advice = if k > 1 { "; try a smaller -k" } else { "" };
    console.reject(format_args!(
        "the sets for k = {k} take more than {} steps, which is llgen's limit{advice}",
        work::TEXTBOOK
    ))
}

pub fn note_ignored(plain: &Plain<'_>, what: &str, console: &mut Console) {
    if let Some(note) = plain.note_on_ignored(what) {
        console.note(note);
    }
}

/// The written rule that a helper rule is part of.
pub fn part_of(plain: &Plain<'_>, rule: RuleId) -> Value {
    json!(plain.is_helper(rule).then(|| &plain.names[plain.owners[rule]]))
}

/// In the order in which the grammar has the tokens, with the end of input last.
pub fn in_order<'a>(words: impl IntoIterator<Item = &'a Word>) -> Vec<&'a Word> {
    let mut words: Vec<&Word> = words.into_iter().collect();
    let rank = |token: &TokenId| (*token == TokenId::END, *token);
    words.sort_by(|a, b| a.iter().map(rank).cmp(b.iter().map(rank)));
    words
}

pub fn word_text(plain: &Plain<'_>, word: &[TokenId]) -> String {
    let tokens: Vec<String> = word.iter().map(|&token| plain.token(token)).collect();
    if tokens.is_empty() { "ε".to_owned() } else { tokens.join(" ") }
}

pub fn word_json(plain: &Plain<'_>, word: &[TokenId]) -> Value {
    word.iter().map(|&token| plain.token(token)).collect()
}
