//! One mode's automaton as direct code sees it: bytes for ASCII, and classes only where the rest differs.

use super::runs;
use crate::front::lexer::{Dfa, StateId};
use crate::support::bnf::TokenId;
use crate::support::graph::{self, Graph};
use crate::support::ids::IdVec;
use std::collections::{BTreeMap, BTreeSet};

/// Sorted. 0x80 stands for every byte beyond ASCII.
pub type Bytes = Vec<u8>;

pub const BEYOND_ASCII: u8 = 0x80;

#[derive(Clone, Default)]
pub struct State {
    pub accepts: Option<TokenId>,
    /// The bytes that a tight loop passes over before the edges are looked at.
    pub run: Bytes,
    pub edges: BTreeMap<StateId, Bytes>,
    /// The edges on characters beyond ASCII, where those do not all go one way.
    pub class_edges: BTreeMap<StateId, Vec<usize>>,
    /// If not empty, the one edge is taken on these bytes in a row.
    pub word: Vec<u8>,
    /// A token may have ended before this state, which is the result if the scan fails here.
    pub can_fall_back: bool,
    /// That token may lie any distance back.
    pub can_overshoot: bool,
}

impl State {
    /// With one for each place in the code that goes there.
    pub fn targets(&self) -> impl Iterator<Item = StateId> {
        self.edges.keys().chain(self.class_edges.keys()).copied()
    }
}

pub struct States {
    pub all: BTreeMap<StateId, State>,
    /// A copy of the start state that nothing leads back to, since only there can the input end.
    pub start: StateId,
}

impl States {
    pub fn new(dfa: &Dfa, start: StateId) -> Self {
        let classes = Classes {
            ascii: ('\0'..='\x7f').map(|c| dfa.alphabet.class(c)).collect(),
            beyond: dfa.alphabet.beyond_ascii().1.iter().copied().collect(),
        };
        let mut states = Self { all: BTreeMap::new(), start: dfa.next.next_id() };
        let mut open = vec![(states.start, start)];
        while let Some((id, original)) = open.pop() {
            states.all.entry(id).or_insert_with(|| {
                let state = classes.state(dfa, id, original);
                open.extend(state.targets().map(|target| (target, target)));
                state
            });
        }
        states.find_fallbacks(dfa);
        states.join_words();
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
        let marked = |(id, state): (StateId, State)| {
            (id, State { can_fall_back: after_token[id], can_overshoot: overshooting[id], ..state })
        };
        self.all = std::mem::take(&mut self.all).into_iter().map(marked).collect();
    }

    /// A chain of states with one byte each, as in `true`, becomes one comparison.
    fn join_words(&mut self) {
        let mut incoming: BTreeMap<StateId, usize> = BTreeMap::new();
        self.all
            .values()
            .flat_map(State::targets)
            .for_each(|target| *incoming.entry(target).or_default() += 1);
        let link = |state: &State| match state.edges.iter().next() {
            Some((&target, bytes))
                if state.targets().count() == 1
                    && state.run.is_empty()
                    && state.accepts.is_none()
                    && state.word.is_empty() =>
            {
                (bytes.len() == 1 && bytes[0] < BEYOND_ASCII).then(|| (bytes[0], target))
            }
            _ => None,
        };
        let inner: BTreeSet<StateId> = (self.all.iter().filter(|&(&id, _)| id != self.start))
            .filter_map(|(_, state)| link(state))
            .filter(|(_, target)| incoming[target] == 1 && link(&self.all[target]).is_some())
            .map(|(_, target)| target)
            .collect();
        let heads: Vec<StateId> =
            self.all.keys().copied().filter(|id| *id != self.start && !inner.contains(id)).collect();
        for id in heads {
            let Some((byte, mut target)) = link(&self.all[&id]).filter(|(_, target)| inner.contains(target))
            else {
                continue;
            };
            let mut word = vec![byte];
            while let Some((byte, next)) =
                inner.contains(&target).then(|| link(&self.all.remove(&target)?)).flatten()
            {
                word.push(byte);
                target = next;
            }
            self.all.entry(id).and_modify(|state| {
                (state.word, state.edges) = (word, BTreeMap::from_iter([(target, Vec::new())]))
            });
        }
    }

    pub fn can_overshoot(&self) -> bool {
        self.all.values().any(|state| state.can_overshoot)
    }

    pub fn reads_classes(&self) -> bool {
        self.all.values().any(|state| !state.class_edges.is_empty())
    }
}

struct Classes {
    ascii: Vec<usize>,
    beyond: BTreeSet<usize>,
}

impl Classes {
    fn state(&self, dfa: &Dfa, id: StateId, original: StateId) -> State {
        let (row, mut state) =
            (&dfa.next[original], State { accepts: dfa.accepts[original], ..State::default() });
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
