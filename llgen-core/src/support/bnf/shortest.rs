//! The shortest sentence of each rule, which also tells the nullable rules and the productive ones.

use super::{Bnf, RuleId, Site, Symbol, TokenId};
use crate::support::ids::IdVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A sentence can be exponentially longer than its grammar, so lengths stop here.
const LONGEST: usize = 1 << 30;

pub type Surroundings = IdVec<RuleId, Option<(usize, Option<Site>)>>;

#[derive(Clone, Debug)]
pub struct Shortest {
    /// The length of each rule's shortest sentence, and the alternative that gives it. Always expanding by these
    /// alternatives terminates.
    best: IdVec<RuleId, Option<(usize, usize)>>,
}

impl Shortest {
    /// Knuth's generalisation of Dijkstra's algorithm: an alternative is measured once all its rules are.
    pub fn new(bnf: &Bnf) -> Self {
        let mut shortest = Self { best: bnf.rules.map(|_| None) };
        // `waiting` has each alternative with the number of its calls that are not measured yet. `uses` holds a linked
        // list of the calls of each rule, which starts at `last_use`.
        let mut waiting = Vec::new();
        let mut uses = Vec::new();
        let mut last_use = bnf.rules.map(|_| None);
        let mut ready = BinaryHeap::new();
        for (rule, alternatives) in bnf.rules.entries() {
            let mut best: Option<(usize, RuleId, usize)> = None;
            for (index, symbols) in alternatives.iter().enumerate() {
                let before = uses.len();
                for symbol in symbols {
                    if let Symbol::Rule(called) = *symbol {
                        uses.push((waiting.len(), last_use[called].replace(uses.len())));
                    }
                }
                if uses.len() > before {
                    waiting.push((rule, index, uses.len() - before));
                } else if best.is_none_or(|(length, ..)| symbols.len() < length) {
                    best = Some((symbols.len(), rule, index));
                }
            }
            if let Some(best) = best {
                ready.push(Reverse(best));
            }
        }
        while let Some(Reverse((length, rule, alternative))) = ready.pop() {
            if shortest.best[rule].is_some() {
                continue;
            }
            shortest.best[rule] = Some((length, alternative));
            while let Some(at) = last_use[rule] {
                let (user, index, calls) = &mut waiting[uses[at].0];
                *calls -= 1;
                last_use[rule] = uses[at].1;
                if *calls == 0
                    && shortest.best[*user].is_none()
                    && let Some(length) = shortest.length(&bnf.rules[*user][*index])
                {
                    ready.push(Reverse((length, *user, *index)));
                }
            }
        }
        shortest
    }

    /// Measures a rule that was added after the others and calls only them.
    pub fn push(&mut self, alternatives: &[Vec<Symbol>]) {
        let lengths = alternatives
            .iter()
            .enumerate()
            .filter_map(|(index, symbols)| Some((self.length(symbols)?, index)));
        self.best.push(lengths.min());
    }

    pub fn truncate(&mut self, count: usize) {
        self.best.truncate(count);
    }

    /// `None` if the symbols derive no sentence.
    pub fn length(&self, symbols: &[Symbol]) -> Option<usize> {
        symbols.iter().try_fold(0, |sum: usize, symbol| {
            let length = symbol.rule().map_or(Some(1), |rule| Some(self.best[rule]?.0))?;
            Some((sum + length).min(LONGEST))
        })
    }

    pub fn alternative(&self, rule: RuleId) -> Option<usize> {
        Some(self.best[rule]?.1)
    }

    pub fn is_productive(&self, rule: RuleId) -> bool {
        self.best[rule].is_some()
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.rule().is_some_and(|rule| matches!(self.best[rule], Some((0, _))))
    }

    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// The symbols that the first token can come from: up to and including the first that is not nullable.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        symbols.iter().position(|&symbol| !self.is_nullable(symbol)).map_or(symbols, |at| &symbols[..=at])
    }

    /// For each rule, the fewest tokens around it in a sentence of one of `entries`, and the call that gives them.
    pub fn surroundings(&self, bnf: &Bnf, entries: &[RuleId]) -> Surroundings {
        let mut around = bnf.rules.map(|_| None);
        let mut queue = BinaryHeap::new();
        for &entry in entries {
            queue.push(Reverse((0, entry, None)));
        }
        while let Some(Reverse((outside, caller, call))) = queue.pop() {
            if around[caller].is_some() {
                continue;
            }
            around[caller] = Some((outside, call));
            for (alternative, symbols) in bnf.rules[caller].iter().enumerate() {
                let Some(whole) = self.length(symbols) else { continue };
                for (position, &symbol) in symbols.iter().enumerate() {
                    if let (Symbol::Rule(callee), Some(own)) = (symbol, self.length(&[symbol])) {
                        let site = Site { caller, alternative, position };
                        queue.push(Reverse((outside + whole - own, callee, Some(site))));
                    }
                }
            }
        }
        around
    }

    /// A shortest sentence of `symbols`, unless it is longer than `limit`.
    pub fn sentence(&self, bnf: &Bnf, symbols: &[Symbol], limit: usize) -> Option<Vec<TokenId>> {
        self.length(symbols).filter(|&length| length <= limit)?;
        let mut sentence = Vec::new();
        let mut work: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = work.pop() {
            match symbol {
                Symbol::Token(token) => sentence.push(token),
                _ if self.is_nullable(symbol) => {}
                Symbol::Rule(rule) => work.extend(bnf.rules[rule][self.alternative(rule)?].iter().rev()),
            }
        }
        Some(sentence)
    }
}
