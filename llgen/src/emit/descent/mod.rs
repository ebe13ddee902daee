//! The recursive-descent back end: a function for each rule, with its groups and loops written inside it.
//!
//! A function returns `None` on an error, whose details are stored in the cursor.

mod body;
mod decision;
mod driver;
mod inlining;

use super::code::{doc, inline};
use super::context::Context;
use super::parts::Parts;
use crate::analysis::steps::RoutineKind;
use crate::front::grammar::{Type, TypeId, mentions};
use crate::support::bnf::RuleId;
use crate::support::sorted::sorted_unique;
use body::Body;
use inlining::Inlining;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::FxHashMap;

fn entry_name(index: usize) -> Ident {
    format_ident!("entry_{}", index + 1)
}

/// Statements that parse entry `index` into `value`.
pub fn entry(cx: &Context<'_>, index: usize) -> TokenStream {
    let call = cx.own_call(&entry_name(index), Some(quote!(p)), []);
    quote!(let value = #call;)
}

pub fn emit(cx: &Context<'_>, parts: &mut Parts) {
    let inlining = Inlining::new(cx.plan);
    let reserve = reserve_frame(cx, parts);
    for (index, &entry) in cx.plan.program.entries.iter().enumerate() {
        let call = Body::new(cx, &inlining, entry).call_from_outside(entry, Some(0), Vec::new());
        let signature =
            cx.own_signature(&entry_name(index), cx.cursor_parameter(), [], &return_type(cx, entry));
        parts.functions.extend(quote!(#[inline] #signature { #reserve #call }));
    }
    let mut resumptions = FxHashMap::default();
    let mut functions: Vec<RuleId> =
        cx.plan.choices.keys().copied().filter(|&id| !inlining.is_inlined(id)).collect();
    functions.sort_by_key(|&id| (cx.plan.program.routines[id].owner, id));
    for id in functions {
        let mut body = Body::new(cx, &inlining, id);
        let (parameters, code) = body.function();
        resumptions.extend(body.resumptions);
        let (signature, inline) = match inlining.driver_of(id) {
            Some(group) => (driver::member_signature(cx, &inlining, group, id, parameters), inline()),
            None => {
                let result = return_type(cx, id);
                (
                    cx.own_signature(&cx.rule_function(id), cx.cursor_parameter(), parameters, &result),
                    quote!(),
                )
            }
        };
        let doc = doc(&rule_doc(cx, id));
        parts.functions.extend(quote!(#doc #inline #signature { #code }));
    }
    for group in 0..inlining.drivers.len() {
        driver::emit(cx, &inlining, group, &resumptions, parts);
    }
}

/// A statement that tells the cursor the sizes of the values, unless they are all small.
fn reserve_frame(cx: &Context<'_>, parts: &mut Parts) -> Option<TokenStream> {
    let types = sorted_unique(cx.plan.choices.keys().map(|&id| inlining::given_type(cx.plan, id)));
    // A list is a pointer, and `impl Trait` cannot be named here.
    let may_be_large = |&ty: &TypeId| match cx.grammar.types.get(ty) {
        Type::Rust(text, _) => !mentions(text, "impl"),
        other => matches!(other, Type::Derived(..)),
    };
    let types: Vec<TokenStream> = types.into_iter().filter(may_be_large).map(|ty| cx.ty(ty)).collect();
    if types.is_empty() {
        return None;
    }
    let name = format_ident!("reserve_frame");
    let signature = cx.own_signature(&name, cx.cursor_parameter(), [], &quote!(()));
    parts
        .functions
        .extend(quote!(#[inline] #signature { p.reserve_frame(&[#(__::size_of::<#types>()),*]); }));
    let call = cx.own_call(&name, Some(quote!(p)), []);
    Some(quote!(#call;))
}

fn return_type(cx: &Context<'_>, id: RuleId) -> TokenStream {
    let ty = cx.ty(inlining::given_type(cx.plan, id));
    quote!(__::Option<#ty>)
}

fn rule_doc(cx: &Context<'_>, id: RuleId) -> Vec<String> {
    let routine = &cx.plan.program.routines[id];
    let rule = &cx.grammar.rules[routine.owner];
    match routine.kind {
        RoutineKind::Helper => vec![format!("A part of `{}`.", rule.name)],
        RoutineKind::Operators(_) => {
            vec![format!("The infix and postfix operators of `{}`, from level `min` up.", rule.name)]
        }
        RoutineKind::Rule => {
            let alternatives: Vec<String> =
                rule.alternatives.iter().map(|each| cx.grammar.show_alternative(each)).collect();
            let mut lines =
                vec!["```text".to_owned(), format!("{} = {};", rule.name, alternatives.join(" | "))];
            if lines[1].len() > 80 {
                lines[1] = format!("{} =", rule.name);
                lines.extend(alternatives.iter().map(|each| format!("    | {each}")));
            }
            lines.push("```".to_owned());
            lines
        }
    }
}
