//! What a macro's input has that text has not: the user's spans, with their hygiene.

use super::rust::lex;
use crate::front::grammar::Rust;
use crate::support::source::{FileId, Span};
use proc_macro2::TokenStream;
use rustc_hash::FxHashMap;

/// It is kept beside the grammar, since the compiler's tokens cannot leave their thread. Outside a macro it is empty.
#[derive(Default)]
pub struct MacroInput {
    /// The compiler's span of each token of an inline macro, which is the first file.
    pub(super) spans: Vec<proc_macro2::Span>,
    /// The tokens of each piece of Rust code, by its place in the grammar.
    pub(super) code: FxHashMap<Span, TokenStream>,
}

impl MacroInput {
    pub fn tokens(&self, code: &Rust) -> TokenStream {
        self.code.get(&code.span).cloned().unwrap_or_else(|| lex(&code.spelling))
    }

    /// The compiler's span that gives this code its edition, and decides which variables it sees.
    pub fn hygiene(&self, code: &Rust) -> proc_macro2::Span {
        let first = self.code.get(&code.span).and_then(|tokens| tokens.clone().into_iter().next());
        first.map_or_else(proc_macro2::Span::call_site, |first| first.span())
    }

    /// The compiler's spans of the first and last token, if `span` is in an inline macro.
    pub fn compiler_spans(&self, span: Span) -> Option<(proc_macro2::Span, proc_macro2::Span)> {
        if span.file != FileId(0) {
            return None;
        }
        let first = self.spans.get(span.start as usize).or(self.spans.last())?;
        let last = self.spans.get(span.end.saturating_sub(1).max(span.start) as usize).unwrap_or(first);
        Some((*first, *last))
    }
}
