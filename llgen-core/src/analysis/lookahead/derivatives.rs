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

/// What can remain of a stack after a token.
#[derive(Clone, Default)]
pub struct Derivative {
    /// Sorted.
    pub stacks: Vec<StackId>,
    /// Whether the way to the token leads through a rule with a guard.
    pub meets_guard: bool,
}

pub type Derivatives = FxHashMap<(StackId, TokenId), Derivative>;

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
        self.work += 1 + symbols.len();
        let empty = self.empty_stack(bottom);
        self.stacks.push(symbols, empty, &self.shortest, &self.first)
    }

    fn empty_stack(&mut self, bottom: Bottom) -> StackId {
        match bottom {
            Bottom::Follow(rule) => self.stacks.empty(bottom, &self.follow[rule]),
            Bottom::Nothing => self.stacks.empty(bottom, &TokenSet::default()),
        }
    }

    /// What can remain of any of `stacks` after `token`.
    pub(super) fn derive_all(&mut self, stacks: &[StackId], token: TokenId, work_limit: usize) -> Derivative {
        let mut all = Derivative::default();
        let mut add = |derivative: &Derivative| {
            all.stacks.extend(&derivative.stacks);
            all.meets_guard |= derivative.meets_guard;
            derivative.stacks.len() + 1
        };
        for &stack in stacks {
            if self.work > work_limit || !self.stacks[stack].first.contains(token) {
                continue;
            }
            if let Some(known) = self.derivatives.get(&(stack, token)) {
                self.work += add(known);
                continue;
            }
            let derived = self.derive(stack, token, None, work_limit);
            self.work += add(&derived);
            if self.work <= work_limit {
                self.derivatives.insert((stack, token), derived);
            }
        }
        Derivative { stacks: sorted_unique(all.stacks), ..all }
    }

    /// What can remain of a candidate of `rule` after its first token.
    pub(super) fn derive_first(
        &mut self,
        rule: RuleId,
        symbols: &[Symbol],
        token: TokenId,
        work_limit: usize,
    ) -> Derivative {
        let stack = self.stack(symbols, Bottom::Follow(rule));
        if self.operator_loops.contains_key(&rule) {
            self.derive(stack, token, Some(rule), work_limit)
        } else {
            self.derive_all(&[stack], token, work_limit)
        }
    }

    /// If `token` is the first of an operator loop's decision, `deciding` is that loop. Past `work_limit` the answer is
    /// incomplete.
    fn derive(
        &mut self,
        stack: StackId,
        token: TokenId,
        deciding: Option<RuleId>,
        work_limit: usize,
    ) -> Derivative {
        let mut derivative = Derivative::default();
        let mut seen = FxHashSet::default();
        let mut open = vec![stack];
        while let Some(stack) = open.pop().filter(|_| self.work <= work_limit) {
            if !self.stacks[stack].first.contains(token) {
                continue;
            }
            match self.stacks[stack].top {
                Top::Symbol(Symbol::Token(_), below) => derivative.stacks.push(below),
                _ if !seen.insert(stack) => {}
                Top::Symbol(Symbol::Rule(rule), below) => {
                    derivative.meets_guard |= self.has_guard[rule];
                    for symbols in &self.bnf.rules[rule] {
                        if self.is_viable(symbols, token) {
                            open.push(self.stacks.push(symbols, below, &self.shortest, &self.first));
                            self.work += symbols.len();
                        }
                        self.work += 1;
                    }
                }
                Top::Bottom(Bottom::Follow(rule)) => {
                    if token == TokenId::END && self.bnf.entries.contains(&rule) {
                        derivative.stacks.push(self.stack(&[], Bottom::Nothing));
                    }
                    for index in 0..self.sites[rule].len() {
                        let site = self.sites[rule][index];
                        let is_settled = deciding.is_some_and(|deciding| self.is_settled(site, deciding));
                        if !is_settled && self.is_viable(self.after(site), token) {
                            let below = self.empty_stack(Bottom::Follow(site.caller));
                            let symbols = &self.bnf.rules[site.caller][site.alternative][site.position + 1..];
                            open.push(self.stacks.push(symbols, below, &self.shortest, &self.first));
                            self.work += 1 + symbols.len();
                        }
                        self.work += 1;
                    }
                }
                Top::Bottom(Bottom::Nothing) => {}
            }
        }
        Derivative { stacks: sorted_unique(derivative.stacks), ..derivative }
    }

    /// Whether the symbols can start with `token`, or are nullable.
    fn is_viable(&self, symbols: &[Symbol], token: TokenId) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Token(first) => return first == token,
                Symbol::Rule(rule) if self.first[rule].contains(token) => return true,
                Symbol::Rule(_) if self.shortest.is_nullable(symbol) => {}
                Symbol::Rule(_) => return false,
            }
        }
        true
    }
}
