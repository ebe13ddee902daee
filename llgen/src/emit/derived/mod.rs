//! The module `ast` of a grammar with `#![ast]`, and the functions that build its values.

mod constructors;
mod definitions;
mod display;
mod visitors;

pub use constructors::{constructor, grow};

use super::code::identifier;
use super::context::Context;
use super::job::Target;
use super::parts::Parts;
use super::{lints, source};
use crate::front::grammar::derived::{Form, Node, Variant};
use crate::support::diagnostic::Problem;
use definitions::Module;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

pub fn emit(cx: &Context<'_>, parts: &mut Parts) -> Result<(), Problem> {
    let Some(settings) = &cx.grammar.options.ast else { return Ok(()) };
    display::emit(cx, parts);
    let runtime = cx.runtime();
    let is_standalone = cx.target == Target::Standalone;
    let outer = is_standalone.then(|| quote!(super::));
    let module =
        Module::new(cx.grammar, settings, cx.macro_input, Some(quote!(#outer #runtime::__private::v5)));
    let definitions = module.definitions();
    let imports = module.imports();
    let (exports, visitors) = visitors::emit(cx.grammar);
    let visitors = source::scope(cx, quote!(use #outer #outer #runtime::Span; #visitors))?;
    let needs_serde = (!is_standalone && settings.serde_derives().next().is_some())
        .then(|| quote!(#runtime::__private::needs_serde!();));
    let lints = match cx.target {
        Target::Macro => quote!(non_camel_case_types, non_snake_case, private_interfaces),
        _ => {
            quote!(non_camel_case_types, non_snake_case, private_interfaces, unused_imports, unused_variables)
        }
    };
    let (skip, allow) = (cx.keep_format(), lints::public_item(cx, &lints));
    parts.public.extend(quote! {
        #[doc = " The syntax tree, derived from the grammar."]
        #skip
        #allow
        #[allow(clippy::nursery)]
        pub mod ast {
            #imports
            pub use self::__visit::{#(#exports),*};
            #needs_serde
            #definitions

            mod __visit {
                #visitors
            }
        }
    });
    Ok(())
}

/// The types alone, for people to read.
#[cfg(feature = "cli")]
pub fn listing(grammar: &crate::front::grammar::Grammar) -> Option<TokenStream> {
    Some(Module::new(grammar, grammar.options.ast.as_ref()?, &Default::default(), None).definitions())
}

fn name(text: &str) -> Ident {
    identifier(text, Span::call_site())
}

/// `Type::Variant`, or for a struct `Type`.
fn variant_path(node: &Node, variant: &Variant) -> TokenStream {
    let ty = name(&node.name);
    if node.form == Form::Struct {
        return quote!(#ty);
    }
    let own = name(&variant.name);
    quote!(#ty::#own)
}
