//! Plain context-free grammars: no values, no names, no repetitions. Every analysis runs on these.

mod shortest;
mod token_set;

pub use shortest::Shortest;
pub use token_set::TokenSet;

use crate::graph::{self, Graph};
use crate::ids::{IdVec, define_id};
use llgen_runtime::__private::v1 as runtime;

define_id!(RuleId);
define_id!(TokenId);

impl TokenId {
    pub const END: Self = Self(runtime::END as u32);
    /// Text that no token matches.
    pub const INVALID: Self = Self(runtime::INVALID as u32);
    pub const SKIPPED: Self = Self(runtime::SKIPPED as u32);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(TokenId),
    Rule(RuleId),
}

impl Symbol {
    pub fn rule(self) -> Option<RuleId> {
        match self {
            Self::Rule(rule) => Some(rule),
            Self::Token(_) => None,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bnf {
    /// The alternatives of each rule.
    pub rules: IdVec<RuleId, Vec<Vec<Symbol>>>,
    pub entries: Vec<RuleId>,
}

impl Bnf {
    /// The rules that each rule mentions.
    pub fn calls(&self) -> Graph<RuleId> {
        self.rules
            .map(|alternatives| alternatives.iter().flatten().filter_map(|symbol| symbol.rule()).collect())
    }

    pub fn reachable(&self) -> IdVec<RuleId, bool> {
        graph::reachable(&self.calls(), self.entries.iter().copied())
    }

    /// The rules that each rule can call before it has read a token.
    pub fn left_calls(&self, shortest: &Shortest) -> Graph<RuleId> {
        self.rules.map(|alternatives| {
            let leading = alternatives.iter().flat_map(|symbols| shortest.leading(symbols));
            leading.filter_map(|symbol| symbol.rule()).collect()
        })
    }

    /// The tokens that each rule can start with.
    pub fn first(&self, shortest: &Shortest) -> IdVec<RuleId, TokenSet> {
        let own = self.rules.map(|alternatives| {
            let leading = alternatives.iter().flat_map(|symbols| shortest.leading(symbols));
            leading
                .filter_map(|symbol| if let Symbol::Token(token) = symbol { Some(*token) } else { None })
                .collect()
        });
        close_over(own, &self.left_calls(shortest))
    }
}

/// Adds to each rule's set the sets of all the rules that it reaches, in one pass.
pub fn close_over(mut sets: IdVec<RuleId, TokenSet>, includes: &Graph<RuleId>) -> IdVec<RuleId, TokenSet> {
    for component in graph::components(includes).iter().rev() {
        let mut all = TokenSet::default();
        for &rule in component {
            all.add_all(&sets[rule]);
            includes[rule].iter().for_each(|&other| all.add_all(&sets[other]));
        }
        component.iter().for_each(|&rule| sets[rule] = all.clone());
    }
    sets
}
