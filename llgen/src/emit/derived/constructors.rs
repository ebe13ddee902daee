//! The actions that build derived values.

use super::{name, variant_path};
use crate::emit::actions::action_name;
use crate::emit::code::{doc, number};
use crate::emit::context::Context;
use crate::front::grammar::derived::{Form, Shape, Variant};
use crate::front::grammar::{Action, ActionId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

fn variant<'a>(cx: &Context<'a>, action: &Action) -> Option<&'a Variant> {
    Some(&cx.grammar.derived.get(&action.rule)?.variants[action.builds?])
}

/// The function for an action that builds a derived value. It takes what any action takes.
pub fn constructor(cx: &Context<'_>, id: ActionId, action: &Action) -> Option<TokenStream> {
    let variant = variant(cx, action)?;
    let rule = &cx.grammar.rules[action.rule];
    let node = &cx.grammar.derived[&action.rule];
    let values: Vec<Ident> =
        (1..=action.labels.len()).map(|number| format_ident!("value_{number}")).collect();
    let converted = variant.fields.iter().filter_map(|field| {
        let value = &values[action.labels.iter().position(|(label, _)| label.name.text == field.name)?];
        Some(convert(&field.shape, &quote!(#value)).unwrap_or_else(|| quote!(#value)))
    });
    let path = variant_path(node, variant);
    let span = variant.has_span.then(|| quote!(span));
    let names = variant.fields.iter().map(|field| name(&field.name));
    let fields = match node.form {
        Form::Literals => quote!(),
        _ if variant.is_tuple => quote!((#(#converted,)* #span)),
        _ => quote!({ #(#names: #converted,)* #span }),
    };

    let shared = cx.parameters.values.iter().map(|parameter| &parameter.ty).map(|ty| quote!(_: #ty));
    let types = action.labels.iter().map(|(_, ty)| cx.ty(*ty));
    let labelled = values.iter().zip(types).map(|(value, ty)| quote!(#value: #ty));
    let span =
        action.uses_span.then(|| span.map_or_else(|| quote!(_: __::Span), |span| quote!(#span: __::Span)));
    let signature = cx.signature(&action_name(id), shared.chain(labelled).chain(span), &cx.ty(rule.ty));
    let doc = doc(&[format!("{}an alternative of `{}`", cx.place(action.code.span), rule.name)]);
    Some(quote!(#doc #[inline] #signature { ast::#path #fields }))
}

/// If the action can make the tree deep, the expression that lets the parser count that, and gives `span`.
pub fn grow(cx: &Context<'_>, action: &Action, span: &TokenStream) -> Option<TokenStream> {
    let variant = variant(cx, action)?;
    let stack = number(variant.stack?);
    let ty = cx.ty(cx.grammar.rules[action.rule].ty);
    let max_depth = number(cx.grammar.options.max_depth);
    Some(cx.on_one_line(match variant.inline_stack.map(number) {
        Some(direct) => quote!(p.layer::<#ty>(#span, #stack, #direct, #max_depth)?),
        None => quote!(p.grow::<#ty>(#span, #stack, #max_depth)?),
    }))
}

/// An element's value as its field has it. `None` if that is the same.
fn convert(shape: &Shape, value: &TokenStream) -> Option<TokenStream> {
    let item = |inner: &Shape| convert(inner, &quote!(item)).map(|item| quote!(|item| #item));
    match shape {
        Shape::Plain(_) | Shape::Node(_) | Shape::InBox(_) => None,
        Shape::Owned => Some(quote!(<__::String as ::core::convert::From<&str>>::from(#value))),
        Shape::Flag => Some(quote!(#value.is_some())),
        Shape::Boxed(_) => Some(quote!(__::Box::new(#value))),
        Shape::Option(inner) => item(inner).map(|item| quote!(#value.map(#item))),
        Shape::List(inner) => Some(match item(inner) {
            Some(item) => quote!(__::fitted(#value.into_iter().map(#item).collect())),
            None => quote!(__::fitted(#value)),
        }),
        Shape::Spanned(inner) => convert(inner, &quote!(#value.value))
            .map(|inner| quote!(__::Spanned { value: #inner, span: #value.span })),
        Shape::Tuple(members) => {
            let parts = (0..members.len()).map(number).map(|index| quote!(#value.#index));
            let parts: Vec<_> =
                members.iter().zip(parts).map(|(member, part)| (convert(member, &part), part)).collect();
            let is_changed = parts.iter().any(|(converted, _)| converted.is_some());
            let parts = parts.into_iter().map(|(converted, part)| converted.unwrap_or(part));
            is_changed.then(|| quote!((#(#parts),*)))
        }
    }
}
