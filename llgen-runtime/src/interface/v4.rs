//! Adds one table for all purposes, labels, hidden rules and plain errors.

pub use super::v3::*;
pub use crate::error::Wording;
pub use crate::lex::{Compiled, TableLexer};
pub use crate::parse::{List, fitted, row};
pub use crate::recover::{details, tree};
pub use crate::tree::{Start, Tag, alternative, element};
pub use core::mem::size_of;

pub type Multipart = crate::error::Multipart<'static>;
pub type Nodes = crate::tree::Nodes<'static>;
pub type Vocabulary = crate::error::Vocabulary<'static>;

use crate::{Completion, Tree};

#[derive(Clone, Copy)]
pub struct Recovery {
    pub table: Table,
    pub details: &'static [Detail],
    pub shapes: &'static [TokenShape],
    pub lookahead: usize,
    pub vocabulary: Vocabulary,
    pub nodes: Nodes,
}

impl Recovery {
    fn current(&self) -> crate::recover::Recovery<'static> {
        let Self { table, details, shapes, lookahead, vocabulary, nodes } = *self;
        crate::recover::Recovery {
            table,
            details,
            shapes,
            lookahead,
            vocabulary,
            nodes,
            keeps_repaired: false,
            shows_errors: false,
        }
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
        lexer: Tokenizer<'input>,
        act: impl FnMut(&mut Feed<'input, ()>, Request<'_, ()>) -> Option<bool>,
        kind: impl Fn(Label) -> K,
    ) -> Completion<K> {
        self.current().complete(start, cursor, lexer, act, kind)
    }
}
