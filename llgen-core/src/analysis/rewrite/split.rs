//! Full LL(k): a rule that is decided in each of its contexts, but not in all at once, gets a copy for each.

use crate::analysis::lookahead::{Conflict, Contexts, LONGEST_INPUT, Lookahead, Question};
use crate::analysis::steps::{Op, Program};
use crate::support::bnf::{RuleId, Site, TokenId, TokenSet};
use crate::support::budget::Budget;
use crate::support::sorted::sorted_unique;
use rustc_hash::FxHashMap;

const ROUNDS: usize = 64;

/// Why copies do not help.
pub enum Unsplit {
    /// After these tokens both candidates fit, in one and the same context.
    Real(Conflict, Option<Vec<TokenId>>),
    OutOfBudget,
}

/// The program with `routine` and all its copies decided, and the routines that were copied.
pub fn split_by_context(
    program: &Program,
    routine: RuleId,
    k: usize,
    budget: &mut Budget,
) -> Result<(Program, Vec<RuleId>), Unsplit> {
    let mut program = program.clone();
    let mut copied = Vec::new();
    let mut copies = vec![routine];
    for _ in 0..ROUNDS {
        let mut lookahead = Lookahead::new(&program);
        let conflict = copies.iter().find_map(|&copy| {
            let conflict =
                lookahead.decide(&Question::new(copy, &program.routines[copy].branches, k)).err()?;
            Some((copy, conflict))
        });
        let Some((undecided, conflict)) = conflict else { return Ok((program, copied)) };
        let contexts = lookahead.contexts(undecided, &conflict);
        budget.spend(lookahead.work + program.vars.len());
        let contexts =
            contexts.filter(|_| !conflict.is_exhausted && !budget.is_spent()).ok_or(Unsplit::OutOfBudget)?;
        if let Some(real) = contexts.real {
            return Err(Unsplit::Real(conflict, contexts.input_before(&lookahead, real, LONGEST_INPUT)));
        }
        for (original, copy) in separate(&mut program, &contexts) {
            copied.push(original);
            copies.extend(copies.contains(&original).then_some(copy));
        }
    }
    Err(Unsplit::OutOfBudget)
}

/// Copies `routine` for each set of `tokens` that can follow it, and its callers too where that is needed.
/// Returns the routine and its copies, and all the routines that were copied. `None` if no copy helps, or too many.
pub fn split_by_follow(
    program: &mut Program,
    lookahead: &Lookahead,
    routine: RuleId,
    tokens: &TokenSet,
) -> Option<(Vec<RuleId>, Vec<RuleId>)> {
    let contexts = lookahead.follow_contexts(routine, tokens)?;
    if contexts.instances.keys().filter(|instance| instance.0 == routine).count() < 2 {
        return None;
    }
    let copies = separate(program, &contexts);
    let own = copies.iter().filter(|(original, _)| *original == routine).map(|&(_, copy)| copy);
    Some((own.chain([routine]).collect(), copies.iter().map(|&(original, _)| original).collect()))
}

/// Makes a routine of each instance, and gives the copies with their originals.
fn separate(program: &mut Program, contexts: &Contexts) -> Vec<(RuleId, RuleId)> {
    let mut routines = FxHashMap::default();
    let mut copies = Vec::new();
    let mut previous = None;
    for instance in sorted_unique(contexts.instances.keys().copied()) {
        let original = instance.0;
        let routine = if previous.replace(original) == Some(original) {
            program.copy_routine(original)
        } else {
            original
        };
        copies.extend((routine != original).then_some((original, routine)));
        routines.insert(instance, routine);
    }
    for (&instance, &routine) in &routines {
        for (alternative, branch) in program.routines[routine].branches.iter_mut().enumerate() {
            let mut position = 0;
            let mut last_callee = None;
            for step in &mut branch.steps {
                let is_symbol = step.op.symbol().is_some();
                let site = Site { caller: instance.0, alternative, position };
                position += usize::from(is_symbol);
                let Op::Call(call) = &mut step.op else { continue };
                // The loop goes on in the context that the operand before it had.
                let callee = match last_callee.filter(|_| !is_symbol) {
                    Some(operand) => {
                        let first = Site { caller: RuleId(0), alternative: 0, position: 0 };
                        let calls = contexts.callees.range((operand, first)..);
                        let mut callees =
                            calls.take_while(|((caller, _), _)| *caller == operand).map(|(_, callee)| callee);
                        callees.find(|callee| callee.0 == call.routine)
                    }
                    None => contexts.callees.get(&(instance, site)),
                };
                last_callee = callee.copied();
                call.routine = callee.map_or(call.routine, |callee| routines[callee]);
            }
        }
    }
    program.entries = contexts.entries.iter().map(|entry| routines[entry]).collect();
    copies
}
