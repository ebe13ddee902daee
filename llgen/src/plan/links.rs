//! Which calls are nesting, and which only continue a list.
//!
//! Routines that end in calls to one another form a *group*, which runs as a loop. Of the other calls, those
//! that close a cycle count towards `max_depth`, so that a trip round a recursion counts once.

use super::Flow;
use crate::bnf::RuleId;
use crate::graph::{self, Graph};
use crate::ids::IdVec;
use crate::steps::{Branch, Op, Program, Var};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Plain,
    Nested,
    /// Within a group, with nothing left to do.
    Jump,
    /// Within a group, with values that wait on the heap for the actions that are left.
    Deferred,
}

pub struct Links {
    /// By the call's variable.
    links: BTreeMap<Var, Link>,
    pub groups: Vec<Vec<RuleId>>,
    /// Whether each routine can be active twice at once.
    pub is_recursive: IdVec<RuleId, bool>,
}

/// Whether nothing is parsed after the step, but for going back to an operator loop.
fn is_last(branch: &Branch, at: usize) -> bool {
    branch.steps[at + 1..].iter().all(|step| step.op.symbol().is_none())
}

impl Links {
    pub fn new(program: &Program, values: &Flow) -> Self {
        let reachable = program.reachable();
        let mut last_calls: Graph<RuleId> = program.routines.map(|_| Vec::new());
        for &id in &reachable {
            for branch in &program.routines[id].branches {
                let calls = branch
                    .steps
                    .iter()
                    .enumerate()
                    .filter_map(|(at, step)| step.op.callee().filter(|_| is_last(branch, at)));
                last_calls[id].extend(calls);
            }
        }
        let groups = graph::cycles(&last_calls);
        let mut leader: IdVec<RuleId, RuleId> = program.routines.ids().collect();
        groups.iter().for_each(|group| group.iter().for_each(|&member| leader[member] = group[0]));

        let (calls, mut between) = (program.calls(), program.routines.map(|_| Vec::new()));
        reachable
            .iter()
            .for_each(|&id| between[leader[id]].extend(calls[id].iter().map(|&callee| leader[callee])));
        let mut finished = program.routines.map(|_| 0);
        for (order, id) in graph::post_order(&between, program.entries.iter().map(|&entry| leader[entry]))
            .into_iter()
            .enumerate()
        {
            finished[id] = order;
        }

        let mut links = BTreeMap::new();
        for &id in &reachable {
            for branch in program.routines[id].branches.iter().map(|branch| values.project(program, branch)) {
                for (at, step) in branch.steps.iter().enumerate() {
                    let Op::Call(call) = step.op else { continue };
                    let (from, to) = (leader[id], leader[call.routine]);
                    let link = match from == to && is_last(&branch, at) {
                        true if at + 1 == branch.steps.len() && values.ends_with_result(id, &branch) => {
                            Link::Jump
                        }
                        true => Link::Deferred,
                        false if finished[to] >= finished[from] => Link::Nested,
                        false => Link::Plain,
                    };
                    links.insert(step.out, link);
                }
            }
        }
        let mut is_recursive = program.routines.map(|_| false);
        graph::cycles(&calls).into_iter().flatten().for_each(|id| is_recursive[id] = true);
        Self { links, groups, is_recursive }
    }

    pub fn of(&self, call: Var) -> Link {
        self.links[&call]
    }
}
