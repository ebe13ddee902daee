//! From text to tokens.
//!
//! Most lexers are generated code, made of the pieces in `direct`. Tokens that depend on their place need the
//! `Tokenizer`, and a user's own lexer is adapted by `external`.

mod blocks;
mod comments;
mod delimited;
mod dfa;
pub mod direct;
mod external;
mod lexicon;
mod lines;
mod modes;
mod munch;
mod rest;
mod shared_follower;
mod starts;
mod tokenizer;

pub use self::comments::Comments;
pub use self::delimited::{Closer, Delimited, Delimiters, Form, Tagged};
pub use self::dfa::Dfa;
pub use self::external::{External, ExternalWithErrors};
pub use self::lexicon::{
    Anchor, Chance, Compiled, Condition, Context, Layout, Lexicon, Matcher, ModeChange, PLAIN, Rank,
    TokenInfo, Variant,
};
pub use self::modes::Modes;
pub use self::munch::TableLexer;
pub use self::rest::{Case, Group, LONGEST_TAG};
pub(crate) use self::tokenizer::LexerState;
pub use self::tokenizer::Tokenizer;

use crate::error::Found;
use crate::text::Span;

/// The token kinds that every grammar has.
pub const END: u16 = 0;
pub const INVALID: u16 = 1;
pub const SKIPPED: u16 = 2;

/// A kind, and where the token ends.
type Match = (u16, usize);

/// What messages and recovery can tell from a token's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenShape {
    /// Its text varies, as that of a name or a number does.
    Free,
    /// It always has the same text: a keyword or punctuation.
    Fixed,
    /// An opening bracket. The `Close` that matches it has the same number.
    Open(u8),
    Close(u8),
}

#[derive(Clone, Copy, Default)]
pub struct Lexeme<V> {
    pub kind: u16,
    pub start: usize,
    pub end: usize,
    /// The user's own token, with an `extern` lexer.
    pub value: V,
}

impl<V> Lexeme<V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn span(&self) -> Span {
        Span { start: self.start, end: self.end }
    }
}

pub trait Lexer {
    type Value: Default;
    /// Whether the parser ever looks beyond the current token.
    const LOOKS_AHEAD: bool;

    /// The token after offset `at`; at the end of the input, `END` on every call. With `ALL`, trivia is returned as
    /// tokens of kind `SKIPPED`. Without it, the lexer may return trivia or skip it.
    fn next<const ALL: bool>(&mut self, input: &str, at: usize) -> Lexeme<Self::Value>;

    /// If this byte is always a whole token, whatever follows it, that token's kind. Otherwise `INVALID`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn single(_byte: u8) -> u16 {
        INVALID
    }

    /// Tells it that the parser wants to take such a token, which ends at `end`, without calling `next`. Gives whether
    /// it may.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_single(&mut self, _kind: u16, _end: usize) -> bool {
        true
    }

    /// How an error at this token describes it.
    fn found(&self, _input: &str, kind: u16, span: Span) -> Found {
        Found::new(kind, span)
    }

    /// The skips so far whose texts a rule takes.
    fn comments(&mut self) -> Option<&mut Comments> {
        None
    }
}

/// The next token, which may be trivia.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn next_or_trivia<L: Lexer>(lexer: &mut L, input: &str, at: usize) -> Lexeme<L::Value> {
    match input.as_bytes().get(at).map_or(INVALID, |&byte| L::single(byte)) {
        kind if kind != INVALID && lexer.pass_single(kind, at + 1) => {
            Lexeme { kind, start: at, end: at + 1, value: L::Value::default() }
        }
        _ => lexer.next::<false>(input, at),
    }
}

/// The next token that is not trivia. It is never inlined, so all the cold paths share one copy of the lexer.
#[inline(never)]
pub(crate) fn next_apart<L: Lexer>(lexer: &mut L, input: &str, mut at: usize) -> Lexeme<L::Value> {
    loop {
        let token = lexer.next::<false>(input, at);
        if token.kind != SKIPPED {
            return token;
        }
        at = token.end;
    }
}

/// If the invalid text at `invalid` is the start of a string with a mistake, where that string ends. Else its closing
/// quote would open another, and give a second error.
#[cold]
pub(crate) fn end_of_bad_string(input: &str, invalid: Span) -> Option<usize> {
    const LONGEST: usize = 1_000;
    let mut bytes =
        (invalid.start..).zip(input.as_bytes().get(invalid.start..)?.iter().copied()).take(LONGEST);
    let (_, quote) = bytes.next().filter(|(_, byte)| matches!(byte, b'"' | b'\'' | b'`'))?;
    loop {
        match bytes.next()? {
            (_, b'\r' | b'\n') => return None,
            (_, b'\\') => _ = bytes.next(),
            (at, byte) if byte == quote => return Some(at + 1).filter(|&end| end > invalid.end),
            _ => {}
        }
    }
}
