//! A lexer as a table.

use crate::lex::direct::{char_len, class_at};

/// A deterministic automaton over classes of characters. State 0 is dead.
#[derive(Clone, Copy, Default)]
pub struct Dfa<'a> {
    /// The class of each ASCII character. `starts` and `classes` give those of the others: see `class_at`.
    pub ascii_classes: &'a [u16],
    pub starts: &'a [u32],
    pub classes: &'a [u16],
    pub class_count: usize,
    /// The transitions: a row for each state, with a column for each class.
    pub next: &'a [u16],
    /// The token that each state accepts, or `INVALID`.
    pub accepts: &'a [u16],
}

impl Dfa<'_> {
    /// The class and the length of the character at `at`.
    #[inline]
    pub(crate) fn read(&self, input: &str, at: usize) -> Option<(u16, usize)> {
        Some(match *input.as_bytes().get(at)? {
            byte @ ..0x80 => (self.ascii_classes[usize::from(byte)], 1),
            lead => (class_at(input, at, self.starts, self.classes), char_len(lead)),
        })
    }

    #[inline]
    pub(crate) fn step(&self, state: u16, class: u16) -> u16 {
        self.next[usize::from(state) * self.class_count + usize::from(class)]
    }
}
