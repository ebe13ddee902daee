//! Fast paths that are tried before the automaton: for white space, and for tokens of one byte. They do not look at the
//! current mode, so a lexer with modes has none.

use super::bytes;
use super::runs::Runs;
use crate::emit::Parts;
use crate::emit::code::{inline, number, numbers};
use crate::emit::context::Context;
use crate::front::grammar::ModeId;
use crate::front::lexer::{Lexer, StateId, Variants};
use crate::support::bnf::TokenId;
use crate::support::sorted::sorted_unique;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::FxHashSet;

/// The table of the bytes that are a whole token whatever follows.
pub fn single_bytes(cx: &Context<'_>, lexer: &Lexer, parts: &mut Parts) {
    if cx.grammar.has_modes() {
        return;
    }
    let dfa = &lexer.dfa;
    let kinds = (0..0x80_u8).filter(|&byte| !begins_variant(lexer, byte)).filter_map(|byte| {
        let state = dfa.step(dfa.start(ModeId::MAIN), byte.into());
        let id = dfa.accepts[state].filter(|id| !lexer.keywords.contains_key(id))?;
        let is_plain = !cx.grammar.tokens[id].is_skip && is_whole(cx, lexer, id);
        let (byte, name) = (Literal::byte_character(byte), &cx.names.tokens[id]);
        (is_plain && dfa.next[state].iter().all(|&next| next == StateId::DEAD))
            .then(|| quote!((#byte, token::#name)))
    });
    parts.hidden.extend(quote!(pub static SINGLE_BYTES: [u16; 256] = byte_kinds(&[#(#kinds),*]);));
}

/// Whether the token is all that there is to its text, once the automaton has matched that.
fn is_whole(cx: &Context<'_>, lexer: &Lexer, id: TokenId) -> bool {
    cx.grammar.tokens[id].extend.is_none() && !lexer.delimiters.may_open.contains(id)
}

/// The lexer's method that looks into `SINGLE_BYTES`.
pub fn single(cx: &Context<'_>) -> Option<TokenStream> {
    let inline = inline();
    (!cx.grammar.has_modes())
        .then(|| quote!(#inline fn single(byte: u8) -> u16 { __::SINGLE_BYTES[usize::from(byte)] }))
}

fn begins_variant(lexer: &Lexer, byte: u8) -> bool {
    let Variants { dfa, all, .. } = &lexer.variants;
    all.iter().any(|variant| dfa.step(StateId(variant.state.into()), byte.into()) != StateId::DEAD)
}

/// The method `may_begin_variant`. Each ASCII byte has a set of the variants that it can be first in, and one of those
/// that it can be second in. Variants share the 16 bits, and any other byte has them all.
pub fn variant_filter(lexer: &Lexer, parts: &mut Parts) -> TokenStream {
    let inline = inline();
    let Variants { dfa, all, .. } = lexer.exact_variants();
    let reads_tag = |kind: u16| lexer.delimiters.tag_readers.contains_key(&TokenId(kind.into()));
    let all: Vec<_> = all.iter().filter(|variant| !reads_tag(variant.kind)).collect();
    if all.is_empty() {
        return quote!(#inline fn may_begin_variant(_: u8, _: u8) -> bool { false });
    }
    let mut firsts = vec![0_u16; 0x80];
    let mut seconds = vec![0_u16; 0x80];
    for (index, variant) in all.iter().enumerate() {
        let bit = 1 << (index % 16);
        let mut seen = FxHashSet::default();
        for first in 0..0x80_u8 {
            let state = dfa.step(StateId(variant.state.into()), first.into());
            if state == StateId::DEAD {
                continue;
            }
            firsts[usize::from(first)] |= bit;
            if seen.insert(state) {
                let fits = |&second: &u8| {
                    dfa.accepts[state].is_some() || dfa.step(state, second.into()) != StateId::DEAD
                };
                (0..0x80).filter(fits).for_each(|second| seconds[usize::from(second)] |= bit);
            }
        }
    }
    let [firsts, seconds] = [firsts, seconds].map(numbers);
    parts.hidden.extend(quote! {
        pub static VARIANT_FIRSTS: &[u16; 128] = #firsts;
        pub static VARIANT_SECONDS: &[u16; 128] = #seconds;
    });
    quote! {
        #inline
        fn may_begin_variant(first: u8, second: u8) -> bool {
            let __::Some(&variants) = __::VARIANT_FIRSTS.get(usize::from(first)) else { return true };
            variants != 0 && __::VARIANT_SECONDS.get(usize::from(second)).is_none_or(|seconds| variants & seconds != 0)
        }
    }
}

/// The method `reads_tag`, which stands in for that filter in the modes that have a token with a back-reference.
pub fn reads_tag(cx: &Context<'_>, lexer: &Lexer) -> Option<TokenStream> {
    let readers = lexer.delimiters.tag_readers.keys();
    let modes = sorted_unique(readers.flat_map(|&token| &cx.grammar.tokens[token].modes).map(|mode| mode.0));
    let patterns = modes.iter().map(|&mode| number(mode));
    let inline = inline();
    (!modes.is_empty())
        .then(|| quote!(#inline fn reads_tag(mode: u8) -> bool { ::core::matches!(mode, #(#patterns)|*) }))
}

/// The skip of the form `[...]+` that a space starts, if it starts nothing else. Also gives the bytes of that class.
pub fn blank(cx: &Context<'_>, lexer: &Lexer) -> Option<(TokenId, Vec<u8>)> {
    if cx.grammar.has_modes() || begins_variant(lexer, b' ') {
        return None;
    }
    let dfa = &lexer.dfa;
    let start = dfa.start(ModeId::MAIN);
    let blank = dfa.step(start, ' ');
    let id = dfa.accepts[blank].filter(|id| !lexer.keywords.contains_key(id))?;
    let is_plain = cx.grammar.tokens[id].is_skip && is_whole(cx, lexer, id) && !cx.grammar.keeps(id);
    let loops_as_it_starts =
        |(&first, &next): (&StateId, &StateId)| next == if first == blank { blank } else { StateId::DEAD };
    if !is_plain || !dfa.next[start].iter().zip(&dfa.next[blank]).all(loops_as_it_starts) {
        return None;
    }
    Some((id, (0..0x80_u8).filter(|&byte| dfa.step(start, byte.into()) == blank).collect()))
}

/// A statement that moves `start` past a `blank`.
pub fn blanks(cx: &Context<'_>, lexer: &Lexer, parts: &mut Parts) -> Option<TokenStream> {
    let table = bytes::table(&format_ident!("BLANKS"), &blank(cx, lexer)?.1);
    let spaces = Runs::default().emit(&vec![b' ']);
    let inline = inline();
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
