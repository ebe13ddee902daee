//! Makes names unique by numbering them.

use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone)]
pub struct Unique {
    /// What stands between a name and its number.
    separator: &'static str,
    first_number: usize,
    taken: FxHashSet<String>,
    /// For each stem, the next number to try.
    next_numbers: FxHashMap<String, usize>,
}

impl Unique {
    pub fn new(separator: &'static str, first_number: usize) -> Self {
        Self { separator, first_number, taken: FxHashSet::default(), next_numbers: FxHashMap::default() }
    }

    pub fn has(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    /// Keeps `name` from being given out.
    pub fn reserve(&mut self, name: &str) {
        self.taken.insert(name.to_owned());
    }

    /// `wanted` if it is free, and else `wanted` with a number.
    pub fn fresh(&mut self, wanted: &str) -> String {
        if self.taken.insert(wanted.to_owned()) { wanted.to_owned() } else { self.numbered(wanted) }
    }

    /// `stem` with the first number that gives a free name.
    pub fn numbered(&mut self, stem: &str) -> String {
        let number = self.next_numbers.entry(stem.to_owned()).or_insert(self.first_number);
        loop {
            let name = format!("{stem}{}{number}", self.separator);
            *number += 1;
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}
