//! Joins tokens into text. Two touch only if the lexer would still read them apart.

use super::{Gap, Spacing};
use crate::lex::Lexer;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

const INDENT: &str = "    ";
/// A token can swallow several that touch it, as `...` does three dots. This many are lexed again.
const MOST_TOUCHING: usize = 3;

pub fn first_token_end(input: &str, mut lexer: impl Lexer) -> usize {
    lexer.next::<true>(input, 0).end
}

pub(super) struct Writer {
    pub(super) text: String,
    first_token_end: fn(&str) -> usize,
    /// The latest tokens on this line that have no space between them.
    touching: Vec<Range<usize>>,
    /// What the grammar has asked for the next gap.
    is_spaced: Option<bool>,
    depth: usize,
}

impl Writer {
    pub(super) fn new(first_token_end: fn(&str) -> usize) -> Self {
        Self { text: String::new(), first_token_end, touching: Vec::new(), is_spaced: None, depth: 0 }
    }

    pub(super) fn token(&mut self, token: &str, gap: Gap) {
        if token.is_empty() {
            return;
        }
        let before = self.touching.last().map(|last| &self.text[last.clone()]);
        let is_usual = |before: &str| {
            !matches!(before, "(" | "[" | "." | "::")
                && !matches!(token, "," | ";" | ":" | ")" | "]" | "." | "::")
        };
        let is_spaced = self.is_spaced.take();
        match before.map(|before| is_spaced.unwrap_or(is_usual(before))) {
            _ if token.starts_with(['\r', '\n']) => {}
            None if gap != Gap::Closed => self.indent(),
            Some(is_wanted)
                if gap == Gap::Needed || gap == Gap::Optional && (is_wanted || !self.can_touch(token)) =>
            {
                self.text.push(' ');
                self.touching.clear();
            }
            _ => {}
        }
        if self.touching.len() == MOST_TOUCHING {
            self.touching.remove(0);
        }
        self.touching.push(self.text.len()..self.text.len() + token.len());
        self.text += token;
        if token.ends_with('\n') {
            self.touching.clear();
        }
    }

    fn can_touch(&mut self, token: &str) -> bool {
        let end = self.text.len();
        self.text += token;
        let stay_apart =
            self.touching.iter().all(|span| (self.first_token_end)(&self.text[span.start..]) == span.len());
        self.text.truncate(end);
        stay_apart
    }

    /// A line comment needs the line break after it.
    pub(super) fn comment(&mut self, comment: &str) {
        if self.touching.is_empty() {
            self.indent();
        } else {
            self.text.push(' ');
        }
        self.text += comment;
        if !comment.ends_with('\n') {
            self.text.push('\n');
        }
        self.touching.clear();
    }

    pub(super) fn spacing(&mut self, spacing: Spacing) {
        match spacing {
            Spacing::Tight | Spacing::Spaced => self.is_spaced = Some(spacing == Spacing::Spaced),
            Spacing::Newline => {
                self.text.push('\n');
                self.touching.clear();
            }
            Spacing::Indent => self.depth += 1,
            Spacing::Dedent => self.depth = self.depth.saturating_sub(1),
        }
    }

    fn indent(&mut self) {
        (0..self.depth).for_each(|_| self.text += INDENT);
    }
}
