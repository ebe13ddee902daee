//! A change of the tokens.

use crate::parse::NONE;
use crate::recover::Stream;
use alloc::vec::Vec;

/// Deletes `skip` tokens from index `at`, and puts *made-up* tokens in their place: first `insert`, unless it is `NONE`,
/// and then `wildcards`. A wildcard matches whichever token the parser asks for, and at a decision selects the shortest
/// alternative, so wildcards end the open rules as quickly as possible.
///
/// A *position* counts the tokens as they are with the edit, and an *index* as they are without.
#[derive(Clone, Copy)]
pub(super) struct Edit {
    pub(super) at: usize,
    pub(super) skip: usize,
    pub(super) insert: u16,
    pub(super) wildcards: usize,
    /// The last deleted token is deleted only up to this offset, and the rest of it is lexed again.
    pub(super) cut: Option<usize>,
}

impl Edit {
    /// Stands for infinity: more than any input needs, but small enough that adding to it cannot overflow.
    pub(super) const ENDLESS: usize = usize::MAX / 4;
    pub(super) const NONE: Self = Self { at: Self::ENDLESS, skip: 0, insert: NONE, wildcards: 0, cut: None };

    /// Ends every open rule.
    pub(super) fn end_all(at: usize) -> Self {
        Self { at, wildcards: Self::ENDLESS, ..Self::NONE }
    }

    /// Skips the rest of the input, and ends every open rule.
    pub(super) fn give_up(at: usize, tokens: &mut Stream<'_>) -> Self {
        Self { skip: tokens.last() - at, ..Self::end_all(at) }
    }

    /// The position after the made-up tokens.
    #[inline]
    pub(super) fn end(&self) -> usize {
        self.at + usize::from(self.insert != NONE) + self.wildcards
    }

    /// The index after the deleted tokens.
    #[inline]
    pub(super) fn resume(&self) -> usize {
        self.at + self.skip
    }

    #[inline]
    pub(super) fn is_made_up(&self, position: usize) -> bool {
        (self.at..self.end()).contains(&position)
    }

    /// The index of the first real token that is unread at `position`. The deleted tokens count as read once the first
    /// made-up token has been.
    #[inline]
    pub(super) fn index(&self, position: usize) -> usize {
        if position < self.at || position == self.at && self.is_made_up(position) {
            return position;
        }
        self.resume() + position.saturating_sub(self.end())
    }

    /// The position of the real token at `index`, which comes after the edit.
    pub(super) fn position(&self, index: usize) -> usize {
        self.end() + index.saturating_sub(self.resume())
    }

    /// Appends the kinds of 1 to `count` tokens from `position` on, with `NONE` for a wildcard.
    pub(super) fn read(&self, tokens: &mut Stream<'_>, position: usize, count: usize, kinds: &mut Vec<u16>) {
        if position < self.at {
            tokens.read(position, count.min(self.at - position), kinds);
        } else if position < self.end() {
            kinds.push(if position == self.at { self.insert } else { NONE });
        } else {
            tokens.read(self.index(position), count, kinds);
        }
    }
}
