//! `Visit`, `VisitMut`, their `walk_*` functions, and the methods of the derived types.
//!
//! They are in a module of their own, which sees none of the user's names.

use super::{name, variant_path};
use crate::emit::code::number;
use crate::emit::types::{self, Scope};
use crate::front::grammar::Grammar;
use crate::front::grammar::derived::{Form, Node, Shape, Variant};
use crate::support::bnf::RuleId;
use crate::support::case::snake_case;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

struct Inner;

impl Scope for Inner {
    fn standard(&self, text: &str) -> TokenStream {
        let name = name(text);
        quote!(#name)
    }

    fn derived_prefix(&self) -> TokenStream {
        quote!(super::)
    }
}

/// One of the two traits.
struct Visitor<'a> {
    grammar: &'a Grammar,
    is_mut: bool,
    /// The trait's lifetime parameter. `VisitMut` needs none if no type borrows.
    lifetime: Option<TokenStream>,
}

/// The public names, and the items.
pub fn emit(grammar: &Grammar) -> (Vec<Ident>, TokenStream) {
    let shared = Visitor { grammar, is_mut: false, lifetime: Some(quote!('ast)) };
    let borrows = grammar.derived.values().any(|node| node.borrows);
    let mutable = Visitor { grammar, is_mut: true, lifetime: borrows.then(|| quote!('input)) };
    let (mut names, mut items) = (vec![name("Visit"), name("VisitMut")], TokenStream::new());
    for visitor in [&shared, &mutable] {
        names.extend(grammar.derived.keys().map(|&id| visitor.function("walk", id)));
        items.extend(visitor.definition());
        items.extend(grammar.derived.iter().map(|(&id, node)| visitor.walk(id, node)));
    }
    let with_spans = grammar.derived.iter().filter(|(_, node)| node.form != Form::Literals);
    items.extend(with_spans.map(|(&id, node)| methods(&mutable, id, node)));
    let lifetime = borrows.then(|| quote!(<'_>));
    items.extend(quote! {
        struct ClearSpans;

        impl VisitMut #lifetime for ClearSpans {
            fn each_span(&mut self, span: &mut Span) {
                *span = Span::default();
            }
        }
    });
    (names, items)
}

impl Visitor<'_> {
    fn function(&self, verb: &str, id: RuleId) -> Ident {
        let suffix = if self.is_mut { "_mut" } else { "" };
        format_ident!("{verb}_{}{suffix}", snake_case(&self.grammar.derived[&id].name).trim_end_matches('_'))
    }

    /// The trait with its lifetime.
    fn name(&self) -> TokenStream {
        let lifetime = self.lifetime.as_ref().map(|lifetime| quote!(<#lifetime>));
        if self.is_mut { quote!(VisitMut #lifetime) } else { quote!(Visit #lifetime) }
    }

    fn reference(&self, id: RuleId) -> TokenStream {
        let ty = types::derived(self.grammar, id, &Inner, &self.lifetime.clone().unwrap_or_default());
        if self.is_mut { quote!(&mut #ty) } else { quote!(&'ast #ty) }
    }

    fn definition(&self) -> TokenStream {
        let methods = self.grammar.derived.iter().map(|(&id, node)| {
            let (visit, walk, reference) =
                (self.function("visit", id), self.function("walk", id), self.reference(id));
            let doc = format!(" Called for each `{}`. By default it calls `{walk}`.", node.name);
            quote!(#[doc = #doc] fn #visit(&mut self, node: #reference) { #walk(self, node); })
        });
        let (doc, each_span) = match self.is_mut {
            false => (" Walks a tree. Override the methods for the types that matter to you.", None),
            true => (
                " Walks a tree and may change it. Override the methods for the types that matter to you.",
                Some(quote!(
                    #[doc = " Called for each span."]
                    fn each_span(&mut self, _span: &mut Span) {}
                )),
            ),
        };
        let name = self.name();
        quote!(#[doc = #doc] pub trait #name { #(#methods)* #each_span })
    }

    fn walk(&self, id: RuleId, node: &Node) -> TokenStream {
        let arms = node.variants.iter().filter_map(|variant| {
            let visits: Vec<TokenStream> =
                variant.fields.iter().map(|field| self.visit(&field.shape, &binding(&field.name))).collect();
            let binds_span = self.is_mut && variant.has_span;
            let pattern = pattern(node, variant, &|index| !visits[index].is_empty(), binds_span);
            let span = binds_span.then(|| quote!(visitor.each_span(span);));
            let body = quote!(#(#visits)* #span);
            (!body.is_empty()).then_some((pattern, body))
        });
        let (patterns, bodies): (Vec<_>, Vec<_>) = arms.unzip();
        let others = (patterns.len() < node.variants.len()).then(|| quote!(_ => {}));
        let body = match (patterns.as_slice(), bodies.as_slice(), &others) {
            ([], ..) => quote!(let _ = (visitor, node);),
            ([pattern], [body], None) => quote!(let #pattern = node; #body),
            _ => quote!(match node { #(#patterns => { #bodies })* #others }),
        };
        let (walk, name, reference) = (self.function("walk", id), self.name(), self.reference(id));
        let lifetime = self.lifetime.as_ref().map(|lifetime| quote!(#lifetime,));
        let doc = format!(" Visits the children of a `{}`, in the order of its fields.", node.name);
        quote!(#[doc = #doc] pub fn #walk<#lifetime V: #name + ?Sized>(visitor: &mut V, node: #reference) { #body })
    }

    /// The statements that visit all within `value`, a reference. There are none if it holds nothing to visit.
    fn visit(&self, shape: &Shape, value: &TokenStream) -> TokenStream {
        let borrow = if self.is_mut { quote!(&mut) } else { quote!(&) };
        let each = |inner: &Shape, head: TokenStream| {
            let body = self.visit(inner, &quote!(item));
            if body.is_empty() { body } else { quote!(#head { #body }) }
        };
        let part = |member: TokenStream, inner: &Shape| {
            let body = self.visit(inner, &quote!(part));
            if body.is_empty() { body } else { quote!({ let part = #borrow #value.#member; #body }) }
        };
        match shape {
            Shape::Plain(_) | Shape::Owned | Shape::Flag => TokenStream::new(),
            Shape::Node(id) => {
                let visit = self.function("visit", *id);
                quote!(visitor.#visit(#value);)
            }
            Shape::Boxed(inner) | Shape::InBox(inner) => self.visit(inner, value),
            Shape::Option(inner) => each(inner, quote!(if let Some(item) = #value)),
            Shape::List(inner) => each(inner, quote!(for item in #value)),
            Shape::Spanned(inner) => {
                let inner = part(quote!(value), inner);
                let span = self.is_mut.then(|| quote!(visitor.each_span(&mut #value.span);));
                quote!(#inner #span)
            }
            Shape::Tuple(members) => {
                let indices = (0..members.len()).map(number);
                members.iter().zip(indices).map(|(member, index)| part(quote!(#index), member)).collect()
            }
        }
    }
}

/// The variable for a field. The suffix keeps it apart from `visitor` and `node`.
fn binding(field: &str) -> TokenStream {
    let name = format_ident!("{field}_field");
    quote!(#name)
}

/// Matches the variant, and binds the fields at the indices for which `binds` holds.
fn pattern(node: &Node, variant: &Variant, binds: &dyn Fn(usize) -> bool, binds_span: bool) -> TokenStream {
    let path = variant_path(node, variant);
    let (fields, span) = (variant.fields.iter().enumerate(), binds_span.then(|| quote!(span,)));
    if variant.is_tuple {
        let fields = fields.map(|(index, field)| if binds(index) { binding(&field.name) } else { quote!(_) });
        let span = span.or_else(|| variant.has_span.then(|| quote!(_)));
        return quote!(super::#path(#(#fields,)* #span));
    }
    let (names, bindings): (Vec<_>, Vec<_>) = fields
        .filter(|&(index, _)| binds(index))
        .map(|(_, field)| (name(&field.name), binding(&field.name)))
        .unzip();
    quote!(super::#path { #(#names: #bindings,)* #span .. })
}

fn methods(mutable: &Visitor<'_>, id: RuleId, node: &Node) -> TokenStream {
    let arms = node.variants.iter().map(|variant| {
        let pattern = pattern(node, variant, &|_| !variant.has_span, variant.has_span);
        match variant.fields.first().filter(|_| !variant.has_span).map(|only| binding(&only.name)) {
            Some(inner) => quote!(#pattern => #inner.span(),),
            None => quote!(#pattern => *span,),
        }
    });
    let span = if node.form == Form::Struct { quote!(self.span) } else { quote!(match self { #(#arms)* }) };
    let (ty, visit) =
        (types::derived(mutable.grammar, id, &Inner, &quote!('_)), mutable.function("visit", id));
    quote! {
        impl #ty {
            #[doc = " From the first token to the last."]
            #[must_use]
            pub fn span(&self) -> Span { #span }

            #[doc = " Sets every span in it to `0..0`, for comparing trees."]
            pub fn clear_spans(&mut self) { ClearSpans.#visit(self); }
        }
    }
}
