//! The search for a shortest input that both sides of a conflict derive.
//!
//! It follows the two sides together, in order of the shortest sentence that they could still give. The context
//! is chosen lazily: when one side has nothing left, both go on in some caller of the current rule.

use crate::analysis::lookahead::Lookahead;
use crate::analysis::rewrite::LONGEST_INPUT;
use crate::support::bnf::{RuleId, Symbol, TokenId};
use crate::support::work::{self, cost};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const LONGEST_SIDE: usize = 32;
/// Levels or `#[prefer]` may rule out a sentence that the search finds; this many are tried.
const SENTENCES: usize = 24;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct State {
    rule: RuleId,
    /// What each side still has to derive.
    sides: [Vec<Symbol>; 2],
}

/// Tries sentences, with their entry, until `confirm` takes one. Also gives the work done.
pub fn search<T>(
    lookahead: &Lookahead,
    rule: RuleId,
    alternatives: [usize; 2],
    mut confirm: impl FnMut(RuleId, &[TokenId]) -> Option<T>,
) -> (Option<(Vec<TokenId>, T)>, usize) {
    let around = lookahead.shortest.surroundings(&lookahead.bnf, &lookahead.bnf.entries);
    let length = |symbols: &[Symbol]| lookahead.shortest.length(symbols).unwrap_or(0);
    let start = State { rule, sides: alternatives.map(|index| lookahead.bnf.rules[rule][index].clone()) };
    // With each state, the symbols that both sides have derived. Among equals the simplest goes first.
    let mut queue = BinaryHeap::from([Reverse((0, 0, start, Vec::<Symbol>::new()))]);
    let (mut seen, mut tried, mut pushed) = (FxHashSet::default(), 0, 0);
    while let Some(Reverse((_, _, state, derived))) =
        queue.pop().filter(|_| pushed < work::AMBIGUITY && tried < SENTENCES)
    {
        if !seen.insert(state.clone()) {
            continue;
        }
        if state.sides[0] == state.sides[1] {
            tried += 1;
            let sentence = lookahead.in_context(
                &around,
                state.rule,
                [derived, state.sides[0].clone()].concat(),
                LONGEST_INPUT,
            );
            if let Some(found) = sentence
                .and_then(|(entry, sentence)| confirm(entry, &sentence).map(|proof| (sentence, proof)))
            {
                return (Some(found), pushed * cost::AMBIGUITY_STATE);
            }
            continue;
        }
        for (next, derived) in successors(lookahead, &state, &derived) {
            let [a, b] = next.sides.each_ref().map(|side| lookahead.next_tokens(side, next.rule));
            let size = next.sides[0].len().max(next.sides[1].len());
            if let (Some((outside, _)), true) = (around[next.rule], a.overlaps(&b) && size <= LONGEST_SIDE) {
                let least = outside + length(&derived) + length(&next.sides[0]).max(length(&next.sides[1]));
                pushed += 1;
                queue.push(Reverse((least, size, next, derived)));
            }
        }
    }
    (None, pushed * cost::AMBIGUITY_STATE)
}

fn successors(lookahead: &Lookahead, state: &State, derived: &[Symbol]) -> Vec<(State, Vec<Symbol>)> {
    let State { rule, sides } = state;
    let tops = sides.each_ref().map(|side| side.first().copied());
    let mut next = Vec::new();
    if let (Some(top), true) = (tops[0], tops[0] == tops[1]) {
        next.push((
            State { rule: *rule, sides: sides.each_ref().map(|side| side[1..].to_vec()) },
            [derived, &[top]].concat(),
        ));
    }
    let higher = (0..2).max_by_key(|&side| tops[side].map(|top| lookahead.height(top))).unwrap_or(0);
    if let Some(Symbol::Rule(top)) = tops[higher] {
        for symbols in &lookahead.bnf.rules[top] {
            let mut expanded = state.clone();
            expanded.sides[higher].splice(..1, symbols.iter().copied());
            next.push((expanded, derived.to_vec()));
        }
    }
    if tops.contains(&None) {
        for &site in &lookahead.sites[*rule] {
            let sides = sides.each_ref().map(|side| [side, lookahead.after(site)].concat());
            next.push((State { rule: site.caller, sides }, [lookahead.before(site), derived].concat()));
        }
    }
    next
}
