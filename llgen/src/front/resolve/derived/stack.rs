//! Estimates the stack that a recursive walk needs for each variant, so that the parser can refuse a tree that is too deep.
//!
//! The worst case is a derived `Clone`, `Debug` or `PartialOrd` without optimisation. Such a function has stack slots for the
//! fields of all the variants at once, and each list or option on the way to a child adds frames of its own.

use super::Shape;
use super::sizes::{LARGEST, SPAN, Sizes};
use crate::front::grammar::{ElementKind, Expansion, Grammar, TypeId};
use crate::support::bnf::{RuleId, Shortest, Symbol};
use crate::support::graph::{self, Graph};

/// In bytes, a little above what Rust 1.95 takes on x86-64: for any node, for each field beyond its size, and for each
/// list, option or tuple around a child.
const NODE: usize = 600;
const FIELD: usize = 18;
const WRAPPER: usize = 450;

/// Also clears `uses_span` on the actions whose variant has neither a span nor a depth to track.
pub fn estimate(grammar: &mut Grammar, calls: &Graph<RuleId>, sizes: &Sizes) {
    let mut cycle = calls.map(|_| None);
    for (index, members) in graph::cycles(calls).into_iter().enumerate() {
        members.into_iter().for_each(|id| cycle[id] = Some(index));
    }
    let shortest = Shortest::new(&Expansion::new(grammar).bnf);
    for (&id, node) in &mut grammar.derived {
        let slots = node.fields().map(|field| sizes.of(&field.shape).bytes.max(SPAN) + FIELD).sum::<usize>();
        let frame = NODE + slots + node.variants.len() * (SPAN + FIELD);
        let is_recursive = |other: RuleId| cycle[id].is_some() && cycle[other] == cycle[id];
        let is_layer = |shape: &Shape| match *shape {
            Shape::Node(child) => is_recursive(child) && !shortest.is_nullable(Symbol::Rule(child)),
            _ => false,
        };
        for alternative in &grammar.rules[id].alternatives {
            let Some(index) = alternative.action.and_then(|action| grammar.actions[action].builds) else {
                continue;
            };
            let mut parts = alternative.elements.iter().flat_map(|element| element.descendants());
            if parts.any(|part| matches!(part.kind, ElementKind::Rule(other) if is_recursive(other))) {
                let variant = &mut node.variants[index];
                let wrappers = variant.fields.iter().map(|field| wrappers(&field.shape)).max().unwrap_or(0);
                variant.stack = Some((frame + wrappers * WRAPPER).min(LARGEST));
                let has_layer = variant.fields.iter().any(|field| is_layer(&field.shape));
                variant.inline_stack = has_layer.then_some(frame.min(LARGEST));
            }
        }
    }
    for action in grammar.actions.iter_mut() {
        if let Some(variant) = action.builds.map(|index| &grammar.derived[&action.rule].variants[index]) {
            action.uses_span = variant.has_span || variant.stack.is_some();
        }
    }
}

/// The most wrappers on a way to a child. A user's type may have any, so it counts as three.
fn wrappers(shape: &Shape) -> usize {
    match shape {
        Shape::Plain(TypeId::TEXT) | Shape::Owned | Shape::Flag | Shape::Node(_) => 0,
        Shape::Plain(_) => 3,
        Shape::Boxed(inner) | Shape::InBox(inner) => wrappers(inner),
        _ => 1 + shape.parts().iter().map(wrappers).max().unwrap_or(0),
    }
}
