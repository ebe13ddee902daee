//! What one side of a proof has left to read in its innermost rule, as shared linked lists.

use super::view::{Element, View};
use crate::support::bnf::{RuleId, Symbol, TokenSet};
use crate::support::ids::{IdVec, define_id};
use rustc_hash::FxHashMap;

define_id!(StackId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Top {
    Element(Element, StackId),
    /// The end of a rule that this side has entered.
    EndOfRule(RuleId),
    /// The end of the scanned text.
    EndOfScan,
    /// The end of a rule that the rival was already in at the decision. Any of its callers may go on.
    Callers(RuleId),
}

pub struct Stack {
    pub top: Top,
    pub first: TokenSet,
    pub is_nullable: bool,
    pub bottom: StackId,
}

#[derive(Default)]
pub struct Stacks {
    pub all: IdVec<StackId, Stack>,
    ids: FxHashMap<Top, StackId>,
}

impl Stacks {
    pub fn push(&mut self, view: &View, elements: &[Element], below: StackId) -> StackId {
        elements.iter().rev().fold(below, |below, &element| self.intern(view, Top::Element(element, below)))
    }

    pub fn intern(&mut self, view: &View, top: Top) -> StackId {
        *self.ids.entry(top).or_insert_with(|| {
            let mut stack =
                Stack { top, first: TokenSet::default(), is_nullable: true, bottom: self.all.next_id() };
            if let Top::Element(Element { symbol, .. }, below) = top {
                let (below, is_nullable) = (&self.all[below], view.shortest.is_nullable(symbol));
                stack.first = match symbol {
                    Symbol::Token(token) => TokenSet::of(token),
                    Symbol::Rule(rule) => view.first[rule].clone(),
                };
                if is_nullable {
                    stack.first.add_all(&below.first);
                }
                (stack.is_nullable, stack.bottom) = (is_nullable && below.is_nullable, below.bottom);
            }
            self.all.push(stack)
        })
    }
}
