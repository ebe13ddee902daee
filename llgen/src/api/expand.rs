//! The way in from `ll_grammar!`.

use crate::diagnostic::Diagnostic;
use crate::emit;
use crate::front::grammar::Overrides;
use crate::front::syntax::{Input, MacroInput};
use crate::pipeline::Session;
use crate::support::diagnostic::Problem;
use crate::support::source::Sources;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use std::path::PathBuf;

/// Expands a grammar, or one string that names a grammar file.
pub fn expand(tokens: TokenStream) -> TokenStream {
    let manifest = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let (input, whole) = match syn::parse2::<syn::LitStr>(tokens.clone()) {
        Ok(path) => {
            (Input::MacroFile { path: manifest.join(path.value()), origin: path.span() }, path.span())
        }
        Err(_) => (Input::Macro { tokens, directory: manifest.clone() }, Span::call_site()),
    };
    let mut session = Session::default();
    let parser = session.generate(input, &Overrides::default(), emit::tokens);
    let Session { report, sources, macro_input, .. } = session;
    let messages = report
        .into_problems()
        .into_iter()
        .map(|problem| message(problem, &sources, &macro_input, whole, &manifest));
    // This is how a macro tells Cargo about the files that it has read.
    let files = sources.paths.iter().filter(|path| path.is_file()).filter_map(|path| path.to_str());
    quote!(#(#messages)* #(const _: &[u8] = ::core::include_bytes!(#files);)* #parser)
}

/// A problem as compiler messages: at the user's own tokens, or else at `whole` with the file's lines quoted.
fn message(
    problem: Problem,
    sources: &Sources,
    macro_input: &MacroInput,
    whole: Span,
    manifest: &std::path::Path,
) -> TokenStream {
    let code = problem.code.as_str();
    let is_error = problem.code.is_error();
    let Some(primary) = problem.span().and_then(|span| macro_input.compiler_spans(span)) else {
        let rendered = Diagnostic::new(problem, sources)
            .to_string()
            .replace(&format!("{}{}", manifest.display(), std::path::MAIN_SEPARATOR), "");
        let text = rendered.split_once(": ").map_or(rendered.as_str(), |(_, text)| text);
        return report(&format!("[{code}] {text}"), (whole, whole), is_error);
    };
    let mut text = format!("[{code}] {}", problem.message);
    let mut others = TokenStream::new();
    for (index, (span, label)) in
        problem.labels.iter().enumerate().filter(|(_, (_, label))| !label.is_empty())
    {
        match (macro_input.compiler_spans(*span), sources.file_and_line(*span)) {
            (Some(spans), _) if index > 0 && is_error => {
                others.extend(report(&format!("[{code}] ... {label}"), spans, true))
            }
            (_, Some(place)) => text += &format!("\n{place}: {label}"),
            _ => text += &format!("\n{label}"),
        }
    }
    problem.notes.iter().for_each(|note| text += &format!("\nnote: {note}"));
    problem.advice().for_each(|help| text += &format!("\nhelp: {help}"));
    let first = report(&text, primary, is_error);
    quote!(#first #others)
}

fn report(text: &str, (first, last): (Span, Span), is_error: bool) -> TokenStream {
    if is_error {
        // The compiler underlines from the macro's name to its arguments.
        let name = quote_spanned!(first=> ::core::compile_error!);
        let arguments = quote_spanned!(last=> { #text });
        return quote!(#name #arguments);
    }
    // A stable macro has no way to warn but to use something deprecated.
    let used = quote_spanned!(first=> grammar_warning);
    quote!(const _: () = { #[deprecated(note = #text)] #[allow(non_upper_case_globals)] const grammar_warning: () = (); #used };)
}
