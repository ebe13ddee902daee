//! The derivative of a stack of symbols: what can remain of it after a token.

use super::Lookahead;
use crate::support::bnf::{RuleId, StackId, Stacks, Symbol, TokenId, TokenSet, Top};
use crate::support::sorted::sorted_unique;
use rustc_hash::{FxHashMap, FxHashSet};

/// The stacks and derivatives that are kept from one decision to the next.
const MOST_KEPT: usize = 100_000;

/// What comes after a stack's symbols.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Bottom {
    /// Whatever can follow the rule, wherever it is called.
    Follow(RuleId),
    Nothing,
}

pub type Derivatives = FxHashMap<(StackId, TokenId), Vec<StackId>>;

impl Lookahead {
    /// No `StackId` may be kept across this.
    pub(super) fn forget_stacks(&mut self) {
        self.stacks = Stacks::default();
        self.derivatives = Derivatives::default();
    }

    pub(super) fn has_many_stacks(&self) -> bool {
        self.stacks.count() + self.derivatives.len() > MOST_KEPT
    }

    pub(super) fn stack(&mut self, symbols: &[Symbol], bottom: Bottom) -> StackId {
        self.work += 1;
        let empty = match bottom {
            Bottom::Follow(rule) => self.stacks.empty(bottom, &self.follow[rule]),
            Bottom::Nothing => self.stacks.empty(bottom, &TokenSet::default()),
        };
        self.stack_on(symbols, empty)
    }

    fn stack_on(&mut self, symbols: &[Symbol], below: StackId) -> StackId {
        self.work += symbols.len();
        self.stacks.push(symbols, below, &self.shortest, &self.first)
    }

    /// What can remain of any of `stacks` after `token`, sorted.
    pub(super) fn derive_all(
        &mut self,
        stacks: &[StackId],
        token: TokenId,
        work_limit: usize,
    ) -> Vec<StackId> {
        let mut all = Vec::new();
        for &stack in stacks {
            if self.work > work_limit || !self.stacks[stack].first.contains(token) {
                continue;
            }
            if let Some(known) = self.derivatives.get(&(stack, token)) {
                self.work += known.len() + 1;
                all.extend(known);
                continue;
            }
            let derived = self.derive(stack, token, None, work_limit);
            self.work += derived.len() + 1;
            all.extend(&derived);
            if self.work <= work_limit {
                self.derivatives.insert((stack, token), derived);
            }
        }
        sorted_unique(all)
    }

    /// What can remain of `stack` after `token`. If `token` is the first of a decision, `deciding` is its rule.
    /// Past `work_limit` the answer is incomplete.
    pub(super) fn derive(
        &mut self,
        stack: StackId,
        token: TokenId,
        deciding: Option<RuleId>,
        work_limit: usize,
    ) -> Vec<StackId> {
        let mut remains = Vec::new();
        let mut seen = FxHashSet::default();
        let mut open = vec![stack];
        while let Some(stack) = open.pop().filter(|_| self.work <= work_limit) {
            if !self.stacks[stack].first.contains(token) || !seen.insert(stack) {
                continue;
            }
            match self.stacks[stack].top {
                Top::Symbol(Symbol::Token(_), below) => remains.push(below),
                Top::Symbol(Symbol::Rule(rule), below) => {
                    for index in 0..self.bnf.rules[rule].len() {
                        if let Some(symbols) = self.if_viable(&self.bnf.rules[rule][index], token) {
                            open.push(self.stack_on(&symbols, below));
                        }
                        self.work += 1;
                    }
                }
                Top::Bottom(Bottom::Follow(rule)) => {
                    if token == TokenId::END && self.bnf.entries.contains(&rule) {
                        remains.push(self.stack(&[], Bottom::Nothing));
                    }
                    for index in 0..self.sites[rule].len() {
                        let site = self.sites[rule][index];
                        let is_settled = deciding.is_some_and(|deciding| self.is_settled(site, deciding));
                        if let Some(symbols) = self.if_viable(self.after(site), token).filter(|_| !is_settled)
                        {
                            open.push(self.stack(&symbols, Bottom::Follow(site.caller)));
                        }
                        self.work += 1;
                    }
                }
                Top::Bottom(Bottom::Nothing) => {}
            }
        }
        sorted_unique(remains)
    }

    /// The symbols, if they can start with `token` or are nullable.
    fn if_viable(&self, symbols: &[Symbol], token: TokenId) -> Option<Vec<Symbol>> {
        let starts = |symbol: &Symbol| {
            symbol.rule().map_or(*symbol == Symbol::Token(token), |rule| self.first[rule].contains(token))
        };
        (self.shortest.leading(symbols).iter().any(starts) || self.shortest.all_nullable(symbols))
            .then(|| symbols.to_vec())
    }
}
