//! Error recovery by repairing the tokens, for `recover_*`, `tree_*` and `complete_*` on both back ends.
//!
//! Text without mistakes takes a fast path (`sprint.rs`). Near a mistake, the pushdown automaton is run twice over the
//! tokens, since actions cannot be undone. A *dry run* (`dry_run.rs`) goes first, without actions. The real parser
//! (`parser.rs`) follows it, and stays `WINDOW` tokens behind.
//!
//! When the dry run finds a syntax error, the real parser has therefore not yet read the tokens before it, and they can
//! still be changed. `repair.rs` searches for the *edit* of the tokens that lets parsing get furthest, and has a worked
//! example. The real parser then parses the edited tokens, and the innermost rule with `#[recover]` around the edit
//! gives that alternative's value. `driver.rs` runs all these in turn.

mod driver;
mod dry_run;
mod edit_log;
mod edited;
mod feed;
mod landmarks;
mod leaps;
mod parser;
mod partial;
mod rehearsal;
mod repair;
mod reporter;
mod scopes;
mod sprint;
mod stream;
mod tree_builder;
mod tree_layout;
mod trial;

pub use self::feed::Feed;
pub(crate) use self::partial::Progress;
pub use self::scopes::Request;
pub(crate) use self::stream::{Relex, Trivia};
pub use self::tree_builder::{Label, TreeOp};

use self::driver::Driver;
use self::parser::{Output, Parser};
use self::reporter::Reporter;
use self::scopes::Act;
use self::tree_builder::TreeWork;
use crate::error::Error;
use crate::explain::Vocabulary;
use crate::tree::Tree;
use crate::v1::cursor::Lexer;
use crate::v1::expected::Language;
use crate::v1::machine::Table;
use alloc::vec::Vec;

/// How many tokens before an error the search may put an edit.
const WINDOW: usize = 48;

/// A grammar's tables for parsing with recovery.
pub struct Resilient {
    pub table: &'static Table,
    pub language: &'static Language,
    /// Indexed like `table.steps`.
    pub details: &'static [Detail],
    /// Indexed by token kind.
    pub shapes: &'static [TokenShape],
    /// The most tokens that a decision looks at.
    pub lookahead: usize,
}

/// What a step means for recovery, and what it does for the tree.
#[derive(Clone, Copy)]
pub struct Detail {
    /// For a prediction, the first step of the rule's shortest alternative. For a call, the callee's `#[recover]`
    /// action, or `NONE`.
    target: u16,
    /// For a call: the caller parses nothing more after it.
    ends: bool,
    /// For a token: it is a closing bracket, terminator or separator. If it is missing, the rule's value can still be
    /// built.
    is_omissible: bool,
    /// Its action has `?`.
    can_fail: bool,
    tree: TreeWork,
}

impl Detail {
    pub const fn fallible(self) -> Self {
        Self { can_fail: true, ..self }
    }
}

pub const fn detail(target: u16, ends: bool, is_omissible: bool, tree: &'static [TreeOp]) -> Detail {
    Detail { target, ends, is_omissible, can_fail: false, tree: TreeWork::of(tree) }
}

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

impl Resilient {
    /// Parses from step `start`. `act` runs the actions and owns the value stacks. If this returns `true`, the entry
    /// rule's value is on its stack.
    pub fn recover<'input, L: Lexer>(
        &self,
        start: u16,
        input: &'input str,
        lexer: L,
        mut act: impl FnMut(&mut Feed<'input, L::Value>, Request<'_, L::Value>) -> Option<bool>,
    ) -> (bool, Vec<Error>) {
        self.recover_from(None, start, Feed::new(input, lexer), &mut act)
    }

    pub(crate) fn recover_from<'input, V: Default>(
        &self,
        vocabulary: Option<&Vocabulary>,
        start: u16,
        feed: Feed<'input, V>,
        act: Act<'_, 'input, V>,
    ) -> (bool, Vec<Error>) {
        let mut parser = Parser::new(self, start, feed, act, Output::Values);
        let errors = Driver::new(Reporter::new(vocabulary, start)).parse(&mut parser);
        (parser.has_value(), errors)
    }

    /// Parses from step `start` into a tree. `act` matters only where predicates depend on actions.
    pub fn tree<'input, L: Lexer, K>(
        &self,
        start: u16,
        input: &'input str,
        lexer: L,
        mut act: impl FnMut(&mut Feed<'input, L::Value>, Request<'_, L::Value>) -> Option<bool>,
        kind: impl Fn(Label) -> K,
    ) -> (Tree<'input, K>, Vec<Error>) {
        self.tree_from(None, start, Feed::new(input, lexer), &mut act, kind)
    }

    pub(crate) fn tree_from<'input, V: Default, K>(
        &self,
        vocabulary: Option<&Vocabulary>,
        start: u16,
        feed: Feed<'input, V>,
        act: Act<'_, 'input, V>,
        kind: impl Fn(Label) -> K,
    ) -> (Tree<'input, K>, Vec<Error>) {
        let mut parser = Parser::new(self, start, feed, act, Output::Tree);
        let errors = Driver::new(Reporter::new(vocabulary, start)).parse(&mut parser);
        let (tokens, builder) = (&parser.feed.tokens, parser.tree.unwrap_or_default());
        let last_label = self.details.iter().map(|detail| detail.tree.last_label()).max().unwrap_or(0);
        tokens.last();
        let tree = tree_layout::finish(
            tokens.input,
            (builder, &parser.repairs),
            tokens.lexed.take(),
            (self.shapes.len(), last_label),
            kind,
        );
        (tree, errors)
    }

    /// The first `most` errors alone, and where the last leaf starts.
    pub(crate) fn errors<'input>(
        &self,
        vocabulary: &Vocabulary,
        start: u16,
        most: usize,
        feed: Feed<'input, ()>,
        act: Act<'_, 'input, ()>,
    ) -> (Vec<Error>, usize) {
        let mut parser = Parser::new(self, start, feed, act, Output::Nothing);
        let mut driver = Driver::new(Reporter::new(Some(vocabulary), start));
        driver.most_errors = most;
        let errors = driver.parse(&mut parser);
        let (tokens, leaves) = (&parser.feed.tokens, parser.feed.tokens.take_leaves_past(usize::MAX));
        (errors, leaves.iter().map(|leaf| leaf.end()).rfind(|&end| end < tokens.input.len()).unwrap_or(0))
    }

    fn detail(&self, step: u16) -> Detail {
        self.details[usize::from(step)]
    }
}
