//! Sets as sorted vectors, for those that are built once and then read in order.

pub fn sorted_unique<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut sorted = Vec::from_iter(items);
    sorted.sort_unstable();
    sorted.dedup();
    sorted
}
