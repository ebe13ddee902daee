//! FIRST and FOLLOW at one token.

use super::{Bnf, RuleId, Shortest, Symbol, TokenId, TokenSet};
use crate::support::graph::{self, Graph};
use crate::support::ids::IdVec;

type Sets = IdVec<RuleId, TokenSet>;

impl Bnf {
    /// The tokens that each rule can start with.
    pub fn first(&self, shortest: &Shortest) -> Sets {
        let mut own = self.rules.map(|_| TokenSet::default());
        for (rule, alternatives) in self.rules.entries() {
            for symbols in alternatives {
                if let Some(&Symbol::Token(token)) = shortest.leading(symbols).last() {
                    own[rule].insert(token);
                }
            }
        }
        close_over(own, &self.left_calls(shortest))
    }

    /// FOLLOW of each rule, counting only its uses in `reachable` rules. All rules have to be productive.
    pub fn follow(&self, shortest: &Shortest, first: &Sets, reachable: &IdVec<RuleId, bool>) -> Sets {
        let mut own = self.rules.map(|_| TokenSet::default());
        let mut inherits: Graph<RuleId> = self.rules.map(|_| Vec::new());
        for &entry in &self.entries {
            own[entry].insert(TokenId::END);
        }
        for caller in self.rules.ids().filter(|&rule| reachable[rule]) {
            for symbols in &self.rules[caller] {
                let mut after = TokenSet::default();
                let mut can_end = true;
                for &symbol in symbols.iter().rev() {
                    if let Symbol::Rule(callee) = symbol {
                        own[callee].add_all(&after);
                        inherits[callee].extend(can_end.then_some(caller));
                    }
                    if !shortest.is_nullable(symbol) {
                        after.clear();
                        can_end = false;
                    }
                    add_first(&mut after, symbol, first);
                }
            }
        }
        close_over(own, &inherits)
    }
}

/// The tokens that `symbols` can start with, given those of each rule.
pub fn first_of(symbols: &[Symbol], shortest: &Shortest, first: &Sets) -> TokenSet {
    let mut tokens = TokenSet::default();
    for &symbol in shortest.leading(symbols) {
        add_first(&mut tokens, symbol, first);
    }
    tokens
}

fn add_first(tokens: &mut TokenSet, symbol: Symbol, first: &Sets) {
    match symbol {
        Symbol::Token(token) => tokens.insert(token),
        Symbol::Rule(rule) => tokens.add_all(&first[rule]),
    }
}

/// Adds to each rule's set the sets of all the rules that it reaches, in one pass.
fn close_over(mut sets: Sets, includes: &Graph<RuleId>) -> Sets {
    for component in graph::components(includes).iter().rev() {
        let mut all = std::mem::take(&mut sets[component[0]]);
        for &rule in component {
            all.add_all(&sets[rule]);
            for &other in &includes[rule] {
                all.add_all(&sets[other]);
            }
        }
        for &rule in &component[1..] {
            sets[rule] = all.clone();
        }
        sets[component[0]] = all;
    }
    sets
}
