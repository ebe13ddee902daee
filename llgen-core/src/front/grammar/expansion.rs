//! The grammar as written, in plain BNF: each group, option and repetition becomes a helper rule.

use super::{Alternative, Count, Element, ElementKind, Grammar};
use crate::support::bnf::{Bnf, RuleId, Symbol};
use crate::support::ids::IdVec;

pub struct Expansion {
    /// The user's rules keep their ids and the order of their alternatives. Helpers follow them.
    pub bnf: Bnf,
    /// The user's rule that each rule is, or is part of.
    pub owners: IdVec<RuleId, RuleId>,
    /// The helpers that stand for a `~`, in order.
    pub wildcards: Vec<RuleId>,
}

impl Expansion {
    pub fn new(grammar: &Grammar) -> Self {
        let bnf = Bnf { rules: grammar.rules.map(|_| Vec::new()), entries: grammar.entries.clone() };
        let mut expansion = Self { bnf, owners: grammar.rules.ids().collect(), wildcards: Vec::new() };
        for (id, rule) in grammar.rules.entries() {
            expansion.bnf.rules[id] = expansion.alternatives(&rule.alternatives, id);
        }
        expansion
    }

    fn alternatives(&mut self, alternatives: &[Alternative], owner: RuleId) -> Vec<Vec<Symbol>> {
        let sequence = |each: &Alternative| {
            each.elements.iter().flat_map(|element| self.element(element, owner)).collect()
        };
        alternatives.iter().map(sequence).collect()
    }

    fn element(&mut self, element: &Element, owner: RuleId) -> Vec<Symbol> {
        let mut choices = match &element.kind {
            ElementKind::Token(token) => return vec![Symbol::Token(*token)],
            ElementKind::Rule(rule) => return vec![Symbol::Rule(*rule)],
            ElementKind::Empty | ElementKind::Comments(_) => return Vec::new(),
            ElementKind::AnyBut { tokens, .. } => {
                self.wildcards.push(self.bnf.rules.next_id());
                return vec![
                    self.helper(tokens.iter().map(|&token| vec![Symbol::Token(token)]).collect(), owner),
                ];
            }
            ElementKind::Text(inner) | ElementKind::Spanned(inner) => return self.element(inner, owner),
            ElementKind::Literal(tokens) => tokens.iter().map(|&token| vec![Symbol::Token(token)]).collect(),
            ElementKind::Group(alternatives) => self.alternatives(alternatives, owner),
            ElementKind::Repeat(repeat) => {
                let item = self.element(&repeat.item, owner);
                let separator = repeat.separator.as_ref().map(|separator| self.element(separator, owner));
                if repeat.count == Count::Optional {
                    return vec![self.helper(vec![item, Vec::new()], owner)];
                }
                // The item appears twice in the expansion, so one of several symbols gets a rule of its own.
                let item = if item.len() > 1 { vec![self.helper(vec![item], owner)] } else { item };
                let more = vec![Symbol::Rule(self.bnf.rules.next_id())];
                let again = [separator.as_deref().unwrap_or_default(), &item, &more].concat();
                self.helper(vec![again, Vec::new()], owner);
                match (repeat.count, separator) {
                    (Count::Any, None) => vec![more],
                    (Count::Any, Some(_)) => vec![[item, more].concat(), Vec::new()],
                    _ => vec![[item, more].concat()],
                }
            }
        };
        if choices.len() == 1 { choices.remove(0) } else { vec![self.helper(choices, owner)] }
    }

    fn helper(&mut self, alternatives: Vec<Vec<Symbol>>, owner: RuleId) -> Symbol {
        self.owners.push(owner);
        Symbol::Rule(self.bnf.rules.push(alternatives))
    }
}
