//! Parsing that goes on after errors, for `recover_*`, `tree_*`, `complete_*` and the interpreter.
//!
//! Actions cannot be undone, and the best repair often lies before the error. So the `Machine` runs no action: it only
//! writes `Event`s, and can be copied and thrown away. The `Parser` lets it run ahead, and *commits* its events once the
//! text after them is known to be right. Committed events are replayed, by `Values` for the actions and by the
//! `TreeBuilder`.
//!
//! At an error, the last `WINDOW` tokens before it are therefore not committed. The `Search` tries `Edit`s of the tokens
//! there, each on a copy of the machine. The parser commits the edited tokens of the best one, and goes on.
//!
//! Read `parser.rs` first, and then `search/mod.rs`. The numbers that choose a repair are in `costs.rs`.

mod balance;
mod bypassed;
mod costs;
mod edit;
mod events;
mod feed;
mod machine;
mod parser;
mod relex;
mod repair;
mod run;
mod scopes;
mod search;
mod stream;
mod trial;
mod values;

pub(crate) use self::events::{Event, EventKind};
pub use self::feed::{Feed, Request, lexed, on_demand};
pub use self::parser::Act;
pub(crate) use self::parser::{Output, Parser, Progress};
pub(crate) use self::stream::{Stream, Token};

use crate::error::{Error, Vocabulary};
use crate::language::MarkedTree;
use crate::lex::TokenShape;
use crate::parse::{NONE, Table};
use crate::tree::{Nodes, Tag, Tree, TreeOp, TreeWork};
use alloc::vec::Vec;

/// A grammar's tables for parsing with recovery.
#[derive(Clone, Copy)]
pub struct Recovery<'a> {
    pub table: Table<'a>,
    /// Indexed like `table.steps`.
    pub details: &'a [Detail<'a>],
    /// Indexed by token kind.
    pub shapes: &'a [TokenShape],
    /// The most tokens that a decision looks at.
    pub lookahead: usize,
    pub vocabulary: Vocabulary<'a>,
    pub nodes: Nodes<'a>,
    /// `#![keep_repaired]`
    pub keeps_repaired: bool,
    /// Some `#[recover]` action takes the error.
    pub shows_errors: bool,
}

/// What a step means for recovery, and what it does for the tree.
#[derive(Clone, Copy)]
pub struct Detail<'a> {
    /// For a prediction, the first step of the rule's shortest alternative. For a call, the callee's `#[recover]`
    /// action, or `NONE`.
    target: u16,
    /// Its token is a closing bracket, terminator or separator. If that is missing, the rule's value can still be built.
    is_omissible: bool,
    /// Its action has `?`.
    can_fail: bool,
    pub(crate) tree: TreeWork<'a>,
}

/// The detail of a step that does this for the tree, and nothing for recovery.
pub const fn tree(ops: &[TreeOp]) -> Detail<'_> {
    Detail { target: NONE, is_omissible: false, can_fail: false, tree: TreeWork::of(ops) }
}

/// The details of all steps, from those of the steps that have any.
pub const fn details<'a, const STEPS: usize>(mut given: &[(u16, Detail<'a>)]) -> [Detail<'a>; STEPS] {
    let mut all = [tree(&[]); STEPS];
    while let [(step, detail), others @ ..] = given {
        all[*step as usize] = *detail;
        given = others;
    }
    all
}

impl Detail<'_> {
    pub const fn target(self, target: u16) -> Self {
        Self { target, ..self }
    }

    pub const fn omissible(self) -> Self {
        Self { is_omissible: true, ..self }
    }

    pub const fn fallible(self) -> Self {
        Self { can_fail: true, ..self }
    }
}

impl<'a> Recovery<'a> {
    /// Parses from step `start`. `act` runs the actions and owns the value stacks. If this returns `true`, the entry
    /// rule's value is on its stack.
    pub fn recover<'input, V: Default>(
        &self,
        start: u16,
        feed: Feed<'input, V>,
        mut act: impl FnMut(&mut Feed<'input, V>, Request<'_, V>) -> Option<bool>,
    ) -> (bool, Vec<Error>)
    where
        'a: 'input,
    {
        let mut parser = Parser::new(self, start, feed, &mut act, Output::Values);
        let errors = parser.parse(usize::MAX);
        (parser.has_value(), errors)
    }

    /// Parses from step `start` into a tree of `input`, the text of `feed`. `act` matters only where predicates depend
    /// on actions. `Node::label` needs static tables, and so gives nothing.
    pub fn unlabelled_tree<'input, 'feed, V: Default, K>(
        &self,
        start: u16,
        input: &'input str,
        feed: Feed<'feed, V>,
        act: Act<'_, 'feed, V>,
        kind: impl Fn(Tag) -> K,
    ) -> (Tree<'input, K>, Vec<Error>)
    where
        'a: 'feed,
    {
        let mut parser = Parser::new(self, start, feed, act, Output::Tree);
        let errors = parser.parse(usize::MAX);
        let builder = parser.tree.unwrap_or_default();
        (Tree::new(self, input, builder, parser.feed.tokens, kind), errors)
    }

    /// As `unlabelled_tree`, for `language()`.
    pub fn marked_tree<'input, V: Default>(
        &self,
        start: u16,
        feed: Feed<'input, V>,
        mut act: impl FnMut(&mut Feed<'input, V>, Request<'_, V>) -> Option<bool>,
    ) -> (MarkedTree, Vec<Error>)
    where
        'a: 'input,
    {
        self.unlabelled_tree(start, "", feed, &mut act, |tag| tag)
    }

    /// The first `most` errors that a tree would come with. Also gives where the last token or skip of the text starts,
    /// which tells whether an `#[extend]` token has taken the rest.
    pub fn errors<'input>(
        &self,
        start: u16,
        most: usize,
        feed: Feed<'input, ()>,
        act: Act<'_, 'input, ()>,
    ) -> (Vec<Error>, usize)
    where
        'a: 'input,
    {
        let mut parser = Parser::new(self, start, feed, act, Output::Errors);
        let errors = parser.parse(most);
        let tokens = &mut parser.feed.tokens;
        tokens.last();
        (
            errors,
            tokens.leaves.iter().map(|leaf| leaf.end()).rfind(|&end| end < tokens.input.len()).unwrap_or(0),
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn detail(&self, step: u16) -> &Detail<'a> {
        &self.details[usize::from(step)]
    }

    fn shape(&self, kind: u16) -> TokenShape {
        self.shapes[usize::from(kind)]
    }
}

impl Recovery<'static> {
    /// As `unlabelled_tree`, with labels.
    pub fn tree<'input, V: Default, K>(
        &self,
        start: u16,
        feed: Feed<'input, V>,
        mut act: impl FnMut(&mut Feed<'input, V>, Request<'_, V>) -> Option<bool>,
        kind: impl Fn(Tag) -> K,
    ) -> (Tree<'input, K>, Vec<Error>) {
        let (mut tree, errors) = self.unlabelled_tree(start, feed.tokens.input, feed, &mut act, kind);
        tree.elements = self.nodes.elements;
        (tree, errors)
    }
}
