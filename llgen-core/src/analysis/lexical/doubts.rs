//! Finds the places in the rules at which the lexer's state decides whether a token can be had, with a sentence for each.

use super::sentences::{LONGEST, Sentence, Sentences};
use crate::front::grammar::{Grammar, ModeChange};
use crate::front::lexer::ModeStack;
use crate::support::bnf::{RuleId, Symbol, TokenId};
use crate::support::budget::Budget;
use crate::support::work;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

pub struct DoubtfulUse {
    pub sentence: Sentence,
    /// The rule that has the token.
    pub rule: RuleId,
    pub doubt: Doubt,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Doubt {
    /// The mode does not have the token.
    Mode,
    /// The token pops the only mode.
    Pop,
    /// The mode does not have the token, since an alternative before it has entered that mode with this token, and
    /// has not left it.
    Unpopped(TokenId),
    /// A skip or another token may take the contextual token's text.
    Contextual,
    /// The lexer may put `NEWLINE`, `INDENT` and `DEDENT` elsewhere than the sentence has them.
    Layout,
}

/// A rule, and a way to get to it.
struct Visit {
    entry: usize,
    rule: RuleId,
    before: Vec<TokenId>,
    after: Vec<TokenId>,
}

/// Every rule is looked at once for each mode that it can start in, inside and outside brackets.
pub fn all(grammar: &Grammar, sentences: &Sentences<'_>) -> Vec<DoubtfulUse> {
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
    let mut seen = FxHashSet::default();
    let mut uses = Vec::new();
    let mut budget = Budget::new(work::TOKEN_USES);
    while let Some(Visit { entry, rule, before, after }) = visits.pop_front().filter(|_| !budget.is_spent()) {
        // A rule whose choices change the mode leaves it to the lexer which of them can come.
        let keeps_mode = |tokens: Vec<TokenId>| {
            modes_after(&[before.as_slice(), &tokens].concat()) == modes_after(&before)
        };
        let steers_modes = !bnf.rules[rule].iter().filter_map(|symbols| spell(symbols)).all(keeps_mode);
        for symbols in bnf.rules[rule].iter().filter(|symbols| symbols.len() <= LONGEST) {
            if let Some(own) = spell(symbols).filter(|_| steers_modes && bnf.rules[rule].len() > 1)
                && let Some(opener) = unpopped(grammar, symbols)
                && let Some(&next) = after.first()
                && doubt(grammar, next, &modes_after(&before)) != Some(Doubt::Mode)
            {
                let read = [before.as_slice(), &own].concat();
                if doubt(grammar, next, &modes_after(&read)) == Some(Doubt::Mode) {
                    let sentence = Sentence { entry, at: read.len(), tokens: [read, after.clone()].concat() };
                    uses.push(DoubtfulUse { sentence, rule, doubt: Doubt::Unpopped(opener) });
                }
            }
            for (at, &symbol) in symbols.iter().enumerate() {
                let Some((head, tail)) = spell(&symbols[..at]).zip(spell(&symbols[at + 1..])) else { break };
                let before = [before.as_slice(), &head].concat();
                let after = [tail.as_slice(), &after].concat();
                let length = before.len() + after.len();
                if budget.try_spend(1 + length).is_err() || length > LONGEST {
                    break;
                }
                let modes = modes_after(&before);
                let is_missing = |&token: &TokenId| {
                    matches!(doubt(grammar, token, &modes), Some(Doubt::Mode | Doubt::Pop))
                };
                let is_choice = at == 0 && steers_modes && bnf.rules[rule].len() > 1;
                if is_choice && spell(&[symbol]).is_some_and(|tokens| tokens.first().is_some_and(is_missing))
                {
                    break;
                }
                match symbol {
                    Symbol::Rule(rule) => {
                        let in_brackets = is_in_brackets(grammar, &before);
                        if seen.insert((rule, modes.current(), modes.can_pop(), in_brackets)) {
                            visits.push_back(Visit { entry, rule, before, after });
                        }
                    }
                    Symbol::Token(token) => uses.extend(doubt(grammar, token, &modes).map(|doubt| {
                        let tokens = [before.as_slice(), &[token], &after].concat();
                        DoubtfulUse { sentence: Sentence { entry, tokens, at: before.len() }, rule, doubt }
                    })),
                }
            }
        }
    }
    uses
}

/// For an alternative such as `"{" code "}"`: its opener, if that pushes a mode and its closer leaves none.
fn unpopped(grammar: &Grammar, symbols: &[Symbol]) -> Option<TokenId> {
    let &[Symbol::Token(first), _, .., Symbol::Token(last)] = symbols else { return None };
    let (opener, closer) = (&grammar.tokens[first], &grammar.tokens[last]);
    let has_pop = symbols
        .iter()
        .filter_map(|symbol| symbol.token())
        .any(|token| grammar.tokens[token].mode_change == Some(ModeChange::Pop));
    (matches!(opener.mode_change, Some(ModeChange::Push(_))) && closer.text().is_some() && !has_pop)
        .then_some(first)
}

fn doubt(grammar: &Grammar, id: TokenId, modes: &ModeStack) -> Option<Doubt> {
    let token = &grammar.tokens[id];
    if !grammar.is_layout(id) && !token.modes.contains(&modes.current()) {
        Some(Doubt::Mode)
    } else if token.mode_change == Some(ModeChange::Pop) && !modes.can_pop() {
        Some(Doubt::Pop)
    } else if token.is_contextual {
        Some(Doubt::Contextual)
    } else {
        grammar.options.lines.as_ref().map(|_| Doubt::Layout)
    }
}

/// Whether a line break after the tokens does not count.
pub fn is_in_brackets(grammar: &Grammar, tokens: &[TokenId]) -> bool {
    grammar.options.lines.as_ref().is_some_and(|lines| {
        tokens.iter().map(|&token| isize::from(lines.brackets_opened(&grammar.tokens[token]))).sum::<isize>()
            > 0
    })
}
