//! Why `a < b < c` is refused.

/// The non-associative levels whose right operand has just ended, and which may therefore not come next.
#[derive(Clone, Copy, Default)]
pub(crate) struct Closed {
    pub(crate) stamp: usize,
    levels: u64,
}

impl Closed {
    pub(super) fn new(levels: u64, stamp: usize) -> Self {
        Self { stamp, levels }
    }

    /// The token with the stamp `old` is the current one, and gets the stamp `new`.
    pub(crate) fn renumber(&mut self, old: usize, new: usize) {
        *self = Self { stamp: new, levels: self.at(old) };
    }

    #[inline]
    pub(crate) fn close(&mut self, level: u8, stamp: usize) {
        *self = Self { stamp, levels: self.at(stamp) | 1 << level };
    }

    #[inline]
    pub(crate) fn is_open(self, level: u8, stamp: usize) -> bool {
        self.at(stamp) >> level & 1 == 0
    }

    #[inline]
    pub(crate) fn are_all_open(self, stamp: usize) -> bool {
        self.at(stamp) == 0
    }

    #[inline]
    pub(super) fn at(self, stamp: usize) -> u64 {
        if self.stamp == stamp { self.levels } else { 0 }
    }
}
