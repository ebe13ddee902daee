//! Puts `Box` where `#[boxed]` asks for it or a cycle of types needs it, and nowhere else.
//!
//! The fields that hold a type inline are taken one by one, and one is boxed if it would close a cycle of unboxed
//! fields. The order depends on kinds and names, so reordering a grammar moves no box.
//!
//! With `expr = call | ...; call = callee:expr "(" ")";` the field `callee` comes first and stays inline, and
//! `Expr::Call` gets the box, which also keeps the enum small.

use super::{Form, Shape, shape};
use crate::front::grammar::{Grammar, Type, TypeId};
use crate::support::bnf::RuleId;
use crate::support::budget::Budget;
use crate::support::graph::{self, Graph};
use crate::support::work;
use rustc_hash::{FxHashMap, FxHashSet};

/// Types of the user's that are known to keep their contents on the heap.
const POINTERS: [&str; 10] =
    ["Arc", "BTreeMap", "BTreeSet", "Box", "HashMap", "HashSet", "LinkedList", "Rc", "Vec", "VecDeque"];

pub fn insert(grammar: &mut Grammar) {
    let variants = grammar.derived.values_mut().flat_map(|node| &mut node.variants);
    for field in variants.flat_map(|variant| &mut variant.fields) {
        put_boxes(&mut field.shape, &|leaf| matches!(*leaf, Shape::Node(id) if grammar.rules[id].is_boxed));
    }
    break_cycles(grammar);
}

fn break_cycles(grammar: &mut Grammar) {
    let by_name: FxHashMap<&str, RuleId> =
        grammar.derived.iter().map(|(&id, node)| (node.name.as_str(), id)).collect();
    let held = |shape: &Shape| held_inline(grammar, &by_name, shape);
    let mut edges = Vec::new();
    let mut all: Graph<RuleId> = grammar.rules.map(|_| Vec::new());
    for (&from, node) in &grammar.derived {
        for variant in &node.variants {
            for to in variant.fields.iter().flat_map(|field| held(&field.shape)) {
                let rank = match (node.form, variant.is_tuple, grammar.derived[&to].form) {
                    (Form::Enum, true, Form::Enum) => 0,
                    (Form::Struct, ..) => 1,
                    (_, true, _) => 2,
                    (_, false, _) => 3,
                };
                edges.push((rank, &node.name, &grammar.derived[&to].name, from, to));
                all[from].push(to);
            }
        }
    }
    edges.sort();
    let mut component = all.map(|_| 0);
    for (index, members) in graph::components(&all).into_iter().enumerate() {
        members.into_iter().for_each(|id| component[id] = index);
    }
    let mut inline = all.map(|_| Vec::new());
    let mut boxed = FxHashSet::default();
    let mut budget = Budget::new(work::BOXES);
    for (.., from, to) in edges.into_iter().filter(|&(.., from, to)| component[from] == component[to]) {
        // Past the budget, every remaining field on a cycle is boxed.
        if budget.try_spend(inline.len()).is_err() || graph::reachable(&inline, [to])[from] {
            boxed.insert((from, to));
        } else {
            inline[from].push(to);
        }
    }

    let mut derived = grammar.derived.clone();
    for (&from, node) in &mut derived {
        for field in node.variants.iter_mut().flat_map(|variant| &mut variant.fields) {
            put_boxes(&mut field.shape, &|leaf| held(leaf).into_iter().any(|to| boxed.contains(&(from, to))));
        }
    }
    grammar.derived = derived;
}

/// The derived types that are, or may be, a part of the shape's own memory.
fn held_inline(grammar: &Grammar, by_name: &FxHashMap<&str, RuleId>, shape: &Shape) -> Vec<RuleId> {
    match shape {
        Shape::Node(id) => vec![*id],
        Shape::List(_) | Shape::Boxed(_) | Shape::InBox(_) => Vec::new(),
        Shape::Plain(ty) => held_by_users_type(grammar, by_name, *ty),
        _ => shape.parts().iter().flat_map(|part| held_inline(grammar, by_name, part)).collect(),
    }
}

/// The derived types that a type mentions outside any pointer.
fn held_by_users_type(grammar: &Grammar, by_name: &FxHashMap<&str, RuleId>, ty: TypeId) -> Vec<RuleId> {
    let Type::Rust(text, bound) = grammar.types.get(ty) else { return Vec::new() };
    // Without the path or an import, a name is a type of the user's that is only spelt like a derived one.
    let is_imported = grammar.uses.iter().any(|line| line.mentions("ast"));
    let mut held = Vec::new();
    // For each open `<`, whether it is a pointer's.
    let mut open = vec![text.starts_with('&')];
    let mut previous = "";
    for piece in text.split_inclusive(|c| !unicode_ident::is_xid_continue(c)) {
        let word = piece.trim_end_matches(|c| !unicode_ident::is_xid_continue(c));
        if !open.contains(&true) {
            held.extend(by_name.get(word).filter(|_| is_imported || previous == "ast"));
            let argument =
                bound.iter().find(|each| each.0 == word).map(|each| shape::of_type(grammar, each.1));
            held.extend(argument.iter().flat_map(|shape| held_inline(grammar, by_name, shape)));
        }
        previous = if word.is_empty() { previous } else { word };
        if piece.ends_with('<') {
            open.push(POINTERS.contains(&previous));
        } else if piece.ends_with('>') && open.len() > 1 {
            open.pop();
        }
    }
    held
}

fn put_boxes(shape: &mut Shape, needs_box: &dyn Fn(&Shape) -> bool) {
    match shape {
        Shape::Node(_) | Shape::Plain(_) => {
            if needs_box(shape) {
                *shape = Shape::Boxed(Box::new(shape.clone()));
            }
        }
        Shape::Option(inner) | Shape::Spanned(inner) => put_boxes(inner, needs_box),
        Shape::Tuple(members) => members.iter_mut().for_each(|member| put_boxes(member, needs_box)),
        Shape::Owned | Shape::Flag | Shape::Boxed(_) | Shape::InBox(_) | Shape::List(_) => {}
    }
}
