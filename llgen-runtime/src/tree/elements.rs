//! Which element of its alternative made each child of a node.
//!
//! The parser cannot say when it reads a child, since rewriting lets it read on before it knows the alternative. But a
//! finished node knows its alternative, and its children are a sentence of that, made-up tokens included. So they are run
//! through the alternative's position automaton (Glushkov's), in which each token or rule as written is a state:
//!
//! ```text
//! ty:NAME? name:NAME         first: [0, 1]     0 NAME "ty", next: [1]     1 NAME "name", is last
//! ```
//!
//! Where several paths fit, the parser has been told which to take. The states are listed in that order.

use crate::parse::NONE;
use crate::tree::builder::IN_FRONT;
use crate::tree::read::ReadTokens;
use crate::tree::{Branch, Tag};
use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

/// The grammar as written, as far as trees and completion need it.
#[derive(Clone, Copy, Default)]
pub struct Nodes<'a> {
    /// Indexed by the tag of a node. It is empty if no rule is hidden or has a label.
    pub alternatives: &'a [Alternative<'a>],
    pub elements: &'a [Element<'a>],
    /// Only for completion.
    pub starts: &'a [Start],
}

impl Nodes<'_> {
    pub(crate) fn is_hidden(&self, tag: u16) -> bool {
        self.alternatives.get(usize::from(tag)).is_some_and(|alternative| alternative.is_hidden)
    }
}

#[derive(Clone, Copy)]
pub struct Alternative<'a> {
    rule: u16,
    pub(super) is_hidden: bool,
    /// The elements that can make its first child. There are none if it does not matter which element made a child.
    first: &'a [u16],
}

pub const fn alternative(rule: u16, is_hidden: bool, first: &[u16]) -> Alternative<'_> {
    Alternative { rule, is_hidden, first }
}

/// A token or a rule as it is written in an alternative.
#[derive(Clone, Copy)]
pub struct Element<'a> {
    /// A rule is given by its own number, not by that of an alternative.
    symbol: Tag,
    /// Empty if it has none.
    pub(super) label: &'a str,
    /// The elements that can make the next child, with `NONE` among them if there need be none.
    next: &'a [u16],
    /// The predicate that has to hold before it, or `NONE`.
    predicate: u16,
    /// In a hidden rule: its child counts as made by the element that refers to that rule.
    inherits: bool,
}

pub const fn element<'a>(symbol: Tag, label: &'a str, next: &'a [u16]) -> Element<'a> {
    Element { symbol, label, next, predicate: NONE, inherits: false }
}

impl Element<'_> {
    pub const fn guarded(self, predicate: u16) -> Self {
        Self { predicate, ..self }
    }

    pub const fn inheriting(self) -> Self {
        Self { inherits: true, ..self }
    }

    #[inline]
    fn can_make(&self, child: &Child, refusals: &[(u32, u16)]) -> bool {
        self.symbol == child.symbol
            && (self.predicate == NONE || !is_refused(refusals, child.count, self.predicate))
    }
}

/// `(step, is_at_its_token, tag)`: a node with this tag can start at the token that the step reads, or else at the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Start(pub u16, pub bool, pub u16);

#[derive(Clone, Copy)]
struct Child {
    symbol: Tag,
    /// The number of tokens before it.
    count: u32,
    /// The index of its node or its leaf. A made-up token has the leaf 0, which is no part of the tree.
    index: u32,
    element: u16,
}

impl Child {
    fn new(symbol: Tag, count: u32, index: u32) -> Self {
        Self { symbol, count, index, element: NONE }
    }
}

pub(super) struct Labeller<'a> {
    grammar: &'a Nodes<'a>,
    /// As `TreeBuilder::refusals`.
    refusals: &'a [(u32, u16)],
    pub(super) leaf_elements: Vec<u16>,
    /// The current node's, the last first.
    children: Vec<Child>,
}

impl<'a> Labeller<'a> {
    pub(super) fn new(grammar: &'a Nodes<'a>, refusals: &'a [(u32, u16)], leaf_count: usize) -> Self {
        let leaf_elements = vec![NONE; if grammar.elements.is_empty() { 0 } else { leaf_count }];
        Self { grammar, refusals, leaf_elements, children: Vec::new() }
    }

    /// `subtree` is in post-order, so its last node is the parent. `inherited` is for the elements that inherit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn label_children(
        &mut self,
        alternative: &Alternative<'_>,
        subtree: &mut [Branch],
        tokens: &mut ReadTokens<'_>,
        inherited: u16,
    ) {
        if !alternative.first.is_empty() {
            self.list_children(subtree, tokens);
            self.assign(alternative.first, subtree, inherited);
        }
    }

    fn list_children(&mut self, subtree: &[Branch], tokens: &mut ReadTokens<'_>) {
        let mut add_tokens = |children: &mut Vec<Child>, counts: Range<u32>| {
            for count in counts.rev() {
                let token = tokens.get(count);
                let index = if token.made_up_to == 0 { token.start } else { 0 };
                children.push(Child::new(Tag::Token(token.kind), count, index));
            }
        };
        self.children.clear();
        let mut unlisted = subtree.len() - 1;
        let Branch { start, mut end, .. } = subtree[unlisted];
        let mut in_front = Vec::new();
        while let Some(index) = unlisted.checked_sub(1) {
            let node = subtree[index];
            let symbol = Tag::Rule(self.grammar.alternatives[usize::from(node.tag)].rule);
            if node.start == IN_FRONT {
                in_front.push(Child::new(symbol, start, index as u32));
            } else {
                add_tokens(&mut self.children, node.end..end);
                self.children.push(Child::new(symbol, node.start, index as u32));
                end = node.start;
            }
            unlisted -= node.size as usize;
        }
        add_tokens(&mut self.children, start..end);
        self.children.append(&mut in_front);
    }

    /// Finds the first path through the automaton that fits all the children, depth first, and gives each its element.
    fn assign(&mut self, first: &[u16], subtree: &mut [Branch], inherited: u16) {
        let elements = self.grammar.elements;
        let children = &mut self.children[..];
        // The pairs of a child and an element that lead nowhere. None is tried twice, which keeps the time near linear.
        let mut dead_ends = BTreeSet::new();
        let mut unassigned = children.len();
        loop {
            let previous = children.get(unassigned);
            let choices = previous.map_or(first, |child| elements[usize::from(child.element)].next);
            if let Some(index) = unassigned.checked_sub(1) {
                let child = &mut children[index];
                let fits = |element: &Element<'_>| element.can_make(child, self.refusals);
                let is_open = |&id: &u16| {
                    elements.get(usize::from(id)).is_some_and(fits) && !dead_ends.contains(&(index, id))
                };
                if let Some(id) = choices.iter().copied().find(is_open) {
                    child.element = id;
                    unassigned = index;
                    continue;
                }
            } else if choices.contains(&NONE) {
                break;
            }
            let Some(child) = children.get(unassigned) else { return };
            dead_ends.insert((unassigned, child.element));
            unassigned += 1;
        }
        for child in children {
            let id = if elements[usize::from(child.element)].inherits { inherited } else { child.element };
            match child.symbol {
                Tag::Rule(_) => subtree[child.index as usize].element = id,
                _ => self.leaf_elements[child.index as usize] = id,
            }
        }
    }
}

fn is_refused(refusals: &[(u32, u16)], count: u32, predicate: u16) -> bool {
    let later = &refusals[refusals.partition_point(|refusal| refusal.0 < count)..];
    later.iter().take_while(|refusal| refusal.0 == count).any(|refusal| refusal.1 == predicate)
}
