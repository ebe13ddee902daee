//! Merges a routine with what follows it at each call, which turns a FIRST-FOLLOW conflict into a shared prefix.
//!
//! `(e ",")* e` becomes `loop = e "," loop | e`, and factoring does the rest.

use crate::analysis::steps::{Branch, Call, CallRole, Op, Program, Routine, RoutineKind, Step, Var};
use crate::front::grammar::Grammar;
use crate::support::bnf::RuleId;
use crate::support::graph::{self, Graph};
use rustc_hash::{FxHashMap, FxHashSet};

/// A call: the caller, its branch, and the step.
type CallStep = (RuleId, usize, usize);

/// The routines that take the place of `routine`, which stays if it is an entry. `None` if it cannot be merged.
///
/// Each call gets its own copy, so there may be `most_calls` of them.
pub fn absorb(
    grammar: &Grammar,
    program: &mut Program,
    routine: RuleId,
    most_calls: usize,
) -> Option<Vec<RuleId>> {
    let reachable = program.reachable();
    let mut jumps: Graph<RuleId> = program.routines.map(|_| Vec::new());
    for &id in &reachable {
        let targets = program.routines[id].branches.iter().filter_map(Branch::jump);
        jumps[id].extend(targets.filter(|&target| program.routines[target].kind == RoutineKind::Helper));
    }
    let from_here = graph::reachable(&jumps, [routine]);
    let to_here = graph::reachable(&graph::reversed(&jumps), [routine]);
    // The loop that `routine` is in. If it is only called in tail position, the region grows to its callers.
    let mut region: FxHashSet<RuleId> = jumps.ids().filter(|&id| from_here[id] && to_here[id]).collect();
    let mut calls = calls_into(program, &reachable, &region);
    while !calls.is_empty() && calls.iter().all(|&call| is_jump(program, call)) {
        region.extend(calls.iter().map(|&(caller, ..)| caller));
        calls = calls_into(program, &reachable, &region);
    }

    let members: Vec<RuleId> = jumps.ids().filter(|id| from_here[*id] || region.contains(id)).collect();
    let is_mergeable = |&member: &RuleId| {
        let member = &program.routines[member];
        !member.branches.iter().any(Branch::passes_level)
            && (member.kind == RoutineKind::Helper
                || member.kind == RoutineKind::Rule && grammar.rules[member.owner].recover.is_none())
    };
    let is_recursive = calls.iter().any(|(caller, ..)| members.contains(caller));
    if is_recursive || !(1..=most_calls).contains(&calls.len()) || !members.iter().all(is_mergeable) {
        return None;
    }
    // From the right, so that what follows an earlier call in the same branch is already merged.
    let merged =
        calls.into_iter().rev().flat_map(|(caller, index, at)| merge(program, &members, caller, index, at));
    let mut routines: Vec<RuleId> = merged.chain([routine]).collect();
    let reachable = program.reachable();
    routines.retain(|routine| reachable.binary_search(routine).is_ok());
    Some(routines)
}

fn is_jump(program: &Program, (caller, index, at): CallStep) -> bool {
    let branch = &program.routines[caller].branches[index];
    at + 1 == branch.steps.len() && branch.jump().is_some()
}

/// The calls of the region's routines, except tail calls within the region.
fn calls_into(program: &Program, reachable: &[RuleId], region: &FxHashSet<RuleId>) -> Vec<CallStep> {
    let mut calls = Vec::new();
    for &caller in reachable {
        for (index, branch) in program.routines[caller].branches.iter().enumerate() {
            let enters =
                |&at: &usize| branch.steps[at].op.callee().is_some_and(|callee| region.contains(&callee));
            let entering = (0..branch.steps.len()).filter(enters).map(|at| (caller, index, at));
            calls.extend(entering.filter(|&call| !(region.contains(&caller) && is_jump(program, call))));
        }
    }
    calls
}

fn merge(program: &mut Program, members: &[RuleId], caller: RuleId, index: usize, at: usize) -> Vec<RuleId> {
    let Routine { owner, result: ty, .. } = program.routines[caller];
    let mut branch = program.routines[caller].branches[index].clone();
    let mut rest = Branch::new(branch.steps.split_off(at + 1), branch.result, branch.origin);
    // What `#[try]` scans now ends with the merged routine.
    let end_of_tried: Vec<Step> = rest.steps.extract_if(.., |step| step.op == Op::EndOfTried).collect();
    let call = branch.steps.remove(at);
    let carried: Vec<Var> = rest.free_vars().filter(|&var| var != call.out).collect();
    let level = (!rest.passes_level()).then_some(0);

    let merged: FxHashMap<RuleId, (RuleId, Vec<Var>)> = (members.iter())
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
    for &member in members {
        let (id, params) = &merged[&member];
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
    if let Some(callee) = call.op.callee() {
        jump(program, &mut branch, callee, [call.args, carried].concat());
    }
    branch.steps.extend(end_of_tried);
    program.routines[caller].branches[index] = branch;
    members.iter().map(|member| merged[member].0).collect()
}
