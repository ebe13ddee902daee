//! Plain context-free grammars: no values, no names, no repetitions. Every analysis runs on these.

mod sets;
mod shortest;
mod token_set;

pub use sets::first_of;
pub use shortest::Shortest;
#[cfg(feature = "cli")]
pub use shortest::Surroundings;
pub use token_set::TokenSet;

use crate::collect::CollectVec;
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
        self.rules.map(|alternatives| {
            alternatives.iter().flatten().filter_map(|symbol| symbol.rule()).collect_vec()
        })
    }

    pub fn reachable(&self) -> IdVec<RuleId, bool> {
        graph::reachable(&self.calls(), self.entries.iter().copied())
    }

    /// The rules that each rule can call before it has read a token.
    pub fn left_calls(&self, shortest: &Shortest) -> Graph<RuleId> {
        self.rules.map(|alternatives| {
            let leading = alternatives.iter().flat_map(|symbols| shortest.leading(symbols));
            leading.filter_map(|symbol| symbol.rule()).collect_vec()
        })
    }

    /// Visits the calls that the `chosen` rules make; those of one alternative from the last to the first.
    pub fn for_each_call(&self, chosen: &IdVec<RuleId, bool>, visit: &mut dyn FnMut(Site, RuleId)) {
        for caller in self.rules.ids().filter(|&rule| chosen[rule]) {
            for (alternative, symbols) in self.rules[caller].iter().enumerate() {
                for position in (0..symbols.len()).rev() {
                    if let Symbol::Rule(callee) = symbols[position] {
                        visit(Site { caller, alternative, position }, callee);
                    }
                }
            }
        }
    }
}
