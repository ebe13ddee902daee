//! What explaining an error needs to know about a grammar.

use crate::explain::Rules;
use crate::v1::{Automaton, Language, TokenShape};

pub struct Vocabulary {
    pub language: &'static Language,
    /// Indexed by token kind.
    pub words: &'static [Word],
    pub delimited: &'static [Delimited],
    /// It has a start state for each of `delimited`.
    pub automaton: Automaton,
    /// Only if the parser's own notes can be inexact, or a name can be a misspelt keyword, or for `complete_*`.
    pub rules: Option<Rules>,
}

#[derive(Clone, Copy, Debug)]
pub struct Word {
    /// Empty unless the token is a literal.
    pub(crate) text: &'static str,
    pub(crate) shape: TokenShape,
    /// For a keyword, the token that also matches its text, such as a name. Otherwise `NONE`.
    pub(crate) host: u16,
    pub(crate) is_operator: bool,
}

pub const fn word(text: &'static str, shape: TokenShape, host: u16, is_operator: bool) -> Word {
    Word { text, shape, host, is_operator }
}

/// A token or a skip that has an opener, any text and a closer, as a string or a comment does.
#[derive(Clone, Copy, Debug)]
pub struct Delimited {
    pub kind: u16,
    pub state: u16,
    /// What to call it: "string".
    pub noun: &'static str,
    pub is_skip: bool,
    /// The automaton has only its opener, and an `#[extend]` function finds its end.
    pub is_extended: bool,
}
