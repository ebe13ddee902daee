//! Compares a declared Rust type with the type of a value that llgen builds, as far as their spellings tell.
//!
//! Any name could be an alias, so a mismatch here is only likely. It gives a warning, or with `#![ast]` an error.

use crate::front::grammar::{Type, TypeId, Types};
use crate::front::syntax::lex_for_syn;
use syn::{GenericArgument, PathArguments};

/// Names that nearly always mean the standard type. llgen never builds a value of one of these.
const STANDARD: [&str; 19] = [
    "String", "Box", "Result", "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize",
    "u8", "u16", "u32", "u64", "u128", "usize",
];

/// A type's outermost constructor, with its arguments.
enum Shape {
    Known(String, Vec<Shape>),
    Unknown,
}

pub fn likely_differ(types: &Types, a: TypeId, b: TypeId) -> bool {
    a != b && differ(&shape(types, a), &shape(types, b))
}

fn shape(types: &Types, id: TypeId) -> Shape {
    let known = |name: &str, arguments: &[TypeId]| {
        Shape::Known(name.to_owned(), arguments.iter().map(|&argument| shape(types, argument)).collect())
    };
    match types.get(id) {
        Type::Unit => known("tuple", &[]),
        Type::Tuple(members) => known("tuple", members),
        Type::Text => known("&str", &[]),
        // With a glob import, it may be what a name such as `String` means.
        Type::Derived(_, name) if STANDARD.contains(&name.as_str()) => Shape::Unknown,
        Type::Derived(_, name) => known(&format!("ast::{name}"), &[]),
        Type::Option(inner) => known("Option", &[*inner]),
        Type::List(inner) => known("Vec", &[*inner]),
        Type::Spanned(inner) => known("Spanned", &[*inner]),
        // Types are only compared in a grammar whose types are all valid, and so of bounded size.
        Type::Rust(text, bound) => {
            syn::parse2(lex_for_syn(text)).map_or(Shape::Unknown, |ty| spelt(types, &ty, bound))
        }
        Type::Lexeme | Type::Position => Shape::Unknown,
    }
}

/// `bound` gives the types of a parameterised rule's parameters.
fn spelt(types: &Types, ty: &syn::Type, bound: &[(String, TypeId)]) -> Shape {
    match ty {
        syn::Type::Paren(inner) => spelt(types, &inner.elem, bound),
        syn::Type::Tuple(tuple) => Shape::Known(
            "tuple".to_owned(),
            tuple.elems.iter().map(|member| spelt(types, member, bound)).collect(),
        ),
        syn::Type::Array(_) => Shape::Known("array".to_owned(), Vec::new()),
        syn::Type::Reference(reference) => match &*reference.elem {
            syn::Type::Path(target) if target.path.is_ident("str") => shape(types, TypeId::TEXT),
            _ => Shape::Unknown,
        },
        syn::Type::Path(path) if path.path.segments.len() == 2 && path.path.segments[0].ident == "ast" => {
            types
                .derived(&path.path.segments[1].ident.to_string())
                .map_or(Shape::Unknown, |id| shape(types, id))
        }
        syn::Type::Path(path) if path.qself.is_none() && path.path.segments.len() == 1 => {
            let segment = &path.path.segments[0];
            let name = segment.ident.to_string();
            if let Some(&(_, argument)) = bound.iter().find(|(parameter, _)| *parameter == name) {
                return shape(types, argument);
            }
            match (name.as_str(), &segment.arguments) {
                ("Vec" | "Option" | "Spanned", PathArguments::AngleBracketed(list)) => {
                    match list.args.first() {
                        Some(GenericArgument::Type(inner)) => {
                            Shape::Known(name, vec![spelt(types, inner, bound)])
                        }
                        _ => Shape::Unknown,
                    }
                }
                (standard, _) if STANDARD.contains(&standard) => Shape::Known(name, Vec::new()),
                _ => Shape::Unknown,
            }
        }
        _ => Shape::Unknown,
    }
}

fn differ(a: &Shape, b: &Shape) -> bool {
    let (Shape::Known(a, a_arguments), Shape::Known(b, b_arguments)) = (a, b) else { return false };
    a != b
        || a_arguments.len() != b_arguments.len()
        || a_arguments.iter().zip(b_arguments).any(|(a, b)| differ(a, b))
}
