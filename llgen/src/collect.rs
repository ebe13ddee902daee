//! Collecting into a vector, with less code to compile.
//!
//! For each chain of adapters, `collect` compiles size hints, folds and two ways to fill the vector. That slows the
//! user's cold build, and most vectors of this crate are too short to gain from it.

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
