//! What can be typed at a place in the input.

use crate::span::Span;
use alloc::vec::Vec;

/// What `complete_*` gives. `K` is the `Kind` enum of the generated parser.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion<K> {
    /// The text that a token would replace: the word or the token that the offset is in. Between tokens it is empty.
    pub span: Span,
    /// The tokens that can stand there, whatever has been typed of the word, in the order of error messages. There are
    /// none inside a comment.
    pub tokens: Vec<Candidate<K>>,
    /// Whether the input could end there instead.
    pub can_end: bool,
    /// The entry rule, and each rule within it that has begun before that place and cannot end there, outermost first.
    pub rules: Vec<K>,
}

/// A token in a [`Completion`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate<K> {
    /// Which token it is.
    pub kind: K,
    /// Its text, if it is a keyword or punctuation.
    pub text: Option<&'static str>,
    /// What error messages call it.
    pub name: &'static str,
}
