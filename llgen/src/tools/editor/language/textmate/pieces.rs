//! What the lexer can do within one line, as regexes.
//!
//! TextMate takes the first pattern that matches, where the lexer takes the longest. So each regex here ends in a negative
//! lookahead for all that would make a longer token. With names of `[a-z]+`, the keyword `if` becomes `if(?![a-z])`.

use super::automaton::{Automaton, Rank};
use super::elimination::{Budget, Graph, Node};
use super::oniguruma::{self, choice, unless};
use crate::front::grammar::Grammar;
use crate::front::lexer::regexes::Variant;
use crate::support::bnf::TokenId;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use std::cmp::Reverse;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

const BUDGET: usize = 8 << 20;

/// A token, or the part of one that is on a line.
#[derive(Clone)]
pub struct Piece {
    pub regex: String,
    /// If it goes on, this is only the likeliest.
    pub token: TokenId,
    /// The state in which the token goes on, on the next line.
    pub goes_on: Option<usize>,
}

/// A literal wins where `text` and then `guard` match. Many have the same guard, which can be long.
pub struct Literal {
    pub token: TokenId,
    pub text: String,
    pub guard: String,
}

/// The pieces of one mode. At most one literal matches at a place, and at most one other piece, which the literal beats.
#[derive(Default)]
pub struct Pieces {
    pub literals: Vec<Literal>,
    pub first: Vec<Piece>,
    /// What can start a line, for each state in which a token goes on.
    pub later: BTreeMap<usize, Vec<Piece>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Token(TokenId),
    NextLine(usize),
}

struct Cutter<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    /// For each state that has been asked about, the lookahead which tells that there is no longer token.
    longest: BTreeMap<usize, String>,
    budget: Budget,
}

impl Pieces {
    /// Also gives the tokens that are too intricate. Their regexes stay as written, and come first.
    pub fn new(grammar: &Grammar, variants: &[(TokenId, &Variant)]) -> (Self, Vec<TokenId>) {
        if let Some(pieces) = Self::exact(grammar, variants) {
            return (pieces, Vec::new());
        }
        let (simple, mut intricate): (Vec<_>, Vec<_>) =
            variants.iter().partition(|&&variant| Self::exact(grammar, &[variant]).is_some());
        let mut pieces = Self::exact(grammar, &simple).unwrap_or_else(|| {
            intricate = variants.to_vec();
            Self::default()
        });
        intricate.sort_by_key(|(_, variant)| Reverse(variant.body.properties().minimum_len()));
        let as_written = |&(token, variant): &(TokenId, &Variant)| Piece {
            regex: oniguruma::variant(variant),
            token,
            goes_on: None,
        };
        pieces.first.splice(..0, intricate.iter().map(as_written));
        (pieces, intricate.into_iter().map(|(token, _)| token).collect())
    }

    /// `None` if the regexes would be too long.
    fn exact(grammar: &Grammar, variants: &[(TokenId, &Variant)]) -> Option<Self> {
        // In the automaton, keywords would make the regex for names enormous.
        let is_literal =
            |token: TokenId| grammar.tokens[token].text().is_some_and(|text| !text.contains('\n'));
        let (literals, regexes): (Vec<_>, Vec<_>) =
            variants.iter().partition(|&&(token, _)| is_literal(token));
        let automaton = &Automaton::new(grammar, &regexes)?;
        let mut cutter = Cutter { grammar, automaton, longest: BTreeMap::new(), budget: Budget(BUDGET) };
        let mut pieces = Self { first: cutter.pieces(&automaton.starts)?, ..Self::default() };
        for &(token, _) in &literals {
            pieces.literals.extend(cutter.literal(token, &literals)?);
        }
        let mut waiting = Vec::from_iter(pieces.first.iter().filter_map(|piece| piece.goes_on));
        while let Some(state) = waiting.pop() {
            if let Entry::Vacant(entry) = pieces.later.entry(state) {
                let later = cutter.pieces(&[("", state)])?;
                waiting.extend(later.iter().filter_map(|piece| piece.goes_on));
                entry.insert(later);
            }
        }
        Some(pieces)
    }

    /// The states in which a token can go on, once it has done so in `first`.
    pub fn reached_from(&self, first: usize) -> BTreeSet<usize> {
        let mut reached = BTreeSet::from([first]);
        let mut waiting = vec![first];
        while let Some(state) = waiting.pop() {
            let next = self.later[&state].iter().filter_map(|piece| piece.goes_on);
            waiting.extend(next.filter(|&next| reached.insert(next)));
        }
        reached
    }
}

impl Cutter<'_> {
    fn pieces(&mut self, starts: &[(&str, usize)]) -> Option<Vec<Piece>> {
        let mut graph = Graph::new();
        for &(anchor, state) in starts {
            graph.add(Node::Start, anchor.to_owned(), Node::State(state));
        }
        let mut waiting = Vec::from_iter(starts.iter().map(|&(_, state)| state));
        let mut seen = BTreeSet::from_iter(waiting.iter().copied());
        while let Some(state) = waiting.pop() {
            for edge in &self.automaton.states[state].edges {
                let to = if edge.reads('\n') {
                    Node::Exit(self.after_break(edge.target))
                } else {
                    if seen.insert(edge.target) {
                        waiting.push(edge.target);
                    }
                    Node::State(edge.target)
                };
                graph.add(Node::State(state), edge.regex(), to);
            }
            let mut beaten = String::new();
            for accept in &self.automaton.states[state].accepts {
                let regex = format!("{beaten}{}{}", accept.condition, self.longest(state)?);
                graph.add(Node::State(state), regex, Node::Exit(Exit::Token(accept.token)));
                beaten += &format!("(?!{})", accept.condition);
            }
        }
        let solved = graph.solve(&mut self.budget)?;
        let piece = |(exit, regex)| match exit {
            Exit::Token(token) => Some(Piece { regex, token, goes_on: None }),
            Exit::NextLine(state) => Some(Piece { regex, token: self.nearest(state)?, goes_on: Some(state) }),
        };
        Some(solved.into_iter().filter_map(piece).collect())
    }

    /// A token that changes the mode ends with its line if it can, since only a piece of its own can make that change.
    fn after_break(&self, state: usize) -> Exit {
        match self.automaton.states[state].accepts.first() {
            Some(accept)
                if accept.condition.is_empty() && self.grammar.tokens[accept.token].mode_change.is_some() =>
            {
                Exit::Token(accept.token)
            }
            _ => Exit::NextLine(state),
        }
    }

    /// The token that the fewest further characters give.
    fn nearest(&self, state: usize) -> Option<TokenId> {
        let mut queue = VecDeque::from([state]);
        let mut seen = BTreeSet::from([state]);
        loop {
            let state = &self.automaton.states[queue.pop_front()?];
            if let Some(accept) = state.accepts.first() {
                return Some(accept.token);
            }
            queue.extend(state.edges.iter().map(|edge| edge.target).filter(|&target| seen.insert(target)));
        }
    }

    /// The lookahead which tells that no token goes on from `state`. One that reaches the next line is taken to end well.
    fn longest(&mut self, state: usize) -> Option<String> {
        if let Some(known) = self.longest.get(&state) {
            self.budget.spend(known.len())?;
            return Some(known.clone());
        }
        let mut graph = Graph::new();
        let mut waiting = vec![(Node::Start, state)];
        let mut seen = BTreeSet::new();
        while let Some((from, state)) = waiting.pop() {
            for edge in &self.automaton.states[state].edges {
                let accepts = &self.automaton.states[edge.target].accepts;
                if edge.reads('\n') || accepts.iter().any(|accept| accept.condition.is_empty()) {
                    graph.add(from, edge.regex(), Node::Exit(()));
                    continue;
                }
                let to = Node::State(edge.target);
                graph.add(from, edge.regex(), to);
                if seen.insert(edge.target) {
                    accepts.iter().for_each(|accept| graph.add(to, accept.condition.clone(), Node::Exit(())));
                    waiting.push((to, edge.target));
                }
            }
        }
        let lookahead = unless(graph.solve(&mut self.budget)?.into_iter().map(|(_, regex)| regex));
        self.longest.insert(state, lookahead.clone());
        Some(lookahead)
    }

    /// There are several if the case of its letters, or its place, decides which regexes compete with it.
    fn literal(&mut self, token: TokenId, all: &[(TokenId, &Variant)]) -> Option<Vec<Literal>> {
        let text = |token: TokenId| self.grammar.tokens[token].text().unwrap_or_default();
        let own = text(token).to_lowercase();
        let rivals = all.iter().filter(|&&(other, _)| {
            let is_stronger = text(other).len() > text(token).len() || other < token;
            is_stronger && text(other).to_lowercase().starts_with(&own)
        });
        let unrivalled = unless(rivals.map(|(_, variant)| oniguruma::variant(variant)));

        // The regex for the text so far, by the state that it leads to. `None` if no other regex can match it.
        let starts = self.automaton.starts.iter();
        let mut paths: BTreeMap<_, _> =
            starts.map(|&(anchor, state)| (Some(state), vec![anchor.to_owned()])).collect();
        for c in text(token).chars() {
            let mut next: BTreeMap<Option<usize>, Vec<String>> = BTreeMap::new();
            for (state, before) in paths {
                for (target, steps) in self.steps(state, c, self.grammar.tokens[token].ignores_case) {
                    let path = choice(&before) + &choice(&steps);
                    self.budget.spend(path.len())?;
                    next.entry(target).or_default().push(path);
                }
            }
            paths = next;
        }
        let literal = |(state, choices): (Option<usize>, Vec<String>)| {
            let mut guard = String::new();
            if let Some(state) = state {
                let ties =
                    self.automaton.states[state].accepts.iter().filter(|each| each.rank == Rank::Conditional);
                guard = unless(ties.map(|tie| tie.condition.clone())) + &self.longest(state)?;
            }
            Some(Literal { token, text: format!("{unrivalled}{}", choice(&choices)), guard })
        };
        paths.into_iter().map(literal).collect()
    }

    /// The regexes for one character of a literal, by the state that they lead to.
    fn steps(
        &self,
        state: Option<usize>,
        c: char,
        ignores_case: bool,
    ) -> BTreeMap<Option<usize>, Vec<String>> {
        let edges = state.map_or(&[][..], |state| &self.automaton.states[state].edges);
        let mut steps: BTreeMap<Option<usize>, Vec<String>> = BTreeMap::new();
        for c in if ignores_case { cases(c) } else { vec![c] } {
            let mut guards = Vec::new();
            for edge in edges.iter().filter(|edge| edge.reads(c)) {
                steps
                    .entry(Some(edge.target))
                    .or_default()
                    .push(edge.guard.clone() + &oniguruma::character(c));
                guards.push(edge.guard.clone());
            }
            if !guards.iter().any(String::is_empty) {
                steps.entry(None).or_default().push(unless(guards) + &oniguruma::character(c));
            }
        }
        steps
    }
}

/// As in the lexer, an ASCII letter matches only ASCII.
fn cases(c: char) -> Vec<char> {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
    class.case_fold_simple();
    let all = class.iter().flat_map(|range| range.start()..=range.end());
    all.filter(|other| other.is_ascii() || !c.is_ascii()).collect()
}
