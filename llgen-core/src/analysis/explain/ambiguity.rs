//! The search for a shortest input that both sides of a conflict derive.

use super::search::{Search, Sides, State};
use crate::analysis::lookahead::Lookahead;
use crate::support::bnf::{RuleId, Symbol, TokenId};
use crate::support::budget::Budget;

const LONGEST_SIDE: usize = 32;
/// Levels or `#[prefer]` may rule out a sentence that the search finds; this many are tried.
const SENTENCES: usize = 24;

/// What each side still has to derive.
type Pair = [Vec<Symbol>; 2];

impl Sides for Pair {
    fn on_top_of(&self, below: &[Symbol]) -> Self {
        self.each_ref().map(|side| [side, below].concat())
    }
}

/// Tries sentences, with their entry, until `confirm` takes one. Each state costs one step of `budget`.
pub fn search<T>(
    lookahead: &Lookahead,
    rule: RuleId,
    alternatives: [usize; 2],
    budget: &mut Budget,
    mut confirm: impl FnMut(RuleId, &[TokenId]) -> Option<T>,
) -> Option<(Vec<TokenId>, T)> {
    let around = lookahead.shortest.surroundings(&lookahead.bnf, &lookahead.bnf.entries);
    let length = |symbols: &[Symbol]| lookahead.shortest.length(symbols).unwrap_or(0);
    let sides = alternatives.map(|index| lookahead.bnf.rules[rule][index].clone());
    let mut search = Search::new(lookahead, &around, rule, sides);
    let mut tried = 0;
    while !budget.is_spent() && tried < SENTENCES {
        let state = search.pop()?;
        if state.sides[0] == state.sides[1] {
            tried += 1;
            if let Some((entry, sentence)) = search.sentence(&state, &state.sides[0])
                && let Some(proof) = confirm(entry, &sentence)
            {
                return Some((sentence, proof));
            }
            continue;
        }
        for next in successors(lookahead, &state) {
            let [a, b] = &next.sides;
            let tokens = length(a).max(length(b));
            let symbols = a.len().max(b.len());
            let can_agree =
                lookahead.next_tokens(a, next.rule).overlaps(&lookahead.next_tokens(b, next.rule));
            if can_agree && symbols <= LONGEST_SIDE {
                budget.spend(1);
                search.push(next, tokens, symbols);
            }
        }
    }
    None
}

fn successors(lookahead: &Lookahead, state: &State<Pair>) -> Vec<State<Pair>> {
    let tops = state.sides.each_ref().map(|side| side.first().copied());
    let mut next = Vec::new();
    if let [Some(a), Some(b)] = tops
        && a == b
    {
        next.push(state.past(a, state.sides.each_ref().map(|side| side[1..].to_vec())));
    }
    let higher = (0..2).max_by_key(|&side| tops[side].map(|top| lookahead.height(top))).unwrap_or(0);
    if let Some(Symbol::Rule(top)) = tops[higher] {
        for symbols in &lookahead.bnf.rules[top] {
            let mut expanded = state.sides.clone();
            expanded[higher].splice(..1, symbols.iter().copied());
            next.push(state.with(expanded));
        }
    }
    if tops.contains(&None) {
        next.extend(state.in_callers(lookahead));
    }
    next
}
