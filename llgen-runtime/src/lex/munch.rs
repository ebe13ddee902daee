//! Matching by table, in linear time however often a match reads far ahead in vain.
//!
//! Plain maximal munch is quadratic: from each of many unclosed comment openers, the lexer reads to the end of the
//! input and then falls back to a short token. Generated code hands over to the table after such a long fallback.
//!
//! This is Reps's memoised maximal munch, with a memo only at every `STRIDE`th byte. A match that comes to such a byte
//! in a state from which an earlier one found nothing stops there. Offsets are absolute, so the memos stay valid when
//! recovery lexes a part of the input again.

use crate::lex::direct::invalid_end;
use crate::lex::rest::Rest;
use crate::lex::{Dfa, END, INVALID, Lexicon};
use crate::parse::NONE;
use crate::text::Span;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

const STRIDE: usize = 64;

/// The number of a variant, or `NONE`; and where its tag ends.
type RunKey = (u16, usize);

#[derive(Default)]
pub(super) struct Failures {
    /// For an offset, a state and a `Run::key`: the offset at which the automaton gives up.
    memos: RefCell<BTreeMap<(usize, u16, RunKey), usize>>,
    /// How far the main automaton has read in vain. Direct code has no memos, so it is not used before this offset.
    pub(super) read_to: Cell<usize>,
    variants_read_to: Cell<usize>,
}

/// The memos of a generated lexer, which goes through the input once.
#[derive(Default)]
pub struct TableLexer {
    failures: Failures,
    is_needed: bool,
}

impl TableLexer {
    /// Whether a match has read beyond the last token in vain, so that direct code could do so again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_needed(&self) -> bool {
        self.is_needed
    }

    /// The kind and the end of the longest token at `start`.
    pub fn longest(&mut self, automaton: &Dfa<'_>, state: u16, input: &str, start: usize) -> (u16, usize) {
        if start >= input.len() {
            return (END, start);
        }
        let (kind, end) = self.failures.ordinary(automaton, state, input, start);
        self.is_needed = end < self.failures.read_to.get();
        (kind, end)
    }
}

/// One run of an automaton.
struct Run<'a> {
    automaton: &'a Dfa<'a>,
    key: RunKey,
    state: u16,
    is_lazy: bool,
}

impl Failures {
    /// The kind and the end of the longest match of the main automaton, or of the invalid text at `start`.
    #[inline(never)]
    pub(super) fn ordinary(
        &self,
        automaton: &Dfa<'_>,
        state: u16,
        input: &str,
        start: usize,
    ) -> (u16, usize) {
        let run = Run { automaton, key: (NONE, 0), state, is_lazy: false };
        let (found, stop) = self.run(run, input, start, |_| false, |_, at| Some(at));
        self.read_to.set(self.read_to.get().max(stop));
        found.unwrap_or_else(|| (INVALID, invalid_end(input, start, stop)))
    }

    /// The end of the match of variant number `index`. `tag` is the one that the mode keeps.
    pub(super) fn variant(
        &self,
        lexicon: &Lexicon<'_>,
        index: u16,
        input: &str,
        start: usize,
        tag: Option<Span>,
    ) -> Option<usize> {
        let variant = &lexicon.variants[usize::from(index)];
        let automaton = &lexicon.variant_automaton;
        if variant.anchor.is_some_and(|anchor| !anchor.holds(input, start)) {
            return None;
        }
        let tag = match lexicon.tokens[usize::from(variant.kind)].reads_tag {
            Some(case) => Some((tag?, case)),
            None => None,
        };
        let conditions = &lexicon.conditions[variant.conditions.0.into()..variant.conditions.1.into()];
        let rest = Rest { automaton, conditions, input, tag };
        let from_start = rest.end(variant.state, start).filter(|&end| end > start);
        if variant.is_lazy && from_start.is_some() {
            return from_start;
        }
        let key = (index, tag.map_or(0, |(tag, _)| tag.end));
        let run = Run { automaton, key, state: variant.state, is_lazy: variant.is_lazy };
        let (found, stop) =
            self.run(run, input, start, |state| rest.can_read_tag(state), |state, at| rest.end(state, at));
        let end = found.map(|(_, end)| end).max(from_start);
        self.variants_read_to.set(self.variants_read_to.get().max(stop).max(end.unwrap_or(0)));
        end
    }

    /// The furthest offset at which any automaton has stopped.
    pub(super) fn furthest(&self) -> usize {
        self.read_to.get().max(self.variants_read_to.get())
    }

    /// The match, if any, and the offset at which the automaton stopped. In a state that accepts or can read a tag,
    /// `end` gives the end of the match.
    #[inline]
    fn run(
        &self,
        Run { automaton, key, mut state, is_lazy }: Run<'_>,
        input: &str,
        mut at: usize,
        can_read_tag: impl Fn(u16) -> bool,
        end: impl Fn(u16, usize) -> Option<usize>,
    ) -> (Option<(u16, usize)>, usize) {
        let mut found: Option<(u16, usize)> = None;
        let mut passed = Vec::new();
        // A local copy stays in registers.
        let automaton = *automaton;
        let mut mark = (at + 1).next_multiple_of(STRIDE);
        while let Some((class, len)) = automaton.read(input, at) {
            state = automaton.step(state, class);
            if state == 0 {
                break;
            }
            at += len;
            let kind = automaton.accepts[usize::from(state)];
            let may_end = kind != INVALID || can_read_tag(state);
            if let Some(end) = may_end.then(|| end(state, at)).flatten() {
                found = Some((kind, found.map_or(end, |(_, earlier)| end.max(earlier))));
                passed.clear();
                if is_lazy {
                    break;
                }
            } else if at >= mark {
                if let Some(&stop) = self.memos.borrow().get(&(at, state, key)) {
                    at = stop;
                    break;
                }
                passed.push((at, state, key));
                mark = (at + 1).next_multiple_of(STRIDE);
            } else if !may_end {
                at = automaton.stay(state, input, at..mark - 1);
            }
        }
        if !passed.is_empty() {
            self.memos.borrow_mut().extend(passed.into_iter().map(|key| (key, at)));
        }
        (found, at)
    }
}
