//! What an automaton cannot match by itself: conditions, and `\k<name>`.
//!
//! A back-reference is one symbol of the automaton, beyond all characters. It reads the *tag*, which is the text that
//! its group has taken.

use crate::lex::{Condition, Dfa};
use crate::text::Span;

/// The most bytes in a tag.
pub const LONGEST_TAG: usize = 255;

/// How a delimiter is compared with the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Exact,
    /// ASCII letters match in either case.
    Any,
}

impl Case {
    #[inline]
    pub(super) fn is_at(self, input: &[u8], at: usize, text: &[u8]) -> bool {
        input.get(at..at + text.len()).is_some_and(|found| match self {
            // Delimiters are too short to be worth a call of `memcmp`.
            Self::Exact => found.iter().zip(text).all(|(found, wanted)| found == wanted),
            Self::Any => found.eq_ignore_ascii_case(text),
        })
    }
}

/// Where a token has its group: the start states for the text before that, and for the group itself.
#[derive(Clone, Copy, Debug)]
pub struct Group(pub u16, pub u16);

impl Group {
    /// The tag of the token that starts with `opener`. Both parts take all that they can.
    #[inline]
    pub(super) fn tag(self, automaton: &Dfa<'_>, input: &str, opener: Span) -> Span {
        let start = automaton.longest(self.0, input, opener.range()).unwrap_or(opener.start);
        Span { start, end: automaton.longest(self.1, input, start..opener.end).unwrap_or(start) }
    }
}

/// What the end of one match depends on.
#[derive(Clone, Copy)]
pub(super) struct Rest<'a> {
    pub(super) automaton: &'a Dfa<'a>,
    pub(super) conditions: &'a [Condition],
    pub(super) input: &'a str,
    /// `None` if the token has no back-reference.
    pub(super) tag: Option<(Span, Case)>,
}

impl Rest<'_> {
    /// The end of the longest match that ends at `at`, or reads the tag there.
    #[inline]
    pub(super) fn end(&self, state: u16, at: usize) -> Option<usize> {
        let ends_here = self.automaton.is_accepting(state)
            && self
                .conditions
                .iter()
                .all(|condition| self.matches(condition.prefix, condition.whole, at) != condition.is_negated);
        let through_tag = self.after_tag(state, at).and_then(|(state, at)| self.longest(state, at));
        through_tag.or(ends_here.then_some(at))
    }

    /// This and `matches` recurse once for each back-reference, of which a token has few.
    fn longest(&self, mut state: u16, mut at: usize) -> Option<usize> {
        let mut end = None;
        while state != 0 {
            end = end.max(self.end(state, at));
            let Some((class, len)) = self.automaton.read(self.input, at) else { break };
            state = self.automaton.step(state, class);
            at += len;
        }
        end
    }

    #[inline]
    pub(super) fn can_read_tag(&self, state: u16) -> bool {
        self.tag.is_some() && self.automaton.after_tag(state) != 0
    }

    /// The state and the offset after the tag, if that can be read here.
    #[inline]
    fn after_tag(&self, state: u16, at: usize) -> Option<(u16, usize)> {
        let (tag, case) = self.tag.filter(|_| self.can_read_tag(state))?;
        let bytes = self.input.as_bytes();
        let text = bytes.get(tag.range())?;
        case.is_at(bytes, at, text).then(|| (self.automaton.after_tag(state), at + text.len()))
    }

    /// Whether `prefix` matches a start of the input from `at` on, or `whole` all of that. A condition has a bounded
    /// length, so it needs no memos.
    fn matches(&self, mut prefix: u16, mut whole: u16, mut at: usize) -> bool {
        let automaton = self.automaton;
        while prefix != 0 || whole != 0 {
            if automaton.is_accepting(prefix)
                || self.after_tag(prefix, at).is_some_and(|(prefix, at)| self.matches(prefix, 0, at))
                || self.after_tag(whole, at).is_some_and(|(whole, at)| self.matches(0, whole, at))
            {
                return true;
            }
            let Some((class, len)) = automaton.read(self.input, at) else {
                return automaton.is_accepting(whole);
            };
            prefix = automaton.step(prefix, class);
            whole = automaton.step(whole, class);
            at += len;
        }
        false
    }
}
