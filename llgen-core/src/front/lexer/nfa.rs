//! Thompson's construction, over sets of characters. A split lists its targets in order of priority.

use super::alphabet::{Ranges, TAG};
use super::references;
use crate::support::limits;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use rustc_hash::FxHashMap;

pub enum State {
    Read { set: usize, next: usize },
    Split(Vec<usize>),
    Accept,
}

#[derive(Default)]
pub struct Nfa {
    pub states: Vec<State>,
    pub sets: Vec<Ranges>,
    set_ids: FxHashMap<Ranges, usize>,
    /// A cache by address: a counted repetition compiles one class many times, and Unicode classes are slow to compare.
    class_ids: FxHashMap<*const Class, usize>,
}

impl Nfa {
    /// Adds a regex and gives its start state; `None` past the limit.
    pub fn add(&mut self, hir: &Hir) -> Option<usize> {
        let accept = self.push(State::Accept)?;
        self.compile(hir, accept)
    }

    fn push(&mut self, state: State) -> Option<usize> {
        self.states.push(state);
        (self.states.len() <= limits::NFA_STATES).then(|| self.states.len() - 1)
    }

    fn set(&mut self, ranges: impl Iterator<Item = (char, char)>) -> usize {
        // Surrogates cannot occur in a string, so they join the range before them instead of forming a class.
        let widen = |(low, high): (char, char)| {
            (u32::from(low), if high == '\u{d7ff}' { 0xdfff } else { u32::from(high) })
        };
        self.set_of(ranges.map(widen).collect())
    }

    fn set_of(&mut self, ranges: Ranges) -> usize {
        *self.set_ids.entry(ranges).or_insert_with_key(|ranges| {
            self.sets.push(ranges.clone());
            self.sets.len() - 1
        })
    }

    /// The state that reads `hir` and goes on at `next`.
    fn compile(&mut self, hir: &Hir, next: usize) -> Option<usize> {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => self.push(State::Split(vec![next])),
            HirKind::Literal(literal) => {
                String::from_utf8_lossy(&literal.0).chars().rev().try_fold(next, |next, c| {
                    let set = self.set([(c, c)].into_iter());
                    self.push(State::Read { set, next })
                })
            }
            HirKind::Class(class) => {
                let set = match (self.class_ids.get(&std::ptr::from_ref(class)), class) {
                    (Some(&set), _) => set,
                    (_, Class::Unicode(class)) => {
                        self.set(class.iter().map(|range| (range.start(), range.end())))
                    }
                    (_, Class::Bytes(class)) => {
                        self.set(class.iter().map(|range| (range.start().into(), range.end().into())))
                    }
                };
                self.class_ids.insert(class, set);
                self.push(State::Read { set, next })
            }
            HirKind::Capture(_) if references::is_reference(hir) => {
                let set = self.set_of(vec![(TAG, TAG)]);
                self.push(State::Read { set, next })
            }
            HirKind::Capture(capture) => self.compile(&capture.sub, next),
            HirKind::Concat(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.compile(part, next))
            }
            HirKind::Alternation(choices) => {
                let starts =
                    choices.iter().map(|choice| self.compile(choice, next)).collect::<Option<Vec<_>>>()?;
                self.push(State::Split(starts))
            }
            HirKind::Repetition(repetition) => self.repetition(repetition, next),
        }
    }

    fn repetition(&mut self, repetition: &Repetition, next: usize) -> Option<usize> {
        let choice = |again: usize| {
            State::Split(if repetition.greedy { vec![again, next] } else { vec![next, again] })
        };
        let mut start = next;
        let mut required = repetition.min;
        if let Some(max) = repetition.max {
            for _ in required..max {
                let again = self.compile(&repetition.sub, start)?;
                start = self.push(choice(again))?;
            }
        } else {
            let split = self.push(State::Split(Vec::new()))?;
            let body = self.compile(&repetition.sub, split)?;
            self.states[split] = choice(body);
            // `x*` is `(x+)?`, which keeps the preferences right when `x` can match nothing.
            start = if required == 0 { self.push(choice(body))? } else { body };
            required = required.saturating_sub(1);
        }
        (0..required).try_fold(start, |next, _| self.compile(&repetition.sub, next))
    }
}
