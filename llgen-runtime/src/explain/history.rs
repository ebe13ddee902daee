//! What came before an error: the open brackets, and the place in the grammar.

use crate::explain::Vocabulary;
use crate::follower::Follower;
use crate::span::Span;
use crate::v1::{Found, TokenShape};
use alloc::vec::Vec;

/// How many tokens before an error are kept apart, to be looked at again. It is more than any lookahead.
pub(crate) const RECENT: usize = 24;

/// The tokens around an error.
pub(crate) struct Scene<'a> {
    pub(crate) input: &'a str,
    /// Those between the `History` and the error.
    pub(crate) recent: Vec<(u16, Span)>,
    /// The one after the error.
    pub(crate) next: (u16, Span),
    /// As `Lexer::found`.
    pub(crate) found: &'a dyn Fn(u16, Span) -> Found,
}

/// The kinds of these tokens.
pub(super) fn kinds(tokens: &[(u16, Span)]) -> impl Iterator<Item = u16> + '_ {
    tokens.iter().map(|token| token.0)
}

#[derive(Clone)]
pub(crate) struct History<'a> {
    pub(crate) vocabulary: &'a Vocabulary,
    follower: Option<Follower<'static>>,
    /// The number and the place of each open bracket.
    open: Vec<(u8, Span)>,
    /// How far `lexical::attempt` has read past an error. That text is not tried again, which keeps the time linear.
    pub(super) unclosed_to: usize,
}

impl<'a> History<'a> {
    /// `start` is the first step of the entry.
    pub(crate) fn new(vocabulary: &'a Vocabulary, start: u16) -> Self {
        let follower = vocabulary
            .rules
            .map(|rules| Follower::new(rules.steps, rules.predictions, vocabulary.words.len(), start));
        Self { follower, ..Self::unknown(vocabulary) }
    }

    /// For an error whose tokens are not known.
    pub(super) fn unknown(vocabulary: &'a Vocabulary) -> Self {
        Self { vocabulary, follower: None, open: Vec::new(), unclosed_to: 0 }
    }

    /// A token that recovery made up has an empty span.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take(&mut self, kind: u16, span: impl FnOnce() -> Span) {
        match self.vocabulary.words[usize::from(kind)].shape {
            TokenShape::Open(bracket) => self.open.push((bracket, span())),
            TokenShape::Close(_) => _ = self.open.pop(),
            TokenShape::Free | TokenShape::Fixed => {}
        }
        if let Some(follower) = &mut self.follower {
            follower.take(kind);
        }
    }

    /// The innermost bracket that is open after `recent`, unless it is made up.
    pub(super) fn innermost_bracket(&self, recent: &[(u16, Span)]) -> Option<(u8, Span)> {
        let mut closed = 0;
        let later = recent.iter().rev().find_map(|&(kind, span)| {
            match self.vocabulary.words[usize::from(kind)].shape {
                TokenShape::Open(bracket) if closed == 0 => return Some((bracket, span)),
                TokenShape::Open(_) => closed -= 1,
                TokenShape::Close(_) => closed += 1,
                TokenShape::Free | TokenShape::Fixed => {}
            }
            None
        });
        later.or_else(|| self.open.iter().nth_back(closed).copied()).filter(|(_, span)| span.start < span.end)
    }

    /// A follower that has read the history.
    pub(crate) fn follower(&mut self) -> Option<Follower<'static>> {
        self.catch_up();
        self.follower.clone()
    }

    pub(crate) fn catch_up(&mut self) {
        self.follower.iter_mut().for_each(Follower::catch_up);
    }

    /// How many entries a copy has, once it has caught up.
    pub(crate) fn size(&self) -> usize {
        self.open.len() + self.follower.as_ref().map_or(0, Follower::size)
    }

    /// Whether the tokens `more` and then `last` can come after the history. `None` if no follower can tell.
    pub(super) fn allows(&mut self, more: &mut dyn Iterator<Item = u16>, last: u16) -> Option<bool> {
        (self.vocabulary.rules?.allows)(self, more, last)
    }
}
