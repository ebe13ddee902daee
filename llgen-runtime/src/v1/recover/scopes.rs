//! The rules with `#[recover]` that are being parsed. One that contains an error runs no more actions, and at its end
//! gives its placeholder instead of the values so far.

use crate::v1::cursor::{Input, Lexeme};
use crate::v1::machine::{NONE, pop};
use crate::v1::recover::feed::Feed;
use crate::v1::span;
use alloc::vec;
use alloc::vec::Vec;

/// What the parser asks of the generated code, which owns the value stacks.
pub enum Request<'a, V> {
    /// Run an action with the token that its step matched. A `#[recover]` action gets the rule's span instead.
    Run(u16, Lexeme<V>),
    /// Append the height of each value stack.
    Measure(&'a mut Vec<usize>),
    /// Truncate each value stack to a height that `Measure` gave.
    Cut(&'a [usize]),
}

/// The generated code that serves a `Request`.
pub(crate) type Act<'a, 'input, V> = &'a mut dyn FnMut(&mut Feed<'input, V>, Request<'_, V>) -> Option<bool>;

#[derive(Clone, Copy)]
pub(super) struct Scope {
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

    pub(super) fn break_innermost(&mut self) {
        self.open.last_mut().into_iter().for_each(|scope| scope.is_broken = true);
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

    /// `action` gives the placeholder.
    #[inline]
    pub(super) fn begin<'input, V>(
        &mut self,
        action: u16,
        start: usize,
        feed: &mut Feed<'input, V>,
        act: Act<'_, 'input, V>,
    ) {
        self.open.push(Scope { action, start, heights: self.heights.len(), is_broken: false });
        act(feed, Request::Measure(&mut self.heights));
    }

    #[inline]
    pub(super) fn end<'input, V: Default>(&mut self, feed: &mut Feed<'input, V>, act: Act<'_, 'input, V>) {
        let scope = pop(&mut self.open);
        if scope.is_broken {
            self.give_placeholder(scope, feed, act);
        }
        self.heights.truncate(scope.heights);
    }

    #[cold]
    fn give_placeholder<'input, V: Default>(
        &mut self,
        scope: Scope,
        feed: &mut Feed<'input, V>,
        act: Act<'_, 'input, V>,
    ) {
        act(feed, Request::Cut(&self.heights[scope.heights..]));
        let span = span(scope.start, feed.end());
        self.run(scope.action, Lexeme { start: span.start, end: span.end, ..Lexeme::default() }, feed, act);
    }

    /// Ends the innermost scope, and drops all its values.
    pub(super) fn discard<'input, V>(&mut self, feed: &mut Feed<'input, V>, act: Act<'_, 'input, V>) {
        let scope = pop(&mut self.open);
        act(feed, Request::Cut(&self.heights[scope.heights..]));
        self.heights.truncate(scope.heights);
    }
}
