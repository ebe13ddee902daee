//! The grammar as written, in plain BNF, with a name for each rule and a number for each alternative.

use crate::front::grammar::{Alternative, ElementKind, Expansion, Grammar, Repeat};
use crate::support::bnf::{Bnf, RuleId, Symbol, TokenId};
use crate::support::diagnostic::listed;
use crate::support::ids::{Id, IdVec};
use crate::support::unique::Unique;

pub struct Plain<'a> {
    pub grammar: &'a Grammar,
    pub bnf: Bnf,
    /// The user's rule that each rule is, or is part of.
    pub owners: IdVec<RuleId, RuleId>,
    /// The helpers that stand for a `~`.
    pub wildcards: Vec<RuleId>,
    pub names: IdVec<RuleId, String>,
    first_numbers: IdVec<RuleId, usize>,
}

impl<'a> Plain<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let Expansion { bnf, owners, wildcards } = Expansion::new(grammar);
        let mut names = grammar.rules.map(|rule| rule.name.clone());
        let mut first_numbers = grammar.rules.map(|rule| rule.first_number);
        let mut taken = unused_names(grammar);
        let mut number =
            grammar.rules.iter().map(|rule| rule.first_number + rule.alternatives.len()).max().unwrap_or(1);
        for (helper, alternatives) in bnf.rules.entries().skip(grammar.rules.len()) {
            names.push(taken.numbered(&identifier(&names[owners[helper]])));
            first_numbers.push(number);
            number += alternatives.len();
        }
        Self { grammar, bnf, owners, wildcards, names, first_numbers }
    }

    /// Whether the rule stands for a group, an option or a repetition.
    pub fn is_helper(&self, rule: RuleId) -> bool {
        rule.index() >= self.grammar.rules.len()
    }

    /// The written alternatives are numbered from 1 in their order, and those of helpers after them.
    pub fn number(&self, rule: RuleId, alternative: usize) -> usize {
        self.first_numbers[rule] + alternative
    }

    pub fn token(&self, token: TokenId) -> String {
        match token {
            TokenId::END => "$".to_owned(),
            TokenId::INVALID => "?".to_owned(),
            _ => self.grammar.tokens[token].spelling(),
        }
    }

    pub fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(token) => self.token(token),
            Symbol::Rule(rule) => self.names[rule].clone(),
        }
    }

    /// `A = "a" B`
    pub fn production(&self, rule: RuleId, alternative: usize) -> String {
        format!("{} = {}", self.names[rule], self.right_side(rule, alternative))
    }

    pub fn right_side(&self, rule: RuleId, alternative: usize) -> String {
        sequence(self.bnf.rules[rule][alternative].iter().map(|&symbol| self.symbol(symbol)))
    }

    /// Says that the `ignored` constructs played no part in `what`.
    pub fn note_on_ignored(&self, what: &str) -> Option<String> {
        let ignored = self.ignored();
        (!ignored.is_empty()).then(|| format!("{what} leaves out the grammar's {}", listed(&ignored, "and")))
    }

    /// The constructs in the grammar that narrow its choices, and of which plain BNF knows nothing.
    pub fn ignored(&self) -> Vec<&'static str> {
        let mut alternatives: Vec<&Alternative> = Vec::new();
        let mut repeats: Vec<&Repeat> = Vec::new();
        for rule in self.grammar.rules.iter() {
            alternatives.extend(&rule.alternatives);
            for element in rule.elements() {
                match &element.kind {
                    ElementKind::Group(inner) => alternatives.extend(inner),
                    ElementKind::Repeat(repeat) => repeats.push(repeat),
                    _ => {}
                }
            }
        }
        let choices = alternatives.iter().map(|each| (each.prefer, each.tried));
        let mut choices = choices.chain(repeats.iter().map(|each| (each.prefer, each.tried)));
        let constructs = [
            (alternatives.iter().any(|each| each.operator.is_some()), "precedence levels"),
            (choices.clone().any(|(prefer, _)| prefer.is_some()), "`#[prefer]`"),
            (choices.any(|(_, tried)| tried.is_some()), "`#[try]`"),
            (!self.grammar.predicates.is_empty(), "predicates"),
        ];
        constructs.into_iter().filter_map(|(is_used, name)| is_used.then_some(name)).collect()
    }
}

/// The symbols of an alternative, as a grammar file has them.
pub fn sequence(symbols: impl Iterator<Item = String>) -> String {
    let symbols: Vec<String> = symbols.collect();
    if symbols.is_empty() { "()".to_owned() } else { symbols.join(" ") }
}

/// `list<expr, ",">` becomes `list_expr`.
pub fn identifier(name: &str) -> String {
    let parts = name.split(|c: char| !unicode_ident::is_xid_continue(c)).filter(|part| !part.is_empty());
    parts.collect::<Vec<&str>>().join("_")
}

/// Gives out names that no rule or token has, numbered as `stem_1`, `stem_2` and so on.
pub fn unused_names(grammar: &Grammar) -> Unique {
    let mut names = Unique::new("_", 1);
    grammar.rules.iter().for_each(|rule| names.reserve(&rule.name));
    grammar.tokens.iter().filter_map(|token| token.name.as_deref()).for_each(|name| names.reserve(name));
    names
}
