//! Lookahead and guards, joined into one tree of tests for each routine.

use super::{Choice, Messages, NoteId};
use crate::analysis::lookahead::{Arm, Lookahead, Question, Trie};
use crate::analysis::rewrite::{self, Rewritten};
use crate::analysis::steps::{Branch, Op};
use crate::front::grammar::{Grammar, PredicateId};
use crate::support::bnf::{RuleId, TokenSet};
use crate::support::ids::{IdVec, define_id};
use rustc_hash::FxHashMap;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decision {
    Take(usize),
    Fail(NoteId),
    /// By the current token.
    Predict {
        arms: Vec<(TokenSet, Decision)>,
        otherwise: Box<Decision>,
    },
    /// By the token that is `ahead` after the current one. The note has the tokens that are expected there.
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
    /// By whether a scan of the probe succeeds.
    Scan {
        probe: ProbeId,
        then: Box<Decision>,
        otherwise: Box<Decision>,
    },
}

impl Decision {
    /// Adds the different decisions that peeking and scanning can lead to.
    pub(super) fn add_outcomes<'a>(&'a self, outcomes: &mut Vec<&'a Self>) {
        match self {
            Self::Peek { arms, otherwise, .. } => {
                arms.iter()
                    .map(|(_, arm)| arm)
                    .chain([&**otherwise])
                    .for_each(|each| each.add_outcomes(outcomes));
            }
            Self::Scan { then, otherwise, .. } => {
                [then, otherwise].iter().for_each(|each| each.add_outcomes(outcomes))
            }
            _ if outcomes.contains(&self) => {}
            _ => outcomes.push(self),
        }
    }
}

define_id!(ProbeId);

/// What a scan reads.
pub struct Probe {
    pub routine: RuleId,
    pub branch: usize,
    /// Only steps that parse.
    pub ops: Vec<Op>,
    /// The tokens that may come after them, and the note of those.
    pub follow: TokenSet,
    pub note: NoteId,
    /// It belongs to the branch that remains when the scans of the others have failed, and only has to get as far as
    /// they did. It keeps that branch's actions from running when the error is inside one of the others.
    pub is_fallback: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Level(u8),
    Open(u8),
    Predicate(PredicateId),
}

pub struct Decider<'a> {
    rewritten: &'a Rewritten,
    /// A grammar without actions needs no fallback probes, since a wrong branch has no effects before it fails.
    has_actions: bool,
    pub lookahead: Lookahead,
    pub messages: Messages,
    pub probes: IdVec<ProbeId, Probe>,
}

impl<'a> Decider<'a> {
    pub fn new(grammar: &Grammar, rewritten: &'a Rewritten) -> Self {
        let lookahead = Lookahead::new(&rewritten.program);
        let messages = Messages::new(grammar, &rewritten.program, &rewritten.unresolved, &lookahead);
        let has_actions =
            !grammar.actions.is_empty() || grammar.tokens.iter().any(|token| token.action.is_some());
        Self { rewritten, has_actions, lookahead, messages, probes: IdVec::default() }
    }

    /// `None` if the routine has a conflict.
    ///
    /// A nullable branch is the default: it is taken on every token that fits no other, without a test of FOLLOW. An
    /// error is then found at the same token, but in a caller, which knows what can really follow.
    pub fn choice(&mut self, id: RuleId) -> Option<Choice> {
        let Rewritten { program, scans, k, .. } = self.rewritten;
        let branches = &program.routines[id].branches;
        let arms = match scans.get(&id) {
            Some(scan) => scan.arms.clone(),
            None => self.lookahead.decide(&Question::new(id, branches, *k)).ok()?,
        };
        let k = arms.iter().map(Arm::k).max().unwrap_or(1);
        // A single branch needs no decision. But a rule with `#[name]` still tests its first token, so that an error
        // there says that the rule was expected.
        if let [only] = branches.as_slice()
            && tests(only).is_empty()
            && !self.messages.is_named(id)
        {
            return Some(Choice { decision: Decision::Take(0), k, note: None });
        }
        let note = self.messages.first_note(program, id);
        let is_nullable = |&index: &usize| self.lookahead.shortest.all_nullable(&branches[index].symbols());
        let (guarded, unguarded): (Vec<usize>, Vec<usize>) = (0..branches.len())
            .filter(is_nullable)
            .partition(|&index| branches[index].guard.predicate.is_some());
        let empty = unguarded.into_iter().min_by_key(|&index| !branches[index].guard.unless.is_empty());
        let (probes, fallbacks) = self.add_probes(id);
        let default = empty.map_or(Decision::Fail(note), Decision::Take);
        let mut builder = Builder { branches, default, messages: &mut self.messages, fallbacks: None, note };

        let otherwise = builder.guarded(&guarded, &FxHashMap::default(), builder.default.clone());
        let mut decided: Vec<(TokenSet, Decision)> = Vec::new();
        for arm in arms {
            builder.fallbacks =
                arm.guarded.iter().any(|branch| probes.contains_key(branch)).then_some(&fallbacks);
            let then = arm.then.as_ref().map(|trie| builder.trie(trie, 1, None));
            let then = then.unwrap_or_else(|| builder.default.clone());
            decided.push((arm.tokens, builder.guarded(&arm.guarded, &probes, then)));
        }
        decided.retain(|(_, decision)| *decision != otherwise);
        Some(Choice {
            decision: Decision::Predict { arms: decided, otherwise: Box::new(otherwise) },
            k,
            note: Some(note),
        })
    }

    /// The routine's probes and its fallbacks, by branch.
    fn add_probes(&mut self, routine: RuleId) -> (Probes, Probes) {
        let Some(scan) = self.rewritten.scans.get(&routine) else { return Default::default() };
        let fallbacks =
            if self.has_actions && !scan.probes.is_empty() { scan.fallbacks.as_slice() } else { &[] };
        let mut add = |probe: &rewrite::Probe, is_fallback: bool| {
            let steps = self.rewritten.program.routines[routine].branches[probe.branch].prefix(probe.length);
            let ops = steps.iter().map(|step| step.op).filter(|op| op.parses()).collect();
            let branch = probe.branch;
            let follow = probe.follow.clone();
            let note = self.messages.note(follow.clone());
            (branch, self.probes.push(Probe { routine, branch, ops, follow, note, is_fallback }))
        };
        let probes = scan.probes.iter().map(|probe| add(probe, false)).collect();
        (probes, fallbacks.iter().map(|probe| add(probe, true)).collect())
    }
}

type Probes = FxHashMap<usize, ProbeId>;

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
    /// In an arm that scans, the probes that test the branches which are left.
    fallbacks: Option<&'a Probes>,
    note: NoteId,
}

impl Builder<'_> {
    fn guarded(&self, branches: &[usize], probes: &Probes, otherwise: Decision) -> Decision {
        branches.iter().rev().fold(otherwise, |otherwise, &branch| {
            let Some(&probe) = probes.get(&branch) else { return self.take(branch, otherwise) };
            // If the scan finds an operator whose level is too low here, take the default and leave it to an outer
            // call.
            let refused =
                if self.branches[branch].guard.predicate.is_some() { &otherwise } else { &self.default };
            Decision::Scan {
                probe,
                then: Box::new(self.take(branch, refused.clone())),
                otherwise: Box::new(otherwise),
            }
        })
    }

    fn take(&self, branch: usize, otherwise: Decision) -> Decision {
        let tests = tests(&self.branches[branch]);
        if tests.is_empty() {
            Decision::Take(branch)
        } else {
            Decision::If { tests, branch, otherwise: Box::new(otherwise) }
        }
    }

    /// If the branch that fits has a predicate, and that is false, `instead` is taken: the branch without one that
    /// matches the most tokens.
    fn trie(&mut self, trie: &Trie, ahead: usize, instead: Option<usize>) -> Decision {
        let take = |this: &Self, branch: usize| {
            let instead = instead.filter(|_| this.branches[branch].guard.predicate.is_some());
            let refused =
                instead.map_or(this.default.clone(), |instead| this.take(instead, this.default.clone()));
            let then = this.take(branch, refused);
            match this.fallbacks.and_then(|probes| probes.get(&branch)) {
                Some(&probe) => Decision::Scan {
                    probe,
                    then: Box::new(then),
                    otherwise: Box::new(Decision::Fail(this.note)),
                },
                None => then,
            }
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
        Decision::Peek { ahead, note: self.messages.note_ahead(viable.clone(), ahead), arms, otherwise }
    }
}
