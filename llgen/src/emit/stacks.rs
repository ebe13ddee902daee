//! The value stacks of the table-driven parsers: a tuple with one vector for each type that is needed.

use super::Parts;
use super::code::number;
use super::context::Context;
use crate::grammar::TypeId;
use crate::ordered::Set;
use crate::plan::Plan;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub struct Stacks(Set<TypeId>);

impl Stacks {
    pub fn new(Plan { program, values, .. }: &Plan) -> Self {
        Self(program.vars.entries().filter(|&(var, _)| values.is_live(var)).map(|(_, &ty)| ty).collect())
    }

    pub fn types(&self) -> &[TypeId] {
        &self.0
    }

    pub fn of(&self, ty: TypeId) -> TokenStream {
        let index = number(self.0.rank(&ty));
        quote!(values.#index)
    }
}

pub fn ty(cx: &Context<'_>) -> TokenStream {
    let types = cx.stacks.0.iter().map(|&ty| cx.ty(ty));
    quote!((#(__::Vec<#types>,)*))
}

/// The function that `declare` calls.
pub fn emit(cx: &Context<'_>, parts: &mut Parts) {
    let (signature, empty) = (
        cx.signature(&format_ident!("stacks"), [], &ty(cx)),
        cx.stacks.0.iter().map(|_| quote!(__::Vec::new())),
    );
    parts.functions.add(cx, &[], quote!(#[inline] #signature), quote!({ (#(#empty,)*) }));
}

pub fn declare(cx: &Context<'_>) -> TokenStream {
    let call = cx.call(&format_ident!("stacks"), []);
    quote!(let values = &mut Self::#call;)
}

/// The value of entry `index`, once it has been parsed.
pub fn result(cx: &Context<'_>, index: usize) -> TokenStream {
    let stack = cx.stacks.of(cx.grammar.rules[cx.grammar.entries[index]].ty);
    if cx.plan.values.gives(cx.plan.program.entries[index]) {
        quote!(__::pop(&mut #stack))
    } else {
        quote!(())
    }
}
