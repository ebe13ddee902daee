//! Finds the tokens that were expected at an error, without parsing twice.
//!
//! Each decision has a *note*: the set of tokens that it can start with. When the parser leaves out an optional
//! part, it records the number of the current token, its *stamp*, beside that note. That is one store, and nothing
//! has to be cleared. At an error, the notes whose stamp is the offending token's are the choices that were open.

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
pub(crate) struct Closed {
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
    pub(super) fn are_all_open(self, stamp: usize) -> bool {
        self.at(stamp) == 0
    }

    #[inline]
    fn at(self, stamp: usize) -> u64 {
        if self.stamp == stamp { self.levels } else { 0 }
    }
}

/// The stamps that scans have left. Scans go back and forth, so each keeps its highest.
#[derive(Default)]
pub(crate) struct ScanNotes {
    notes: Vec<usize>,
    /// For each token, where a scan has demanded it in vain.
    demanded: Vec<usize>,
    /// At the furthest failure.
    closed: Closed,
}

impl ScanNotes {
    #[inline]
    pub(super) fn prepare(&mut self, language: &Language) {
        if self.demanded.is_empty() {
            (self.notes, self.demanded) = (vec![0; language.notes.len()], vec![0; language.names.len()]);
        }
    }

    #[inline]
    pub(super) fn note(&mut self, note: usize, stamp: usize) {
        self.notes[note] = self.notes[note].max(stamp);
    }

    pub(super) fn fail(&mut self, note: usize, stamp: usize, closed: Closed) {
        self.note(note, stamp);
        self.keep(closed, stamp);
    }

    pub(super) fn demand(&mut self, token: u16, stamp: usize, closed: Closed) {
        let highest = &mut self.demanded[usize::from(token)];
        *highest = stamp.max(*highest);
        self.keep(closed, stamp);
    }

    fn keep(&mut self, closed: Closed, stamp: usize) {
        if closed.stamp == stamp && stamp >= self.closed.stamp {
            self.closed = closed;
        }
    }
}

/// A syntax error, before it is put into words.
pub(super) struct Mismatch<'a> {
    pub(super) notes: &'a [usize],
    pub(super) scans: &'a ScanNotes,
    pub(super) closed: Closed,
    /// The stamp of the token at which the parser stopped.
    pub(super) stamp: usize,
    /// The one token that the parser demanded there, if any.
    pub(super) demanded: Option<u16>,
}

impl Mismatch<'_> {
    /// The stamp of the token to blame: lookahead or a scan may have followed another alternative further.
    pub(super) fn blamed(&self) -> usize {
        self.notes
            .iter()
            .chain(&self.scans.notes)
            .chain(&self.scans.demanded)
            .copied()
            .fold(self.stamp, usize::max)
    }

    /// Which items could have come instead of `found`, and which tokens that makes.
    pub(super) fn expected(&self, language: &Language, found: u16) -> (Vec<bool>, Vec<bool>) {
        let blamed = self.blamed();
        let mut items = vec![false; language.names.len()];
        let mut set =
            |members: &[u16], to: bool| members.iter().for_each(|&item| items[usize::from(item)] = to);
        for stamps in [self.notes, &self.scans.notes] {
            for (members, _) in language.notes.iter().zip(stamps).filter(|&(_, &stamp)| stamp == blamed) {
                set(members, true);
            }
        }
        for (level, operators) in (0..).zip(language.nonassoc) {
            let is_open = self.closed.is_open(level, blamed) && self.scans.closed.is_open(level, blamed);
            set(if is_open { &[] } else { operators }, false);
        }
        for (token, _) in (0..).zip(&self.scans.demanded).filter(|&(_, &stamp)| stamp == blamed) {
            set(&[token], true);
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
