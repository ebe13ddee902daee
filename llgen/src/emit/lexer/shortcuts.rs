//! Fast paths that are tried before the automaton: for white space, and for tokens of one byte.

use super::bytes;
use super::runs::Runs;
use crate::emit::Parts;
use crate::emit::code::inline;
use crate::emit::context::Context;
use crate::front::grammar::ModeId;
use crate::front::lexer::{Lexer, StateId};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// The lexer's `single`, for the bytes that are a whole token whatever follows.
pub fn single_bytes(cx: &Context<'_>, lexer: &Lexer, parts: &mut Parts) -> TokenStream {
    let dfa = &lexer.dfa;
    let kinds = (0..0x80_u8).filter_map(|byte| {
        let state = dfa.step(dfa.start(ModeId::MAIN), byte.into());
        let id = dfa.accepts[state].filter(|id| !lexer.keywords.contains_key(id))?;
        let is_plain = !cx.grammar.tokens[id].is_skip && cx.grammar.tokens[id].extend.is_none();
        let (byte, name) = (Literal::byte_character(byte), &cx.names.tokens[id]);
        (is_plain && dfa.next[state].iter().all(|&next| next == StateId::DEAD))
            .then(|| quote!((#byte, token::#name)))
    });
    parts.hidden.extend(quote!(pub static SINGLE_BYTES: [u16; 256] = byte_kinds(&[#(#kinds),*]);));
    let inline = inline();
    quote!(#inline fn single(byte: u8) -> u16 { __::SINGLE_BYTES[usize::from(byte)] })
}

/// A statement that moves `start` past white space, if a space starts a skip of the form `[...]+` and nothing else.
pub fn blanks(cx: &Context<'_>, lexer: &Lexer, parts: &mut Parts) -> Option<TokenStream> {
    let (dfa, start) = (&lexer.dfa, lexer.dfa.start(ModeId::MAIN));
    let blank = dfa.step(start, ' ');
    let id = dfa.accepts[blank].filter(|id| !lexer.keywords.contains_key(id))?;
    let is_plain = cx.grammar.tokens[id].is_skip && cx.grammar.tokens[id].extend.is_none();
    let loops_as_it_starts =
        |(&first, &next): (&StateId, &StateId)| next == if first == blank { blank } else { StateId::DEAD };
    (is_plain && dfa.next[start].iter().zip(&dfa.next[blank]).all(loops_as_it_starts)).then_some(())?;

    let bytes: Vec<u8> = (0..0x80_u8).filter(|&byte| dfa.step(start, byte.into()) == blank).collect();
    let (table, spaces, inline) =
        (bytes::table(&format_ident!("BLANKS"), &bytes), Runs::default().emit(&vec![b' ']), inline());
    // A single space is skipped without a branch, because the processor would often mispredict it.
    parts.hidden.extend(quote! {
        #table
        #inline
        pub fn after_blanks(bytes: &[u8], mut at: usize) -> usize {
            at += usize::from(bytes.get(at) == Some(&b' '));
            while bytes.get(at).is_some_and(|&byte| BLANKS[usize::from(byte)]) {
                at += 1;
                #spaces
            }
            at
        }
    });
    Some(quote!(if !ALL {
        start = __::after_blanks(input.as_bytes(), start);
    }))
}
