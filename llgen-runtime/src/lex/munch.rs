//! Matching by table, in linear time however often a match reads far ahead in vain.
//!
//! Plain maximal munch is quadratic: from each of many unclosed comment openers, the lexer reads to the end of the
//! input and then falls back to a short token. Generated code hands over to the table after such a long fallback.
//!
//! This is Reps's memoised maximal munch, with a memo only at every `STRIDE`th byte. A match that comes to such a byte
//! in a state from which an earlier one found nothing stops there. Offsets are absolute, so the memos stay valid when
//! recovery lexes a part of the input again.

use crate::lex::direct::invalid_end;
use crate::lex::{Anchor, Condition, Dfa, END, INVALID, Lexicon};
use crate::parse::NONE;
use crate::text::{ends_line, text_start};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

const STRIDE: usize = 64;

#[derive(Default)]
pub(super) struct Failures {
    /// For an offset, a variant (or `NONE`) and a state: the offset at which the automaton gives up.
    memos: RefCell<BTreeMap<(usize, u16, u16), usize>>,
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
    variant: u16,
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
        let run = Run { automaton, variant: NONE, state, is_lazy: false };
        let (found, stop) = self.run(run, input, start, |_| true);
        self.read_to.set(self.read_to.get().max(stop));
        found.unwrap_or_else(|| (INVALID, invalid_end(input, start, stop)))
    }

    /// The end of the match of variant number `index`.
    pub(super) fn variant(
        &self,
        lexicon: &Lexicon<'_>,
        index: u16,
        input: &str,
        start: usize,
    ) -> Option<usize> {
        let variant = &lexicon.variants[usize::from(index)];
        let automaton = &lexicon.variant_automaton;
        let is_anchored = variant.anchor.is_none_or(|anchor| {
            start <= text_start(input) || anchor == Anchor::Line && ends_line(input.as_bytes(), start - 1)
        });
        if !is_anchored {
            return None;
        }
        let conditions = &lexicon.conditions[variant.conditions.0.into()..variant.conditions.1.into()];
        let all_hold =
            |end: usize| conditions.iter().all(|&condition| holds(automaton, condition, input, end));
        let run = Run { automaton, variant: index, state: variant.state, is_lazy: variant.is_lazy };
        let (found, stop) = self.run(run, input, start, all_hold);
        self.variants_read_to.set(self.variants_read_to.get().max(stop));
        found.map(|(_, end)| end)
    }

    /// The furthest offset at which any automaton has stopped.
    pub(super) fn furthest(&self) -> usize {
        self.read_to.get().max(self.variants_read_to.get())
    }

    /// The match, if any, and the offset at which the automaton stopped.
    #[inline]
    fn run(
        &self,
        Run { automaton, variant, mut state, is_lazy }: Run<'_>,
        input: &str,
        mut at: usize,
        may_end: impl Fn(usize) -> bool,
    ) -> (Option<(u16, usize)>, usize) {
        let mut found = None;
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
            if kind != INVALID && may_end(at) {
                found = Some((kind, at));
                passed.clear();
                if is_lazy {
                    break;
                }
            } else if at >= mark {
                if let Some(&stop) = self.memos.borrow().get(&(at, variant, state)) {
                    at = stop;
                    break;
                }
                passed.push((at, variant, state));
                mark = (at + 1).next_multiple_of(STRIDE);
            } else if kind == INVALID {
                at = automaton.stay(state, input, at..mark - 1);
            }
        }
        if !passed.is_empty() {
            self.memos.borrow_mut().extend(passed.into_iter().map(|key| (key, at)));
        }
        (found, at)
    }
}

/// A condition has a bounded length, so it needs no memos.
#[inline]
fn holds(automaton: &Dfa<'_>, condition: Condition, input: &str, mut at: usize) -> bool {
    let accepts = |state: u16| automaton.accepts[usize::from(state)] != INVALID;
    let (mut prefix, mut whole) = (condition.prefix, condition.whole);
    let matches = loop {
        if accepts(prefix) || prefix == 0 && whole == 0 {
            break accepts(prefix);
        }
        let Some((class, len)) = automaton.read(input, at) else { break accepts(whole) };
        prefix = automaton.step(prefix, class);
        whole = automaton.step(whole, class);
        at += len;
    };
    matches != condition.is_negated
}
