//! An `extern` lexer whose errors are the messages.

use crate::error::{Cause, SharedCause};
use crate::span::Span;
use crate::v1::{Found, INVALID, Lexeme, Lexer, external_lexeme};
use alloc::vec::Vec;
use core::iter::Fuse;
use core::ops::Range;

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
        let lexeme = external_lexeme(input, at, next, &self.classify);
        self.errors.extend(cause.map(|cause| (lexeme.span(), SharedCause::new(cause.into()))));
        lexeme
    }

    fn found(&self, _: &str, kind: u16, span: Span) -> Found {
        let index = self.errors.binary_search_by_key(&span, |error| error.0).ok().filter(|_| kind == INVALID);
        Found { cause: index.map(|index| self.errors[index].1.clone()), ..Found::new(kind, span) }
    }
}
