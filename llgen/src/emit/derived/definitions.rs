//! The structs and enums.

use super::name;
use crate::emit::code::doc;
use crate::emit::types::{self, Scope};
use crate::front::grammar::derived::{Form, Node, Settings, Shape, Variant};
use crate::front::grammar::{Grammar, Rust, Type};
use crate::front::syntax::MacroInput;
use crate::support::bnf::RuleId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashSet;

/// The types that the module imports from the runtime, and where people know them from.
const STANDARD: [(&str, &str); 6] = [
    ("Box", "std::boxed"),
    ("Option", "std::option"),
    ("Span", "llgen_runtime"),
    ("Spanned", "llgen_runtime"),
    ("String", "std::string"),
    ("Vec", "std::vec"),
];
/// What an enum of literals always derives, besides `Debug`.
const OF_LITERALS: [&str; 4] = ["Clone", "Copy", "PartialEq", "Eq"];

/// The scope inside `mod ast`.
pub struct Module<'a> {
    grammar: &'a Grammar,
    settings: &'a Settings,
    macro_input: &'a MacroInput,
    /// The path of the runtime's interface. `None` in a listing for people.
    runtime: Option<TokenStream>,
    /// The names of the derived types, which hide any others.
    own: FxHashSet<&'a str>,
}

impl Scope for Module<'_> {
    fn tokens(&self, code: &Rust) -> TokenStream {
        self.macro_input.tokens(code)
    }

    fn standard(&self, text: &str) -> TokenStream {
        let known = || STANDARD.iter().find(|each| each.0 == text).and_then(|each| each.1.parse().ok());
        let (module, name) = (self.runtime.clone().or_else(known), name(text));
        if self.own.contains(text) { quote!(#module::#name) } else { quote!(#name) }
    }

    fn derived_prefix(&self) -> TokenStream {
        TokenStream::new()
    }

    fn user_name(&self, name: &Ident) -> Option<TokenStream> {
        match name.to_string().as_str() {
            "ast" => Some(quote!(self)),
            "self" => Some(quote!(super)),
            "super" => Some(quote!(super::super)),
            text @ ("Box" | "Option" | "String" | "Vec") => Some(self.standard(text)),
            "Result" if self.own.contains("Result") => Some(quote!(::core::result::Result)),
            "Span" | "Spanned" | "Visit" | "VisitMut" if self.runtime.is_some() => Some(quote!(super::#name)),
            text => self.own.contains(text).then(|| quote!(super::#name)),
        }
    }
}

impl<'a> Module<'a> {
    pub fn new(
        grammar: &'a Grammar,
        settings: &'a Settings,
        macro_input: &'a MacroInput,
        runtime: Option<TokenStream>,
    ) -> Self {
        Self {
            grammar,
            settings,
            macro_input,
            runtime,
            own: grammar.derived.values().map(|node| node.name.as_str()).collect(),
        }
    }

    pub fn imports(&self) -> TokenStream {
        let names = STANDARD.iter().filter(|each| !self.own.contains(each.0)).map(|each| name(each.0));
        let is_users = |shape: &Shape| matches!(shape, Shape::Plain(ty) if matches!(self.grammar.types.get(*ty), Type::Rust(..)));
        let mut shapes =
            self.grammar.derived.values().flat_map(Node::fields).flat_map(|field| field.shape.descendants());
        let outer = (!self.settings.derives.is_empty() || shapes.any(is_users)).then(|| {
            quote!(
                use super::*;
            )
        });
        let runtime = &self.runtime;
        quote!(#outer use #runtime::{#(#names),*};)
    }

    pub fn definitions(&self) -> TokenStream {
        self.grammar.derived.iter().map(|(&id, node)| self.definition(id, node)).collect()
    }

    fn definition(&self, id: RuleId, node: &Node) -> TokenStream {
        let rule = &self.grammar.rules[id];
        let mut lines = rule.doc.clone();
        lines.extend(lines.first().map(|_| String::new()));
        let (derives, ty) = (self.derives(node), types::derived(self.grammar, id, self, &quote!('input)));
        if let (Form::Struct, [only]) = (node.form, node.variants.as_slice()) {
            lines.extend(only.doc.iter().cloned());
            let (doc, fields) = (doc(&lines), self.fields(only, &quote!(pub)));
            return quote!(#doc #derives pub struct #ty #fields);
        }
        lines.push(format!("The rule `{}`.", rule.name.replace('`', "")));
        let variants = node.variants.iter().map(|variant| {
            let (doc, name) = (doc(&variant.doc), name(&variant.name));
            let fields = (node.form == Form::Enum).then(|| self.fields(variant, &quote!()));
            quote!(#doc #name #fields)
        });
        let doc = doc(&lines);
        quote!(#doc #derives pub enum #ty { #(#variants),* })
    }

    fn derives(&self, node: &Node) -> TokenStream {
        let always: &[&str] = if node.form == Form::Literals { &OF_LITERALS } else { &[] };
        let asked = self.settings.derives.iter().filter(|each| !always.contains(&each.0.as_str()));
        let asked = asked.map(|(_, path)| {
            types::users(self.macro_input.tokens(path), &|first| {
                self.user_name(first).filter(|_| first == "self" || first == "super")
            })
        });
        // Without this, serde would let only the fields that are plain text borrow from its input.
        let lends = node.borrows && self.settings.serde_derives().any(|name| name == "Deserialize");
        let bound = lends.then(|| quote!(#[serde(bound(deserialize = "'de: 'input"))]));
        let always = always.iter().copied().map(name);
        quote!(#[derive(Debug #(, #always)* #(, #asked)*)] #bound)
    }

    fn fields(&self, variant: &Variant, visibility: &TokenStream) -> TokenStream {
        let (types, span) = (variant.fields.iter().map(|field| self.ty(&field.shape)), self.standard("Span"));
        if variant.is_tuple {
            let types = types.chain(variant.has_span.then_some(span));
            return quote!((#(#types),*));
        }
        let docs = variant.fields.iter().map(|field| doc(&field.doc));
        let names = variant.fields.iter().map(|field| name(&field.name));
        quote!({ #(#docs #visibility #names: #types,)* #[doc = " From the first token to the last."] #visibility span: #span })
    }

    fn ty(&self, shape: &Shape) -> TokenStream {
        let wrap = |outer: &str, inner: &Shape| {
            let (outer, inner) = (self.standard(outer), self.ty(inner));
            quote!(#outer<#inner>)
        };
        match shape {
            Shape::Plain(ty) => types::write(self.grammar, *ty, self),
            Shape::Owned => self.standard("String"),
            Shape::Flag => quote!(bool),
            Shape::Node(id) => types::derived(self.grammar, *id, self, &quote!('input)),
            Shape::Boxed(inner) | Shape::InBox(inner) => wrap("Box", inner),
            Shape::Option(inner) => wrap("Option", inner),
            Shape::List(inner) => wrap("Vec", inner),
            Shape::Spanned(inner) => wrap("Spanned", inner),
            Shape::Tuple(members) => {
                let members = members.iter().map(|member| self.ty(member));
                quote!((#(#members),*))
            }
        }
    }
}
