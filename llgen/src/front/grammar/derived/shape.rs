//! The types of fields.

use super::{Form, Node};
use crate::front::grammar::{Count, Element, ElementKind, Grammar, Type, TypeId};
use crate::front::syntax::mentions;
use crate::support::bnf::RuleId;
use crate::support::graph::{self, Graph};

/// A field's type. It follows the type of its element's value, and says how that is converted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// `&'input str`, `()` or a type of the user's, as it is.
    Plain(TypeId),
    /// A `String`, from text.
    Owned,
    /// A `bool`, from an option.
    Flag,
    Node(RuleId),
    /// A box that llgen adds.
    Boxed(Box<Shape>),
    /// A node in a box that the value has already.
    InBox(Box<Shape>),
    Option(Box<Shape>),
    List(Box<Shape>),
    Spanned(Box<Shape>),
    Tuple(Vec<Shape>),
}

impl Shape {
    pub(super) fn of_element(grammar: &Grammar, element: &Element) -> Self {
        match &element.kind {
            ElementKind::Repeat(repeat) if repeat.count == Count::Optional && is_fixed(&repeat.item) => {
                Self::Flag
            }
            _ => Self::of_type(grammar, element.ty),
        }
    }

    pub(super) fn of_type(grammar: &Grammar, ty: TypeId) -> Self {
        let inner = |ty: TypeId| Box::new(Self::of_type(grammar, ty));
        match grammar.types.get(ty) {
            Type::Text if grammar.options.ast.as_ref().is_some_and(|settings| settings.is_owned) => {
                Self::Owned
            }
            Type::Derived(rule, _) => Self::Node(*rule),
            Type::Option(TypeId::UNIT) => Self::Flag,
            Type::Option(item) => Self::Option(inner(*item)),
            Type::List(item) => Self::List(inner(*item)),
            Type::Spanned(value) => Self::Spanned(inner(*value)),
            Type::Tuple(members) => {
                Self::Tuple(members.iter().map(|&ty| Self::of_type(grammar, ty)).collect())
            }
            Type::Rust(text, bound) => Self::of_spelling(grammar, text, bound).unwrap_or(Self::Plain(ty)),
            _ => Self::Plain(ty),
        }
    }

    /// Seeing through a declared type lets visitors and `owned` reach into `list<T>: Vec<T>`.
    fn of_spelling(grammar: &Grammar, text: &str, bound: &[(String, TypeId)]) -> Option<Self> {
        if let Some(known) = known_type(grammar, text, bound) {
            return Some(Self::of_type(grammar, known));
        }
        let (outer, argument) = text.trim().strip_suffix('>')?.split_once('<')?;
        let inner = Box::new(Self::of_spelling(grammar, argument, bound)?);
        match outer.trim() {
            "Vec" => Some(Self::List(inner)),
            "Option" => Some(Self::Option(inner)),
            "Box" if matches!(*inner, Self::Node(_)) => Some(Self::InBox(inner)),
            _ => None,
        }
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Plain(_) | Self::Owned | Self::Flag | Self::Node(_) => &[],
            Self::Boxed(inner)
            | Self::InBox(inner)
            | Self::Option(inner)
            | Self::List(inner)
            | Self::Spanned(inner) => std::slice::from_ref(inner),
            Self::Tuple(members) => members,
        }
    }

    /// This shape and all within it.
    pub fn descendants(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.parts().iter().flat_map(Self::descendants)).collect()
    }

    /// The types of all its `Plain` parts, with those that their parameters stand for.
    pub(super) fn plain_types(&self, grammar: &Grammar) -> Vec<TypeId> {
        let plain = |shape: &Self| if let Self::Plain(ty) = shape { Some(*ty) } else { None };
        let mut all: Vec<TypeId> = self.descendants().into_iter().filter_map(plain).collect();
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
    let (mut users, mut borrowers): (Graph<RuleId>, _) = (grammar.rules.map(|_| Vec::new()), Vec::new());
    for (&id, node) in &grammar.derived {
        for shape in node.fields().map(|field| &field.shape) {
            for part in shape.descendants() {
                if let Shape::Node(used) = *part {
                    users[used].push(id);
                }
            }
            for ty in shape.plain_types(grammar) {
                match grammar.types.get(ty) {
                    Type::Derived(used, _) => users[*used].push(id),
                    Type::Text => borrowers.push(id),
                    Type::Rust(text, _)
                        if text.contains('\'') && mentions(&grammar.types.written(ty), "input") =>
                    {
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
