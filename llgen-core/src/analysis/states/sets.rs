//! EMPTY, FIRST and FOLLOW of a context-free grammar, at one token.

use crate::support::bnf::{self, Bnf, RuleId, Shortest, Symbol, TokenSet};
use crate::support::ids::IdVec;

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
        let is_used = bnf.reachable();
        let first = bnf.first(&shortest);
        Self { follow: bnf.follow(&shortest, &first, &is_used), shortest, first, is_used }
    }

    pub fn first_of(&self, symbols: &[Symbol]) -> TokenSet {
        bnf::first_of(symbols, &self.shortest, &self.first)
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
