//! Adapts the user's `extern` lexer to the `Lexer` trait.

use crate::error::{Cause, Found, SharedCause};
use crate::lex::{END, INVALID, Lexeme, Lexer};
use crate::text::{Span, boundary};
use alloc::vec::Vec;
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

/// The same for a lexer whose errors are the messages.
pub struct ExternalWithErrors<I, F, const LOOKS_AHEAD: bool> {
    tokens: Fuse<I>,
    classify: F,
    errors: Vec<(Span, SharedCause)>,
}

impl<I: Iterator, F, const LOOKS_AHEAD: bool> ExternalWithErrors<I, F, LOOKS_AHEAD> {
    /// As `External::new`.
    pub fn new(tokens: impl IntoIterator<IntoIter = I>, classify: F) -> Self {
        Self { tokens: tokens.into_iter().fuse(), classify, errors: Vec::new() }
    }
}

impl<T, E, I, F, const LOOKS_AHEAD: bool> Lexer for ExternalWithErrors<I, F, LOOKS_AHEAD>
where
    E: Into<Cause>,
    I: Iterator<Item = (Result<T, E>, Range<usize>)>,
    F: Fn(&T) -> u16,
{
    type Value = Option<T>;
    const LOOKS_AHEAD: bool = LOOKS_AHEAD;

    #[inline]
    fn next<const ALL: bool>(&mut self, input: &str, at: usize) -> Lexeme<Option<T>> {
        let mut cause = None;
        let next =
            self.tokens.next().map(|(token, range)| (token.map_err(|error| cause = Some(error)).ok(), range));
        let lexeme = lexeme(input, at, next, &self.classify);
        self.errors.extend(cause.map(|cause| (lexeme.span(), SharedCause::new(cause.into()))));
        lexeme
    }

    fn found(&self, _: &str, kind: u16, span: Span) -> Found {
        let index = self.errors.binary_search_by_key(&span, |error| error.0).ok().filter(|_| kind == INVALID);
        Found { cause: index.map(|index| self.errors[index].1.clone()), ..Found::new(kind, span) }
    }
}

/// `next` is the lexer's next item, with `None` for a token that is an error.
#[inline]
fn lexeme<T>(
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
