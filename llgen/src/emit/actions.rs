//! The user's code, each piece as a small function whose doc comment leads back to the grammar.

use super::Parts;
use super::code::doc;
use super::context::Context;
use crate::front::grammar::{Action, ActionId, PredicateId, Token, TypeId};
use crate::front::syntax::Rust;
use crate::support::bnf::{RuleId, TokenId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub fn action_name(id: ActionId) -> Ident {
    format_ident!("action_{}", id.0 + 1)
}

pub fn token_action_name(cx: &Context<'_>, token: TokenId) -> Ident {
    format_ident!("token_{}", cx.names.tokens[token].to_string().to_lowercase())
}

pub fn conversion_name(rule: RuleId, alternative: usize) -> Ident {
    format_ident!("value_{}_{}", rule.0 + 1, alternative + 1)
}

pub fn token_can_fail(token: &Token) -> bool {
    token.action.as_ref().is_some_and(Rust::can_fail)
}

/// A call of the predicate, on the input `p`.
pub fn test(cx: &Context<'_>, id: PredicateId) -> TokenStream {
    let call = cx.own_call(&format_ident!("predicate_{}", id.0 + 1), None, [quote!(peek)]);
    quote!(p.test(|peek| #call))
}

pub fn emit(cx: &Context<'_>, parts: &mut Parts) {
    let grammar = cx.grammar;
    for (id, each) in grammar.actions.entries() {
        action(cx, id, each, parts);
    }
    for (id, token) in grammar.tokens.entries() {
        if let Some(code) = &token.action {
            token_action(cx, id, code, parts);
        }
    }
    for (id, code) in grammar.predicates.entries() {
        let (peek, doc) =
            (cx.name_at("peek", code.span), doc(&[format!("{}a predicate", cx.place(code.span))]));
        let parameters =
            cx.user_parameters().chain([quote!(#peek: &dyn ::core::ops::Fn(usize) -> &'input str)]);
        let signature = cx.signature(&format_ident!("predicate_{}", id.0 + 1), parameters, &quote!(bool));
        let body = cx.body(code);
        parts.functions.extend(quote!(#doc #signature #body));
    }
    conversions(cx, parts);
}

fn action(cx: &Context<'_>, id: ActionId, action: &Action, parts: &mut Parts) {
    let labels = action.labels.iter().map(|(label, ty)| {
        let (name, ty, mutable) =
            (cx.name_at(&label.name.text, label.name.span), cx.ty(*ty), label.is_mut.then(|| quote!(mut)));
        quote!(#mutable #name: #ty)
    });
    let span =
        action.uses_span.then(|| cx.name_at("span", action.code.span)).map(|span| quote!(#span: __::Span));
    let rule = &cx.grammar.rules[action.rule];
    let (result, body) = result_and_body(cx, &action.code, rule.ty, action.can_fail);
    let signature = cx.signature(&action_name(id), cx.user_parameters().chain(labels).chain(span), &result);
    let doc = doc(&[format!("{}an action of `{}`", cx.place(action.code.span), rule.name)]);
    parts.functions.extend(quote!(#doc #[inline] #signature #body));
}

fn result_and_body(cx: &Context<'_>, code: &Rust, ty: TypeId, can_fail: bool) -> (TokenStream, TokenStream) {
    let result = cx.ty(ty);
    if !can_fail && ty != TypeId::UNIT {
        return (result, cx.body(code));
    }
    // An untyped rule drops whatever its actions give.
    let block = cx.block(code);
    let (statement, value) =
        if ty == TypeId::UNIT { (quote!(let _ = #block;), quote!(())) } else { (quote!(), block) };
    match can_fail {
        true => (quote!(__::Result<#result, __::ActionError>), quote!({ #statement __::Ok(#value) })),
        false => (result, quote!({ #statement })),
    }
}

fn token_action(cx: &Context<'_>, id: TokenId, code: &Rust, parts: &mut Parts) {
    let token = &cx.grammar.tokens[id];
    let (text, span) = (cx.name_at("text", code.span), cx.name_at("span", code.span));
    let mut parameters = vec![quote!(#text: &'input str), quote!(#span: __::Span)];
    let (result, mut body) = result_and_body(cx, code, token.ty, token_can_fail(token));
    if let Some(pattern) = token.pattern.as_ref().map(|pattern| &pattern.tokens) {
        let ty = cx.token_value();
        parameters.push(quote!(__token: #ty));
        body = quote!({ match __token { __::Some(#pattern) => #body, _ => __::impossible() } });
    }
    let signature = cx.signature(&token_action_name(cx, id), cx.user_parameters().chain(parameters), &result);
    let doc = doc(&[format!("{}the action of `{}`", cx.place(code.span), token.spelling())]);
    parts.functions.extend(quote!(#doc #[inline] #signature #body));
}

/// Where an alternative without an action gives the rule's value, the compiler checks the type here.
fn conversions(cx: &Context<'_>, parts: &mut Parts) {
    for (id, rule) in cx.grammar.rules.entries().filter(|(_, rule)| rule.ty != TypeId::UNIT) {
        for (index, alternative) in rule
            .alternatives
            .iter()
            .enumerate()
            .filter(|(_, each)| each.action.is_none() && each.ty != rule.ty)
        {
            let (value, given) = (cx.name_at("value", alternative.span), cx.ty(alternative.ty));
            let signature =
                cx.signature(&conversion_name(id, index), [quote!(#value: #given)], &cx.ty(rule.ty));
            let doc = doc(&[format!(
                "{}the value of an alternative of `{}`",
                cx.place(alternative.span),
                rule.name
            )]);
            parts.functions.extend(quote!(#doc #[inline] #signature { #value }));
        }
    }
}
