//! Keeps a derived tree from growing so deep that dropping, cloning or printing it would overflow the stack.
//!
//! A node's *height* is the stack that a walk needs for it and for its tallest child. The nodes have no field for that.
//! But they are finished in post-order, so a new node's descendants are the latest nodes that start within it.

use crate::text::Span;
use alloc::vec::Vec;

/// How often a node is copied on the stack when it is cloned without optimisation, through a list or a box.
const COPIES_IN_A_WALK: usize = 5;

/// What a walk needs for one node, in bytes.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The size of the node's type.
    pub size: usize,
    /// The stack on the way to any child.
    pub stack: usize,
    /// The stack on the way to a child that is held inline and cannot be empty, if there is one.
    pub to_inline_child: Option<usize>,
}

#[derive(Default)]
pub struct Heights {
    /// The start and the height of the nodes that have no parent yet. One that is no taller than a later one is left
    /// out, since any parent of it will hold the later one too. So this stays short, even for a long list.
    orphans: Vec<(usize, usize)>,
    latest_end: usize,
    latest_size: usize,
}

impl Heights {
    /// Adds a node. Gives `false` if its height would exceed `limit`.
    #[inline]
    pub(super) fn add(&mut self, span: Span, frame: Frame, limit: usize) -> bool {
        // An `extern` lexer may give no real spans. Other empty nodes at one place count as a chain, as those of
        // `DEDENT`s can be.
        if span.end == 0 {
            return true;
        }
        // A child with all of the text can only be the inline one, which is cloned in place.
        let through_inline_child =
            frame.to_inline_child.and_then(|stack| Some(self.pop_in_place(span)?.saturating_add(stack)));
        let mut below = frame.stack.max(through_inline_child.unwrap_or(0));
        while let Some((_, child)) = self.orphans.pop_if(|last| last.0 >= span.start) {
            below = child.saturating_add(frame.stack);
        }
        let height = below.saturating_add(COPIES_IN_A_WALK * frame.size);
        if height > limit {
            return false;
        }
        while self.orphans.pop_if(|last| last.1 <= height).is_some() {}
        self.orphans.push((span.start, height));
        self.latest_end = span.end;
        self.latest_size = frame.size;
        true
    }

    /// Takes the latest node if it has exactly this span. Gives its height with only one copy of it.
    #[inline]
    fn pop_in_place(&mut self, span: Span) -> Option<usize> {
        let (_, height) = self.orphans.pop_if(|last| last.0 == span.start && self.latest_end == span.end)?;
        Some(height - (COPIES_IN_A_WALK - 1) * self.latest_size)
    }
}
