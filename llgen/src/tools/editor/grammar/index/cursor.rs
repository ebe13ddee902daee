//! A position among a file's lexemes, with the guesses at where an unfinished part ends.

use super::lexemes::{self, Class, Lexeme};
use crate::support::limits;
use std::ops::Range;

pub struct Cursor<'a> {
    text: &'a str,
    lexemes: Vec<Lexeme>,
    at: usize,
    /// Whether a quote or a bracket is missing somewhere, so that the layout has to tell where things end.
    is_damaged: bool,
    /// As `Index::unclosed`.
    pub unclosed: Vec<Range<usize>>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut unclosed = Vec::new();
        let (lexemes, is_damaged) = lexemes::split(text, &mut unclosed);
        Self { text, lexemes, at: 0, is_damaged, unclosed }
    }

    pub fn peek(&self, ahead: usize) -> Option<Class> {
        self.lexemes.get(self.at + ahead).map(|lexeme| lexeme.class)
    }

    pub fn has_sign(&self, ahead: usize, sign: char) -> bool {
        self.peek(ahead) == Some(Class::Sign(sign))
    }

    /// Where the next lexeme stands.
    pub fn range(&self) -> Range<usize> {
        self.lexemes.get(self.at).map_or(self.text.len()..self.text.len(), |lexeme| lexeme.range.clone())
    }

    /// The text of the next lexeme.
    pub fn written(&self) -> &'a str {
        &self.text[self.range()]
    }

    /// Where the last lexeme that was passed ends.
    pub fn end(&self) -> usize {
        self.lexemes[..self.at].last().map_or(0, |lexeme| lexeme.range.end)
    }

    pub fn advance(&mut self) {
        self.at = self.lexemes.len().min(self.at + 1);
    }

    pub fn take_sign(&mut self, sign: char) -> bool {
        let is_there = self.has_sign(0, sign);
        self.at += usize::from(is_there);
        is_there
    }

    /// Whether the next word is the name in a rule's head, even if it is spelt like a keyword.
    pub fn is_at_rule_name(&self) -> bool {
        let mut angles = 0_usize;
        for class in self.upcoming().skip(1).map(|lexeme| lexeme.class) {
            match class {
                Class::Sign('<') => angles += 1,
                Class::Sign('>') if angles > 0 => angles -= 1,
                _ if angles == 0 => return matches!(class, Class::Sign('=' | ':')),
                _ => {}
            }
        }
        false
    }

    /// Whether a new item starts here, though no `;` has ended the last. No rule has an `=` among its elements, so a
    /// line with one is the head of an item. The few items without one are known by their word in the margin.
    pub fn is_at_new_item(&self) -> bool {
        if self.peek(0) != Some(Class::Word) || !self.lexemes[self.at].starts_line {
            return false;
        }
        let line = self.upcoming().skip(1).take_while(|lexeme| !lexeme.starts_line);
        let mut signs = line.map(|lexeme| lexeme.class);
        let sign = signs.find(|class| matches!(class, Class::Sign('=' | ';' | '|' | '{' | '#')));
        let is_keyword = match self.written() {
            "skip" | "import" => self.peek(1) == Some(Class::Literal) && self.has_sign(2, ';'),
            "mode" | "extern" => self.peek(1) == Some(Class::Word) && sign == Some(Class::Sign('{')),
            _ => false,
        };
        sign == Some(Class::Sign('=')) || (is_keyword && self.is_in_margin())
    }

    /// Whether an attribute that has not been closed should end here.
    pub fn is_past_open_attribute(&self) -> bool {
        self.lexemes.get(self.at).is_none_or(|lexeme| self.is_damaged && lexeme.starts_line)
    }

    /// Passes the bracket `open` and all up to its `close`. If that may be missing, a word in the margin ends it too.
    pub fn skip_brackets(&mut self, open: char, close: char) {
        let start = self.range().start;
        let mut depth = 0_usize;
        loop {
            depth = depth + usize::from(self.has_sign(0, open)) - usize::from(self.has_sign(0, close));
            self.advance();
            let starts_item = matches!(self.peek(0), Some(Class::Word | Class::Doc | Class::Sign('#')));
            if depth == 0 {
                return;
            } else if self.peek(0).is_none() || (self.is_damaged && starts_item && self.is_in_margin()) {
                return self.note_unclosed(start);
            }
        }
    }

    pub fn note_unclosed(&mut self, start: usize) {
        self.unclosed.push(start..self.end().max(start));
    }

    fn is_in_margin(&self) -> bool {
        self.text[..self.range().start].ends_with('\n')
    }

    /// As far as any head of an item can reach. The bound keeps the reading linear.
    fn upcoming(&self) -> impl Iterator<Item = &Lexeme> {
        self.lexemes[self.at..].iter().take(limits::TYPE_TOKENS)
    }
}
