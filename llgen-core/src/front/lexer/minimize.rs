//! Merges the states, and then the classes, that no input tells apart.

use super::alphabet::numbered;
use super::dfa::{Dfa, StateId};
use crate::support::budget::Budget;
use crate::support::ids::Id;
use crate::support::work;

/// Moore's algorithm takes a round for each character of the longest token. If that is too much work, the automaton
/// stays as it is, which costs size but not correctness.
pub fn minimize(dfa: Dfa) -> Dfa {
    let (mut blocks, mut count) = numbered(dfa.accepts.iter());
    let mut budget = Budget::new(work::MINIMISING);
    loop {
        if budget.try_spend(dfa.next.len() * dfa.alphabet.count).is_err() {
            return dfa;
        }
        let signature = |(state, row): (StateId, &Vec<StateId>)| {
            (blocks[state.index()], row.iter().map(|next| blocks[next.index()]).collect::<Vec<_>>())
        };
        let before = count;
        (blocks, count) = numbered(dfa.next.entries().map(signature));
        if count == before {
            break;
        }
    }
    let states: Vec<StateId> = firsts(&blocks).map(StateId::new).collect();
    let target = |state: StateId, class: usize| StateId::new(blocks[dfa.next[state][class].index()]);
    let column = |class: usize| states.iter().map(|&state| target(state, class)).collect::<Vec<_>>();
    let (merged, class_count) = numbered((0..dfa.alphabet.count).map(column));
    Dfa {
        alphabet: dfa.alphabet.merged(&merged, class_count),
        next: states
            .iter()
            .map(|&state| firsts(&merged).map(|class| target(state, class)).collect())
            .collect(),
        accepts: states.iter().map(|&state| dfa.accepts[state]).collect(),
        starts: dfa.starts.iter().map(|start| StateId::new(blocks[start.index()])).collect(),
    }
}

/// Where each number first appears.
fn firsts(numbers: &[usize]) -> impl Iterator<Item = usize> {
    let mut seen = 0;
    (0..numbers.len()).filter(move |&at| {
        let is_new = numbers[at] == seen;
        seen += usize::from(is_new);
        is_new
    })
}
