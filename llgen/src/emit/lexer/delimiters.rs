//! The runtime's `Delimiters`, and how a generated `Scanner` calls them.

use super::{step, table};
use crate::emit::Parts;
use crate::emit::context::Context;
use crate::front::lexer::Lexer;
use crate::support::bnf::{TokenId, TokenSet};
use llgen_runtime::__private::tools::{Delimited, Delimiters};
use proc_macro2::TokenStream;
use quote::quote;

pub fn emit(cx: &Context<'_>, lexer: &Lexer, parts: &mut Parts) {
    let tables = &lexer.delimiters.tables;
    if tables.is_empty() {
        return;
    }
    let lent = tables.lend();
    let Delimiters { tokens, groups, comment_modes, conditions, .. } = lent.borrowed();
    let name = |kind: u16| &cx.names.tokens[TokenId(kind.into())];
    let tokens = cx.data(tokens.iter().map(|&Delimited { kind, mode, noun, anchor, is_contextual, case, form }| {
        let anchor = anchor.map_or("None".to_owned(), |anchor| format!("Some(Anchor::{anchor:?})"));
        format!(
            "Delimited {{ kind: token::{}, mode: {mode}, noun: {noun:?}, anchor: {anchor}, is_contextual: {is_contextual}, \
             case: Case::{case:?},\n        form: Form::{form:?} }}",
            name(kind)
        )
    }));
    let groups = cx.data(groups.iter().map(|&(kind, group)| format!("(token::{}, {group:?})", name(kind))));
    let comment_modes = cx.data(comment_modes.iter().map(|each| format!("{each:?}")));
    let conditions = cx.data(conditions.iter().map(|each| format!("{each:?}")));
    let automaton = table(cx, &tables.automaton);
    parts.hidden.extend(quote! {
        pub static DELIMITERS: Delimiters =
            Delimiters { tokens: #tokens, groups: #groups, comment_modes: #comment_modes, automaton: #automaton, conditions: #conditions };
    });
}

/// A statement that changes `(kind, end)` where a delimited token opens. `mode` is an expression.
pub fn longest(cx: &Context<'_>, lexer: &Lexer, mode: &TokenStream) -> Option<TokenStream> {
    let arms = [false, true].into_iter().filter_map(|is_literal| {
        let tokens = lexer
            .delimiters
            .may_open
            .iter()
            .filter(|&token| cx.grammar.tokens[token].text().is_some() == is_literal);
        let tokens = Some(tokens.collect::<TokenSet>()).filter(|tokens| !tokens.is_empty())?;
        let pattern = cx.token_pattern(&tokens);
        Some(quote!(#pattern => __::DELIMITERS.longest(#mode, input, start, (kind, end), #is_literal),))
    });
    step(quote!((kind, end)), arms.collect())
}
