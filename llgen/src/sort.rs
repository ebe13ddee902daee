//! Sorting and binary search that are compiled once.
//!
//! The standard ones are thousands of lines for the compiler for each key, and users build this crate cold.

use std::cmp::Ordering;

pub fn sort<T: Ord>(items: &mut [T]) {
    let order = sorted_positions(items.len(), &|a, b| items[a].cmp(&items[b]));
    arrange(order, &mut |a, b| items.swap(a, b));
}

/// Equal keys keep their order.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let order = sorted_positions(items.len(), &|a, b| key(&items[a]).cmp(&key(&items[b])));
    arrange(order, &mut |a, b| items.swap(a, b));
}

fn sorted_positions(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    // Most come in order, and then there is nothing to arrange.
    if (1..len).all(|at| compare(at - 1, at).is_le()) {
        return Vec::new();
    }
    let mut order: Vec<usize> = (0..len).collect();
    order.sort_by(|&a, &b| compare(a, b));
    order
}

/// Brings what is at `order[at]` to `at`, one cycle of the permutation at a time.
fn arrange(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..order.len() {
        let mut at = first;
        while order[at] != first {
            let from = std::mem::replace(&mut order[at], at);
            swap(at, from);
            at = from;
        }
        order[at] = at;
    }
}

/// The position at which `compare` gives `Equal`, or else the one where such an item belongs.
pub fn bisect(len: usize, compare: &dyn Fn(usize) -> Ordering) -> Result<usize, usize> {
    let (mut low, mut high) = (0, len);
    while low < high {
        let middle = (low + high) / 2;
        match compare(middle) {
            Ordering::Less => low = middle + 1,
            Ordering::Equal => return Ok(middle),
            Ordering::Greater => high = middle,
        }
    }
    Err(low)
}

#[cfg(test)]
mod tests {
    #[test]
    fn they_agree_with_the_standard_ones() {
        for len in 0..60_usize {
            let mut own: Vec<(usize, usize)> =
                (0..len).map(|at| ((at * at + len * at) % 11, len - at)).collect();
            let mut standard = own.clone();
            super::sort_by_key(&mut own, |pair| pair.0);
            standard.sort_by_key(|pair| pair.0);
            assert_eq!(own, standard);
            super::sort(&mut own);
            standard.sort();
            assert_eq!(own, standard);
            for wanted in (0..12).flat_map(|key| [(key, 1), (key, len)]) {
                assert_eq!(super::bisect(len, &|at| own[at].cmp(&wanted)), standard.binary_search(&wanted));
            }
        }
    }
}
