//! About how large the derived types are, and how deeply they hold one another inline.

use super::{Node, Shape};
use crate::front::grammar::{Grammar, TypeId};
use crate::support::bnf::RuleId;
use crate::support::diagnostic::{Problem, Report};
use crate::support::graph::{self, Graph};
use crate::support::ids::IdVec;
use crate::support::limits;

pub const SPAN: usize = 16;
/// Keeps sums of sizes from overflowing.
pub const LARGEST: usize = 1 << 24;
/// A guess at the size of a user's type. The parser allows for a node's real size too.
const USER_TYPE: usize = 32;

#[derive(Clone, Copy, Default)]
pub struct Size {
    pub bytes: usize,
    depth: usize,
}

#[derive(Clone)]
pub struct Sizes {
    of_types: IdVec<RuleId, Size>,
    /// Each type after those that it holds inline.
    pub order: Vec<RuleId>,
}

impl Sizes {
    /// Reports the first type that rustc could not lay out, or that would be too large for a stack.
    pub fn new(grammar: &Grammar, report: &mut Report) -> Self {
        let held = |node: &Node| node.fields().flat_map(|field| inline(&field.shape)).collect();
        let holds: Graph<RuleId> =
            grammar.rules.ids().map(|id| grammar.derived.get(&id).map(held).unwrap_or_default()).collect();
        let order = graph::post_order(&holds, grammar.derived.keys().copied());
        let mut sizes = Self { of_types: holds.map(|_| Size::default()), order: order.clone() };
        let mut problem = None;
        for id in order {
            let Size { bytes, depth } = sizes.measure(id, &grammar.derived[&id]);
            let past = |limit: usize, what: &str| Some(Problem::limit(grammar.rules[id].span, limit, what));
            if depth > limits::DERIVED_DEPTH {
                problem = problem.or(past(
                    limits::DERIVED_DEPTH,
                    "types within one another here, with no list or box between",
                ));
            } else if bytes > limits::DERIVED_BYTES {
                let what = "bytes in this rule's type, without its lists and boxes";
                problem = problem.or(past(limits::DERIVED_BYTES, what));
            }
        }
        if let Some(problem) = problem {
            report.add(problem.help("put `#[boxed]` on a rule that it holds"));
        }
        sizes
    }

    /// Sets the size of a type from those of its fields. Gives it without the span and the tag.
    pub fn measure(&mut self, id: RuleId, node: &Node) -> Size {
        let mut largest = Size::default();
        for variant in &node.variants {
            let size = self.around(variant.fields.iter().map(|field| &field.shape));
            largest = Size { bytes: largest.bytes.max(size.bytes), depth: largest.depth.max(size.depth) };
        }
        self.of_types[id] = Size { bytes: (largest.bytes + SPAN + 8).min(LARGEST), ..largest };
        largest
    }

    /// From now on, other types hold this one by a pointer.
    pub fn put_in_box(&mut self, id: RuleId) {
        self.of_types[id] = Size { bytes: 8, depth: 0 };
    }

    pub fn of(&self, shape: &Shape) -> Size {
        let flat = |bytes: usize| Size { bytes, depth: 0 };
        match shape {
            Shape::Flag | Shape::Boxed(_) | Shape::InBox(_) => flat(8),
            Shape::Plain(TypeId::TEXT) => flat(16),
            Shape::Owned | Shape::List(_) => flat(24),
            Shape::Plain(_) => flat(USER_TYPE),
            Shape::Node(id) => self.of_types[*id],
            Shape::Option(_) | Shape::Tuple(_) => self.around(shape.parts()),
            Shape::Spanned(_) => {
                let Size { bytes, depth } = self.around(shape.parts());
                Size { bytes: bytes + SPAN, depth }
            }
        }
    }

    /// The size of a type with these parts.
    fn around<'a>(&self, parts: impl IntoIterator<Item = &'a Shape>) -> Size {
        let add = |sum: Size, part: Size| Size {
            bytes: (sum.bytes + part.bytes).min(LARGEST),
            depth: sum.depth.max(part.depth + 1),
        };
        parts.into_iter().map(|part| self.of(part)).fold(Size::default(), add)
    }
}

/// The types that are a part of the shape's own memory.
pub fn inline(shape: &Shape) -> Vec<RuleId> {
    match shape {
        Shape::Node(id) => vec![*id],
        Shape::Boxed(_) | Shape::InBox(_) | Shape::List(_) => Vec::new(),
        _ => shape.parts().iter().flat_map(inline).collect(),
    }
}
