//! What can be typed at a place in the input.
//!
//! The text before that place is parsed with recovery, and the `Follower` is asked about each token. `complete_*` starts
//! at the beginning of the text, and an editor at a `Checkpoint` near the cursor.

mod checkpoint;
mod word;

pub use self::checkpoint::Checkpoint;

use crate::lex::{END, Tokenizer};
use crate::recover::{Feed, Output, Recovery, Request};
use crate::text::Span;
use crate::tree::Tag;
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
    /// The rules that can start there, in the order of the grammar.
    pub starting_rules: Vec<K>,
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

impl Recovery<'static> {
    /// Parses the input up to the word at `offset`, and asks the grammar what can follow.
    pub fn complete<'input, K: PartialEq>(
        &self,
        start: u16,
        (input, offset): (&'input str, usize),
        lexer: Tokenizer<'input>,
        mut act: impl FnMut(&mut Feed<'input, ()>, Request<'_, ()>) -> Option<bool>,
        kind: impl Fn(Tag) -> K,
    ) -> Completion<K> {
        let checkpoint = Checkpoint::first(self, start, &lexer);
        let word = checkpoint.word_at(self, &lexer, input, offset);
        let next = checkpoint.next_after(self, &lexer, &input[..word.span.start], &mut act, Output::Tree);
        let candidate = |&token: &u16| Candidate {
            kind: kind(Tag::Token(token)),
            text: Some(self.vocabulary.words[usize::from(token)].text).filter(|text| !text.is_empty()),
            name: self.vocabulary.language.names[usize::from(token)],
        };
        let is_offered = |token: &&u16| **token != END && !word.is_in_comment;
        let mut starting_rules = Vec::new();
        for rule in next.starting.iter().filter(|_| !word.is_in_comment).map(|&tag| kind(Tag::Rule(tag))) {
            if !starting_rules.contains(&rule) {
                starting_rules.push(rule);
            }
        }
        Completion {
            span: word.span,
            tokens: next.tokens.iter().filter(is_offered).map(candidate).collect(),
            can_end: next.tokens.contains(&END),
            rules: next.open.iter().map(|&tag| kind(Tag::Rule(tag))).collect(),
            starting_rules,
        }
    }
}
