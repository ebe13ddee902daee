//! `Display` for the derived types, under `#![ast(print)]`.
//!
//! It stands beside the user's code, since it may call their functions. Its variables start with `__` for that reason.

use super::{name, variant_path};
use crate::analysis::plan::Table;
use crate::analysis::plan::printing::{self, Arm, Piece, Position};
use crate::emit::code::number;
use crate::emit::context::Context;
use crate::emit::lexer;
use crate::emit::parts::Parts;
use crate::front::grammar::derived::{Form, Node};
use llgen_runtime::__private::tools::{Gap, Operator};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// What a placeholder of recovery is written as. It should not parse.
const PLACEHOLDER: &str = "<error>";

pub fn emit(cx: &Context<'_>, parts: &mut Parts) {
    let (types, _) = printing::plan(cx.grammar);
    if types.is_empty() {
        return;
    }
    let start = number(Table::start(0));
    let lexer = lexer::new(cx, cx.parses_by_tokenizer(), &quote!(#start));
    parts
        .functions
        .extend(quote!(fn first_token_end(input: &str) -> usize { __::first_token_end(input, #lexer) }));
    let parser = &cx.names.parser;
    for (rule, arms) in types {
        let node = &cx.grammar.derived[&rule];
        let ty = cx.ty(cx.grammar.rules[rule].ty);
        let lifetime = node.borrows.then(|| quote!(<'input>));
        let placeholder =
            cx.grammar.rules[rule].recover.map(|_| quote!(_ => __out.token(#PLACEHOLDER, __::Gap::Needed),));
        let arms = arms.iter().map(|each| arm(cx, node, each));
        parts.user_impls.extend(quote! {
            impl #lifetime __::Print for #ty {
                fn pieces<'__a>(&'__a self, __out: &mut __::Pieces<'__a>, __around: __::Around) -> ::core::fmt::Result {
                    match self { #(#arms)* #placeholder }
                    ::core::result::Result::Ok(())
                }
            }

            impl #lifetime ::core::fmt::Display for #ty {
                fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __::print(self, __f, #parser::first_token_end)
                }
            }
        });
    }
}

fn binding(field: &str) -> Ident {
    format_ident!("__{field}_field")
}

fn arm(cx: &Context<'_>, node: &Node, arm: &Arm) -> TokenStream {
    let variant = &node.variants[arm.variant];
    let path = variant_path(node, variant);
    let names = variant.fields.iter().map(|field| name(&field.name));
    let bindings = variant.fields.iter().map(|field| binding(&field.name));
    let fields = match node.form {
        Form::Literals => quote!(),
        _ if variant.is_tuple => quote!((#(#bindings,)* ..)),
        _ => quote!({ #(#names: #bindings,)* .. }),
    };
    let conditions = arm.conditions.iter().map(|(field, texts)| {
        let field = binding(field);
        match cx.grammar.options.case_insensitive {
            true => quote!([#(#texts),*].iter().any(|__text| #field.eq_ignore_ascii_case(__text))),
            false => quote!([#(#texts),*].contains(&&#field[..])),
        }
    });
    let guard = (!arm.conditions.is_empty()).then(|| quote!(if #(#conditions)&&*));
    let mut body = statements(cx, &arm.piece, &quote!());
    if let Some(Operator { level, binding, has_left, has_right }) = arm.operator {
        if let Some(bracketed) = &arm.bracketed {
            let bracketed = statements(cx, bracketed, &quote!());
            body = quote!(if __around.needs_brackets(__operator) { #bracketed } else { #body });
        }
        let (level, binding) = (number(level), format_ident!("{binding:?}"));
        body = quote!(let __operator = __::Operator { level: #level, binding: __::Binding::#binding, has_left: #has_left, has_right: #has_right }; #body);
    }
    quote!(ast::#path #fields #guard => { #body })
}

/// `value` is an expression for a reference.
fn statements(cx: &Context<'_>, piece: &Piece, value: &TokenStream) -> TokenStream {
    let gap = |gap: &Gap| {
        let name = format_ident!("{gap:?}");
        quote!(__::Gap::#name)
    };
    let all =
        |pieces: &[Piece]| TokenStream::from_iter(pieces.iter().map(|piece| statements(cx, piece, value)));
    match piece {
        Piece::Fixed(text, own) => {
            let gap = gap(own);
            quote!(__out.token(#text, #gap);)
        }
        Piece::Text(own) => {
            let gap = gap(own);
            quote!(__out.token(#value, #gap);)
        }
        Piece::Spacing(spacing) => {
            let name = format_ident!("{spacing:?}");
            quote!(__out.spacing(__::Spacing::#name);)
        }
        Piece::Value(function, own) => match (function.as_ref().map(|path| cx.tokens(path)), gap(own)) {
            (Some(function), gap) => quote!(__out.written(#function, #value, #gap)?;),
            (None, gap) => quote!(__out.displayed(#value, #gap)?;),
        },
        Piece::Comments => quote!(for __item in __::Items::items(#value) { __out.comment(__item); }),
        Piece::Node(position) => {
            let around = around(*position);
            quote!(__out.node(#value, #around);)
        }
        Piece::Itself => quote!(__out.node(self, __::Around::NOTHING);),
        Piece::Sequence(pieces) => all(pieces),
        Piece::Field(field, inner) => {
            let field = binding(field);
            statements(cx, inner, &quote!(#field))
        }
        Piece::Member(index, inner) => {
            let index = number(*index);
            statements(cx, inner, &quote!((&#value.#index)))
        }
        Piece::Spanned(inner) => statements(cx, inner, &quote!((&#value.value))),
        Piece::Items(item, separator) => {
            let (item, separator) = (statements(cx, item, &quote!(__item)), all(separator));
            match separator.is_empty() {
                true => quote!(for __item in __::Items::items(#value) { #item }),
                false => {
                    quote!(for (__index, __item) in __::Items::items(#value).iter().enumerate() { if __index > 0 { #separator } #item })
                }
            }
        }
    }
}

fn around(position: Position) -> TokenStream {
    match position {
        Position::Free => quote!(__::Around::NOTHING),
        Position::Left => quote!(__around.left_of(__operator)),
        Position::Right => quote!(__around.right_of(__operator)),
        Position::Same => quote!(__around),
        Position::Above(level) => {
            let level = number(level);
            quote!(__::Around::above(#level))
        }
    }
}
