//! What the runtime's `Tokenizer` runs on: a `Lexicon`, and the direct code as its `Matcher`.
//!
//! The runtime's structs are written with `Debug`, which gives Rust syntax but for the names of enums.

use super::{Pieces, by_mode, shortcuts, start_mode, table};
use crate::analysis::plan::Lexicon;
use crate::emit::Parts;
use crate::emit::code::{inline, numbers};
use crate::emit::context::Context;
use crate::front::lexer::Lexer;
use crate::support::bnf::TokenId;
use crate::support::diagnostic::Problem;
use llgen_runtime::__private::tools::{Rank, TokenInfo, Variant};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub fn emit(cx: &Context<'_>, lexer: &Lexer, pieces: &Pieces, parts: &mut Parts) -> Result<(), Problem> {
    let lexicon = Lexicon::of_plan(cx.grammar, lexer, Some(cx.plan))?;
    let (tokens, mode_starts) =
        (cx.data(lexicon.tokens.iter().map(token)), numbers(lexicon.mode_starts.clone()));
    let variants = cx.data(lexicon.variants.iter().map(|each| variant(cx, each)));
    let conditions = cx.data(lexicon.conditions.iter().map(|each| format!("{each:?}")));
    let variant_automaton = table(cx, &lexicon.variant_automaton);
    let layout: TokenStream = format!("{:?}", lexicon.layout).parse().unwrap_or_default();
    let context = context(cx, &lexicon);
    parts.hidden.extend(quote! {
        pub static LEXICON: Lexicon<'static> = Lexicon {
            tokens: #tokens,
            automaton: AUTOMATON,
            mode_starts: #mode_starts,
            variants: #variants,
            conditions: #conditions,
            variant_automaton: #variant_automaton,
            context: #context,
            layout: #layout,
        };

        pub struct Patterns;
    });
    parts.impls.extend(matcher(cx, lexer, pieces));
    compiled(cx, lexer, &lexicon, parts);
    Ok(())
}

fn compiled(cx: &Context<'_>, lexer: &Lexer, lexicon: &Lexicon, parts: &mut Parts) {
    let has_modes = cx.grammar.has_modes();
    let has_lines = lexicon.layout.is_some();
    let has_brackets = lexicon.tokens.iter().any(|token| token.brackets != 0 || token.blocks != 0);
    let has_context = lexicon.context.is_some();
    let has_follower = lexicon.context.as_ref().is_some_and(|context| context.needs_follower());
    let blank = shortcuts::blank(cx, lexer).filter(|(_, bytes)| !bytes.iter().any(u8::is_ascii_graphic));
    let blank = blank.map(|(id, _)| cx.token(id)).map(|kind| quote!(const BLANK: u16 = #kind;));
    let looks_ahead = cx.looks_ahead();
    let features = [
        ("HAS_DELIMITED", lexicon.tokens.iter().any(|token| token.is_delimited)),
        ("HAS_TAGS", !lexer.delimiters.tag_givers.is_empty()),
        ("HAS_BLOCKS", lexicon.tokens.iter().any(|token| token.blocks != 0)),
        ("HAS_COMMENTS", !cx.grammar.comments.is_empty()),
        ("HAS_SKIPS_THAT_CHANGE_MODES", cx.grammar.has_skips_that_change_modes()),
    ];
    let features =
        features.into_iter().filter(|&(_, is_used)| is_used).map(|(name, _)| format_ident!("{name}"));
    let filter = shortcuts::variant_filter(lexer, parts);
    let reads_tag = shortcuts::reads_tag(cx, lexer);
    let single = shortcuts::single(cx);
    parts.impls.extend(quote! {
        impl __::Compiled for __::Patterns {
            const HAS_MODES: bool = #has_modes;
            const HAS_LINES: bool = #has_lines;
            const HAS_BRACKETS: bool = #has_brackets;
            const HAS_CONTEXT: bool = #has_context;
            const HAS_FOLLOWER: bool = #has_follower;
            #(const #features: bool = true;)*
            const LOOKS_AHEAD: bool = #looks_ahead;
            #blank
            #filter
            #reads_tag
            #single
        }
    });
}

fn token(info: &TokenInfo) -> String {
    let TokenInfo {
        rank,
        is_skip,
        joins,
        is_extended,
        mode_change,
        brackets,
        blocks,
        is_delimited,
        may_open,
        reads_tag,
        is_kept,
    } = *info;
    let flags = [
        ("is_skip", is_skip),
        ("joins", joins),
        ("is_extended", is_extended),
        ("is_delimited", is_delimited),
        ("may_open", may_open),
        ("is_kept", is_kept),
    ];
    let fields: String = (flags.into_iter().filter(|flag| flag.1).map(|(name, _)| format!("{name}: true, ")))
        .chain((rank != Rank::Regex).then(|| format!("rank: Rank::{rank:?}, ")))
        .chain(mode_change.map(|change| format!("mode_change: Some(ModeChange::{change:?}), ")))
        .chain((brackets != 0).then(|| format!("brackets: {brackets}, ")))
        .chain((blocks != 0).then(|| format!("blocks: {blocks}, ")))
        .chain(reads_tag.map(|case| format!("reads_tag: Some(Case::{case:?}), ")))
        .collect();
    if fields.is_empty() { "PLAIN".to_owned() } else { format!("TokenInfo {{ {fields}..PLAIN }}") }
}

fn variant(cx: &Context<'_>, variant: &Variant) -> String {
    let kind = format!("kind: token::{}", cx.names.tokens[TokenId(variant.kind.into())]);
    format!("{variant:?}")
        .replace("Some(", "Some(Anchor::")
        .replace(&format!("kind: {}", variant.kind), &kind)
}

fn context(cx: &Context<'_>, lexicon: &Lexicon) -> TokenStream {
    let Some(context) = &lexicon.context else { return quote!(None) };
    let (width, rows) = (context.rows.len(), numbers(context.rows.clone()));
    let chances =
        cx.data(context.chances.chunks(width).map(|row| format!("{row:?}").replace(['[', ']'], "")));
    let (steps, predictions) = if context.needs_follower() {
        (quote!(STEPS), quote!(TABLE.predictions))
    } else {
        (quote!(&[]), quote!(&[]))
    };
    quote!({
        use self::Chance::*;
        Some(Context { rows: #rows, chances: #chances, steps: #steps, predictions: #predictions })
    })
}

fn matcher(cx: &Context<'_>, lexer: &Lexer, Pieces { modes, keywords, extensions }: &Pieces) -> TokenStream {
    let inline = inline();
    let call = |name| quote!(__::#name(input, start));
    let calls = modes.iter().map(|mode| mode.function.as_ref().map_or(quote!((__::NONE, start)), call));
    let longest = by_mode(&quote!(mode), &calls.collect::<Vec<_>>());
    let keyword = keywords.as_ref().map(|keywords| {
        quote!(#inline fn keyword(&self, kind: u16, input: &str, start: usize, end: usize) -> u16 { #keywords kind })
    });
    let extend = extensions.as_ref().map(|extensions| {
        quote!(fn extend(&self, kind: u16, input: &str, start: usize, end: usize) -> (u16, usize) { #extensions (kind, end) })
    });
    let delimiters = (!lexer.delimiters.tables.is_empty())
        .then(|| quote!(#inline fn delimiters(&self) -> __::Delimiters { __::DELIMITERS }));
    let start_mode = start_mode(cx).map(|mode| quote!(fn start_mode(&self, start: u16) -> u8 { #mode }));
    quote! {
        impl __::Matcher for __::Patterns {
            #inline
            fn longest(&self, mode: u8, input: &str, start: usize) -> (u16, usize) { #longest }
            #keyword
            #extend
            #delimiters
            #start_mode
        }
    }
}
