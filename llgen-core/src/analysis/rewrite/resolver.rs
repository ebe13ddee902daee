//! The ways to remove a conflict at one k, in the order they are tried: factoring, copies by context, and merging
//! with what follows. One that does not fully succeed is undone.

use super::absorb::absorb;
use super::determinize::{Effort, Failure, determinize};
use super::factor::Factoring;
use super::split::{Unsplit, split_by_context};
use super::{Change, Rewritten};
use crate::analysis::lookahead::{Lookahead, Question};
use crate::front::grammar::{Grammar, Options};
use crate::support::bnf::{RuleId, Symbol};
use crate::support::limits;
use crate::support::work;
use rustc_hash::FxHashSet;

/// How many callers up a conflict may be merged, and at how many calls each time.
const ABSORB_DEPTH: usize = 4;
const ABSORBED_CALLS: usize = 8;
/// After this many decisions have failed at one k, the grammar needs a larger one whatever happens to the others.
const FAILURES: usize = 6;

#[derive(Clone)]
pub struct Resolver<'a> {
    pub grammar: &'a Grammar,
    pub state: Rewritten,
    keeps_recovery: bool,
    /// The routines on which factoring diverges, and which are not factored again at a larger k.
    diverging: FxHashSet<RuleId>,
    /// If given, the other rules are left alone, and count as decided.
    pub only_rule: Option<RuleId>,
    /// For a preview: `run` ends once failures have taken `work::HASTY_RESOLVING`, and only those then count as undecided.
    pub is_hasty: bool,
    /// The current decision is given up once `state.budget` has spent this much.
    pub work_limit: usize,
}

impl<'a> Resolver<'a> {
    pub fn new(grammar: &'a Grammar, state: Rewritten, keeps_recovery: bool) -> Self {
        let diverging = FxHashSet::default();
        Self { grammar, state, keeps_recovery, diverging, only_rule: None, is_hasty: false, work_limit: 0 }
    }

    /// Rewrites whatever `k` tokens do not decide, as far as that succeeds.
    pub fn run(&mut self, k: usize) {
        self.state.k = k;
        let mut tried = FxHashSet::default();
        let mut failures = 0;
        let mut postponed = FxHashSet::default();
        let mut failed = FxHashSet::default();
        let mut wasted = 0;
        let budget = if self.is_hasty { work::HASTY_RESOLVING } else { work::RESOLVING };
        self.find_undecided();
        while !self.state.is_exhausted() {
            let untried: Vec<RuleId> =
                self.state.undecided.iter().copied().filter(|&id| tried.insert(id)).collect();
            if untried.is_empty() {
                return;
            }
            self.work_limit = work::REWRITING;
            for (routine, failure) in self.factor(untried, false) {
                let before = self.state.budget.spent();
                if !postponed.contains(&routine)
                    && self.start_on(routine, budget)
                    && let Err(failure) = self.split_or_absorb(routine, failure, ABSORB_DEPTH)
                {
                    self.diverging.extend((failure == Failure::Diverges).then_some(routine));
                    wasted += self.state.budget.spent() - before;
                    failed.extend(self.factor_identical(routine));
                    if self.is_hasty && wasted >= work::HASTY_RESOLVING {
                        self.find_undecided();
                        return self.state.undecided.retain(|routine| failed.contains(routine));
                    }
                    failures += 1;
                    if failures == FAILURES && k < self.grammar.options.lookahead {
                        postponed = self.decided_by_more_lookahead();
                    }
                }
            }
            self.find_undecided();
        }
    }

    /// The undecided routines that the default k decides. They can skip splitting and merging, which analyse the whole
    /// program again for each decision.
    fn decided_by_more_lookahead(&mut self) -> FxHashSet<RuleId> {
        let mut lookahead = Lookahead::new(&self.state.program);
        let undecided = self.state.undecided.iter().copied();
        let decided = undecided
            .filter(|&id| {
                let question =
                    Question { k: Options::LOOKAHEAD, work: work::RESOLVING / 100, ..self.question(id) };
                lookahead.decide(&question).is_ok()
            })
            .collect();
        self.spend(&mut lookahead);
        decided
    }

    pub fn diverges(&self, routine: RuleId) -> bool {
        self.diverging.contains(&routine)
    }

    /// Whether some undecided routine will stay so at any k.
    pub fn is_beyond_lookahead(&self) -> bool {
        let mut undecided = self.state.undecided.iter().take(limits::DIAGNOSTICS);
        self.state.is_exhausted()
            || undecided.any(|&routine| self.diverges(routine) || self.is_ambiguous(routine))
    }

    /// Whether its first conflict plainly is an ambiguity: in one context, two branches end in the same symbols.
    pub fn is_ambiguous(&self, routine: RuleId) -> bool {
        let split = split_by_context(
            &self.state.program,
            routine,
            self.state.k,
            &mut self.state.budget.fresh(work::RESOLVING / 10),
        );
        matches!(split, Err(Unsplit::Real(conflict, _)) if conflict.is_final)
    }

    /// Gives the routine a budget of its own. `false` if it is no longer reachable, or the grammar's budget is spent.
    pub fn start_on(&mut self, routine: RuleId, budget: usize) -> bool {
        self.work_limit = work::REWRITING.min(self.state.budget.spent() + budget);
        self.has_budget() && self.state.program.reachable().contains(&routine)
    }

    pub fn has_budget(&self) -> bool {
        self.state.budget.spent() < self.work_limit
    }

    pub fn question(&self, routine: RuleId) -> Question {
        Question::new(routine, &self.state.program.routines[routine].branches, self.state.k)
    }

    pub fn spend(&mut self, lookahead: &mut Lookahead) {
        self.state.budget.spend(std::mem::take(&mut lookahead.work));
    }

    /// Keeps the changes that `change` makes only if it succeeds.
    pub fn or_undo(&mut self, change: impl FnOnce(&mut Self) -> bool) -> bool {
        let before = self.state.clone();
        self.state.budget.spend(before.program.vars.len());
        let succeeded = change(self);
        if !succeeded {
            self.state = Rewritten { budget: self.state.budget.clone(), ..before };
        }
        succeeded
    }

    pub fn record(&mut self, routine: RuleId, change: Change) {
        self.state.changes.insert((self.state.program.routines[routine].owner, change));
    }

    pub fn find_undecided(&mut self) {
        let mut lookahead = Lookahead::new(&self.state.program);
        let mut undecided = self.state.program.reachable();
        undecided
            .retain(|&id| self.only_rule.is_none_or(|rule| rule == self.state.program.routines[id].owner));
        let most = (work::REWRITING + work::LOOKAHEAD).saturating_sub(self.state.budget.spent());
        let most = most.min(work::PASS);
        undecided.retain(|&routine| {
            let is_spent = lookahead.work >= most;
            lookahead.decide(&self.question(routine).minimal_if(is_spent)).is_err()
        });
        self.state.undecided = undecided;
        if lookahead.work >= work::PASS {
            self.state.budget.spend(self.state.budget.left());
        }
        self.spend(&mut lookahead);
    }

    /// Factors those of `routines` that need it. Gives the ones that are still undecided.
    ///
    /// With `needs_all`, it stops at a failure that merging cannot mend, and gives only that.
    pub fn factor(&mut self, mut routines: Vec<RuleId>, needs_all: bool) -> Vec<(RuleId, Failure)> {
        let mut lookahead = Lookahead::new(&self.state.program);
        let mut undecided = Vec::new();
        // A rule that is factored first has fewer branches to write out in those that start with it.
        routines.sort_by_key(|&routine| lookahead.height(Symbol::Rule(routine)));
        for routine in routines {
            let outcome = self.determinize(&mut lookahead, routine);
            self.spend(&mut lookahead);
            match outcome {
                Err(failure) if needs_all && failure != Failure::Stuck => return vec![(routine, failure)],
                Err(failure) => undecided.push((routine, failure)),
                Ok(()) => {}
            }
        }
        undecided
    }

    fn determinize(&mut self, lookahead: &mut Lookahead, routine: RuleId) -> Result<(), Failure> {
        if !self.has_budget() {
            return Err(Failure::TooLarge);
        } else if lookahead.decide(&self.question(routine)).is_ok() {
            return Ok(());
        } else if self.diverging.contains(&routine) {
            return Err(Failure::Diverges);
        }
        let work = if self.is_hasty { self.work_limit - self.state.budget.spent() } else { usize::MAX };
        let effort = Effort { k: self.state.k, keeps_recovery: self.keeps_recovery, work };
        let changes = determinize(self.grammar, &mut self.state.program, lookahead, routine, effort)?;
        changes.into_iter().for_each(|change| self.record(routine, change));
        Ok(())
    }

    /// For a routine that factoring has failed on. If this fails too, nothing has changed.
    fn split_or_absorb(
        &mut self,
        routine: RuleId,
        mut failure: Failure,
        depth: usize,
    ) -> Result<(), Failure> {
        // LL(1) and SLL(1) are the same class, so copies for each context cannot help at k = 1.
        if self.state.k > 1 {
            let limit = self.work_limit.saturating_sub(self.state.budget.spent());
            let mut budget = self.state.budget.fresh(limit);
            let outcome = split_by_context(&self.state.program, routine, self.state.k, &mut budget);
            self.state.budget.spend(limit - budget.left());
            match outcome {
                Ok((program, copied)) => {
                    self.state.program = program;
                    copied.into_iter().for_each(|copied| self.record(copied, Change::Split));
                    return Ok(());
                }
                Err(Unsplit::Real(conflict, _)) if conflict.is_final => return Err(failure),
                Err(_) => {}
            }
        }
        let is_decided = failure == Failure::Stuck
            && depth > 0
            && self.has_budget()
            && self.or_undo(|this| {
                let Some(merged) = this.absorb(routine, ABSORBED_CALLS) else { return false };
                let mut undecided = this.factor(merged, true).into_iter();
                let outcome = undecided
                    .try_for_each(|(routine, failure)| this.split_or_absorb(routine, failure, depth - 1));
                outcome.map_err(|inner| failure = inner).is_ok()
            });
        if is_decided { Ok(()) } else { Err(failure) }
    }

    pub fn absorb(&mut self, routine: RuleId, most_calls: usize) -> Option<Vec<RuleId>> {
        let merged = absorb(self.grammar, &mut self.state.program, routine, most_calls)?;
        self.record(routine, Change::Absorbed);
        Some(merged)
    }

    /// Moves the conflict to where the alternatives part. Gives the routine and the helpers that this made.
    pub fn factor_identical(&mut self, routine: RuleId) -> Vec<RuleId> {
        let mut lookahead = Lookahead::new(&self.state.program);
        let mut factoring = Factoring::new(&mut self.state.program, &mut lookahead, routine);
        let mut routines = Vec::new();
        while let Some(id) = factoring.open.pop() {
            let mut branches = factoring.program.routines[id].branches.clone();
            if factoring.factor_all(&mut branches, |_| true) {
                self.state.changes.insert((factoring.program.routines[id].owner, Change::Factored));
                factoring.program.routines[id].branches = branches;
            }
            routines.push(id);
        }
        self.spend(&mut lookahead);
        routines
    }
}
