//! The report of a conflict: its two choices in the user's names, an input that reaches it, and its cause.

use super::example::Example;
use super::remedies::{Dispute, Trials};
use super::text::Texts;
use super::{ambiguity, trees};
use crate::analysis::lookahead::{Conflict, Lookahead, Question};
use crate::analysis::rewrite::{self, Rewritten};
use crate::analysis::steps::{Branch, Choice, Origin};
use crate::support::bnf::{RuleId, TokenId, TokenSet};
use crate::support::diagnostic::{Code, Problem, Report, listed};
use crate::support::limits;
use crate::support::source::Span;
use crate::support::work::{self, cost};
use rustc_hash::FxHashSet;

/// Without `trials`, a report has neither the cause nor remedies.
pub fn report(
    texts: Texts<'_>,
    rewritten: &Rewritten,
    mut trials: Option<&mut Trials<'_>>,
    report: &mut Report,
) {
    let mut explainer = Explainer {
        texts,
        rewritten,
        lookahead: Lookahead::new(&rewritten.program),
        ambiguous: FxHashSet::default(),
    };
    let mut reported: FxHashSet<[Origin; 2]> = FxHashSet::default();
    // Searches in a grammar that has exhausted rewriting mostly run to their limits too.
    let mut budget = rewritten.budget.fresh(work::REPORTS / if rewritten.is_exhausted() { 5 } else { 1 });
    for &routine in rewritten.undecided.iter().take(limits::DIAGNOSTICS) {
        let branches = &rewritten.program.routines[routine].branches;
        let question = Question::new(routine, branches, rewritten.k).minimal_if(budget.is_spent());
        let mut conflicts = explainer.lookahead.conflicts(&question);
        while !conflicts.is_empty() {
            // Rewriting copies branches, and with them their conflicts.
            let related = take_related(&mut conflicts);
            let before = reported.len();
            reported.extend(
                related.iter().map(|conflict| conflict.candidates.map(|index| branches[index].origin)),
            );
            budget.spend(std::mem::take(&mut explainer.lookahead.work));
            if reported.len() > before {
                let problem = explainer.explain(routine, &related, trials.as_deref_mut(), !budget.is_spent());
                problem.into_iter().for_each(|problem| report.add(problem));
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
    texts: Texts<'a>,
    rewritten: &'a Rewritten,
    lookahead: Lookahead,
    /// The inputs that have been shown to be ambiguous.
    ambiguous: FxHashSet<Vec<TokenId>>,
}

impl Explainer<'_> {
    /// `None` if it has the same cause as an earlier report.
    fn explain(
        &mut self,
        routine: RuleId,
        conflicts: &[Conflict],
        trials: Option<&mut Trials<'_>>,
        has_budget: bool,
    ) -> Option<Problem> {
        let grammar = self.texts.grammar;
        let Rewritten { program, k, .. } = self.rewritten;
        let example = match has_budget {
            true => Example::best(self.rewritten, &mut self.lookahead, routine, conflicts)?,
            false => Example::without_input(&conflicts[0]),
        };
        let conflict = &example.conflict;
        let branches = &program.routines[routine].branches;
        let pair = conflict.candidates.map(|index| &branches[index]);
        let starts =
            |branch: &Branch| self.lookahead.first_of(&branch.symbols()).contains(conflict.tokens[0]);
        let kind = if starts(pair[0]) == starts(pair[1]) { "FIRST-FIRST" } else { "FIRST-FOLLOW" };
        let rule = &grammar.rules[program.routines[routine].owner].name;
        let verdict = match k {
            _ if grammar.options.any_lookahead => "neither lookahead nor a scan decides".to_owned(),
            1 => "1 token of lookahead does not decide".to_owned(),
            k => format!("{k} tokens of lookahead do not decide"),
        };
        let mut problem =
            Problem::unplaced(Code::Conflict, format!("{kind} conflict in `{rule}`: {verdict}"));
        problem.labels = labels(pair.map(|branch| branch.origin));

        if let Some(input) = example.marked(self.texts) {
            problem = problem.note(match example.is_real {
                true => format!("both fit at the mark in this input:\n{input}"),
                false => format!("one fits at the mark in this input, and the other where `{rule}` is used elsewhere:\n{input}"),
            });
        }
        let others: TokenSet = conflicts.iter().map(|each| each.tokens[0]).collect();
        let others = others.iter().filter(|&token| token != conflict.tokens[0]);
        let others: Vec<String> =
            others.filter_map(|token| Some(grammar.tokens.get(token.0 as usize)?.shown())).take(8).collect();
        if !others.is_empty() {
            problem = problem.note(format!("the choice is also undecided on {}", listed(&others, "and")));
        }
        if self.rewritten.is_exhausted() {
            problem = problem.note("rewriting reached its limit of work for the whole grammar, and might otherwise have removed this conflict");
        }
        if !has_budget {
            return Some(
                problem.note("there are too many conflicts to explain this one; mend the others first"),
            );
        } else if conflict.is_exhausted {
            problem = problem.note(
                "the analysis stopped at its limit of work, so these tokens may not be the whole story",
            );
        }

        let Some(trials) = trials else {
            return Some(problem.note("this is an early result: llgen is still looking for a way to remove the conflict, and for remedies"));
        };
        let mut is_ambiguous = false;
        if let Some(k) = self.least_full_k(routine) {
            problem = problem.note(format!(
                "this is LL({k}) but not SLL({k}): the choice depends on where the rule is used"
            ));
        } else if let Some((input, trees)) = self.find_ambiguity(routine, conflict) {
            if !self.ambiguous.insert(input.clone()) {
                return None;
            }
            problem = problem.note(self.ambiguity(&input, &trees));
            is_ambiguous = true;
        }
        let all =
            conflicts.iter().flat_map(|each| each.candidates).map(|index| branches[index].origin).collect();
        let dispute = Dispute { routine, pair: pair.map(|branch| branch.origin), all, is_ambiguous };
        trials.remedy_conflict(&mut problem, &dispute, &mut self.lookahead);
        if problem.remedies.is_empty() && !is_ambiguous {
            problem = problem.note("a bounded search found no input with two trees");
        }
        Some(problem)
    }

    /// Under `as_written`, the least k for which the routine is decided in each of its contexts.
    fn least_full_k(&self, routine: RuleId) -> Option<usize> {
        let is_full = |&k: &usize| {
            rewrite::split_by_context(
                &self.rewritten.program,
                routine,
                k,
                &mut self.rewritten.budget.fresh(work::EXAMPLE / 4),
            )
            .is_ok()
        };
        let k = Some(self.rewritten.k).filter(|k| self.texts.grammar.options.as_written && is_full(k))?;
        (2..k).find(is_full).or(Some(k))
    }

    fn find_ambiguity(
        &mut self,
        routine: RuleId,
        conflict: &Conflict,
    ) -> Option<(Vec<TokenId>, [String; 2])> {
        let grammar = self.texts.grammar;
        let mut budget = self.rewritten.budget.fresh(work::AMBIGUITY);
        let found =
            ambiguity::search(&self.lookahead, routine, conflict.candidates, &mut budget, |entry, input| {
                if !grammar.has_tokens(input) {
                    return None;
                }
                trees::two_trees(grammar, &self.rewritten.program, &self.lookahead, entry, input)
            });
        self.lookahead.work += budget.spent() * cost::AMBIGUITY_STATE;
        found
    }

    fn ambiguity(&self, input: &[TokenId], [first, second]: &[String; 2]) -> String {
        let text = self.texts.quoted(input);
        match first == second {
            true => format!(
                "ambiguous: {text} has two trees, which differ only in how groups and repetitions divide it:\n{first}"
            ),
            false => format!("ambiguous: {text} has these two trees:\n{first}\n{second}"),
        }
    }
}

fn labels(origins: [Origin; 2]) -> Vec<(Span, String)> {
    let [first, second] = origins.map(|origin| origin.choice.described());
    match origins.map(|origin| origin.span) {
        [a, b] if a == b && first == second => vec![(a, "the parser could read this in two ways".to_owned())],
        [a, b] if b.contains(a) && origins[1].choice != Choice::Alternative => {
            vec![(b, format!("the parser could {first}, or {second}"))]
        }
        [a, b] => vec![(a, format!("the parser could {first}")), (b, format!("or {second}"))],
    }
}
