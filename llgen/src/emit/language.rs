//! `language()`: the parser of the first entry, with what the grammar says about names, colours and outlines.

use super::code::{doc, number};
use super::context::Context;
use super::names::entry_function;
use super::parts::Parts;
use super::{data, lexer, lints, table};
use crate::analysis::plan::{Nodes, Table, facts};
use crate::support::diagnostic::Problem;
use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};

pub fn emit(cx: &Context<'_>, table: &Table, parts: &mut Parts) -> Result<(), Problem> {
    let nodes = Nodes::marked(cx.grammar)?;
    let facts =
        cx.data_with_variants("Fact", facts(cx.grammar, &nodes).iter().map(|fact| format!("{fact:?}")));
    let nodes = data::nodes(cx, Some(&nodes), table, "MARKED_NODES", parts);
    parts.hidden.extend(quote! {
        pub static FACTS: &[Fact] = #facts;
        pub static MARKED: Recovery = Recovery { nodes: #nodes, ..RECOVERY };
    });

    let (runtime, start) = (cx.runtime(), number(Table::start(0)));
    let lexer = lexer::new(cx, true, &quote!(#start));
    let name = format_ident!("marked_tree");
    let result = quote!((__::MarkedTree, __::Vec<#runtime::Error>));
    let signature = cx.own_signature(&name, quote!(input: &'input str), [], &result);
    let body = table::marked_entry(cx);
    let with_defaults = |name| {
        let defaults = cx.parameters.values.iter().map(|parameter| default(&parameter.ty));
        cx.call(&name, [quote!(input)].into_iter().chain(defaults))
    };
    let tree = with_defaults(name);
    // A tree is built without actions, so it has neither their errors nor those of a derived tree's depth.
    let parse = if cx.grammar.has_failing_actions() || cx.grammar.options.ast.is_some() {
        let entry = &cx.grammar.rules[cx.grammar.entries[0]];
        let parse = with_defaults(format_ident!("{}", entry_function("parse", entry)));
        quote!({
            let (tree, mut errors) = Self::#tree;
            if errors.is_empty() {
                errors.extend(Self::#parse.err());
            }
            (tree, errors)
        })
    } else {
        quote!(Self::#tree)
    };
    parts.functions.extend(quote! {
        #signature { let lexer = #lexer; #body }

        fn language() -> #runtime::Language {
            __::LanguageParts {
                facts: __::FACTS,
                recovery: &__::MARKED,
                start: #start,
                lexer: |input| #lexer.erased(),
                parse: |input| #parse,
            }
            .language()
        }
    });

    let doc = doc(&[
        "The parser and all that the grammar says about its language, for the crate `llgen-language`."
            .to_owned(),
    ]);
    let (skip, allow, parser) =
        (cx.keep_format(), lints::public_item(cx, &quote!(non_snake_case)), &cx.names.parser);
    parts.public.extend(
        quote!(#doc #skip #allow #[must_use] pub fn language() -> #runtime::Language { #parser::language() }),
    );
    parts.uses_of_functions.extend(lints::mark_used(cx, &quote!(language)));
    Ok(())
}

/// A new value for a parameter of this type. A reference gets one to refer to, unless it has a default of its own.
fn default(ty: &TokenStream) -> TokenStream {
    let value = quote!(::core::default::Default::default());
    let mut trees = ty.clone().into_iter().peekable();
    let is_sign = |sign: char| move |tree: &TokenTree| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == sign);
    if trees.next_if(is_sign('&')).is_none() {
        return value;
    }
    if trees.next_if(is_sign('\'')).is_some() {
        trees.next();
    }
    match trees.next() {
        Some(TokenTree::Ident(word)) if word == "mut" => quote!(&mut #value),
        Some(TokenTree::Ident(word)) if word == "str" => value,
        Some(TokenTree::Group(_)) => value,
        _ => quote!(&#value),
    }
}
