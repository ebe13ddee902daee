//! Collections that allocate only when they grow unusually long.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

const INLINE: usize = 8;

type Slots<T, const COUNT: usize = INLINE> = [Option<T>; COUNT];

/// A stack of continuations: the values that an alternative keeps for its action while its last rule is parsed.
///
/// One is made for each expression. It nearly always stays shallow and is empty when dropped, so those cases are the
/// fastest. It has room for `FIRST + MORE` items on the stack.
pub struct Pending<T, const FIRST: usize = 4, const MORE: usize = 8> {
    len: usize,
    /// `drop` empties these if there is anything in them.
    first: ManuallyDrop<Slots<T, FIRST>>,
    more: ManuallyDrop<Option<(Slots<T, MORE>, Vec<T>)>>,
}

impl<T, const FIRST: usize, const MORE: usize> Default for Pending<T, FIRST, MORE> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<T, const FIRST: usize, const MORE: usize> Pending<T, FIRST, MORE> {
    #[inline]
    pub fn new() -> Self {
        Self { len: 0, first: ManuallyDrop::new([const { None }; FIRST]), more: ManuallyDrop::new(None) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push(&mut self, item: T) {
        match self.first.get_mut(self.len) {
            // The slot is empty, so there is nothing to drop.
            Some(slot) => core::mem::forget(slot.replace(item)),
            None => self.push_more(item),
        }
        self.len += 1;
    }

    #[inline(never)]
    fn push_more(&mut self, item: T) {
        let (inline, spilled) = self.more.get_or_insert_with(|| ([const { None }; MORE], Vec::new()));
        match inline.get_mut(self.len - FIRST) {
            Some(slot) => *slot = Some(item),
            None => spilled.push(item),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        if let Some(slot) = self.first.get_mut(self.len) {
            return slot.take();
        }
        let (inline, spilled) = self.more.as_mut()?;
        inline.get_mut(self.len - FIRST).map_or_else(|| spilled.pop(), Option::take)
    }

    #[cold]
    fn clear(&mut self) {
        (*self.first, *self.more) = ([const { None }; FIRST], None);
    }
}

impl<T, const FIRST: usize, const MORE: usize> Drop for Pending<T, FIRST, MORE> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        if self.len > 0 || self.more.is_some() {
            self.clear();
        }
    }
}

/// The tokens that were looked at ahead of the current one.
pub(super) struct Queue<T> {
    ring: Slots<T>,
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
