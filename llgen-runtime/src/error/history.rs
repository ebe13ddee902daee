//! What came before an error: the open brackets, and the place in the grammar.

use crate::error::{Found, Vocabulary};
use crate::lex::TokenShape;
use crate::parse::{Follower, Table};
use crate::text::Span;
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

/// The default is for an error whose tokens are not known.
#[derive(Clone, Default)]
pub(crate) struct History {
    follower: Option<Follower>,
    /// The number and the place of each open bracket.
    open: Vec<(u8, Span)>,
    /// How far `unclosed::attempt` has read past an error. That text is not tried again, which keeps the time linear.
    pub(super) unclosed_to: usize,
}

impl History {
    /// `start` is the first step of the entry.
    pub(crate) fn new(vocabulary: &Vocabulary<'_>, start: u16) -> Self {
        Self { follower: vocabulary.rules.map(|_| Follower::new(start)), ..Self::default() }
    }

    /// A token that recovery made up has an empty span.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take(&mut self, vocabulary: &Vocabulary<'_>, kind: u16, span: impl FnOnce() -> Span) {
        match vocabulary.words.get(usize::from(kind)).map(|word| word.shape) {
            Some(TokenShape::Open(bracket)) => self.open.push((bracket, span())),
            Some(TokenShape::Close(_)) => _ = self.open.pop(),
            _ => {}
        }
        if let Some(follower) = &mut self.follower {
            follower.take(kind);
        }
    }

    /// The innermost bracket that is open after `recent`, unless it is made up.
    pub(super) fn innermost_bracket(
        &self,
        vocabulary: &Vocabulary<'_>,
        recent: &[(u16, Span)],
    ) -> Option<(u8, Span)> {
        let mut closed = 0;
        let later = recent.iter().rev().find_map(|&(kind, span)| {
            match vocabulary.words[usize::from(kind)].shape {
                TokenShape::Open(bracket) if closed == 0 => return Some((bracket, span)),
                TokenShape::Open(_) => closed -= 1,
                TokenShape::Close(_) => closed += 1,
                TokenShape::Free | TokenShape::Fixed => {}
            }
            None
        });
        later.or_else(|| self.open.iter().nth_back(closed).copied()).filter(|(_, span)| span.start < span.end)
    }

    /// A follower that has read the history, and its table.
    pub(crate) fn follower<'a>(&mut self, vocabulary: &Vocabulary<'a>) -> Option<(Follower, Table<'a>)> {
        let rules = vocabulary.rules?;
        let table =
            Table { steps: rules.steps, predictions: rules.predictions, token_count: vocabulary.words.len() };
        let follower = self.follower.as_mut()?;
        follower.catch_up(&table);
        Some((follower.clone(), table))
    }

    /// How many entries a copy has, once `follower` has been called.
    pub(crate) fn size(&self) -> usize {
        self.open.len() + self.follower.as_ref().map_or(0, Follower::size)
    }

    /// Whether the tokens `more` and then `last` can come after the history. `None` if no follower can tell.
    pub(super) fn allows(
        &mut self,
        vocabulary: &Vocabulary<'_>,
        more: &mut dyn Iterator<Item = u16>,
        last: u16,
    ) -> Option<bool> {
        (vocabulary.rules?.allows)(vocabulary, self, more, last)
    }
}
