//! The token kinds, and what error messages need.

use super::code::{doc, number, numbers};
use super::context::Context;
use super::parts::Parts;
use crate::support::bnf::TokenSet;
use quote::quote;

pub fn emit(cx: &Context<'_>, parts: &mut Parts) {
    let kinds = cx.grammar.tokens.entries().map(|(id, token)| {
        let (name, value) = (&cx.names.tokens[id], number(id.0));
        let is_unnamed_regex = token.name.is_none() && token.literal.is_some() && token.text().is_none();
        let doc = is_unnamed_regex.then(|| doc(&[format!("`` {} ``", token.spelling())]));
        quote!(#doc pub const #name: u16 = #value;)
    });
    let sets = |sets: &[TokenSet]| {
        cx.data(sets.iter().map(|set| format!("&{:?}", set.iter().map(|item| item.0).collect::<Vec<_>>())))
    };
    let messages = &cx.plan.messages;
    let (names, order) = (&messages.names, numbers(messages.order.iter().copied()));
    let (named_rules, notes, nonassoc) =
        (sets(&messages.named_rules), sets(&messages.notes), sets(&messages.nonassoc));
    let (note_count, max_depth) = (number(messages.notes.len()), number(cx.grammar.options.max_depth));
    let (ty, lexer) = if cx.plan.scans() {
        (quote!(Buffered<L>), quote!(Buffered::new(lexer)))
    } else {
        (quote!(L), quote!(lexer))
    };
    parts.hidden.extend(quote! {
        pub mod token { #(#kinds)* }

        pub type Parser<'input, L> = Cursor<'input, #ty, [usize; #note_count]>;

        pub fn parser<L: Lexer>(input: &str, lexer: L) -> Parser<'_, L> {
            Cursor::new(input, #lexer, [0; #note_count], &LANGUAGE)
        }

        static LANGUAGE: Language = Language {
            names: &[#(#names),*],
            order: #order,
            named_rules: #named_rules,
            notes: #notes,
            nonassoc: #nonassoc,
            max_depth: #max_depth,
        };
    });
}
