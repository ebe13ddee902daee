//! A best-first search for a sentence, which follows several stacks of symbols from one decision on.
//!
//! States are taken in order of the shortest sentence that they could still give. The context is chosen lazily: when a
//! stack has nothing left, all go on in some caller of the current rule.

use super::Lookahead;
use crate::support::bnf::{RuleId, Site, Symbol, TokenId};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

/// The longest input that is worked out for a report.
pub const LONGEST_INPUT: usize = 200;

/// The stacks of one kind of search.
pub trait Sides: Clone + Ord + Hash {
    /// With `below` under each stack.
    fn on_top_of(&self, below: &[Symbol]) -> Self;
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct State<S> {
    /// The rule that the stacks end with.
    pub rule: RuleId,
    pub sides: S,
    /// The symbols of the sentence from the start of `rule` up to the stacks.
    derived: Vec<Symbol>,
}

impl<S: Sides> State<S> {
    /// At the same point of the sentence.
    pub fn with(&self, sides: S) -> Self {
        Self { rule: self.rule, sides, derived: self.derived.clone() }
    }

    /// One symbol further.
    pub fn past(&self, symbol: Symbol, sides: S) -> Self {
        Self { rule: self.rule, sides, derived: [&self.derived[..], &[symbol]].concat() }
    }

    /// In the caller at `site`, once the rule has ended.
    pub fn returned_to(&self, site: Site, lookahead: &Lookahead) -> Self {
        Self {
            rule: site.caller,
            sides: self.sides.on_top_of(lookahead.after(site)),
            derived: [lookahead.before(site), &self.derived].concat(),
        }
    }
}

pub struct Search<'a, S> {
    lookahead: &'a Lookahead,
    /// By the length of the sentence, and among equals the simplest first.
    queue: BinaryHeap<Reverse<(usize, usize, State<S>)>>,
    seen: FxHashSet<(RuleId, S)>,
}

impl<'a, S: Sides> Search<'a, S> {
    pub fn new(lookahead: &'a Lookahead, rule: RuleId, sides: S) -> Self {
        let queue = BinaryHeap::from([Reverse((0, 0, State { rule, sides, derived: Vec::new() }))]);
        Self { lookahead, queue, seen: FxHashSet::default() }
    }

    /// The best state whose stacks have not been visited.
    pub fn pop(&mut self) -> Option<State<S>> {
        loop {
            let Reverse((_, _, state)) = self.queue.pop()?;
            if self.seen.insert((state.rule, state.sides.clone())) {
                return Some(state);
            }
        }
    }

    /// The stacks take at least `tokens` more tokens, and hold `symbols` symbols.
    pub fn push(&mut self, state: State<S>, tokens: usize, symbols: usize) {
        let Some((outside, _)) = self.lookahead.surroundings()[state.rule] else { return };
        let Some(derived) = self.lookahead.shortest.length(&state.derived) else { return };
        self.queue.push(Reverse((outside + derived + tokens, symbols, state)));
    }

    pub fn visited(&self) -> usize {
        self.seen.len()
    }

    pub fn waiting(&self) -> usize {
        self.queue.len()
    }

    /// A shortest sentence in which the state's rule ends with `rest`, and its entry. `None` if it is too long.
    pub fn sentence(&self, state: &State<S>, rest: &[Symbol]) -> Option<(RuleId, Vec<TokenId>)> {
        let lookahead = self.lookahead;
        let mut rule = state.rule;
        let mut symbols = [&state.derived, rest].concat();
        while let Some((_, Some(site))) = lookahead.surroundings()[rule] {
            symbols = [lookahead.before(site), &symbols, lookahead.after(site)].concat();
            rule = site.caller;
        }
        Some((rule, lookahead.shortest.sentence(&lookahead.bnf, &symbols, LONGEST_INPUT)?))
    }
}
