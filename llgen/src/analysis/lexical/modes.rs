//! Finds sentences that need a token in a mode which does not have it.

use super::sentences::{LONGEST, Sentence, Sentences};
use crate::front::grammar::Grammar;
use crate::front::lexer::ModeStack;
use crate::support::bnf::{RuleId, Symbol, TokenId};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// Tokens in all the sentences that are looked at.
const WORK: usize = 500_000;

/// A rule, and a way to get to it.
struct Visit {
    entry: usize,
    rule: RuleId,
    before: Vec<TokenId>,
    after: Vec<TokenId>,
}

/// Each sentence with the rule that has the token. Every rule is looked at once for each mode that it can start in.
pub fn suspects(grammar: &Grammar, sentences: &Sentences<'_>) -> Vec<(Sentence, RuleId)> {
    let Sentences { bnf, shortest, .. } = sentences;
    let spell = |symbols: &[Symbol]| shortest.sentence(bnf, symbols, LONGEST);
    let modes_after = |tokens: &[TokenId]| {
        let mut modes = ModeStack::default();
        tokens.iter().for_each(|&token| modes.apply(grammar.tokens[token].mode_change));
        modes
    };
    let entries = bnf.entries.iter().enumerate();
    let mut visits: VecDeque<Visit> =
        entries.map(|(entry, &rule)| Visit { entry, rule, before: Vec::new(), after: Vec::new() }).collect();
    let (mut seen, mut suspects, mut work) = (FxHashSet::default(), Vec::new(), 0);
    while let Some(Visit { entry, rule, before, after }) = visits.pop_front().filter(|_| work < WORK) {
        // A rule whose choices change the mode leaves it to the lexer which of them can come.
        let keeps_mode = |tokens: Vec<TokenId>| {
            modes_after(&[before.as_slice(), &tokens].concat()) == modes_after(&before)
        };
        let steers_modes = !bnf.rules[rule].iter().filter_map(|symbols| spell(symbols)).all(keeps_mode);
        for symbols in bnf.rules[rule].iter().filter(|symbols| symbols.len() <= LONGEST) {
            for (at, &symbol) in symbols.iter().enumerate() {
                let Some((head, tail)) = spell(&symbols[..at]).zip(spell(&symbols[at + 1..])) else { break };
                let (before, after) =
                    ([before.as_slice(), &head].concat(), [tail.as_slice(), &after].concat());
                work += 1 + before.len() + after.len();
                if work > WORK || before.len() + after.len() > LONGEST {
                    break;
                }
                let mode = modes_after(&before).current();
                let is_missing = |token: TokenId| {
                    !grammar.is_layout(token) && !grammar.tokens[token].modes.contains(&mode)
                };
                match symbol {
                    _ if at == 0
                        && steers_modes
                        && bnf.rules[rule].len() > 1
                        && spell(&[symbol])
                            .is_some_and(|tokens| tokens.first().copied().is_some_and(is_missing)) =>
                    {
                        break;
                    }
                    Symbol::Rule(rule) if seen.insert((rule, mode)) => {
                        visits.push_back(Visit { entry, rule, before, after })
                    }
                    Symbol::Token(token) if is_missing(token) => {
                        let tokens = [before.as_slice(), &[token], &after].concat();
                        suspects.push((Sentence { entry, tokens, at: before.len() }, rule));
                    }
                    _ => {}
                }
            }
        }
    }
    suspects
}
