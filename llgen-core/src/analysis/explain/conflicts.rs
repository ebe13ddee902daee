//! The report of a conflict: its two choices in the user's names, an input that reaches it, and its cause.

use super::difference::{self, Difference, Tree};
use super::disputes::Dispute;
use super::example::Example;
use super::remedies::Obstacle;
use super::text::{Texts, action};
use super::trees;
use super::trials::{Harm, Trials};
use crate::analysis::lookahead::{Conflict, Lookahead};
use crate::analysis::rewrite::{self, Rewritten};
use crate::analysis::steps::{Branch, Choice, Origin};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::budget::Budget;
use crate::support::diagnostic::{Ambiguity, Code, Problem, Report, listed};
use crate::support::source::Span;
use crate::support::work::{self, cost};
use rustc_hash::FxHashSet;

const MOST_PREVIEWED: usize = 5;

pub fn report(
    texts: Texts<'_>,
    lookahead: Lookahead,
    disputes: &[Dispute],
    trials: &mut Trials<'_>,
    report: &mut Report,
) {
    let rewritten = trials.rewritten;
    let mut explainer = Explainer::new(texts, rewritten, lookahead);
    let mut is_reported = false;
    for (index, dispute) in disputes.iter().enumerate() {
        // A conflict can be left over only because rewriting failed on another in its routine, or had no work left.
        let is_last_chance = !is_reported && index + 1 == disputes.len();
        let is_shared = disputes.iter().filter(|other| other.routine == dispute.routine).count() > 1;
        let is_doubtful = !dispute.is_plainly_ambiguous
            && !is_last_chance
            && (is_shared || rewritten.is_exhausted())
            && !trials.is_hasty();
        if report.is_full() || is_doubtful && !trials.stands_alone(dispute) {
            continue;
        }
        explainer.lookahead.work = 0;
        if let Some(problem) = explainer.explain(dispute, trials) {
            report.add(problem);
            is_reported = true;
        }
        explainer.budget.spend(dispute.cost_of(explainer.lookahead.work));
    }
    if let Some(&routine) = rewritten.undecided.first().filter(|_| !is_reported) {
        let rule = &texts.grammar.rules[rewritten.program.routines[routine].owner];
        report.add(Problem::limit(rule.span, work::REWRITING, "steps to decide the grammar's choices"));
    }
}

pub fn preview(
    texts: Texts<'_>,
    rewritten: &Rewritten,
    lookahead: Lookahead,
    disputes: &[Dispute],
    report: &mut Report,
) {
    let mut explainer = Explainer::new(texts, rewritten, lookahead);
    for dispute in disputes.iter().take(MOST_PREVIEWED) {
        let (problem, _) = explainer.describe(dispute);
        report.add(problem.note("this is an early result: llgen is still looking for a way to remove the conflict, and for remedies"));
    }
}

struct Explainer<'a> {
    texts: Texts<'a>,
    rewritten: &'a Rewritten,
    lookahead: Lookahead,
    /// For examples and trees.
    budget: Budget,
    /// The inputs that have been shown to be ambiguous.
    ambiguous: FxHashSet<Vec<TokenId>>,
}

impl<'a> Explainer<'a> {
    fn new(texts: Texts<'a>, rewritten: &'a Rewritten, lookahead: Lookahead) -> Self {
        let budget = rewritten.budget.fresh(work::REPORTS);
        Self { texts, rewritten, lookahead, budget, ambiguous: FxHashSet::default() }
    }

    /// The two choices and an input that reaches them, and the conflict that this shows.
    fn describe(&mut self, dispute: &Dispute) -> (Problem, Conflict) {
        let grammar = self.texts.grammar;
        let Rewritten { program, k, .. } = self.rewritten;
        let routine = dispute.routine;
        let example = match self.budget.is_spent() {
            false => Example::best(self.rewritten, &mut self.lookahead, dispute),
            true => Example::without_input(&dispute.conflicts[0]),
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
        problem.labels = labels(conflict.candidates.map(|index| dispute.origins[index]));

        if let Some(input) = example.marked(self.texts) {
            problem = problem.note(match example.is_real {
                true => format!("both fit at the mark in this input:\n{input}"),
                false => format!("one fits at the mark in this input, and the other where `{rule}` is used elsewhere:\n{input}"),
            });
        }
        let others = dispute.tokens.iter().filter(|&token| token != conflict.tokens[0]);
        let others: Vec<String> =
            others.filter_map(|token| Some(grammar.tokens.get(token.0 as usize)?.shown())).take(8).collect();
        if !others.is_empty() {
            problem = problem.note(format!("the choice is also undecided on {}", listed(&others, "and")));
        }
        if self.rewritten.is_exhausted() {
            problem = problem.note("rewriting reached its limit of work for the whole grammar, and might otherwise have removed this conflict");
        }
        if conflict.is_exhausted {
            problem = problem.note(
                "the analysis stopped at its limit of work, so these tokens may not be the whole story",
            );
        }
        (problem, example.conflict)
    }

    /// `None` if it has the same cause as an earlier report.
    fn explain(&mut self, dispute: &Dispute, trials: &mut Trials<'_>) -> Option<Problem> {
        let (mut problem, conflict) = self.describe(dispute);
        let has_budget = !self.budget.is_spent();
        let mut is_ambiguous = false;
        if !has_budget {
            problem = problem.note("there are too many conflicts to show an input for this one");
        } else if let Some(k) = self.least_full_k(dispute.routine) {
            problem = problem.note(format!(
                "this is LL({k}) but not SLL({k}): the choice depends on where the rule is used"
            ));
        } else if let Some((input, trees)) = self.find_ambiguity(dispute, &conflict) {
            if !self.ambiguous.insert(input.clone()) {
                return None;
            }
            problem = problem.note(self.ambiguity(&input, &trees));
            problem.ambiguity = Some(Box::new(Ambiguity {
                input: self.texts.of(&input).unwrap_or_default(),
                trees: trees.map(|tree| tree.flattened(self.texts)),
            }));
            is_ambiguous = true;
        }
        problem = self.with_remedies(problem, dispute, is_ambiguous, trials);
        if problem.remedies.is_empty() && !is_ambiguous && has_budget {
            problem = problem.note("a bounded search found no input with two trees");
        }
        Some(problem)
    }

    fn with_remedies(
        &mut self,
        mut problem: Problem,
        dispute: &Dispute,
        is_ambiguous: bool,
        trials: &mut Trials<'_>,
    ) -> Problem {
        if !is_ambiguous || self.texts.grammar.options.as_written && !dispute.is_plainly_ambiguous {
            problem.remedies = trials.options(dispute, &mut self.lookahead);
        }
        problem.remedies.extend(trials.merged_statement(dispute));
        if !problem.remedies.is_empty() {
            return problem;
        }
        match trials.restructuring(dispute).map_or_else(|| trials.attributes(dispute), Ok) {
            Ok(remedy) => Problem { remedies: vec![remedy], ..problem },
            Err(Obstacle::Harm(remedy, Harm::Loses(sentence))) => {
                let sentence = self.texts.quoted(&sentence);
                problem
                    .note(format!("if you {}, the parser rejects {sentence}, which the grammar derives", remedy.message))
                    .help("llgen found no attribute that loses nothing: make the two choices differ in a token, or accept the loss with `llgen fix --first`")
            }
            Err(Obstacle::Harm(remedy, Harm::Kills(origin))) => {
                problem
                    .note(format!("if you {}, no input is left on which the parser would {}", remedy.message, action(self.texts.grammar, origin)))
                    .help("llgen found no attribute that keeps every choice in use: remove that one, and tell the two apart after parsing; or let `llgen fix --first` take the first")
            }
            Err(Obstacle::Unsettled) => problem
                .note("no option or attribute settles this: each that llgen tried left a conflict, or made another")
                .help("make the two choices differ in a token, or decide with a predicate"),
            Err(Obstacle::NoPlace) => problem
                .note("no option settles this, and these choices cannot take `#[prefer]` or `#[try]`")
                .help("write each choice as an alternative of its own, or make them differ in a token"),
            Err(Obstacle::OutOfWork) => problem.note("llgen reached its limit of work before it could try a remedy for this"),
        }
    }

    /// Under `as_written`, the least k for which the routine is decided in each of its contexts.
    fn least_full_k(&self, routine: RuleId) -> Option<usize> {
        let is_full = |&k: &usize| {
            rewrite::split_by_context(
                &self.rewritten.program,
                routine,
                k,
                &mut self.rewritten.budget.fresh(work::EXAMPLE),
            )
            .is_ok()
        };
        let k = Some(self.rewritten.k).filter(|k| self.texts.grammar.options.as_written && is_full(k))?;
        (2..k).find(is_full).or(Some(k))
    }

    fn find_ambiguity(
        &mut self,
        dispute: &Dispute,
        conflict: &Conflict,
    ) -> Option<(Vec<TokenId>, [Tree; 2])> {
        let grammar = self.texts.grammar;
        let vars = self.rewritten.unresolved.vars.len();
        let mut budget =
            self.rewritten.budget.fresh(work::AMBIGUITY / 4 + work::scaled(work::AMBIGUITY, vars));
        let mut for_trees = budget.fresh(work::TWO_TREES / 4 + work::scaled(work::TWO_TREES, vars));
        let found = self.lookahead.find_ambiguity(
            &dispute.question,
            conflict.candidates,
            &mut budget,
            |entry, input| {
                if !grammar.has_tokens(input) {
                    return None;
                }
                trees::two_trees(&self.rewritten.program, &self.lookahead, entry, input, &mut for_trees)
            },
        );
        self.lookahead.work += budget.spent() * cost::AMBIGUITY_STATE + for_trees.spent();
        found
    }

    fn ambiguity(&self, input: &[TokenId], trees: &[Tree; 2]) -> String {
        let text = self.texts.quoted(input);
        let Difference { trees: [first, second], is_whole } = difference::show(self.texts.grammar, trees);
        if trees[0] == trees[1] {
            let tree = if is_whole { format!(":\n{first}") } else { String::new() };
            format!(
                "ambiguous: {text} has two trees, which differ only in how groups and repetitions divide it{tree}"
            )
        } else if is_whole {
            format!("ambiguous: {text} has these two trees:\n{first}\n{second}")
        } else {
            format!("ambiguous: {text} has two trees, which differ in this part:\n{first}\n{second}")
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
