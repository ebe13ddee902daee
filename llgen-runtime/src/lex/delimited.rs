//! Tokens that end at a matching delimiter: `nested(...)`, and regexes with a group and a back-reference to it.
//!
//! Only the *opener* of such a token is in the lexer's automaton. Once that, or a token that may start with it, has
//! matched, `Delimiters::longest` looks for the end. If there is none, all that was read counts as invalid text, and
//! competes by its length like a token. So no text is read twice in vain.

use crate::error::Found;
use crate::lex::direct::{equal, invalid_end, run_bytes, run_words};
use crate::lex::rest::{LONGEST_TAG, Rest};
use crate::lex::{Anchor, Case, Condition, Dfa, Group, INVALID, Match};
use crate::text::{Span, escaped};
use alloc::format;
use alloc::string::String;

#[derive(Clone, Copy, Default)]
pub struct Delimiters<'a> {
    pub tokens: &'a [Delimited<'a>],
    /// The kind and the group of each token that gives its mode a tag.
    pub groups: &'a [(u16, Group)],
    /// The modes that have only skips, each with the text that leaves it. The input cannot end in one.
    pub comment_modes: &'a [(u8, &'a str)],
    /// It has all the start states that are named here.
    pub automaton: Dfa<'a>,
    pub conditions: &'a [Condition],
}

/// One way for a token to match in one mode.
#[derive(Clone, Copy, Debug)]
pub struct Delimited<'a> {
    pub kind: u16,
    pub mode: u8,
    /// What messages call it: "comment".
    pub noun: &'a str,
    pub anchor: Option<Anchor>,
    pub is_contextual: bool,
    pub case: Case,
    pub form: Form<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum Form<'a> {
    /// The opener and the closer.
    Nested(&'a str, &'a str),
    Tagged(Tagged<'a>),
}

/// A regex with a back-reference. It ends at the first closer.
#[derive(Clone, Copy, Debug)]
pub struct Tagged<'a> {
    /// The start states of the opener, which has the group, and of all that follows the group.
    pub opener: u16,
    pub group: Group,
    pub rest: u16,
    /// The range of `Delimiters::conditions` that have to hold where it ends.
    pub conditions: (u16, u16),
    /// The state in which most of its text is read, if only these two bytes leave that.
    pub run: Option<(u16, [u8; 2])>,
    pub closer: Closer<'a>,
}

/// A closing delimiter, for messages: its text; or the text before its tag, and the text after that.
#[derive(Clone, Copy, Debug)]
pub struct Closer<'a>(pub &'a str, pub Option<&'a str>);

impl Closer<'_> {
    pub(crate) fn is_missing(self, noun: &str, tag: &str) -> String {
        let text = self.1.map_or(String::from(self.0), |after| [self.0, tag, after].concat());
        match text.trim() {
            "" => format!("this {noun} is not closed"),
            text => format!("this {noun} is not closed: `{}` is missing", escaped(text)),
        }
    }
}

/// Why the text after an opener is no token.
enum Flaw {
    /// This many openers have no closer.
    Unclosed(usize),
    LongTag,
}

/// What follows from an opener.
struct Reading {
    opener: Span,
    tag: Span,
    end: usize,
    flaw: Option<Flaw>,
}

impl Delimiters<'_> {
    /// The longest token at `start`, given the automaton's. On a tie a literal wins, and else the earlier token.
    #[inline]
    pub fn longest(&self, mode: u8, input: &str, start: usize, found: Match, is_literal: bool) -> Match {
        let mut best = found;
        for token in self.tokens.iter().filter(|token| token.mode == mode && !token.is_contextual) {
            let Some(own) = self.matched(token, input, Span { start, end: found.1 }) else { continue };
            let wins_tie = best.0 == token.kind
                || own.0 != INVALID && (best.0 == INVALID || !is_literal && own.0 < best.0);
            if own.1 > best.1 || own.1 == best.1 && wins_tie {
                best = own;
            }
        }
        best
    }

    /// The whole of a contextual token, given its opener.
    pub(super) fn of_kind(&self, kind: u16, input: &str, opener: Span) -> Match {
        let ways = self.tokens.iter().filter(|token| token.kind == kind);
        let matches = ways.filter_map(|token| self.matched(token, input, opener));
        matches.max_by_key(|&(kind, end)| (end, kind)).unwrap_or((kind, opener.end))
    }

    /// Whether an ordinary token of the mode opens at the start of `text`.
    #[cold]
    pub(super) fn opens(&self, mode: u8, input: &str, text: Span) -> bool {
        let mut tokens = self.tokens.iter().filter(|token| token.mode == mode && !token.is_contextual);
        tokens.any(|token| self.opener(token, input, text).is_some())
    }

    /// The tag of a token of this kind, if it gives its mode one.
    #[inline]
    pub(super) fn tag(&self, kind: u16, input: &str, token: Span) -> Option<Span> {
        let (_, group) = self.groups.iter().find(|&&(own, _)| own == kind)?;
        Some(group.tag(&self.automaton, input, token))
    }

    /// The text that leaves the mode, if that has only skips.
    pub(super) fn comment_closer(&self, mode: u8) -> Option<&str> {
        self.comment_modes.iter().find(|&&(own, _)| own == mode).map(|&(_, closer)| closer)
    }

    /// As `Lexer::found`.
    #[cold]
    pub fn found(&self, input: &str, kind: u16, span: Span) -> Found {
        let mut found = Found::new(kind, span);
        found.tag = self.tag(kind, input, span).unwrap_or_default();
        let Some((token, Reading { opener, tag, flaw, .. })) =
            (kind == INVALID).then(|| self.flawed(input, span)).flatten()
        else {
            return found;
        };
        let Some(Flaw::Unclosed(depth)) = flaw else { return found.with_long_tag() };
        let closer = match token.form {
            Form::Nested(_, closer) => Closer(closer, None),
            Form::Tagged(tagged) => tagged.closer,
        };
        let help =
            (depth > 1).then(|| format!("this {} has others inside, and {depth} are still open", token.noun));
        found.unclosed(
            closer.is_missing(token.noun, &input[tag.range()]),
            help,
            opener,
            span.end == input.len(),
        )
    }

    /// The kind of the token that this invalid text is the start of.
    pub fn unclosed_kind(&self, input: &str, invalid: Span) -> Option<u16> {
        self.flawed(input, invalid).map(|(token, _)| token.kind)
    }

    fn flawed(&self, input: &str, invalid: Span) -> Option<(&Delimited<'_>, Reading)> {
        let mut readings =
            self.tokens.iter().filter_map(|token| Some((token, self.read(token, input, invalid)?)));
        readings.find(|(_, reading)| reading.flaw.is_some() && reading.end == invalid.end)
    }

    #[inline]
    fn matched(&self, token: &Delimited<'_>, input: &str, within: Span) -> Option<Match> {
        let Reading { end, flaw, .. } = self.read(token, input, within)?;
        Some((if flaw.is_none() { token.kind } else { INVALID }, end))
    }

    /// The token's opener, if `within` starts with one.
    #[inline]
    fn opener(&self, token: &Delimited<'_>, input: &str, within: Span) -> Option<Span> {
        let start = within.start;
        let end = match token.form {
            Form::Nested(opener, _) => {
                token.case.is_at(input.as_bytes(), start, opener.as_bytes()).then_some(start + opener.len())
            }
            Form::Tagged(tagged) => self.automaton.longest(tagged.opener, input, within.range()),
        }?;
        token.anchor.is_none_or(|anchor| anchor.holds(input, start)).then_some(Span { start, end })
    }

    #[inline]
    fn read(&self, token: &Delimited<'_>, input: &str, within: Span) -> Option<Reading> {
        let opener = self.opener(token, input, within)?;
        let (tag, (end, flaw)) = match &token.form {
            Form::Nested(open, close) => (
                Span::default(),
                nested(input.as_bytes(), opener.end, [open, close].map(|text| text.as_bytes()), token.case),
            ),
            Form::Tagged(tagged) => {
                let tag = tagged.group.tag(&self.automaton, input, opener);
                (tag, self.tagged(tagged, input, tag, token.case))
            }
        };
        let end = if flaw.is_some() { invalid_end(input, opener.start, end.max(opener.end)) } else { end };
        Some(Reading { opener, tag, end, flaw })
    }

    /// The end of the token, or the offset at which it cannot go on.
    #[inline(never)]
    fn tagged(&self, tagged: &Tagged<'_>, input: &str, tag: Span, case: Case) -> (usize, Option<Flaw>) {
        if tag.end - tag.start > LONGEST_TAG {
            return (tag.end, Some(Flaw::LongTag));
        }
        let automaton = &self.automaton;
        let conditions = &self.conditions[tagged.conditions.0.into()..tagged.conditions.1.into()];
        let rest = Rest { automaton, conditions, input, tag: Some((tag, case)) };
        let mut state = tagged.rest;
        let mut at = tag.end;
        loop {
            if let Some((_, stops)) = tagged.run.filter(|&(own, _)| own == state) {
                at = find_either(input.as_bytes(), at, stops);
            } else if !rest.can_read_tag(state) {
                at = automaton.stay(state, input, at..input.len());
            } else if let Some(end) = rest.end(state, at) {
                return (end, None);
            }
            match automaton.read(input, at).map(|(class, len)| (automaton.step(state, class), len)) {
                None | Some((0, _)) => return (at, Some(Flaw::Unclosed(1))),
                Some((next, len)) => {
                    state = next;
                    at += len;
                }
            }
        }
    }
}

/// The offset after the closer that matches the opener before `at`, or else the end of the input.
#[inline(never)]
fn nested(bytes: &[u8], mut at: usize, [opener, closer]: [&[u8]; 2], case: Case) -> (usize, Option<Flaw>) {
    let firsts = [opener[0], closer[0]];
    let has_cases = case == Case::Any && firsts.iter().any(u8::is_ascii_alphabetic);
    let mut depth = 1;
    while depth > 0 {
        at = match has_cases {
            true => run_bytes(bytes, at, |byte| !firsts.iter().any(|first| byte.eq_ignore_ascii_case(first))),
            false => find_either(bytes, at, firsts),
        };
        if at >= bytes.len() {
            return (bytes.len(), Some(Flaw::Unclosed(depth)));
        }
        let closes = case.is_at(bytes, at, closer);
        // If one delimiter starts with the other, the longer counts.
        if (!closes || opener.len() > closer.len()) && case.is_at(bytes, at, opener) {
            depth += 1;
            at += opener.len();
        } else if closes {
            depth -= 1;
            at += closer.len();
        } else {
            at += 1;
        }
    }
    (at, None)
}

/// The offset of the first such byte from `at` on, or else the end.
#[inline]
fn find_either(bytes: &[u8], at: usize, [first, second]: [u8; 2]) -> usize {
    run_words(
        bytes,
        at,
        |word| equal(word, first) | equal(word, second),
        |byte| byte != first && byte != second,
    )
}
