//! Lookahead and guards, joined into one tree of tests for each routine.

use super::{Choice, Messages, NoteId};
use crate::analysis::lookahead::{Arm, Trie};
use crate::analysis::steps::{Branch, Program};
use crate::front::grammar::PredicateId;
use crate::support::bnf::{RuleId, Shortest, TokenSet};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    Take(usize),
    Fail(NoteId),
    /// By the current token.
    Predict {
        arms: Vec<(TokenSet, Decision)>,
        otherwise: Box<Decision>,
    },
    /// By a later one. The note has the tokens that fit there.
    Peek {
        ahead: usize,
        note: NoteId,
        arms: Vec<(TokenSet, Decision)>,
        otherwise: Box<Decision>,
    },
    /// Take the branch if all the tests hold.
    If {
        tests: Vec<Test>,
        branch: usize,
        otherwise: Box<Decision>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Level(u8),
    Open(u8),
    Predicate(PredicateId),
}

/// A branch that can match nothing is taken on every token that fits no other. The error then comes at the
/// same token, but in the caller, which knows what can really follow.
pub fn choice(
    program: &Program,
    id: RuleId,
    arms: &[Arm],
    shortest: &Shortest,
    messages: &mut Messages,
) -> Choice {
    let branches = &program.routines[id].branches;
    let k = arms.iter().map(Arm::k).max().unwrap_or(1);
    // A named rule looks before it starts, so that the error is in its name.
    if let [only] = branches.as_slice()
        && tests(only).is_empty()
        && !messages.is_named(id)
    {
        return Choice { decision: Decision::Take(0), k, note: None };
    }
    let note = messages.first_note(program, id);
    let nullable = || (0..branches.len()).filter(|&index| shortest.all_nullable(&branches[index].symbols()));
    let is_guarded = |&index: &usize| branches[index].guard.predicate.is_some();
    let empty = nullable()
        .filter(|index| !is_guarded(index))
        .min_by_key(|&index| !branches[index].guard.unless.is_empty());
    let mut builder =
        Builder { branches, default: empty.map_or(Decision::Fail(note), Decision::Take), messages };

    let otherwise =
        builder.guarded(&nullable().filter(is_guarded).collect::<Vec<_>>(), builder.default.clone());
    let mut decided: Vec<(TokenSet, Decision)> = Vec::new();
    for arm in arms {
        let then = arm
            .then
            .as_ref()
            .map(|trie| builder.trie(trie, 1, None))
            .unwrap_or_else(|| builder.default.clone());
        decided.push((arm.tokens.clone(), builder.guarded(&arm.guarded, then)));
    }
    decided.retain(|(_, decision)| *decision != otherwise);
    Choice {
        decision: Decision::Predict { arms: decided, otherwise: Box::new(otherwise) },
        k,
        note: Some(note),
    }
}

fn tests(branch: &Branch) -> Vec<Test> {
    let guard = &branch.guard;
    guard
        .level
        .map(Test::Level)
        .into_iter()
        .chain(guard.nonassoc.map(Test::Open))
        .chain(guard.predicate.map(Test::Predicate))
        .collect()
}

struct Builder<'a> {
    branches: &'a [Branch],
    default: Decision,
    messages: &'a mut Messages,
}

impl Builder<'_> {
    fn guarded(&self, branches: &[usize], otherwise: Decision) -> Decision {
        branches.iter().rev().fold(otherwise, |otherwise, &branch| self.take(branch, otherwise))
    }

    fn take(&self, branch: usize, otherwise: Decision) -> Decision {
        let tests = tests(&self.branches[branch]);
        if tests.is_empty() {
            Decision::Take(branch)
        } else {
            Decision::If { tests, branch, otherwise: Box::new(otherwise) }
        }
    }

    /// `instead` is the branch that gets furthest if a predicate refuses the one that fits.
    fn trie(&mut self, trie: &Trie, ahead: usize, instead: Option<usize>) -> Decision {
        let take = |this: &Self, branch: usize| {
            let instead = instead.filter(|_| this.branches[branch].guard.predicate.is_some());
            this.take(
                branch,
                instead.map_or(this.default.clone(), |instead| this.take(instead, this.default.clone())),
            )
        };
        let (arms, fallback, viable) = match trie {
            Trie::Take(branch) => return take(self, *branch),
            Trie::Peek { arms, fallback, viable, .. } => (arms, fallback, viable),
        };
        let otherwise = Box::new(take(self, *fallback));
        let instead =
            Some(*fallback).filter(|&branch| self.branches[branch].guard.predicate.is_none()).or(instead);
        let arms =
            arms.iter().map(|(tokens, trie)| (tokens.clone(), self.trie(trie, ahead + 1, instead))).collect();
        Decision::Peek { ahead, note: self.messages.note(viable.clone()), arms, otherwise }
    }
}
