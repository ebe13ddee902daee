//! `substitute` and `absorb`.

use super::Refusal;
use super::draft::Draft;
use crate::support::bnf::{RuleId, Symbol, TokenId};
use rustc_hash::FxHashMap;

/// Writes out `inner` in all other rules.
pub fn everywhere(draft: &mut Draft, inner: RuleId) -> Result<(), Refusal> {
    let calls = draft.bnf.calls();
    let alternatives = draft.bnf.rules[inner].clone();
    let users: Vec<RuleId> =
        calls.ids().filter(|&user| user != inner && calls[user].contains(&inner)).collect();
    if users.is_empty() {
        return Err(Refusal::NothingToSubstitute(draft.names[inner].clone()));
    }
    let choices = |symbol: Symbol| (symbol == Symbol::Rule(inner)).then(|| alternatives.clone());
    users.into_iter().try_for_each(|user| draft.replace_symbols(user, choices))
}

/// Replaces `absorber` and the token after it, any or `only` one, by a new rule that derives both.
pub fn absorb(draft: &mut Draft, absorber: RuleId, only: Option<TokenId>) -> Result<(), Refusal> {
    let original = draft.bnf.rules[absorber].clone();
    let mut merged: FxHashMap<TokenId, RuleId> = FxHashMap::default();
    // The new rules join the queue: where `absorber` ends in itself, they end in themselves.
    let mut rule = RuleId(0);
    while rule < draft.bnf.rules.next_id() {
        let mut alternatives = Vec::new();
        for symbols in draft.bnf.rules[rule].clone() {
            let mut kept: Vec<Symbol> = Vec::new();
            for symbol in symbols {
                match symbol {
                    Symbol::Token(token)
                        if kept.last() == Some(&Symbol::Rule(absorber))
                            && only.is_none_or(|only| only == token) =>
                    {
                        let both = match merged.get(&token) {
                            Some(&both) => both,
                            None => {
                                let both = draft.add_suffixed(absorber, &draft.token_word(token));
                                draft.set(
                                    both,
                                    original.iter().map(|start| [&start[..], &[symbol]].concat()),
                                )?;
                                *merged.entry(token).or_insert(both)
                            }
                        };
                        kept.pop();
                        kept.push(Symbol::Rule(both));
                    }
                    _ => kept.push(symbol),
                }
            }
            alternatives.push(kept);
        }
        draft.set(rule, alternatives)?;
        rule.0 += 1;
    }
    if merged.is_empty() { Err(Refusal::NothingToAbsorb(draft.names[absorber].clone())) } else { Ok(()) }
}
