//! Which tokens can come right after each token: in some sentence, and in every one.

use super::Plan;
use crate::analysis::steps::Branch;
use crate::support::bnf::{self, Bnf, RuleId, Shortest, Symbol, TokenId, TokenSet};
use crate::support::ids::IdVec;

/// Both are indexed by the previous token, with `END` for the start of the input.
pub struct Successors {
    pub possible: IdVec<TokenId, TokenSet>,
    /// The parser can take these wherever the previous token stands.
    pub certain: IdVec<TokenId, TokenSet>,
}

/// A symbol in a reachable rule, the tokens that the rest of its alternative starts with, and if that rest is nullable,
/// the rule.
type Occurrence = (Symbol, TokenSet, Option<RuleId>);

impl Successors {
    pub fn new(plan: &Plan, token_count: usize) -> Self {
        let bnf = plan.program.bnf();
        let shortest = &plan.shortest;
        let first = bnf.first(shortest);
        let follow = bnf.follow(shortest, &first, &bnf.reachable());
        let mut possible = IdVec::filled(TokenSet::default(), token_count);
        for occurrence in &occurrences(&bnf, shortest, &first) {
            if let Symbol::Token(token) = occurrence.0 {
                possible[token].add_all(&after(occurrence, &follow));
            }
        }
        bnf.entries.iter().for_each(|&entry| possible[TokenId::END].add_all(&first[entry]));

        // Whether an operator may come depends on the level, so none is certain.
        let is_free = |branch: &&Branch| branch.guard.level.is_none() && branch.guard.nonassoc.is_none();
        let rules = plan
            .program
            .routines
            .map(|routine| routine.branches.iter().filter(is_free).map(Branch::symbols).collect());
        let first = Bnf { rules, entries: Vec::new() }.first(shortest);
        let occurrences = occurrences(&bnf, shortest, &first);
        let follow = certain_follow(&bnf, &occurrences, follow);
        let mut certain = possible.clone();
        for occurrence in &occurrences {
            if let Symbol::Token(token) = occurrence.0 {
                certain[token] = certain[token].intersection(&after(occurrence, &follow));
            }
        }
        for &entry in &bnf.entries {
            certain[TokenId::END] = certain[TokenId::END].intersection(&first[entry]);
        }
        Self { possible, certain }
    }
}

fn occurrences(bnf: &Bnf, shortest: &Shortest, first: &IdVec<RuleId, TokenSet>) -> Vec<Occurrence> {
    let reachable = bnf.reachable();
    let mut all = Vec::new();
    for rule in bnf.rules.ids().filter(|&rule| reachable[rule]) {
        for symbols in &bnf.rules[rule] {
            for (at, &symbol) in symbols.iter().enumerate() {
                let rest = &symbols[at + 1..];
                all.push((
                    symbol,
                    bnf::first_of(rest, shortest, first),
                    shortest.all_nullable(rest).then_some(rule),
                ));
            }
        }
    }
    all
}

fn after((_, next, rule): &Occurrence, follow: &IdVec<RuleId, TokenSet>) -> TokenSet {
    let mut tokens = next.clone();
    rule.iter().for_each(|&rule| tokens.add_all(&follow[rule]));
    tokens
}

/// Narrows FOLLOW to the tokens that follow each rule at all its calls: a greatest fixed point.
fn certain_follow(
    bnf: &Bnf,
    occurrences: &[Occurrence],
    mut follow: IdVec<RuleId, TokenSet>,
) -> IdVec<RuleId, TokenSet> {
    bnf.entries.iter().for_each(|&entry| follow[entry].clear());
    let mut at_end: IdVec<RuleId, Vec<&Occurrence>> = bnf.rules.map(|_| Vec::new());
    for occurrence in occurrences {
        occurrence.2.into_iter().for_each(|caller| at_end[caller].push(occurrence));
    }
    let mut pending: Vec<&Occurrence> = occurrences.iter().collect();
    while let Some(occurrence) = pending.pop() {
        let Symbol::Rule(callee) = occurrence.0 else { continue };
        let narrowed = follow[callee].intersection(&after(occurrence, &follow));
        if narrowed != follow[callee] {
            follow[callee] = narrowed;
            pending.extend(&at_end[callee]);
        }
    }
    follow
}
