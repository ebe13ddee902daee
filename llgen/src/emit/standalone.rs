//! A copy of the runtime as one module, for a parser that depends on no crate.

use crate::front::grammar::Grammar;
use crate::front::syntax::rewrite_tokens;
use llgen_runtime::__private::SOURCES;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

/// The module that only a grammar from LALRPOP needs.
const LALRPOP: &str = "lalrpop";

pub fn runtime(grammar: &Grammar) -> String {
    // The user's crate has no feature `serde`, but it has that crate if the grammar derives its traits.
    let derives = grammar.options.ast.iter().flat_map(|settings| settings.serde_derives());
    let derives = derives.map(|name| format_ident!("{name}"));
    let serde = quote!(#(#[derive(::serde::#derives)])*);
    let items = module("", 0, &serde);
    let is_mentioned =
        grammar.uses.iter().chain(grammar.action_code()).any(|code| code.spelling.contains(LALRPOP));
    let lalrpop = is_mentioned
        .then(|| module(LALRPOP, 1, &serde))
        .map(|items| quote!(pub mod lalrpop { extern crate alloc; #items }));
    let file = quote! {
        #[doc = " What the parser above needs and gives."]
        #[rustfmt::skip]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, dead_code, missing_docs, unreachable_pub, unused_imports)]
        #[allow(warnings, missing_copy_implementations, missing_debug_implementations, trivial_casts)]
        #[allow(unnameable_types, unused_extern_crates, unused_qualifications, unused_results)]
        pub mod llgen_runtime {
            #items
            #lalrpop

            #[doc(hidden)]
            pub mod __private {
                pub use super::interface::v5;
            }
        }
    };
    format!("\n{}", prettyplease::unparse(&syn::parse2(file).expect("the runtime is valid Rust")))
}

/// The items of the module in the folder or the file `path`, with its own modules written in place.
fn module(path: &str, depth: usize, serde: &TokenStream) -> TokenStream {
    let source = SOURCES.iter().find(|source| source.0 == path).map_or("", |source| source.1);
    let file = syn::parse_file(source).expect("the runtime is valid Rust");
    let items = file.items.into_iter().map(|item| match item {
        syn::Item::Mod(syn::ItemMod { ident, .. }) if ident == LALRPOP => quote!(),
        syn::Item::Mod(syn::ItemMod { vis, ident, content: None, .. }) => {
            let items = module(format!("{path}/{ident}").trim_start_matches('/'), depth + 1, serde);
            quote!(#vis mod #ident { extern crate alloc; #items })
        }
        // The root's other items are for those who use the runtime as a crate.
        _ if depth == 0 && !matches!(item, syn::Item::Use(_)) => quote!(),
        _ => relocated(item.into_token_stream(), depth, serde),
    });
    items.collect()
}

/// Makes paths from the crate's root relative, and drops doc comments, whose examples would be run as the user's.
fn relocated(tokens: TokenStream, depth: usize, serde: &TokenStream) -> TokenStream {
    let supers = (0..depth).map(|_| quote!(super));
    let root = if depth == 0 { quote!(self) } else { quote!(#(#supers)::*) };
    let replacement = |attribute: Option<&TokenTree>| {
        let Some(TokenTree::Group(group)) = attribute else { return None };
        let text = group.stream().to_string();
        let is_for_serde = text.starts_with("cfg_attr") && text.contains("serde");
        let is_replaced =
            group.delimiter() == Delimiter::Bracket && (is_for_serde || text.starts_with("doc"));
        is_replaced.then(|| if is_for_serde { serde.clone() } else { quote!() })
    };
    let is_hash =
        |tree: Option<&TokenTree>| matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == '#');
    rewrite_tokens(tokens, &|before, tree, after| match tree {
        TokenTree::Ident(name) if name == "crate" && after.is_none() => Some(quote!(in #root)),
        TokenTree::Ident(name) if name == "crate" => Some(root.clone()),
        _ if is_hash(Some(tree)) => replacement(after),
        _ if is_hash(before) => replacement(Some(tree)).map(|_| quote!()),
        _ => None,
    })
}
