//! The parser of a state grammar: its tables, and the actions that run over a finished derivation.

use super::code::{doc, number, numbers};
use super::context::Context;
use super::parts::Parts;
use super::stacks;
use super::table::{act_call, act_function};
use crate::analysis::plan::{Action, Actions};
use crate::analysis::states::{Table, Verified};
use crate::support::bnf::TokenId;
use llgen_runtime::__private::tools::{NONE, Symbol};
use proc_macro2::TokenStream;
use quote::quote;

/// The body of `parse_*` for entry `index`.
pub fn entry(cx: &Context<'_>, table: &Table, index: usize, explain: &TokenStream) -> TokenStream {
    let start = number(table.start(index));
    let (declare, result) = (stacks::declare(cx), stacks::result(cx, index));
    let act = act_call(cx);
    quote! {
        let derivation = __::STATES.try_derive(#start, input, lexer, |_| {}).map_err(#explain)?;
        #declare
        derivation.replay(|p, action, token| #act).map(|()| #result)
    }
}

pub fn emit(cx: &Context<'_>, Verified { analysis, table }: &Verified, parts: &mut Parts) {
    let mut actions = Actions::default();
    actions.all.extend(table.blocks.iter().cloned().map(Action::Block));
    act_function(cx, &actions, parts);

    let productions = table.productions.iter().map(|production| {
        let (to, name) = (optional(production.to), optional(production.name));
        let body = production.body.iter().map(|&each| symbol(cx, each));
        quote!(Production { to: #to, name: #name, body: &[#(#body),*] })
    });
    let system = &analysis.system;
    let states: Vec<String> =
        system.states.entries().map(|(id, name)| format!("{} `{}`", id.0, name.text)).collect();
    let doc = doc(&[format!("The states are {}.", states.join(", "))]);
    let (rows, predictions) =
        (numbers(table.rows.iter().copied()), numbers(table.predictions.iter().copied()));
    let [state_count, token_count, depth] =
        [system.states.len(), cx.grammar.tokens.len(), system.depth].map(number);
    parts.hidden.extend(quote! {
        #doc
        pub static STATES: StateTable = StateTable {
            productions: &[#(#productions),*],
            rows: #rows,
            predictions: #predictions,
            state_count: #state_count,
            token_count: #token_count,
            depth: #depth,
            language: &LANGUAGE,
        };
    });
}

fn optional(value: u16) -> TokenStream {
    let number = number(value);
    if value == NONE { quote!(NONE) } else { quote!(#number) }
}

fn symbol(cx: &Context<'_>, symbol: Symbol) -> TokenStream {
    let (variant, value) = match symbol {
        Symbol::Token(token) => {
            let name = &cx.names.tokens[TokenId(token.into())];
            return quote!(Symbol::Token(token::#name));
        }
        Symbol::Rule(rule) => (quote!(Rule), number(rule)),
        Symbol::Group(group) => (quote!(Group), number(group)),
        Symbol::Act(action) => (quote!(Act), number(action)),
    };
    quote!(Symbol::#variant(#value))
}
