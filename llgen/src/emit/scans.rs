//! The scans of a descent parser. They run on a table, so that no input can make them overflow the stack.

use super::code::number;
use super::context::Context;
use super::parts::Parts;
use super::{actions, table};
use crate::analysis::plan::{Action, Actions, ProbeId, Purpose, Table};
use crate::support::diagnostic::Problem;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// An expression for whether the probe's text is ahead, at this precedence level. It fails by `?`.
pub fn test(cx: &Context<'_>, probe: ProbeId, level: &TokenStream) -> TokenStream {
    let (index, is_fallback) = (number(probe.0), cx.plan.probes[probe].is_fallback);
    let test = quote!((__::PROBES[#index], #level, #is_fallback));
    let call = cx.own_call(&format_ident!("scan"), Some(quote!(p)), [test]);
    quote!(#call?)
}

pub fn emit(cx: &Context<'_>, parts: &mut Parts) -> Result<(), Problem> {
    if !cx.plan.scans() {
        return Ok(());
    }
    let mut predicates = Actions::default();
    let built = Table::new(cx.grammar, cx.plan, Purpose::Scan, &mut predicates)?;
    let (table, count, probes) =
        (table::table(cx, &built), number(built.probes.len()), built.probes.iter().copied().map(number));
    parts.hidden.extend(quote! {
        pub static SCANS: Table = #table;
        #[doc = " The first step of each probe."]
        pub const PROBES: [u16; #count] = [#(#probes),*];
    });

    let arms = predicates.all.iter().enumerate().filter_map(|(index, action)| {
        let Action::Predicate(id) = action else { return None };
        let (index, test) = (number(index), actions::test(cx, *id));
        Some(quote!(#index => __::Some(#test),))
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
            __::scan(&__::SCANS, p, test, |p, predicate| match predicate { #(#arms)* _ => __::impossible(), })
        }
    });
    Ok(())
}
