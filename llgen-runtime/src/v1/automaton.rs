//! Table-driven lexing, in linear time whatever the input.
//!
//! Plain maximal munch is quadratic: from each of many unclosed comment openers, the lexer reads to the end of the
//! input and then falls back to a short token. Generated lexers switch to this one after such a long fallback. It
//! memoises the states from which no token could be reached, and stops as soon as it enters one again.

use crate::v1::scan::{char_len, class_at, invalid_end};
use crate::v1::{END, INVALID};
use alloc::vec::Vec;

pub type Automaton = Dfa<'static>;

/// A deterministic automaton over classes of characters. State 0 is dead.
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

    fn step_all(&self, states: &mut Vec<u16>, class: u16) {
        let mut kept = 0;
        for index in 0..states.len() {
            let next = self.step(states[index], class);
            if next != 0 && !states[..kept].contains(&next) {
                states[kept] = next;
                kept += 1;
            }
        }
        states.truncate(kept);
    }
}

/// The memo of failures: from each of `states` at `offset`, the automaton is known never to accept again.
#[derive(Default)]
pub struct Doomed {
    states: Vec<u16>,
    offset: usize,
    scratch: Vec<u16>,
}

impl Doomed {
    /// Whether there is nothing to remember, so that the direct code can take over again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_empty(&self) -> bool {
        self.states.is_empty()
    }

    /// The kind and the end of the longest token at `start`.
    #[inline(never)]
    pub fn scan(&mut self, automaton: &Automaton, mut state: u16, input: &str, start: usize) -> (u16, usize) {
        if start >= input.len() {
            return (END, start);
        }
        while let Some((class, len)) =
            automaton.read(input, self.offset).filter(|_| self.offset < start && !self.is_empty())
        {
            automaton.step_all(&mut self.states, class);
            self.offset += len;
        }
        self.offset = start;
        self.scratch.clone_from(&self.states);

        // The doomed states are stepped along with this match. Once it is in one of them, it can find no longer token.
        let (mut at, mut longest) = (start, None);
        while let Some((class, len)) = automaton.read(input, at) {
            state = automaton.step(state, class);
            if state == 0 {
                break;
            }
            at += len;
            automaton.step_all(&mut self.scratch, class);
            if automaton.accepts[usize::from(state)] != INVALID {
                longest = Some((state, at));
                self.states.clone_from(&self.scratch);
                self.offset = at;
            } else if longest.is_some() && self.scratch.contains(&state) {
                break;
            }
        }
        let Some((state, end)) = longest else { return (INVALID, invalid_end(input, start, at)) };
        if at > end {
            self.states.push(state);
        }
        (automaton.accepts[usize::from(state)], end)
    }
}
