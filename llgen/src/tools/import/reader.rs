//! A cursor in a source, for the parsers of both formats. It always stands at a token, and keeps the comments that it
//! has passed until they are taken.

use super::draft::{Comment, Comments};
use crate::front::grammar::{Count, Name};
use crate::support::diagnostic::{Code, Problem};
use crate::support::limits;
use crate::support::piece::{Piece, piece};
use crate::support::source::{FileId, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BlockComments {
    Flat,
    Nested,
}

pub struct Reader<'a> {
    text: &'a str,
    file: FileId,
    /// The start of the next token.
    pub at: usize,
    /// The end of the one before.
    pub last_end: usize,
    /// Each with its start.
    pending: Vec<(usize, Comment)>,
    block_comments: BlockComments,
    depth: usize,
    element_count: usize,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, file: FileId, block_comments: BlockComments) -> Self {
        let mut reader = Self {
            text,
            file,
            at: 0,
            last_end: 0,
            pending: Vec::new(),
            block_comments,
            depth: 0,
            element_count: 0,
        };
        reader.advance(0);
        reader
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Takes a token of this length. A comment that is not closed stays, and is reported by `expected`.
    pub fn advance(&mut self, length: usize) -> &'a str {
        let taken = &self.rest()[..length];
        self.at += length;
        self.last_end = self.at;
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            let Some(length) = self.comment_length() else { return taken };
            let text = self.rest()[..length].trim_end().to_owned();
            let follows_blank_line = self.follows_blank_line();
            let after = &self.rest()[length..];
            let precedes_blank_line = has_blank_line(&after[..after.len() - after.trim_start().len()]);
            self.pending.push((self.at, Comment { text, follows_blank_line, precedes_blank_line }));
            self.at += length;
        }
    }

    fn comment_length(&self) -> Option<usize> {
        let rest = self.rest();
        if self.block_comments == BlockComments::Flat && rest.starts_with("/*") {
            return rest[2..].find("*/").map(|at| at + 4);
        }
        match rest.starts_with('/').then(|| piece(rest)) {
            Some((Piece::Comment, length)) => Some(length),
            _ => None,
        }
    }

    fn follows_blank_line(&self) -> bool {
        let before = &self.text[..self.at];
        has_blank_line(&before[before.trim_end().len()..])
    }

    pub fn sees(&self, sign: &str) -> bool {
        self.rest().starts_with(sign)
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        let is_there = self.sees(sign);
        if is_there {
            self.advance(sign.len());
        }
        is_there
    }

    /// Takes a `?`, `*` or `+`.
    pub fn eat_count(&mut self) -> Option<Count> {
        [Count::Optional, Count::Any, Count::AtLeastOne].into_iter().find(|&count| self.eat(count.sign()))
    }

    pub fn expect(&mut self, sign: &str) -> Result<(), Problem> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    /// The identifier that comes next, or the empty text.
    pub fn next_word(&self) -> &'a str {
        let rest = self.rest();
        if !rest.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first)) {
            return "";
        }
        &rest[..rest.find(|c| !unicode_ident::is_xid_continue(c)).unwrap_or(rest.len())]
    }

    /// What follows the next identifier and white space.
    pub fn after_word(&self) -> &'a str {
        self.rest()[self.next_word().len()..].trim_start()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.next_word() == word && self.eat(word)
    }

    pub fn name(&mut self, what: &str) -> Result<Name, Problem> {
        let start = self.at;
        match self.next_word().len() {
            0 => Err(self.expected(what)),
            length => Ok(Name { text: self.advance(length).to_owned(), span: self.since(start) }),
        }
    }

    /// From `start` to the end of the last token that was taken.
    pub fn since(&self, start: usize) -> Span {
        Span::new(self.file, start, self.last_end.max(start))
    }

    pub fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.file, start, end)
    }

    pub fn source(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub fn expected(&self, what: &str) -> Problem {
        if self.sees("/*") {
            return self.unclosed("comment");
        }
        let length = self.rest().chars().next().map_or(0, char::len_utf8).max(self.next_word().len());
        let found = if length == 0 {
            "the end of the file".to_owned()
        } else {
            format!("`{}`", &self.rest()[..length])
        };
        Problem::new(
            Code::Syntax,
            self.span(self.at, self.at + length),
            format!("expected {what}, found {found}"),
        )
    }

    /// For what starts here.
    pub fn unclosed(&self, what: &str) -> Problem {
        let length = self.rest().chars().next().map_or(0, char::len_utf8);
        Problem::new(
            Code::Syntax,
            self.span(self.at, self.at + length),
            format!("this {what} is never closed"),
        )
    }

    /// Call this before each element, and `leave` after it.
    pub fn enter(&mut self) -> Result<(), Problem> {
        self.depth += 1;
        self.element_count += 1;
        let here = self.span(self.at, self.at);
        if self.depth > limits::ELEMENT_DEPTH {
            Err(Problem::limit(
                here,
                limits::ELEMENT_DEPTH,
                "groups, repetitions or arguments within one another",
            ))
        } else if self.element_count > limits::ELEMENTS {
            Err(Problem::limit(here, limits::ELEMENTS, "elements in all rules"))
        } else {
            Ok(())
        }
    }

    pub fn leave(&mut self, levels: usize) {
        self.depth -= levels;
    }

    /// Treats a note as a comment at the last token.
    pub fn add_comment(&mut self, comment: Comment) {
        let index = self.pending.partition_point(|&(start, _)| start < self.last_end);
        self.pending.insert(index, (self.last_end, comment));
    }

    /// Returns comments that were taken for something which is left out.
    pub fn put_back(&mut self, comments: Vec<Comment>) {
        self.pending.splice(..0, comments.into_iter().map(|comment| (0, comment)));
    }

    pub fn take_comments(&mut self) -> Vec<Comment> {
        self.pending.drain(..).map(|(_, comment)| comment).collect()
    }

    /// The comments before the item that starts here.
    pub fn leading_comments(&mut self) -> Comments {
        Comments { before: self.take_comments(), after: Vec::new(), is_apart: self.follows_blank_line() }
    }

    /// The comments up to the end of the last token's line.
    pub fn trailing_comments(&mut self) -> Vec<Comment> {
        let line_end = self.text[self.last_end..self.at].find('\n').map_or(self.at, |at| self.last_end + at);
        let count = self.pending.partition_point(|&(start, _)| start <= line_end);
        self.pending.drain(..count).map(|(_, comment)| comment).collect()
    }
}

fn has_blank_line(space: &str) -> bool {
    space.matches('\n').nth(1).is_some()
}
