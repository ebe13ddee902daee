//! What came before an error: the open brackets, and the place in the grammar.

use crate::explain::Vocabulary;
use crate::follower::{Follower, Holds};
use crate::span::Span;
use crate::v1::{Found, INVALID, SKIPPED, TokenShape, Unexpected};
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

pub(crate) struct History<'a> {
    vocabulary: &'a Vocabulary,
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

    /// A follower that has read the history and then `more`.
    pub(crate) fn follower_after(&mut self, more: &[(u16, Span)]) -> Option<Follower<'static>> {
        let own = self.follower.as_mut()?;
        own.catch_up();
        let mut follower = own.clone();
        more.iter().for_each(|&(kind, _)| follower.take(kind));
        Some(follower)
    }

    /// Whether a token of this kind may come after the history and `more`. Without a follower it may.
    pub(super) fn allows_after(&mut self, more: &[(u16, Span)], kind: u16) -> bool {
        self.follower_after(more).and_then(|mut follower| follower.allows(kind)).unwrap_or(true)
    }

    /// Corrects the place of the error and what was expected. The parser's lookahead is shared by all the contexts of a
    /// rule, so it can have passed a token, or expected one, that only another context has.
    pub(super) fn make_exact(
        &mut self,
        unexpected: &mut Unexpected,
        scene: &mut Scene<'_>,
        holds: Holds<'_>,
    ) {
        let Some(rules) = self.vocabulary.rules.filter(|rules| !rules.has_exact_notes) else { return };
        if unexpected.is_exact {
            return unexpected.expect_only(self.vocabulary.language, unexpected.tokens.clone());
        }
        let Some(mut follower) = self.follower_after(&[]) else { return };
        let mut refused = None;
        for (at, &(kind, span)) in scene.recent.iter().enumerate() {
            if follower.allows(kind) == Some(false) {
                refused = Some((at, (scene.found)(kind, span)));
                break;
            }
            follower.take(kind);
        }
        let (is_moved, found) =
            (refused.is_some(), refused.as_ref().map_or(unexpected.found.kind, |refused| refused.1.kind));
        // A predicate that refused this token has kept the parser from noting what its callers could take instead.
        let is_cut_short =
            follower.allows(found) == Some(true) && follower.allows_if(found, Some(holds)) == Some(false);
        let trusts_notes = rules.has_ordered_choices && !is_moved && !is_cut_short;
        let mut tokens = alloc::vec![false; unexpected.tokens.len()];
        for kind in
            (0..self.vocabulary.words.len() as u16).filter(|&kind| ![INVALID, SKIPPED, found].contains(&kind))
        {
            let is_refused = trusts_notes && !unexpected.tokens[usize::from(kind)];
            let Some(allows) = (if is_refused { Some(false) } else { follower.allows_if(kind, Some(holds)) })
            else {
                return;
            };
            tokens[usize::from(kind)] = allows;
        }
        if let Some((at, found)) = refused {
            scene.next =
                scene.recent.get(at + 1).copied().unwrap_or((unexpected.found.kind, unexpected.found.span));
            scene.recent.truncate(at);
            unexpected.found = found;
            unexpected.items.fill(false);
        }
        unexpected.expect_only(self.vocabulary.language, tokens);
    }
}
