//! A set of tokens, one bit each.

use super::TokenId;

/// The analyses make millions of sets, so the tokens of most grammars fit without an allocation.
const LOW_WORDS: usize = 2;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenSet {
    low: [u64; LOW_WORDS],
    /// The words after `low`. The last is never zero, so that equal sets compare equal.
    high: Vec<u64>,
}

impl TokenSet {
    pub fn of(token: TokenId) -> Self {
        let mut set = Self::default();
        set.insert(token);
        set
    }

    pub fn insert(&mut self, token: TokenId) {
        let word = token.0 as usize / 64;
        let bit = 1 << (token.0 % 64);
        match word.checked_sub(LOW_WORDS) {
            None => self.low[word] |= bit,
            Some(word) => {
                self.high.resize(self.high.len().max(word + 1), 0);
                self.high[word] |= bit;
            }
        }
    }

    pub fn clear(&mut self) {
        self.low = [0; LOW_WORDS];
        self.high.clear();
    }

    pub fn contains(&self, token: TokenId) -> bool {
        self.word(token.0 as usize / 64) >> (token.0 % 64) & 1 == 1
    }

    pub fn is_empty(&self) -> bool {
        self.low == [0; LOW_WORDS] && self.high.is_empty()
    }

    pub fn add_all(&mut self, other: &Self) {
        if self.high.len() < other.high.len() {
            self.high.resize(other.high.len(), 0);
        }
        self.combine(other, |own, other| own | other);
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        (0..self.word_count()).all(|at| self.word(at) & !other.word(at) == 0)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        (0..self.word_count()).any(|at| self.word(at) & other.word(at) != 0)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let mut set = self.clone();
        set.combine(other, |own, other| own & other);
        set
    }

    pub fn without(mut self, other: &Self) -> Self {
        self.combine(other, |own, other| own & !other);
        self
    }

    pub fn iter(&self) -> impl Iterator<Item = TokenId> + Clone {
        (0..self.word_count()).flat_map(|at| {
            let words = std::iter::successors(Some(self.word(at)), |word| Some(word & word.wrapping_sub(1)));
            words
                .take_while(|&word| word != 0)
                .map(move |word| TokenId(at as u32 * 64 + word.trailing_zeros()))
        })
    }

    fn word_count(&self) -> usize {
        LOW_WORDS + self.high.len()
    }

    fn word(&self, at: usize) -> u64 {
        match at.checked_sub(LOW_WORDS) {
            None => self.low[at],
            Some(at) if at < self.high.len() => self.high[at],
            Some(_) => 0,
        }
    }

    /// Replaces each of its own words by the `operation` on that word of both sets.
    fn combine(&mut self, other: &Self, operation: impl Fn(u64, u64) -> u64) {
        self.low = [operation(self.low[0], other.low[0]), operation(self.low[1], other.low[1])];
        if self.high.is_empty() {
            return;
        }
        for (at, word) in self.high.iter_mut().enumerate() {
            *word = operation(*word, other.word(LOW_WORDS + at));
        }
        while self.high.last() == Some(&0) {
            self.high.pop();
        }
    }
}

impl FromIterator<TokenId> for TokenSet {
    fn from_iter<I: IntoIterator<Item = TokenId>>(tokens: I) -> Self {
        let mut set = Self::default();
        tokens.into_iter().for_each(|token| set.insert(token));
        set
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::collection::btree_set;
    use std::collections::BTreeSet;

    proptest::proptest! {
        #[test]
        fn agrees_with_a_set_of_numbers(a in btree_set(0..300u32, 0..6), b in btree_set(0..300u32, 0..200)) {
            let set = |numbers: &BTreeSet<u32>| numbers.iter().copied().map(TokenId).collect::<TokenSet>();
            for (a, b) in [(&a, &b), (&b, &a)] {
                let mut union = set(a);
                union.add_all(&set(b));
                assert_eq!(union, set(&(a | b)));
                assert_eq!(set(a).intersection(&set(b)), set(&(a & b)));
                assert_eq!(set(a).without(&set(b)), set(&(a - b)));
                assert_eq!(set(a).is_subset(&set(b)), a.is_subset(b));
                assert_eq!(set(a).overlaps(&set(b)), !a.is_disjoint(b));
                assert_eq!(set(a).is_empty(), a.is_empty());
                assert!(set(a).iter().map(|token| token.0).eq(a.iter().copied()));
                assert!(b.iter().all(|&number| set(a).contains(TokenId(number)) == a.contains(&number)));
            }
        }
    }
}
