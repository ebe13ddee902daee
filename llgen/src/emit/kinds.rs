//! The public `Kind` enum of a grammar with `#![tree]` or `#![complete]`.

use super::code::{doc, number};
use super::context::Context;
use super::names::token_words;
use super::parts::Parts;
use crate::analysis::plan::Nodes;
use crate::support::bnf::TokenId;
use crate::support::case::{camel_case, snake_case};
use crate::support::unique::Unique;
use proc_macro2::Ident;
use quote::{format_ident, quote};
use rustc_hash::FxHashMap;

/// The enum, and the function from a node's tag to it.
pub fn emit(cx: &Context<'_>, nodes: &Nodes, parts: &mut Parts) {
    let grammar = cx.grammar;
    let mut taken = Unique::new("", 2);
    ["Error", "Skipped", "Self"].into_iter().for_each(|reserved| taken.reserve(reserved));
    let mut variants = Vec::new();
    let mut variant = |words: &str, sort: &str, description: String| -> Ident {
        let name = camel_case(words);
        let name = match name.chars().next().is_some_and(unicode_ident::is_xid_start) {
            true if taken.has(&name) => format!("{name}{sort}"),
            true => name,
            false => format!("{sort}{name}"),
        };
        let (name, doc) = (format_ident!("{}", taken.fresh(&name)), doc(&[description]));
        variants.push(quote!(#doc #name));
        name
    };

    let (mut arms, mut rules) = (Vec::new(), FxHashMap::default());
    for (id, rule) in grammar.rules.entries() {
        if rule.is_hidden && !grammar.entries.contains(&id) {
            continue;
        }
        // All uses of a parameterised rule are one kind.
        let written = grammar.rules[id].written_name();
        let name = rules
            .entry(written)
            .or_insert_with(|| variant(&snake_case(written), "Rule", format!("The rule `{written}`.")));
        let Some(last) = rule.alternatives.len().checked_sub(1) else { continue };
        let [first, last] = [0, last].map(|alternative| number(nodes.tag(id, alternative)));
        let last = (rule.alternatives.len() > 1).then(|| quote!(..=#last));
        arms.push(quote!(__::Tag::Rule(#first #last) => Kind::#name));
    }
    let (unnamed_skips, mut tokens): (Vec<TokenId>, Vec<TokenId>) = (grammar.tokens.ids())
        .filter(|&id| id > TokenId::SKIPPED)
        .partition(|&id| grammar.tokens[id].is_skip && grammar.tokens[id].name.is_none());
    tokens.sort_by_key(|&id| grammar.tokens[id].name.is_none());
    for id in tokens {
        let token = &grammar.tokens[id];
        let description =
            format!("The {} `` {} ``.", if token.is_skip { "skip" } else { "token" }, token.spelling());
        let (name, kind) = (variant(&token_words(token), "Token", description), cx.token(id));
        arms.push(quote!(__::Tag::Token(#kind) => Kind::#name));
    }

    let (skip, allow) = (cx.keep_format(), super::lints::public_item(cx, &quote!(non_camel_case_types)));
    let definition = quote! {
        #[doc = " What a node of the tree is: a rule or a token of the grammar."]
        #skip
        #allow
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Kind {
            #(#variants,)*
            #[doc = " Text between tokens."]
            Skipped,
            #[doc = " The node around tokens that recovery passed over, and text that is no token."]
            Error,
        }
    };
    // Only the tokenizer tells one skip from another.
    let skips = unnamed_skips.into_iter().filter(|_| cx.recovers_by_tokenizer()).map(|id| cx.token(id));
    parts.public.extend(definition);
    parts.functions.extend(quote! {
        fn kind(tag: __::Tag) -> Kind {
            match tag { #(#arms,)* __::Tag::Token(__::SKIPPED #(| #skips)*) => Kind::Skipped, _ => Kind::Error, }
        }
    });
}
