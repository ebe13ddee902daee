//! Joins tokens into text, so that the lexer still reads them apart.

use super::{Gap, Spacing};
use crate::lex::Lexer;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

const INDENT: &str = "    ";
/// A token can swallow several after it, as `...` does three dots. This many are lexed again.
const MOST_RECENT: usize = 3;

pub fn first_token_end(input: &str, mut lexer: impl Lexer) -> usize {
    lexer.next::<true>(input, 0).end
}

pub(super) struct Writer {
    pub(super) text: String,
    first_token_end: fn(&str) -> usize,
    /// The latest tokens on this line, and whether the lexer reads each as one when it stands alone.
    recent: Vec<(Range<usize>, bool)>,
    /// What the grammar has asked for the next gap.
    is_spaced: Option<bool>,
    depth: usize,
}

impl Writer {
    pub(super) fn new(first_token_end: fn(&str) -> usize) -> Self {
        Self { text: String::new(), first_token_end, recent: Vec::new(), is_spaced: None, depth: 0 }
    }

    pub(super) fn token(&mut self, token: &str, gap: Gap) {
        if token.is_empty() {
            return;
        }
        let is_spaced = self.is_spaced.take();
        match (self.recent.last().cloned(), gap) {
            _ if gap == Gap::Closed || token.starts_with(['\r', '\n']) => {}
            (None, _) => self.indent(),
            (Some((before, is_whole)), Gap::Optional) => {
                let is_usual = !matches!(&self.text[before], "(" | "[" | "." | "::")
                    && !matches!(token, "," | ";" | ":" | ")" | "]" | "." | "::");
                let can_touch = is_whole && !is_spaced.unwrap_or(is_usual);
                // Two spaces keep apart the words of a token such as `not in`.
                let blank = ["", " ", "  "]
                    .into_iter()
                    .skip(usize::from(!can_touch))
                    .find(|blank| self.stays_apart(blank, token));
                self.text += blank.unwrap_or(" ");
            }
            (Some(_), _) => self.text.push(' '),
        }
        if self.recent.len() == MOST_RECENT {
            self.recent.remove(0);
        }
        let is_whole = gap == Gap::Optional && (self.first_token_end)(token) == token.len();
        self.recent.push((self.text.len()..self.text.len() + token.len(), is_whole));
        self.text += token;
        if token.ends_with('\n') {
            self.recent.clear();
        }
    }

    fn stays_apart(&mut self, blank: &str, token: &str) -> bool {
        let end = self.text.len();
        self.text.extend([blank, token]);
        let is_kept = |(span, is_whole): &(Range<usize>, bool)| {
            !is_whole || (self.first_token_end)(&self.text[span.start..]) == span.len()
        };
        let stays_apart = self.recent.iter().all(is_kept);
        self.text.truncate(end);
        stays_apart
    }

    /// A line comment needs the line break after it.
    pub(super) fn comment(&mut self, comment: &str) {
        if self.recent.is_empty() {
            self.indent();
        } else {
            self.text.push(' ');
        }
        self.text += comment;
        if !comment.ends_with('\n') {
            self.text.push('\n');
        }
        self.recent.clear();
    }

    pub(super) fn spacing(&mut self, spacing: Spacing) {
        match spacing {
            Spacing::Tight | Spacing::Spaced => self.is_spaced = Some(spacing == Spacing::Spaced),
            Spacing::Newline => {
                self.text.push('\n');
                self.recent.clear();
            }
            Spacing::Indent => self.depth += 1,
            Spacing::Dedent => self.depth = self.depth.saturating_sub(1),
        }
    }

    fn indent(&mut self) {
        (0..self.depth).for_each(|_| self.text += INDENT);
    }
}
