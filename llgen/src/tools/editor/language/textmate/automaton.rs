//! One deterministic automaton for the regexes of a mode, with their anchors and conditions.
//!
//! The lexer runs the regexes that have those one by one. This is the product of all their automata, in which an anchor
//! chooses the start state and a condition is a lookahead in Oniguruma's syntax.

use super::oniguruma;
use crate::front::grammar::Grammar;
use crate::front::lexer::regexes::{self, Anchor, Regex, Variant};
use crate::front::lexer::{Dfa, StateId};
use crate::support::bnf::TokenId;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use std::collections::{BTreeMap, HashMap};

const MOST_STATES: usize = 2_000;
/// Each lazy regex that may end in a state doubles its edges.
const MOST_LAZY: usize = 4;

pub struct Automaton {
    /// Each with the lookaround that tells whether a token starts there.
    pub starts: Vec<(&'static str, usize)>,
    pub states: Vec<State>,
}

pub struct State {
    pub edges: Vec<Edge>,
    /// The first whose condition holds wins.
    pub accepts: Vec<Accept>,
}

/// It reads either a line break or some other characters, where `guard` holds.
pub struct Edge {
    pub guard: String,
    pub chars: ClassUnicode,
    pub target: usize,
}

pub struct Accept {
    pub token: TokenId,
    pub condition: String,
    pub rank: Rank,
}

/// Of two matches of the same length the first rank wins, and then the first token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// A fixed text with an anchor or a condition.
    Conditional,
    Literal,
    Regex,
}

/// The variants that can still match, by their indices, with the state of each.
type Threads = Vec<(usize, StateId)>;

struct Product<'a> {
    grammar: &'a Grammar,
    variants: &'a [(TokenId, &'a Variant)],
    /// Whether each variant ends as soon as its condition holds.
    ends_early: Vec<bool>,
    dfa: Dfa,
    /// The characters in each class of `dfa`.
    classes: Vec<ClassUnicode>,
    found: Vec<Threads>,
    numbers: HashMap<Threads, usize>,
}

impl Edge {
    pub fn reads(&self, c: char) -> bool {
        self.chars.iter().any(|range| (range.start()..=range.end()).contains(&c))
    }

    pub fn regex(&self) -> String {
        self.guard.clone() + &oniguruma::class(&self.chars)
    }
}

impl Automaton {
    /// `None` if it would be too large.
    pub fn new(grammar: &Grammar, variants: &[(TokenId, &Variant)]) -> Option<Self> {
        let mut bodies = Vec::new();
        let mut ends_early = Vec::new();
        for &(token, variant) in variants {
            let mut body = Regex::new(token, variant.body.clone());
            ends_early.push(body.is_lazy && !variant.conditions.is_empty());
            body.is_lazy &= variant.conditions.is_empty();
            bodies.push(body);
        }
        let dfa = regexes::side_by_side(grammar, &bodies).ok()?;
        let classes = classes(&dfa);
        let mut product = Product {
            grammar,
            variants,
            ends_early,
            dfa,
            classes,
            found: Vec::new(),
            numbers: HashMap::new(),
        };
        let starts = product.starts();
        let mut states = Vec::new();
        while let Some(threads) = product.found.get(states.len()).cloned() {
            if product.found.len() > MOST_STATES {
                return None;
            }
            states.push(State { edges: product.edges(&threads)?, accepts: product.accepts(&threads) });
        }
        end_gaps_with_line(&mut states);
        Some(Self { starts, states })
    }
}

/// After `else` and a line break, only the next line tells whether `else\s+if` matches. Mostly it does not, so white space that
/// follows a whole token is not read past the end of the line.
fn end_gaps_with_line(states: &mut [State]) {
    let is_blank =
        |edge: &Edge| edge.chars.iter().all(|range| (range.start()..=range.end()).all(char::is_whitespace));
    let is_gap = |&state: &usize| {
        let mut loops = states[state].edges.iter().filter(|edge| edge.target == state);
        states[state].accepts.is_empty() && loops.clone().any(|edge| edge.reads('\n')) && loops.all(is_blank)
    };
    let after_tokens = states.iter().filter(|state| !state.accepts.is_empty()).flat_map(|state| &state.edges);
    let gaps: Vec<usize> =
        after_tokens.filter(|edge| is_blank(edge)).map(|edge| edge.target).filter(is_gap).collect();
    for state in states {
        state.edges.retain(|edge| !(edge.reads('\n') && gaps.contains(&edge.target)));
    }
}

impl Product<'_> {
    fn number(&mut self, threads: Threads) -> usize {
        *self.numbers.entry(threads).or_insert_with_key(|threads| {
            self.found.push(threads.clone());
            self.found.len() - 1
        })
    }

    fn starts(&mut self) -> Vec<(&'static str, usize)> {
        let mut start = |anchors: &[Anchor]| {
            let holds = |&(index, _): &(usize, StateId)| {
                self.variants[index].1.anchor.is_none_or(|anchor| anchors.contains(&anchor))
            };
            let threads = self.dfa.starts.iter().copied().enumerate().filter(holds).collect();
            self.number(threads)
        };
        let anywhere = start(&[]);
        let line = start(&[Anchor::Line]);
        let input = start(&[Anchor::Line, Anchor::Input]);
        if input != line {
            vec![(r"\A", input), (r"(?!\A)^", line), ("(?!^)", anywhere)]
        } else if line != anywhere {
            vec![("^", line), ("(?!^)", anywhere)]
        } else {
            vec![("", anywhere)]
        }
    }

    fn accepting(&self, threads: &Threads) -> Vec<usize> {
        threads
            .iter()
            .filter(|&&(_, state)| self.dfa.accepts[state].is_some())
            .map(|&(index, _)| index)
            .collect()
    }

    fn accepts(&self, threads: &Threads) -> Vec<Accept> {
        let accept = |index: usize| {
            let (token, variant) = self.variants[index];
            let is_fixed = self.variants.iter().all(|&(other, variant)| other != token || variant.is_fixed());
            let rank = match self.grammar.tokens[token].text() {
                _ if is_fixed => Rank::Conditional,
                Some(_) => Rank::Literal,
                None => Rank::Regex,
            };
            Accept { token, condition: oniguruma::conditions(variant), rank }
        };
        let mut accepts = Vec::from_iter(self.accepting(threads).into_iter().map(accept));
        accepts.sort_by_key(|accept| (accept.rank, accept.token));
        if let Some(certain) = accepts.iter().position(|accept| accept.condition.is_empty()) {
            accepts.truncate(certain + 1);
        }
        accepts
    }

    fn edges(&mut self, threads: &Threads) -> Option<Vec<Edge>> {
        let mut lazy = self.accepting(threads);
        lazy.retain(|&index| self.ends_early[index]);
        if lazy.len() > MOST_LAZY {
            return None;
        }
        let mut cases = vec![(String::new(), threads.clone())];
        for index in lazy {
            let condition = oniguruma::conditions(self.variants[index].1);
            let split = |(guard, threads): (String, Threads)| {
                let others = threads.iter().copied().filter(|&(other, _)| other != index).collect();
                [(format!("{guard}{condition}"), others), (format!("{guard}(?!{condition})"), threads)]
            };
            cases = cases.into_iter().flat_map(split).collect();
        }
        let line_break = ClassUnicode::new([ClassUnicodeRange::new('\n', '\n')]);
        let mut edges = Vec::new();
        for (guard, threads) in cases {
            for (target, mut others) in self.moves(&threads) {
                let mut breaks = line_break.clone();
                breaks.intersect(&others);
                others.difference(&line_break);
                let parts = [others, breaks].into_iter().filter(|chars| !chars.ranges().is_empty());
                edges.extend(parts.map(|chars| Edge { guard: guard.clone(), chars, target }));
            }
        }
        Some(edges)
    }

    /// The characters that lead to each next state.
    fn moves(&mut self, threads: &Threads) -> BTreeMap<usize, ClassUnicode> {
        let mut moves = BTreeMap::new();
        for class in 0..self.classes.len() {
            let stepped = threads.iter().map(|&(index, state)| (index, self.dfa.next[state][class]));
            let alive: Threads = stepped.filter(|&(_, state)| state != StateId::DEAD).collect();
            if !alive.is_empty() {
                moves
                    .entry(self.number(alive))
                    .or_insert_with(ClassUnicode::empty)
                    .union(&self.classes[class]);
            }
        }
        moves
    }
}

fn classes(dfa: &Dfa) -> Vec<ClassUnicode> {
    let alphabet = &dfa.alphabet;
    let mut ranges = vec![Vec::new(); alphabet.count];
    for (index, (&start, &class)) in alphabet.starts.iter().zip(&alphabet.classes).enumerate() {
        let end = alphabet.starts.get(index + 1).map_or(char::MAX.into(), |next| next - 1);
        // Only surrogates are no characters.
        let first = char::from_u32(start).unwrap_or('\u{e000}');
        let last = char::from_u32(end).unwrap_or('\u{d7ff}');
        ranges[class].push(ClassUnicodeRange::new(first, last));
    }
    ranges.into_iter().map(ClassUnicode::new).collect()
}
