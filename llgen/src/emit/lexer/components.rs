//! Splits states into strongly connected components, and decides where the code of each one goes.

use super::states::States;
use crate::front::lexer::StateId;
use crate::support::graph::{self, Graph};
use crate::support::ids::Id;

/// One state, or the states of a cycle.
pub struct Component {
    /// Sorted.
    pub members: Vec<StateId>,
    /// The members that an edge from outside leads to, sorted.
    pub entries: Vec<StateId>,
    /// The components with several incoming edges whose immediate dominator this is, in topological order.
    pub joins: Vec<Component>,
}

/// The component of `entry`, and those with one incoming edge. All others are among the joins of these.
///
/// `members` are sorted and reachable from `entry`. Edges back to `entry` are left out, which opens a cycle.
pub fn components(states: &States, entry: StateId, members: &[StateId]) -> (Component, Vec<Component>) {
    let local =
        |state: StateId| members.binary_search(&state).ok().filter(|_| state != entry).map(StateId::new);
    let graph: Graph<StateId> =
        members.iter().map(|member| states.all[member].targets().filter_map(local).collect()).collect();
    let order = graph::components(&graph);
    let (mut all, mut component_of) = (Vec::new(), graph.map(|_| 0));
    for (index, nodes) in order.iter().enumerate() {
        nodes.iter().for_each(|&node| component_of[node] = index);
        let members = nodes.iter().map(|node| members[node.index()]).collect();
        all.push(Component { members, entries: Vec::new(), joins: Vec::new() });
    }

    // The order is topological, so a component's dominator is final before its edges are visited.
    let mut dominators = vec![0; all.len()];
    for (from, nodes) in order.iter().enumerate() {
        for &target in nodes.iter().flat_map(|&node| &graph[node]) {
            let to = component_of[target];
            if to != from {
                let is_first = all[to].entries.is_empty();
                dominators[to] =
                    if is_first { from } else { common_dominator(&dominators, dominators[to], from) };
                all[to].entries.push(members[target.index()]);
            }
        }
    }

    let mut inlined = Vec::new();
    for index in (1..all.len()).rev() {
        let mut component = all.swap_remove(index);
        if component.entries.len() == 1 {
            inlined.push(component);
        } else {
            component.entries.sort();
            component.entries.dedup();
            all[dominators[index]].joins.insert(0, component);
        }
    }
    (all.swap_remove(0), inlined)
}

fn common_dominator(dominators: &[usize], mut a: usize, mut b: usize) -> usize {
    while a != b {
        (a, b) = (a.min(b), dominators[a.max(b)]);
    }
    a
}
