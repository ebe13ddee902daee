//! Joins a chain of states with one edge each into a state that tests all their bytes at once.

use super::bytes::{BEYOND_ASCII, Bytes};
use super::states::{Chain, State, States};
use crate::front::lexer::StateId;
use crate::support::sorted::sorted_unique;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// A longer slice pattern is slow to compile.
const MOST_SETS: usize = 64;

pub fn join(states: &mut States) {
    join_where(states, MOST_SETS, outcome_anywhere, Chain::Sets);
    let is_letter = |_: &States, state: &State, bytes: &Bytes| {
        (bytes.len() == 1 && state.accepts.is_none() && state.default.is_none()).then_some(())
    };
    join_where(states, usize::MAX, is_letter, |sets| Chain::Word(sets.concat()));
}

/// How a scan goes on after a mismatch.
#[derive(PartialEq)]
enum Outcome {
    Default(StateId),
    LastMatch,
    TableScanner,
}

/// The outcome of a mismatch in `state`, if that would be the same had the scan stopped earlier in the chain.
fn outcome_anywhere(states: &States, state: &State, bytes: &Bytes) -> Option<Outcome> {
    match state.default {
        Some(id) => {
            let default = &states.all[&id];
            // Leaving an accepting state for another kind has to record the match, which a chain does not do.
            let keeps_accepting = state.edges.keys().all(|to| states.all[to].accepts.is_some());
            let is_reread = bytes.iter().all(|byte| default.run.contains(byte));
            (is_reread && keeps_accepting && state.accepts.is_some() && state.accepts == default.accepts)
                .then_some(Outcome::Default(id))
        }
        None if state.accepts.is_some() => None,
        None if state.can_overshoot => Some(Outcome::TableScanner),
        None => state.must_fall_back.then_some(Outcome::LastMatch),
    }
}

/// Joins up to `longest` states in a row for which `key` gives equal values.
fn join_where<K: PartialEq>(
    states: &mut States,
    longest: usize,
    key: impl Fn(&States, &State, &Bytes) -> Option<K>,
    chain: impl Fn(Vec<Bytes>) -> Chain,
) {
    let mut incoming: FxHashMap<StateId, usize> = FxHashMap::default();
    for target in states.all.values().flat_map(State::targets) {
        *incoming.entry(target).or_default() += 1;
    }
    let mut links = FxHashMap::default();
    for (&id, state) in states.all.iter().filter(|&(&id, _)| id != states.start) {
        if let Some((target, bytes)) = only_edge(state)
            && let Some(key) = key(states, state, bytes)
        {
            links.insert(id, (target, bytes.clone(), key));
        }
    }
    // The states that continue a chain, rather than start one.
    let inner: FxHashSet<StateId> = (links.values())
        .filter(|(target, _, key)| {
            incoming[target] == 1 && links.get(target).is_some_and(|next| next.2 == *key)
        })
        .map(|&(target, ..)| target)
        .collect();
    let mut heads = sorted_unique(links.keys().copied().filter(|id| !inner.contains(id)));
    while let Some(head) = heads.pop() {
        let (mut target, mut sets) = (links[&head].0, vec![links[&head].1.clone()]);
        while inner.contains(&target) && sets.len() < longest {
            states.all.remove(&target);
            sets.push(links[&target].1.clone());
            target = links[&target].0;
        }
        heads.extend(inner.get(&target));
        if let Some(state) = states.all.get_mut(&head).filter(|_| sets.len() > 1) {
            state.chain = Some(chain(sets));
            state.edges = BTreeMap::from([(target, Bytes::new())]);
        }
    }
}

/// The edge of a state that has just one, on ASCII, apart from any default transition.
fn only_edge(state: &State) -> Option<(StateId, &Bytes)> {
    let (&target, bytes) = state.edges.first_key_value()?;
    let is_alone = state.edges.len() == 1 && state.class_edges.is_empty() && state.run.is_empty();
    (is_alone && state.chain.is_none() && !bytes.contains(&BEYOND_ASCII)).then_some((target, bytes))
}
