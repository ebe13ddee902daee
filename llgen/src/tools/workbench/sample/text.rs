//! Random text for tokens, by walks through the lexer's automaton.

use crate::front::grammar::{Grammar, ModeId, Token};
use crate::front::lexer::{Dfa, Lexer, StateId};
use crate::support::bnf::TokenId;
use crate::support::graph::{self, Graph};
use crate::support::ids::IdVec;
use crate::support::random::Random;
use crate::support::sorted::sorted_unique;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// The characters after which a walk heads for the token's end. Short numbers fit the types that actions parse.
const WANDER: usize = 4;

/// Printable ASCII, and then that with a character of every other class; each with the edges it gives, reversed.
type Alphabets = [(Vec<char>, Graph<StateId>); 2];

pub struct Speller<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) lexer: &'a Lexer,
    /// For the main automaton, and for that of the variants.
    alphabets: [Alphabets; 2],
    /// For a token, the first alphabet that can spell it, and the characters from each state to its end.
    routes: FxHashMap<TokenId, (usize, IdVec<StateId, Option<usize>>)>,
}

impl<'a> Speller<'a> {
    pub fn new(grammar: &'a Grammar, lexer: &'a Lexer) -> Self {
        let alphabets = [&lexer.dfa, &lexer.variants.dfa].map(alphabets);
        Self { grammar, lexer, alphabets, routes: FxHashMap::default() }
    }

    /// A text that is this token, if a few tries find one that is no keyword. `tag` is the one that it gives or reads.
    pub fn spell(&mut self, token: TokenId, tag: Option<&str>, random: &mut Random) -> Option<String> {
        if self.lexer.has_delimiter(token) {
            return self.with_delimiters(token, tag, random);
        }
        if let Some(text) = self.grammar.tokens[token].text().or(self.grammar.is_layout(token).then_some(""))
        {
            return Some(text.to_owned());
        }
        let Self { grammar, lexer, .. } = *self;
        (0..20).find_map(|_| {
            self.walk(token, random).filter(|text| lexer.keyword(grammar, token, text) == token)
        })
    }

    /// The texts that the mode skips, the plainest first.
    pub fn separators(&mut self, mode: ModeId, random: &mut Random) -> Vec<String> {
        let Self { grammar, lexer, .. } = *self;
        let is_skip = |token: TokenId| is_plain_skip(&grammar.tokens[token]);
        let is_skipped = |text: &&str| lexer.skip_of(grammar, mode, text).is_some_and(is_skip);
        let spaces: Vec<String> =
            [" ", "\n", "\t"].into_iter().filter(is_skipped).map(String::from).collect();
        let skips = grammar
            .tokens
            .ids()
            .filter(|&token| is_skip(token) && grammar.tokens[token].modes.contains(&mode));
        if spaces.is_empty() {
            skips.filter_map(|skip| self.spell(skip, None, random)).collect()
        } else {
            spaces
        }
    }

    /// A skipped text of the mode that is more than white space, and has no line break.
    pub fn comment(&mut self, mode: ModeId, random: &mut Random) -> Option<String> {
        let skips = self
            .grammar
            .tokens
            .entries()
            .filter(|(_, token)| is_plain_skip(token) && !token.joins && token.modes.contains(&mode));
        let skips: Vec<TokenId> = skips.map(|(id, _)| id).collect();
        (0..8).find_map(|_| {
            let text = self.spell(random.pick(&skips)?, None, random)?;
            (text.trim().chars().count() > 1 && !text.contains(['\r', '\n'])).then_some(text)
        })
    }

    pub fn has_anchor(&self, token: TokenId) -> bool {
        self.lexer
            .variants
            .all
            .iter()
            .any(|variant| u32::from(variant.kind) == token.0 && variant.anchor.is_some())
    }

    pub fn matches(&self, token: TokenId, text: &str) -> bool {
        let (dfa, starts) = self.lexer.automaton_of(self.grammar, token);
        starts.into_iter().any(|start| dfa.accepts[dfa.walk(start, text)] == Some(token))
    }

    /// Whether the token, read as `text` in its mode, cannot go on into `next`.
    pub fn ends_before(&self, (token, mode): (TokenId, ModeId), text: &str, next: &str) -> bool {
        if self.lexer.has_delimiter(token) {
            return true;
        }
        let (dfa, starts) = self.lexer.automaton_of(self.grammar, token);
        let start = if std::ptr::eq(dfa, &self.lexer.dfa) { dfa.start(mode) } else { starts[0] };
        text.chars().chain(next.chars().next()).fold(start, |state, c| dfa.step(state, c)) == StateId::DEAD
    }

    fn walk(&mut self, token: TokenId, random: &mut Random) -> Option<String> {
        let (dfa, starts) = self.lexer.automaton_of(self.grammar, token);
        let alphabets = &self.alphabets[usize::from(!std::ptr::eq(dfa, &self.lexer.dfa))];
        let mut state = if starts.len() > 1 { random.pick(&starts)? } else { starts[0] };
        let (alphabet, distances) = self.routes.entry(token).or_insert_with(|| {
            let [printable, all] =
                [0, 1].map(|index| distances(&alphabets[index].1, |state| dfa.accepts[state] == Some(token)));
            if printable[state].is_some() { (0, printable) } else { (1, all) }
        });
        let mut text = String::new();
        let wander = 1 + random.below(WANDER);
        let has_action = self.grammar.tokens[token].action.is_some();
        // The opener of a comment leaves no room for its text.
        let wander = if self.grammar.tokens[token].is_skip { wander + WANDER } else { wander };
        for length in 0.. {
            let left = distances[state]?;
            let leads_on =
                |&c: &char| distances[dfa.step(state, c)].is_some_and(|next| length < wander || next < left);
            let mut letters: Vec<char> = alphabets[*alphabet].0.iter().copied().filter(leads_on).collect();
            // A number's regex often takes more than its action does, so such a number stays plain where it can.
            if has_action && text.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
                let is_plain = |c: &char| c.is_ascii_digit() || *c == '.' && !text.contains('.');
                if left == 0 || letters.iter().any(is_plain) {
                    letters.retain(is_plain);
                }
            }
            let Some(c) = random.pick(&letters) else { break };
            text.push(c);
            state = dfa.step(state, c);
        }
        Some(text)
    }
}

fn is_plain_skip(token: &Token) -> bool {
    token.is_skip && token.extend.is_none() && token.mode_change.is_none()
}

fn alphabets(dfa: &Dfa) -> Alphabets {
    // Small letters count three times, which keeps names and strings readable.
    let printable: Vec<char> = (' '..='~').chain('a'..='z').chain('a'..='z').collect();
    let starts = dfa.alphabet.starts.iter().map(|&start| char::from_u32(start).unwrap_or('\u{e000}'));
    let mut seen = vec![false; dfa.alphabet.count];
    printable.iter().for_each(|&c| seen[dfa.alphabet.class(c)] = true);
    let others = ['\n', 'é']
        .into_iter()
        .chain(starts)
        .filter(|&c| !std::mem::replace(&mut seen[dfa.alphabet.class(c)], true));
    let all = printable.iter().copied().chain(others).collect();
    [printable, all].map(|letters: Vec<char>| {
        let edges = dfa.next.ids().map(|state| sorted_unique(letters.iter().map(|&c| dfa.step(state, c))));
        let sources = graph::reversed(&edges.collect());
        (letters, sources)
    })
}

/// The fewest characters from each state to a goal.
fn distances(sources: &Graph<StateId>, is_goal: impl Fn(StateId) -> bool) -> IdVec<StateId, Option<usize>> {
    let mut distances = sources.map(|_| None);
    let mut queue: VecDeque<(StateId, usize)> =
        sources.ids().filter(|&state| is_goal(state)).map(|state| (state, 0)).collect();
    while let Some((state, distance)) = queue.pop_front() {
        if distances[state].is_none() {
            distances[state] = Some(distance);
            queue.extend(sources[state].iter().map(|&source| (source, distance + 1)));
        }
    }
    distances
}
