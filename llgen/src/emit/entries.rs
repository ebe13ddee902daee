//! The public functions: `parse_*`, `recover_*`, `tree_*` and `complete_*`.

use super::code::{doc, number};
use super::context::Context;
use super::names::entry_function;
use super::parts::Parts;
use super::{descent, lexer, lints, states, table, vocabulary};
use crate::analysis::plan::Table;
use crate::front::grammar::Backend;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// Each public function calls a private one, which can see the module `__`.
pub fn emit(cx: &Context<'_>, parts: &mut Parts) {
    let (grammar, runtime) = (cx.grammar, cx.runtime());
    let errors = quote!(#runtime::__private::v5::Vec<#runtime::Error>);
    for (index, &entry) in grammar.entries.iter().enumerate() {
        let (rule, ty) = (&grammar.rules[entry], cx.ty(grammar.rules[entry].ty));
        let mut add = |verb: &str, text: &[&str], result: TokenStream, body: TokenStream| {
            let text = text.iter().map(|line| line.replace("RULE", &rule.name));
            let own = rule.doc.iter().cloned().chain(rule.doc.first().map(|_| String::new()));
            let function = Function {
                name: entry_function(verb, rule),
                doc: doc(&own.chain(text).collect::<Vec<_>>()),
                result,
                lexer: lexer(cx, index, verb == "parse"),
                takes_offset: verb == "complete",
                body,
            };
            function.emit(cx, parts);
        };
        add(
            "parse",
            &[
                "Parses the whole input as `RULE`.",
                "",
                "# Errors",
                "",
                "The first syntax error or failed action.",
            ],
            quote!(::core::result::Result<#ty, #runtime::Error>),
            parse_body(cx, index),
        );
        if grammar.recovers() {
            let text = [
                "Parses the whole input as `RULE`, going on after errors.",
                "",
                "There is no value if an error outside every rule with `#[recover]` leaves it in doubt.",
            ];
            add("recover", &text, quote!((::core::option::Option<#ty>, #errors)), recover_body(cx, index));
        }
        if grammar.options.tree {
            let text = [
                "Parses the whole input as `RULE`, into a tree whose leaves spell it exactly, going on after errors.",
            ];
            add("tree", &text, quote!((#runtime::Tree<'input, Kind>, #errors)), table::tree_entry(cx, index));
        }
        if grammar.options.complete.is_some() {
            let text = [
                "What can stand at the byte `offset` of an input for `RULE`. Mistakes before it are repaired.",
            ];
            add("complete", &text, quote!(#runtime::Completion<Kind>), table::complete_entry(cx, index));
        }
    }
}

fn parse_body(cx: &Context<'_>, index: usize) -> TokenStream {
    let explain = vocabulary::explain(cx, index);
    let parse = match (cx.states, cx.backend()) {
        (Some(verified), _) => return states::entry(cx, &verified.table, index, &explain),
        (None, Backend::Table) => table::parse_entry(cx, index),
        (None, _) => descent::entry(cx, index),
    };
    let finish = if cx.plan.scans() { quote!(finish_scanning) } else { quote!(finish) };
    quote!(let p = &mut __::parser(input, lexer); #parse __::#finish(p, value).map_err(#explain))
}

/// Where nobody could tell that an input is parsed twice, the faster `parse_*` goes first.
fn recover_body(cx: &Context<'_>, index: usize) -> TokenStream {
    let (grammar, recover) = (cx.grammar, table::recover_entry(cx, index));
    if grammar.external.is_some() || grammar.parse_runs_user_code() {
        return recover;
    }
    let name = format_ident!("{}", entry_function("parse", &grammar.rules[grammar.entries[index]]));
    let parse = cx.own_call(&name, Some(quote!(input)), []);
    quote! {
        if let __::Ok(value) = #parse {
            return (__::Some(value), __::Vec::new());
        }
        #recover
    }
}

/// The lexer for entry `index`, for `parse_*` or else for the functions that recover.
fn lexer(cx: &Context<'_>, index: usize, is_for_parse: bool) -> TokenStream {
    let uses_tokenizer = if is_for_parse { cx.parses_by_tokenizer() } else { cx.recovers_by_tokenizer() };
    if let Some(ty) = cx.external() {
        let (classify, looks_ahead) =
            (cx.call(&format_ident!("classify"), [quote!(token)]), cx.looks_ahead());
        let adapter =
            if cx.grammar.reports_lexer_errors { quote!(ExternalWithErrors) } else { quote!(External) };
        quote!(__::#adapter::<_, _, #looks_ahead>::new(tokens, |token: &#ty| Self::#classify))
    } else {
        let start = number(Table::start(index));
        lexer::new(cx, uses_tokenizer, &quote!(#start))
    }
}

struct Function {
    name: String,
    doc: TokenStream,
    result: TokenStream,
    lexer: TokenStream,
    takes_offset: bool,
    /// It sees `input` and `lexer`.
    body: TokenStream,
}

impl Function {
    fn emit(self, cx: &Context<'_>, parts: &mut Parts) {
        let Self { name, doc, result, lexer, takes_offset, body } = self;
        let name = format_ident!("{name}");
        let mut leading = vec![("input", quote!(&'input str))];
        leading.extend(takes_offset.then(|| ("offset", quote!(usize))));
        if let Some(ty) = cx.external() {
            let runtime = cx.runtime();
            let bound = match cx.grammar.reports_lexer_errors {
                true => quote!(::core::convert::Into<#runtime::__private::v5::ActionError>),
                false => quote!(::core::marker::Sized),
            };
            let item = quote!((::core::result::Result<#ty, impl #bound>, ::core::ops::Range<usize>));
            leading.push(("tokens", quote!(impl ::core::iter::IntoIterator<Item = #item>)));
        }
        let types: Vec<&TokenStream> = leading.iter().map(|(_, ty)| ty).collect();
        let names = leading.iter().map(|(name, _)| format_ident!("{name}"));
        let private = cx.own_signature(&name, quote!(#(#names: #types),*), [], &result);
        parts.functions.extend(quote!(#private { let lexer = #lexer; #body }));

        // The public function is in the user's scope, where `input` may be the name of a constant or a variant.
        let names: Vec<_> = leading.iter().map(|(name, _)| format_ident!("__{name}")).collect();
        let parameters = names.iter().zip(types).map(|(name, ty)| quote!(#name: #ty));
        let signature = cx.signature(&name, parameters.chain(cx.user_parameters()), &result);
        let arguments = names.iter().chain(cx.parameters.values.iter().map(|each| &each.name));
        let call = cx.call(&name, arguments.map(|name| quote!(#name)));
        let (skip, parser) = (cx.keep_format(), &cx.names.parser);
        let allow = lints::public_item(cx, &quote!(non_snake_case, private_interfaces));
        parts.public.extend(quote!(#doc #skip #allow pub #signature { #parser::#call }));
        parts.uses_of_functions.extend(lints::mark_used(cx, &quote!(#name)));
    }
}
