//! A finished derivation, walked from left to right so that its actions run in post-order.

use crate::error::{Cause, Error};
use crate::lex::{Comments, Lexeme};
use crate::parse::{Input, impossible};
use crate::states::{Production, Symbol};
use crate::text::{Span, text_start};
use alloc::vec::{IntoIter, Vec};

pub struct Derivation<'input, V> {
    input: &'input str,
    productions: &'input [Production<'input>],
    /// The production of each node, in pre-order.
    chosen: IntoIter<u16>,
    /// The tokens that the walk has not passed. The last is `END`.
    lexemes: IntoIter<Lexeme<V>>,
    comments: Comments,
    previous_end: usize,
    failure: Option<Error>,
}

impl<'input, V: Default> Derivation<'input, V> {
    pub(super) fn new(
        input: &'input str,
        productions: &'input [Production<'input>],
        chosen: Vec<u16>,
        lexemes: Vec<Lexeme<V>>,
        comments: Comments,
    ) -> Self {
        let (chosen, lexemes) = (chosen.into_iter(), lexemes.into_iter());
        Self { input, productions, chosen, lexemes, comments, previous_end: text_start(input), failure: None }
    }

    /// Calls `act` with each action and the token before it. If the action fails, `act` reports that through
    /// `action_failed` and returns `None`.
    pub fn replay<T>(
        mut self,
        mut act: impl FnMut(&mut Self, u16, Lexeme<V>) -> Option<T>,
    ) -> Result<(), Error> {
        let (mut rest, mut callers, mut token) = (self.next_body(), Vec::new(), Lexeme::default());
        loop {
            let Some((&symbol, after)) = rest.split_first() else {
                let Some(caller) = callers.pop() else { return Ok(()) };
                rest = caller;
                continue;
            };
            rest = after;
            match symbol {
                Symbol::Token(_) => {
                    token = self.lexemes.next().unwrap_or_else(|| impossible());
                    self.previous_end = token.end;
                }
                Symbol::Rule(_) | Symbol::Group(_) => {
                    callers.extend((!rest.is_empty()).then_some(rest));
                    rest = self.next_body();
                }
                Symbol::Act(action) => {
                    if act(&mut self, action, core::mem::take(&mut token)).is_none() {
                        let failure = self.failure.unwrap_or_else(|| impossible());
                        return Err(failure.located(self.input));
                    }
                }
            }
        }
    }

    #[inline]
    fn next_body(&mut self) -> &'input [Symbol] {
        self.productions[usize::from(self.chosen.next().unwrap_or_else(|| impossible()))].body
    }
}

impl<V> Derivation<'_, V> {
    #[inline]
    fn unread(&self, ahead: usize) -> Span {
        let end = Span { start: self.input.len(), end: self.input.len() };
        self.lexemes.as_slice().get(ahead).map_or(end, Lexeme::span)
    }
}

impl<'input, V> Input<'input> for Derivation<'input, V> {
    #[inline]
    fn source(&self) -> &'input str {
        self.input
    }

    #[inline]
    fn start(&self) -> usize {
        self.unread(0).start
    }

    #[inline]
    fn end(&self) -> usize {
        self.previous_end
    }

    fn span_ahead(&mut self, ahead: usize) -> Span {
        self.unread(ahead)
    }

    fn comments(&mut self, kinds: &[u16], at: usize) -> Vec<&'input str> {
        self.comments.texts(self.input, kinds, at)
    }

    #[cold]
    fn action_failed(&mut self, span: Span, cause: Cause) {
        self.failure = Some(Error::from_action(span, cause, self.input));
    }
}
