//! A map for searches, which can grow too large for `ordered::Map`. It keeps the order of insertion.
//!
//! Unlike the standard maps, it is compiled almost wholly once for all keys, and is quick in an unoptimised build script.

use std::hash::{Hash, Hasher};

pub struct HashMap<K, V> {
    entries: Vec<(K, V)>,
    index: Index,
}

impl<K, V> Default for HashMap<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), index: Index::default() }
    }
}

impl<K: Hash + Eq, V> HashMap<K, V> {
    pub fn entries(&self) -> &[(K, V)] {
        &self.entries
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        let at = self.index.find(hash(key), &|at| self.entries[at].0 == *key)?;
        Some(&self.entries[at].1)
    }

    /// Whether the key is new. If it is not, its value stays.
    pub fn add(&mut self, key: K, value: V) -> bool {
        let hash = hash(&key);
        let is_new = self.index.find(hash, &|at| self.entries[at].0 == key).is_none();
        if is_new {
            self.index.push(hash);
            self.entries.push((key, value));
        }
        is_new
    }
}

/// Chains of the entries whose hashes start alike.
#[derive(Default)]
struct Index {
    /// The last entry of each chain. There are none or a power of two.
    chains: Vec<Option<u32>>,
    /// For each entry its hash, and the one before it in its chain.
    links: Vec<(u64, Option<u32>)>,
}

impl Index {
    fn chain(&self, hash: u64) -> usize {
        (hash >> 32) as usize & self.chains.len().wrapping_sub(1)
    }

    fn find(&self, hash: u64, is_wanted: &dyn Fn(usize) -> bool) -> Option<usize> {
        let mut at = (*self.chains.get(self.chain(hash))?)? as usize;
        while self.links[at].0 != hash || !is_wanted(at) {
            at = self.links[at].1? as usize;
        }
        Some(at)
    }

    fn push(&mut self, hash: u64) {
        let mut unlinked = self.links.len();
        self.links.push((hash, None));
        if self.links.len() > self.chains.len() {
            (self.chains, unlinked) = (vec![None; (2 * self.chains.len()).max(8)], 0);
        }
        for at in unlinked..self.links.len() {
            let chain = self.chain(self.links[at].0);
            self.links[at].1 = self.chains[chain].replace(at as u32);
        }
    }
}

fn hash(key: &impl Hash) -> u64 {
    let mut mixer = Mixer(0);
    key.hash(&mut mixer);
    mixer.finish()
}

/// The keys are the grammar's own small numbers, so one multiplication for each is enough.
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write_usize(byte.into());
        }
    }

    fn write_u32(&mut self, number: u32) {
        self.write_usize(number as usize);
    }

    fn write_usize(&mut self, number: usize) {
        self.0 = (self.0.rotate_left(26) ^ number as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_keeps_the_first_value_of_each_key_in_order() {
        let (mut map, mut list) = (super::HashMap::default(), Vec::new());
        for step in 0..2_000_u32 {
            let key = (step * step % 601, step % 2 == 0);
            let known = list.iter().find(|(other, _)| *other == key).map(|(_, value)| value);
            assert_eq!(map.get(&key), known);
            assert_eq!(map.add(key, step), known.is_none());
            if known.is_none() {
                list.push((key, step));
            }
        }
        assert_eq!(map.entries(), list);
    }
}
