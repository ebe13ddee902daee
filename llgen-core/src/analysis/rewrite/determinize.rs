//! Factors a routine, substituting leading rules where that exposes a shared prefix, until lookahead decides it.

use super::Change;
use super::factor::{Factoring, shareable_head};
use crate::analysis::lookahead::{Conflict, Lookahead, Question};
use crate::analysis::steps::{Branch, Op, Program, RoutineKind};
use crate::front::grammar::{Grammar, Options};
use crate::support::bnf::{RuleId, Symbol};
use crate::support::limits;
use crate::support::work;
use rustc_hash::FxHashSet;

#[derive(Clone, Copy)]
pub struct Effort<'a> {
    /// The lookahead that may decide what is left.
    pub k: usize,
    /// Whether rules with `#[recover]` stay calls. One that is written out does not recover there.
    pub keeps_recovery: bool,
    pub work: usize,
    /// If given, the routines that have grown too large by themselves. An attempt that needs one of them gives up.
    pub too_large: Option<&'a FxHashSet<RuleId>>,
}

/// What one attempt may spend: substitutions, and the branches that they add.
const SUBSTITUTIONS: usize = 400;
const ADDED_BRANCHES: usize = 1_000;
/// A branch that has grown by this many steps is collecting delayed actions without end.
const MOST_GROWTH: usize = 400;
const MOST_COPIES: usize = 3;

/// Why an attempt failed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Failure {
    /// The branches in conflict cannot be written out any further. What follows the routine may tell them apart.
    Stuck,
    /// It went past a limit, which it might not with more lookahead.
    TooLarge,
    /// Two branches go on alike for ever without being able to share a prefix. More lookahead does not help.
    Diverges,
}

/// Changes the routine and says what was done, or leaves the program as it is.
pub fn determinize(
    grammar: &Grammar,
    program: &mut Program,
    lookahead: &mut Lookahead,
    root: RuleId,
    effort: Effort<'_>,
) -> Result<Vec<Change>, Failure> {
    let (routines, vars) = (program.routines.len(), program.vars.len());
    let length = program.routines[root].branches.iter().map(|branch| branch.steps.len()).max();
    let mut attempt = Attempt {
        grammar,
        effort,
        longest: length.unwrap_or(0) + MOST_GROWTH,
        work_limit: lookahead.work + effort.work,
        substitutions: 0,
        added_branches: 0,
        changes: Vec::new(),
        factoring: Factoring::new(program, lookahead, root),
    };
    let outcome = attempt.run().map(|()| attempt.changes);
    if outcome.is_err() {
        program.routines.truncate(routines);
        program.vars.truncate(vars);
        lookahead.truncate(routines);
    }
    outcome
}

struct Attempt<'a> {
    grammar: &'a Grammar,
    effort: Effort<'a>,
    factoring: Factoring<'a>,
    /// The most steps that a branch may have.
    longest: usize,
    work_limit: usize,
    substitutions: usize,
    added_branches: usize,
    changes: Vec<Change>,
}

impl Attempt<'_> {
    fn run(&mut self) -> Result<(), Failure> {
        let mut solved = Vec::new();
        // Breadth first, so that a real conflict near the start ends the attempt early.
        while !self.factoring.open.is_empty() {
            let id = self.factoring.open.remove(0);
            let mut branches = self.factoring.program.routines[id].branches.clone();
            loop {
                if self.factoring.factor_all(&mut branches, |_| true) {
                    self.changes.push(Change::Factored);
                }
                let question = Question::new(self.factoring.root, &branches, self.effort.k);
                let Err(conflict) = self.factoring.lookahead.decide(&question) else { break };
                // Nothing can be shared with an empty branch. Inlining helps only if it exposes a guard.
                let has_ended =
                    conflict.candidates.iter().any(|&index| question.candidates[index].symbols.is_empty());
                if (has_ended || conflict.is_final)
                    && !self.factoring.lookahead.meets_guard(&question, &conflict)
                {
                    return Err(Failure::Stuck);
                }
                branches = self
                    .substitute(branches, &conflict)
                    .map_err(|failure| if has_ended { Failure::Stuck } else { failure })?;
            }
            solved.push((id, branches));
        }
        solved.into_iter().for_each(|(id, branches)| self.factoring.program.routines[id].branches = branches);
        Ok(())
    }

    /// Inlines a routine that a branch in conflict starts with: of two, the one that can start with the other.
    fn substitute(&mut self, branches: Vec<Branch>, conflict: &Conflict) -> Result<Vec<Branch>, Failure> {
        let pair = conflict.candidates.map(|index| &branches[index]);
        if self.factoring.can_never_share(pair) {
            return Err(Failure::Diverges);
        }
        let Factoring { program, lookahead, root, .. } = &mut self.factoring;
        let callees = conflict
            .candidates
            .map(|index| substitutable(self.grammar, program, &branches, index, self.effort));
        let callee =
            callees.into_iter().flatten().max_by_key(|&callee| lookahead.height(Symbol::Rule(callee)));
        let routine = &program.routines[callee.ok_or(Failure::Stuck)?];
        self.changes
            .extend((routine.kind == RoutineKind::Rule).then_some(Change::Substituted(routine.owner)));

        let chosen: Vec<usize> =
            (0..2).filter(|&side| callees[side] == callee).map(|side| conflict.candidates[side]).collect();
        let is_too_large = lookahead.work > self.work_limit
            || self.effort.too_large.zip(callee).is_some_and(|(all, callee)| all.contains(&callee))
            || self.substitutions > SUBSTITUTIONS
            || self.added_branches > ADDED_BRANCHES;
        let is_endless = chosen
            .iter()
            .any(|&index| branches[index].steps.len() >= self.longest || is_unrolled(&branches[index]));
        if is_too_large || is_endless {
            // A finite but large result can shrink a lot with one or two more tokens of lookahead, and rarely with more.
            let question = Question::new(*root, &pair.map(Branch::clone), limits::LOOKAHEAD);
            let is_lasting = (is_endless || self.effort.k > Options::LOOKAHEAD)
                && lookahead.decide(&Question { work: work::FACTORING / 20, ..question }).is_err();
            return Err(if is_lasting { Failure::Diverges } else { Failure::TooLarge });
        }
        let before = branches.len();
        let mut longer = Vec::new();
        for (index, branch) in branches.into_iter().enumerate() {
            match branch.head().filter(|_| chosen.contains(&index)) {
                Some(head) => longer.extend(program.substitute(&branch, head)),
                None => longer.push(branch),
            }
        }
        // `#[prefer]` can leave a branch no token to start with.
        let mut tokens = lookahead.first_tokens(&Question::new(*root, &longer, 1)).into_iter();
        longer.retain(|branch| {
            tokens.next().is_some_and(|tokens| !tokens.is_empty())
                || lookahead.shortest.all_nullable(&branch.symbols())
        });

        lookahead.work += longer.iter().map(|branch| branch.steps.len() + longer.len()).sum::<usize>();
        self.substitutions += 1;
        self.added_branches += longer.len().saturating_sub(before);
        Ok(longer)
    }
}

/// Whether one alternative has been inlined again and again in the branch. That happens when two different
/// recursive rules match the same text, so that no common prefix ever appears.
fn is_unrolled(branch: &Branch) -> bool {
    let mut nodes: Vec<Op> =
        branch.steps.iter().map(|step| step.op).filter(|op| matches!(op, Op::Node(..))).collect();
    nodes.sort();
    nodes.chunk_by(Op::eq).any(|copies| copies.len() > MOST_COPIES)
}

/// The routine at the head of a branch, if it may be written out there.
fn substitutable(
    grammar: &Grammar,
    program: &Program,
    branches: &[Branch],
    index: usize,
    effort: Effort<'_>,
) -> Option<RuleId> {
    let branch = &branches[index];
    let callee = branch.steps[shareable_head(branch)?].op.callee()?;
    let routine = &program.routines[callee];
    let recovers = routine.kind == RoutineKind::Rule && grammar.rules[routine.owner].recover.is_some();
    // Two copies of one predicate or `#[try]` would silently settle the conflict between their branches.
    let doubles_test = routine.branches.iter().filter(|inner| inner.guard.settles_conflicts()).any(|inner| {
        let mut others = branches.iter().enumerate().filter(|&(other, _)| other != index);
        others.any(|(_, other)| {
            other.head_callee() == Some(callee)
                || inner.guard.predicate.is_some() && other.guard.predicate == inner.guard.predicate
                || inner.guard.tried.is_some() && other.guard.tried == inner.guard.tried
        })
    });
    let is_allowed =
        !(matches!(routine.kind, RoutineKind::Operators(_)) || recovers && effort.keeps_recovery);
    (is_allowed && !doubles_test && program.can_hoist_guards(branch)).then_some(callee)
}
