//! Reports the conflicts that remain: in the user's names, with a real input, and with advice that was verified.

mod advice;
mod ambiguity;
mod example;
mod trees;

use crate::analysis::lookahead::{Conflict, Lookahead, Question};
use crate::analysis::rewrite::{self, Rewritten, Settings};
use crate::analysis::steps::{self, Branch, Choice, Origin, Program};
use crate::front::grammar::Grammar;
use crate::front::lexer::Lexer;
use crate::support::bnf::{RuleId, TokenId};
use crate::support::diagnostic::{Code, Problem, Report, listed};
use crate::support::limits;
use crate::support::source::Span;
use std::collections::BTreeSet;

/// Steps of search for all reports together, after which they come without inputs and advice.
const WORK: usize = 3_000_000;

pub fn report_conflicts(
    grammar: &Grammar,
    lexer: Option<&Lexer>,
    rewritten: &Rewritten,
    settings: Settings,
    report: &mut Report,
) {
    if rewritten.undecided.is_empty() {
        return;
    }
    let program = &rewritten.program;
    let rewriting_helps = settings.as_written && {
        let (mut scratch, settings) = (Report::default(), Settings { as_written: false, ..settings });
        rewrite::rewrite(grammar, steps::lower(grammar), settings, &mut scratch).undecided.is_empty()
            && !scratch.has_errors()
    };
    let (lookahead, ambiguous) = (Lookahead::new(program), BTreeSet::new());
    let mut explainer =
        Explainer { grammar, lexer, program, lookahead, settings, rewriting_helps, ambiguous };
    let mut reported: BTreeSet<[Origin; 2]> = BTreeSet::new();
    for &routine in rewritten.undecided.iter().take(limits::DIAGNOSTICS) {
        if explainer.lookahead.work > WORK + WORK / 2 {
            break;
        }
        let branches = &program.routines[routine].branches;
        let mut conflicts = explainer.lookahead.conflicts(&Question::new(routine, branches, settings.k));
        while !conflicts.is_empty() {
            // Rewriting copies branches, and with them their conflicts.
            let (related, before) = (take_related(&mut conflicts), reported.len());
            reported.extend(
                related.iter().map(|conflict| conflict.candidates.map(|index| branches[index].origin)),
            );
            if reported.len() > before {
                explainer.explain(routine, &related).into_iter().for_each(|problem| report.add(problem));
            }
        }
    }
}

/// The first conflict, and all that are linked to it through their branches.
fn take_related(conflicts: &mut Vec<Conflict>) -> Vec<Conflict> {
    let mut related = vec![conflicts.remove(0)];
    let mut index = 0;
    while let Some(candidates) = related.get(index).map(|conflict| conflict.candidates) {
        related.extend(
            conflicts.extract_if(.., |other| other.candidates.iter().any(|each| candidates.contains(each))),
        );
        index += 1;
    }
    related
}

struct Explainer<'a> {
    grammar: &'a Grammar,
    lexer: Option<&'a Lexer>,
    program: &'a Program,
    lookahead: Lookahead,
    settings: Settings,
    /// Under `as_written`: the grammar is accepted without it.
    rewriting_helps: bool,
    /// The inputs that have been shown to be ambiguous.
    ambiguous: BTreeSet<Vec<TokenId>>,
}

impl Explainer<'_> {
    /// `None` if it has the same cause as an earlier report.
    fn explain(&mut self, routine: RuleId, conflicts: &[Conflict]) -> Option<Problem> {
        let example = self.best_example(routine, conflicts)?;
        let (conflict, k) = (&example.conflict, self.settings.k);
        let pair = conflict.candidates.map(|index| &self.program.routines[routine].branches[index]);
        let starts =
            |branch: &&Branch| self.lookahead.first_of(&branch.symbols()).contains(conflict.tokens[0]);
        let kind = if starts(&pair[0]) == starts(&pair[1]) { "FIRST-FIRST" } else { "FIRST-FOLLOW" };
        let rule = &self.grammar.rules[self.program.routines[routine].owner].name;
        let tokens = if k == 1 {
            "1 token of lookahead does".to_owned()
        } else {
            format!("{k} tokens of lookahead do")
        };
        let mut problem =
            Problem::unplaced(Code::Conflict, format!("{kind} conflict in `{rule}`: {tokens} not decide"));
        problem.labels = labels(pair.map(|branch| branch.origin));

        if let Some(input) = self.marked(&example) {
            problem = problem.note(match example.is_real {
                true => format!("both fit at the mark in this input:\n{input}"),
                false => format!("one fits at the mark in this input, and the other where `{rule}` is used elsewhere:\n{input}"),
            });
        }
        let others: BTreeSet<TokenId> = conflicts
            .iter()
            .map(|each| each.tokens[0])
            .filter(|&token| token != conflict.tokens[0])
            .collect();
        let others: Vec<String> = others
            .iter()
            .filter_map(|&token| Some(self.grammar.tokens.get(token.0 as usize)?.shown()))
            .take(8)
            .collect();
        if !others.is_empty() {
            problem = problem.note(format!("the choice is also undecided on {}", listed(&others, "and")));
        }
        if conflict.is_exhausted || self.lookahead.work > WORK {
            let problem = problem.note("the analysis reached its limit of work here");
            return Some(problem.help("make the alternatives differ earlier, or lower the lookahead"));
        }
        self.advise(problem, routine, conflict)
    }

    /// Runs a part of rewriting on a share of the budget.
    fn spending<T>(&mut self, work: impl FnOnce(&mut usize) -> T) -> T {
        let mut budget = WORK / 8;
        let outcome = work(&mut budget);
        self.lookahead.work += WORK / 8 - budget;
        outcome
    }
}

fn labels(origins: [Origin; 2]) -> Vec<(Span, String)> {
    let [first, second] = origins.map(|origin| origin.choice.described());
    match origins.map(|origin| origin.span) {
        [a, b] if a == b && first == second => vec![(a, "the parser could read this in two ways".to_owned())],
        [a, b]
            if a.file == b.file
                && b.start <= a.start
                && a.end <= b.end
                && origins[1].choice != Choice::Alternative =>
        {
            vec![(b, format!("the parser could {first}, or {second}"))]
        }
        [a, b] => vec![(a, format!("the parser could {first}")), (b, format!("or {second}"))],
    }
}
