//! Adds messages that name the mistake, completion, and the `Tokenizer`.

pub use super::v1::*;
pub use crate::error::{Failure, word};
pub use crate::lex::{
    Anchor, Chance, Condition, Context, ExternalWithErrors, Layout, Lexicon, Matcher, ModeChange, PLAIN,
    Rank, TokenInfo, Tokenizer, Variant,
};
pub use crate::parse::{Buffered, finish, finish_scanning, run_scanning, scan};
pub use crate::recover::{lexed, on_demand};

// Derived types name these through this module.
pub use alloc::boxed::Box;
pub use alloc::string::String;

pub type Delimited = crate::error::Multipart<'static>;
pub type Rules = crate::error::Rules<'static>;
pub type Word = crate::error::Word<'static>;

use crate::error::Wording;
use crate::{Completion, Tree};

pub struct Vocabulary {
    pub language: &'static Language,
    pub words: &'static [Word],
    pub delimited: &'static [Delimited],
    pub automaton: Automaton,
    pub rules: Option<Rules>,
}

impl Vocabulary {
    fn current(&self) -> crate::error::Vocabulary<'static> {
        let Self { language, words, delimited, automaton, rules } = *self;
        let static_names = language.names;
        crate::error::Vocabulary {
            language,
            words,
            multipart: delimited,
            automaton,
            rules,
            wording: Wording::WITH_HINTS,
            static_names,
        }
    }

    pub fn explain<L: Lexer>(
        &self,
        failure: Failure,
        start: u16,
        input: &str,
        lexer: L,
        holds: &mut dyn FnMut(u16) -> bool,
    ) -> Error {
        self.current().explain(failure, start, input, lexer, holds)
    }

    pub fn explain_external(&self, failure: Failure, input: &str) -> Error {
        self.current().explain_external(failure, input)
    }
}

pub struct Recovery {
    pub resilient: Resilient,
    pub vocabulary: &'static Vocabulary,
}

impl Recovery {
    fn current(&self) -> crate::recover::Recovery<'static> {
        self.resilient.with(self.vocabulary.current())
    }

    pub fn recover<'input, V: Default>(
        &self,
        start: u16,
        feed: Feed<'input, V>,
        act: impl FnMut(&mut Feed<'input, V>, Request<'_, V>) -> Option<bool>,
    ) -> (bool, Vec<Error>) {
        self.current().recover(start, feed, act)
    }

    pub fn tree<'input, V: Default, K>(
        &self,
        start: u16,
        feed: Feed<'input, V>,
        act: impl FnMut(&mut Feed<'input, V>, Request<'_, V>) -> Option<bool>,
        kind: impl Fn(Label) -> K,
    ) -> (Tree<'input, K>, Vec<Error>) {
        self.current().tree(start, feed, act, kind)
    }

    pub fn complete<'input, K: PartialEq>(
        &self,
        start: u16,
        cursor: (&'input str, usize),
        lexer: Tokenizer<'static>,
        act: impl FnMut(&mut Feed<'input, ()>, Request<'_, ()>) -> Option<bool>,
        kind: impl Fn(Label) -> K,
    ) -> Completion<K> {
        self.current().complete(start, cursor, lexer, act, kind)
    }
}
