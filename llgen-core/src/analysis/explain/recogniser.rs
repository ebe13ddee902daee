//! Whether a short input is a sentence: of the grammar as written, or for the parser that llgen would generate.
//!
//! It follows every branch that may be taken, so it also works where a predicate or a conflict leaves that open.

use crate::analysis::plan::{Decider, Decision, Test};
use crate::analysis::steps::{Op, Origin, Program};
use crate::support::bnf::{RuleId, TokenId};
use crate::support::sorted::sorted_unique;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The calls that may be open at once. A macro has only the compiler's stack.
const DEEPEST: usize = 400;

/// The tokens read, and the non-associative levels that were closed since the last of them.
type Point = (usize, u64);

pub struct Recogniser<'a> {
    program: &'a Program,
    /// `None` for the grammar as written, where every branch that operator levels allow is followed.
    decider: Option<Decider<'a>>,
    /// `None` for a routine with a conflict.
    decisions: FxHashMap<RuleId, Option<Rc<Decision>>>,
    input: Vec<TokenId>,
    ends: FxHashMap<(RuleId, u8, Point), Vec<Point>>,
    depth: usize,
    /// The choices that it has read to their end, in any input.
    pub taken: FxHashSet<Origin>,
    pub work: usize,
}

impl<'a> Recogniser<'a> {
    pub fn new(program: &'a Program, decider: Option<Decider<'a>>) -> Self {
        Self {
            program,
            decider,
            decisions: FxHashMap::default(),
            input: Vec::new(),
            ends: FxHashMap::default(),
            depth: 0,
            taken: FxHashSet::default(),
            work: 0,
        }
    }

    /// For the grammar's entry with this number. `None` if the input nests too deeply to tell.
    pub fn accepts(&mut self, entry: usize, input: &[TokenId]) -> Option<bool> {
        self.input = input.to_vec();
        self.ends = FxHashMap::default();
        self.depth = 0;
        Some(self.call(self.program.entries[entry], 0, (0, 0))?.iter().any(|end| end.0 == input.len()))
    }

    fn token(&self, at: usize) -> TokenId {
        self.input.get(at).copied().unwrap_or(TokenId::END)
    }

    /// Where the routine can end.
    fn call(&mut self, routine: RuleId, level: u8, at: Point) -> Option<Vec<Point>> {
        if let Some(known) = self.ends.get(&(routine, level, at)) {
            return Some(known.clone());
        }
        self.depth += 1;
        if self.depth > DEEPEST {
            return None;
        }
        let program = self.program;
        let mut ends = Vec::new();
        for branch in self.branches(routine, level, at)? {
            let branch = &program.routines[routine].branches[branch];
            let own = self.run(branch.steps.iter().map(|step| step.op), level, at)?;
            if !own.is_empty() {
                self.taken.insert(branch.origin);
            }
            ends.extend(own);
        }
        self.depth -= 1;
        let ends = sorted_unique(ends);
        self.ends.insert((routine, level, at), ends.clone());
        Some(ends)
    }

    fn run(&mut self, ops: impl Iterator<Item = Op>, level: u8, start: Point) -> Option<Vec<Point>> {
        let mut points = vec![start];
        for op in ops.filter(|op| op.parses()) {
            self.work += 1;
            for (read, closed) in std::mem::take(&mut points) {
                match op {
                    Op::Match(token) => points.extend((token == self.token(read)).then_some((read + 1, 0))),
                    Op::Call(call) => {
                        points.extend(self.call(call.routine, call.level.unwrap_or(level), (read, closed))?)
                    }
                    Op::Close(level) => points.push((read, closed | 1 << level)),
                    _ => {}
                }
            }
            points = sorted_unique(points);
            if points.is_empty() {
                break;
            }
        }
        Some(points)
    }

    /// A routine with a conflict has no decision, but a `#[try]` in it will still win where its text fits.
    fn after_tries(&mut self, id: RuleId, open: Vec<usize>, level: u8, at: Point) -> Option<Vec<usize>> {
        for &index in &open {
            let branch = &self.program.routines[id].branches[index];
            let (Some(decider), Some(length)) = (&self.decider, branch.tried_length()) else { continue };
            let follow = decider.lookahead.next_tokens(&branch.symbols()[length..], id);
            let ends = self.run(branch.prefix(length).iter().map(|step| step.op), level, at)?;
            if branch.guard.predicate.is_none() && ends.iter().any(|end| follow.contains(self.token(end.0))) {
                return Some(vec![index]);
            }
        }
        Some(open)
    }

    /// The branches that may be taken.
    fn branches(&mut self, routine: RuleId, level: u8, at: Point) -> Option<Vec<usize>> {
        let decide = |decider: &mut Decider<'_>| Some(Rc::new(decider.choice(routine)?.decision));
        let decision =
            self.decisions.entry(routine).or_insert_with(|| self.decider.as_mut().and_then(decide)).clone();
        let is_open = |nonassoc: u8| at.1 >> nonassoc & 1 == 0;
        let Some(mut decision) = decision.as_deref() else {
            let branches =
                self.program.routines[routine].branches.iter().enumerate().filter(|(_, branch)| {
                    let guard = &branch.guard;
                    guard.allows_operator(level, at.1)
                        && (self.decider.is_none() || !guard.unless.contains(self.token(at.0)))
                });
            let branches = branches.map(|(index, _)| index).collect();
            return self.after_tries(routine, branches, level, at);
        };
        let mut possible = Vec::new();
        loop {
            decision = match decision {
                Decision::Take(branch) => return Some([possible, vec![*branch]].concat()),
                Decision::Fail(_) => return Some(possible),
                Decision::Predict { arms, otherwise } | Decision::Peek { arms, otherwise, .. } => {
                    let ahead = if let Decision::Peek { ahead, .. } = decision { *ahead } else { 0 };
                    let token = self.token(at.0 + ahead);
                    arms.iter().find(|(tokens, _)| tokens.contains(token)).map_or(otherwise, |(_, then)| then)
                }
                Decision::If { tests, branch, otherwise } => {
                    let can_hold = |test: &Test| match *test {
                        Test::Level(own) => own >= level,
                        Test::Open(nonassoc) => is_open(nonassoc),
                        Test::Predicate(_) => true,
                    };
                    if tests.iter().all(can_hold) {
                        possible.push(*branch);
                        if !tests.iter().any(|test| matches!(test, Test::Predicate(_))) {
                            return Some(possible);
                        }
                    }
                    otherwise
                }
                Decision::Scan { probe, then, otherwise } => {
                    let probe = &self.decider.as_ref()?.probes[*probe];
                    let ops = probe.ops.clone();
                    let follow = probe.follow.clone();
                    let is_fallback = probe.is_fallback;
                    let fits = is_fallback
                        || self
                            .run(ops.into_iter(), level, at)?
                            .iter()
                            .any(|end| follow.contains(self.token(end.0)));
                    if fits { then } else { otherwise }
                }
            };
        }
    }
}
