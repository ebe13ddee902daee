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
use crate::support::ids::Id;
use crate::support::limits;
use crate::support::work::{self, cost, haste};
use rustc_hash::{FxHashMap, FxHashSet};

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
    /// The routines whose factoring has grown too large at this k.
    too_large: FxHashSet<RuleId>,
    /// Whether each routine that has been undecided is plainly ambiguous. Little is tried on those that are.
    ambiguous: FxHashMap<RuleId, bool>,
    /// If given, the other rules are left alone, and count as decided.
    pub only_rule: Option<RuleId>,
    /// `run` ends once attempts that fail have taken `work::PREVIEW`, and only those then count as undecided.
    pub is_preview: bool,
    /// The current decision is given up once `state.budget` has spent this much.
    pub work_limit: usize,
}

impl<'a> Resolver<'a> {
    pub fn new(grammar: &'a Grammar, state: Rewritten, keeps_recovery: bool) -> Self {
        Self {
            grammar,
            state,
            keeps_recovery,
            diverging: FxHashSet::default(),
            too_large: FxHashSet::default(),
            ambiguous: FxHashMap::default(),
            only_rule: None,
            is_preview: false,
            work_limit: 0,
        }
    }

    /// Rewrites whatever `k` tokens do not decide, as far as that succeeds.
    pub fn run(&mut self, k: usize) {
        self.state.k = k;
        self.too_large.clear();
        let mut tried = FxHashSet::default();
        let mut failures = 0;
        let mut postponed = FxHashSet::default();
        let mut failed = FxHashSet::default();
        let effort = |this: &Self| {
            if this.is_preview { work::PREVIEW } else { this.effort(work::RESOLVING, haste::RESOLVING) }
        };
        self.find_undecided();
        while !self.state.is_exhausted() {
            self.find_ambiguous();
            let mut untried = self.state.undecided.clone();
            // Factoring can still bring up a guard from a rule that both sides of an ambiguity call.
            let mut branches = self.state.unresolved.routines.iter().flat_map(|routine| &routine.branches);
            let has_guards = branches.any(|branch| branch.guard.restricts());
            untried.retain(|&routine| {
                (has_guards || !self.is_plainly_ambiguous(routine)) && tried.insert(routine)
            });
            if untried.is_empty() {
                return;
            }
            self.work_limit = self.state.budget.limit();
            for (routine, failure) in self.factor(untried, false) {
                let can_wait = postponed.contains(&routine)
                    || self.is_hasty() && k < self.grammar.options.usual_lookahead();
                if !can_wait
                    && !self.is_plainly_ambiguous(routine)
                    && self.start_on(routine, effort(self))
                    && let Err(failure) =
                        self.counting_waste(|this| this.split_or_absorb(routine, failure, ABSORB_DEPTH))
                {
                    if failure == Failure::Diverges {
                        self.diverging.insert(routine);
                    }
                    failed.extend(self.factor_identical(routine));
                    if self.is_preview && self.state.wasted >= work::PREVIEW {
                        self.find_undecided();
                        self.state.undecided.retain(|routine| failed.contains(routine));
                        return;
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

    /// Tests the undecided routines that are new. An ambiguity moves to where its branches part, so that the routine's
    /// other conflicts can still be removed.
    fn find_ambiguous(&mut self) {
        loop {
            let mut untested = self.state.undecided.clone();
            untested.retain(|routine| !self.ambiguous.contains_key(routine));
            if untested.is_empty() {
                return;
            }
            let mut lookahead = Lookahead::new(&self.state.program);
            for &routine in &untested {
                let left = self.state.budget.left() / cost::AMBIGUITY_STATE;
                let mut budget = self.state.budget.fresh(work::PLAIN_AMBIGUITIES.min(left));
                let pair = lookahead.plain_ambiguities(&self.question(routine), &mut budget).next();
                self.ambiguous.insert(routine, pair.is_some());
                self.state.budget.spend(budget.spent() * cost::AMBIGUITY_STATE);
            }
            let count = self.state.program.routines.len();
            for routine in untested {
                if self.is_plainly_ambiguous(routine)
                    && self.factor_identical_with(&mut lookahead, routine).len() > 1
                {
                    self.ambiguous.remove(&routine);
                }
            }
            if self.state.program.routines.len() > count {
                self.find_undecided();
            }
        }
    }

    pub fn is_plainly_ambiguous(&self, routine: RuleId) -> bool {
        self.ambiguous.get(&routine) == Some(&true)
    }

    fn has_plain_ambiguity(&self) -> bool {
        self.state.undecided.iter().any(|&routine| self.is_plainly_ambiguous(routine))
    }

    /// Whether the grammar will be refused, whatever else is tried.
    pub fn is_refused(&self) -> bool {
        self.state.has_given_up || self.has_plain_ambiguity()
    }

    /// Attempts that succeed are cheap, and those that fail use all that they get. So they get less once many have
    /// failed, or there is no parser to be had.
    pub fn is_hasty(&self) -> bool {
        self.state.wasted > work::PATIENCE || self.is_refused()
    }

    /// The work for an attempt that usually gets `work`, and in haste that divided by `haste`.
    pub fn effort(&self, work: usize, haste: usize) -> usize {
        if self.is_hasty() { work / haste } else { work }
    }

    fn counting_waste<T, E>(&mut self, attempt: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<T, E> {
        let useful = self.state.budget.spent().saturating_sub(self.state.wasted);
        attempt(self).inspect_err(|_| self.state.wasted = self.state.budget.spent() - useful)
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
            || self.has_plain_ambiguity()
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
        self.work_limit = self.state.budget.limit().min(self.state.budget.spent() + budget);
        self.has_budget() && self.state.program.reachable().contains(&routine)
    }

    /// What is left for looking at the decisions, which goes on a little past the budget for rewriting them.
    pub fn work_to_finish(&self) -> usize {
        let budget = &self.state.budget;
        (budget.limit() + work::LOOKAHEAD.min(budget.limit() / 2)).saturating_sub(budget.spent())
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
            self.state = Rewritten { budget: self.state.budget.clone(), wasted: self.state.wasted, ..before };
        }
        succeeded
    }

    pub fn record(&mut self, routine: RuleId, change: Change) {
        self.state.changes.insert((self.state.program.routines[routine].owner, change));
    }

    pub fn is_trial(&self) -> bool {
        self.state.left_alone.is_some()
    }

    pub fn is_left_alone(&self, routine: RuleId) -> bool {
        let original = self.state.program.routines[routine].original;
        self.state.left_alone.as_ref().is_some_and(|routines| routines.contains(&original))
    }

    pub fn is_examined(&self, id: RuleId) -> bool {
        self.only_rule.is_none_or(|rule| rule == self.state.program.routines[id].owner)
            && !self.is_left_alone(id)
    }

    pub fn find_undecided(&mut self) {
        let mut lookahead = Lookahead::new(&self.state.program);
        let mut undecided = self.state.program.reachable();
        undecided.retain(|&id| self.is_examined(id));
        let most = self.work_to_finish().min(work::PASS);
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
            let outcome = self.counting_waste(|this| {
                let outcome = this.determinize(&mut lookahead, routine);
                this.spend(&mut lookahead);
                outcome
            });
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
        let usual = work::FACTORING / 6 + work::scaled(work::FACTORING, self.state.program.vars.len());
        let effort = Effort {
            k: self.state.k,
            keeps_recovery: self.keeps_recovery,
            work: self.effort(usual, haste::FACTORING).min(self.state.budget.left()),
            too_large: self.is_hasty().then_some(&self.too_large),
        };
        let outcome = determinize(self.grammar, &mut self.state.program, lookahead, routine, effort);
        if outcome == Err(Failure::TooLarge) && routine.index() < self.state.unresolved.routines.len() {
            self.too_large.insert(routine);
        }
        let changes = outcome?;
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
        self.factor_identical_with(&mut Lookahead::new(&self.state.program), routine)
    }

    fn factor_identical_with(&mut self, lookahead: &mut Lookahead, routine: RuleId) -> Vec<RuleId> {
        let mut factoring = Factoring::new(&mut self.state.program, lookahead, routine);
        let mut routines = Vec::new();
        while let Some(id) = factoring.open.pop() {
            let mut branches = factoring.program.routines[id].branches.clone();
            if factoring.factor_all(&mut branches, |_| true) {
                self.state.changes.insert((factoring.program.routines[id].owner, Change::Factored));
                factoring.program.routines[id].branches = branches;
            }
            routines.push(id);
        }
        self.spend(lookahead);
        routines
    }
}
