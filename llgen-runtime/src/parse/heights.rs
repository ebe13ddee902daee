//! Keeps a derived tree from growing so deep that dropping, cloning or printing it would overflow the stack.
//!
//! A node's *height* is the stack that a walk needs for it and for its tallest child. The nodes have no field for that.
//! But they are finished in post-order, so a new node's descendants are the latest nodes that start within it.

use crate::text::Span;
use alloc::vec::Vec;

/// The start and the height of the nodes that have no parent yet. One that is no taller than a later one is left out,
/// since any parent of it will hold the later one too. So this stays short, even for a long list.
#[derive(Default)]
pub struct Heights(Vec<(usize, usize)>);

impl Heights {
    /// Adds a node that itself needs `stack` bytes. Gives `false` if its height would exceed `limit`.
    #[inline]
    pub(super) fn add(&mut self, span: Span, stack: usize, limit: usize) -> bool {
        // An `extern` lexer may give no real spans. Other empty nodes at one place count as a chain, as those of
        // `DEDENT`s can be.
        if span.end == 0 {
            return true;
        }
        let mut height = stack;
        while let Some((_, child)) = self.0.pop_if(|last| last.0 >= span.start) {
            height = child.saturating_add(stack);
        }
        if height > limit {
            return false;
        }
        while self.0.pop_if(|last| last.1 <= height).is_some() {}
        self.0.push((span.start, height));
        true
    }
}
