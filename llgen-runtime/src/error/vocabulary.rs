//! What explaining an error needs to know about a grammar.

use crate::error::{Language, Rules, Wording};
use crate::lex::{Closer, Dfa, TokenShape};

#[derive(Clone, Copy)]
pub struct Vocabulary<'a> {
    pub language: &'a Language<'a>,
    /// Indexed by token kind.
    pub words: &'a [Word<'a>],
    pub multipart: &'a [Multipart<'a>],
    /// It has a start state for each of `multipart`.
    pub automaton: Dfa<'a>,
    /// Only if the parser's own notes can be inexact, or a name can be a misspelt keyword, or for `complete_*`.
    pub rules: Option<Rules<'a>>,
    pub wording: Wording,
    /// The names of `language` again, for `Error::expected`, which outlives the tables. Tables that are built at run
    /// time have none.
    pub static_names: &'static [&'static str],
}

#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    /// Empty unless the token is a literal.
    pub(crate) text: &'a str,
    pub(crate) shape: TokenShape,
    /// For a keyword, the token that also matches its text, such as a name. Otherwise `NONE`.
    pub(crate) host: u16,
    pub(crate) is_operator: bool,
    pub(crate) quoting: Option<Quoting<'a>>,
}

/// What a token that changes the mode does, in a grammar that makes strings with modes.
#[derive(Clone, Copy, Debug)]
pub enum Quoting<'a> {
    /// It starts a string, which messages call this.
    Opens(&'a str),
    /// It enters another mode.
    Enters,
    Leaves(Closer<'a>),
}

impl<'a> Word<'a> {
    pub const fn quoting(self, quoting: Quoting<'a>) -> Self {
        Self { quoting: Some(quoting), ..self }
    }
}

pub const fn word(text: &str, shape: TokenShape, host: u16, is_operator: bool) -> Word<'_> {
    Word { text, shape, host, is_operator, quoting: None }
}

/// A token or a skip whose text can stop short: a string without its closer, or a date without its day.
#[derive(Clone, Copy, Debug)]
pub struct Multipart<'a> {
    pub kind: u16,
    pub state: u16,
    /// What to call it: "string".
    pub noun: &'a str,
    pub is_skip: bool,
    /// The automaton has only its opener, and an `#[extend]` function finds its end.
    pub is_extended: bool,
}
