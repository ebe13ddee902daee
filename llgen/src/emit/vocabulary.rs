//! The runtime's `Vocabulary`, and the call that turns a failed parse into an error by it.

use super::code::number;
use super::context::Context;
use super::data::optional;
use super::parts::Parts;
use super::{actions, lexer};
use crate::analysis::plan::{Rules, Table, Vocabulary};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// A closure from a `Failure` to an `Error`, for entry `index`.
pub fn explain(cx: &Context<'_>, index: usize) -> TokenStream {
    if !lexes_again(cx) {
        return quote!(|failure| __::VOCABULARY.explain_external(failure, input));
    }
    let start = number(Table::start(index));
    let call = cx.own_call(&format_ident!("explain"), Some(quote!(failure)), [quote!(#start), quote!(input)]);
    quote!(|failure| #call)
}

/// Whether a message needs the tokens before the error, for hints or to make the expected ones exact.
fn lexes_again(cx: &Context<'_>) -> bool {
    cx.lexer.is_some() && !(cx.grammar.options.plain_errors && Rules::are_notes_exact(cx.grammar, cx.plan))
}

/// What `explain` calls. All entries share it.
fn explain_function(cx: &Context<'_>) -> TokenStream {
    let holds = match cx.grammar.predicates.is_empty() {
        true => quote!(|_| true),
        false => {
            let call = cx.own_call(&format_ident!("holds"), Some(quote!(predicate)), []);
            quote!(|predicate| #call)
        }
    };
    let (runtime, lexer) = (cx.runtime(), lexer::new(cx, cx.parses_by_tokenizer(), &quote!(start)));
    let signature = cx.own_signature(
        &format_ident!("explain"),
        quote!(failure: __::Failure),
        [quote!(start: u16), quote!(input: &'input str)],
        &quote!(#runtime::Error),
    );
    quote!(#[cold] #signature { __::VOCABULARY.explain(failure, start, input, #lexer, &mut #holds) })
}

pub fn emit(cx: &Context<'_>, vocabulary: &Vocabulary, parts: &mut Parts) {
    let Vocabulary { words, multipart, automaton, rules } = vocabulary;
    let words = cx.data(words.iter().map(|word| {
        let quoting =
            word.quoting.as_ref().map(|quoting| format!(".quoting(Quoting::{:?})", quoting.borrowed()));
        format!(
            "word({:?}, TokenShape::{:?}, {}, {}){}",
            word.text,
            word.shape,
            optional(word.host),
            word.is_operator,
            quoting.unwrap_or_default()
        )
    }));
    let multipart = cx.data(multipart.iter().map(|each| {
        let (kind, state, noun) = (each.kind, each.state, &each.noun);
        format!(
            "Multipart {{ kind: {kind}, state: {state}, noun: {noun:?}, is_skip: {}, is_extended: {} }}",
            each.is_skip, each.is_extended
        )
    }));
    let automaton = lexer::table(cx, automaton);
    let rules = rules.map_or(quote!(None), |Rules { has_exact_notes, has_ordered_choices }| {
        quote!(Some(Rules::new(STEPS, TABLE.predictions, #has_exact_notes, #has_ordered_choices)))
    });
    let wording = if cx.grammar.options.plain_errors { quote!(PLAIN) } else { quote!(WITH_HINTS) };
    parts.hidden.extend(quote! {
        #[doc = " Only for error messages."]
        pub static VOCABULARY: Vocabulary = Vocabulary {
            language: &LANGUAGE,
            words: #words,
            multipart: #multipart,
            automaton: #automaton,
            rules: #rules,
            wording: Wording::#wording,
            static_names: LANGUAGE.names,
        };
    });
    if !lexes_again(cx) {
        return;
    }
    parts.functions.extend(explain_function(cx));
    if !cx.grammar.predicates.is_empty() {
        let arms =
            cx.grammar.predicates.entries().filter(|(_, code)| !code.mentions("peek")).map(|(id, _)| {
                let (number, call) = (number(id.0), actions::test_without_input(cx, id));
                quote!(#number => #call,)
            });
        let signature = cx.own_signature(&format_ident!("holds"), quote!(predicate: u16), [], &quote!(bool));
        parts.functions.extend(quote!(#signature { match predicate { #(#arms)* _ => true } }));
    }
}
