//! Left recursion behind a rule that is always empty: the empty rule is parsed after the recursion instead.
//!
//! It has no actions, so only a tree could tell, and `Front` puts its node back in place.

use crate::analysis::steps::{Branch, Op, Program, RoutineKind, Step};
use crate::front::grammar::TypeId;
use crate::support::bnf::{RuleId, Shortest};
use crate::support::graph;

pub fn move_behind_recursion(program: &mut Program) {
    let bnf = program.bnf();
    let shortest = Shortest::new(&bnf);
    let cycles = graph::cycles(&bnf.left_calls(&shortest));
    if cycles.is_empty() {
        return;
    }
    let shows = |step: &Step| {
        matches!(step.op, Op::Match(_) | Op::Spanned | Op::Comments(_)) || step.op.runs_user_code()
    };
    let acts = |branch: &Branch| branch.guard.predicate.is_some() || branch.steps.iter().any(shows);
    let acting = program.routines.ids().filter(|&id| program.routines[id].branches.iter().any(acts));
    let noticeable = acting.chain(cycles.iter().flatten().copied());
    let is_noticeable = graph::reachable(&graph::reversed(&program.calls()), noticeable);

    for members in &cycles {
        for &member in members {
            let mut branches = std::mem::take(&mut program.routines[member].branches);
            for branch in &mut branches {
                let is_movable = |callee: RuleId| {
                    !is_noticeable[callee] && program.routines[callee].kind == RoutineKind::Rule
                };
                let is_passed = |step: &Step| match step.op {
                    Op::Call(call) => is_movable(call.routine),
                    op => op == Op::Start || op == Op::Tuple && step.args.is_empty(),
                };
                let at = branch.steps.iter().take_while(|step| is_passed(step)).count();
                let callee = branch.steps.get(at).and_then(|step| step.op.callee());
                if callee.is_some_and(|callee| members.contains(&callee)) {
                    let empties: Vec<Step> = branch.steps.extract_if(..at, |step| step.op.parses()).collect();
                    let after = at + 1 - empties.len();
                    let moved = empties
                        .into_iter()
                        .flat_map(|call| [call, program.step(Op::Front, Vec::new(), TypeId::UNIT)]);
                    branch.steps.splice(after..after, moved.collect::<Vec<_>>());
                }
            }
            program.routines[member].branches = branches;
        }
    }
}
