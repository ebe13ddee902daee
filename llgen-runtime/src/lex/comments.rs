//! The skips whose texts a rule takes as a value, as in `docs:DOC*`.

use crate::text::Span;
use alloc::vec::Vec;

#[derive(Clone, Copy)]
pub(crate) struct Comment {
    pub(super) kind: u16,
    pub(super) span: Span,
    /// Where the token starts that it stands before.
    pub(super) before: usize,
}

/// In the order of the input.
#[derive(Default)]
pub struct Comments(pub(crate) Vec<Comment>);

impl Comments {
    /// The texts of those of these kinds that stand before the token which starts at `at`.
    #[inline]
    pub(crate) fn texts<'input>(&self, input: &'input str, kinds: &[u16], at: usize) -> Vec<&'input str> {
        if self.0.last().is_none_or(|last| last.before < at) {
            return Vec::new();
        }
        let later = &self.0[self.0.partition_point(|comment| comment.before < at)..];
        let own = later.iter().take_while(|comment| comment.before == at);
        own.filter(|comment| kinds.contains(&comment.kind))
            .filter_map(|comment| input.get(comment.span.range()))
            .collect()
    }

    /// Drops those from `offset` on, which will be lexed again.
    pub(crate) fn truncate(&mut self, offset: usize) {
        self.0.truncate(self.0.partition_point(|comment| comment.span.start < offset));
    }
}
