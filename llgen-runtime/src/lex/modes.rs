//! The stack of modes, and the tags that they keep.

use crate::lex::{INVALID, ModeChange};
use crate::text::Span;
use alloc::vec::Vec;

/// The lexer's current mode, and those that it will return to.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Modes {
    pub current: u8,
    outer: Vec<u8>,
}

impl Modes {
    pub(crate) fn depth(&self) -> usize {
        self.outer.len()
    }

    #[inline]
    pub fn push(&mut self, mode: u8) {
        self.outer.push(core::mem::replace(&mut self.current, mode));
    }

    #[inline]
    pub fn switch(&mut self, mode: u8) {
        self.current = mode;
    }

    /// As `pop`, for any change.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn change(&mut self, change: ModeChange, kind: u16) -> u16 {
        match change {
            ModeChange::Push(mode) => self.push(mode),
            ModeChange::Switch(mode) => self.switch(mode),
            ModeChange::Pop => return self.pop(kind),
        }
        kind
    }

    /// Gives `kind`, or `INVALID` if there is no mode to return to.
    #[inline]
    pub fn pop(&mut self, kind: u16) -> u16 {
        self.outer.pop().map_or(INVALID, |outer| {
            self.current = outer;
            kind
        })
    }
}

/// Each tag with the depth of the mode that keeps it, the innermost last. The modes within that one see it too.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Tags(Vec<(usize, Span)>);

impl Tags {
    pub(super) fn current(&self) -> Option<Span> {
        self.0.last().map(|&(_, tag)| tag)
    }

    /// After a change of `modes`, by a token with this tag.
    pub(super) fn follow(&mut self, modes: &Modes, tag: Option<Span>) {
        let depth = modes.depth();
        self.0.pop_if(|(own, _)| *own > depth || *own == depth && tag.is_some());
        self.0.extend(tag.map(|tag| (depth, tag)));
    }

    pub(super) fn size(&self) -> usize {
        self.0.len()
    }
}
