//! The textbook properties of a grammar as written, in words and as JSON.

use super::Plain;
use super::facts::{Facts, LeastK};
use crate::front::grammar::Grammar;
use crate::support::bnf::RuleId;
use serde_json::{Value, json};

/// The rules that one line names.
const MOST_NAMES: usize = 8;

pub struct AsWritten {
    facts: Facts,
    limit: usize,
    unproductive: Vec<String>,
    unreachable: Vec<String>,
}

impl AsWritten {
    /// `None` for a state grammar, whose language is not that of its rules alone.
    pub fn new(grammar: &Grammar) -> Option<Self> {
        let facts = grammar.options.states.is_none().then(|| Facts::new(&Plain::new(grammar)))?;
        let names = |rules: &[RuleId]| rules.iter().map(|&rule| grammar.rules[rule].name.clone()).collect();
        let unproductive = names(&facts.unproductive);
        let unreachable = names(&facts.unreachable);
        Some(Self { facts, limit: grammar.options.lookahead, unproductive, unreachable })
    }

    /// Each property, and whether the grammar has it.
    pub fn answers(&self) -> [(&'static str, String); 5] {
        let yes_or_no = |is_so: bool| if is_so { "yes" } else { "no" }.to_owned();
        let useless = [("unproductive", &self.unproductive), ("unreachable", &self.unreachable)];
        let reasons = useless.into_iter().filter(|(_, names)| !names.is_empty()).map(|(kind, names)| {
            let more = if names.len() > MOST_NAMES {
                format!(" and {} more", names.len() - MOST_NAMES)
            } else {
                String::new()
            };
            format!("; {kind}: {}{more}", names[..names.len().min(MOST_NAMES)].join(", "))
        });
        let least = |k: LeastK| match k {
            LeastK::Is(k) => format!("k = {k}"),
            LeastK::NoneWithinLimit => format!("for no k up to {}", self.limit),
            LeastK::LeftRecursive => "for no k: it is left-recursive".to_owned(),
            LeastK::UnknownAbove(0) => "unknown: too much work".to_owned(),
            LeastK::UnknownAbove(k) => format!("for no k up to {k}; unknown above that: too much work"),
        };
        [
            ("empty language", yes_or_no(self.facts.is_empty)),
            ("reduced", yes_or_no(self.facts.is_reduced()) + &reasons.collect::<String>()),
            ("simple LL(1)", yes_or_no(self.facts.is_simple)),
            ("LL(k)", least(self.facts.ll)),
            ("SLL(k)", least(self.facts.sll)),
        ]
    }

    pub fn json(&self) -> Value {
        let least = |k: LeastK| match k {
            LeastK::Is(k) => json!({ "k": k, "ruled_out": k - 1 }),
            LeastK::NoneWithinLimit | LeastK::LeftRecursive => json!({ "k": null, "ruled_out": self.limit }),
            LeastK::UnknownAbove(k) => json!({ "k": null, "ruled_out": k }),
        };
        json!({
            "empty": self.facts.is_empty,
            "reduced": self.facts.is_reduced(),
            "unproductive": self.unproductive,
            "unreachable": self.unreachable,
            "left_recursive": self.facts.sll == LeastK::LeftRecursive,
            "simple": self.facts.is_simple,
            "limit": self.limit,
            "ll": least(self.facts.ll),
            "sll": least(self.facts.sll),
        })
    }
}
