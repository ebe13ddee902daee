//! The plan and the lexer to Rust.
//!
//! All that mentions the user's code stands at the place of inclusion, so that paths resolve as they do there:
//! the entry points, and the functions of one private type. All else is in a module `__`, inside an anonymous
//! constant, through which generated code also names `Option`, `Vec` and the runtime.

mod actions;
mod code;
mod context;
mod descent;
mod entries;
mod kinds;
mod language;
mod lexer;
mod names;
mod print;
mod stacks;
mod standalone;
mod states;
mod table;
mod values;
mod verbatim;

use crate::analysis::plan::Plan;
use crate::analysis::states::Verified;
use crate::front::grammar::{Backend, Grammar};
use crate::front::lexer::Lexer;
use crate::support::diagnostic::Problem;
use crate::support::source::Sources;
use context::Context;
use proc_macro2::TokenStream;
use quote::quote;

pub use names::check_entry_names;

pub struct Job<'a> {
    pub grammar: &'a Grammar,
    pub lexer: Option<&'a Lexer>,
    pub plan: &'a Plan,
    pub states: Option<&'a Verified>,
    pub sources: &'a Sources,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Macro,
    File,
    /// A file with its own copy of the runtime.
    Standalone,
}

/// The parser as a macro's expansion.
pub fn tokens(job: &Job<'_>) -> Result<TokenStream, Problem> {
    items(&Context::new(job, Target::Macro))
}

/// The parser as a source file.
pub fn text(job: &Job<'_>, is_standalone: bool) -> Result<String, Problem> {
    let cx = &Context::new(job, if is_standalone { Target::Standalone } else { Target::File });
    let mut text = print::file(cx, items(cx)?)?;
    if is_standalone {
        text += &standalone::runtime();
    }
    Ok(text)
}

/// What a part of the parser adds to each place.
#[derive(Default)]
struct Parts {
    /// Where the parser is included.
    public: TokenStream,
    /// In the module `__`.
    hidden: TokenStream,
    /// The functions of the parser's type.
    functions: TokenStream,
    /// Beside those.
    impls: TokenStream,
}

fn items(cx: &Context<'_>) -> Result<TokenStream, Problem> {
    let mut parts = Parts::default();
    language::emit(cx, &mut parts);
    entries::emit(cx, &mut parts);
    if let Some(verified) = cx.states {
        states::emit(cx, verified, &mut parts);
    } else {
        if cx.backend() == Backend::Descent {
            descent::emit(cx, &mut parts);
        }
        table::emit(cx, &mut parts)?;
    }
    actions::emit(cx, &mut parts);
    lexer::emit(cx, &mut parts);

    let Parts { public, hidden, functions, impls } = parts;
    let (parser, uses) = (&cx.names.parser, cx.grammar.uses.iter().map(|line| &line.tokens));
    let runtime = match cx.target {
        Target::Standalone => quote!(
            pub use super::llgen_runtime::__private::v1::*;
        ),
        Target::Macro | Target::File => quote! {
            ::llgen_runtime::__private::interface!(v1);
            pub use ::llgen_runtime::__private::v1::*;
        },
    };
    let (skip, allow) = (cx.keep_format(), code::allowed_lints());
    Ok(quote! {
        #(#skip #[allow(unused_imports, clippy::pedantic)] #uses)*
        #public

        #skip
        #[allow(dead_code)]
        enum #parser {}

        #skip
        #allow
        const _: () = {
            use __::Input as _;

            impl #parser { #functions }
            #impls

            mod __ {
                #runtime
                #hidden
            }
        };
    })
}
