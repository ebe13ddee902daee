//! Graph algorithms over adjacency lists. None recurses, since grammars can be deep.

use crate::support::ids::{Id, IdVec};
use std::collections::VecDeque;

pub type Graph<I> = IdVec<I, Vec<I>>;

/// The nodes that `roots` reach, themselves included.
pub fn reachable<I: Id>(graph: &Graph<I>, roots: impl IntoIterator<Item = I>) -> IdVec<I, bool> {
    let mut seen = graph.map(|_| false);
    let mut work: Vec<I> = roots.into_iter().collect();
    while let Some(node) = work.pop() {
        if !std::mem::replace(&mut seen[node], true) {
            work.extend(&graph[node]);
        }
    }
    seen
}

pub fn reversed<I: Id>(graph: &Graph<I>) -> Graph<I> {
    let mut reversed: Graph<I> = graph.map(|_| Vec::new());
    for (from, targets) in graph.entries() {
        targets.iter().for_each(|&to| reversed[to].push(from));
    }
    reversed
}

/// The nodes that `roots` reach, in the order that a depth-first search finishes them.
pub fn post_order<I: Id>(graph: &Graph<I>, roots: impl IntoIterator<Item = I>) -> Vec<I> {
    let mut order = Vec::new();
    finish_from(graph, roots, &mut graph.map(|_| false), &mut order);
    order
}

fn finish_from<I: Id>(
    graph: &Graph<I>,
    roots: impl IntoIterator<Item = I>,
    seen: &mut IdVec<I, bool>,
    order: &mut Vec<I>,
) {
    let mut path = Vec::new();
    for root in roots {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        } else if graph[root].iter().all(|&target| seen[target]) {
            order.push(root);
            continue;
        }
        path.push((root, graph[root].iter()));
        while let Some((node, targets)) = path.last_mut() {
            if let Some(&target) = targets.find(|&&target| !seen[target]) {
                seen[target] = true;
                path.push((target, graph[target].iter()));
            } else {
                order.push(*node);
                path.pop();
            }
        }
    }
}

/// The strongly connected components, each sorted. A component comes before those that it reaches.
pub fn components<I: Id + Ord>(graph: &Graph<I>) -> Vec<Vec<I>> {
    let reversed = reversed(graph);
    let mut seen = graph.map(|_| false);
    let mut components = Vec::new();
    for root in post_order(graph, graph.ids()).into_iter().rev() {
        let mut component = Vec::new();
        finish_from(&reversed, [root], &mut seen, &mut component);
        if !component.is_empty() {
            component.sort();
            components.push(component);
        }
    }
    components
}

/// The components that hold a cycle.
pub fn cycles<I: Id + Ord>(graph: &Graph<I>) -> Vec<Vec<I>> {
    let mut components = components(graph);
    components.retain(|members| members.len() > 1 || graph[members[0]].contains(&members[0]));
    components.sort();
    components
}

/// The nodes of a shortest way from `start` back to itself, beginning with `start`.
pub fn shortest_cycle<I: Id + Eq>(graph: &Graph<I>, start: I) -> Option<Vec<I>> {
    let mut came_from: IdVec<I, Option<I>> = graph.map(|_| None);
    let mut queue = VecDeque::from([start]);
    while let Some(node) = queue.pop_front() {
        for &target in &graph[node] {
            if target == start {
                let mut cycle: Vec<I> = std::iter::successors(Some(node), |&at| came_from[at]).collect();
                cycle.reverse();
                return Some(cycle);
            }
            if came_from[target].is_none() {
                came_from[target] = Some(node);
                queue.push_back(target);
            }
        }
    }
    None
}
