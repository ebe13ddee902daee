//! Collecting into a vector, at a fifth of the code.
//!
//! For each chain of adapters, `collect` compiles size hints, folds and two ways to fill the vector. That was a
//! fifth of what users build of this crate, and most of its vectors are too short to gain from it.

pub trait CollectVec: Iterator + Sized {
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }

    /// `None` at the first item that is.
    fn collect_options<T>(self) -> Option<Vec<T>>
    where
        Self: Iterator<Item = Option<T>>,
    {
        let mut items = Vec::new();
        for item in self {
            items.push(item?);
        }
        Some(items)
    }
}

impl<I: Iterator> CollectVec for I {}
