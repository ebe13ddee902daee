//! The rows of the table in which one token predicts two alternatives.

use super::{Analysis, Row};
use crate::front::grammar::Grammar;
use crate::support::diagnostic::{Code, Problem, Report, listed};
use rustc_hash::FxHashSet;

const SHOWN_TOKENS: usize = 8;

pub fn check(grammar: &Grammar, analysis: &Analysis, report: &mut Report) {
    let system = &analysis.system;
    let mut reported = FxHashSet::default();
    for row in &analysis.rows {
        // Report each pair once: alternatives that apply in every state have the same conflict in each.
        let Some((pair, tokens)) = row.conflict().filter(|(pair, _)| reported.insert(*pair)) else {
            continue;
        };
        let mut shown: Vec<String> =
            tokens.iter().take(SHOWN_TOKENS).map(|&token| grammar.tokens[token].shown()).collect();
        shown.extend((tokens.len() > SHOWN_TOKENS).then(|| "other tokens".to_owned()));
        let state =
            row.state.map_or(String::new(), |state| format!(" in state `{}`", system.states[state].text));
        let message = format!(
            "conflict in {}{state}: two choices fit before {}",
            system.mention(grammar, row.routine),
            listed(&shown, "and")
        );
        let mut problem = Problem::unplaced(Code::StateConflict, message);
        let [first, second] = pair.map(|production| system.productions[production].origin);
        problem.labels = match first.span == second.span {
            true => {
                vec![(first.span, format!("{}, or {}", first.choice.described(), second.choice.described()))]
            }
            false => {
                vec![
                    (first.span, first.choice.described().to_owned()),
                    (second.span, format!("or {}", second.choice.described())),
                ]
            }
        };
        report.add(explained(grammar, analysis, row, problem));
    }
}

fn explained(grammar: &Grammar, analysis: &Analysis, row: &Row, problem: Problem) -> Problem {
    let mention = |routine| analysis.system.mention(grammar, routine);
    match (row.state, row.below) {
        (None, _) => problem
            .note("a group of tokens is decided by the next token alone, whatever the state")
            .help("factor out what the choices share; or make the group a rule, if the states tell them apart"),
        (Some(_), Some(above)) => problem
            .note(format!(
                "{} can be rewritten while {} waits above it, and then the next token belongs to what is above",
                mention(row.routine),
                mention(above)
            ))
            .help("give each choice a state of its own, which the rule above moves to")
            .help("or write a choice among tokens as a group, `(\"a\" | \"b\")`, which is decided when the input reaches it"),
        (Some(_), None) => problem
            .note("a state grammar is parsed as written, with one token of lookahead")
            .help("factor out what the choices share, or let them apply in different states"),
    }
}
