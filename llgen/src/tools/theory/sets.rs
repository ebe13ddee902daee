//! FIRST_k and FOLLOW_k, as least fixed points.

use super::{Budget, Exhausted};
use crate::support::bnf::{Bnf, RuleId, Symbol, TokenId};
use crate::support::graph;
use crate::support::ids::IdVec;
use std::collections::{BTreeMap, BTreeSet};

/// At most k tokens. The end of input is a token here, and nothing comes after it.
pub type Word = Vec<TokenId>;
pub type Words = BTreeSet<Word>;

pub struct Sets {
    pub k: usize,
    /// The first k tokens of each sentence of the rule. An unproductive rule has none.
    pub first: IdVec<RuleId, Words>,
    /// The first k tokens after the rule, in what the entries derive. A shorter word ends in `END`.
    pub follow: IdVec<RuleId, Words>,
}

impl Sets {
    pub fn new(bnf: &Bnf, k: usize, budget: &mut Budget) -> Result<Self, Exhausted> {
        let empty = bnf.rules.map(|_| Words::new());
        let mut sets = Self { k, first: empty.clone(), follow: empty };
        // Any order gives the same sets. In this one, callees before callers, they settle soonest.
        let calls = bnf.calls();
        let order = graph::post_order(&calls, bnf.rules.ids());

        let callers = graph::reversed(&calls);
        let mut is_stale = bnf.rules.map(|_| true);
        while is_stale.contains(&true) {
            budget.try_spend(order.len() / 16)?;
            for &rule in &order {
                if std::mem::take(&mut is_stale[rule]) {
                    let before = sets.first[rule].len();
                    for symbols in &bnf.rules[rule] {
                        let words = sets.first_of(symbols, &Words::from([Word::new()]), budget)?;
                        sets.first[rule].extend(words);
                    }
                    if sets.first[rule].len() > before {
                        callers[rule].iter().for_each(|&caller| is_stale[caller] = true);
                    }
                }
            }
        }

        // The words of each FOLLOW set that have yet to be passed on to the rule's callees.
        let mut news = bnf.rules.map(|_| Words::new());
        for &entry in &bnf.entries {
            sets.follow[entry].insert(vec![TokenId::END]);
            news[entry].insert(vec![TokenId::END]);
        }
        while news.iter().any(|words| !words.is_empty()) {
            budget.try_spend(order.len() / 16)?;
            for &rule in order.iter().rev() {
                let after = std::mem::take(&mut news[rule]);
                for symbols in bnf.rules[rule].iter().filter(|_| !after.is_empty()) {
                    for (callee, words) in sets.contexts(symbols, &after, budget)? {
                        let fresh = words.into_iter().filter(|word| sets.follow[callee].insert(word.clone()));
                        news[callee].extend(fresh);
                    }
                }
            }
        }
        Ok(sets)
    }

    pub fn is_nullable(&self, rule: RuleId) -> bool {
        self.first[rule].contains(&Word::new())
    }

    /// FIRST_k(`symbols` · `after`)
    pub fn first_of(
        &self,
        symbols: &[Symbol],
        after: &Words,
        budget: &mut Budget,
    ) -> Result<Words, Exhausted> {
        budget.try_spend(1 + symbols.len())?;
        if after.is_empty()
            || symbols.iter().filter_map(|each| each.rule()).any(|rule| self.first[rule].is_empty())
        {
            return Ok(Words::new());
        }
        let mut full = Words::new();
        let mut short = Words::from([Word::new()]);
        for symbol in symbols {
            if short.is_empty() {
                break;
            }
            let next = match *symbol {
                Symbol::Token(token) => &Words::from([vec![token]]),
                Symbol::Rule(rule) => &self.first[rule],
            };
            let longer = self.concatenate(&short, next, budget)?;
            let (done, rest): (Vec<Word>, Vec<Word>) =
                longer.into_iter().partition(|word| word.len() == self.k);
            full.extend(done);
            short = rest.into_iter().collect();
        }
        full.extend(self.concatenate(&short, after, budget)?);
        Ok(full)
    }

    /// Each rule among `symbols`, with what can follow it there when `after` follows them all.
    pub(super) fn contexts(
        &self,
        symbols: &[Symbol],
        after: &Words,
        budget: &mut Budget,
    ) -> Result<Vec<(RuleId, Words)>, Exhausted> {
        let calls = symbols.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.rule()?)));
        calls.map(|(at, callee)| Ok((callee, self.first_of(&symbols[at + 1..], after, budget)?))).collect()
    }

    /// Each word of `left` followed by each of `right`, cut to k tokens.
    fn concatenate(&self, left: &Words, right: &Words, budget: &mut Budget) -> Result<Vec<Word>, Exhausted> {
        // By the room that a word of `left` leaves. All is paid for first, so that too much is refused at once.
        let mut cuts: BTreeMap<usize, Vec<&[TokenId]>> = BTreeMap::new();
        for room in left.iter().map(|start| self.k - start.len()) {
            let ends = cuts.entry(room).or_insert_with(|| {
                let mut ends: Vec<&[TokenId]> =
                    right.iter().map(|word| &word[..room.min(word.len())]).collect();
                ends.dedup();
                ends
            });
            budget.try_spend(ends.len())?;
        }
        // Cutting a word costs far less than making one.
        budget.try_spend(cuts.len() * right.len() / 16)?;
        Ok(left
            .iter()
            .flat_map(|start| cuts[&(self.k - start.len())].iter().map(move |end| [start, *end].concat()))
            .collect())
    }
}
