//! The tokens as the parser read them: without those that repairs deleted, and with those that they made up.

use crate::recover::Token;
use alloc::vec::Vec;
use core::ops::Range;

/// Deleted tokens, and the made-up ones in their place.
pub(super) struct Repair {
    /// How many tokens the parser had read before it.
    pub(super) count: u32,
    /// Indices of the lexer's tokens.
    pub(super) deleted: Range<usize>,
    pub(super) made_up: Vec<u16>,
}

impl Repair {
    /// How many tokens the parser had read after it.
    fn end(&self) -> u32 {
        self.count + self.made_up.len() as u32
    }
}

pub(super) struct ReadToken {
    pub(super) kind: u16,
    /// The leaf at which a node that begins with it starts, and the one before which a node that ends with it ends.
    /// Deleted tokens go with the first token that is made up for them.
    pub(super) start: u32,
    pub(super) end: u32,
    /// For a made-up token, the count after the last of its repair. Otherwise 0.
    pub(super) made_up_to: u32,
}

pub(super) struct ReadTokens<'a> {
    tokens: &'a [Token],
    repairs: &'a [Repair],
    /// The real tokens between two repairs that were asked for last, and the count before them.
    near: &'a [Token],
    near_count: u32,
}

impl<'a> ReadTokens<'a> {
    pub(super) fn new(tokens: &'a [Token], repairs: &'a [Repair]) -> Self {
        Self { tokens, repairs, near: &[], near_count: 0 }
    }

    /// The token that was read after `count` others.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn get(&mut self, count: u32) -> ReadToken {
        match self.near.get(count.wrapping_sub(self.near_count) as usize) {
            Some(&Token { kind, leaf }) => ReadToken { kind, start: leaf, end: leaf + 1, made_up_to: 0 },
            None => self.find(count),
        }
    }

    #[cold]
    fn find(&mut self, count: u32) -> ReadToken {
        let (passed, ahead) =
            self.repairs.split_at(self.repairs.partition_point(|repair| repair.end() <= count));
        if let Some(repair) = ahead.first().filter(|repair| repair.count <= count) {
            let index = if count == repair.count { repair.deleted.start } else { repair.deleted.end };
            let kind = repair.made_up[(count - repair.count) as usize];
            let end = self.leaf_after(repair.deleted.end);
            return ReadToken { kind, start: self.tokens[index].leaf, end, made_up_to: repair.end() };
        }
        let start = passed.last().map_or(0, |repair| repair.deleted.end);
        let end = ahead.first().map_or(self.tokens.len(), |repair| repair.deleted.start);
        self.near = &self.tokens[start..end];
        self.near_count = passed.last().map_or(0, Repair::end);
        let Token { kind, leaf } = self.near[(count - self.near_count) as usize];
        ReadToken { kind, start: leaf, end: leaf + 1, made_up_to: 0 }
    }

    /// The leaf that follows the lexer's token before `index`.
    fn leaf_after(&self, index: usize) -> u32 {
        index.checked_sub(1).map_or(1, |last| self.tokens[last].leaf + 1)
    }

    /// The leaves of each run of deleted tokens, in order.
    pub(super) fn deletions(&self) -> impl Iterator<Item = Range<u32>> + '_ {
        let deletions =
            self.repairs.iter().map(|repair| &repair.deleted).filter(|deleted| !deleted.is_empty());
        deletions.map(|deleted| self.tokens[deleted.start].leaf..self.leaf_after(deleted.end))
    }
}
