//! EMPTY, FIRST and FOLLOW of a context-free grammar, at one token.

use crate::bnf::{self, Bnf, RuleId, Shortest, Symbol, TokenId, TokenSet};
use crate::graph::Graph;
use crate::ids::IdVec;

pub struct Sets {
    pub shortest: Shortest,
    first: IdVec<RuleId, TokenSet>,
    /// Empty for a rule that is not used.
    pub follow: IdVec<RuleId, TokenSet>,
    /// Whether an entry reaches the rule.
    pub is_used: IdVec<RuleId, bool>,
}

impl Sets {
    /// Every rule that an alternative mentions has to be productive.
    pub fn new(bnf: &Bnf) -> Self {
        let shortest = Shortest::new(bnf);
        let mut sets = Self {
            first: bnf.first(&shortest),
            follow: IdVec::default(),
            is_used: bnf.reachable(),
            shortest,
        };
        let mut own = bnf.rules.map(|_| TokenSet::default());
        let mut inherits: Graph<RuleId> = bnf.rules.map(|_| Vec::new());
        bnf.entries.iter().for_each(|&entry| own[entry].insert(TokenId::END));
        for (caller, alternatives) in bnf.rules.entries().filter(|&(rule, _)| sets.is_used[rule]) {
            for symbols in alternatives {
                let mut after = (TokenSet::default(), true);
                for &symbol in symbols.iter().rev() {
                    if let Some(callee) = symbol.rule() {
                        own[callee].add_all(&after.0);
                        inherits[callee].extend(after.1.then_some(caller));
                    }
                    match sets.shortest.is_nullable(symbol) {
                        true => after.0.add_all(&sets.first_of(&[symbol])),
                        false => after = (sets.first_of(&[symbol]), false),
                    }
                }
            }
        }
        sets.follow = bnf::close_over(own, &inherits);
        sets
    }

    pub fn first_of(&self, symbols: &[Symbol]) -> TokenSet {
        let mut first = TokenSet::default();
        for &symbol in self.shortest.leading(symbols) {
            match symbol {
                Symbol::Token(token) => first.insert(token),
                Symbol::Rule(rule) => first.add_all(&self.first[rule]),
            }
        }
        first
    }

    /// The tokens that can be next when `rule` becomes `symbols`.
    pub fn predict(&self, rule: RuleId, symbols: &[Symbol]) -> TokenSet {
        let mut tokens = self.first_of(symbols);
        if self.shortest.all_nullable(symbols) {
            tokens.add_all(&self.follow[rule]);
        }
        tokens
    }
}
