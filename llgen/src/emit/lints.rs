//! The `allow` attributes of generated code.
//!
//! The user cannot act on a lint in generated code. But an `allow` is an error in a crate that forbids the lint, so
//! a macro's expansion, where rustc lints only the user's own tokens, has as few as it can.

use super::context::Context;
use super::job::Target;
use crate::front::grammar::{Backend, mentions};
use crate::front::syntax::any_token;
use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};

/// Lints that code can only set off if it has one of these tokens.
const TRIGGERS: [(&str, &[&str]); 5] = [
    ("dead_code", &["const", "enum", "fn", "mod", "static", "struct", "trait", "type", "union"]),
    ("unreachable_pub", &["pub"]),
    ("unused_imports", &["use"]),
    ("unused_mut", &["mut"]),
    ("unused_variables", &["fn", "for", "let", "match", "matches", "|"]),
];

/// For the block that holds the whole private part of the parser, the user's actions included.
pub fn private_part(cx: &Context<'_>) -> TokenStream {
    let needed = TRIGGERS.iter().filter(|(lint, triggers)| {
        cx.target != Target::Macro || is_implied(cx, lint) || has_any(cx, triggers)
    });
    let needed: Vec<_> = needed.map(|(lint, _)| format_ident!("{lint}")).collect();
    let needed = (!needed.is_empty()).then(|| quote!(#[allow(#(#needed),*)]));
    let in_file =
        (cx.target != Target::Macro).then(|| quote!(#[allow(single_use_lifetimes, unused_qualifications)]));
    let drops_results = cx.target != Target::Macro && cx.backend() == Backend::Descent && cx.states.is_none();
    let unused_results = drops_results.then(|| quote!(#[allow(unused_results)]));
    quote! {
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, non_snake_case, private_interfaces)]
        #[allow(unreachable_code, unreachable_patterns, unused_assignments, unused_braces)]
        #[allow(unused_labels, unused_lifetimes, unused_parens)]
        #needed
        #in_file
        #unused_results
    }
}

/// For the parts without actions. It covers the lints that the user turns on, and those that Rust has yet to get.
pub fn without_user_code(cx: &Context<'_>) -> Option<TokenStream> {
    (cx.target != Target::Macro).then(|| quote!(#[allow(warnings)]))
}

/// For an item at the place of inclusion, which the user may leave unused. `own` are the lints of that sort of item.
pub fn public_item(cx: &Context<'_>, own: &TokenStream) -> TokenStream {
    let unused = match cx.target {
        Target::Macro => (!can_name_entries(cx)).then(|| quote!(dead_code,)),
        Target::File | Target::Standalone => {
            Some(quote!(warnings, dead_code, single_use_lifetimes, unreachable_pub, unused_qualifications,))
        }
    };
    quote!(#[allow(clippy::all, clippy::pedantic, #unused #own)])
}

/// A statement that uses `function`, where no `allow(dead_code)` says that it may be unused. Otherwise rustc would
/// report the user's own items that only this function needs.
pub fn mark_used(cx: &Context<'_>, function: &TokenStream) -> Option<TokenStream> {
    (cx.target == Target::Macro && can_name_entries(cx)).then(|| quote!(let _ = #function;))
}

/// A function with type parameters cannot be named without arguments for them.
fn can_name_entries(cx: &Context<'_>) -> bool {
    let is_opaque = |ty: &TokenStream| mentions(&ty.to_string(), "impl");
    cx.grammar.external.is_none()
        && cx.parameters.explicit.is_empty()
        && !cx.parameters.values.iter().any(|parameter| is_opaque(&parameter.ty))
}

/// Whether the grammar can set off the lint outside its blocks of code.
fn is_implied(cx: &Context<'_>, lint: &str) -> bool {
    match lint {
        "dead_code" => !can_name_entries(cx),
        "unused_mut" => {
            cx.grammar.actions.iter().flat_map(|action| &action.labels).any(|(label, _)| label.is_mut)
        }
        "unused_variables" => cx.grammar.external.is_some(),
        _ => false,
    }
}

fn has_any(cx: &Context<'_>, triggers: &[&str]) -> bool {
    let is_trigger = |tree: &TokenTree| match tree {
        TokenTree::Ident(word) => triggers.contains(&word.to_string().as_str()),
        TokenTree::Punct(punct) => triggers.iter().any(|trigger| trigger.starts_with(punct.as_char())),
        _ => false,
    };
    cx.grammar.code_blocks().any(|code| any_token(cx.tokens(code), &mut |tree| is_trigger(tree)))
}
