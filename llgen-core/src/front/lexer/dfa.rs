//! The subset construction, with the rules for which token wins.

use super::alphabet::Alphabet;
use super::nfa::{Nfa, State};
use super::regex::Regex;
use crate::front::grammar::{Grammar, ModeId};
use crate::support::bnf::TokenId;
use crate::support::budget::Budget;
use crate::support::diagnostic::Problem;
use crate::support::ids::{Id, IdVec, define_id};
use crate::support::limits;
use crate::support::source::Span;
use crate::support::work;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

define_id!(StateId);

impl StateId {
    pub const DEAD: Self = Self(0);
}

#[derive(Debug)]
pub struct Dfa {
    pub alphabet: Alphabet,
    /// For each state, the next one for each class.
    pub next: IdVec<StateId, Vec<StateId>>,
    pub accepts: IdVec<StateId, Option<TokenId>>,
    /// In the main automaton, one for each mode.
    pub starts: Vec<StateId>,
}

impl Dfa {
    pub fn start(&self, mode: ModeId) -> StateId {
        self.starts[mode.index()]
    }

    pub fn walk(&self, state: StateId, text: &str) -> StateId {
        text.chars().fold(state, |state, c| self.step(state, c))
    }

    pub fn step(&self, state: StateId, c: char) -> StateId {
        self.next[state][self.alphabet.class(c)]
    }
}

/// For a token that loses a tie and the one that beats it, the first state where that happens.
pub type Losses = BTreeMap<(TokenId, TokenId), StateId>;

/// The automaton with a start state for each mode.
pub fn by_modes(grammar: &Grammar, regexes: &[&Regex]) -> Result<(Dfa, Losses), Problem> {
    let in_mode = |mode: ModeId| {
        (0..regexes.len())
            .filter(|&index| grammar.tokens[regexes[index].token].modes.contains(&mode))
            .collect()
    };
    build(grammar, regexes, grammar.modes.ids().map(in_mode).collect())
}

/// Each of `starts` becomes a start state, and lists the regexes that begin there.
pub fn build(
    grammar: &Grammar,
    regexes: &[&Regex],
    starts: Vec<Vec<usize>>,
) -> Result<(Dfa, Losses), Problem> {
    let span_of =
        |regex: usize| regexes.get(regex).map_or(Span::START, |regex| grammar.tokens[regex.token].span);
    let mut nfa = Nfa::default();
    let mut owners = Vec::new();
    let mut entries = Vec::new();
    for (index, regex) in regexes.iter().enumerate() {
        let too_long = || {
            Problem::limit(
                span_of(index),
                limits::NFA_STATES,
                "steps in the tokens, with repetitions written out",
            )
        };
        entries.push(nfa.add(&regex.hir).ok_or_else(too_long)?);
        owners.resize(nfa.states.len(), index);
    }
    let too_large = |regex: usize| {
        Problem::limit(span_of(regex), limits::DFA_STATES, "states in the lexer, or as much work")
    };
    let (alphabet, members) = Alphabet::new(&nfa.sets).ok_or_else(|| too_large(0))?;
    let seen = vec![0; nfa.states.len()];
    let mut subsets = Subsets {
        nfa,
        owners,
        regexes,
        ids: FxHashMap::default(),
        sets: IdVec::default(),
        seen,
        round: 0,
        budget: Budget::new(work::AUTOMATON),
    };
    subsets.state(Vec::new());
    let start =
        |indices: Vec<usize>| subsets.state(indices.into_iter().map(|index| entries[index]).collect());
    let starts = starts.into_iter().map(start).collect();

    let mut dfa = Dfa { alphabet, next: IdVec::default(), accepts: IdVec::default(), starts };
    let mut losses = Losses::new();
    while dfa.next.len() < subsets.sets.len() {
        let id = dfa.next.next_id();
        let mut moves = vec![Vec::new(); dfa.alphabet.count];
        let mut accepted = Vec::new();
        subsets.budget.spend(moves.len());
        for &state in &subsets.sets[id] {
            if let State::Read { set, next } = subsets.nfa.states[state] {
                members[set].iter().for_each(|&class| moves[class].push(next));
                subsets.budget.spend(members[set].len());
            } else {
                accepted.push(regexes[subsets.owners[state]]);
            }
        }
        // An opener stands for a longer text.
        accepted.sort_by_key(|regex| {
            (!regex.is_opener, grammar.tokens[regex.token].text().is_none(), regex.token)
        });
        let accepted: Vec<TokenId> = accepted.iter().map(|regex| regex.token).collect();
        for &loser in accepted.iter().skip(1) {
            losses.entry((loser, accepted[0])).or_insert(id);
        }
        dfa.accepts.push(accepted.first().copied());
        let mut row = Vec::new();
        for targets in moves {
            row.push(if targets.is_empty() { StateId::DEAD } else { subsets.state(targets) });
            if subsets.sets.len() > limits::DFA_STATES || subsets.budget.is_spent() {
                let culprit = subsets.sets[id]
                    .get(subsets.sets[id].len() / 2)
                    .map_or(0, |&state| subsets.owners[state]);
                return Err(too_large(culprit));
            }
        }
        dfa.next.push(row);
    }
    Ok((dfa, losses))
}

struct Subsets<'a> {
    nfa: Nfa,
    /// The regex that each state is from.
    owners: Vec<usize>,
    regexes: &'a [&'a Regex],
    ids: FxHashMap<Vec<usize>, StateId>,
    sets: IdVec<StateId, Vec<usize>>,
    /// The last round in which each state was reached.
    seen: Vec<usize>,
    round: usize,
    budget: Budget,
}

impl Subsets<'_> {
    /// The state for `roots`, which are in order of preference.
    fn state(&mut self, mut roots: Vec<usize>) -> StateId {
        self.round += 1;
        roots.reverse();
        let mut set = Vec::new();
        let mut finished = None;
        while let Some(state) = roots.pop() {
            self.budget.spend(1);
            let owner = self.owners[state];
            if std::mem::replace(&mut self.seen[state], self.round) == self.round || finished == Some(owner) {
                continue;
            }
            match &self.nfa.states[state] {
                State::Split(ways) => roots.extend(ways.iter().rev()),
                State::Read { .. } => set.push(state),
                State::Accept => {
                    set.push(state);
                    // A lazy regex prefers this match to all that come later in the order.
                    finished = self.regexes[owner].is_lazy.then_some(owner);
                }
            }
        }
        set.sort_by_key(|&state| {
            (self.owners[state], if self.regexes[self.owners[state]].is_lazy { 0 } else { state })
        });
        *self.ids.entry(set).or_insert_with_key(|set| self.sets.push(set.clone()))
    }
}
