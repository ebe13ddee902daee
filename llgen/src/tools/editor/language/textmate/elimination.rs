//! From a graph whose edges are regexes to one regex for each of its exits, by state elimination.
//!
//! A state with the edges `a` in, `b` to itself and `c` out is replaced by an edge `ab*c`.

use super::oniguruma::{choice, star};
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Node<Exit> {
    Start,
    State(usize),
    Exit(Exit),
}

/// The choices on each edge.
pub struct Graph<Exit>(BTreeMap<(Node<Exit>, Node<Exit>), Vec<String>>);

/// What it costs to look at an edge, in bytes.
const EDGE_COST: usize = 8;

/// The bytes that may still be written. A regex can be exponentially longer than its automaton.
pub struct Budget(pub usize);

impl Budget {
    pub fn spend(&mut self, amount: usize) -> Option<()> {
        self.0 = self.0.checked_sub(amount)?;
        Some(())
    }
}

/// The number of a state's edges in one direction, and their bytes.
#[derive(Clone, Copy, Default)]
struct Load {
    edges: usize,
    bytes: usize,
}

impl<Exit: Copy + Ord> Graph<Exit> {
    pub fn new() -> Self {
        Self(BTreeMap::new())
    }

    pub fn add(&mut self, from: Node<Exit>, regex: String, to: Node<Exit>) {
        self.0.entry((from, to)).or_default().push(regex);
    }

    /// The regex for the paths from the start to each exit that has any.
    pub fn solve(mut self, budget: &mut Budget) -> Option<Vec<(Exit, String)>> {
        while let Some(state) = self.cheapest() {
            budget.spend(self.0.len() * EDGE_COST)?;
            let state = Node::State(state);
            let repeated = self.0.remove(&(state, state)).map(|choices| star(&choices)).unwrap_or_default();
            let incoming = self.take(|_, to| to == state);
            let outgoing = self.take(|from, _| from == state);
            for ((from, _), before) in &incoming.0 {
                for ((_, to), after) in &outgoing.0 {
                    let path = format!("{}{repeated}{}", choice(before), choice(after));
                    budget.spend(path.len())?;
                    self.add(*from, path, *to);
                }
            }
        }
        let solved = self.0.into_iter().filter_map(|((_, to), choices)| match to {
            Node::Exit(exit) => Some((exit, choice(&choices))),
            _ => None,
        });
        Some(solved.collect())
    }

    /// Moves the `wanted` edges to a graph of their own.
    fn take(&mut self, wanted: impl Fn(Node<Exit>, Node<Exit>) -> bool) -> Self {
        let keys = Vec::from_iter(self.0.keys().copied().filter(|&(from, to)| wanted(from, to)));
        Self(keys.iter().filter_map(|key| self.0.remove_entry(key)).collect())
    }

    /// The state whose removal copies the fewest bytes.
    fn cheapest(&self) -> Option<usize> {
        let mut loads: BTreeMap<usize, [Load; 2]> = BTreeMap::new();
        for (&(from, to), choices) in &self.0 {
            for (direction, node) in [to, from].into_iter().enumerate() {
                let Node::State(state) = node else { continue };
                let load = &mut loads.entry(state).or_default()[direction];
                load.edges += usize::from(from != to);
                load.bytes += choices.iter().map(String::len).sum::<usize>();
            }
        }
        let copied = |[incoming, outgoing]: [Load; 2]| {
            incoming.bytes * outgoing.edges.saturating_sub(1)
                + outgoing.bytes * incoming.edges.saturating_sub(1)
        };
        loads.into_iter().min_by_key(|&(_, load)| copied(load)).map(|(state, _)| state)
    }
}
