//! What to do about a conflict. Each claim is checked before it is made.

use super::{Explainer, ambiguity, trees};
use crate::analysis::lookahead::{Arm, Conflict, Question};
use crate::analysis::rewrite;
use crate::analysis::steps::{Choice, RoutineKind};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::diagnostic::Problem;
use crate::support::limits;

impl Explainer<'_> {
    /// `None` if the conflict is an ambiguity that has been reported.
    pub(super) fn advise(
        &mut self,
        mut problem: Problem,
        routine: RuleId,
        conflict: &Conflict,
    ) -> Option<Problem> {
        let program = self.program;
        let is_full = |this: &mut Self, k: usize| {
            this.spending(|budget| rewrite::split_by_context(program, routine, k, budget).is_ok())
        };
        if self.settings.as_written && is_full(self, self.settings.k) {
            let k = (2..self.settings.k).find(|&k| is_full(self, k)).unwrap_or(self.settings.k);
            problem = problem.help(format!(
                "this is LL({k}) but not SLL({k}): the choice depends on where the rule is used"
            ));
        } else if !self.rewriting_helps
            && let Some((input, trees)) = self.find_ambiguity(routine, conflict)
        {
            let is_new = self.ambiguous.insert(input.clone());
            return is_new.then(|| {
                self.ambiguity(problem, &input, &trees).help(self.how_to_choose(routine, conflict))
            });
        }
        if let Ok(arms) = self.lookahead.decide(&Question::new(
            routine,
            &program.routines[routine].branches,
            limits::LOOKAHEAD,
        )) {
            let k = arms.iter().map(Arm::k).max().unwrap_or(1);
            problem =
                problem.help(format!("k = {k} decides this: write `#![lookahead = {k}]`, or pass `-k {k}`"));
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
                input.iter().all(|token| grammar.tokens.get(token.0 as usize).is_some()).then_some(())?;
                trees::two_trees(grammar, program, &self.lookahead, entry, input)
            });
        self.lookahead.work += work;
        found
    }

    fn ambiguity(&self, problem: Problem, input: &[TokenId], [first, second]: &[String; 2]) -> Problem {
        let text = self
            .text(input)
            .filter(|text| !text.is_empty())
            .map_or("the empty input".to_owned(), |text| format!("`{text}`"));
        problem.note(match first == second {
            true => format!("ambiguous: {text} has two trees, which differ only in how groups and repetitions divide it:\n{first}"),
            false => format!("ambiguous: {text} has these two trees:\n{first}\n{second}"),
        })
    }

    fn how_to_choose(&self, routine: RuleId, conflict: &Conflict) -> &'static str {
        let pair = conflict.candidates.map(|index| &self.program.routines[routine].branches[index]);
        let has_levels = matches!(self.program.routines[routine].kind, RoutineKind::Operators(_));
        if pair.map(|branch| branch.origin.choice) == [Choice::TakeOption, Choice::SkipOption]
            && self.lookahead.shortest.all_nullable(&pair[0].symbols())
        {
            return "this can match nothing as it is: drop the `?`";
        }
        match pair.map(|branch| (branch.origin.choice, branch.symbols().is_empty())) {
            [(Choice::EndRule, _), _] | [_, (Choice::EndRule, _)] if has_levels => {
                "levels settle only the operators' own conflicts, and this token can also follow the rule: end the rule with another token there, or use a rule without this operator"
            }
            [(Choice::EndRule, _), _] | [_, (Choice::EndRule, _)] => {
                "say which you mean: operators take `#[left(N)]`, `#[right(N)]`, `#[nonassoc(N)]` or `#[prec(N)]`, and any choice takes `#[prefer]`"
            }
            [(_, true), (_, false)] | [(_, false), (_, true)] => {
                "say which you mean: `#[prefer]` on the longer choice takes it whenever the next token allows"
            }
            _ => "say which you mean: remove the overlap, or give one choice `#[prefer]` or a predicate",
        }
    }
}
