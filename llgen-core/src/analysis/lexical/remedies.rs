//! Searches for a remedy, breadth first: where a change brings a loss of its own, the changes for that are added.

use super::candidates::{self, Candidate};
use super::draft::{Change, Draft};
use super::edits;
use super::losses::{Cause, Key, Loss};
use super::search::{self, Findings};
use super::trial::Judge;
use super::writing::Written;
use crate::analysis::plan::{self, Plan, Viability};
use crate::analysis::rewrite;
use crate::front::grammar::{Grammar, ModeId};
use crate::front::lexer::{self, Lexer};
use crate::support::bnf::TokenId;
use crate::support::budget::Budget;
use crate::support::diagnostic::{Code, Problem, Remedy, Report, listed};
use regex_syntax::hir::{Class, Hir, HirKind};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;
use std::rc::Rc;

/// For one report: the steps of all trials, the most trials, and the most rounds of changes in a remedy.
const WORK: usize = 5_000_000;
const MOST_TRIALS: usize = 48;
const MOST_ROUNDS: usize = 5;
/// The steps that take as long as building one transition of the lexer, and as planning for one element of the rules.
const TRANSITION_COST: usize = 20;
const ELEMENT_COST: usize = 500;
/// The steps of rewriting in all trials. Only a grammar of hundreds of rules, or of Unicode classes, reaches it.
const ALL_WORK: usize = 30_000_000;
/// The steps that take as long as a range of characters in a lexer.
const RANGE_COST: usize = 5;
/// The most tokens that never win for which remedies are searched.
const MOST_SHADOWED: usize = 20;

/// What a remedy has to achieve.
#[derive(Clone, Copy)]
enum Goal<'a> {
    Mend(&'a Loss),
    /// The first token is read somewhere. The second is the one that has beaten it.
    Read(TokenId, TokenId),
}

enum Outcome {
    /// With the keys of the losses that remain.
    Works(FxHashSet<Key>),
    Fails,
    /// It leaves or brings a problem, which one of these may mend.
    Needs(Vec<Candidate>),
}

pub struct Mender<'a> {
    grammar: &'a Grammar,
    plan: Option<&'a Plan>,
    findings: &'a Findings,
    /// It has no problems, and allows what the grammar does.
    blank: Report,
    /// The tokens that never win in the grammar as written.
    shadowed: Vec<TokenId>,
    budget: Budget,
    total: Budget,
    /// The single changes that have failed in the last search, in words.
    failed: Vec<String>,
}

/// Gives each error about a token that can never win a remedy, or says why it has none. Trials need a parser, so the
/// grammar must have no other error.
pub fn remedy_shadowed_tokens(grammar: &Grammar, report: &mut Report) {
    let is_shadowed = |problem: &&mut Problem| problem.code == Code::ShadowedToken;
    let count = report.problems_mut().iter_mut().filter(is_shadowed).count();
    if count == 0 || grammar.options.states.is_some() {
        return;
    }
    let plan = (count == report.error_count())
        .then(|| plan_for(grammar, &report.blank(), &mut Budget::new(ALL_WORK)))
        .flatten();
    let findings = Findings::default();
    let mut mender = Mender::new(grammar, plan.as_ref(), &findings, report);
    let problems = report.problems_mut().iter_mut().filter(is_shadowed);
    let problems: Vec<_> =
        problems.filter_map(|problem| Some((rivals(grammar, problem)?, problem))).collect();
    mender.shadowed = problems.iter().map(|&((loser, _), _)| loser).collect();
    for ((loser, winner), problem) in problems.into_iter().take(MOST_SHADOWED) {
        if plan.is_none() {
            problem.notes.push("no edit can be tried until the grammar's other errors are mended".to_owned());
            continue;
        }
        match mender.search(Goal::Read(loser, winner), candidates::for_shadowed(grammar, loser, winner)) {
            Some((remedy, _)) => {
                problem.help.clear();
                problem.remedies.push(remedy);
            }
            None => problem.notes.extend(mender.failures()),
        }
    }
}

/// The loser and the winner of an error about a token that can never win.
fn rivals(grammar: &Grammar, problem: &Problem) -> Option<(TokenId, TokenId)> {
    let token_at = |label: usize| {
        let span = problem.labels.get(label)?.0;
        grammar
            .tokens
            .entries()
            .find(|(_, token)| token.span == span && token.literal.is_some())
            .map(|(id, _)| id)
    };
    token_at(0).zip(token_at(1)).filter(|_| problem.code == Code::ShadowedToken)
}

fn count_ranges(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => class.ranges().len(),
        kind => kind.subs().iter().map(count_ranges).sum(),
    }
}

fn plan_for(grammar: &Grammar, blank: &Report, budget: &mut Budget) -> Option<Plan> {
    let mut report = blank.clone();
    let rewritten = rewrite::rewrite(grammar, &Budget::default(), &mut report);
    budget.spend(rewritten.budget.spent());
    if report.has_errors() || !rewritten.undecided.is_empty() {
        return None;
    }
    plan::plan(grammar, &rewritten, &mut report)
}

impl<'a> Mender<'a> {
    pub fn new(
        grammar: &'a Grammar,
        plan: Option<&'a Plan>,
        findings: &'a Findings,
        report: &Report,
    ) -> Self {
        let blank = report.blank();
        Self {
            grammar,
            plan,
            findings,
            blank,
            shadowed: Vec::new(),
            budget: Budget::new(WORK),
            total: Budget::new(ALL_WORK),
            failed: Vec::new(),
        }
    }

    /// The warning with its remedies or else the reason for none, and the keys of all losses that the first remedy mends.
    pub fn with_remedies(&mut self, loss: &Loss) -> (Problem, Vec<Key>) {
        let goal = Goal::Mend(loss);
        let mut others = candidates::of(self.grammar, loss, &self.findings.missing);
        let spaced =
            candidates::for_missing_space(loss).and_then(|candidate| self.search(goal, vec![candidate]));
        let mut found = Vec::new();
        if let Some((remedy, remaining)) = spaced {
            let message = format!("to let white space part tokens, {}", remedy.message);
            found.push((Remedy { message, ..remedy }, remaining));
            others.retain(|candidate| !matches!(candidate[..], [Change::Skip(..)]));
            let other = self.search_within(goal, others, 1);
            found.extend(other.map(|(remedy, remaining)| {
                (
                    Remedy { message: format!("if no space belongs there, {}", remedy.message), ..remedy },
                    remaining,
                )
            }));
        } else {
            found.extend(self.search(goal, others));
        }

        let mut problem = loss.problem.clone();
        let is_line_break = loss.cause == Cause::Skipped
            && loss
                .written
                .as_ref()
                .is_some_and(|written| written.text_of(loss.misreading.at).trim_matches('\r') == "\n");
        if is_line_break && self.grammar.options.lines.is_none() {
            problem = problem.help(
                "for a language of lines, `#![lines]` gives a `NEWLINE` that needs no token of your own",
            );
        }
        let Some((_, remaining)) = found.first() else {
            return (self.with_reason(problem, loss), Vec::new());
        };
        let keys = self.findings.losses.iter().map(Loss::key);
        let mended = keys.filter(|key| !remaining.contains(key)).collect();
        problem.remedies.extend(found.into_iter().map(|(remedy, _)| remedy));
        (problem, mended)
    }

    fn with_reason(&self, mut problem: Problem, loss: &Loss) -> Problem {
        let thief = self.grammar.tokens[loss.thief].spelling();
        let code = problem.code.as_str();
        let (reason, advice) = match loss.cause {
            Cause::Tie | Cause::RunTogether if loss.misreading.thief_fits => (
                Some(format!(
                    "the parser can take `{thief}` there too, so the place does not tell which is meant"
                )),
                "make the tokens differ",
            ),
            Cause::Tie | Cause::RunTogether => (None, "make the tokens differ"),
            Cause::Skipped => (
                Some(
                    "a skip is tried before every token of its mode, whatever the parser could take"
                        .to_owned(),
                ),
                "make the skip and the token differ, or give the token a mode without the skip",
            ),
            Cause::Mode => {
                (None, "let a token before it change the mode, or give this mode a token of its own")
            }
            Cause::Pop => (
                None,
                "give each `#[pop]` an earlier `#[push]`, on every way to it; `#[switch]` leaves nothing to pop",
            ),
            Cause::Place => (None, "drop the anchor or the condition, and let the rules decide"),
            Cause::Layout(_) => {
                (None, "let the rules have `NEWLINE`, `INDENT` and `DEDENT` where the lexer gives them")
            }
            Cause::PlainText if loss.mend.is_none() => return problem,
            Cause::PlainText => {
                let reason = "as a regex it would be a part of its rule's value, which a literal is not";
                problem.notes.extend(self.failures().or(Some(reason.to_owned())));
                return problem.help(format!(
                    "write the regex that is meant; or if it is plain text, add `#[allow({code})]`"
                ));
            }
        };
        problem.notes.extend(reason.into_iter().chain(self.failures()));
        problem.help(format!("{advice}; or if nobody writes such input, add `#[allow({code})]`"))
    }

    fn failures(&self) -> Option<String> {
        const MOST_LISTED: usize = 3;
        let listed = listed(&self.failed[..self.failed.len().min(MOST_LISTED)], "or to");
        (!self.failed.is_empty())
            .then(|| format!("llgen tried to {listed}, but that leaves this loss or brings another problem"))
    }

    fn search(&mut self, goal: Goal<'_>, candidates: Vec<Candidate>) -> Option<(Remedy, FxHashSet<Key>)> {
        self.search_within(goal, candidates, MOST_ROUNDS)
    }

    fn search_within(
        &mut self,
        goal: Goal<'_>,
        candidates: Vec<Candidate>,
        rounds: usize,
    ) -> Option<(Remedy, FxHashSet<Key>)> {
        self.budget = Budget::new(WORK);
        self.failed.clear();
        let start = Rc::new(Draft::new(self.grammar));
        let mut queue: VecDeque<_> =
            candidates.into_iter().map(|changes| (start.clone(), changes, 1)).collect();
        let mut seen = FxHashSet::default();
        while let Some((base, changes, round)) = queue.pop_front() {
            // Each single change gets its trial, even if the work for this report is spent.
            if seen.len() >= MOST_TRIALS || self.total.is_spent() || round > 1 && self.budget.is_spent() {
                break;
            }
            let draft = base.with(&changes);
            let Some(remedy) = edits::remedy(self.grammar, &draft) else { continue };
            if remedy.edits.is_empty() || !seen.insert(remedy.edits.clone()) {
                continue;
            }
            match self.try_draft(goal, &draft) {
                Outcome::Works(remaining) => return Some((remedy, remaining)),
                Outcome::Needs(more) if round < rounds => {
                    let draft = Rc::new(draft);
                    queue.extend(more.into_iter().map(|changes| (draft.clone(), changes, round + 1)));
                }
                _ => {}
            }
            if round == 1 && changes.len() == 1 && !self.failed.contains(&remedy.message) {
                self.failed.push(remedy.message);
            }
        }
        None
    }

    fn try_draft(&mut self, goal: Goal<'_>, draft: &Draft) -> Outcome {
        let grammar = &draft.grammar;
        let mut report = self.blank.clone();
        let Some(lexer) = lexer::build(grammar, &mut report) else { return Outcome::Fails };
        self.total.spend(lexer.bodies.iter().map(|body| count_ranges(&body.hir) * RANGE_COST).sum());
        self.budget.spend(lexer.dfa.next.len() * lexer.dfa.alphabet.count * TRANSITION_COST);
        for problem in report.into_problems() {
            match (rivals(grammar, &problem), goal) {
                (Some((loser, _)), Goal::Read(own, _))
                    if draft.origins[loser]
                        .is_some_and(|loser| loser != own && self.shadowed.contains(&loser)) => {}
                (Some((loser, winner)), _) => {
                    return Outcome::Needs(candidates::for_shadowed(grammar, loser, winner));
                }
                _ if problem.code.is_error() => return Outcome::Fails,
                // A pattern that is written out in a class may have no other use.
                _ => {}
            }
        }
        let own_plan = if draft.needs_plan {
            self.budget.spend(grammar.rules.iter().flat_map(|rule| rule.elements()).count() * ELEMENT_COST);
            plan_for(grammar, &self.blank, &mut self.total)
        } else {
            None
        };
        let plan = if draft.needs_plan { own_plan.as_ref() } else { self.plan };
        match plan.and_then(|plan| Viability::new(grammar, plan).ok()) {
            Some(viability) => self.check_draft(goal, draft, &lexer, &viability).unwrap_or(Outcome::Fails),
            None => Outcome::Fails,
        }
    }

    fn check_draft(
        &mut self,
        goal: Goal<'_>,
        draft: &Draft,
        lexer: &Lexer,
        viability: &Viability,
    ) -> Option<Outcome> {
        let grammar = &draft.grammar;
        let asked_about = match goal {
            Goal::Read(loser, _) => grammar.tokens.ids().find(|&id| draft.origins[id] == Some(loser)),
            Goal::Mend(_) => None,
        };
        let findings = search::find(grammar, lexer, viability, &self.blank, asked_about)?;
        self.budget.spend(findings.work);
        let old_key = |loss: &Loss| Some((loss.cause, draft.origins[loss.key().1]?));
        let is_new = |loss: &&Loss| match goal {
            Goal::Mend(own) => old_key(loss).is_none_or(|key| {
                key == own.key() || self.findings.losses.iter().all(|old| old.key() != key)
            }),
            // The grammar as written has no parser to compare with, so what counts is a loss at a token that is at issue.
            Goal::Read(..) if findings.on_its_texts.contains(&loss.key()) => true,
            Goal::Read(loser, winner) => [loss.victim, loss.thief].iter().any(|&id| {
                let Some(origin) = draft.origins[id] else { return true };
                [loser, winner].contains(&origin)
                    || grammar.tokens[id].is_contextual != self.grammar.tokens[origin].is_contextual
            }),
        };
        let needs = |loss: &Loss| Outcome::Needs(candidates::of(grammar, loss, &findings.missing));
        if let Some(loss) = findings.losses.iter().find(is_new) {
            return Some(needs(loss));
        }
        let is_reached = match goal {
            Goal::Mend(Loss { written: None, .. }) => true,
            Goal::Mend(Loss { written: Some(written), .. }) => {
                self.reads(draft, &Judge::new(grammar, lexer, viability)?, written)
            }
            Goal::Read(loser, _) => findings.reads_token || self.grammar.tokens[loser].is_skip,
        };
        if is_reached {
            return Some(Outcome::Works(findings.losses.iter().filter_map(old_key).collect()));
        }
        // Another of the known losses may strike later in the same input.
        let Goal::Mend(Loss { written: Some(written), .. }) = goal else { return None };
        let is_in_input =
            |loss: &&Loss| written.tokens().any(|token| draft.origins[loss.victim] == Some(token));
        findings.losses.iter().find(is_in_input).map(needs)
    }

    /// Whether the draft's parser takes the input, with the tokens that are meant. A mode that has got a skip may have
    /// spaces between them.
    fn reads(&self, draft: &Draft, judge: &Judge<'_>, written: &Written) -> bool {
        let tokens = &draft.grammar.tokens;
        let is_meant = |read: TokenId, meant: TokenId| {
            let spelling = |grammar: &Grammar, id: TokenId| grammar.tokens[id].text().map(str::to_owned);
            draft.origins[read] == Some(meant)
                || tokens[read].text().is_some()
                    && spelling(&draft.grammar, read) == spelling(self.grammar, meant)
        };
        let is_read = |written: &Written| {
            let Some(lexed) = judge.accepted(written.entry, &written.text) else { return false };
            let meant: Vec<_> = written.words.iter().filter(|word| !word.span.is_empty()).collect();
            draft.is_rewritten
                || lexed.len() == meant.len()
                    && lexed.iter().zip(meant).all(|((read, span), word)| {
                        is_meant(*read, word.used.token)
                            && span.start <= word.span.start
                            && word.span.end <= span.end
                    })
        };
        let new_skips = tokens.ids().filter(|&id| tokens[id].is_skip && draft.origins[id].is_none());
        let modes: Vec<ModeId> = new_skips.map(|skip| tokens[skip].modes[0]).collect();
        is_read(written)
            || !modes.is_empty()
                && [" ", "\n"].iter().any(|gap| is_read(&written.spaced(self.grammar, &modes, gap)))
    }
}
