//! The types of fields.

use super::{Form, Node, Shape};
use crate::front::grammar::{Count, Element, ElementKind, Grammar, Type, TypeId, mentions};
use crate::support::bnf::RuleId;
use crate::support::graph::{self, Graph};

pub(super) fn of_element(grammar: &Grammar, element: &Element) -> Shape {
    match &element.kind {
        ElementKind::Repeat(repeat) if repeat.count == Count::Optional && is_fixed(&repeat.item) => {
            Shape::Flag
        }
        _ => of_type(grammar, element.ty),
    }
}

pub(super) fn of_type(grammar: &Grammar, ty: TypeId) -> Shape {
    let inner = |ty: TypeId| Box::new(of_type(grammar, ty));
    match grammar.types.get(ty) {
        Type::Text if grammar.options.ast.as_ref().is_some_and(|settings| settings.is_owned) => Shape::Owned,
        Type::Derived(rule, _) => Shape::Node(*rule),
        Type::Option(TypeId::UNIT) => Shape::Flag,
        Type::Option(item) => Shape::Option(inner(*item)),
        Type::List(item) => Shape::List(inner(*item)),
        Type::Spanned(value) => Shape::Spanned(inner(*value)),
        Type::Tuple(members) => Shape::Tuple(members.iter().map(|&ty| of_type(grammar, ty)).collect()),
        Type::Rust(text, bound) => of_spelling(grammar, text, bound).unwrap_or(Shape::Plain(ty)),
        _ => Shape::Plain(ty),
    }
}

/// Seeing through a declared type lets visitors and `owned` reach into `list<T>: Vec<T>`.
fn of_spelling(grammar: &Grammar, text: &str, bound: &[(String, TypeId)]) -> Option<Shape> {
    if let Some(known) = known_type(grammar, text, bound) {
        return Some(of_type(grammar, known));
    }
    let (outer, argument) = text.trim().strip_suffix('>')?.split_once('<')?;
    let inner = Box::new(of_spelling(grammar, argument, bound)?);
    match outer.trim() {
        "Vec" => Some(Shape::List(inner)),
        "Option" => Some(Shape::Option(inner)),
        "Box" if matches!(*inner, Shape::Node(_)) => Some(Shape::InBox(inner)),
        _ => None,
    }
}

/// The types of all its `Plain` parts, with those that their parameters stand for.
pub(super) fn plain_types(shape: &Shape, grammar: &Grammar) -> Vec<TypeId> {
    let plain = |shape: &Shape| if let Shape::Plain(ty) = shape { Some(*ty) } else { None };
    let mut all: Vec<TypeId> = shape.descendants().into_iter().filter_map(plain).collect();
    let mut next = 0;
    while let Some(&ty) = all.get(next) {
        match grammar.types.get(ty) {
            Type::Option(inner) | Type::List(inner) | Type::Spanned(inner) => all.push(*inner),
            Type::Tuple(members) => all.extend(members),
            Type::Rust(_, bound) => all.extend(bound.iter().map(|each| each.1)),
            _ => {}
        }
        next += 1;
    }
    all
}

/// The type that `text` spells, if that is text, a parameter of its rule, or a derived type by its path.
fn known_type(grammar: &Grammar, text: &str, bound: &[(String, TypeId)]) -> Option<TypeId> {
    let text = text.replace(' ', "");
    if let Some(name) = text.strip_prefix("ast::") {
        let name = name.trim_end_matches("<'input>");
        let mut types = grammar.rules.iter().map(|rule| rule.ty);
        return types.find(|&ty| matches!(grammar.types.get(ty), Type::Derived(_, own) if own == name));
    }
    bound
        .iter()
        .find(|each| each.0 == text)
        .map(|each| each.1)
        .or((text == "&'inputstr").then_some(TypeId::TEXT))
}

/// Whether the element always has the same tokens.
fn is_fixed(element: &Element) -> bool {
    match &element.kind {
        ElementKind::Literal(_) => true,
        ElementKind::Group(alternatives) => {
            matches!(&alternatives[..], [only] if only.elements.iter().all(is_fixed))
        }
        _ => false,
    }
}

/// Sets what depends on the other types: whether a variant has a span of its own, and whether a type borrows.
pub(super) fn settle_spans_and_lifetimes(grammar: &mut Grammar) {
    let mut users: Graph<RuleId> = grammar.rules.map(|_| Vec::new());
    let mut borrowers = Vec::new();
    for (&id, node) in &grammar.derived {
        for shape in node.fields().map(|field| &field.shape) {
            for part in shape.descendants() {
                if let Shape::Node(used) = *part {
                    users[used].push(id);
                }
            }
            for ty in plain_types(shape, grammar) {
                match grammar.types.get(ty) {
                    Type::Derived(used, _) => users[*used].push(id),
                    Type::Text => borrowers.push(id),
                    Type::Rust(text, _) if text.contains('\'') && mentions(text, "input") => {
                        borrowers.push(id)
                    }
                    _ => {}
                }
            }
        }
    }
    let borrows = graph::reachable(&users, borrowers);
    let mut has_span = grammar.rules.map(|_| false);
    grammar.derived.iter().for_each(|(&id, node)| has_span[id] = node.form != Form::Literals);
    for (&id, Node { variants, borrows: own, .. }) in &mut grammar.derived {
        *own = borrows[id];
        for variant in variants {
            let wraps = variant.is_tuple
                && matches!(&variant.fields[..], [only] if matches!(only.shape, Shape::Node(inner) if has_span[inner]));
            variant.has_span = has_span[id] && !wraps;
        }
    }
}
