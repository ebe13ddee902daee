//! Checks that a token with a lazy loop matches what it does in ANTLR.
//!
//! Both run all ways through a regex side by side, in the order of their priority. Once one has matched, llgen drops all
//! later ones, but ANTLR only those that have passed a lazy loop. So in `'"' ~'"'* '"' | '"""' .*? '"""'`, only ANTLR goes
//! on after `""`. With the lazy alternative first they agree.

use super::ast::Count;
use super::regex::{Class, Regex};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// States that one comparison visits. Past this the two count as the same.
const WORK: usize = 2_000_000;

pub fn is_lazy(regex: &Regex) -> bool {
    regex.descendants().iter().any(|part| matches!(part, Regex::Repeat { is_lazy: true, .. }))
}

/// In each choice, the members with a lazy loop come first, and then the longer ones.
pub fn reordered(regex: &Regex, expand: &dyn Fn(&Regex) -> Regex) -> Regex {
    let mut members = regex.map(|child| reordered(child, expand)).into_choices();
    if members.len() > 1 {
        members.sort_by_cached_key(|member| {
            let member = expand(member);
            std::cmp::Reverse((is_lazy(&member), least_length(&member)))
        });
    }
    Regex::choice(members)
}

fn least_length(regex: &Regex) -> usize {
    match regex {
        Regex::Text(text) => text.chars().count(),
        Regex::Class(_) => 1,
        Regex::Choice(members) => members.iter().map(least_length).min().unwrap_or(0),
        Regex::Repeat { count: Count::Optional | Count::Any, .. } => 0,
        _ => regex.children().iter().map(least_length).sum(),
    }
}

/// A shortest text that only one of the two takes: `original` in ANTLR, or `translated` in llgen. Neither has patterns.
pub fn difference(original: &Regex, translated: &Regex) -> Option<String> {
    let mut antlr = Automaton::new(original, false);
    let mut llgen = Automaton::new(translated, true);
    let letters = antlr.letters();
    let start = (antlr.closure(&[(antlr.start, false)]), llgen.closure(&[(llgen.start, false)]));
    let mut seen = FxHashSet::from_iter([start.clone()]);
    let mut queue = VecDeque::from([(start, String::new())]);
    while let Some(((in_antlr, in_llgen), text)) = queue.pop_front() {
        if accepts(&in_antlr) != accepts(&in_llgen) {
            return Some(text);
        }
        for &letter in &letters {
            let next = (antlr.step(&in_antlr, letter), llgen.step(&in_llgen, letter));
            if antlr.work + llgen.work > WORK {
                return None;
            } else if seen.insert(next.clone()) {
                queue.push_back((next, format!("{text}{letter}")));
            }
        }
    }
    None
}

/// A state, and whether the way to it has passed a lazy loop.
type Thread = (usize, bool);

const ACCEPT: usize = 0;

fn accepts(threads: &[Thread]) -> bool {
    threads.iter().any(|&(state, _)| state == ACCEPT)
}

enum State {
    Read(Class, usize),
    Split { ways: Vec<usize>, is_lazy: bool },
}

struct Automaton {
    states: Vec<State>,
    start: usize,
    drops_all: bool,
    work: usize,
}

impl Automaton {
    fn new(regex: &Regex, drops_all: bool) -> Self {
        let accept = State::Split { ways: Vec::new(), is_lazy: false };
        let mut automaton = Self { states: vec![accept], start: ACCEPT, drops_all, work: 0 };
        automaton.start = automaton.add(&regex.without_end(), ACCEPT);
        automaton
    }

    fn push(&mut self, state: State) -> usize {
        self.states.push(state);
        self.states.len() - 1
    }

    /// The state from which the regex leads to `next`.
    fn add(&mut self, regex: &Regex, next: usize) -> usize {
        match regex {
            Regex::Text(text) => text.chars().rev().fold(next, |next, only| {
                self.push(State::Read(Class { ranges: vec![(only, only)], ..Class::default() }, next))
            }),
            Regex::Class(class) => self.push(State::Read(class.clone(), next)),
            Regex::Choice(members) => {
                let ways = members.iter().map(|member| self.add(member, next)).collect();
                self.push(State::Split { ways, is_lazy: false })
            }
            &Regex::Repeat { ref item, count, is_lazy } => {
                let split = self.push(State::Split { ways: Vec::new(), is_lazy });
                let body = self.add(item, if count == Count::Optional { next } else { split });
                self.states[split] =
                    State::Split { ways: if is_lazy { vec![next, body] } else { vec![body, next] }, is_lazy };
                if count == Count::AtLeastOne { body } else { split }
            }
            _ => regex.children().iter().rev().fold(next, |next, part| self.add(part, next)),
        }
    }

    /// One character of each kind that the regex tells apart.
    fn letters(&self) -> Vec<char> {
        let classes = self
            .states
            .iter()
            .filter_map(|state| if let State::Read(class, _) = state { Some(class) } else { None });
        let bounds = classes
            .flat_map(|class| &class.ranges)
            .flat_map(|&(low, high)| [Some(low), (high..=char::MAX).nth(1)]);
        let mut seen = FxHashSet::default();
        ['x']
            .into_iter()
            .chain(bounds.flatten())
            .chain(['\0'])
            .filter(|&letter| seen.insert(letter))
            .collect()
    }

    fn step(&mut self, threads: &[Thread], letter: char) -> Vec<Thread> {
        // Both sides take the same guess at a Unicode property.
        let has = |class: &Class| {
            let is_in_range = class.ranges.iter().any(|&(low, high)| (low..=high).contains(&letter));
            class.is_negated != (is_in_range || !class.properties.is_empty() && letter.is_alphabetic())
        };
        let moved = threads.iter().filter_map(|&(state, has_passed)| match &self.states[state] {
            State::Read(class, next) if has(class) => Some((*next, has_passed)),
            _ => None,
        });
        let moved: Vec<Thread> = moved.collect();
        self.work += 1 + threads.len();
        self.closure(&moved)
    }

    fn closure(&mut self, roots: &[Thread]) -> Vec<Thread> {
        let mut pending: Vec<Thread> = roots.iter().rev().copied().collect();
        let mut seen = FxHashSet::default();
        let mut threads = Vec::new();
        let mut has_matched = false;
        while let Some(thread @ (state, has_passed)) = pending.pop() {
            self.work += 1;
            if !seen.insert(thread) || has_matched && (has_passed || self.drops_all) {
                continue;
            }
            has_matched |= state == ACCEPT;
            match &self.states[state] {
                State::Split { ways, is_lazy } if state != ACCEPT => {
                    pending.extend(ways.iter().rev().map(|&way| (way, has_passed || *is_lazy)));
                }
                _ => threads.push(thread),
            }
        }
        threads
    }
}
