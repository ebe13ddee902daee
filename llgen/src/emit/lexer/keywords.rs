//! Looks an identifier up among the keywords: by a perfect hash if it has at most eight bytes, and else by comparison.

use crate::emit::Parts;
use crate::emit::code::{inline, number};
use crate::emit::context::Context;
use crate::support::bnf::TokenId;
use llgen_runtime::__private::tools::{keyword_slot, packed};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::BTreeMap;

/// How many factors are tried for each size of table.
const TRIES: u64 = 2_000;
const MOST_SLOTS: usize = 1_024;

/// The arm that turns the kind `host` into that of the keyword from `start` to `end`, if it is one.
pub fn emit(cx: &Context<'_>, host: TokenId, keywords: &[TokenId], parts: &mut Parts) -> TokenStream {
    let (name, compare, inline) =
        (format_ident!("keyword_{}", host.0), format_ident!("compare_{}", host.0), inline());
    let (comparison, hashed) = (by_comparison(cx, host, keywords), by_hash(cx, host, keywords));
    parts.hidden.extend(quote! {
        #inline
        pub fn #name(bytes: &[u8], start: usize, end: usize) -> u16 {
            #hashed
            #compare(bytes.get(start..end).unwrap_or_default())
        }

        fn #compare(word: &[u8]) -> u16 { #comparison }
    });
    let kind = cx.token(host);
    quote!(#kind => __::#name(input.as_bytes(), start, end),)
}

fn by_comparison(cx: &Context<'_>, host: TokenId, keywords: &[TokenId]) -> TokenStream {
    let mut by_length: BTreeMap<usize, Vec<TokenStream>> = BTreeMap::new();
    for &id in keywords {
        let (token, name) = (&cx.grammar.tokens[id], &cx.names.tokens[id]);
        let text = token.text().unwrap_or_default().as_bytes();
        let bytes = Literal::byte_string(text);
        let test = if token.ignores_case {
            quote!(word.eq_ignore_ascii_case(#bytes))
        } else {
            quote!(word == #bytes)
        };
        by_length.entry(text.len()).or_default().push(quote!(if #test { return token::#name; }));
    }
    let arms = by_length.into_iter().map(|(length, tests)| {
        let length = number(length);
        quote!(#length => { #(#tests)* })
    });
    let host = &cx.names.tokens[host];
    quote!(match word.len() { #(#arms)* _ => {} } token::#host)
}

/// `None` if only some of the keywords ignore case, or no small perfect hash was found.
fn by_hash(cx: &Context<'_>, host: TokenId, keywords: &[TokenId]) -> Option<TokenStream> {
    let ignores_case = cx.grammar.tokens[*keywords.first()?].ignores_case;
    if keywords.iter().any(|&id| cx.grammar.tokens[id].ignores_case != ignores_case) {
        return None;
    }
    let texts = keywords
        .iter()
        .filter_map(|&id| Some((id, cx.grammar.tokens[id].text().filter(|text| text.len() <= 8)?)));
    let texts: Vec<(TokenId, String)> = texts
        .map(|(id, text)| (id, if ignores_case { text.to_ascii_lowercase() } else { text.to_owned() }))
        .collect();
    let (slots, factor) =
        perfect_hash(&texts.iter().map(|(_, text)| packed(text.as_bytes())).collect::<Vec<_>>())?;

    let entries = texts.iter().map(|(id, text)| {
        let (text, name) = (Literal::byte_string(text.as_bytes()), &cx.names.tokens[*id]);
        quote!((#text, token::#name))
    });
    let (slots, factor, host) = (number(slots), Literal::u64_unsuffixed(factor), &cx.names.tokens[host]);
    let word = if ignores_case { quote!(lowercase(word)) } else { quote!(word) };
    Some(quote! {
        static SHORT: Keywords<#slots> = Keywords::new(#factor, &[#(#entries),*]);
        if let Some(word) = short_word(bytes, start, end) {
            return SHORT.find(#word, end - start, token::#host);
        }
    })
}

/// A number of slots, and a factor that gives each word its own.
fn perfect_hash(words: &[u64]) -> Option<(usize, u64)> {
    let sizes =
        std::iter::successors(Some((2 * words.len()).next_power_of_two().max(2)), |slots| Some(slots * 2));
    sizes.take_while(|&slots| slots <= MOST_SLOTS).find_map(|slots| {
        let mut used_by = vec![0; slots];
        let factors = std::iter::successors(Some(0x9e37_79b9_7f4a_7c15_u64), |factor| {
            Some(factor.wrapping_mul(0x2545_f491_4f6c_dd1d).rotate_left(29) | 1)
        });
        let is_perfect = |&(attempt, factor): &(u64, u64)| {
            words.iter().all(|&word| {
                std::mem::replace(&mut used_by[keyword_slot(word, factor, slots)], attempt) != attempt
            })
        };
        (1..=TRIES).zip(factors).find(is_perfect).map(|(_, factor)| (slots, factor))
    })
}
