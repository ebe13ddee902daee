//! The lexer: direct code for the automaton, and around it keywords, `#[extend]`, modes and skipping.

mod bytes;
mod chains;
mod components;
mod defaults;
mod direct;
mod keywords;
mod runs;
mod shortcuts;
mod states;

use super::Parts;
use super::code::{inline, number, numbers};
use super::context::Context;
use crate::front::grammar::{ModeChange, Token};
use crate::front::lexer::Lexer;
use crate::support::bnf::TokenSet;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use runs::Runs;
use states::{Classes, States};

pub fn emit(cx: &Context<'_>, parts: &mut Parts) {
    match cx.lexer {
        Some(lexer) => built_in(cx, lexer, parts),
        None => external(cx, parts),
    }
}

fn external(cx: &Context<'_>, parts: &mut Parts) {
    let arms = cx.grammar.tokens.entries().filter_map(|(id, token)| {
        let (pattern, kind) = (&token.pattern.as_ref()?.tokens, cx.token(id));
        let pattern =
            if pattern.to_string().starts_with('&') { pattern.clone() } else { quote!(&(#pattern)) };
        Some(quote!(#pattern if return #kind => {}))
    });
    let ty = cx.grammar.external.as_ref().map(|ty| &ty.tokens);
    let signature = cx.signature(&format_ident!("classify"), [quote!(__token: &#ty)], &quote!(u16));
    let doc =
        " The kind of a token. Each arm returns from its guard, so that no pattern moves what it binds.";
    let body = quote!({ match __token { #(#arms)* _ => {} } __::INVALID });
    parts.add_user_function(&[], quote!(#[doc = #doc] #[inline] #signature #body));
}

fn built_in(cx: &Context<'_>, lexer: &Lexer, parts: &mut Parts) {
    let has_modes =
        cx.grammar.modes.len() > 1 || cx.grammar.tokens.iter().any(|token| token.mode_change.is_some());
    let (scan, uses_table) = scan(cx, lexer, has_modes, parts);
    let fields =
        [has_modes.then(|| quote!(pub modes: Modes,)), uses_table.then(|| quote!(pub doomed: Doomed,))];
    parts.hidden.extend(quote!(#[derive(Default)] pub struct Scanner { #(#fields)* }));

    let with =
        |wanted: fn(&Token) -> bool| cx.grammar.tokens.entries().filter(move |(_, token)| wanted(token));
    let keywords = lexer.keywords.iter().map(|(&host, keywords)| keywords::emit(cx, host, keywords, parts));
    let keywords = step(quote!(kind), keywords.collect());
    let extensions = with(|token| token.extend.is_some()).map(|(id, token)| {
        let (kind, path) = (cx.token(id), token.extend.as_ref().map(|path| &path.tokens));
        // Through a function, so that the user's path cannot mean one of the locals here.
        let name = format_ident!("extend_{}", id.0);
        parts
            .user_impls
            .extend(quote!(impl __::Scanner { fn #name() -> fn(&str, &str) -> __::Option<usize> { #path } }));
        quote!(#kind => __::extend(input, (kind, start, end), Self::#name()),)
    });
    let extensions = step(quote!((kind, end)), extensions.collect());
    let mut effects: Vec<TokenStream> = (with(|token| token.mode_change.is_some())
        .filter_map(|(id, token)| Some((cx.token(id), token.mode_change?))))
    .map(|(kind, change)| match change {
        ModeChange::Pop => quote!(#kind => self.modes.pop(kind),),
        ModeChange::Push(mode) | ModeChange::Switch(mode) => {
            let (method, mode) = (
                if matches!(change, ModeChange::Push(_)) { quote!(push) } else { quote!(switch) },
                number(mode.0),
            );
            quote!(#kind => { self.modes.#method(#mode); kind })
        }
    })
    .collect();
    let skips: TokenSet = with(|token| token.is_skip).map(|(id, _)| id).collect();
    if !skips.is_empty() {
        let skips = cx.token_pattern(&skips);
        effects.push(quote!(#skips => __::SKIPPED,));
    }
    let (effects, looks_ahead, inline) = (step(quote!(kind), effects), cx.looks_ahead(), inline());
    // The fast paths do not look at the current mode.
    let single = (!has_modes).then(|| shortcuts::single_bytes(cx, lexer, parts));
    let blanks = (!has_modes).then(|| shortcuts::blanks(cx, lexer, parts));
    parts.impls.extend(quote! {
        impl __::Lexer for __::Scanner {
            type Value = ();
            const LOOKS_AHEAD: bool = #looks_ahead;

            #single

            #inline
            fn next<const ALL: bool>(&mut self, input: &str, mut start: usize) -> __::Lexeme<()> {
                #blanks
                let (kind, end) = #scan;
                #keywords #extensions #effects
                __::Lexeme { kind, start, end, value: () }
            }
        }
    });
}

/// A statement that changes `changed` for some kinds.
fn step(changed: TokenStream, arms: Vec<TokenStream>) -> Option<TokenStream> {
    (!arms.is_empty()).then(|| quote!(let #changed = match kind { #(#arms)* _ => #changed };))
}

/// The expression for the kind and end of the token at `start`, and whether it needs the table scanner.
fn scan(cx: &Context<'_>, lexer: &Lexer, has_modes: bool, parts: &mut Parts) -> (TokenStream, bool) {
    let (dfa, classes, mut runs) = (&lexer.dfa, Classes::new(&lexer.dfa), Runs::default());
    let (mut uses_table, mut uses_classes, mut modes) = (false, false, Vec::new());
    for (mode, &start) in dfa.starts.entries() {
        let (mut states, state) = (States::new(dfa, &classes, start), number(start.0));
        defaults::add(&mut states, dfa, &classes);
        chains::join(&mut states);
        let by_table = quote!(self.doomed.scan(&__::AUTOMATON, #state, input, start));
        let (name, inline) = (format_ident!("scan_{}", mode.0), inline());
        let code = direct::emit(cx, &states, &mut runs);
        uses_table |= code.is_none() || states.can_overshoot();
        uses_classes |= states.reads_classes();
        modes.push(match &code {
            None => by_table,
            Some(_) if states.can_overshoot() => quote! {
                match if self.doomed.is_empty() { __::#name(input, start) } else { (__::NONE, start) } {
                    (__::NONE, _) => #by_table,
                    found => found,
                }
            },
            Some(_) => quote!(__::#name(input, start)),
        });
        parts.hidden.extend(
            code.map(
                |code| quote!(#inline pub fn #name(input: &str, start: usize) -> (u16, usize) { #code }),
            ),
        );
    }
    parts.hidden.extend(runs.tables());

    let tables = dfa.tables();
    if uses_table || uses_classes {
        let (starts, classes) = (numbers(tables.starts), numbers(tables.classes));
        parts
            .hidden
            .extend(quote!(static CLASS_STARTS: &[u32] = #starts; static CLASSES: &[u16] = #classes;));
    }
    if uses_table {
        let [ascii_classes, accepts] = [tables.ascii_classes, tables.accepts].map(numbers);
        let next = cx.rows(&tables.next, dfa.alphabet.count);
        let class_count = number(dfa.alphabet.count);
        parts.hidden.extend(quote! {
            pub static AUTOMATON: Automaton = Automaton {
                ascii_classes: #ascii_classes, starts: CLASS_STARTS, classes: CLASSES, class_count: #class_count, next: #next, accepts: #accepts,
            };
        });
    }
    let main = modes.remove(0);
    let numbers = (1..=modes.len()).map(number);
    (
        if has_modes {
            quote!(match self.modes.current { #(#numbers => #modes,)* _ => #main })
        } else {
            main
        },
        uses_table,
    )
}
