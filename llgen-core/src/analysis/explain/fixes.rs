//! The edits for one round of `llgen fix`. No report is made, so a round takes a small part of the time of a check.

use super::attributes::{self, Attribute, Target};
use super::disputes::{self, Dispute};
use super::loss::{Finder, Reference};
use super::needless;
use super::remedies::winners;
use super::text::action;
use super::trials::{Trial, Trials};
use crate::analysis::lookahead::{Arm, Lookahead, Question};
use crate::analysis::rewrite::Rewritten;
use crate::analysis::steps::Choice;
use crate::front::grammar::Grammar;
use crate::support::diagnostic::{Remedy, Report};
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;

#[derive(Clone, Copy)]
pub enum Policy<'a> {
    /// Only remedies that keep the language and its trees.
    Neutral,
    /// Also attributes, for the choice that is written first. Earlier rounds have written the attributes at these spans.
    First(&'a [Span]),
}

/// An option bears on every conflict, so one that helps is the only edit of its round.
/// `report` says which warnings are allowed.
pub fn fixes(grammar: &Grammar, rewritten: &Rewritten, policy: Policy<'_>, report: &Report) -> Vec<Remedy> {
    let mut lookahead = Lookahead::new(&rewritten.program);
    let disputes = disputes::find(rewritten, &mut lookahead);
    let mut trials = Trials::new(grammar, rewritten, &disputes);
    let mut open = disputes.iter().filter(|dispute| !dispute.is_plainly_ambiguous);
    if let Some(option) = open.find_map(|dispute| trials.options(dispute, &mut lookahead).into_iter().next())
    {
        return vec![option];
    }
    let mut remedies = match policy {
        Policy::Neutral => Vec::new(),
        Policy::First(written) => {
            let mut remedies = attributes_for_all(&mut trials, &disputes);
            let overtaken = overtaken(rewritten, &lookahead, written);
            remedies
                .extend(attributes::with(grammar, Attribute::Try, &overtaken).map(|edited| edited.remedy));
            remedies
        }
    };
    if remedies.is_empty() {
        let mut report = report.blank();
        needless::report(&mut trials, &mut report);
        remedies.extend(report.into_problems().into_iter().flat_map(|problem| problem.remedies));
    }
    remedies
}

fn attributes_for_all(trials: &mut Trials<'_>, disputes: &[Dispute]) -> Vec<Remedy> {
    // Other conflicts often go away with the plain ambiguities, and would get attributes that they do not need.
    let (plain, others): (Vec<&Dispute>, Vec<&Dispute>) =
        disputes.iter().partition(|dispute| dispute.is_plainly_ambiguous);
    let mut remedies: Vec<Remedy> =
        plain.into_iter().filter_map(|dispute| for_the_first(trials, dispute)).collect();
    if remedies.is_empty() {
        remedies.extend(others.into_iter().filter_map(|dispute| for_the_first(trials, dispute)));
    }
    // In a large grammar a trial can run out of work. The next round then shows what the attribute has done.
    if remedies.is_empty() && trials.rewritten.is_exhausted() {
        let untried =
            |dispute: &Dispute| attributes::with(trials.grammar, Attribute::Try, &winners(&dispute.pairs));
        remedies.extend(disputes.iter().filter_map(untried).map(|edited| edited.remedy));
    }
    remedies
}

/// `#[prefer]` needs no scan, but `#[try]` loses less. So it is `#[prefer]` only where that is shown to lose nothing.
fn for_the_first(trials: &mut Trials<'_>, dispute: &Dispute) -> Option<Remedy> {
    let preferred = trials.in_order(dispute, Attribute::Prefer).filter(Trial::is_settled);
    let is_preferred = preferred.as_ref().is_some_and(|trial| is_harmless(trials.rewritten, trial));
    let tried =
        if is_preferred { None } else { trials.in_order(dispute, Attribute::Try).filter(Trial::is_settled) };
    let Some(Trial { edited, rewritten, .. }) = tried.or(preferred) else { return trials.levels(dispute) };
    let mut remedy = edited.remedy;
    if !is_preferred
        && let Some(dead) = Finder::new(&edited.grammar, &rewritten).find_dead_choice(&edited.preferences)
    {
        remedy.message +=
            &format!("; no input is left on which the parser would {}", action(&edited.grammar, dead));
    }
    Some(remedy)
}

fn is_harmless(earlier: &Rewritten, trial: &Trial) -> bool {
    let Trial { edited, rewritten, .. } = trial;
    rewritten.preferences.never_chosen.len() == earlier.preferences.never_chosen.len()
        && Finder::new(&edited.grammar, rewritten)
            .rules_out_loss(&edited.preferences, &mut Reference::grammar(rewritten))
}

/// A `#[try]` is tested before all choices that have none. These are the earlier ones that it would so win against.
fn overtaken(rewritten: &Rewritten, lookahead: &Lookahead, tries: &[Span]) -> Vec<Target> {
    let mut targets = Vec::new();
    for (&routine, scan) in &rewritten.scans {
        let branches = &rewritten.program.routines[routine].branches;
        let first = lookahead.first_tokens(&Question::new(routine, branches, 1));
        for Arm { tokens, guarded, .. } in &scan.arms {
            let is_written =
                |&&index: &&usize| branches[index].guard.tried.is_some_and(|span| tries.contains(&span));
            let Some(&last) = guarded.iter().filter(is_written).max() else { continue };
            for (branch, first) in branches[..last].iter().zip(&first) {
                if branch.origin.choice == Choice::Alternative
                    && branch.origin != branches[last].origin
                    && !branch.guard.settles_conflicts()
                    && first.overlaps(tokens)
                {
                    targets.push(Target { span: branch.origin.span, is_repeat: false });
                }
            }
        }
    }
    sorted_unique(targets)
}
