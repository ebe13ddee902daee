//! Puts `Box` where a cycle of types needs it, and nowhere else.
//!
//! The fields that hold a type inline are taken one by one, and one is boxed if it would close a cycle of those that are
//! not. The order depends on names, never on positions. With `expr = call | ...; call = callee:expr "(" ")";` the field
//! `callee` comes first and stays inline, and `Expr::Call` gets the box, which also keeps the enum small.

use super::{Form, Shape};
use crate::front::grammar::{Grammar, Type};
use crate::support::bnf::RuleId;
use crate::support::graph::{self, Graph};
use std::collections::{HashMap, HashSet};

/// Types of the user's that are known to keep their contents on the heap.
const POINTERS: [&str; 10] =
    ["Arc", "BTreeMap", "BTreeSet", "Box", "HashMap", "HashSet", "LinkedList", "Rc", "Vec", "VecDeque"];
/// The steps of all searches for cycles. Past it, every field that is on one is boxed.
const WORK: usize = 5_000_000;

pub fn insert(grammar: &mut Grammar) {
    let by_name: HashMap<&str, RuleId> =
        grammar.derived.iter().map(|(&id, node)| (node.name.as_str(), id)).collect();
    let held = |shape: &Shape| held_inline(grammar, &by_name, shape);
    let (mut edges, mut all): (_, Graph<RuleId>) = (Vec::new(), grammar.rules.map(|_| Vec::new()));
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
    let (mut inline, mut boxed, mut work) = (all.map(|_| Vec::new()), HashSet::new(), 0);
    for (.., from, to) in edges.into_iter().filter(|&(.., from, to)| component[from] == component[to]) {
        work += inline.len();
        if work > WORK || graph::reachable(&inline, [to])[from] {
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
fn held_inline(grammar: &Grammar, by_name: &HashMap<&str, RuleId>, shape: &Shape) -> Vec<RuleId> {
    match shape {
        Shape::Node(id) => vec![*id],
        Shape::List(_) | Shape::Boxed(_) => Vec::new(),
        Shape::Plain(ty) => {
            let Type::Rust(text, _) = grammar.types.get(*ty) else { return Vec::new() };
            let words: Vec<&str> =
                text.split(|c| !unicode_ident::is_xid_continue(c)).filter(|word| !word.is_empty()).collect();
            // Without the path or an import, a name is a type of the user's that only is spelt like a derived one.
            let is_imported = grammar.uses.iter().any(|line| line.mentions("ast"));
            let derived = |at: usize| {
                by_name.get(words[at]).copied().filter(|_| is_imported || words[..at].ends_with(&["ast"]))
            };
            let mut outer = (0..words.len()).take_while(|&at| derived(at).is_none());
            // A tuple may have more beside its pointer.
            if text.starts_with('&')
                || !text.starts_with('(') && outer.any(|at| POINTERS.contains(&words[at]))
            {
                return Vec::new();
            }
            let arguments =
                shape.plain_types(grammar).into_iter().filter_map(|ty| match grammar.types.get(ty) {
                    Type::Derived(id, _) => Some(*id),
                    _ => None,
                });
            arguments.chain((0..words.len()).filter_map(derived)).collect()
        }
        _ => shape.parts().iter().flat_map(|part| held_inline(grammar, by_name, part)).collect(),
    }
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
        Shape::Owned | Shape::Flag | Shape::Boxed(_) | Shape::List(_) => {}
    }
}
