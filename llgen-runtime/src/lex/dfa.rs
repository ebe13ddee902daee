//! A lexer as a table.

use crate::lex::INVALID;
use crate::lex::direct::{char_len, class_at};
use core::ops::Range;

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
    #[cfg_attr(not(debug_assertions), inline(always))]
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

    /// The offset in `within` up to which ASCII characters lead back to `state`, as most of a string does.
    #[inline]
    pub(crate) fn stay(&self, state: u16, input: &str, within: Range<usize>) -> usize {
        let row = &self.next[usize::from(state) * self.class_count..];
        let stays = |&&byte: &&u8| {
            self.ascii_classes.get(usize::from(byte)).is_some_and(|&class| row[usize::from(class)] == state)
        };
        within.start
            + input.as_bytes()[within.start..within.end.min(input.len())].iter().take_while(stays).count()
    }

    /// The state after a back-reference, if the automaton has any. Their symbol comes after all characters.
    #[inline]
    pub(crate) fn after_tag(&self, state: u16) -> u16 {
        self.classes.last().map_or(0, |&class| self.step(state, class))
    }

    /// The end of the longest match that starts at the start of `within`, and stays in it. It may be empty.
    #[inline]
    pub(crate) fn longest(&self, mut state: u16, input: &str, within: Range<usize>) -> Option<usize> {
        let mut at = within.start;
        let mut end = self.is_accepting(state).then_some(at);
        while let Some((class, len)) = self.read(input, at).filter(|_| at < within.end && state != 0) {
            state = self.step(state, class);
            at += len;
            end = self.is_accepting(state).then_some(at).or(end);
        }
        end
    }

    #[inline]
    pub(crate) fn is_accepting(&self, state: u16) -> bool {
        self.accepts[usize::from(state)] != INVALID
    }

    /// Whether an ASCII character can come in `state`.
    pub(crate) fn goes_on(&self, state: u16, byte: u8) -> bool {
        self.step(state, self.ascii_classes[usize::from(byte)]) != 0
    }

    /// The state and the offset at which the automaton gives up, if it starts at `start`. This is for messages, so it
    /// reads only a short text, and gives the start again for a longer one.
    pub(crate) fn read_on(&self, first: u16, input: &str, start: usize) -> (u16, usize) {
        const LONGEST: usize = 128;
        let mut state = first;
        let mut at = start;
        while at < start + LONGEST {
            match self.read(input, at).map(|(class, len)| (self.step(state, class), len)) {
                None | Some((0, _)) => return (state, at),
                Some((next, len)) => {
                    state = next;
                    at += len;
                }
            }
        }
        (first, start)
    }
}
