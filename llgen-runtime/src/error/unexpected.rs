//! A syntax error before it is put into words, and its plain message: "expected `a` or `b`, found `c`".

use crate::error::{Error, ErrorKind, Language, SharedCause, Vocabulary};
use crate::lex::{END, INVALID, LONGEST_TAG};
use crate::text::{Span, boundary, escaped};
use alloc::borrow::Cow;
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
    pub(crate) message: Option<Cow<'static, str>>,
    pub(crate) cause: Option<SharedCause>,
    /// The input ends here, in a line that is being joined to the next.
    pub(crate) is_joined: bool,
    pub(crate) unclosed: Option<Unclosed>,
    /// The tag that the token gives its mode.
    pub(crate) tag: Span,
}

/// What the lexer knows of a token that has no end.
#[derive(Clone)]
pub(crate) struct Unclosed {
    opener: Span,
    help: Option<String>,
    pub(super) is_at_end: bool,
}

impl Found {
    pub(crate) fn new(kind: u16, span: Span) -> Self {
        Self {
            kind,
            span,
            message: None,
            cause: None,
            is_joined: false,
            unclosed: None,
            tag: Span::default(),
        }
    }

    pub(crate) fn unclosed(
        self,
        message: String,
        help: Option<String>,
        opener: Span,
        is_at_end: bool,
    ) -> Self {
        Self { message: Some(message.into()), unclosed: Some(Unclosed { opener, help, is_at_end }), ..self }
    }

    pub(crate) fn with_long_tag(self) -> Self {
        Self { message: Some(format!("this delimiter is longer than {LONGEST_TAG} bytes").into()), ..self }
    }

    pub(crate) fn has_own_message(&self) -> bool {
        self.message.is_some() || self.cause.is_some()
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
    /// A scan has taken it for the token after its choice. With another token, the parser might have chosen otherwise.
    pub(crate) ends_scan: bool,
}

impl Unexpected {
    pub(crate) fn expected(&self) -> impl Iterator<Item = u16> + '_ {
        (0..).zip(&self.tokens).filter(|each| *each.1).map(|each| each.0)
    }

    /// Replaces the expected tokens. A named rule stays in the message if all that it starts with is among them.
    pub(crate) fn expect_only(&mut self, language: &Language<'_>, tokens: Vec<bool>) {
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

    /// The error at `span`. Its message lists `listed`, and quotes the text at `quote`, unless the lexer has words of
    /// its own.
    pub(super) fn error(
        &self,
        vocabulary: &Vocabulary<'_>,
        listed: &[&str],
        input: &str,
        span: Span,
        quote: Span,
    ) -> Error {
        let Found { kind, message, cause, .. } = &self.found;
        let language = vocabulary.language;
        let message = match (cause.as_ref().and_then(SharedCause::get), message) {
            (Some(cause), _) => escaped(&cause.to_string()),
            (None, Some(message)) => message.to_string(),
            (None, None) => sentence(listed, &self.shown(language, listed, input, quote)),
        };
        let kind = match *kind {
            END => ErrorKind::UnexpectedEnd,
            INVALID => ErrorKind::InvalidToken,
            _ => ErrorKind::UnexpectedToken,
        };
        let mut error = Error::new(kind, span, message);
        error.0.cause.clone_from(cause);
        error.0.found = input.get(span.range()).filter(|text| !text.is_empty()).map(String::from);
        if let Some(Unclosed { opener, help, is_at_end }) = &self.found.unclosed {
            error.show_at(*opener);
            error.0.help.clone_from(help);
            error.0.is_incomplete = *is_at_end;
        }
        let expected = in_order(language, &self.tokens);
        if vocabulary.static_names.is_empty() {
            for name in names(language.names, expected) {
                error.0.expected_owned.push(String::from(name));
            }
        } else {
            error.0.expected = names(vocabulary.static_names, expected);
        }
        error
    }

    /// What a message calls the token: the text at `quote`, or its name if it has none to show.
    fn shown(&self, language: &Language<'_>, listed: &[&str], input: &str, quote: Span) -> String {
        let name = language.names[usize::from(self.found.kind)];
        let is_blank = input.get(quote.range()).is_none_or(|text| text.chars().all(char::is_whitespace));
        let is_named = if self.found.kind == INVALID { quote.start == quote.end } else { is_blank };
        let shown = if is_named { String::from(name) } else { quoted(input, quote) };
        // Modes, conditions and contextual tokens can make another token of the very text that is expected.
        if !listed.contains(&shown.as_str()) {
            shown
        } else if self.found.kind == INVALID {
            format!("{shown} where it is not a token")
        } else if name == shown {
            format!("{shown} as another kind of token")
        } else {
            format!("{shown} as {name}")
        }
    }
}

fn sentence(expected: &[&str], found: &str) -> String {
    match expected {
        [] => format!("unexpected {found}"),
        _ => format!("expected {}, found {found}", alternatives(expected)),
    }
}

/// "a, b or c"
pub(super) fn alternatives(names: &[&str]) -> String {
    let mut text = String::new();
    for (index, name) in names.iter().enumerate() {
        text += name;
        text += match names.len() - index {
            1 => "",
            2 => " or ",
            _ => ", ",
        };
    }
    text
}

/// The chosen items in the order of messages.
pub(super) fn in_order<'a>(
    language: &Language<'a>,
    chosen: &'a [bool],
) -> impl Iterator<Item = u16> + use<'a> {
    language.order.iter().copied().filter(|&item| chosen[usize::from(item)])
}

/// Several tokens can have one name, which is listed once.
pub(crate) fn names<'a>(all: &[&'a str], items: impl Iterator<Item = u16>) -> Vec<&'a str> {
    let mut names: Vec<&str> = items.map(|item| all[usize::from(item)]).collect();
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
