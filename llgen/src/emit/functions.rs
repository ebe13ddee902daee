//! Functions that stand together: tokens for a macro, and for a file text that is laid out as they come.

use super::code::{self, doc_line, joined};
use super::context::Context;
use super::{Target, layout, print};
use proc_macro2::TokenStream;

pub struct Functions {
    /// How far they are indented.
    depth: usize,
    tokens: TokenStream,
    text: String,
}

impl Functions {
    pub fn new(depth: usize) -> Self {
        Self { depth, tokens: TokenStream::new(), text: String::new() }
    }

    pub fn add(&mut self, cx: &Context<'_>, doc: &[String], head: TokenStream, body: TokenStream) {
        let (function, text) = (joined(head, body), &mut self.text);
        if cx.target == Target::Macro {
            return self.tokens.extend([code::doc(doc), function]);
        }
        text.extend((!text.is_empty()).then_some('\n'));
        for line in doc {
            print::add_line(cx, self.depth, &format!("///{}", doc_line(line)), text);
        }
        layout::function(function, self.depth, &mut |depth, line| print::add_line(cx, depth, line, text));
    }

    /// The functions, or what stands for them until the file is printed.
    pub fn finish(self, cx: &Context<'_>) -> TokenStream {
        cx.items(self.text).unwrap_or(self.tokens)
    }
}
