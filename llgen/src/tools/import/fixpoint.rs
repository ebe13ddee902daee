//! The least set of rules that have a property which depends on the rules that they use.

use rustc_hash::{FxHashMap, FxHashSet};

/// `uses` has each rule's name, with the names in it. `holds` takes a rule's index, and the rules that are known so far.
pub fn least<'a>(
    uses: &[(&'a str, Vec<&'a str>)],
    mut holds: impl FnMut(usize, &FxHashSet<String>) -> bool,
) -> FxHashSet<String> {
    let mut users: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (index, (_, used)) in uses.iter().enumerate() {
        for name in used {
            let known = users.entry(name).or_default();
            if known.last() != Some(&index) {
                known.push(index);
            }
        }
    }
    let mut found = FxHashSet::default();
    let mut pending: Vec<usize> = (0..uses.len()).collect();
    while let Some(index) = pending.pop() {
        let name = uses[index].0;
        if !found.contains(name) && holds(index, &found) {
            found.insert(name.to_owned());
            pending.extend(users.get(name).into_iter().flatten());
        }
    }
    found
}
