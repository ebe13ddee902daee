//! Writes a sentence as text, such that all but the suspect part is read as it is meant.

use super::automaton::{Automaton, variants_of};
use super::flow::{Fault, Flow, Use, UseId};
use super::sentences::Sentence;
use super::suspects::Piece;
use super::texts::Texts;
use crate::analysis::plan::Successors;
use crate::front::grammar::{Grammar, ModeId};
use crate::front::lexer::Writer;
use crate::support::bnf::{TokenId, TokenSet};
use crate::support::random::Random;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

/// How many texts of a token are tried at one place.
const MOST_WORDS: usize = 6;
/// How many they are chosen from.
const MOST_READINGS: usize = 32;

/// A sentence as text.
#[derive(Clone)]
pub struct Written {
    pub entry: usize,
    pub text: String,
    /// The tokens that are meant.
    pub words: Vec<Word>,
    /// The positions of those that it was made for.
    pub suspected: Range<usize>,
}

#[derive(Clone)]
pub struct Word {
    pub used: Use,
    /// It is empty for a layout token.
    pub span: Range<usize>,
}

impl Written {
    /// Each of `words` has the gap before it, and its text.
    pub fn new(grammar: &Grammar, entry: usize, words: impl Iterator<Item = (Use, String, String)>) -> Self {
        let mut writer = Writer::default();
        let words = words.map(|(used, gap, text)| {
            // A line has no gap before its first token, but needs the skip that enters that token's mode.
            let span = match used.via {
                Some(skip) => {
                    writer.write(grammar, skip, "", &gap);
                    writer.write(grammar, used.token, "", &text)
                }
                None => writer.write(grammar, used.token, &gap, &text),
            };
            Word { used, span }
        });
        let words = words.collect();
        Self { entry, text: writer.text, words, suspected: 0..0 }
    }

    pub fn tokens(&self) -> impl Iterator<Item = TokenId> + Clone {
        self.words.iter().map(|word| word.used.token)
    }

    pub fn text_of(&self, at: usize) -> &str {
        &self.text[self.words[at].span.clone()]
    }

    /// The same after some skipped text.
    pub fn after(mut self, skipped: &str) -> Self {
        self.text.insert_str(0, skipped);
        for Word { span, .. } in &mut self.words {
            *span = span.start + skipped.len()..span.end + skipped.len();
        }
        self
    }

    /// The same with `space` between every two tokens of those modes that have nothing between them.
    pub fn spaced(&self, grammar: &Grammar, modes: &[ModeId], space: &str) -> Self {
        let words = self.words.iter().enumerate().map(|(at, word)| {
            let last_end = at.checked_sub(1).map_or(0, |last| self.words[last].span.end);
            let gap = &self.text[last_end..word.span.start];
            let gap = if gap.is_empty() && modes.contains(&word.used.mode) { space } else { gap };
            (word.used, gap.to_owned(), self.text_of(at).to_owned())
        });
        Self::new(grammar, self.entry, words)
    }
}

pub struct Speller<'a> {
    pub texts: &'a Texts<'a>,
    pub flow: &'a Flow,
    pub successors: &'a Successors,
    /// Texts for each use, the plainest first. Those after a token with a condition are kept apart.
    pub words: FxHashMap<(UseId, Option<TokenId>), Rc<[String]>>,
}

impl Speller<'_> {
    /// `pieces` are the infix of the sentence. With `random`, the other tokens need not have their plainest texts.
    /// `None` if a token has no text, as with `#[extend]`.
    ///
    /// It goes from right to left, since what is read at a token depends on the text after it.
    pub fn write(
        &mut self,
        automaton: &mut Automaton<'_>,
        sentence: &Sentence,
        pieces: &[Piece],
        mut random: Option<&mut Random>,
    ) -> Option<Written> {
        let grammar = self.texts.grammar;
        let piece = |at: usize| pieces.get(at.checked_sub(sentence.at)?);
        let uses: Vec<Use> = sentence.terminals.iter().map(|&id| self.flow.uses[id]).collect();
        let mut gaps = vec![String::new(); uses.len()];
        let mut words = vec![String::new(); uses.len()];
        let mut rest = String::new();
        for at in (1..uses.len() - 1).rev() {
            if grammar.is_layout(uses[at].token) {
                rest.insert(0, '\n');
                continue;
            }
            let given = piece(at).and_then(|piece| piece.text.clone());
            let place = Place {
                used: uses[at],
                next: uses[at + 1],
                allowed: &self.successors.possible[uses[at - 1].token],
                gap: piece(at + 1).and_then(|piece| piece.gap),
                is_suspect: given.is_some(),
                rest: &rest,
            };
            let mut candidates = match given {
                Some(text) => vec![text],
                None => self.words(automaton, sentence.terminals[at], uses[at - 1].token).to_vec(),
            };
            if candidates.len() > 1
                && let Some(random) = &mut random
            {
                let first = random.below(candidates.len());
                candidates.rotate_left(first);
            }
            automaton.budget.spend(candidates.len() * (8 + self.texts.lexer.variants.all.len()));
            (words[at], gaps[at + 1]) = self.choose(&place, &candidates)?;
            rest = [words[at].as_str(), &gaps[at + 1], &rest].concat();
        }
        for (gap, used) in gaps.iter_mut().zip(&uses) {
            if let Some(text) = used.via.and_then(|skip| self.texts.plainest[skip].as_ref()) {
                gap.clone_from(text);
            }
        }
        let all = uses.iter().zip(gaps).zip(words).map(|((&used, gap), word)| (used, gap, word));
        let written = Written::new(grammar, sentence.entry, all.take(uses.len() - 1).skip(1));
        let suspected = sentence.at.saturating_sub(1)..(sentence.at + pieces.len()).saturating_sub(1);
        Some(Written { suspected, ..written })
    }

    /// A text and the gap after it: the first that are read as they are meant, or else the first that the token's own
    /// conditions allow.
    fn choose(&self, place: &Place<'_>, words: &[String]) -> Option<(String, String)> {
        let Place { used, next, .. } = *place;
        let mut fallback = None;
        for word in words {
            for gap in self.gaps(place, word) {
                let input = [word, gap, place.rest].concat();
                if !self.texts.fits(used.token, None, &input, word.len()) {
                    continue;
                }
                let is_read =
                    || self.texts.winner(used.mode, place.allowed, &input) == Some((used.token, word.len()));
                let is_skipped = || {
                    let winner = self.texts.winner(next.mode, &TokenSet::default(), &input[word.len()..]);
                    winner.is_some_and(|(skip, length)| {
                        self.texts.grammar.tokens[skip].is_skip && length == gap.len()
                    })
                };
                let is_given = place.is_suspect || used.fault.is_some();
                if is_given || is_read() && (gap.is_empty() || place.gap.is_some() || is_skipped()) {
                    return Some((word.clone(), gap.to_owned()));
                }
                fallback.get_or_insert((word, gap));
            }
        }
        let (word, gap) = fallback.or_else(|| Some((words.first()?, self.gaps(place, words.first()?)[0])))?;
        Some((word.clone(), gap.to_owned()))
    }

    /// What may stand after the word, the most usual first.
    fn gaps<'s>(&'s self, place: &Place<'s>, word: &str) -> Vec<&'s str> {
        let Place { used, next, .. } = *place;
        let grammar = self.texts.grammar;
        if let Some(skip) = next.via {
            return vec![self.texts.plainest[skip].as_deref().unwrap_or_default()];
        }
        if next.token == TokenId::END || grammar.is_layout(next.token) {
            return vec![""];
        }
        if let Some(gap) = place.gap {
            return vec![gap];
        }
        // Tokens that are both missing are written as in their own mode.
        let are_missing = [used, next].iter().all(|each| each.fault == Some(Fault::Missing));
        let mode = if are_missing { grammar.tokens[next.token].modes[0] } else { next.mode };
        let skipped = self.texts.gaps[mode].iter().map(String::as_str);
        let usual = self.texts.gap_after(used.token, word, mode);
        let mut gaps: Vec<&str> = [usual, ""].into_iter().chain(skipped).collect();
        if self.texts.needs_anchor(next.token) {
            gaps.sort_by_key(|gap| ![word, gap].concat().ends_with('\n'));
        } else if !place.is_suspect && !self.texts.gaps[mode].iter().any(|gap| gap == " ") {
            gaps.swap(0, 1);
        }
        gaps
    }

    fn words(&mut self, automaton: &mut Automaton<'_>, id: UseId, previous: TokenId) -> Rc<[String]> {
        let Use { token, mode, fault, .. } = self.flow.uses[id];
        let texts = self.texts;
        let conditions = texts.conditions_of(previous);
        let key = (id, (!conditions.is_empty()).then_some(previous));
        let words = self.words.entry(key).or_insert_with(|| {
            let own = &texts.grammar.tokens[token];
            if own.extend.is_some() {
                return Rc::default();
            }
            let mode = if fault == Some(Fault::Missing) { own.modes[0] } else { mode };
            let allowed = TokenSet::of(token);
            // With all rivals in the automaton, there is also a text that none of them matches.
            let start = automaton.start(mode, &texts.grammar.tokens.ids().collect());
            let start = automaton.watching(start, &conditions);
            let readings = automaton.readings(start, token);
            let all = texts.plainest[token].iter().chain(readings.iter().map(|reading| &reading.text));
            let has_variants = variants_of(texts.lexer, token).next().is_some();
            let is_read = |text: &&String| match texts.winner(mode, &allowed, text) {
                Some((winner, length)) if winner == token => length == text.len(),
                // Its condition may need text after it.
                _ => has_variants && !texts.fits(token, None, text, text.len()) && texts.matches(token, text),
            };
            let mut words: Vec<String> = all.clone().filter(is_read).take(MOST_READINGS).cloned().collect();
            words.dedup();
            if words.iter().any(|word| texts.may_follow(previous, mode, word)) {
                words.retain(|word| texts.may_follow(previous, mode, word));
            }
            words.truncate(MOST_WORDS);
            if words.is_empty() { all.take(1).cloned().collect() } else { words.into() }
        });
        words.clone()
    }
}

struct Place<'a> {
    used: Use,
    next: Use,
    /// The tokens that can follow the one before it.
    allowed: &'a TokenSet,
    /// The gap after it, if the suspect gives that.
    gap: Option<&'a str>,
    /// The suspect gives its text.
    is_suspect: bool,
    /// The text from the next token on.
    rest: &'a str,
}
