//! All of the lexer's automata run together, as one lazy DFA.
//!
//! The lexer matches ordinary tokens, keywords, contextual tokens and conditions one after the other. Here each is a
//! *thread*, and a state is a set of threads, so one search covers every text and every token that could take it.

use crate::front::grammar::{Grammar, ModeId};
use crate::front::lexer::{Apart, Dfa, Lexer, StateId, regexes};
use crate::support::bnf::{TokenId, TokenSet};
use crate::support::budget::Budget;
use crate::support::ids::{IdVec, define_id};
use crate::support::sorted::sorted_unique;
use llgen_runtime::__private::tools::{Condition, Variant};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

define_id!(State);

impl State {
    pub const DEAD: Self = Self(0);
}

/// What a thread runs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Machine {
    Main,
    Apart,
    /// A part of the variants' automaton, by itself.
    Part,
    /// The variant with this number. Where it matches, its conditions start.
    Variant(usize),
    Condition {
        is_negated: bool,
    },
}

type Thread = (Machine, StateId);

struct Node {
    threads: Vec<Thread>,
    /// The tokens whose text ends here.
    ends: Vec<TokenId>,
    /// Those, and the tokens whose `(?=x)` has just been met.
    takers: Vec<TokenId>,
    /// A `(?!x)` has just failed.
    is_denied: bool,
    /// The first state with the same takers.
    verdict: State,
}

/// A text of a token, and what the automaton makes of it.
#[derive(Clone)]
pub struct Reading {
    pub text: String,
    pub state: State,
    /// It stands for the last match within the text, by its `takers`.
    pub verdict: State,
    /// A `(?!x)` has failed since that match, so that it may not count.
    pub is_denied: bool,
    /// A skip has matched some start of the text.
    pub is_skipped: bool,
}

/// A node of the product of a token's own automaton with the one that reads its texts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Product {
    own: State,
    state: State,
    verdict: State,
    is_denied: bool,
    /// `own`, where a skip first matched. It keeps apart the ways in which a text can start like a comment.
    skipped_at: Option<State>,
}

impl Product {
    fn new(own: State, state: State) -> Self {
        Self { own, state, verdict: State::DEAD, is_denied: false, skipped_at: None }
    }
}

pub struct Automaton<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    apart: &'a Apart,
    /// One character of each class, the most readable first.
    pub letters: Vec<char>,
    nodes: IdVec<State, Node>,
    ids: FxHashMap<Vec<Thread>, State>,
    verdicts: FxHashMap<Vec<TokenId>, State>,
    steps: FxHashMap<(State, char), State>,
    /// For a state, the letters after which it is alive.
    ways: FxHashMap<State, Rc<[(char, State)]>>,
    readings: FxHashMap<(State, TokenId), Rc<[Reading]>>,
    pub budget: Budget,
}

impl<'a> Automaton<'a> {
    pub fn new(grammar: &'a Grammar, lexer: &'a Lexer, apart: &'a Apart, budget: Budget) -> Self {
        let alphabets = [&lexer.dfa, &lexer.variants.dfa, &apart.dfa].map(|dfa| &dfa.alphabet);
        let edges = alphabets.iter().flat_map(|alphabet| &alphabet.starts);
        let candidates = regexes::readable("x1").chain(edges.filter_map(|&start| char::from_u32(start)));
        let mut seen = FxHashSet::default();
        let letters = candidates.filter(|&c| seen.insert(alphabets.map(|each| each.class(c)))).collect();
        let mut automaton = Self {
            grammar,
            lexer,
            apart,
            letters,
            nodes: IdVec::default(),
            ids: FxHashMap::default(),
            verdicts: FxHashMap::default(),
            steps: FxHashMap::default(),
            ways: FxHashMap::default(),
            readings: FxHashMap::default(),
            budget,
        };
        automaton.state(Vec::new());
        automaton
    }

    /// Where a token of the mode starts, if the parser could take those contextual tokens that are in `allowed`.
    pub fn start(&mut self, mode: ModeId, allowed: &TokenSet) -> State {
        let mut threads =
            vec![(Machine::Main, self.lexer.dfa.start(mode)), (Machine::Apart, self.apart.keywords[mode])];
        for (index, variant) in self.lexer.variants.all.iter().enumerate() {
            let exists = !variant.is_contextual || allowed.contains(TokenId(variant.kind.into()));
            if exists && u32::from(variant.mode) == mode.0 {
                threads.push((Machine::Variant(index), StateId(variant.state.into())));
            }
        }
        self.budget.spend(self.lexer.variants.all.len());
        self.state(threads)
    }

    /// The same state, but that it also tells apart the texts which these conditions do.
    pub fn watching(&mut self, state: State, conditions: &[Condition]) -> State {
        let watch = |condition: &Condition| {
            (Machine::Condition { is_negated: true }, StateId(condition.prefix.into()))
        };
        self.state(self.nodes[state].threads.iter().copied().chain(conditions.iter().map(watch)).collect())
    }

    /// A start state of the variants' automaton, by itself.
    pub fn part(&mut self, state: u16) -> State {
        self.state(vec![(Machine::Part, StateId(state.into()))])
    }

    fn own(&mut self, token: TokenId) -> State {
        let parts = variants_of(self.lexer, token).map(|each| (Machine::Part, StateId(each.state.into())));
        self.state(parts.chain([(Machine::Apart, self.apart.regexes[token])]).collect())
    }

    pub fn ends(&self, state: State) -> &[TokenId] {
        &self.nodes[state].ends
    }

    pub fn takers(&self, state: State) -> &[TokenId] {
        &self.nodes[state].takers
    }

    fn dfa(&self, machine: Machine) -> &'a Dfa {
        match machine {
            Machine::Main => &self.lexer.dfa,
            Machine::Apart => &self.apart.dfa,
            _ => &self.lexer.variants.dfa,
        }
    }

    fn state(&mut self, threads: Vec<Thread>) -> State {
        let threads = sorted_unique(threads.into_iter().filter(|&(_, state)| state != StateId::DEAD));
        self.budget.spend(1 + threads.len());
        if let Some(&known) = self.ids.get(&threads) {
            return known;
        }
        let mut ends = Vec::new();
        let mut met = Vec::new();
        let mut is_denied = false;
        for &(machine, state) in &threads {
            let accepted = self.dfa(machine).accepts[state];
            match machine {
                Machine::Condition { is_negated: true } => is_denied |= accepted.is_some(),
                Machine::Condition { is_negated: false } => met.extend(accepted),
                _ => ends.extend(accepted),
            }
        }
        let id = self.nodes.next_id();
        let takers = sorted_unique(ends.iter().copied().chain(met));
        let verdict = *self.verdicts.entry(takers.clone()).or_insert(id);
        self.ids.insert(threads.clone(), id);
        self.nodes.push(Node { threads, ends, takers, is_denied, verdict })
    }

    pub fn step(&mut self, state: State, c: char) -> State {
        self.budget.spend(1);
        if state == State::DEAD {
            return state;
        }
        if let Some(&known) = self.steps.get(&(state, c)) {
            return known;
        }
        let mut threads = Vec::new();
        for &(machine, from) in &self.nodes[state].threads {
            let dfa = self.dfa(machine);
            let to = dfa.step(from, c);
            threads.push((machine, to));
            if let (Machine::Variant(index), Some(_)) = (machine, dfa.accepts[to]) {
                let (first, end) = self.lexer.variants.all[index].conditions;
                for condition in &self.lexer.variants.conditions[first.into()..end.into()] {
                    let machine = Machine::Condition { is_negated: condition.is_negated };
                    threads.push((machine, StateId(condition.prefix.into())));
                }
            }
        }
        let next = self.state(threads);
        self.steps.insert((state, c), next);
        next
    }

    /// What the automaton makes of one text.
    pub fn read(&mut self, from: State, text: &str) -> Reading {
        let start = Product::new(State::DEAD, from);
        let end = text.chars().fold(start, |node, c| self.advance(node, c, State::DEAD));
        reading(text.to_owned(), end)
    }

    fn advance(&mut self, node: Product, c: char, own: State) -> Product {
        let state = self.step(node.state, c);
        let Node { takers, is_denied, verdict, .. } = &self.nodes[state];
        let is_skipped = takers.iter().any(|&token| self.grammar.tokens[token].is_skip);
        Product {
            own,
            state,
            verdict: if takers.is_empty() { node.verdict } else { *verdict },
            is_denied: takers.is_empty() && (node.is_denied || *is_denied),
            skipped_at: node.skipped_at.or(is_skipped.then_some(own)),
        }
    }

    /// A shortest text of the token for each way in which the automaton can read one, starting at `from`.
    pub fn readings(&mut self, from: State, token: TokenId) -> Rc<[Reading]> {
        if let Some(known) = self.readings.get(&(from, token)) {
            return known.clone();
        }
        let found: Rc<[Reading]> = match self.grammar.tokens[token].text() {
            Some(text) if self.grammar.tokens[token].ignores_case && text.is_ascii() => {
                let mut cases = vec![text.to_owned(), text.to_lowercase(), text.to_uppercase()];
                cases.dedup();
                cases.iter().map(|text| self.read(from, text)).collect()
            }
            Some(text) => [self.read(from, text)].into(),
            None => self.search(from, token).into(),
        };
        self.readings.insert((from, token), found.clone());
        found
    }

    /// Breadth first through the product.
    fn search(&mut self, from: State, token: TokenId) -> Vec<Reading> {
        let start = Product::new(self.own(token), from);
        // Each node has the position of the one before it, and the letter between them.
        let mut queue = vec![(start, 0, '\0')];
        let mut seen = FxHashSet::default();
        let mut outcomes = FxHashSet::default();
        let mut found = Vec::new();
        let mut at = 0;
        while at < queue.len() && !self.budget.is_spent() {
            let node = queue[at].0;
            if !self.ends(node.own).is_empty() && outcomes.insert(Product { own: State::DEAD, ..node }) {
                let path = std::iter::successors(Some(at), |&at| Some(queue[at].1)).take_while(|&at| at != 0);
                let letters: Vec<char> = path.map(|at| queue[at].2).collect();
                self.budget.spend(letters.len());
                found.push(reading(letters.iter().rev().collect(), node));
            }
            for &(c, own) in self.ways(node.own).iter() {
                let next = self.advance(node, c, own);
                if seen.insert(next) {
                    queue.push((next, at, c));
                }
            }
            at += 1;
        }
        found
    }

    fn ways(&mut self, state: State) -> Rc<[(char, State)]> {
        if let Some(known) = self.ways.get(&state) {
            return known.clone();
        }
        let letters = self.letters.clone();
        let steps = letters.into_iter().map(|c| (c, self.step(state, c)));
        let ways: Rc<[(char, State)]> = steps.filter(|&(_, next)| next != State::DEAD).collect();
        self.ways.insert(state, ways.clone());
        ways
    }
}

fn reading(text: String, end: Product) -> Reading {
    Reading {
        text,
        state: end.state,
        verdict: end.verdict,
        is_denied: end.is_denied,
        is_skipped: end.skipped_at.is_some(),
    }
}

/// A token in several modes has each of its variants once for every mode. Those of a delimited token are only its openers,
/// and are left out.
pub fn variants_of(lexer: &Lexer, token: TokenId) -> impl Iterator<Item = &Variant> + Clone {
    let all = &lexer.variants.all;
    let is_delimited = lexer.delimiters.delimited.contains(token);
    let first = all.partition_point(|variant| u32::from(variant.kind) < token.0);
    all[first..].iter().take_while(move |variant| u32::from(variant.kind) == token.0 && !is_delimited)
}
