//! `#[prefer]` to a condition on the other branches: they are not taken on the preferred one's tokens.
//!
//! In that form it keeps its meaning, and settles nothing else, wherever a branch is later substituted.

use super::factor::Factoring;
use super::{Change, Changes, Settings};
use crate::analysis::lookahead::{Lookahead, Question};
use crate::analysis::steps::{Choice, Origin, Program};
use crate::support::diagnostic::{Code, Problem, Report};
use crate::support::source::Span;
use std::collections::BTreeMap;

pub fn settle(program: &mut Program, settings: Settings, changes: &mut Changes, report: &mut Report) {
    let mut roots = program.reachable();
    roots.retain(|&id| program.routines[id].branches.iter().any(|branch| branch.prefer.is_some()));
    if roots.is_empty() {
        return;
    }
    let mut lookahead = Lookahead::new(program);
    let mut was_needed: BTreeMap<Span, bool> = BTreeMap::new();
    // For each choice, the preference that takes all its tokens, if one does in every copy of it.
    let mut beaten_by: BTreeMap<Origin, Option<Span>> = BTreeMap::new();
    for root in roots {
        let mut factoring = Factoring::new(program, &mut lookahead, root);
        while let Some(id) = factoring.open.pop() {
            let mut branches = factoring.program.routines[id].branches.clone();
            // `#[prefer] "if" c s "else" s | "if" c s` means the choice where the two part.
            if !settings.as_written && factoring.factor_all(&mut branches, |branch| branch.prefer.is_some()) {
                changes.insert((factoring.program.routines[root].owner, Change::Factored));
            }
            let tokens = factoring.lookahead.first_tokens(&Question::new(root, &branches, 1));
            let preferred: Vec<(usize, Span)> = branches
                .iter()
                .enumerate()
                .filter_map(|(index, branch)| Some((index, branch.prefer?)))
                .collect();
            let mut beaten = vec![None; branches.len()];
            for &(index, span) in &preferred {
                let needed = was_needed.entry(span).or_default();
                for other in
                    (0..branches.len()).filter(|&other| branches[other].prefer.is_none()).collect::<Vec<_>>()
                {
                    // A predicate settles its own conflicts, and is tried first in any case.
                    if branches[index].guard.predicate.is_none() && branches[other].guard.predicate.is_none()
                    {
                        *needed |= tokens[other].overlaps(&tokens[index]);
                        branches[other].guard.unless.add_all(&tokens[index]);
                        beaten[other] = tokens[other]
                            .clone()
                            .without(&branches[other].guard.unless)
                            .is_empty()
                            .then_some(span);
                    }
                }
            }
            for (branch, beaten) in branches.iter_mut().zip(beaten) {
                branch.prefer = None;
                beaten_by
                    .entry(branch.origin)
                    .and_modify(|earlier| *earlier = earlier.and(beaten))
                    .or_insert(beaten);
            }
            factoring.program.routines[id].branches = branches;
        }
    }
    for (span, _) in was_needed.into_iter().filter(|&(_, needed)| !needed) {
        report.add(
            Problem::new(Code::NeedlessPrefer, span, "there is no conflict for this `#[prefer]` to settle")
                .help("remove it"),
        );
    }
    for (origin, preferred) in beaten_by.into_iter().filter_map(|(origin, beaten)| Some((origin, beaten?))) {
        let message = match origin.choice {
            Choice::SkipOption => "this is never left out",
            Choice::StopRepeating | Choice::EndRule => "this never ends",
            _ => "this alternative is never chosen",
        };
        report.add(
            Problem::new(Code::NeverChosen, origin.span, message)
                .also(preferred, "the preferred choice takes every token that could decide otherwise")
                .help("drop `#[prefer]`, and let llgen look further ahead"),
        );
    }
}
