//! LR grammars settle the dangling else with two kinds of statement. `#[prefer]` says the same with one.
//!
//! ```text
//! s      = open | closed;
//! closed = "if" c closed "else" closed | "while" c closed | "x";
//! open   = "if" c s | "if" c closed "else" open | "while" c open;
//!
//! s = #[prefer] "if" c s "else" s | "while" c s | "x" | "if" c s;
//! ```
//!
//! Both have the same language if each alternative of `open` mirrors one of `closed` in this way.

use super::edits::Edited;
use crate::front::grammar::{Alternative, Element, ElementKind, Grammar, Rule, TypeId};
use crate::support::bnf::RuleId;
use crate::support::source::Span;

/// `rule` is the statement, or its open or closed form.
pub fn merge(grammar: &Grammar, rule: RuleId) -> Option<Edited> {
    grammar.rules.entries().find_map(|(id, statement)| {
        let [a, b] = statement.alternatives.as_slice() else { return None };
        let [a, b] = [a, b].map(|each| match each.elements.as_slice() {
            [only] => rule_of(only),
            _ => None,
        });
        let (a, b) = a.zip(b).filter(|&(a, b)| [id, a, b].contains(&rule) && a != b && a != id && b != id)?;
        merge_rules(grammar, [id, a, b]).or_else(|| merge_rules(grammar, [id, b, a]))
    })
}

fn rule_of(element: &Element) -> Option<RuleId> {
    if let ElementKind::Rule(rule) = element.kind { Some(rule) } else { None }
}

fn has_conditions(element: &Element) -> bool {
    element.is_marked()
        || match &element.kind {
            ElementKind::Repeat(repeat) => repeat.prefer.or(repeat.tried).is_some(),
            ElementKind::Group(alternatives) => alternatives.iter().any(|each| each.predicate.is_some()),
            _ => false,
        }
}

fn merge_rules(original: &Grammar, rules @ [statement, open, closed]: [RuleId; 3]) -> Option<Edited> {
    let is_merged = |element: &Element| rule_of(element).is_some_and(|rule| rules.contains(&rule));
    let is_half = |element: &Element| rule_of(element).is_some_and(|rule| rule == open || rule == closed);
    let is_plain = |id: RuleId| {
        let Rule { ty, recover, name, alternatives, .. } = &original.rules[id];
        let is_plain = |each: &Alternative| {
            let mut nested = each.elements.iter().flat_map(Element::children).flat_map(Element::descendants);
            // The remedy writes the alternatives out again, which it can do only without attributes and predicates.
            let mut all = each.elements.iter().flat_map(Element::descendants);
            original.show_conditions(each).is_empty() && !nested.any(is_half) && !all.any(has_conditions)
        };
        *ty == original.rules[statement].ty
            && recover.is_none()
            && !name.contains('<')
            && alternatives.iter().all(is_plain)
    };
    let is_used_elsewhere =
        original.rules.entries().any(|(id, rule)| !rules.contains(&id) && rule.elements().any(is_half));
    let has_code = |each: &Alternative| {
        each.action.is_some_and(|action| original.actions[action].code.spelling.replace(' ', "") != "{}")
    };
    let is_public = original.entries.contains(&open) || original.entries.contains(&closed);
    if !rules.into_iter().all(is_plain)
        || is_used_elsewhere
        || is_public
        || original.rules[statement].alternatives.iter().any(has_code)
    {
        return None;
    }

    // Each alternative as its elements before the last, and the rule that it ends with.
    let shapes = |rule: RuleId| -> Vec<(Vec<String>, Option<RuleId>)> {
        let shape = |each: &Alternative| {
            let before =
                each.elements.iter().rev().skip(1).rev().map(|element| original.show_element(element));
            (before.collect(), each.elements.last().and_then(rule_of))
        };
        original.rules[rule].alternatives.iter().map(shape).collect()
    };
    let (opens, closeds) = (shapes(open), shapes(closed));
    let short = opens.iter().position(|(_, last)| *last == Some(statement))?;
    let start = [opens[short].0.clone(), vec![original.rules[closed].name.clone()]].concat();
    let long = closeds.iter().position(|(before, last)| {
        *last == Some(closed) && before.len() > start.len() && before.starts_with(&start)
    })?;
    let mut mirrored: Vec<_> = closeds
        .iter()
        .filter(|(_, last)| *last == Some(closed))
        .map(|(before, _)| (before.clone(), Some(open)))
        .collect();
    let mut others = opens.clone();
    others.remove(short);
    mirrored.sort();
    others.sort();
    let halves = original.rules[closed]
        .alternatives
        .iter()
        .flat_map(|each| &each.elements)
        .filter(|each| is_half(each));
    let ends_otherwise = closeds.iter().any(|&(_, last)| last == Some(statement) || last == Some(open));
    if mirrored != others || halves.count() != mirrored.len() + 1 || ends_otherwise {
        return None;
    }

    let mut grammar = original.clone();
    let head = &original.rules[statement];
    let mut merged = original.rules[closed].alternatives.clone();
    merged.push(original.rules[open].alternatives[short].clone());
    for element in merged.iter_mut().flat_map(|each| &mut each.elements).filter(|each| is_merged(each)) {
        element.kind = ElementKind::Rule(statement);
    }
    merged[long].prefer = Some(merged[long].span);
    let lines = merged.iter().map(|each| format!("\n    | {}", grammar.source_of(each))).collect::<String>();
    let message = format!(
        "one rule with `#[prefer]` has the same language, and needs no scan: `{} = {} | {} | ...`",
        head.name,
        grammar.show_alternative(&merged[long]),
        grammar.show_alternative(&merged[merged.len() - 1]),
    );
    grammar.rules[statement].alternatives = merged;
    let definition = Span { start: head.span.start, ..head.extent };
    let is_untyped = head.ty == TypeId::UNIT && grammar.options.ast.is_none();
    let ty = if is_untyped { String::new() } else { format!(": {}", grammar.types.show(head.ty)) };
    let mut edits = vec![(definition, format!("{}{ty} ={lines};", head.name))];
    edits.extend([open, closed].map(|half| (original.rules[half].extent, String::new())));
    edits.sort();
    Some(Edited::new(grammar, message, edits))
}
