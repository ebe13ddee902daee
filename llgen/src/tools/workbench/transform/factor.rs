//! `left-factor`: alternatives that start with the same symbol become their common prefix and a new rule.

use super::Refusal;
use super::draft::{Alternatives, Draft, distinct};
use crate::support::bnf::{RuleId, Symbol};
use crate::support::sorted::sorted_unique;
use rustc_hash::FxHashMap;

/// The rules that factoring has made, by the alternatives that they were made with.
pub type Tails = FxHashMap<Vec<Vec<Symbol>>, RuleId>;

/// With `known`, a rule that was made before is used again, which closes loops that substitution would unroll.
pub fn all(draft: &mut Draft, mut known: Option<&mut Tails>) -> Result<(), Refusal> {
    let mut rule = RuleId(0);
    while rule < draft.bnf.rules.next_id() {
        let mut factored = Vec::new();
        let mut made = Vec::new();
        for mut group in groups(distinct(draft.bnf.rules[rule].clone())?) {
            if group.len() == 1 {
                factored.append(&mut group);
                continue;
            }
            let is_shared = |&at: &usize| group.iter().all(|symbols| symbols.get(at) == group[0].get(at));
            let length = (0..group[0].len()).take_while(is_shared).count();
            let mut prefix = group[0][..length].to_vec();
            let tails: Alternatives = group.iter().map(|symbols| symbols[length..].to_vec()).collect();
            let key = sorted_unique(tails.iter().cloned());
            // Only after a token can a rule be closed onto itself without losing sentences.
            let is_guarded = prefix.iter().any(|symbol| symbol.rule().is_none());
            let tail = known
                .as_ref()
                .and_then(|known| known.get(&key).copied())
                .filter(|_| is_guarded)
                .unwrap_or_else(|| {
                    let tail = draft.add_numbered(rule);
                    made.push((tail, tails));
                    tail
                });
            if let Some(known) = &mut known {
                known.insert(key, tail);
            }
            prefix.push(Symbol::Rule(tail));
            factored.push(prefix);
        }
        draft.set(rule, factored)?;
        made.into_iter().try_for_each(|(tail, tails)| draft.set(tail, tails))?;
        rule.0 += 1;
    }
    Ok(())
}

/// The alternatives by their first symbol, in order of appearance.
fn groups(alternatives: Alternatives) -> Vec<Alternatives> {
    let mut groups: Vec<Alternatives> = Vec::new();
    let mut places = FxHashMap::default();
    for symbols in alternatives {
        let place = *places.entry(symbols.first().copied()).or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(symbols);
    }
    groups
}
