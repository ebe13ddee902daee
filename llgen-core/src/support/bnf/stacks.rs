//! Stacks of symbols that are still to be read, as hash-consed linked lists: equal stacks have equal ids.

use super::{RuleId, Shortest, Symbol, TokenSet, first_of};
use crate::support::ids::{IdVec, define_id};
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::ops::Index;

define_id!(StackId);

/// `S` is a symbol, perhaps with more about it. `B` says what comes after the last symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Top<S, B> {
    Symbol(S, StackId),
    Bottom(B),
}

pub struct Stack<S, B> {
    pub top: Top<S, B>,
    pub bottom: B,
    /// The tokens that it can start with.
    pub first: TokenSet,
    /// Whether all its symbols are nullable.
    pub is_nullable: bool,
}

pub struct Stacks<S, B> {
    all: IdVec<StackId, Stack<S, B>>,
    ids: FxHashMap<Top<S, B>, StackId>,
}

impl<S: Copy + Eq + Hash + Into<Symbol>, B: Copy + Eq + Hash> Stacks<S, B> {
    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// The stack without symbols. `first` are the tokens that `bottom` can start with.
    pub fn empty(&mut self, bottom: B, first: &TokenSet) -> StackId {
        let top = Top::Bottom(bottom);
        let stack = || Stack { top, bottom, first: first.clone(), is_nullable: true };
        *self.ids.entry(top).or_insert_with(|| self.all.push(stack()))
    }

    /// The stack with `symbols` on top of `below`, the first of them uppermost.
    pub fn push(
        &mut self,
        symbols: &[S],
        mut below: StackId,
        shortest: &Shortest,
        first: &IdVec<RuleId, TokenSet>,
    ) -> StackId {
        for &symbol in symbols.iter().rev() {
            let top = Top::Symbol(symbol, below);
            below = *self.ids.entry(top).or_insert_with(|| {
                let rest = &self.all[below];
                let mut first = first_of(&[symbol.into()], shortest, first);
                let is_nullable = shortest.is_nullable(symbol.into());
                if is_nullable {
                    first.add_all(&rest.first);
                }
                self.all.push(Stack {
                    top,
                    bottom: rest.bottom,
                    first,
                    is_nullable: is_nullable && rest.is_nullable,
                })
            });
        }
        below
    }
}

impl<S, B> Default for Stacks<S, B> {
    fn default() -> Self {
        Self { all: IdVec::default(), ids: FxHashMap::default() }
    }
}

impl<S, B> Index<StackId> for Stacks<S, B> {
    type Output = Stack<S, B>;
    fn index(&self, id: StackId) -> &Stack<S, B> {
        &self.all[id]
    }
}
