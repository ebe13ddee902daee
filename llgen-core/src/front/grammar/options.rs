//! The `#![...]` options, and the flags and builder calls that override them.

use super::{Lines, Name, Style, derived};
use crate::support::source::Span;

/// The kind of parser to generate. Both give the same values, action order and errors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// Recursive descent: a function for each rule. The faster one.
    #[default]
    Descent,
    /// A pushdown automaton with static tables and its stack on the heap.
    Table,
}

/// How far a decision may look ahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LookaheadLimit {
    Tokens(usize),
    Any,
}

#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub backend: Option<Backend>,
    pub lookahead: Option<LookaheadLimit>,
    pub max_depth: Option<u32>,
    pub as_written: Option<bool>,
    pub case_insensitive: Option<bool>,
    pub tree: Option<bool>,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// `None` if neither the grammar nor an override sets it.
    pub backend: Option<Backend>,
    /// The most tokens that a decision looks at, short of scanning.
    pub lookahead: usize,
    /// Whether `lookahead` is `"any"`, so that a decision may scan.
    pub any_lookahead: bool,
    /// Where `#![lookahead]` and `#![as_written]` stand, for the remedies that change them.
    pub lookahead_span: Option<Span>,
    pub as_written_span: Option<Span>,
    pub max_depth: u32,
    pub as_written: bool,
    pub case_insensitive: bool,
    pub tree: bool,
    pub plain_errors: bool,
    /// Where `#![keep_repaired]` stands.
    pub keep_repaired: Option<Span>,
    /// Where `#![complete]` stands.
    pub complete: Option<Span>,
    /// Where `#![language]` stands.
    pub language: Option<Span>,
    pub style: Style,
    pub ast: Option<derived::Settings>,
    pub lines: Option<Lines>,
    pub states: Option<(Vec<Name>, Span)>,
    pub state_depth: Option<(u32, Span)>,
}

impl Options {
    /// The defaults.
    pub const LOOKAHEAD: usize = 4;
    pub const MAX_DEPTH: u32 = 256;

    /// The lookahead with which scans and guards are chosen.
    pub fn usual_lookahead(&self) -> usize {
        if self.any_lookahead { Self::LOOKAHEAD } else { self.lookahead }
    }

    /// Whether the parser has the enum `Kind`.
    pub fn has_kinds(&self) -> bool {
        self.tree || self.complete.is_some()
    }

    pub fn builds_trees(&self) -> bool {
        self.has_kinds() || self.language.is_some()
    }

    /// Whether the parser can tell what may be typed at a place.
    pub fn completes(&self) -> bool {
        self.complete.or(self.language).is_some()
    }
}
