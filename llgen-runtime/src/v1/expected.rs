//! Which tokens could have come, found without parsing twice.
//!
//! Whenever a parser passes over something optional, it stamps that choice's *note* with the number of the
//! current token: one store, and nothing to clear. After an error, the notes with the latest stamp are the
//! choices that were open.

use crate::error::{Error, ErrorKind};
use crate::render::escaped;
use crate::span::{Span, boundary};
use crate::v1::{END, INVALID};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

/// What errors need to know about a grammar. An *item* is a token, or after the tokens a rule with a `#[name]`.
pub struct Language {
    pub names: &'static [&'static str],
    /// The items in the order that messages list them in.
    pub order: &'static [u16],
    /// The tokens that each named rule starts with.
    pub named_rules: &'static [&'static [u16]],
    /// The items of each note.
    pub notes: &'static [&'static [u16]],
    /// The operator tokens of each non-associative level.
    pub nonassoc: &'static [&'static [u16]],
    pub max_depth: u32,
}

/// The non-associative levels whose right operand has just ended, and which may therefore not come next.
#[derive(Clone, Copy, Default)]
pub(super) struct Closed {
    stamp: usize,
    levels: u64,
}

impl Closed {
    #[inline]
    pub(super) fn close(&mut self, level: u8, stamp: usize) {
        *self = Self { stamp, levels: self.at(stamp) | 1 << level };
    }

    #[inline]
    pub(super) fn is_open(self, level: u8, stamp: usize) -> bool {
        self.at(stamp) >> level & 1 == 0
    }

    #[inline]
    fn at(self, stamp: usize) -> u64 {
        if self.stamp == stamp { self.levels } else { 0 }
    }
}

/// A syntax error, before it is put into words.
pub(super) struct Mismatch<'a> {
    pub(super) notes: &'a [usize],
    pub(super) closed: Closed,
    /// The stamp of the token at which the parser stopped.
    pub(super) stamp: usize,
    /// The one token that the parser demanded there, if any.
    pub(super) demanded: Option<u16>,
}

impl Mismatch<'_> {
    /// The stamp of the token to blame: lookahead may have followed another alternative further.
    pub(super) fn blamed(&self) -> usize {
        self.notes.iter().copied().fold(self.stamp, usize::max)
    }

    /// Which items could have come instead of `found`, and which tokens that makes.
    pub(super) fn expected(&self, language: &Language, found: u16) -> (Vec<bool>, Vec<bool>) {
        let blamed = self.blamed();
        let mut items = vec![false; language.names.len()];
        let mut set =
            |members: &[u16], to: bool| members.iter().for_each(|&item| items[usize::from(item)] = to);
        for (members, _) in language.notes.iter().zip(self.notes).filter(|&(_, &stamp)| stamp == blamed) {
            set(members, true);
        }
        for (level, operators) in (0..).zip(language.nonassoc) {
            set(if self.closed.is_open(level, blamed) { &[] } else { operators }, false);
        }
        set(self.demanded.filter(|_| blamed == self.stamp).as_slice(), true);
        set(&[found], false);

        // The message calls a named rule by its name; `expected()` has its tokens.
        let mut tokens = items.clone();
        let first_rule = items.len() - language.named_rules.len();
        for (rule, starts) in (first_rule..).zip(language.named_rules) {
            if core::mem::take(&mut tokens[rule]) {
                for &token in starts.iter().filter(|&&token| token != found) {
                    (tokens[usize::from(token)], items[usize::from(token)]) = (true, false);
                }
            }
        }
        (items, tokens)
    }

    /// `found` is the kind of the blamed token, and `span` its place.
    pub(super) fn error(&self, language: &Language, input: &str, found: u16, span: Span) -> Error {
        let (items, tokens) = self.expected(language, found);
        unexpected(language, &items, &tokens, input, found, span)
    }
}

/// The error whose message lists `items`, and whose `expected()` has `tokens`.
pub(super) fn unexpected(
    language: &Language,
    items: &[bool],
    tokens: &[bool],
    input: &str,
    found: u16,
    span: Span,
) -> Error {
    let name = language.names[usize::from(found)];
    let is_blank = input.get(span.range()).is_none_or(|text| text.trim().is_empty());
    let (kind, found) = match found {
        END => (ErrorKind::UnexpectedEnd, String::from(name)),
        INVALID if span.start == span.end => (ErrorKind::InvalidToken, String::from(name)),
        INVALID => (ErrorKind::InvalidToken, quoted(input, span)),
        _ if is_blank => (ErrorKind::UnexpectedToken, String::from(name)),
        _ => (ErrorKind::UnexpectedToken, quoted(input, span)),
    };
    let message = match names(language, items).split_last() {
        None => format!("unexpected {found}"),
        Some((only, [])) => format!("expected {only}, found {found}"),
        Some((last, others)) => format!("expected {} or {last}, found {found}", others.join(", ")),
    };
    Error::new(kind, span, message, names(language, tokens))
}

fn names(language: &Language, chosen: &[bool]) -> Vec<&'static str> {
    let items = language.order.iter().map(|&item| usize::from(item));
    let mut names: Vec<&str> = items.filter(|&item| chosen[item]).map(|item| language.names[item]).collect();
    names.dedup();
    names
}

/// The start of the token's text.
fn quoted(input: &str, span: Span) -> String {
    const LONGEST: usize = 32;
    match input.get(span.range()).unwrap_or_default() {
        text if text.len() > LONGEST => format!("`{}...`", escaped(&text[..boundary(text, LONGEST)])),
        text => format!("`{}`", escaped(text)),
    }
}
