//! Random sentences. Each is lexed and judged before it counts, since a derivation alone promises neither.

mod delimited;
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
use crate::support::sorted::sorted_unique;
use crate::tools::interpret::Scanner;
use derive::{Deriver, Sentence};
use std::collections::BTreeSet;
use std::ops::{Range, RangeInclusive};
use text::Speller;

/// The derivations to try for one sentence. They get shorter, since short ones are rejected least.
const TRIES: usize = 40;
/// How often a token that is misread gets another text and other separators, in a row and in one sentence.
const RESPELLINGS_IN_A_ROW: usize = 12;
const RESPELLINGS_IN_ALL: usize = 100;

/// Of the sentences, one in so many gets comments; and there, one in so many places.
const SENTENCES_PER_COMMENTED: usize = 3;
const PLACES_PER_COMMENT: usize = 5;

/// What the sentences are to be like.
pub struct Wishes {
    pub tokens: RangeInclusive<usize>,
    pub has_comments: bool,
    pub seed: u64,
}

/// A token's text, and the skipped text before it.
#[derive(Clone)]
struct Word {
    gap: String,
    text: String,
}

pub struct Sampler<'a> {
    grammar: &'a Grammar,
    deriver: Deriver<'a>,
    speller: Speller<'a>,
    scanner: &'a Scanner,
    separators: IdVec<ModeId, Vec<String>>,
    random: Random,
    wishes: Wishes,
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
        wishes: Wishes,
    ) -> Self {
        let grammar = plain.grammar;
        let reachable = graph::reachable(&plain.bnf.calls(), [entry]);
        let rules = plain.bnf.rules.entries().filter(|&(rule, _)| {
            reachable[rule] && !is_literal(plain, rule) && !plain.wildcards.contains(&rule)
        });
        let uncovered: BTreeSet<Choice> = rules
            .flat_map(|(rule, alternatives)| (0..alternatives.len()).map(move |index| (rule, index)))
            .collect();
        let mut speller = Speller::new(grammar, lexer);
        let mut random = Random::new(wishes.seed);
        Self {
            deriver: Deriver::new(plain, entry),
            grammar,
            scanner,
            separators: grammar.modes.ids().map(|mode| speller.separators(mode, &mut random)).collect(),
            targets: uncovered.iter().rev().copied().collect(),
            speller,
            random,
            wishes,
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
                && let Some(sentence) = self.through(Some(target), *self.wishes.tokens.start(), accepts)
            {
                return Some(sentence);
            }
        }
        None
    }

    /// Any sentence that `accepts` takes. It is empty only if no other turns up.
    pub fn any(&mut self, accepts: &impl Fn(&str) -> bool) -> Option<String> {
        let least = *self.wishes.tokens.start();
        [least.max(1), least]
            .into_iter()
            .find_map(|least| (0..TRIES).find_map(|_| self.through(None, least, accepts)))
    }

    /// A sentence with at least `least` tokens.
    fn through(
        &mut self,
        target: Option<Choice>,
        least: usize,
        accepts: &impl Fn(&str) -> bool,
    ) -> Option<String> {
        let shortest = self.least_length(target)?;
        let lacking = least.saturating_sub(shortest);
        let room = self.wishes.tokens.end().checked_sub(shortest + lacking)?;
        (0..TRIES).find_map(|attempt| {
            let slack = lacking + self.random.below(1 + (room >> (attempt / 8)));
            let sentence = self.deriver.derive(target, lacking..slack, &self.uncovered, &mut self.random)?;
            let count =
                sentence.tokens.iter().filter(|&&(token, _)| !self.grammar.tokens[token].is_skip).count();
            let words = (count >= least).then(|| self.write(&sentence)).flatten()?;
            let text = Some(self.with_comments(&sentence, words)).filter(|text| accepts(text))?;
            sentence.choices.iter().for_each(|choice| _ = self.uncovered.remove(choice));
            Some(text)
        })
    }

    /// Words that the lexer takes for exactly these tokens. Between two stands the plainest skip that ends the first.
    /// Where the lexer misreads a token, that one is spelled again, with any skip or none around it.
    fn write(&mut self, sentence: &Sentence) -> Option<Vec<Word>> {
        let tokens = &sentence.tokens;
        let tags = self.speller.tags(tokens, &mut self.random);
        let mut words = Vec::<Word>::new();
        for (at, &(_, mode)) in tokens.iter().enumerate() {
            let separators = &self.separators[mode];
            let ends_token = |next: &&String| {
                words.last().is_none_or(|last| self.speller.ends_before(tokens[at - 1], &last.text, next))
            };
            let gap = separators.iter().find(ends_token).or(separators.first()).cloned().unwrap_or_default();
            words.push(Word { gap, text: self.spell(sentence, &tags, at)? });
        }
        let mut furthest = 0;
        let mut in_a_row = 0;
        for _ in 0..RESPELLINGS_IN_ALL {
            let Some(at) = self.first_misread(sentence, &self.text(sentence, &words).0) else {
                return Some(words);
            };
            in_a_row = if at > furthest { 1 } else { in_a_row + 1 };
            furthest = furthest.max(at);
            if in_a_row > RESPELLINGS_IN_A_ROW {
                return None;
            }
            for near in (at..at + 2).filter(|&near| near < tokens.len()) {
                let separators = &self.separators[tokens[near].1];
                words[near].gap =
                    separators.get(self.random.below(separators.len() + 1)).cloned().unwrap_or_default();
            }
            for near in (at.saturating_sub(1)..=at).filter(|&near| near < tokens.len()) {
                words[near].text = self.spell(sentence, &tags, near)?;
            }
        }
        None
    }

    /// Where nothing is skipped, only the token itself can end a line: for an anchor, or to part it from its like.
    fn spell(&mut self, sentence: &Sentence, tags: &[Option<String>], at: usize) -> Option<String> {
        let (token, mode) = sentence.tokens[at];
        let text = self.speller.spell(token, tags[at].as_deref(), &mut self.random)?;
        let next =
            sentence.tokens.get(at + 1).map(|&(next, _)| next).filter(|_| self.separators[mode].is_empty());
        let repeats = next == Some(token) || at > 0 && sentence.tokens[at - 1].0 == token && next.is_some();
        let ends_line =
            next.is_some_and(|next| self.speller.has_anchor(next)) || repeats && self.random.below(2) == 0;
        let lines = [format!("{text}\n"), "\n".to_owned()];
        Some(lines.into_iter().find(|line| ends_line && self.speller.matches(token, line)).unwrap_or(text))
    }

    /// The text, and the place of each word.
    fn text(&self, sentence: &Sentence, words: &[Word]) -> (String, Vec<Range<usize>>) {
        let mut writer = Writer::default();
        let tokens = sentence.tokens.iter().zip(words);
        let places = tokens
            .map(|(&(token, _), word)| writer.write(self.grammar, token, &word.gap, &word.text))
            .collect();
        (writer.text, places)
    }

    /// The position of the first token that the lexer does not find in `text`.
    fn first_misread(&self, sentence: &Sentence, text: &str) -> Option<usize> {
        let meant = sentence.tokens.iter().map(|&(token, _)| token).chain([TokenId::END]).enumerate();
        let meant = meant.filter(|&(_, token)| !self.grammar.tokens[token].is_skip);
        meant
            .zip(self.scanner.tokens(text))
            .find(|((_, meant), (lexed, _))| meant != lexed)
            .map(|((at, _), _)| at)
    }

    /// The text, now and then with comments. They add no line, so one that takes the rest of its line stands only at the
    /// end of one.
    fn with_comments(&mut self, sentence: &Sentence, words: Vec<Word>) -> String {
        const MOST: usize = 8;
        let (mut text, places) = self.text(sentence, &words);
        if !self.wishes.has_comments || self.random.below(SENTENCES_PER_COMMENTED) > 0 {
            return text;
        }
        let count = (1 + places.len() / PLACES_PER_COMMENT).min(MOST);
        let mut chosen: Vec<usize> = (0..count).map(|_| self.random.below(places.len().max(1))).collect();
        chosen.push(places.iter().rposition(|place| !place.is_empty()).unwrap_or(0));
        for at in sorted_unique(chosen)
            .into_iter()
            .rev()
            .filter(|&at| places.get(at).is_some_and(|place| !place.is_empty()))
        {
            let mode = sentence.tokens.get(at + 1).map_or(sentence.last_mode, |&(_, mode)| mode);
            let Some(comment) = self.speller.comment(mode, &mut self.random) else { continue };
            let gap = self.separators[mode].first().filter(|gap| *gap == " ").map_or("", String::as_str);
            let (before, after) = text.split_at(places[at].end);
            let commented = [before, gap, &comment, after].concat();
            if self.first_misread(sentence, &commented).is_none() {
                text = commented;
            }
        }
        text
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
