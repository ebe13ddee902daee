//! Stacks of symbols that a parser may still have to read, as hash-consed linked lists, and their derivatives: what
//! remains of a stack after a token.

use super::Lookahead;
use crate::support::bnf::{RuleId, Symbol, TokenId, TokenSet};
use crate::support::ids::{IdVec, define_id};
use crate::support::sorted::sorted_unique;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

define_id!(StackId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Top {
    Symbol(Symbol, StackId),
    /// Whatever can follow the rule, wherever it is called.
    Follow(RuleId),
    Nothing,
}

pub struct Stack {
    top: Top,
    pub next: TokenSet,
    pub bottom: Top,
    /// Whether all its symbols above `bottom` are nullable.
    pub is_nullable: bool,
}

#[derive(Default)]
pub struct Stacks {
    pub all: IdVec<StackId, Stack>,
    ids: FxHashMap<Top, StackId>,
    derived: FxHashMap<(StackId, TokenId), Rc<[StackId]>>,
}

impl Stacks {
    /// Bounds the memory that many decisions take together. No `StackId` may be kept across this.
    pub fn clear_if_large(&mut self) {
        if self.all.len() + self.derived.len() > 100_000 {
            *self = Self::default();
        }
    }
}

impl Lookahead {
    pub(super) fn stack(&mut self, symbols: &[Symbol], bottom: Top) -> StackId {
        let bottom = self.intern(bottom);
        self.stack_on(symbols, bottom)
    }

    fn stack_on(&mut self, symbols: &[Symbol], below: StackId) -> StackId {
        symbols.iter().rev().fold(below, |below, &symbol| self.intern(Top::Symbol(symbol, below)))
    }

    fn intern(&mut self, top: Top) -> StackId {
        self.work += 1;
        if let Some(&id) = self.stacks.ids.get(&top) {
            return id;
        }
        let stack = match top {
            Top::Symbol(symbol, below) => {
                let (below, mut next) = (&self.stacks.all[below], self.first_of(&[symbol]));
                let is_nullable = self.shortest.is_nullable(symbol);
                if is_nullable {
                    next.add_all(&below.next);
                }
                Stack { top, next, bottom: below.bottom, is_nullable: is_nullable && below.is_nullable }
            }
            Top::Follow(rule) => {
                Stack { top, next: self.follow[rule].clone(), bottom: top, is_nullable: true }
            }
            Top::Nothing => Stack { top, next: TokenSet::default(), bottom: top, is_nullable: true },
        };
        let id = self.stacks.all.push(stack);
        self.stacks.ids.insert(top, id);
        id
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
            if self.work > work_limit || !self.stacks.all[stack].next.contains(token) {
                continue;
            }
            let derived = match self.stacks.derived.get(&(stack, token)) {
                Some(known) => known.clone(),
                None => self.derive(stack, token, None, work_limit).into(),
            };
            self.work += derived.len() + 1;
            all.extend(derived.iter());
            if self.work <= work_limit {
                self.stacks.derived.insert((stack, token), derived);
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
        let (mut remains, mut seen, mut open) = (Vec::new(), FxHashSet::default(), vec![stack]);
        while let Some(stack) = open.pop().filter(|_| self.work <= work_limit) {
            if !self.stacks.all[stack].next.contains(token) || !seen.insert(stack) {
                continue;
            }
            match self.stacks.all[stack].top {
                Top::Symbol(Symbol::Token(_), below) => remains.push(below),
                Top::Symbol(Symbol::Rule(rule), below) => {
                    for index in 0..self.bnf.rules[rule].len() {
                        if let Some(symbols) = self.if_viable(&self.bnf.rules[rule][index], token) {
                            open.push(self.stack_on(&symbols, below));
                        }
                        self.work += 1;
                    }
                }
                Top::Follow(rule) => {
                    if token == TokenId::END && self.bnf.entries.contains(&rule) {
                        remains.push(self.intern(Top::Nothing));
                    }
                    for index in 0..self.sites[rule].len() {
                        let site = self.sites[rule][index];
                        let is_settled = deciding.is_some_and(|deciding| self.is_settled(site, deciding));
                        if let Some(symbols) = self.if_viable(self.after(site), token).filter(|_| !is_settled)
                        {
                            open.push(self.stack(&symbols, Top::Follow(site.caller)));
                        }
                        self.work += 1;
                    }
                }
                Top::Nothing => {}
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
