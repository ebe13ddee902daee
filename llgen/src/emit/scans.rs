//! The scans of a descent parser. They run on the table, so that no input can make them overflow the stack.

use super::actions;
use super::code::number;
use super::context::Context;
use super::parts::Parts;
use crate::analysis::plan::{ProbeId, Table};
use crate::front::grammar::Backend;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// An expression for whether the probe's text is ahead, at this precedence level. It fails by `?`.
pub fn test(cx: &Context<'_>, probe: ProbeId, level: &TokenStream) -> TokenStream {
    let (index, is_fallback) = (number(probe.0), cx.plan.probes[probe].is_fallback);
    let test = quote!((__::PROBES[#index], #level, #is_fallback));
    let call = cx.own_call(&format_ident!("scan"), Some(quote!(p)), [test]);
    quote!(#call?)
}

pub fn emit(cx: &Context<'_>, table: &Table, parts: &mut Parts) {
    if !cx.plan.scans() || cx.backend() != Backend::Descent {
        return;
    }
    let count = number(table.probes.len());
    let probes = table.probes.iter().copied().map(number);
    parts.hidden.extend(quote! {
        #[doc = " The first step of each probe."]
        pub const PROBES: [u16; #count] = [#(#probes),*];
    });

    let arms = cx.grammar.predicates.ids().map(|id| {
        let index = number(id.0);
        let test = actions::test(cx, id);
        quote!(#index => __::Some(#test),)
    });
    let parameters = [quote!(test: (u16, u8, bool))];
    let signature = cx.own_signature(
        &format_ident!("scan"),
        cx.cursor_parameter(),
        parameters,
        &quote!(__::Option<bool>),
    );
    parts.functions.extend(quote! {
        #[doc = " Reads ahead without actions, to see whether a choice fits."]
        #signature {
            __::scan(&__::TABLE, p, test, |p, predicate| match predicate { #(#arms)* _ => __::impossible(), })
        }
    });
}
