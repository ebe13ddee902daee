//! Turns `#[prefer]` into a condition on the other branches: they are not taken on the preferred one's tokens.
//! In that form it keeps its meaning, and settles nothing else, wherever a branch is later substituted.
//!
//! This also lists what each `#[prefer]` and `#[try]` wins against, for the warnings about them.

use super::factor::Factoring;
use super::{Change, Changes};
use crate::analysis::lookahead::{Lookahead, Question};
use crate::analysis::steps::{Branch, Origin, Program};
use crate::support::bnf::{RuleId, TokenSet};
use crate::support::sorted::sorted_unique;
use crate::support::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// One branch that `#[prefer]` or `#[try]` lets win against another.
#[derive(Clone)]
pub struct Preference {
    /// Where the attribute stands.
    pub span: Span,
    pub routine: RuleId,
    pub winner: usize,
    pub loser: usize,
    /// The tokens that both can start with.
    pub tokens: TokenSet,
}

#[derive(Clone, Default)]
pub struct Preferences {
    pub all: Vec<Preference>,
    /// The attributes that win against nothing, and their names.
    pub needless: Vec<(Span, &'static str)>,
    /// The choices that lose all their tokens, and the `#[prefer]` that takes them.
    pub never_chosen: Vec<(Origin, Span)>,
}

pub fn settle(program: &mut Program, as_written: bool, changes: &mut Changes) -> Preferences {
    let mut roots = program.reachable();
    let mut preferences = Preferences::default();
    roots.retain(|&id| program.routines[id].branches.iter().any(|branch| branch.attribute().is_some()));
    if roots.is_empty() {
        return preferences;
    }
    let mut lookahead = Lookahead::new(program);
    // A choice can have several copies. It is never chosen only if that holds for all.
    let mut beaten_by: FxHashMap<Origin, Option<Span>> = FxHashMap::default();
    let mut attributes = Vec::new();
    for root in roots {
        let mut factoring = Factoring::new(program, &mut lookahead, root);
        let mut own_attributes = Vec::new();
        let mut has_ties = false;
        while let Some(routine) = factoring.open.pop() {
            let mut branches = factoring.program.routines[routine].branches.clone();
            let written: Vec<_> = branches.iter().map(|branch| (branch.origin, branch.symbols())).collect();
            // `#[prefer] "if" c s "else" s | "if" c s` means the choice where the two part.
            if !as_written && factoring.factor_all(&mut branches, |branch| branch.prefer.is_some()) {
                changes.insert((factoring.program.routines[root].owner, Change::Factored));
            }
            own_attributes.extend(branches.iter().filter_map(Branch::attribute));
            let tokens = factoring.lookahead.first_tokens(&Question::new(root, &branches, 1));
            let mut beaten = vec![None; branches.len()];
            for winner in 0..branches.len() {
                let Some((span, _)) = branches[winner].attribute() else { continue };
                for loser in 0..branches.len() {
                    has_ties |= winner != loser
                        && [winner, loser].iter().all(|&index| branches[index].prefer.is_some())
                        && tokens[winner].overlaps(&tokens[loser]);
                    if !wins(&branches, winner, loser) {
                        continue;
                    } else if branches[winner].prefer.is_some() {
                        let unless = &mut branches[loser].guard.unless;
                        unless.add_all(&tokens[winner]);
                        beaten[loser] = tokens[loser].is_subset(unless).then_some(span);
                    }
                    let tokens = tokens[winner].intersection(&tokens[loser]);
                    preferences.all.extend((!tokens.is_empty()).then_some(Preference {
                        span,
                        routine,
                        winner,
                        loser,
                        tokens,
                    }));
                }
            }
            for (branch, beaten) in branches.iter_mut().zip(beaten) {
                branch.prefer = None;
                // A shared prefix has the origin of its first branch, whose own fate is decided after it.
                if !written.contains(&(branch.origin, branch.symbols())) {
                    continue;
                }
                beaten_by
                    .entry(branch.origin)
                    .and_modify(|earlier| *earlier = earlier.and(beaten))
                    .or_insert(beaten);
            }
            factoring.program.routines[routine].branches = branches;
        }
        // In a tie each `#[prefer]` keeps the other from winning.
        if !has_ties {
            attributes.extend(own_attributes);
        }
    }
    let winning: FxHashSet<Span> = preferences.all.iter().map(|preference| preference.span).collect();
    preferences.needless = sorted_unique(attributes.into_iter().filter(|(span, _)| !winning.contains(span)));
    preferences.never_chosen =
        sorted_unique(beaten_by.into_iter().filter_map(|(origin, span)| Some((origin, span?))));
    preferences
}

/// Predicates and `#[try]`s are tested first, in order, so `#[prefer]` has no say about those branches.
fn wins(branches: &[Branch], winner: usize, loser: usize) -> bool {
    let is_tested = branches[loser].guard.settles_conflicts();
    match branches[winner].prefer {
        Some(_) => {
            branches[loser].prefer.is_none() && !is_tested && !branches[winner].guard.settles_conflicts()
        }
        None => winner < loser || !is_tested,
    }
}
