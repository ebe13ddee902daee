//! Shortest sentences in which two given tokens stand side by side.

use crate::support::bnf::{Bnf, RuleId, Shortest, Symbol, TokenId};
use crate::support::budget::Budget;
use crate::support::ids::Id;
use crate::support::work;

/// A longer sentence would be no help in a message.
pub const LONGEST: usize = 200;
/// It marks the place between the two tokens, and stands in no rule.
const MARK: Symbol = Symbol::Token(TokenId::SKIPPED);

pub struct Sentence {
    /// The number of the entry that it is a sentence of.
    pub entry: usize,
    pub tokens: Vec<TokenId>,
    /// The position of the token that it was made for.
    pub at: usize,
}

pub struct Sentences<'a> {
    pub bnf: &'a Bnf,
    pub shortest: Shortest,
    budget: Budget,
}

/// What a copy of a rule derives. The copies of all rules follow the originals, in this order.
#[derive(Clone, Copy)]
enum Part {
    StartingWithSecond = 1,
    EndingWithFirst,
    WithBoth,
}

impl<'a> Sentences<'a> {
    pub fn new(bnf: &'a Bnf) -> Self {
        Self { bnf, shortest: Shortest::new(bnf), budget: Budget::new(work::TOKEN_PAIRS) }
    }

    /// A sentence with `second` right after `first`, where `END` stands for the start. It is the shortest sentence of a
    /// grammar that has three more copies of each rule. `None` if it is too long, or the budget is spent.
    pub fn with_pair(&mut self, first: TokenId, second: TokenId) -> Option<Sentence> {
        let mut bnf = self.bnf.clone();
        for part in [Part::StartingWithSecond, Part::EndingWithFirst, Part::WithBoth] {
            for alternatives in self.bnf.rules.iter() {
                let mut copies = Vec::new();
                for symbols in alternatives {
                    self.budget.try_spend(1 + symbols.len() * symbols.len()).ok()?;
                    self.copy(part, (first, second), symbols, &mut copies);
                }
                bnf.rules.push(copies);
            }
        }
        let shortest = Shortest::new(&bnf);
        let is_at_start = first == TokenId::END;
        let sentences = self.bnf.entries.iter().enumerate().filter_map(|(entry, &rule)| {
            let symbols = match is_at_start {
                true => vec![MARK, self.rule(Part::StartingWithSecond, rule)],
                false => vec![self.rule(Part::WithBoth, rule)],
            };
            let mut tokens = shortest.sentence(&bnf, &symbols, LONGEST)?;
            let at = tokens.iter().position(|&token| Symbol::Token(token) == MARK)?;
            tokens.remove(at);
            Some(Sentence { entry, tokens, at })
        });
        sentences.min_by_key(|sentence| sentence.tokens.len())
    }

    fn rule(&self, part: Part, rule: RuleId) -> Symbol {
        Symbol::Rule(RuleId::new(part as usize * self.bnf.rules.len() + rule.index()))
    }

    /// Adds the alternatives that `symbols` give to this copy of their rule.
    fn copy(
        &self,
        part: Part,
        (first, second): (TokenId, TokenId),
        symbols: &[Symbol],
        copies: &mut Vec<Vec<Symbol>>,
    ) {
        let narrowed = |symbol: Symbol, part: Part, wanted: Option<TokenId>| match symbol {
            Symbol::Rule(rule) => Some(self.rule(part, rule)),
            Symbol::Token(token) => (Some(token) == wanted).then_some(symbol),
        };
        let starting = |symbols: &[Symbol]| -> Vec<Vec<Symbol>> {
            let leading = self.shortest.leading(symbols).iter().enumerate();
            let copy = |(at, &symbol)| {
                let starting = narrowed(symbol, Part::StartingWithSecond, Some(second))?;
                Some([&[starting], &symbols[at + 1..]].concat())
            };
            leading.filter_map(copy).collect()
        };
        if let Part::StartingWithSecond = part {
            return copies.extend(starting(symbols));
        }
        for (at, &symbol) in symbols.iter().enumerate() {
            let before = &symbols[..at];
            let after = &symbols[at + 1..];
            let ending = narrowed(symbol, Part::EndingWithFirst, Some(first));
            if let Part::EndingWithFirst = part {
                let ending = ending.filter(|_| self.shortest.all_nullable(after));
                copies.extend(ending.map(|ending| [before, &[ending]].concat()));
                continue;
            }
            copies
                .extend(narrowed(symbol, Part::WithBoth, None).map(|both| [before, &[both], after].concat()));
            if let Some(ending) = ending {
                copies.extend(starting(after).iter().map(|rest| [before, &[ending, MARK], rest].concat()));
            }
        }
    }
}
