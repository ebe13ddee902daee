//! Plain parsing, recovery, trees and state grammars.

pub use crate::error::{Error, Found};
pub use crate::lex::direct::*;
pub use crate::lex::{END, External, INVALID, Lexeme, Lexer, Modes, SKIPPED, TokenShape};
pub use crate::parse::{
    Cursor, Input, NONE, Pending, SAME_LEVEL, Step, Test, Then, apart, impossible, pop, run, step, top,
};
pub use crate::recover::{Feed, Request};
pub use crate::states::{Derivation, Move, Symbol};
pub use crate::text::{Span, Spanned, span};
pub use crate::tree::{Tag as Label, TreeOp};

// Generated code names these through this module, since the user may have defined others of the same name.
pub use alloc::vec::Vec;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

/// What `?` in an action converts to.
pub type ActionError = crate::error::Cause;
pub type Automaton = crate::lex::Dfa<'static>;
pub type Detail = crate::recover::Detail<'static>;
pub type Language = crate::error::Language<'static>;
pub type Production = crate::states::Production<'static>;
pub type StateTable = crate::states::StateTable<'static>;
pub type Table = crate::parse::Table<'static>;

use crate::error::{Failure, Vocabulary, Wording};
use crate::lex::TableLexer;
use crate::recover::{Recovery, lexed};
use crate::tree::{Nodes, Tree};

pub const fn detail(target: u16, _ends: bool, is_omissible: bool, tree: &'static [TreeOp]) -> Detail {
    let detail = crate::recover::tree(tree).target(target);
    if is_omissible { detail.omissible() } else { detail }
}

#[derive(Default)]
pub struct Doomed(TableLexer);

impl Doomed {
    #[inline]
    pub fn is_empty(&self) -> bool {
        !self.0.is_needed()
    }

    pub fn scan(&mut self, automaton: &Automaton, state: u16, input: &str, start: usize) -> (u16, usize) {
        self.0.longest(automaton, state, input, start)
    }
}

fn plain_vocabulary<'a>(
    language: &'a crate::error::Language<'a>,
    static_names: &'static [&'static str],
) -> Vocabulary<'a> {
    let automaton = Automaton::default();
    Vocabulary {
        language,
        words: &[],
        multipart: &[],
        automaton,
        rules: None,
        wording: Wording::PLAIN,
        static_names,
    }
}

impl<L: Lexer, N: AsMut<[usize]>> Cursor<'_, L, N> {
    #[inline]
    pub fn finish<T>(&mut self, value: Option<T>) -> Result<T, Error> {
        crate::parse::finish(self, value).map_err(|failure| self.plain_error(failure))
    }

    pub(super) fn plain_error(&self, failure: Failure) -> Error {
        plain_vocabulary(self.language, self.static_names).explain_external(failure, self.source())
    }
}

impl StateTable {
    pub fn derive<'input, L: Lexer>(
        &self,
        start: u16,
        input: &'input str,
        lexer: L,
        watch: impl FnMut(Move),
    ) -> Result<Derivation<'input, L::Value>, Error> {
        let vocabulary = plain_vocabulary(self.language, self.language.names);
        self.try_derive(start, input, lexer, watch)
            .map_err(|failure| vocabulary.explain_external(failure, input))
    }
}

pub struct Resilient {
    pub table: &'static Table,
    pub language: &'static Language,
    pub details: &'static [Detail],
    pub shapes: &'static [TokenShape],
    pub lookahead: usize,
}

impl Resilient {
    pub(super) fn with(&self, vocabulary: Vocabulary<'static>) -> Recovery<'static> {
        let Self { table, details, shapes, lookahead, .. } = *self;
        Recovery {
            table: *table,
            details,
            shapes,
            lookahead,
            vocabulary,
            nodes: Nodes::default(),
            keeps_repaired: false,
            shows_errors: false,
        }
    }

    pub fn recover<'input, L: Lexer>(
        &self,
        start: u16,
        input: &'input str,
        lexer: L,
        act: impl FnMut(&mut Feed<'input, L::Value>, Request<'_, L::Value>) -> Option<bool>,
    ) -> (bool, Vec<Error>) {
        self.with(plain_vocabulary(self.language, self.language.names)).recover(
            start,
            lexed(input, lexer),
            act,
        )
    }

    pub fn tree<'input, L: Lexer, K>(
        &self,
        start: u16,
        input: &'input str,
        lexer: L,
        act: impl FnMut(&mut Feed<'input, L::Value>, Request<'_, L::Value>) -> Option<bool>,
        kind: impl Fn(Label) -> K,
    ) -> (Tree<'input, K>, Vec<Error>) {
        self.with(plain_vocabulary(self.language, self.language.names)).tree(
            start,
            lexed(input, lexer),
            act,
            kind,
        )
    }
}
