//! Plain context-free grammars: no values, no names, no repetitions. Every analysis runs on these.

mod derivation;
mod sets;
mod shortest;
mod stacks;
mod token_set;

pub use derivation::Derivation;
pub use sets::first_of;
pub use shortest::{Shortest, Surroundings};
pub use stacks::{StackId, Stacks, Top};
pub use token_set::TokenSet;

use crate::support::graph::{self, Graph};
use crate::support::ids::{IdVec, define_id};
use llgen_runtime::__private::tools as runtime;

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
    pub fn token(self) -> Option<TokenId> {
        match self {
            Self::Token(token) => Some(token),
            Self::Rule(_) => None,
        }
    }

    pub fn rule(self) -> Option<RuleId> {
        match self {
            Self::Rule(rule) => Some(rule),
            Self::Token(_) => None,
        }
    }
}

/// A place where a rule is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    pub caller: RuleId,
    pub alternative: usize,
    pub position: usize,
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

    /// For each rule, the places where a reachable rule calls it.
    pub fn sites(&self, reachable: &IdVec<RuleId, bool>) -> IdVec<RuleId, Vec<Site>> {
        let mut sites = self.rules.map(|_| Vec::new());
        for caller in self.rules.ids().filter(|&rule| reachable[rule]) {
            for (alternative, symbols) in self.rules[caller].iter().enumerate() {
                for (position, symbol) in symbols.iter().enumerate().rev() {
                    if let Symbol::Rule(callee) = *symbol {
                        sites[callee].push(Site { caller, alternative, position });
                    }
                }
            }
        }
        sites
    }
}
