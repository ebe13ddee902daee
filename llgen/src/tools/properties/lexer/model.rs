//! Tokens as the `regex` crate sees them, and the losses that people mean, as `docs/reference/tokens.md` lists them. Nothing here
//! uses the lexer's automata.

use crate::front::grammar::{Grammar, ModeId, Token};
use crate::support::bnf::TokenId;
use regex::Regex;
use std::collections::BTreeMap;
use std::rc::Rc;

const LETTERS: &str = "abcA01./=#;' \n";
/// The tokens of the random grammars whose regex matches just a few texts.
const LISTS: [&str; 2] = ["[01]", "="];

pub struct Pattern {
    whole: Regex,
    start: Regex,
    is_anchored: bool,
    /// What must follow, or must not.
    conditions: Vec<(Regex, bool)>,
    is_list: bool,
    /// Its texts with one, two and three characters.
    pub texts: Vec<Vec<String>>,
}

/// Patterns by their regex. Building one takes longer than checking a grammar.
#[derive(Default)]
pub struct Patterns(BTreeMap<String, Rc<Pattern>>);

impl Patterns {
    fn get(&mut self, token: &Token) -> Option<Rc<Pattern>> {
        let literal = token.literal.as_ref()?;
        let regex = if literal.is_regex { literal.text.clone() } else { regex::escape(&literal.text) };
        Some(self.0.entry(regex).or_insert_with_key(|regex| Rc::new(Pattern::new(regex))).clone())
    }
}

impl Pattern {
    fn new(regex: &str) -> Self {
        let mut body = regex.strip_prefix('^').unwrap_or(regex);
        let mut conditions = Vec::new();
        while let Some(at) = body.rfind("(?=").max(body.rfind("(?!")) {
            let condition = Regex::new(&format!("^(?:{})", &body[at + 3..body.len() - 1])).unwrap();
            conditions.push((condition, body[at..].starts_with("(?=")));
            body = &body[..at];
        }
        if let Some(shorter) = body.strip_suffix('$') {
            conditions.push((Regex::new(r"^(\n|\z)").unwrap(), true));
            body = shorter;
        }
        let whole = Regex::new(&format!(r"\A(?m:{body})\z")).unwrap();
        let mut texts = Vec::new();
        let mut all = vec![String::new()];
        for _ in 0..3 {
            all = all.iter().flat_map(|text| LETTERS.chars().map(move |c| format!("{text}{c}"))).collect();
            texts.push(all.iter().filter(|text| whole.is_match(text)).cloned().collect::<Vec<_>>());
        }
        texts.retain(|texts| !texts.is_empty());
        let start = Regex::new(&format!(r"\A(?m:{body})")).unwrap();
        Self {
            whole,
            start,
            is_anchored: regex.starts_with('^'),
            conditions,
            is_list: LISTS.contains(&body),
            texts,
        }
    }

    /// Whether its anchor and conditions hold between these texts.
    pub fn holds(&self, before: &str, after: &str) -> bool {
        (!self.is_anchored || before.is_empty() || before.ends_with('\n'))
            && self.conditions.iter().all(|(condition, must)| condition.is_match(after) == *must)
    }
}

pub struct Model<'a> {
    grammar: &'a Grammar,
    pub patterns: Vec<Option<Rc<Pattern>>>,
}

impl<'a> Model<'a> {
    pub fn new(grammar: &'a Grammar, patterns: &mut Patterns) -> Self {
        Self { grammar, patterns: grammar.tokens.iter().map(|token| patterns.get(token)).collect() }
    }

    pub fn pattern(&self, token: TokenId) -> Option<&Pattern> {
        self.patterns[token.0 as usize].as_deref()
    }

    fn in_mode(&self, mode: ModeId) -> impl Iterator<Item = (TokenId, &Token, &Pattern)> {
        let tokens = self.grammar.tokens.entries().filter(move |(_, token)| token.modes.contains(&mode));
        tokens.filter_map(|(id, token)| Some((id, token, self.pattern(id)?)))
    }

    /// What may stand between two tokens.
    pub fn gaps(&self, mode: ModeId) -> Vec<&'static str> {
        let is_skipped =
            |gap: &&str| self.in_mode(mode).any(|(_, token, own)| token.is_skip && own.whole.is_match(gap));
        let blanks: &[&str] = if self.grammar.options.lines.is_some() { &[" "] } else { &[" ", "\n"] };
        blanks.iter().copied().filter(is_skipped).chain([""]).collect()
    }

    /// Whether people mean that the token cannot have the first of `texts`. The others are those of the next tokens.
    pub fn is_meant(&self, token: TokenId, mode: ModeId, texts: &[&str], is_after_quote: bool) -> bool {
        let Some(own) = self.pattern(token) else { return false };
        let text = texts[0];
        let is_regex = self.grammar.tokens[token].text().is_none();
        let others = || self.in_mode(mode).filter(|&(id, other, _)| id != token && !other.is_skip);
        let is_reserved = |text: &str| {
            !text.trim_start_matches('.').starts_with(char::is_numeric)
                && others().any(|(_, other, pattern)| {
                    (other.text().is_some() || pattern.is_list) && pattern.whole.is_match(text)
                })
        };
        let tight = texts.concat();
        let is_word = (text.len()..=tight.len())
            .any(|end| own.whole.is_match(&tight[..end]) && is_reserved(&tight[..end]));
        let spaced = texts.join(" ");
        let is_phrase = (text.len() + 1..=spaced.len()).any(|end| is_reserved(&spaced[..end]));
        let is_contested = self.gaps(mode).len() > 1
            && others().any(|(_, _, other)| other.is_anchored && other.whole.is_match(text));

        let is_skipped = |text: &str| {
            self.in_mode(mode).any(|(_, skip, pattern)| skip.is_skip && pattern.start.is_match(text))
        };
        let is_kept = |text: &str| own.whole.is_match(text) && !is_skipped(text);
        let mut changed = (0..text.len())
            .flat_map(|at| "xa1=".chars().map(move |c| format!("{}{c}{}", &text[..at], &text[at + 1..])));
        let is_comment = !is_after_quote
            && is_skipped(text)
            && (is_kept(text.trim_start()) || changed.any(|text| is_kept(&text)));
        let has_own_condition =
            is_reserved(text) && others().any(|(_, _, other)| other.is_list && other.whole.is_match(text));
        is_regex && (is_word || is_phrase) || has_own_condition || is_contested || is_comment
    }
}
