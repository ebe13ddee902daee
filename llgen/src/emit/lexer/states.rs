//! One mode's automaton, prepared for direct code: edges are on bytes, and on classes only where those are needed.

use super::bytes::{BEYOND_ASCII, Bytes};
use super::runs;
use crate::front::lexer::{Dfa, StateId};
use crate::support::bnf::TokenId;
use crate::support::graph::{self, Graph};
use crate::support::ids::IdVec;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Default)]
pub struct State {
    pub accepts: Option<TokenId>,
    /// The bytes that a tight loop passes over before the edges are looked at.
    pub run: Bytes,
    pub edges: BTreeMap<StateId, Bytes>,
    /// The edges on characters beyond ASCII, where those do not all go one way.
    pub class_edges: BTreeMap<StateId, Vec<usize>>,
    /// If set, the one edge is taken on several bytes in a row.
    pub chain: Option<Chain>,
    /// Where to go on, without consuming input, if no edge applies.
    pub default: Option<StateId>,
    /// A state that accepts another token has this one as its default. That token wins if no input is consumed here.
    pub is_default_of_other_token: bool,
    /// The scan may have passed an accepting state, whose token is the result if it fails here.
    pub can_fall_back: bool,
    /// Every path to this state passes an accepting state.
    pub must_fall_back: bool,
    /// There is no bound on how far back the last match ended, so falling back to it could take quadratic time.
    pub can_overshoot: bool,
}

/// The bytes that a chain of states reads, one for each state.
#[derive(Clone)]
pub enum Chain {
    /// Fixed text, such as `true`. On a mismatch the scan stops at the first byte that differs.
    Word(Vec<u8>),
    /// A set for each byte, as in a date. On a mismatch the scan stops before all of them.
    Sets(Vec<Bytes>),
}

impl State {
    /// The states that this one leads to, once for each jump in its code.
    pub fn targets(&self) -> impl Iterator<Item = StateId> {
        // The `match` on classes has a catch-all arm of its own.
        let defaults =
            [self.default, self.default.filter(|_| !self.class_edges.is_empty())].into_iter().flatten();
        self.edges.keys().chain(self.class_edges.keys()).copied().chain(defaults)
    }
}

pub struct States {
    pub all: BTreeMap<StateId, State>,
    /// A copy of the start state that nothing leads back to, since only there can the input end.
    pub start: StateId,
}

impl States {
    pub fn new(dfa: &Dfa, classes: &Classes, start: StateId) -> Self {
        let mut states = Self { all: BTreeMap::new(), start: dfa.next.next_id() };
        let mut open = vec![(states.start, start)];
        while let Some((id, original)) = open.pop() {
            states.all.entry(id).or_insert_with(|| {
                let state = classes.state(id, &dfa.next[original], dfa.accepts[original]);
                open.extend(state.targets().map(|target| (target, target)));
                state
            });
        }
        states.find_fallbacks(dfa);
        states
    }

    fn find_fallbacks(&mut self, dfa: &Dfa) {
        let mut to_unaccepting: Graph<StateId> = IdVec::filled(Vec::new(), dfa.next.len() + 1);
        for (&id, state) in &self.all {
            let targets = state.targets().chain((!state.run.is_empty()).then_some(id));
            to_unaccepting[id].extend(targets.filter(|&target| dfa.accepts[target].is_none()));
        }
        let accepting = self.all.iter().filter(|(_, state)| state.accepts.is_some()).map(|(&id, _)| id);
        let after_token = graph::reachable(&to_unaccepting, accepting);
        let endless = graph::cycles(&to_unaccepting).into_iter().flatten().filter(|&id| after_token[id]);
        let overshooting = graph::reachable(&to_unaccepting, endless);
        let before_token = graph::reachable(&to_unaccepting, [self.start]);
        for (&id, state) in &mut self.all {
            state.can_fall_back = after_token[id];
            state.must_fall_back = !before_token[id];
            state.can_overshoot = overshooting[id];
        }
    }

    /// Whether the code has to remember the last match.
    pub fn needs_last_match(&self) -> bool {
        let falls_back =
            |state: &State| state.can_fall_back && state.accepts.is_none() && !state.can_overshoot;
        self.all.values().any(|state| falls_back(state) || state.is_default_of_other_token)
    }

    pub fn can_overshoot(&self) -> bool {
        self.all.values().any(|state| state.can_overshoot)
    }

    pub fn reads_classes(&self) -> bool {
        self.all.values().any(|state| !state.class_edges.is_empty())
    }
}

/// The automaton's classes of characters.
pub struct Classes {
    ascii: Vec<usize>,
    beyond: BTreeSet<usize>,
}

impl Classes {
    pub fn new(dfa: &Dfa) -> Self {
        Self {
            ascii: ('\0'..='\x7f').map(|c| dfa.alphabet.class(c)).collect(),
            beyond: dfa.alphabet.beyond_ascii().1.iter().copied().collect(),
        }
    }

    /// State `id`, from its target for each class.
    pub fn state(&self, id: StateId, row: &[StateId], accepts: Option<TokenId>) -> State {
        let mut state = State { accepts, ..State::default() };
        for (byte, &class) in (0..).zip(&self.ascii) {
            state.edges.entry(row[class]).or_default().push(byte);
        }
        self.beyond.iter().for_each(|&class| state.class_edges.entry(row[class]).or_default().push(class));
        if state.class_edges.len() == 1
            && let Some((target, _)) = std::mem::take(&mut state.class_edges).into_iter().next()
        {
            state.edges.entry(target).or_default().push(BEYOND_ASCII);
        }
        state.edges.remove(&StateId::DEAD);
        state.class_edges.remove(&StateId::DEAD);
        if let Some(mut own) = state.edges.remove(&id) {
            state.run = runs::choose(&own);
            own.retain(|byte| !state.run.contains(byte));
            state.edges.extend((!own.is_empty()).then_some((id, own)));
        }
        state
    }
}
