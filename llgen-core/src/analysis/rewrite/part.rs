//! Rewrites only the rules that an edit of the grammar bears on, so that trying a remedy takes little time.
//!
//! An edit that keeps the language of each rule cannot spoil a decision elsewhere, unless the edited rule was written
//! out there. So all other rules take over the routines that rewriting has already made for them.

use super::{Rewritten, prepare, resolve};
use crate::analysis::steps::{Op, Origin, Program, Routine, Var};
use crate::front::grammar::{Grammar, PredicateId};
use crate::support::bnf::RuleId;
use crate::support::diagnostic::Report;
use crate::support::ids::{Id, IdVec};
use crate::support::work;
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub struct Part<'a> {
    /// The result for the grammar before the edit.
    pub earlier: &'a Rewritten,
    /// The rules that were edited, or that have the conflict.
    pub rules: FxHashSet<RuleId>,
    /// The choices of the conflict that the edit is for.
    pub disputed: &'a FxHashSet<Origin>,
    /// The choices of all conflicts. The other conflicts count as settled.
    pub conflicting: &'a FxHashSet<Origin>,
    /// A predicate that no rule has. It settles those other conflicts that are in the same decision.
    pub stand_in: PredicateId,
    pub is_hasty: bool,
}

/// The result makes no parser: its undecided routines are only those of the part.
pub fn rewrite_part(grammar: &Grammar, part: &Part<'_>, report: &mut Report) -> Rewritten {
    let (mut start, written) = prepare(grammar, &part.earlier.budget, report);
    let rules = affected_rules(grammar, part);
    let mut left_alone = settle_other_conflicts(&mut start.program, part, &rules);
    left_alone.extend(proved_earlier(&start.program, part));
    let ids = adopt(&mut start.program, &part.earlier.program, grammar, &rules);
    for id in part.earlier.program.reachable() {
        let Some(adopted) = ids[id] else { continue };
        left_alone.insert(adopted);
        start.scans.extend(part.earlier.scans.get(&id).map(|scan| (adopted, scan.clone())));
    }
    start.left_alone = Some(Arc::new(left_alone));
    let least = if part.is_hasty { 0 } else { work::TRIAL / 6 };
    start.budget = start.budget.fresh(least + work::scaled(work::TRIAL, written.vars.len()));
    start.has_given_up = part.is_hasty;
    let rewritten = resolve(grammar, start, &written, report);
    Rewritten { errors: report.error_count(), ..rewritten }
}

/// The part's rules, and all that hold something of theirs.
fn affected_rules(grammar: &Grammar, part: &Part<'_>) -> FxHashSet<RuleId> {
    let program = &part.earlier.program;
    let mut rules = part.rules.clone();
    let is_of_part =
        |origin: Origin| part.rules.iter().any(|&rule| grammar.rules[rule].extent.contains(origin.span));
    for routine in program.routines.iter() {
        if routine.branches.iter().any(|branch| is_of_part(branch.origin)) {
            rules.insert(routine.owner);
        }
    }
    loop {
        let count = rules.len();
        for &(outer, change) in &part.earlier.changes {
            if change.written_out().is_some_and(|inner| rules.contains(&inner)) {
                rules.insert(outer);
            }
        }
        if rules.len() == count {
            return rules;
        }
    }
}

/// Gives the routines that have only other conflicts. Where those share a routine with the disputed choices, their
/// branches get the stand-in predicate.
fn settle_other_conflicts(
    program: &mut Program,
    part: &Part<'_>,
    rules: &FxHashSet<RuleId>,
) -> FxHashSet<RuleId> {
    let is_other = |origin: &Origin| part.conflicting.contains(origin) && !part.disputed.contains(origin);
    let mut left_alone = FxHashSet::default();
    for id in program.routines.ids() {
        let Routine { owner, branches, .. } = &mut program.routines[id];
        if rules.contains(owner) && branches.iter().any(|branch| part.disputed.contains(&branch.origin)) {
            for branch in branches.iter_mut().filter(|branch| is_other(&branch.origin)) {
                branch.guard.predicate.get_or_insert(part.stand_in);
            }
        } else if branches.iter().any(|branch| is_other(&branch.origin)) {
            left_alone.insert(id);
        }
    }
    left_alone
}

/// The routines without a disputed choice that a scan has decided. Its proof holds as before.
fn proved_earlier(program: &Program, part: &Part<'_>) -> Vec<RuleId> {
    let earlier = part.earlier;
    let scanning = earlier.scans.iter().filter(|(_, scan)| !scan.probes.is_empty());
    let branches = scanning.flat_map(|(&id, _)| &earlier.program.routines[id].branches);
    let proved: FxHashSet<Origin> =
        branches.filter(|branch| branch.guard.tried.is_none()).map(|branch| branch.origin).collect();
    let is_proved = |&id: &RuleId| {
        let mut origins = program.routines[id].branches.iter().map(|branch| branch.origin);
        origins.clone().any(|origin| proved.contains(&origin))
            && !origins.any(|origin| part.disputed.contains(&origin))
    };
    program.routines.ids().filter(|_| !part.disputed.is_empty()).filter(is_proved).collect()
}

/// Copies the routines of all but `rules` from `earlier`, and gives their new ids.
fn adopt(
    program: &mut Program,
    earlier: &Program,
    grammar: &Grammar,
    rules: &FxHashSet<RuleId>,
) -> IdVec<RuleId, Option<RuleId>> {
    let is_rule = |id: RuleId| id.index() < grammar.rules.len();
    let is_affected = |id: RuleId| rules.contains(&earlier.routines[id].original);
    let mut ids = earlier.routines.map(|_| None);
    let mut open: Vec<RuleId> = grammar.rules.ids().filter(|&id| !is_affected(id)).collect();
    open.iter().for_each(|&id| ids[id] = Some(id));
    let first_var = program.vars.len() as u32;
    earlier.vars.iter().for_each(|&ty| _ = program.vars.push(ty));
    while let Some(id) = open.pop() {
        let mut routine = earlier.routines[id].clone();
        let renumber = |var: &mut Var| var.0 += first_var;
        routine.params.iter_mut().for_each(renumber);
        for branch in &mut routine.branches {
            renumber(&mut branch.result);
            for step in &mut branch.steps {
                step.args.iter_mut().chain([&mut step.out]).for_each(renumber);
                let Op::Call(call) = &mut step.op else { continue };
                let callee = call.routine;
                if is_affected(callee) {
                    call.routine = earlier.routines[callee].original;
                    continue;
                }
                call.routine = *ids[callee].get_or_insert_with(|| {
                    open.push(callee);
                    program.helper(routine.owner, &[], routine.result).0
                });
            }
        }
        let Some(adopted) = ids[id] else { continue };
        let original = if is_rule(routine.original) { routine.original } else { adopted };
        program.routines[adopted] = Routine { original, ..routine };
    }
    ids
}
