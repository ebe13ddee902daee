//! Reports the conflicts that remain: in the user's names, with a real input, and with advice that was verified.

mod ambiguity;
mod trees;

use crate::bnf::{RuleId, TokenId};
use crate::diagnostic::{Code, Problem, Report, listed};
use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::limits;
use crate::lookahead::{Conflict, Lookahead, Question};
use crate::rewrite::{self, Rewritten, Settings};
use crate::source::Span;
use crate::steps::{self, Branch, Choice, Origin, Program};
use std::collections::BTreeSet;

/// The longest input that a report shows.
const LONGEST_INPUT: usize = 200;
/// How many of a conflict's first tokens are tried for the shortest input.
const TRIED_TOKENS: usize = 12;
/// Steps of search for all reports together, after which they come without inputs and advice.
const WORK: usize = 12_000_000;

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
        let mut scratch = Report::default();
        let rewritten = rewrite::rewrite(
            grammar,
            steps::lower(grammar),
            Settings { as_written: false, ..settings },
            &mut scratch,
        );
        rewritten.undecided.is_empty() && !scratch.has_errors()
    };
    let lookahead = Lookahead::new(program);
    let mut explainer = Explainer {
        grammar,
        lexer,
        program,
        lookahead,
        settings,
        rewriting_helps,
        ambiguous: BTreeSet::new(),
    };
    let mut reported: BTreeSet<[Origin; 2]> = BTreeSet::new();
    for &routine in rewritten.undecided.iter().take(limits::DIAGNOSTICS) {
        let branches = &program.routines[routine].branches;
        let mut conflicts = explainer.lookahead.conflicts(&Question::new(routine, branches, settings.k));
        while !conflicts.is_empty() {
            let related = take_related(&mut conflicts);
            // Rewriting copies branches, and with them their conflicts.
            let is_new = |conflict: &Conflict| {
                reported.insert(conflict.candidates.map(|index| branches[index].origin))
            };
            if related.iter().map(is_new).fold(false, |any, new| any | new) {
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
    rewriting_helps: bool,
    /// The inputs that have been shown to be ambiguous.
    ambiguous: BTreeSet<Vec<TokenId>>,
}

/// An input that reaches a conflict.
struct Example<'a> {
    conflict: &'a Conflict,
    before: Option<Vec<TokenId>>,
    /// Both choices fit in this one context, rather than each in its own.
    is_real: bool,
}

impl Explainer<'_> {
    /// `None` if it has the same cause as an earlier report.
    fn explain(&mut self, routine: RuleId, conflicts: &[Conflict]) -> Option<Problem> {
        let examples = conflicts.iter().take(TRIED_TOKENS).map(|conflict| self.example(routine, conflict));
        let example = examples.min_by_key(|example| {
            (
                !example.is_real,
                example
                    .before
                    .as_ref()
                    .map_or(usize::MAX, |before| before.len() + example.conflict.tokens.len()),
            )
        })?;
        let (conflict, k) = (example.conflict, self.settings.k);
        let pair = conflict.candidates.map(|index| &self.program.routines[routine].branches[index]);
        let starts =
            |branch: &Branch| self.lookahead.first_of(&branch.symbols()).contains(conflict.tokens[0]);
        let kind = if pair.iter().all(|branch| starts(branch)) { "FIRST-FIRST" } else { "FIRST-FOLLOW" };
        let rule = &self.grammar.rules[self.program.routines[routine].owner].name;
        let tokens = if k == 1 {
            "1 token of lookahead does".to_owned()
        } else {
            format!("{k} tokens of lookahead do")
        };
        let mut problem =
            Problem::unplaced(Code::Conflict, format!("{kind} conflict in `{rule}`: {tokens} not decide"));
        problem.labels = labels(pair.map(|branch| branch.origin));

        if let Some(input) = example.before.as_ref().and_then(|before| self.marked(before, &conflict.tokens))
        {
            problem = problem.note(match example.is_real {
                true => format!("both fit at the mark in this input:\n{input}"),
                false => {
                    format!("each fits at the mark, in one of the places where `{rule}` is used:\n{input}")
                }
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
            problem =
                problem.note(format!("the same choice is also undecided on {}", listed(&others, "and")));
        }
        if conflict.is_exhausted || self.lookahead.work > WORK {
            return Some(
                problem
                    .note("the analysis reached its limit of work here")
                    .help("make the alternatives differ earlier, or lower the lookahead"),
            );
        }
        self.advise(problem, routine, conflict)
    }

    fn example<'c>(&mut self, routine: RuleId, conflict: &'c Conflict) -> Example<'c> {
        let contexts =
            (self.lookahead.work <= WORK).then(|| self.lookahead.contexts(routine, conflict)).flatten();
        let before = contexts.as_ref().and_then(|contexts| {
            let nearest = || {
                contexts
                    .instances
                    .iter()
                    .filter(|(instance, _)| instance.0 == routine)
                    .min_by_key(|(_, way)| way.0)
            };
            let way = contexts.way_to(&self.lookahead, contexts.real.or_else(|| Some(*nearest()?.0))?);
            self.lookahead.shortest.sentence(&self.lookahead.bnf, &way, LONGEST_INPUT)
        });
        Example { conflict, before, is_real: contexts.is_some_and(|contexts| contexts.real.is_some()) }
    }

    fn advise(&mut self, mut problem: Problem, routine: RuleId, conflict: &Conflict) -> Option<Problem> {
        let (k, branches) = (self.settings.k, &self.program.routines[routine].branches);
        let mut budget = WORK / 4;
        if self.settings.as_written
            && rewrite::split_by_context(self.program, routine, k, &mut budget).is_some()
        {
            problem = problem.help(format!(
                "this is LL({k}) but not SLL({k}): it is decided in each place where it is used"
            ));
        }
        self.lookahead.work += WORK / 4 - budget;
        if problem.help.is_empty()
            && !self.rewriting_helps
            && let Some((input, trees)) = self.find_ambiguity(routine, conflict)
        {
            return self
                .ambiguous
                .insert(input.clone())
                .then(|| self.ambiguity(problem, &input, &trees, conflict, routine));
        }
        if let Ok(arms) = self.lookahead.decide(&Question::new(routine, branches, limits::LOOKAHEAD)) {
            let enough = arms.iter().map(|arm| arm.k()).max().unwrap_or(1);
            problem = problem.help(format!(
                "k = {enough} decides this: write `#![lookahead = {enough}]`, or pass `-k {enough}`"
            ));
        }
        if self.rewriting_helps {
            problem = problem.help("without `as_written`, llgen rewrites the grammar and accepts it");
        }
        if problem.help.is_empty() {
            problem = problem
                .note(format!(
                    "a bounded search found no input with two trees, and no lookahead up to {} that decides",
                    limits::LOOKAHEAD
                ))
                .help(
                    "let the alternatives share one rule for their common part, or make them differ earlier",
                );
        }
        Some(problem)
    }

    fn find_ambiguity(
        &mut self,
        routine: RuleId,
        conflict: &Conflict,
    ) -> Option<(Vec<TokenId>, [String; 2])> {
        let (grammar, program) = (self.grammar, self.program);
        let (found, work) =
            ambiguity::search(&self.lookahead, routine, conflict.candidates, |entry, input| {
                input.iter().all(|token| (token.0 as usize) < grammar.tokens.len()).then_some(())?;
                trees::two_trees(grammar, program, &self.lookahead, entry, input)
            });
        self.lookahead.work += work;
        found
    }

    fn ambiguity(
        &self,
        problem: Problem,
        input: &[TokenId],
        trees: &[String; 2],
        conflict: &Conflict,
        routine: RuleId,
    ) -> Problem {
        let text = self
            .text(input)
            .filter(|text| !text.is_empty())
            .map_or("the empty input".to_owned(), |text| format!("`{text}`"));
        let problem = problem.note(match trees[0] == trees[1] {
            true => format!(
                "ambiguous: groups and repetitions can divide {text} in two ways within\n{}",
                trees[0]
            ),
            false => format!("ambiguous: {text} has these two trees:\n{}\n{}", trees[0], trees[1]),
        });
        let pair = conflict.candidates.map(|index| &self.program.routines[routine].branches[index]);
        problem.help(match pair.map(|branch| (branch.origin.choice, branch.symbols().is_empty())) {
            [(Choice::EndRule, _), _] | [_, (Choice::EndRule, _)] => {
                "say which tree you mean: operators take `#[left(N)]`, `#[right(N)]`, `#[nonassoc(N)]` or `#[prec(N)]`, and any choice takes `#[prefer]`"
            }
            [(_, true), (_, false)] | [(_, false), (_, true)] => {
                "say which tree you mean: `#[prefer]` on the longer choice takes it whenever the next token allows"
            }
            _ => "say which tree you mean: remove the overlap, or give one choice `#[prefer]` or a predicate",
        })
    }

    /// Real text for the tokens, where the lexer can give some. `None` if one stands in for an earlier error.
    fn text(&self, tokens: &[TokenId]) -> Option<String> {
        let words = tokens.iter().filter(|&&token| token != TokenId::END).map(|&id| {
            let token = self.grammar.tokens.get(id.0 as usize)?;
            let example = self
                .lexer
                .and_then(|lexer| lexer.example(self.grammar, id))
                .or_else(|| token.text().map(str::to_owned));
            Some(example.map_or_else(|| format!("<{}>", token.spelling()), |text| text.replace('\n', "\\n")))
        });
        Some(
            words
                .collect::<Option<Vec<String>>>()?
                .join(self.lexer.map_or(" ", |lexer| lexer.separator(self.grammar))),
        )
    }

    fn marked(&self, before: &[TokenId], after: &[TokenId]) -> Option<String> {
        let end = if after.last() == Some(&TokenId::END) { "(end of input)" } else { "..." };
        let parts = [self.text(before)?, "•".to_owned(), self.text(after)?, end.to_owned()];
        Some(parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<String>>().join(" "))
    }
}

fn labels(origins: [Origin; 2]) -> Vec<(Span, String)> {
    let [first, second] = origins.map(|origin| match origin.choice {
        Choice::Alternative => "take this alternative",
        Choice::TakeOption => "take this",
        Choice::SkipOption => "leave this out",
        Choice::Repeat => "repeat this",
        Choice::StopRepeating => "stop repeating",
        Choice::EndRule => "end this rule",
    });
    match origins.map(|origin| origin.span) {
        [a, b] if a.file == b.file && a.start == b.start && origins[1].choice != Choice::Alternative => {
            vec![(a.to(b), format!("the parser could {first}, or {second}"))]
        }
        [a, b] => vec![(a, format!("the parser could {first}")), (b, format!("or {second}"))],
    }
}
