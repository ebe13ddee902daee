//! The types of values as Rust. How they are named depends on the scope that they are written in.

use super::code::identifier;
use crate::front::grammar::{Grammar, Rust, Type, TypeId};
use crate::front::syntax::{MacroInput, lex, rewrite_tokens, with_input_lifetime};
use crate::support::bnf::RuleId;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

pub trait Scope {
    /// The tokens of a type that the user wrote.
    fn tokens(&self, code: &Rust) -> TokenStream {
        lex(&code.spelling)
    }
    /// The path of `Option`, `Vec` or another type that the runtime exports.
    fn standard(&self, name: &str) -> TokenStream;
    /// What comes before the name of a derived type.
    fn derived_prefix(&self) -> TokenStream;
    /// What takes the place of the first name in a path that the user wrote, if anything.
    fn user_name(&self, _name: &Ident) -> Option<TokenStream> {
        None
    }
}

/// At the place where the parser is included, in its private part.
pub struct InParser<'a>(pub &'a MacroInput);

impl Scope for InParser<'_> {
    fn tokens(&self, code: &Rust) -> TokenStream {
        self.0.tokens(code)
    }

    fn standard(&self, name: &str) -> TokenStream {
        let name = format_ident!("{name}");
        quote!(__::#name)
    }

    fn derived_prefix(&self) -> TokenStream {
        quote!(ast::)
    }
}

pub fn write(grammar: &Grammar, id: TypeId, scope: &dyn Scope) -> TokenStream {
    let wrap = |outer: &str, inner: TypeId| {
        let (outer, inner) = (scope.standard(outer), write(grammar, inner, scope));
        quote!(#outer<#inner>)
    };
    match grammar.types.get(id) {
        Type::Unit | Type::Lexeme => quote!(()),
        Type::Text => quote!(&'input str),
        Type::Position => quote!(usize),
        Type::Option(inner) => wrap("Option", *inner),
        Type::List(inner) => wrap("Vec", *inner),
        Type::Spanned(inner) => wrap("Spanned", *inner),
        Type::Tuple(members) => {
            let members = members.iter().map(|&member| write(grammar, member, scope));
            quote!((#(#members),*))
        }
        Type::Derived(rule, _) => derived(grammar, *rule, scope, &quote!('input)),
        Type::Rust(_, bound) => {
            let written = scope.tokens(grammar.types.written(id));
            users(with_input_lifetime(written), &|name| {
                let argument = bound.iter().find(|(parameter, _)| name == parameter);
                argument.map(|&(_, ty)| write(grammar, ty, scope)).or_else(|| scope.user_name(name))
            })
        }
    }
}

/// The user's type or path, with the first name of each path in it replaced.
pub fn users(tokens: TokenStream, replace: &dyn Fn(&Ident) -> Option<TokenStream>) -> TokenStream {
    rewrite_tokens(tokens, &|before, tree, _| match (before, tree) {
        (Some(TokenTree::Punct(punct)), _) if matches!(punct.as_char(), ':' | '\'') => None,
        (_, TokenTree::Ident(name)) => replace(name),
        _ => None,
    })
}

pub fn derived(grammar: &Grammar, rule: RuleId, scope: &dyn Scope, lifetime: &TokenStream) -> TokenStream {
    let (node, prefix) = (&grammar.derived[&rule], scope.derived_prefix());
    let (name, lifetime) =
        (identifier(&node.name, Span::call_site()), node.borrows.then(|| quote!(<#lifetime>)));
    quote!(#prefix #name #lifetime)
}
