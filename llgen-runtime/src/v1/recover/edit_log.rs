//! The log of the edits that the real parser has made, which relates its count of tokens to their indices.

use alloc::vec::Vec;
use core::ops::Range;

/// Deleted tokens, and the made-up ones in their place.
pub(super) struct Repair {
    /// How many tokens the parser had read before it, made-up ones too.
    pub(super) count: usize,
    pub(super) deleted: Range<usize>,
    pub(super) made_up: Vec<u16>,
}

impl Repair {
    /// The index of the first unread token, when `count` tokens have been read and those of this repair are among them.
    fn index_after(&self, count: usize) -> usize {
        self.deleted.end + count.saturating_sub(self.count + self.made_up.len())
    }
}

/// In order. No two touch.
#[derive(Default)]
pub(super) struct EditLog(pub(super) Vec<Repair>);

impl EditLog {
    /// How many tokens have been read when the one at `index`, which is after all repairs, comes next.
    pub(super) fn count_at(&self, index: usize) -> usize {
        self.0.last().map_or(index, |last| last.count + last.made_up.len() + (index - last.deleted.end))
    }

    /// Logs that these tokens are deleted, which may be none. Made-up tokens are then added to the result.
    pub(super) fn delete(&mut self, tokens: Range<usize>) -> &mut Repair {
        if self.0.last().is_none_or(|last| last.deleted.end < tokens.start) {
            self.0.push(Repair {
                count: self.count_at(tokens.start),
                deleted: tokens.clone(),
                made_up: Vec::new(),
            });
        }
        let last = crate::v1::top(&mut self.0, 0);
        last.deleted.end = last.deleted.end.max(tokens.end);
        last
    }

    /// Whether the first `number` repairs all end before the token at `count`.
    pub(super) fn end_before(&self, count: usize, number: usize) -> bool {
        self.0[..number].last().is_none_or(|last| last.count + last.made_up.len() < count)
    }

    /// The indices of the tokens in a node, from the counts at its start and its end. Deleted tokens are in the node
    /// that has the first token made up for them. `None` if it has only made-up tokens.
    ///
    /// `near` is how many repairs start before the end of the node that was asked for last, which makes a walk fast.
    #[inline]
    pub(super) fn indices(
        &self,
        Range { start, end }: Range<usize>,
        near: &mut usize,
    ) -> Option<Range<usize>> {
        while *near > 0 && self.0[*near - 1].count >= end {
            *near -= 1;
        }
        while self.0.get(*near).is_some_and(|next| next.count < end) {
            *near += 1;
        }
        let Some(last) = near.checked_sub(1).map(|last| &self.0[last]) else { return Some(start..end) };
        if start < end && last.count <= start && end <= last.count + last.made_up.len() {
            return None;
        }
        let is_passed =
            |repair: &Repair| repair.count < start || repair.count == start && repair.made_up.is_empty();
        let first =
            if is_passed(last) { Some(last) } else { self.0[..self.0.partition_point(is_passed)].last() };
        Some(first.map_or(start, |first| first.index_after(start))..last.index_after(end))
    }
}
