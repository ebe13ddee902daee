//! What the generated code around actions and predicates asks of a parser.

use crate::error::{Cause, Error};
use crate::parse::heights::{Frame, Heights};
use crate::parse::impossible;
use crate::text::Span;
use alloc::vec::Vec;
use core::cell::RefCell;

pub trait Input<'input> {
    fn source(&self) -> &'input str;
    /// Where the next token starts.
    fn start(&self) -> usize;
    /// Where the last token ended.
    fn end(&self) -> usize;
    /// The span of the token that is `ahead` after the next one.
    fn span_ahead(&mut self, ahead: usize) -> Span;
    fn action_failed(&mut self, span: Span, cause: Cause);

    /// The texts of the skips of these kinds that stand before the token which starts at `at`.
    fn comments(&mut self, kinds: &[u16], at: usize) -> Vec<&'input str>;

    /// The mistake that a `#[recover]` action runs for. Only recovery runs one.
    fn mistake(&mut self) -> Error {
        impossible()
    }

    /// `None` for the replay of a state grammar, which must therefore not call `grow` or `layer`.
    fn heights(&mut self) -> Option<&mut Heights> {
        None
    }

    /// How much of the thread's stack the parser is using.
    fn stack_in_use(&self) -> usize {
        0
    }

    /// Called before a derived node is built. A recursive walk needs about `stack` bytes for it, plus copies of `T`.
    /// Gives `span` back; or, if the tree would get too deep, records the error and returns `None`.
    #[inline]
    fn grow<T>(&mut self, span: Span, stack: usize, max_depth: u32) -> Option<Span> {
        add_node(self, span, Frame { size: size_of::<T>(), stack, to_inline_child: None }, max_depth)
    }

    /// As `grow`, for a node that holds a child inline which cannot be empty. The way to that child needs `direct` bytes.
    #[inline]
    fn layer<T>(&mut self, span: Span, stack: usize, direct: usize, max_depth: u32) -> Option<Span> {
        add_node(self, span, Frame { size: size_of::<T>(), stack, to_inline_child: Some(direct) }, max_depth)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(&self, span: Span) -> &'input str {
        self.source().get(span.start..span.end).unwrap_or_default()
    }

    /// Unwraps the result of an action that uses `?`. If it failed, records the error and returns `None`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check<T>(&mut self, outcome: Result<T, Cause>, span: Span) -> Option<T> {
        outcome.map_err(|cause| self.action_failed(span, cause)).ok()
    }

    /// Evaluates a predicate, giving it `peek`.
    fn test(&mut self, predicate: impl FnOnce(&dyn Fn(usize) -> &'input str) -> bool) -> bool {
        let input = RefCell::new(self);
        predicate(&|ahead| input.borrow_mut().text_ahead(ahead))
    }

    fn text_ahead(&mut self, ahead: usize) -> &'input str {
        let span = self.span_ahead(ahead);
        self.text(span)
    }
}

/// The thread's stack that a parser may use for each level that `max_depth` allows: 1.75 MiB at the default.
const STACK_PER_LEVEL: usize = 7 << 10;
/// What a spawned thread has beyond that.
pub(super) const SPARE_STACK: usize = 256 << 10;

/// At least how many times as much stack the deepest walk of a tree takes as dropping it.
const WALK_OVER_DROP: usize = 4;

#[inline]
fn add_node<'input>(
    input: &mut (impl Input<'input> + ?Sized),
    span: Span,
    frame: Frame,
    max_depth: u32,
) -> Option<Span> {
    // At an error the node is dropped where the parser stands, and it may then use the spare stack too.
    let budget = stack_budget(max_depth);
    let for_dropping = budget.saturating_add(SPARE_STACK / 2).saturating_sub(input.stack_in_use());
    let limit = budget.min(for_dropping.saturating_mul(WALK_OVER_DROP));
    if !input.heights()?.add(span, frame, limit) {
        input.action_failed(span, Error::too_tall(span));
        return None;
    }
    Some(span)
}

#[inline]
pub(super) fn stack_budget(max_depth: u32) -> usize {
    STACK_PER_LEVEL.saturating_mul(max_depth.max(256) as usize)
}
