//! A syntax error before it is put into words, and its plain message: "expected `a` or `b`, found `c`".

use crate::error::{Error, ErrorKind, SharedCause};
use crate::render::escaped;
use crate::span::{Span, boundary};
use crate::v1::expected::Language;
use crate::v1::{END, INVALID};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cmp::Reverse;

/// The token at which an error is reported.
#[derive(Clone)]
pub struct Found {
    pub(crate) kind: u16,
    pub(crate) span: Span,
    /// The lexer's own words for the error, or its own error.
    pub(crate) message: Option<&'static str>,
    pub(crate) cause: Option<SharedCause>,
    /// The input ends here, in a line that is being joined to the next.
    pub(crate) is_joined: bool,
}

impl Found {
    pub(crate) fn new(kind: u16, span: Span) -> Self {
        Self { kind, span, message: None, cause: None, is_joined: false }
    }

    pub(crate) fn has_own_message(&self) -> bool {
        self.message.is_some() || self.cause.is_some()
    }

    /// What a message calls it: the text at `quote`, or the token's name if it has none to show.
    pub(crate) fn shown(&self, language: &Language, input: &str, quote: Span) -> String {
        let is_blank = input.get(quote.range()).is_none_or(|text| text.trim().is_empty());
        let is_named = if self.kind == INVALID { quote.start == quote.end } else { is_blank };
        if is_named { String::from(language.names[usize::from(self.kind)]) } else { quoted(input, quote) }
    }

    /// The lexer's own message, if it has one, takes the place of `message`.
    pub(crate) fn error(&self, span: Span, message: String, expected: Vec<&'static str>) -> Error {
        let kind = match self.kind {
            END => ErrorKind::UnexpectedEnd,
            INVALID => ErrorKind::InvalidToken,
            _ => ErrorKind::UnexpectedToken,
        };
        let of_cause =
            self.cause.as_ref().and_then(SharedCause::get).map(|cause| escaped(&cause.to_string()));
        let mut error =
            Error::new(kind, span, of_cause.or(self.message.map(String::from)).unwrap_or(message), expected);
        error.0.cause.clone_from(&self.cause);
        error
    }
}

pub(crate) struct Unexpected {
    /// Which items the message lists, and the same with each named rule replaced by its first tokens.
    pub(crate) items: Vec<bool>,
    pub(crate) tokens: Vec<bool>,
    pub(crate) found: Found,
    /// How many tokens come before `found`, and where the last one ends.
    pub(crate) position: usize,
    pub(crate) previous_end: usize,
    /// Neither lookahead nor a predicate can have made its place or its tokens wrong.
    pub(crate) is_exact: bool,
}

impl Unexpected {
    pub(crate) fn expected(&self) -> impl Iterator<Item = u16> + '_ {
        (0..).zip(&self.tokens).filter(|each| *each.1).map(|each| each.0)
    }

    /// Replaces the expected tokens. A named rule stays in the message if all that it starts with is among them.
    pub(crate) fn expect_only(&mut self, language: &Language, tokens: Vec<bool>) {
        let first_rule = self.items.len() - language.named_rules.len();
        self.items[..first_rule].copy_from_slice(&tokens[..first_rule]);
        for (rule, starts) in (first_rule..).zip(language.named_rules) {
            self.items[rule] &=
                starts.iter().all(|&token| tokens[usize::from(token)] || token == self.found.kind);
            if self.items[rule] {
                starts.iter().for_each(|&token| self.items[usize::from(token)] = false);
            }
        }
        // Peeks and scans list tokens, so a rule that covers several of those that are left is named too.
        let is_listed = |items: &[bool], starts: &[u16]| {
            starts.len() > 2 && starts.iter().all(|&token| items[usize::from(token)])
        };
        while let Some((rule, starts)) = (first_rule..)
            .zip(language.named_rules)
            .filter(|(_, starts)| is_listed(&self.items, starts))
            .min_by_key(|(_, starts)| Reverse(starts.len()))
        {
            self.items[rule] = true;
            starts.iter().for_each(|&token| self.items[usize::from(token)] = false);
        }
        self.tokens = tokens;
    }

    pub(crate) fn error(&self, language: &Language, input: &str) -> Error {
        let message =
            sentence(&names(language, &self.items), &self.found.shown(language, input, self.found.span));
        self.found.error(self.found.span, message, names(language, &self.tokens))
    }
}

pub(crate) fn sentence(expected: &[&str], found: &str) -> String {
    match expected.split_last() {
        None => format!("unexpected {found}"),
        Some((only, [])) => format!("expected {only}, found {found}"),
        Some((last, others)) => format!("expected {} or {last}, found {found}", others.join(", ")),
    }
}

pub(crate) fn names(language: &Language, chosen: &[bool]) -> Vec<&'static str> {
    let items = language.order.iter().map(|&item| usize::from(item));
    let mut names = Vec::with_capacity(chosen.iter().filter(|&&is_chosen| is_chosen).count());
    names.extend(items.filter(|&item| chosen[item]).map(|item| language.names[item]));
    names.dedup();
    names
}

/// The token's text in backticks, escaped, and cut short if it is long.
pub(crate) fn quoted(input: &str, span: Span) -> String {
    const LONGEST: usize = 32;
    match input.get(span.range()).unwrap_or_default() {
        text if text.len() > LONGEST => format!("`{}...`", escaped(&text[..boundary(text, LONGEST)])),
        text => format!("`{}`", escaped(text)),
    }
}
