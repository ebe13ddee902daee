//! The plan and the lexer to Rust.
//!
//! Whatever mentions the user's types or code is generated at the place of inclusion, so that paths resolve as they
//! do there: the entry points, and the functions of one private type. Everything else is in a module `__` inside an
//! anonymous constant. Generated code also names `Option`, `Vec` and the runtime through that module.

mod actions;
mod clashes;
mod code;
mod context;
mod data;
mod derived;
mod descent;
mod entries;
mod hygiene;
mod job;
mod kinds;
mod language;
mod lexer;
mod lints;
mod names;
mod parts;
mod scans;
mod source;
mod stacks;
mod standalone;
mod states;
mod table;
mod tokens;
mod types;
mod values;
mod verbatim;
mod vocabulary;

use crate::analysis::plan::{Nodes, Vocabulary};
use crate::front::grammar::Backend;
use crate::support::diagnostic::{Code, Problem};
use context::Context;
use job::Target;
use parts::Parts;
use proc_macro2::TokenStream;
use quote::quote;

pub use clashes::check_public_names;
pub use job::Job;
pub use names::check_entry_names;

/// The parser as a macro's expansion.
pub fn tokens(job: &Job<'_>) -> Result<TokenStream, Problem> {
    let [public, private] = items(&Context::new(job, Target::Macro))?;
    Ok(quote!(#public #private))
}

/// The parser as a source file.
pub fn text(job: &Job<'_>, is_standalone: bool) -> Result<String, Problem> {
    if let Some(span) = job.grammar.options.language.filter(|_| is_standalone) {
        return Err(Problem::new(Code::Unsupported, span, "a standalone parser cannot have `language()`")
            .note("`llgen-language` takes the types of the crate `llgen-runtime`, not those of a copy")
            .help("drop the option, or depend on `llgen-runtime`"));
    }
    let cx = &Context::new(job, if is_standalone { Target::Standalone } else { Target::File });
    let mut text = source::file(cx, items(cx)?)?;
    if is_standalone {
        text += &standalone::runtime(job.grammar);
    }
    Ok(text)
}

/// The types of a grammar with `#![ast]`, as source.
#[cfg(feature = "cli")]
pub fn derived_types(grammar: &crate::front::grammar::Grammar) -> Option<Result<String, Problem>> {
    derived::listing(grammar).map(|items| source::items(items, &|_| None))
}

/// The public items, and the private ones.
fn items(cx: &Context<'_>) -> Result<[TokenStream; 2], Problem> {
    let mut parts = Parts::default();
    tokens::emit(cx, &mut parts);
    derived::emit(cx, &mut parts)?;
    let options = &cx.grammar.options;
    let nodes = options.builds_trees().then(|| Nodes::new(cx.grammar, options.tree)).transpose()?;
    if let Some(nodes) = nodes.as_ref().filter(|_| options.has_kinds()) {
        kinds::emit(cx, nodes, &mut parts);
    }
    entries::emit(cx, &mut parts);
    let mut vocabulary = Vocabulary::new(cx.grammar, cx.lexer, Some(cx.plan));
    if let Some(verified) = cx.states {
        states::emit(cx, verified, &mut parts);
    } else {
        if cx.backend() == Backend::Descent {
            descent::emit(cx, &mut parts);
        }
        if let Some(table) = data::plan_table(cx, nodes.as_ref(), &mut vocabulary)? {
            scans::emit(cx, &table, &mut parts);
            table::emit(cx, &table, &mut parts);
            data::emit(cx, &table, nodes.as_ref(), &vocabulary, &mut parts);
            if options.language.is_some() {
                language::emit(cx, &table, &mut parts)?;
            }
        }
    }
    vocabulary::emit(cx, &vocabulary, &mut parts);
    actions::emit(cx, &mut parts);
    lexer::emit(cx, &mut parts)?;

    assemble(cx, parts)
}

/// Puts each part into its scope.
fn assemble(cx: &Context<'_>, parts: Parts) -> Result<[TokenStream; 2], Problem> {
    let Parts { public, hidden, functions, impls, user_functions, user_impls, uses_of_functions } = parts;
    let (parser, uses) = (&cx.names.parser, cx.grammar.uses.iter().map(|line| cx.tokens(line)));
    let runtime = match cx.target {
        Target::Standalone => quote!(
            pub use super::llgen_runtime::__private::v5::*;
        ),
        Target::Macro | Target::File => quote! {
            ::llgen_runtime::__private::interface!(v5);
            pub use ::llgen_runtime::__private::v5::*;
        },
    };
    let generated = quote!(impl #parser { #functions } #impls);
    let (reserved, dummy) = (hygiene::reserve(&hygiene::variables(generated.clone())), hygiene::dummy());
    let user_functions = user_functions.into_iter().map(|(variables, functions)| {
        let block = quote!(impl #parser { #functions });
        hygiene::reserve(variables)
            .map_or(block.clone(), |reserved| quote!(const _: () = { #reserved #block };))
    });
    let (skip, allow, allow_all) = (cx.keep_format(), lints::private_part(cx), lints::without_user_code(cx));
    let allow_unused = (cx.target != Target::Macro).then(|| quote!(#[allow(dead_code)]));
    let public = quote!(#(#skip #[allow(unused_imports, clippy::pedantic)] #uses)* #public);
    let list = cx.grammar.options.ast.as_ref().map(|_| {
        quote!(
            use __::List as _;
        )
    });
    let generated = source::scope(cx, quote!(use __::Input as _; #list #reserved #generated))?;
    let user_code = source::scope(cx, quote!(#(#user_functions)* #user_impls))?;
    let hidden = source::scope(cx, quote!(#runtime #hidden #dummy))?;
    let private = quote! {
        #skip
        #allow_unused
        enum #parser {}

        #skip
        #allow
        const _: () = {
            #allow_all
            const _: () = {
                #generated
            };

            #user_code

            #allow_all
            mod __ {
                #hidden
            }

            #uses_of_functions
        };
    };
    Ok([public, private])
}
