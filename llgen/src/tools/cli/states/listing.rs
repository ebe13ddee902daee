//! The names and numbers under which the commands show the parts of a state grammar.

use crate::analysis::states::{ProductionId, Row, StateId, System};
use crate::front::grammar::Grammar;
use crate::support::bnf::{RuleId, Symbol, TokenId, TokenSet};
use crate::support::ids::IdVec;
use crate::tools::workbench::Plain;
use serde_json::{Value, json};

pub struct Listing<'a> {
    pub system: &'a System,
    plain: Plain<'a>,
    /// The groups and repetitions in `A` are `A.1`, `A.2` and so on.
    names: IdVec<RuleId, String>,
    /// The written alternatives are numbered from 1 in their order, and those of groups after them.
    numbers: IdVec<ProductionId, usize>,
}

impl<'a> Listing<'a> {
    pub fn new(grammar: &'a Grammar, system: &'a System) -> Self {
        let mut names = grammar.rules.map(|rule| rule.name.clone());
        let mut groups = grammar.rules.map(|_| 0);
        for routine in system.program.routines.iter().skip(grammar.rules.len()) {
            groups[routine.owner] += 1;
            names.push(format!("{}.{}", grammar.rules[routine.owner].name, groups[routine.owner]));
        }
        let written = grammar.rules.iter().map(|rule| rule.first_number + rule.alternatives.len() - 1);
        let mut last = written.max().unwrap_or(0);
        let numbers = system.productions.map(|production| match system.is_written(production.routine) {
            true => grammar.rules[production.routine].first_number + production.branch,
            false => {
                last += 1;
                last
            }
        });
        Self { system, plain: Plain::new(grammar), names, numbers }
    }

    pub fn state(&self, state: StateId) -> &str {
        &self.system.states[state].text
    }

    /// `*` for a group of tokens, which has one row for all states.
    pub fn state_of(&self, row: &Row) -> String {
        row.state.map_or("*", |state| self.state(state)).to_owned()
    }

    pub fn rule(&self, rule: RuleId) -> &str {
        &self.names[rule]
    }

    pub fn number(&self, production: ProductionId) -> usize {
        self.numbers[production]
    }

    pub fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(token) => self.plain.token(token),
            Symbol::Rule(rule) => self.names[rule].clone(),
        }
    }

    /// In the order in which the grammar has the tokens, with the end of input last.
    pub fn in_order(tokens: &TokenSet) -> impl Iterator<Item = TokenId> {
        let end = tokens.contains(TokenId::END).then_some(TokenId::END);
        tokens.iter().filter(|&token| token != TokenId::END).chain(end)
    }

    pub fn tokens(&self, tokens: &TokenSet) -> Vec<String> {
        Self::in_order(tokens).map(|token| self.plain.token(token)).collect()
    }

    /// `A = #[state(p -> q)] "a" A`
    pub fn production(&self, id: ProductionId) -> String {
        let production = &self.system.productions[id];
        let transition = production
            .transition
            .map(|(from, to)| format!("#[state({} -> {})]", self.state(from), self.state(to)));
        let symbols = production.symbols.iter().map(|&symbol| self.symbol(symbol));
        let empty = production.symbols.is_empty().then(|| "()".to_owned());
        let parts: Vec<String> = transition.into_iter().chain(symbols).chain(empty).collect();
        format!("{} = {}", self.names[production.routine], parts.join(" "))
    }

    /// The written rule that a group is part of.
    pub fn part_of(&self, rule: RuleId) -> Value {
        json!((!self.system.is_written(rule)).then(|| &self.names[self.system.program.routines[rule].owner]))
    }
}
