//! Tokens to text: keeps track of the mode, and writes line breaks and indentation for the layout tokens.

use crate::front::grammar::{Grammar, Lines, ModeChange, ModeId};
use crate::support::bnf::TokenId;
use std::ops::Range;

/// The modes that the lexer is in, the current one last.
#[derive(Clone, PartialEq, Eq)]
pub struct ModeStack(Vec<ModeId>);

impl ModeStack {
    pub fn new(start: ModeId) -> Self {
        Self(vec![start])
    }

    /// A skip that takes the lexer from its current mode into one that has the token.
    pub fn skip_towards(&self, grammar: &Grammar, token: TokenId) -> Option<TokenId> {
        skip_towards(grammar, &self.0, token)
    }

    pub fn current(&self) -> ModeId {
        self.0.last().copied().unwrap_or(ModeId::MAIN)
    }

    pub fn can_pop(&self) -> bool {
        self.0.len() > 1
    }

    pub fn apply(&mut self, change: Option<ModeChange>) {
        if let Some(change) = change {
            change.apply_to(&mut self.0);
        }
    }
}

/// As `ModeStack::skip_towards`, for these modes with the current one last.
pub fn skip_towards(grammar: &Grammar, modes: &[ModeId], token: TokenId) -> Option<TokenId> {
    let (current, outer) = modes.split_last()?;
    let mut skips = grammar.tokens.entries().filter(|(_, skip)| skip.is_skip && skip.modes.contains(current));
    let leads_there = |change: ModeChange| match change {
        ModeChange::Push(mode) | ModeChange::Switch(mode) => grammar.tokens[token].modes.contains(&mode),
        ModeChange::Pop => outer.last().is_some_and(|mode| grammar.tokens[token].modes.contains(mode)),
    };
    skips.find(|(_, skip)| skip.mode_change.is_some_and(leads_there)).map(|(id, _)| id)
}

#[derive(Default)]
pub struct Writer {
    pub text: String,
    is_within_line: bool,
    indentation: usize,
}

impl Writer {
    /// Appends the token as `text`, after `gap` unless it starts a line, and gives its place. A layout token uses
    /// neither, and its place is empty.
    pub fn write(&mut self, grammar: &Grammar, token: TokenId, gap: &str, text: &str) -> Range<usize> {
        if grammar.is_layout(token) {
            match token {
                Lines::INDENT => self.indentation += 1,
                Lines::DEDENT => self.indentation = self.indentation.saturating_sub(1),
                _ => {}
            }
            if token == Lines::NEWLINE || self.is_within_line {
                self.text.push('\n');
            }
            self.is_within_line = false;
            return self.text.len()..self.text.len();
        }
        self.text += &if self.is_within_line { gap.to_owned() } else { "  ".repeat(self.indentation) };
        self.text += text;
        self.is_within_line = true;
        self.text.len() - text.len()..self.text.len()
    }
}
