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
    /// `Scopes::read` when the rule began.
    read: Counts,
    pub(super) is_broken: bool,
    /// The number of the error that has broken it.
    mistake: Option<usize>,
}

/// How many tokens have been read.
#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub(super) real: usize,
    pub(super) made_up: usize,
}

impl Scope {
    fn new(action: u16, start: usize, heights: usize, read: Counts) -> Self {
        Self { action, start, heights, read, is_broken: false, mistake: None }
    }

    /// The first mistake counts.
    pub(super) fn break_by(&mut self, mistake: Option<usize>) {
        self.is_broken = true;
        self.mistake = self.mistake.or(mistake);
    }
}

#[derive(Clone)]
pub(super) struct Scopes {
    /// The outermost stands for the whole input.
    pub(super) open: Vec<Scope>,
    heights: Vec<usize>,
    pub(super) read: Counts,
}

impl Scopes {
    pub(super) fn new() -> Self {
        Self {
            open: vec![Scope::new(NONE, 0, 0, Counts::default())],
            heights: Vec::new(),
            read: Counts::default(),
        }
    }

    /// How many rules are open.
    pub(super) fn depth(&self) -> usize {
        self.open.len() - 1
    }

    pub(super) fn break_innermost(&mut self, mistake: Option<usize>) {
        let depth = self.depth();
        self.open[depth].break_by(mistake);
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
            self.break_innermost(feed.errors.len().checked_sub(1));
        }
    }

    #[inline]
    pub(super) fn begin<'input, V: Default>(
        &mut self,
        action: u16,
        feed: &mut Feed<'input, V>,
        act: Act<'_, 'input, V>,
    ) {
        self.open.push(Scope::new(action, feed.start(), self.heights.len(), self.read));
        act(feed, Request::Measure(&mut self.heights));
    }

    #[inline]
    pub(super) fn end<'input, V: Default>(&mut self, feed: &mut Feed<'input, V>, act: Act<'_, 'input, V>) {
        let scope = self.open[self.depth()];
        // Even with `#![keep_repaired]`, a rule has no real value if all its tokens are made up.
        let is_made_up = self.read.made_up > scope.read.made_up && self.read.real == scope.read.real;
        if !scope.is_broken && !is_made_up {
            self.open.pop();
            return self.heights.truncate(scope.heights);
        }
        self.discard(feed, act);
        feed.mistake = scope.mistake.or(feed.last_syntax_error);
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
