//! `greibach`: every alternative is one token, and then only rules.

use super::draft::Draft;
use super::{Refusal, empty, left_recursion};
use crate::support::bnf::{Shortest, Symbol};
use crate::support::graph;
use crate::support::sorted::sorted_unique;
use rustc_hash::FxHashMap;

pub fn convert(draft: &mut Draft) -> Result<(), Refusal> {
    draft.reduce();
    empty::remove(draft)?;
    left_recursion::remove(draft)?;
    empty::remove(draft)?;
    draft.reduce();
    for rule in graph::post_order(&draft.bnf.left_calls(&Shortest::new(&draft.bnf)), draft.bnf.rules.ids()) {
        draft.expand_leading(rule, |_| true)?;
    }
    draft.reduce();

    let mut token_rules = FxHashMap::default();
    for rule in draft.bnf.rules.ids() {
        let mut alternatives = draft.bnf.rules[rule].clone();
        for symbol in alternatives.iter_mut().flat_map(|symbols| &mut symbols[1..]) {
            let Symbol::Token(token) = *symbol else { continue };
            *symbol = Symbol::Rule(*token_rules.entry(token).or_insert_with(|| {
                let name = draft.taken.fresh(&format!("just_{}", draft.token_word(token)));
                draft.add(rule, name)
            }));
        }
        draft.set(rule, alternatives)?;
    }
    sorted_unique(token_rules)
        .into_iter()
        .try_for_each(|(token, rule)| draft.set(rule, [vec![Symbol::Token(token)]]))
}
