//! The user's code, each piece as a small function whose doc comment leads back to the grammar.

use super::code::doc;
use super::context::Context;
use super::job::Target;
use super::parts::Parts;
use super::{derived, lints};
use crate::front::grammar::{Action, ActionId, PredicateId, Rust, Token, TypeId};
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

fn predicate_name(id: PredicateId) -> Ident {
    format_ident!("predicate_{}", id.0 + 1)
}

pub fn token_can_fail(token: &Token) -> bool {
    token.action.as_ref().is_some_and(|code| code.can_fail)
}

/// A call of the predicate, on the input `p`.
pub fn test(cx: &Context<'_>, id: PredicateId) -> TokenStream {
    let call = cx.own_call(&predicate_name(id), None, [quote!(peek)]);
    quote!(p.test(|peek| #call))
}

/// A call of a predicate that does not peek.
pub fn test_without_input(cx: &Context<'_>, id: PredicateId) -> TokenStream {
    cx.own_call(&predicate_name(id), None, [quote!(&|_| "")])
}

pub fn emit(cx: &Context<'_>, parts: &mut Parts) {
    let grammar = cx.grammar;
    for (id, each) in grammar.actions.entries() {
        match derived::constructor(cx, id, each) {
            Some(function) => parts.functions.extend(function),
            None => action(cx, id, each, parts),
        }
    }
    for (id, token) in grammar.tokens.entries() {
        if let Some(code) = &token.action {
            token_action(cx, id, code, parts);
        }
    }
    for (id, code) in grammar.predicates.entries() {
        predicate(cx, id, code, parts);
    }
    conversions(cx, parts);
}

/// The function that holds one block of the user's code.
struct Function<'a> {
    name: Ident,
    description: String,
    code: &'a Rust,
    /// The variables among `parameters` that llgen names, not the user.
    implicit_variables: &'static [&'static str],
    /// Those after the grammar's own parameters.
    parameters: Vec<Parameter>,
    result: TokenStream,
    body: TokenStream,
}

struct Parameter {
    name: Ident,
    ty: TokenStream,
    is_mut: bool,
}

impl Parameter {
    fn new(name: Ident, ty: TokenStream) -> Self {
        Self { name, ty, is_mut: false }
    }
}

impl Function<'_> {
    fn emit(self, cx: &Context<'_>, attributes: &TokenStream, parts: &mut Parts) {
        let Self { name, description, code, implicit_variables, parameters, result, mut body } = self;
        let shared = cx.parameters_for(code).into_iter().map(|(name, ty)| Parameter::new(name, ty));
        let parameters: Vec<Parameter> = shared.chain(parameters).collect();
        if cx.target == Target::Macro && !parameters.is_empty() {
            // Using every parameter spares an `allow(unused_variables)`, which the user's crate may forbid.
            let names = parameters.iter().map(|parameter| &parameter.name);
            body = quote!({ let _ = (#(&#names,)*); #body });
        }
        let parameters = parameters.iter().map(|Parameter { name, ty, is_mut }| {
            let mutable = is_mut.then(|| quote!(mut));
            quote!(#mutable #name: #ty)
        });
        let signature = cx.signature(&name, parameters, &result);
        let (doc, parser) = (doc(&[format!("{}{description}", cx.place(code.span))]), &cx.names.parser);
        parts.add_user_function(implicit_variables, quote!(#doc #attributes #signature #body));
        parts.uses_of_functions.extend(lints::mark_used(cx, &quote!(#parser::#name)));
    }
}

fn predicate(cx: &Context<'_>, id: PredicateId, code: &Rust, parts: &mut Parts) {
    let peek = cx.variable_for(code, "peek", code.span);
    let function = Function {
        name: predicate_name(id),
        description: "a predicate".to_owned(),
        code,
        implicit_variables: &["peek"],
        parameters: vec![Parameter::new(peek, quote!(&dyn ::core::ops::Fn(usize) -> &'input str))],
        result: quote!(bool),
        body: cx.body(code),
    };
    function.emit(cx, &quote!(), parts);
}

fn action(cx: &Context<'_>, id: ActionId, action: &Action, parts: &mut Parts) {
    let (code, rule) = (&action.code, &cx.grammar.rules[action.rule]);
    let labels = action.labels.iter().map(|(label, ty)| Parameter {
        name: cx.variable_for(code, &label.name.text, label.name.span),
        ty: cx.ty(*ty),
        is_mut: label.is_mut,
    });
    let span =
        action.uses_span.then(|| Parameter::new(cx.variable_for(code, "span", code.span), quote!(__::Span)));
    let error = action
        .error
        .as_ref()
        .map(|name| Parameter::new(cx.variable_for(code, &name.text, name.span), quote!(&__::Error)));
    let (result, body) = result_and_body(cx, code, rule.ty, action.can_fail);
    let function = Function {
        name: action_name(id),
        description: format!("an action of `{}`", rule.name),
        code,
        implicit_variables: if action.uses_span { &["span"] } else { &[] },
        parameters: labels.chain(error).chain(span).collect(),
        result,
        body,
    };
    function.emit(cx, &quote!(#[inline]), parts);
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
    let mut parameters = vec![
        Parameter::new(cx.variable_for(code, "text", code.span), quote!(&'input str)),
        Parameter::new(cx.variable_for(code, "span", code.span), quote!(__::Span)),
    ];
    let (result, mut body) = result_and_body(cx, code, token.ty, token_can_fail(token));
    if let Some(pattern) = token.pattern.as_ref().map(|pattern| cx.tokens(pattern)) {
        parameters.push(Parameter::new(format_ident!("__token"), cx.token_value()));
        body = quote!({ match __token { __::Some(#pattern) => #body, _ => __::impossible() } });
    }
    let function = Function {
        name: token_action_name(cx, id),
        description: format!("the action of `{}`", token.spelling()),
        code,
        implicit_variables: &["span", "text"],
        parameters,
        result,
        body,
    };
    function.emit(cx, &quote!(#[inline]), parts);
}

/// An identity function for each alternative without an action whose type is spelt differently from its rule's.
/// If the types really differ, the compiler reports it there, below a comment that names the alternative.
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
