//! The stack of modes.

use crate::lex::INVALID;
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

    /// Gives `kind`, or `INVALID` if there is no mode to return to.
    #[inline]
    pub fn pop(&mut self, kind: u16) -> u16 {
        self.outer.pop().map_or(INVALID, |outer| {
            self.current = outer;
            kind
        })
    }
}
