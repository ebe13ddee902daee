//! Collections that allocate only when they grow unusually long.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

const INLINE: usize = 8;

/// The stack on which values wait while a rule goes on with a call at its end.
pub struct Pending<T> {
    len: usize,
    /// Made at the first push, since most calls never push.
    items: Option<([Option<T>; INLINE], Vec<T>)>,
}

impl<T> Default for Pending<T> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Pending<T> {
    #[inline]
    pub fn new() -> Self {
        Self { len: 0, items: None }
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        let (inline, spilled) = self.items.get_or_insert_with(|| ([const { None }; INLINE], Vec::new()));
        match inline.get_mut(self.len) {
            Some(slot) => *slot = Some(item),
            None => spilled.push(item),
        }
        self.len += 1;
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        let (inline, spilled) = self.items.as_mut()?;
        inline.get_mut(self.len).map_or_else(|| spilled.pop(), Option::take)
    }
}

/// The tokens that were looked at ahead of the current one.
pub(super) struct Queue<T> {
    ring: [Option<T>; INLINE],
    head: usize,
    len: usize,
    spilled: VecDeque<T>,
}

impl<T> Queue<T> {
    pub(super) fn new() -> Self {
        Self { ring: [const { None }; INLINE], head: 0, len: 0, spilled: VecDeque::new() }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<&T> {
        match index.checked_sub(INLINE) {
            None => self.ring[(self.head + index) % INLINE].as_ref(),
            Some(beyond) => self.spilled.get(beyond),
        }
    }

    pub(super) fn push(&mut self, item: T) {
        if self.len < INLINE {
            self.ring[(self.head + self.len) % INLINE] = Some(item);
        } else {
            self.spilled.push_back(item);
        }
        self.len += 1;
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        let first = core::mem::replace(&mut self.ring[self.head % INLINE], self.spilled.pop_front());
        self.head = (self.head + 1) % INLINE;
        first
    }
}
