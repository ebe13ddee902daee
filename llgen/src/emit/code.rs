//! Small pieces of Rust that need to know nothing of the grammar.

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::quote;

pub fn number(value: impl TryInto<usize>) -> Literal {
    Literal::usize_unsuffixed(value.try_into().unwrap_or(usize::MAX))
}

pub fn numbers<T: TryInto<usize>>(values: impl IntoIterator<Item = T>) -> TokenStream {
    let values = values.into_iter().map(number);
    quote!(&[#(#values),*])
}

/// With `r#` if the name is a keyword.
pub fn identifier(name: &str, span: Span) -> Ident {
    let is_keyword =
        syn::parse2::<Ident>(TokenTree::Ident(Ident::new(name, span)).into()).is_err() || name == "gen";
    if is_keyword { Ident::new_raw(name, span) } else { Ident::new(name, span) }
}

pub fn doc(lines: &[String]) -> TokenStream {
    let lines = lines.iter().map(|line| doc_line(line));
    quote!(#(#[doc = #lines])*)
}

/// The text after `///`, with the characters that Rust does not allow in a comment escaped.
fn doc_line(text: &str) -> String {
    let mut line = String::with_capacity(text.len() + 1);
    line.extend((!text.is_empty()).then_some(' '));
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            line.extend(c.escape_default());
        } else {
            line.push(c);
        }
    }
    line
}

/// Forces inlining in optimised builds. In a debug build it would only make stack frames larger.
pub fn inline() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}
