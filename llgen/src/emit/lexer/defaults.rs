//! Default transitions: the edges that a state shares with a looping state become one jump to that state.
//!
//! Beside a token such as `\S+`, each state of a date has the edges of that token's loop for all but the next digit.
//! With a default transition it tests for the digit alone.

use super::bytes;
use super::states::{Classes, State, States};
use crate::front::lexer::{Dfa, StateId};
use std::cmp::Reverse;

/// A default transition has to save at least this many comparisons, since it reads a byte a second time.
const LEAST_SAVING: usize = 4;
/// What looking up the class of a character counts as.
const CLASS_COMPARISONS: usize = 4;

pub fn add(states: &mut States, dfa: &Dfa, classes: &Classes) {
    // Larger runs go first: a default has a larger run than its users, and must have no default itself.
    let mut order: Vec<StateId> = states.all.keys().copied().filter(|&id| id != states.start).collect();
    order.sort_by_key(|id| Reverse(states.all[id].run.len()));
    for id in order {
        let state = &states.all[&id];
        let candidates = state
            .targets()
            .filter_map(|target| Some((target, with_default(states, dfa, classes, id, target)?)));
        if let Some((default, smaller)) = candidates.min_by_key(|(_, candidate)| comparisons(candidate))
            && comparisons(&smaller) + LEAST_SAVING <= comparisons(state)
        {
            states.all.entry(default).and_modify(|default| {
                default.is_default_of_other_token |= default.accepts != smaller.accepts;
            });
            states.all.insert(id, smaller);
        }
    }
}

fn comparisons(state: &State) -> usize {
    let ranges: usize = state.edges.values().map(|bytes| bytes::ranges(bytes).len()).sum();
    ranges + CLASS_COMPARISONS * state.class_edges.len()
}

/// State `id` with `default` as its default transition, if that means the same.
fn with_default(
    states: &States,
    dfa: &Dfa,
    classes: &Classes,
    id: StateId,
    default: StateId,
) -> Option<State> {
    let (state, other) = (&states.all[&id], &states.all[&default]);
    if other.run.len() <= state.run.len() || other.default.is_some() {
        return None;
    }
    // An edge to a non-accepting state would overwrite the last match with the default's own token.
    let can_yield = || other.accepts.is_some() && other.targets().all(|to| dfa.accepts[to].is_some());
    if state.accepts != other.accepts && !(state.accepts.is_some() && can_yield()) {
        return None;
    }
    let own_edge = |(&own, &shared): (&StateId, &StateId)| match own {
        StateId::DEAD if shared != StateId::DEAD => None,
        _ if own == shared && own != id => Some(StateId::DEAD),
        _ => Some(own),
    };
    let row: Vec<StateId> =
        dfa.next[id].iter().zip(&dfa.next[default]).map(own_edge).collect::<Option<_>>()?;
    let State { edges, class_edges, .. } = classes.state(id, &row, state.accepts);
    Some(State { edges, class_edges, default: Some(default), ..state.clone() })
}
