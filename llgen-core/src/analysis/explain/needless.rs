//! Finds the `#[prefer]`s and `#[try]`s without which llgen decides as well, or better.

use super::attributes;
use super::trials::Trials;
use crate::analysis::lookahead::{Lookahead, Question};
use crate::analysis::rewrite::Rewritten;
use crate::analysis::steps::Origin;
use crate::support::bnf::RuleId;
use crate::support::diagnostic::{Code, Problem, Remedy, Report};
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;
use crate::support::work;
use rustc_hash::FxHashSet;

pub fn report(trials: &mut Trials<'_>, report: &mut Report) {
    let rewritten = trials.rewritten;
    let limit = trials.budget.spent() + work::NEEDLESS;
    let is_open = |&span: &Span| !report.is_allowed(Code::NeedlessPrefer, span);
    let scanned = scanned(rewritten);
    let is_scanned = |span: Span| scanned.iter().any(|&(_, tried)| tried == Some(span));
    // An attribute that makes no scan has at most steered the rewriting. That is rare, so only the first few are tried.
    let is_idle = |trials: &mut Trials<'_>, span: Span| {
        trials.budget.spent() >= limit || can_remove(trials, span, &scanned)
    };
    let mut needless = Vec::new();
    for &(span, name) in rewritten.preferences.needless.iter().filter(|(span, _)| is_open(span)) {
        // One that has no rival in its own rule can still have one where that rule is written out.
        if !is_scanned(span) && (!is_written_out(trials, span) || is_idle(trials, span)) {
            needless.push((span, name));
        }
    }
    let with_rivals = tries_with_rivals(rewritten)
        .into_iter()
        .filter(|span| rewritten.undecided.is_empty() && is_open(span));
    for span in without_plain_ambiguity(rewritten, with_rivals.collect()) {
        let is_needless = match is_scanned(span) {
            true if trials.budget.spent() >= limit => false,
            true => {
                let trial = trials.run(attributes::without(trials.grammar, span), None);
                trial.is_some_and(|trial| trial.decides_all() && trials.needs_no_guard(span, &trial))
            }
            false => is_idle(trials, span),
        };
        if is_needless {
            needless.push((span, "`#[try]`"));
        }
    }
    for (span, name) in needless {
        let mut problem = Problem::new(
            Code::NeedlessPrefer,
            span,
            format!("there is no conflict for this {name} to settle"),
        );
        problem
            .remedies
            .push(Remedy::new(format!("remove the {name}"), vec![(span, String::new())]).neutral());
        report.add(problem);
    }
}

fn tries_with_rivals(rewritten: &Rewritten) -> Vec<Span> {
    let winners = rewritten
        .preferences
        .all
        .iter()
        .map(|each| &rewritten.unresolved.routines[each.routine].branches[each.winner]);
    sorted_unique(winners.filter_map(|winner| winner.guard.tried))
}

/// The choices that are scanned, each with its `#[try]`.
fn scanned(rewritten: &Rewritten) -> FxHashSet<(Origin, Option<Span>)> {
    let mut choices = FxHashSet::default();
    for (&routine, scan) in &rewritten.scans {
        let branches = &rewritten.program.routines[routine].branches;
        choices.extend(
            scan.probes
                .iter()
                .map(|probe| (branches[probe.branch].origin, branches[probe.branch].guard.tried)),
        );
    }
    choices
}

/// Whether rewriting may have moved the attribute at `span` into another decision.
fn is_written_out(trials: &Trials<'_>, span: Span) -> bool {
    let has_it = |rule: RuleId| trials.grammar.rules[rule].extent.contains(span);
    trials
        .rewritten
        .changes
        .iter()
        .any(|&(rule, change)| has_it(rule) || change.written_out().is_some_and(has_it))
}

/// Whether there is no new conflict without the attribute, and no scan takes its place.
fn can_remove(trials: &mut Trials<'_>, span: Span, earlier: &FxHashSet<(Origin, Option<Span>)>) -> bool {
    let Some(trial) = trials.run(attributes::without(trials.grammar, span), None) else { return false };
    trial.decides_all() && scanned(&trial.rewritten).is_subset(earlier)
}

/// Leaves out the `#[try]`s that are plainly needed, which saves a trial for each.
fn without_plain_ambiguity(rewritten: &Rewritten, mut spans: Vec<Span>) -> Vec<Span> {
    if spans.is_empty() {
        return spans;
    }
    let lookahead = Lookahead::new(&rewritten.unresolved);
    for each in &rewritten.preferences.all {
        if spans.contains(&each.span) {
            let branches = &rewritten.unresolved.routines[each.routine].branches;
            let mut question = Question::new(
                each.routine,
                &[each.winner, each.loser].map(|index| branches[index].clone()),
                1,
            );
            question.candidates.iter_mut().for_each(|candidate| candidate.is_guarded = false);
            if lookahead.plain_ambiguities(&question, &mut rewritten.budget.fresh(1)).next().is_some() {
                spans.retain(|&span| span != each.span);
            }
        }
    }
    spans
}
