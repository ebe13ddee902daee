//! The generated `Scanner`: a lexer that is all code, for tokens that depend only on the mode.

use super::{Mode, Pieces, by_mode, delimiters, shortcuts, start_mode, step};
use crate::emit::Parts;
use crate::emit::code::{inline, number};
use crate::emit::context::Context;
use crate::front::grammar::ModeChange;
use crate::front::lexer::{Lexer, StateId};
use crate::support::bnf::TokenSet;
use proc_macro2::TokenStream;
use quote::quote;

pub fn emit(cx: &Context<'_>, lexer: &Lexer, pieces: &Pieces, parts: &mut Parts) {
    let (Pieces { modes, keywords, extensions }, has_modes) = (pieces, cx.grammar.has_modes());
    let uses_table = modes.iter().any(Mode::needs_table);
    let fields =
        [has_modes.then(|| quote!(pub modes: Modes,)), uses_table.then(|| quote!(pub table: TableLexer,))];
    parts.hidden.extend(quote!(#[derive(Default)] pub struct Scanner { #(#fields)* }));

    let calls: Vec<TokenStream> = modes.iter().zip(&lexer.dfa.starts).map(longest).collect();
    let longest = by_mode(&quote!(self.modes.current), &calls);
    let (effects, looks_ahead, inline) = (effects(cx), cx.looks_ahead(), inline());
    let single = shortcuts::single(cx);
    let blanks = shortcuts::blanks(cx, lexer, parts);
    let delimited =
        delimiters::longest(cx, lexer, &if has_modes { quote!(self.modes.current) } else { quote!(0) });
    let found = delimited.as_ref().map(|_| {
        quote!(
            fn found(&self, input: &str, kind: u16, span: __::Span) -> __::Found {
                __::DELIMITERS.found(input, kind, span)
            }
        )
    });
    parts.hidden.extend(start_mode(cx).map(|mode| {
        quote! {
            impl Scanner {
                pub fn starting_at(start: u16) -> Self {
                    let mut scanner = Self::default();
                    scanner.modes.switch(#mode);
                    scanner
                }
            }
        }
    }));
    parts.impls.extend(quote! {
        impl __::Lexer for __::Scanner {
            type Value = ();
            const LOOKS_AHEAD: bool = #looks_ahead;

            #single

            #inline
            fn next<const ALL: bool>(&mut self, input: &str, mut start: usize) -> __::Lexeme<()> {
                #blanks
                let (kind, end) = #longest;
                #keywords #delimited #extensions #effects
                __::Lexeme { kind, start, end, value: () }
            }

            #found
        }
    });
}

/// The expression for the kind and end of the token at `start`.
fn longest((mode, start): (&Mode, &StateId)) -> TokenStream {
    let state = number(start.0);
    let by_table = quote!(self.table.longest(&__::AUTOMATON, #state, input, start));
    match &mode.function {
        None => by_table,
        Some(name) if mode.can_overshoot => quote! {
            match if self.table.is_needed() { (__::NONE, start) } else { __::#name(input, start) } {
                (__::NONE, _) => #by_table,
                found => found,
            }
        },
        Some(name) => quote!(__::#name(input, start)),
    }
}

/// A statement that changes the mode, and makes every skip `SKIPPED`.
fn effects(cx: &Context<'_>) -> Option<TokenStream> {
    let changes = cx.grammar.tokens.entries().filter_map(|(id, token)| {
        let (kind, change) = (cx.token(id), token.mode_change?);
        let (method, mode) = match change {
            ModeChange::Pop => return Some(quote!(#kind => self.modes.pop(kind),)),
            ModeChange::Push(mode) => (quote!(push), number(mode.0)),
            ModeChange::Switch(mode) => (quote!(switch), number(mode.0)),
        };
        Some(quote!(#kind => { self.modes.#method(#mode); kind }))
    });
    let skips: TokenSet =
        cx.grammar.tokens.entries().filter(|(_, token)| token.is_skip).map(|(id, _)| id).collect();
    let skips =
        (!skips.is_empty()).then(|| cx.token_pattern(&skips)).map(|skips| quote!(#skips => __::SKIPPED,));
    step(quote!(kind), changes.chain(skips).collect())
}
