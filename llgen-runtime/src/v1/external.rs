//! Adapts the user's `extern` lexer to the `Lexer` trait.

use crate::span::boundary;
use crate::v1::cursor::{Lexeme, Lexer};
use crate::v1::{END, INVALID};
use core::iter::Fuse;
use core::ops::Range;

pub struct External<I, F, const LOOKS_AHEAD: bool> {
    tokens: Fuse<I>,
    classify: F,
}

impl<I: Iterator, F, const LOOKS_AHEAD: bool> External<I, F, LOOKS_AHEAD> {
    /// `classify` gives the kind of a token.
    pub fn new(tokens: impl IntoIterator<IntoIter = I>, classify: F) -> Self {
        Self { tokens: tokens.into_iter().fuse(), classify }
    }
}

impl<T, E, I, F, const LOOKS_AHEAD: bool> Lexer for External<I, F, LOOKS_AHEAD>
where
    I: Iterator<Item = (Result<T, E>, Range<usize>)>,
    F: Fn(&T) -> u16,
{
    type Value = Option<T>;
    const LOOKS_AHEAD: bool = LOOKS_AHEAD;

    #[inline]
    fn next<const ALL: bool>(&mut self, input: &str, at: usize) -> Lexeme<Option<T>> {
        lexeme(input, at, self.tokens.next().map(|(token, range)| (token.ok(), range)), &self.classify)
    }
}

/// `next` is the lexer's next item, with `None` for a token that is an error.
#[inline]
pub(crate) fn lexeme<T>(
    input: &str,
    at: usize,
    next: Option<(Option<T>, Range<usize>)>,
    classify: impl Fn(&T) -> u16,
) -> Lexeme<Option<T>> {
    let Some((value, range)) = next else {
        return Lexeme { kind: END, start: input.len(), end: input.len(), value: None };
    };
    // Spans are clamped to be in order and on character boundaries, so that a faulty lexer cannot cause a panic.
    let start = boundary(input, range.start).max(at);
    let end = boundary(input, range.end).max(start);
    Lexeme { kind: value.as_ref().map_or(INVALID, classify), start, end, value }
}
