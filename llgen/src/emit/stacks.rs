//! The value stacks of the table-driven parsers: a tuple with one vector for each type that is needed.

use super::code::number;
use super::context::Context;
use super::parts::Parts;
use crate::analysis::plan::Plan;
use crate::front::grammar::TypeId;
use crate::support::sorted::sorted_unique;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// The type of each stack, sorted.
pub struct Stacks(Vec<TypeId>);

impl Stacks {
    pub fn new(Plan { program, values, .. }: &Plan) -> Self {
        let live = program.vars.entries().filter(|&(var, _)| values.is_live(var));
        Self(sorted_unique(live.map(|(_, &ty)| ty)))
    }

    pub fn types(&self) -> &[TypeId] {
        &self.0
    }

    pub fn of(&self, ty: TypeId) -> TokenStream {
        let index = number(self.0.partition_point(|&other| other < ty));
        quote!(values.#index)
    }
}

pub fn ty(cx: &Context<'_>) -> TokenStream {
    let types = cx.stacks.0.iter().map(|&ty| cx.ty(ty));
    quote!((#(__::Vec<#types>,)*))
}

/// The function that `declare` calls.
pub fn emit(cx: &Context<'_>, parts: &mut Parts) {
    let signature = cx.signature(&format_ident!("stacks"), [], &ty(cx));
    let empty = cx.stacks.0.iter().map(|_| quote!(__::Vec::new()));
    parts.functions.extend(quote!(#[inline] #signature { (#(#empty,)*) }));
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
