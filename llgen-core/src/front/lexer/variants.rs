//! The tokens that are matched one by one, apart from the main automaton: contextual ones, and those with an anchor or
//! a condition.

use super::conditions::Variant;
use super::dfa::{self, Dfa};
use super::minimize::minimize;
use super::regex::Regex;
use crate::front::grammar::Grammar;
use crate::support::bnf::{TokenId, TokenSet};
use crate::support::diagnostic::Problem;
use crate::support::limits;
use llgen_runtime::__private::tools as runtime;

#[derive(Debug)]
pub struct Variants {
    /// It has a start state for each variant, and two for each condition.
    pub dfa: Dfa,
    pub all: Vec<runtime::Variant>,
    pub conditions: Vec<runtime::Condition>,
    /// The tokens that are fixed text with an anchor or a condition, or that have the tag of their mode in their text.
    pub fixed: TokenSet,
}

/// An automaton with a start state for each regex.
pub fn side_by_side(grammar: &Grammar, regexes: &[Regex]) -> Result<Dfa, Problem> {
    let starts = (0..regexes.len()).map(|index| vec![index]).collect();
    Ok(minimize(dfa::build(grammar, &regexes.iter().collect::<Vec<_>>(), starts)?.0))
}

pub fn build(grammar: &Grammar, variants: Vec<(TokenId, Variant)>) -> Result<Variants, Problem> {
    let mut fixed = TokenSet::default();
    let mut others = TokenSet::default();
    for (id, variant) in &variants {
        if variant.is_fixed() || variant.is_closer() { fixed.insert(*id) } else { others.insert(*id) }
    }
    // A state is first the index of its regex, since those get their start states in order.
    let mut regexes = Vec::new();
    let mut all = Vec::new();
    let mut conditions = Vec::new();
    let mut add = |regex: Regex| {
        regexes.push(regex);
        (regexes.len() - 1) as u16
    };
    for (id, variant) in variants {
        let reads_tag = variant.reads_tag();
        let Variant { anchor, body, conditions: written, .. } = variant;
        let token = &grammar.tokens[id];
        let body = Regex::new(id, body);
        let first = conditions.len() as u16;
        // The automaton has to go on past a match whose condition fails, so here it is the lexer that stops early.
        let is_lazy = body.is_lazy && (reads_tag || !written.is_empty());
        let state = add(Regex { is_lazy: body.is_lazy && !is_lazy, ..body });
        for condition in written {
            let [prefix, whole] = [condition.prefix, condition.whole].map(|hir| add(Regex::longest(id, hir)));
            conditions.push(runtime::Condition { is_negated: condition.is_negated, prefix, whole });
        }
        all.extend(token.modes.iter().map(|mode| runtime::Variant {
            kind: id.0 as u16,
            mode: mode.0 as u8,
            state,
            anchor,
            conditions: (first, conditions.len() as u16),
            is_lazy,
            is_contextual: token.is_contextual,
        }));
        if all.len() + conditions.len() > limits::ALL_VARIANTS {
            return Err(Problem::limit(token.span, limits::ALL_VARIANTS, "contextual tokens and conditions"));
        }
    }
    let dfa = side_by_side(grammar, &regexes)?;
    let of_conditions = conditions.iter_mut().flat_map(|each| [&mut each.prefix, &mut each.whole]);
    for state in all.iter_mut().map(|variant| &mut variant.state).chain(of_conditions) {
        *state = dfa.starts[usize::from(*state)].0 as u16;
    }
    Ok(Variants { dfa, all, conditions, fixed: fixed.without(&others) })
}
