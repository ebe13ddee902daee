//! Random sentences. Each is lexed and judged before it counts, since a derivation alone promises neither.

mod derive;
mod text;

pub use derive::Choice;

use super::Plain;
use crate::front::grammar::{Grammar, ModeId};
use crate::front::lexer::{Lexer, Writer};
use crate::support::bnf::{RuleId, Symbol, TokenId};
use crate::support::graph;
use crate::support::ids::IdVec;
use crate::support::random::Random;
use crate::tools::interpret::Scanner;
use derive::{Deriver, Sentence};
use std::collections::BTreeSet;
use text::Speller;

/// The derivations to try for one sentence. They get shorter, since short ones are rejected least.
const TRIES: usize = 40;
/// How often a token that is misread gets another text and other separators, in a row and in one sentence.
const RESPELLINGS: (usize, usize) = (12, 100);

pub struct Sampler<'a> {
    grammar: &'a Grammar,
    deriver: Deriver<'a>,
    speller: Speller<'a>,
    scanner: &'a Scanner,
    separators: IdVec<ModeId, Vec<String>>,
    random: Random,
    max_tokens: usize,
    /// The alternatives that the entry reaches and no sentence has used yet.
    pub uncovered: BTreeSet<Choice>,
    /// Those of them that no sentence has been aimed at.
    targets: Vec<Choice>,
}

impl<'a> Sampler<'a> {
    pub fn new(
        plain: &Plain<'a>,
        lexer: &'a Lexer,
        scanner: &'a Scanner,
        entry: RuleId,
        max_tokens: usize,
        seed: u64,
    ) -> Self {
        let grammar = plain.grammar;
        let reachable = graph::reachable(&plain.bnf.calls(), [entry]);
        let rules =
            plain.bnf.rules.entries().filter(|&(rule, _)| reachable[rule] && !is_literal(plain, rule));
        let uncovered: BTreeSet<Choice> = rules
            .flat_map(|(rule, alternatives)| (0..alternatives.len()).map(move |index| (rule, index)))
            .collect();
        let mut speller = Speller::new(grammar, lexer);
        let mut random = Random::new(seed);
        Self {
            deriver: Deriver::new(plain, entry),
            grammar,
            scanner,
            separators: grammar.modes.ids().map(|mode| speller.separators(mode, &mut random)).collect(),
            targets: uncovered.iter().rev().copied().collect(),
            speller,
            random,
            max_tokens,
            uncovered,
        }
    }

    /// The tokens in the shortest sentence that makes this choice, or in the shortest of all.
    pub fn least_length(&self, choice: Option<Choice>) -> Option<usize> {
        self.deriver.least_length(choice)
    }

    /// Whether [`Self::covering`] has got as far as this choice.
    pub fn was_aimed_at(&self, choice: Choice) -> bool {
        self.targets.last().is_none_or(|&next| choice < next)
    }

    /// A sentence that `accepts` takes, with an alternative that none before had.
    pub fn covering(&mut self, accepts: &impl Fn(&str) -> bool) -> Option<String> {
        while let Some(target) = self.targets.pop() {
            if self.uncovered.contains(&target)
                && let Some(sentence) = self.through(Some(target), accepts)
            {
                return Some(sentence);
            }
        }
        None
    }

    /// Any sentence that `accepts` takes.
    pub fn any(&mut self, accepts: &impl Fn(&str) -> bool) -> Option<String> {
        (0..TRIES).find_map(|_| self.through(None, accepts))
    }

    fn through(&mut self, target: Option<Choice>, accepts: &impl Fn(&str) -> bool) -> Option<String> {
        let room = self.max_tokens.checked_sub(self.least_length(target)?)?;
        (0..TRIES).find_map(|attempt| {
            let slack = self.random.below(1 + (room >> (attempt / 8)));
            let sentence = self.deriver.derive(target, slack, &self.uncovered, &mut self.random)?;
            let text = self.write(&sentence).filter(|text| accepts(text))?;
            sentence.choices.iter().for_each(|choice| _ = self.uncovered.remove(choice));
            Some(text)
        })
    }

    /// Text that the lexer takes for exactly these tokens. Between two stands the plainest skip that ends the first.
    /// Where the lexer misreads a token, that one is spelled again, with any skip or none around it.
    fn write(&mut self, sentence: &Sentence) -> Option<String> {
        let tokens = &sentence.tokens;
        let mut words = Vec::<(String, String)>::new();
        for (at, &(token, mode)) in tokens.iter().enumerate() {
            let separators = &self.separators[mode];
            let ends_token = |next: &&String| {
                words.last().is_none_or(|(_, text)| self.speller.ends_before(tokens[at - 1], text, next))
            };
            let plainest = separators.iter().find(ends_token).or(separators.first()).cloned();
            words.push((plainest.unwrap_or_default(), self.speller.spell(token, &mut self.random)?));
        }
        let mut misread = (0, 0);
        for _ in 0..RESPELLINGS.1 {
            let mut writer = Writer::default();
            for (&(token, _), (gap, text)) in tokens.iter().zip(&words) {
                writer.write(self.grammar, token, gap, text);
            }
            let meant = tokens.iter().map(|&(token, _)| token).chain([TokenId::END]);
            let lexed = self.scanner.tokens(&writer.text);
            let Some(at) = meant.zip(lexed).position(|(meant, (lexed, _))| meant != lexed) else {
                return Some(writer.text);
            };
            misread = if at > misread.0 { (at, 1) } else { (misread.0, misread.1 + 1) };
            if misread.1 > RESPELLINGS.0 {
                return None;
            }
            for near in (at..at + 2).filter(|&near| near < tokens.len()) {
                let separators = &self.separators[tokens[near].1];
                words[near].0 =
                    separators.get(self.random.below(separators.len() + 1)).cloned().unwrap_or_default();
            }
            for near in (at.saturating_sub(1)..=at).filter(|&near| near < tokens.len()) {
                words[near].1 = self.speller.spell(tokens[near].0, &mut self.random)?;
            }
        }
        None
    }
}

/// Whether the rule only stands for a literal that several modes have, so that the lexer makes its choice.
fn is_literal(plain: &Plain<'_>, rule: RuleId) -> bool {
    let text = |symbols: &Vec<Symbol>| match symbols[..] {
        [Symbol::Token(token)] => {
            plain.grammar.tokens[token].literal.as_ref().map(|literal| literal.text.to_lowercase())
        }
        _ => None,
    };
    let texts: BTreeSet<Option<String>> = plain.bnf.rules[rule].iter().map(text).collect();
    plain.is_helper(rule) && texts.len() == 1 && !texts.contains(&None)
}
