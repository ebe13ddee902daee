//! Factors a routine, substituting leading rules where that exposes a shared prefix, until lookahead decides it.

use super::Change;
use super::factor::{Factoring, shareable_head};
use crate::analysis::lookahead::{Lookahead, Question};
use crate::analysis::steps::{Branch, Op, Program, Routine, RoutineKind};
use crate::front::grammar::Grammar;
use crate::support::bnf::{RuleId, Symbol};

#[derive(Clone, Copy)]
pub struct Effort {
    /// The lookahead that may decide what is left.
    pub k: usize,
    pub substitutions: usize,
    /// How many branches substitution may add, in all.
    pub growth: usize,
    /// Whether rules with operators or `#[recover]` may be substituted too.
    pub is_last_resort: bool,
}

impl Effort {
    /// Worth it even where more lookahead would do: one token is faster, and gives exact errors.
    pub const SLIGHT: Self = Self { k: 1, substitutions: 6, growth: 12, is_last_resort: false };

    pub fn thorough(k: usize) -> Self {
        Self { k, substitutions: 400, growth: 1_000, is_last_resort: true }
    }
}

/// A branch that has grown by this many steps is piling up work that no token will ever release.
const MOST_GROWTH: usize = 96;
const MOST_COPIES: usize = 3;

/// Changes the routine and says what was done, or leaves it as it is. It gives up once the lookahead has
/// done `work_limit` steps.
pub fn determinize(
    grammar: &Grammar,
    program: &mut Program,
    lookahead: &mut Lookahead,
    root: RuleId,
    mut effort: Effort,
    work_limit: usize,
) -> Option<Vec<Change>> {
    let length =
        |routine: &Routine| routine.branches.iter().map(|branch| branch.steps.len()).max().unwrap_or(0);
    let longest = length(&program.routines[root]) + MOST_GROWTH;
    let mut factoring = Factoring::new(program, lookahead, root);
    let (mut solved, mut changes) = (Vec::new(), Vec::new());
    // Breadth first, so that a real conflict near the start ends the attempt early.
    while !factoring.open.is_empty() {
        let id = factoring.open.remove(0);
        let mut branches = factoring.program.routines[id].branches.clone();
        loop {
            if factoring.factor_all(&mut branches, |_| true) {
                changes.push(Change::Factored);
            }
            let question = Question::new(root, &branches, effort.k);
            let Err(conflict) = factoring.lookahead.decide(&question) else { break };
            (!conflict.is_final || factoring.lookahead.has_guards).then_some(())?;
            let callees = conflict
                .candidates
                .into_iter()
                .filter_map(|index| substitutable(grammar, factoring.program, &branches, index, effort));
            let callee = callees.max_by_key(|&callee| factoring.lookahead.height(Symbol::Rule(callee)))?;
            let routine = &factoring.program.routines[callee];
            changes.extend((routine.kind == RoutineKind::Rule).then_some(Change::Substituted(routine.owner)));

            let (before, mut longer) = (branches.len(), Vec::new());
            for (index, branch) in branches.iter().enumerate() {
                match branch.head().filter(|_| {
                    conflict.candidates.contains(&index)
                        && substitutable(grammar, factoring.program, &branches, index, effort) == Some(callee)
                }) {
                    Some(head) if branch.steps.len() < longest && !is_unrolled(branch) => {
                        longer.extend(factoring.program.substitute(branch, head))
                    }
                    Some(_) => return None,
                    None => longer.push(branch.clone()),
                }
            }
            let mut tokens = factoring.lookahead.first_tokens(&Question::new(root, &longer, 1)).into_iter();
            longer.retain(|branch| {
                tokens.next().is_some_and(|tokens| !tokens.is_empty())
                    || factoring.lookahead.shortest.all_nullable(&branch.symbols())
            });
            branches = longer;
            factoring.lookahead.work +=
                branches.iter().map(|branch| branch.steps.len() + branches.len()).sum::<usize>();
            (factoring.lookahead.work <= work_limit).then_some(())?;
            effort.substitutions = effort.substitutions.checked_sub(1)?;
            effort.growth = effort.growth.checked_sub(branches.len().saturating_sub(before))?;
        }
        solved.push((id, branches));
    }
    solved.into_iter().for_each(|(id, branches)| program.routines[id].branches = branches);
    Some(changes)
}

/// Whether one alternative has been written out again and again in the branch, as happens when a recursion
/// runs beside another and they never meet.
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
    effort: Effort,
) -> Option<RuleId> {
    let branch = &branches[index];
    let callee = branch.steps[shareable_head(branch)?].op.callee()?;
    let routine = &program.routines[callee];
    let is_precious = routine.branches.iter().any(Branch::passes_level)
        || routine.kind == RoutineKind::Rule && grammar.rules[routine.owner].recover.is_some();
    // Two copies of one predicate would settle the conflict between their branches without a word.
    let doubles_predicate =
        routine.branches.iter().filter_map(|inner| inner.guard.predicate).any(|predicate| {
            branches.iter().enumerate().any(|(other, each)| {
                other != index
                    && (each.head_callee() == Some(callee) || each.guard.predicate == Some(predicate))
            })
        });
    let is_allowed =
        !matches!(routine.kind, RoutineKind::Operators(_)) && (effort.is_last_resort || !is_precious);
    (is_allowed && !doubles_predicate && program.can_hoist_predicates(branch)).then_some(callee)
}
