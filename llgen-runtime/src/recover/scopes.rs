//! The rules with `#[recover]` that are being parsed. One that contains an error is *broken*: it runs no more actions,
//! and at its end gives its placeholder instead of the values so far.

use crate::lex::Lexeme;
use crate::parse::{Input, NONE, pop};
use crate::recover::{Act, Feed, Request};
use crate::text::span;
use alloc::vec;
use alloc::vec::Vec;

#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// It gives the placeholder.
    action: u16,
    start: usize,
    /// The index in `Scopes::heights` of the value stacks' heights when the rule began.
    heights: usize,
    pub(super) is_broken: bool,
}

#[derive(Clone)]
pub(super) struct Scopes {
    /// The outermost stands for the whole input.
    pub(super) open: Vec<Scope>,
    heights: Vec<usize>,
}

impl Scopes {
    pub(super) fn new() -> Self {
        Self {
            open: vec![Scope { action: NONE, start: 0, heights: 0, is_broken: false }],
            heights: Vec::new(),
        }
    }

    /// How many rules are open.
    pub(super) fn depth(&self) -> usize {
        self.open.len() - 1
    }

    pub(super) fn break_innermost(&mut self) {
        let depth = self.depth();
        self.open[depth].is_broken = true;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn run<'input, V>(
        &mut self,
        action: u16,
        lexeme: Lexeme<V>,
        feed: &mut Feed<'input, V>,
        act: Act<'_, 'input, V>,
    ) {
        let runs = self.open.last().is_some_and(|scope| !scope.is_broken);
        if runs && act(feed, Request::Run(action, lexeme)).is_none() {
            self.break_innermost();
        }
    }

    #[inline]
    pub(super) fn begin<'input, V: Default>(
        &mut self,
        action: u16,
        feed: &mut Feed<'input, V>,
        act: Act<'_, 'input, V>,
    ) {
        self.open.push(Scope { action, start: feed.start(), heights: self.heights.len(), is_broken: false });
        act(feed, Request::Measure(&mut self.heights));
    }

    #[inline]
    pub(super) fn end<'input, V: Default>(&mut self, feed: &mut Feed<'input, V>, act: Act<'_, 'input, V>) {
        let scope = self.open[self.depth()];
        if !scope.is_broken {
            self.open.pop();
            return self.heights.truncate(scope.heights);
        }
        self.discard(feed, act);
        let span = span(scope.start, feed.end());
        self.run(scope.action, Lexeme { start: span.start, end: span.end, ..Lexeme::default() }, feed, act);
    }

    /// Ends the innermost scope, and drops all its values.
    #[cold]
    pub(super) fn discard<'input, V>(&mut self, feed: &mut Feed<'input, V>, act: Act<'_, 'input, V>) {
        let scope = pop(&mut self.open);
        act(feed, Request::Cut(&self.heights[scope.heights..]));
        self.heights.truncate(scope.heights);
    }
}
