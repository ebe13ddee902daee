//! Equivalence classes of characters: those that no token distinguishes share a column of the automaton.

use crate::support::budget::Budget;
use crate::support::sorted::sorted_unique;
use crate::support::work;
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// The symbol for a back-reference, after all characters.
pub const TAG: u32 = char::MAX as u32 + 1;

/// Sorted, inclusive ranges of code points.
pub type Ranges = Vec<(u32, u32)>;

#[derive(Clone, Debug)]
pub struct Alphabet {
    /// Class `classes[i]` runs from code point `starts[i]` to the next start.
    pub starts: Vec<u32>,
    pub classes: Vec<usize>,
    pub count: usize,
}

impl Alphabet {
    /// The alphabet, and the classes that make up each set. `None` if that takes too much work.
    pub fn new(sets: &[Ranges]) -> Option<(Self, Vec<Vec<usize>>)> {
        let edges = sets.iter().flatten().flat_map(|&(low, high)| [low, high + 1]);
        let has_tag = sets.iter().any(|set| *set == [(TAG, TAG)]);
        let starts = sorted_unique(edges.chain([0]).filter(|&start| start < TAG + u32::from(has_tag)));
        let pieces = |set: &Ranges| -> Vec<usize> {
            let piece = |code: u32| starts.partition_point(|&start| start < code);
            set.iter().flat_map(|&(low, high)| piece(low)..piece(high + 1)).collect()
        };
        let mut classes = vec![0; starts.len()];
        let mut count = 1;
        let mut budget = Budget::new(work::AUTOMATON);
        for set in sets {
            let mut split: FxHashMap<usize, usize> = FxHashMap::default();
            for piece in pieces(set) {
                let fresh = count + split.len();
                classes[piece] = *split.entry(classes[piece]).or_insert(fresh);
                budget.try_spend(1).ok()?;
            }
            count += split.len();
        }
        let (classes, count) = numbered(classes);
        let members =
            sets.iter().map(|set| sorted_unique(pieces(set).into_iter().map(|piece| classes[piece])));
        let members = members.collect();
        Some((Self { starts, classes, count }, members))
    }

    pub fn class(&self, c: char) -> usize {
        self.classes[self.starts.partition_point(|&start| start <= u32::from(c)) - 1]
    }

    /// The class of `TAG`, if some set has that.
    pub fn tag_class(&self) -> usize {
        self.classes[self.classes.len() - 1]
    }

    /// The alphabet in which class `c` has become `merged[c]`.
    pub fn merged(&self, merged: &[usize], count: usize) -> Self {
        let mut pieces: Vec<(u32, usize)> =
            self.starts.iter().zip(&self.classes).map(|(&start, &class)| (start, merged[class])).collect();
        pieces.dedup_by_key(|&mut (_, class)| class);
        let (starts, classes) = pieces.into_iter().unzip();
        Self { starts, classes, count }
    }

    /// The starts and classes from U+0080 on.
    pub fn beyond_ascii(&self) -> (Vec<u32>, &[usize]) {
        let first = self.starts.partition_point(|&start| start <= 0x80) - 1;
        (self.starts[first..].iter().map(|&start| start.max(0x80)).collect(), &self.classes[first..])
    }
}

/// Numbers the distinct values from 0, in order of first appearance. Gives each value's number, and the count.
pub fn numbered<T: Eq + Hash>(values: impl IntoIterator<Item = T>) -> (Vec<usize>, usize) {
    let mut numbers: FxHashMap<T, usize> = FxHashMap::default();
    let numbered = values.into_iter().map(|value| {
        let fresh = numbers.len();
        *numbers.entry(value).or_insert(fresh)
    });
    (numbered.collect(), numbers.len())
}
