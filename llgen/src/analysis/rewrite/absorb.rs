//! Merges a routine with what follows it at each call, which turns a FIRST-FOLLOW conflict into a shared prefix.
//!
//! `(e ",")* e` becomes `loop = e "," loop | e`, and factoring does the rest.

use crate::analysis::steps::{Branch, Call, CallRole, Op, Program, RoutineKind, Var};
use crate::front::grammar::Grammar;
use crate::support::bnf::RuleId;
use crate::support::graph::{self, Graph};
use std::collections::BTreeMap;

/// Each call gets its own copy.
const MOST_CALLS: usize = 8;

/// The routines that take the place of `routine`; `None` if it cannot be merged.
pub fn absorb(grammar: &Grammar, program: &mut Program, routine: RuleId) -> Option<Vec<RuleId>> {
    let is_helper = |callee: &RuleId| program.routines[*callee].kind == RoutineKind::Helper;
    let jumps: Graph<RuleId> = program
        .routines
        .map(|each| each.branches.iter().filter_map(Branch::jump).filter(is_helper).collect());
    let (from_here, to_here) =
        (graph::reachable(&jumps, [routine]), graph::reachable(&graph::reversed(&jumps), [routine]));
    let members: Vec<RuleId> = program.routines.ids().filter(|&id| from_here[id]).collect();
    let is_mergeable = |&member: &RuleId| {
        let member = &program.routines[member];
        !member.branches.iter().any(Branch::passes_level)
            && (member.kind == RoutineKind::Helper
                || member.kind == RoutineKind::Rule && grammar.rules[member.owner].recover.is_none())
    };
    let is_in_loop = |id: RuleId| from_here[id] && to_here[id];

    let mut calls = Vec::new();
    for caller in program.reachable() {
        for (index, branch) in program.routines[caller].branches.iter().enumerate() {
            for at in
                (0..branch.steps.len()).filter(|&at| branch.steps[at].op.callee().is_some_and(is_in_loop))
            {
                let is_own_jump =
                    is_in_loop(caller) && at + 1 == branch.steps.len() && branch.jump().is_some();
                calls.extend((!is_own_jump).then_some((caller, index, at)));
            }
        }
    }
    let is_recursive = calls.iter().any(|&(caller, ..)| from_here[caller]);
    if is_recursive
        || calls.len() > MOST_CALLS
        || program.entries.contains(&routine)
        || !members.iter().all(is_mergeable)
    {
        return None;
    }
    // From the right, so that an earlier call in the same branch takes the later one along.
    Some(
        calls
            .into_iter()
            .rev()
            .flat_map(|(caller, index, at)| merge(program, &members, caller, index, at))
            .collect(),
    )
}

fn merge(program: &mut Program, members: &[RuleId], caller: RuleId, index: usize, at: usize) -> Vec<RuleId> {
    let (owner, ty) = (program.routines[caller].owner, program.routines[caller].result);
    let mut branch = program.routines[caller].branches[index].clone();
    let rest = Branch::new(branch.steps.split_off(at + 1), branch.result, branch.origin);
    let call = branch.steps.remove(at);
    let carried: Vec<Var> = rest.free_vars().filter(|&var| var != call.out).collect();
    let level = (!rest.passes_level()).then_some(0);

    let merged: BTreeMap<RuleId, (RuleId, Vec<Var>)> = (members.iter())
        .map(|&member| {
            let params =
                [program.types_of(&program.routines[member].params), program.types_of(&carried)].concat();
            (member, program.helper(owner, &params, ty))
        })
        .collect();
    let jump = |program: &mut Program, branch: &mut Branch, to: RuleId, args: Vec<Var>| {
        let call = Call { routine: merged[&to].0, level, role: CallRole::Plain };
        branch.result = program.append(&mut branch.steps, Op::Call(call), args, ty);
    };
    for (&member, (id, params)) in &merged {
        let original = program.routines[member].clone();
        let extra = &params[original.params.len()..];
        for inner in &original.branches {
            let mut inner = program.copy(inner, original.params.iter().copied().zip(params.iter().copied()));
            if let Some(to) = inner.jump().filter(|to| merged.contains_key(to)) {
                let args = inner.steps.pop().map(|step| step.args).unwrap_or_default();
                jump(program, &mut inner, to, [&args, extra].concat());
            } else {
                let rest = program.copy(
                    &rest,
                    carried.iter().copied().zip(extra.iter().copied()).chain([(call.out, inner.result)]),
                );
                inner.steps.extend(rest.steps);
                inner.result = rest.result;
            }
            program.routines[*id].branches.push(inner);
        }
    }
    call.op
        .callee()
        .into_iter()
        .for_each(|callee| jump(program, &mut branch, callee, [call.args.clone(), carried.clone()].concat()));
    program.routines[caller].branches[index] = branch;
    merged.into_values().map(|(id, _)| id).collect()
}
