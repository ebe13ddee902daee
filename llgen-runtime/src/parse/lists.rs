//! The lists of a derived tree, which hold no spare room.

use alloc::vec::Vec;

pub trait List<T> {
    /// As `push`. Most lists have one item, and so never have to shrink.
    fn add_item(&mut self, item: T);
}

impl<T> List<T> for Vec<T> {
    #[inline]
    fn add_item(&mut self, item: T) {
        if self.capacity() == 0 {
            *self = Self::with_capacity(1);
        }
        self.push(item);
    }
}

#[inline]
pub fn fitted<T>(mut list: Vec<T>) -> Vec<T> {
    list.shrink_to_fit();
    list
}
