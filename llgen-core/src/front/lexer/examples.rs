//! Short, readable text for tokens, for messages that show an input.

use super::dfa::{Dfa, StateId};
use super::patterns::Patterns;
use super::plainest::plainest;
use super::{Lexer, regex};
use crate::front::grammar::{Grammar, ModeId, Token};
use crate::support::bnf::TokenId;
use crate::support::ids::IdVec;

/// Gives each regex without a name an example, by which syntax errors describe it.
pub fn add_examples(grammar: &mut Grammar) {
    let mut patterns = Patterns::new(grammar);
    let examples = grammar.tokens.map(|token| {
        let literal = token
            .literal
            .as_ref()
            .filter(|literal| literal.is_regex && token.name.is_none() && !token.is_skip)?;
        let variants = regex::parse(token, literal, &mut patterns).ok()?;
        Some(plainest(&variants.first()?.body, "x1").unwrap_or_else(|| "...".to_owned()))
    });
    for (token, example) in grammar.tokens.iter_mut().zip(examples.iter()) {
        token.example.clone_from(example);
    }
}

/// A shortest text to each state.
pub struct Paths {
    came_from: IdVec<StateId, Option<(StateId, char)>>,
    /// The states, nearest first.
    order: Vec<StateId>,
}

impl Dfa {
    /// One character of each class, the most readable first.
    pub fn letters(&self, favourite: char) -> Vec<char> {
        let ascii =
            [favourite, '1'].into_iter().chain('a'..='z').chain('A'..='Z').chain('0'..='9').chain(' '..='~');
        let others = self.alphabet.starts.iter().filter_map(|&start| char::from_u32(start));
        let mut seen = vec![false; self.alphabet.count];
        ascii
            .chain(['\n', 'é'])
            .chain(others)
            .filter(|&c| !std::mem::replace(&mut seen[self.alphabet.class(c)], true))
            .collect()
    }

    pub fn paths(&self) -> Paths {
        self.paths_from(self.starts.clone(), 'x')
    }

    fn paths_from(&self, starts: Vec<StateId>, favourite: char) -> Paths {
        let letters = self.letters(favourite);
        let mut paths = Paths { came_from: self.next.map(|_| None), order: starts };
        let mut seen = self.next.map(|_| false);
        paths.order.iter().for_each(|&start| seen[start] = true);
        let mut index = 0;
        while let Some(&state) = paths.order.get(index) {
            for (next, c) in letters.iter().map(|&c| (self.step(state, c), c)) {
                if !std::mem::replace(&mut seen[next], true) {
                    paths.came_from[next] = Some((state, c));
                    paths.order.push(next);
                }
            }
            index += 1;
        }
        paths
    }
}

impl Paths {
    pub fn text_to(&self, state: StateId) -> String {
        let steps = std::iter::successors(self.came_from[state], |&(previous, _)| self.came_from[previous]);
        steps.map(|(_, c)| c).collect::<Vec<_>>().into_iter().rev().collect()
    }
}

impl Lexer {
    /// A text that is lexed as this token. `None` for a token with `#[extend]`, whose end Rust code decides.
    pub fn example(&self, grammar: &Grammar, token: TokenId) -> Option<String> {
        if grammar.tokens[token].extend.is_some() {
            return None;
        }
        if self.has_delimiter(token) {
            return plainest(self.body(token)?, "x1");
        }
        grammar.tokens[token].text().map(str::to_owned).or_else(|| {
            let (dfa, starts) = self.automaton_of(grammar, token);
            ['x', 'y', 'z', 'q'].into_iter().find_map(|favourite| {
                let paths = dfa.paths_from(starts.clone(), favourite);
                let texts = paths
                    .order
                    .iter()
                    .filter(|&&state| dfa.accepts[state] == Some(token))
                    .map(|&state| paths.text_to(state));
                texts.into_iter().find(|text| self.keyword(grammar, token, text) == token)
            })
        })
    }

    /// The skip that `text` is in this mode, anchors and conditions aside, unless it changes the mode.
    pub fn skip_of(&self, grammar: &Grammar, mode: ModeId, text: &str) -> Option<TokenId> {
        let main = &self.dfa;
        let others = &self.variants.dfa;
        let variants = self.variants.all.iter().filter(|variant| u32::from(variant.mode) == mode.0);
        let of_variants =
            variants.map(|variant| others.accepts[others.walk(StateId(variant.state.into()), text)]);
        let tokens = [main.accepts[main.walk(main.start(mode), text)]].into_iter().chain(of_variants);
        let is_plain = |token: &Token| token.is_skip && token.mode_change.is_none();
        tokens
            .flatten()
            .find(|&token| is_plain(&grammar.tokens[token]) && !self.delimiters.delimited.contains(token))
    }

    /// What can stand between any two tokens of this mode.
    pub fn separator(&self, grammar: &Grammar, mode: ModeId) -> &'static str {
        if self.skip_of(grammar, mode, " ").is_some() { " " } else { "" }
    }
}
