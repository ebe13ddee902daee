//! The operators of derived types, as the printer needs them to place brackets.

use super::Position;
use crate::front::grammar::{Alternative, Associativity, Element, ElementKind, Grammar};
use crate::support::bnf::{RuleId, TokenId};
use llgen_runtime::__private::tools::{Binding, Operator};

pub fn rule_of(element: &Element) -> Option<RuleId> {
    match &element.kind {
        ElementKind::Rule(rule) => Some(*rule),
        ElementKind::Spanned(inner) => rule_of(inner),
        _ => None,
    }
}

/// Those that are written anywhere within it.
pub fn literals(element: &Element) -> Vec<TokenId> {
    let tokens = element
        .descendants()
        .into_iter()
        .filter_map(|each| if let ElementKind::Literal(tokens) = &each.kind { Some(tokens) } else { None });
    tokens.flatten().copied().collect()
}

pub fn literal_texts<'a>(grammar: &'a Grammar, element: &Element) -> Vec<&'a str> {
    literals(element).into_iter().filter_map(|token| grammar.tokens[token].text()).collect()
}

/// The rule that an alternative consists of.
fn only_rule(alternative: &Alternative) -> Option<RuleId> {
    if let [only] = &alternative.elements[..] { rule_of(only) } else { None }
}

/// The rule of its operands. That is its own, unless it stands in a rule for itself.
fn host(grammar: &Grammar, rule: RuleId, alternative: &Alternative) -> Option<RuleId> {
    alternative.operator?;
    let ends =
        || alternative.elements.first().into_iter().chain(alternative.elements.last()).filter_map(rule_of);
    ends().find(|&end| end == rule).or_else(|| ends().find(|&end| stands_for(grammar, end).contains(&rule)))
}

/// The rule, and all that are a whole alternative of it or of those.
fn stands_for(grammar: &Grammar, rule: RuleId) -> Vec<RuleId> {
    let mut rules = vec![rule];
    let mut next = 0;
    while let Some(&rule) = rules.get(next) {
        for inner in grammar.rules[rule].alternatives.iter().filter_map(only_rule) {
            if !rules.contains(&inner) {
                rules.push(inner);
            }
        }
        next += 1;
    }
    rules
}

/// The operators whose operands are of `own_host`.
fn hosted(grammar: &Grammar, own_host: RuleId) -> impl Iterator<Item = &Alternative> {
    let of_rule = move |rule: RuleId| {
        grammar.rules[rule]
            .alternatives
            .iter()
            .filter(move |each| host(grammar, rule, each) == Some(own_host))
    };
    stands_for(grammar, own_host).into_iter().flat_map(of_rule)
}

/// The alternative as an operator, with the rule of its operands.
pub fn of(grammar: &Grammar, rule: RuleId, alternative: &Alternative) -> Option<(RuleId, Operator)> {
    let host = host(grammar, rule, alternative)?;
    let level = alternative.operator?.level;
    let is_operand = |element: Option<&Element>| element.and_then(rule_of) == Some(host);
    let has_left = is_operand(alternative.elements.first());
    let of_level = || {
        hosted(grammar, host)
            .filter_map(|each| each.operator)
            .find_map(|each| each.associativity.filter(|_| each.level == level))
    };
    let binding = match alternative.operator?.associativity.or_else(of_level) {
        Some(Associativity::Left) => Binding::Left,
        Some(Associativity::Right) => Binding::Right,
        Some(Associativity::None) => Binding::Neither,
        // It has only prefix or postfix operators, which follow one another freely.
        None if has_left => Binding::Left,
        None => Binding::Right,
    };
    Some((host, Operator { level, binding, has_left, has_right: is_operand(alternative.elements.last()) }))
}

/// That of the element `at`, if it is a node.
pub fn position(
    grammar: &Grammar,
    rule: RuleId,
    alternative: &Alternative,
    at: usize,
    operator: Option<(RuleId, Operator)>,
) -> Position {
    let elements = &alternative.elements;
    let Some(inner) = rule_of(&elements[at]) else { return Position::Free };
    match operator.filter(|&(host, _)| host == inner) {
        Some(_) if at == 0 => Position::Left,
        Some(_) if at + 1 == elements.len() => Position::Right,
        // The token after an inner operand may be an operator too, as in `between a and b`.
        Some((host, _)) => {
            let after = literals(&elements[at + 1]);
            let is_next = |each: &&Alternative| {
                rule_of(&each.elements[0]) == Some(host)
                    && each
                        .elements
                        .get(1)
                        .is_some_and(|sign| literals(sign).iter().any(|token| after.contains(token)))
            };
            hosted(grammar, host)
                .filter(is_next)
                .filter_map(|each| Some(each.operator?.level))
                .max()
                .map_or(Position::Free, Position::Above)
        }
        // The levels of another rule's own operators have nothing to do with this one's.
        None if elements.len() == 1 && inner != rule && hosted(grammar, inner).next().is_none() => {
            Position::Same
        }
        None => Position::Free,
    }
}
