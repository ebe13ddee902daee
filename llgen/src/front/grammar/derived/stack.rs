//! Estimates the stack that a recursive walk needs for each variant, so that the parser can refuse a tree that is too deep.
//!
//! The worst case is a derived `Clone`, `Debug` or `PartialOrd` without optimisation. Such a function has stack slots for the
//! fields of all the variants at once, and each list or option on the way to a child adds the frames of its own.

use super::{Node, Shape};
use crate::front::grammar::{ElementKind, Grammar, TypeId};
use crate::support::bnf::RuleId;
use crate::support::graph::{self, Graph};
use crate::support::ids::IdVec;

/// In bytes, a little above what Rust 1.95 takes on x86-64: for any node, for each field beyond its size, and for each
/// list, option or tuple around a child.
const NODE: usize = 600;
const FIELD: usize = 18;
const WRAPPER: usize = 450;
const SPAN: usize = 16;
/// A guess at the size of a user's type. The parser adds a share of the node's real size.
const USER_TYPE: usize = 32;
/// Keeps the sums from overflowing.
const LARGEST: usize = 1 << 24;

/// Also lets go of the spans that no action needs.
pub fn estimate(grammar: &mut Grammar, calls: &Graph<RuleId>) {
    let (sizes, mut cycle) = (sizes(grammar), calls.map(|_| None));
    for (index, members) in graph::cycles(calls).into_iter().enumerate() {
        members.into_iter().for_each(|id| cycle[id] = Some(index));
    }
    for (&id, node) in &mut grammar.derived {
        let slots = node.fields().map(|field| size(&field.shape, &sizes).max(SPAN) + FIELD).sum::<usize>();
        let frame = NODE + slots + node.variants.len() * (SPAN + FIELD);
        for alternative in &grammar.rules[id].alternatives {
            let Some(index) = alternative.action.and_then(|action| grammar.actions[action].builds) else {
                continue;
            };
            let mut parts = alternative.elements.iter().flat_map(|element| element.descendants());
            if parts.any(|part| matches!(part.kind, ElementKind::Rule(other) if cycle[id].is_some() && cycle[other] == cycle[id])) {
                let variant = &mut node.variants[index];
                let wrappers = variant.fields.iter().map(|field| wrappers(&field.shape)).max().unwrap_or(0);
                variant.stack = Some((frame + wrappers * WRAPPER).min(LARGEST));
            }
        }
    }
    for action in grammar.actions.iter_mut() {
        if let Some(variant) = action.builds.map(|index| &grammar.derived[&action.rule].variants[index]) {
            action.uses_span = variant.has_span || variant.stack.is_some();
        }
    }
}

/// About the size of each derived type.
fn sizes(grammar: &Grammar) -> IdVec<RuleId, usize> {
    fn inline(shape: &Shape) -> Vec<RuleId> {
        match shape {
            Shape::Node(id) => vec![*id],
            Shape::Boxed(_) | Shape::List(_) => Vec::new(),
            _ => shape.parts().iter().flat_map(inline).collect(),
        }
    }
    let held = |node: &Node| node.fields().flat_map(|field| inline(&field.shape)).collect();
    let holds: Graph<RuleId> =
        grammar.rules.ids().map(|id| grammar.derived.get(&id).map(held).unwrap_or_default()).collect();
    let mut sizes = holds.map(|_| 0);
    for id in graph::post_order(&holds, grammar.derived.keys().copied()) {
        let variants = grammar.derived[&id].variants.iter();
        let largest =
            variants.map(|variant| variant.fields.iter().map(|field| size(&field.shape, &sizes)).sum()).max();
        sizes[id] = (largest.unwrap_or(0) + SPAN + 8).min(LARGEST);
    }
    sizes
}

fn size(shape: &Shape, sizes: &IdVec<RuleId, usize>) -> usize {
    match shape {
        Shape::Flag | Shape::Boxed(_) => 8,
        Shape::Plain(TypeId::TEXT) => 16,
        Shape::Owned | Shape::List(_) => 24,
        Shape::Plain(_) => USER_TYPE,
        Shape::Node(id) => sizes[*id],
        Shape::Option(inner) => size(inner, sizes),
        Shape::Spanned(inner) => size(inner, sizes) + SPAN,
        Shape::Tuple(members) => members.iter().map(|member| size(member, sizes)).sum(),
    }
}

/// The most wrappers on a way to a child. A user's type may have any, so it counts as three.
fn wrappers(shape: &Shape) -> usize {
    match shape {
        Shape::Plain(TypeId::TEXT) | Shape::Owned | Shape::Flag | Shape::Node(_) => 0,
        Shape::Plain(_) => 3,
        Shape::Boxed(inner) => wrappers(inner),
        _ => 1 + shape.parts().iter().map(wrappers).max().unwrap_or(0),
    }
}
