//! What stands between two tokens: a space, nothing, or a line break. It finds the pairs for which the natural choice
//! is misread, and writes sentences with gaps that work.

use super::sentences::Sentence;
use super::trial::{Misreading, Written};
use crate::front::grammar::{Grammar, ModeId};
use crate::front::lexer::{Dfa, Lexer, StateId, Writer};
use crate::support::bnf::TokenId;
use crate::support::ids::IdVec;
use rustc_hash::FxHashMap;

pub struct Gaps<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    /// The tokens that can be written without knowing their place: all but those with `#[extend]`, an anchor or a
    /// condition.
    words: FxHashMap<TokenId, Word<'a>>,
    /// Whether each mode skips a space, and a line break that does not count.
    skips: IdVec<ModeId, [bool; 2]>,
}

struct Word<'a> {
    text: String,
    /// The automaton that reads it, and its state afterwards.
    dfa: &'a Dfa,
    state: StateId,
}

/// How the automaton reads two tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    Right,
    /// It has matched nothing longer yet, but may do so with the tokens after them.
    Open,
    /// This token or skip goes on past the first token, or past the gap, by this many bytes.
    Taken(TokenId, usize),
}

impl<'a> Gaps<'a> {
    pub fn new(grammar: &'a Grammar, lexer: &'a Lexer) -> Self {
        let mut words = FxHashMap::default();
        for (&id, plainest) in &lexer.overlaps.plainest {
            let token = &grammar.tokens[id];
            let (dfa, starts) = lexer.automaton_of(grammar, id);
            let mut variants = lexer.variants.all.iter().filter(|variant| u32::from(variant.kind) == id.0);
            if token.extend.is_some()
                || variants.any(|each| each.anchor.is_some() || each.conditions.0 < each.conditions.1)
            {
                continue;
            }
            let is_own = token.text().is_some() || dfa.accepts[dfa.walk(starts[0], plainest)] == Some(id);
            let text = if is_own { Some(plainest.clone()) } else { lexer.example(grammar, id) };
            words.extend(text.map(|text| (id, Word { state: dfa.walk(starts[0], &text), dfa, text })));
        }
        let skips = grammar.modes.ids().map(|mode| {
            let [space, line_break] = [" ", "\n"].map(|gap| lexer.skip_of(grammar, mode, gap).is_some());
            [space, line_break && grammar.options.lines.is_none()]
        });
        Self { grammar, lexer, words, skips: skips.collect() }
    }

    /// `None` if the mode does not skip `gap`.
    fn read(
        &self,
        first: &Word<'_>,
        gap: &str,
        (second, text): (TokenId, &str),
        mode: ModeId,
    ) -> Option<Reading> {
        if !gap.is_empty() && !self.skips[mode][usize::from(gap != " ")] {
            return None;
        }
        let main = &self.lexer.dfa;
        Some(match going_on(first.dfa, first.state, gap.chars().chain(text.chars())) {
            Reading::Right if !gap.is_empty() => {
                match going_on(main, main.walk(main.start(mode), gap), text.chars()) {
                    Reading::Taken(token, _) if token == second => Reading::Right,
                    reading => reading,
                }
            }
            reading => reading,
        })
    }

    /// A gap that people would write between the two and that may be misread, and the token that then takes the text.
    /// That is `None` if it depends on the tokens after them.
    pub fn suspect(&self, first: TokenId, second: TokenId) -> Option<(&'static str, Option<TokenId>)> {
        self.grammar.tokens[second].modes.iter().find_map(|&mode| self.suspect_in(first, second, mode))
    }

    /// Whether the automaton reads on through `first`, a space and `second`, and has a match once `first` comes again.
    pub fn opens_longer_token(&self, first: TokenId, second: TokenId) -> bool {
        let Some((sign, next)) = self.words.get(&first).zip(self.words.get(&second)) else { return false };
        let rest = [" ", &next.text, " ", &sign.text];
        let reading = going_on(sign.dfa, sign.state, rest.iter().flat_map(|text| text.chars()));
        let is_whole = |bytes: usize| bytes == rest.iter().map(|text| text.len()).sum::<usize>();
        self.grammar.tokens[first].text().is_some()
            && matches!(reading, Reading::Taken(_, bytes) if is_whole(bytes))
    }

    fn suspect_in(
        &self,
        first: TokenId,
        second: TokenId,
        mode: ModeId,
    ) -> Option<(&'static str, Option<TokenId>)> {
        let word = self.words.get(&first)?;
        let text = self.words.get(&second)?.text.as_str();
        let read = |gap: &str| self.read(word, gap, (second, text), mode);
        let is_apart = |reading: Option<Reading>| matches!(reading, Some(Reading::Right | Reading::Open));
        let spaced = read(" ");
        let tight = read("")?;
        match (spaced, tight) {
            (Some(Reading::Taken(thief, _)), _) if self.grammar.tokens[thief].is_skip => {
                Some((" ", Some(thief)))
            }
            // A token that takes the rest of its line ends there.
            (_, Reading::Taken(thief, _)) if thief == first && !is_apart(spaced) && is_apart(read("\n")) => {
                None
            }
            (_, Reading::Taken(thief, _)) if self.grammar.tokens[thief].text().is_some() => None,
            (Some(Reading::Taken(thief, _)), Reading::Taken(..)) => Some((" ", Some(thief))),
            (None, Reading::Taken(thief, _)) => Some(("", Some(thief))),
            (_, Reading::Taken(_, bytes)) if bytes < text.len() || is_word_start(text) => {
                (is_word_end(&word.text) != is_word_start(text)).then_some(("", None))
            }
            (_, Reading::Taken(..) | Reading::Open) => {
                (is_word_end(&word.text) && !is_word_start(text)).then_some(("", None))
            }
            (_, Reading::Right) => None,
        }
    }

    /// For tokens that a space could part: whether a regex cuts a token in two, or takes a sign together with the word
    /// after it. People write `1..2` and `pair.1` without spaces, but not `1.max`.
    pub fn is_unintended(&self, written: &Written, misreading: &Misreading) -> bool {
        let thief = &self.grammar.tokens[misreading.thief];
        let end = misreading.span.end;
        let mut taken = written.spans.iter().skip(misreading.at + 1).take_while(|span| span.start < end);
        let is_regex = thief.literal.is_some() && thief.text().is_none() && !thief.is_skip;
        is_regex && taken.any(|span| span.end > end || is_word_start(&written.text[span.clone()]))
    }

    /// The sentence as text. `gap` and `text`, if given, are for the token that it was made for.
    pub fn write(&self, sentence: &Sentence, gap: Option<&str>, text: Option<&str>) -> Option<Written> {
        let mut writer = Writer::default();
        let mut previous = None;
        let mut spans = Vec::new();
        let mut modes = Vec::new();
        for (at, &token) in sentence.tokens.iter().enumerate() {
            let word = self.words.get(&token);
            let mode = writer.modes.current();
            let is_target = at == sentence.at;
            let own = word.map(|word| word.text.as_str()).or(self.grammar.is_layout(token).then_some(""))?;
            let text = text.filter(|_| is_target).unwrap_or(own);
            let works = |gap: &&str| {
                let read = |gap: &str| self.read(previous?, gap, (token, text), mode);
                let takes_line =
                    || matches!(read(""), Some(Reading::Taken(thief, _)) if thief == sentence.tokens[at - 1]);
                matches!(read(gap), Some(Reading::Right | Reading::Open)) && (*gap != "\n" || takes_line())
            };
            // A sign has spaces on both sides or on none. What follows the pair may then join it.
            let is_tight =
                gap == Some("") && (at == sentence.at + 1 || at + 1 == sentence.at && !is_word_end(text));
            let mut gaps = if is_tight { ["", " ", "\n"] } else { [" ", "", "\n"] }.into_iter();
            let gap = gap.filter(|_| is_target).or_else(|| gaps.find(works)).unwrap_or_default();
            spans.push(writer.write(self.grammar, token, gap, text));
            modes.push(mode);
            previous = word;
        }
        Some(Written {
            entry: sentence.entry,
            at: sentence.at,
            tokens: sentence.tokens.clone(),
            text: writer.text,
            spans,
            modes,
        })
    }
}

/// How the automaton goes on from `state`, where a token could end.
fn going_on(dfa: &Dfa, mut state: StateId, text: impl Iterator<Item = char>) -> Reading {
    let mut taken = None;
    let mut bytes = 0;
    for c in text {
        state = dfa.step(state, c);
        bytes += c.len_utf8();
        if state == StateId::DEAD {
            return taken.unwrap_or(Reading::Right);
        }
        taken = dfa.accepts[state].map(|token| Reading::Taken(token, bytes)).or(taken);
    }
    taken.unwrap_or(Reading::Open)
}

pub fn is_word_start(text: &str) -> bool {
    text.starts_with(unicode_ident::is_xid_continue)
}

pub fn is_word_end(text: &str) -> bool {
    text.ends_with(unicode_ident::is_xid_continue)
}
