//! What came before an error: the open brackets and modes, and the place in the grammar.

use crate::error::{Found, Quoting, Vocabulary, Word};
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
    /// The kind and the place of each open bracket, and of each token whose mode has not been left.
    brackets: Vec<(u16, Span)>,
    modes: Vec<(u16, Span)>,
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
    pub(crate) fn take(&mut self, vocabulary: &Vocabulary<'_>, kind: u16, span: impl Fn() -> Span) {
        let word = vocabulary.words.get(usize::from(kind));
        for (open, opens) in
            [(&mut self.brackets, word.and_then(opens_bracket)), (&mut self.modes, word.and_then(opens_mode))]
        {
            match opens {
                Some(true) => open.push((kind, span())),
                Some(false) => _ = open.pop(),
                None => {}
            }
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
        let (kind, span) = innermost(vocabulary, &self.brackets, recent, opens_bracket)?;
        let TokenShape::Open(bracket) = vocabulary.words[usize::from(kind)].shape else { return None };
        Some((bracket, span))
    }

    /// The same for the token that has entered the current mode, with its kind.
    pub(super) fn innermost_mode(
        &self,
        vocabulary: &Vocabulary<'_>,
        recent: &[(u16, Span)],
    ) -> Option<(u16, Span)> {
        innermost(vocabulary, &self.modes, recent, opens_mode)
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
        self.brackets.len() + self.modes.len() + self.follower.as_ref().map_or(0, Follower::size)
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

/// Whether the token opens a bracket or closes one. `None` if it does neither.
#[inline]
fn opens_bracket(word: &Word<'_>) -> Option<bool> {
    match word.shape {
        TokenShape::Open(_) => Some(true),
        TokenShape::Close(_) => Some(false),
        TokenShape::Free | TokenShape::Fixed => None,
    }
}

#[inline]
fn opens_mode(word: &Word<'_>) -> Option<bool> {
    word.quoting.map(|quoting| !matches!(quoting, Quoting::Leaves(_)))
}

/// The last token of `open` and `recent` that has not been closed, unless it is made up.
fn innermost(
    vocabulary: &Vocabulary<'_>,
    open: &[(u16, Span)],
    recent: &[(u16, Span)],
    opens: fn(&Word<'_>) -> Option<bool>,
) -> Option<(u16, Span)> {
    let mut closed = 0;
    let later = recent.iter().rev().find(|&&(kind, _)| {
        match vocabulary.words.get(usize::from(kind)).and_then(opens) {
            Some(true) if closed == 0 => return true,
            Some(true) => closed -= 1,
            Some(false) => closed += 1,
            None => {}
        }
        false
    });
    later.or_else(|| open.iter().nth_back(closed)).copied().filter(|(_, span)| span.start < span.end)
}
