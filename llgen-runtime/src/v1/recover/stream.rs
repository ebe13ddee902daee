//! The tokens of the input by index, for recovery.
//!
//! A lexer without state gives the same tokens whatever is repaired, so they are read once, up front. One with modes,
//! lines or contextual tokens is asked on demand. For each repair that is tried it gives another stream, of the tokens
//! as they are after that repair, and the stream of the chosen repair replaces the rest of this one.

use crate::span::Span;
use crate::v1::END;
use crate::v1::cursor::Lexeme;
use crate::v1::expected::Found;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

/// Text that a `skip` matched, such as white space or a comment.
#[derive(Clone, Copy)]
pub(crate) struct Trivia {
    pub(crate) kind: u16,
    pub(crate) span: Span,
}

/// A lexer that can start again in the middle of the input.
pub(crate) trait Relex {
    fn next(&mut self, input: &str, trivia: &mut Vec<Trivia>) -> Lexeme<()>;
    /// Whether its tokens depend on those before them.
    fn has_state(&self) -> bool;
    /// How far it has read.
    fn offset(&self) -> usize;
    /// As `Lexer::found`.
    fn found(&self, input: &str, kind: u16, span: Span) -> Found;
    /// No repair will start before the token at `index`.
    fn forget_before(&mut self, input: &str, index: usize);
    /// The lexer for the tokens that follow if those at `deleted` are replaced by `made_up`. `None` if they stay the
    /// same. It adds its cost to `work`.
    fn repaired(
        &mut self,
        input: &str,
        deleted: Range<usize>,
        made_up: &[u16],
        work: &mut usize,
    ) -> Option<Box<dyn Relex>>;
}

pub(super) struct Stream<'input> {
    pub(super) input: &'input str,
    /// Whether a repair can change the tokens after it.
    pub(super) relexes: bool,
    /// Where lexing began.
    start: usize,
    pub(super) lexed: RefCell<Lexed>,
}

#[derive(Default)]
pub(super) struct Lexed {
    /// Once all are lexed, the last is `END`.
    pub(super) kinds: Vec<u16>,
    pub(super) spans: Vec<Span>,
    pub(super) trivia: Vec<Trivia>,
    lexer: Option<Box<dyn Relex>>,
}

impl<'input> Stream<'input> {
    pub(super) fn complete(input: &'input str, lexed: Lexed) -> Self {
        Self { input, relexes: false, start: 0, lexed: RefCell::new(lexed) }
    }

    pub(super) fn on_demand(input: &'input str, lexer: Box<dyn Relex>) -> Self {
        let (relexes, start) = (lexer.has_state(), lexer.offset());
        Self { input, relexes, start, lexed: RefCell::new(Lexed { lexer: Some(lexer), ..Lexed::default() }) }
    }

    /// `END` past the end.
    #[inline]
    pub(super) fn kind(&self, index: usize) -> u16 {
        let known = self.lexed.borrow().kinds.get(index).copied();
        known.unwrap_or_else(|| {
            let index = self.clamp(index);
            self.lexed.borrow().kinds[index]
        })
    }

    #[inline]
    pub(super) fn span(&self, index: usize) -> Span {
        let known = self.lexed.borrow().spans.get(index).copied();
        known.unwrap_or_else(|| {
            let index = self.clamp(index);
            self.lexed.borrow().spans[index]
        })
    }

    /// `index`, or that of `END` if it is less.
    #[inline(never)]
    pub(super) fn clamp(&self, index: usize) -> usize {
        let Lexed { kinds, spans, trivia, lexer } = &mut *self.lexed.borrow_mut();
        while let Some(lexer) = lexer.as_mut().filter(|_| kinds.len() <= index && kinds.last() != Some(&END))
        {
            let lexeme = lexer.next(self.input, trivia);
            kinds.push(lexeme.kind);
            spans.push(lexeme.span());
        }
        index.min(kinds.len() - 1)
    }

    /// The index of `END`. It lexes all that is left.
    pub(super) fn last(&self) -> usize {
        self.clamp(usize::MAX)
    }

    /// The index, from `first` on, of a token of another stream: that of the same token, or else of the first that does
    /// not start before it.
    pub(super) fn index_of(&self, kind: u16, start: usize, first: usize) -> usize {
        let mut last = self.clamp(first).max(self.lexed.borrow().kinds.len() - 1);
        while self.span(last).start <= start && self.kind(last) != END {
            last += 1;
        }
        let lexed = self.lexed.borrow();
        let index = lexed.spans.partition_point(|span| span.start < start).max(first).min(last);
        let mut alike = (index..=last).take_while(|&other| lexed.spans[other].start == start);
        alike.find(|&other| lexed.kinds[other] == kind).unwrap_or(index)
    }

    /// What an error at the token `index` says was found.
    pub(super) fn found(&self, index: usize) -> Found {
        let (kind, span) = (self.kind(index), self.span(index));
        let lexer = &self.lexed.borrow().lexer;
        lexer
            .as_ref()
            .map_or(Found { kind, span, message: None }, |lexer| lexer.found(self.input, kind, span))
    }

    /// As `Relex::forget_before`.
    pub(super) fn forget_before(&self, index: usize) {
        if let Some(lexer) = self.lexed.borrow_mut().lexer.as_mut().filter(|_| self.relexes) {
            lexer.forget_before(self.input, index);
        }
    }

    /// As `Relex::repaired`.
    pub(super) fn repaired(&self, deleted: Range<usize>, made_up: &[u16], work: &mut usize) -> Option<Self> {
        let lexer = self.lexed.borrow_mut().lexer.as_mut()?.repaired(self.input, deleted, made_up, work)?;
        Some(Self::on_demand(self.input, lexer))
    }

    /// Where lexing began, and how far it has got.
    pub(super) fn extent(&self) -> Range<usize> {
        self.start..self.lexed.borrow().lexer.as_ref().map_or(self.input.len(), |lexer| lexer.offset())
    }

    /// Replaces the tokens from `index` on by those of `rest`.
    pub(super) fn replace_from(&self, index: usize, rest: &Self) {
        let (own, new) = (&mut *self.lexed.borrow_mut(), rest.lexed.take());
        own.kinds.splice(index.., new.kinds);
        own.spans.splice(index.., new.spans);
        own.trivia.splice(own.trivia.partition_point(|trivia| trivia.span.start < rest.start).., new.trivia);
        own.lexer = new.lexer;
    }
}
