//! The tokens of the input by index, for recovery.
//!
//! A lexer without state gives the same tokens whatever is repaired, so they are read once, up front. One with modes,
//! lines or contextual tokens is asked on demand. For each repair that is tried it gives another stream, of the tokens
//! as they are after that repair, and the lexer of the chosen repair takes over the rest of this one. Completion and
//! named skips also lex on demand, even without state.

use crate::span::{Span, end_of_bad_string, text_start};
use crate::tree::{Leaf, span_of};
use crate::v1::cursor::{Lexeme, Lexer};
use crate::v1::unexpected::Found;
use crate::v1::{END, INVALID, SKIPPED};
use crate::v3::Tokenizer;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

/// Vectors start with room for a token in every so many bytes. Memory that is never touched costs nothing.
const BYTES_IN_A_TOKEN: usize = 4;

/// Text that a `skip` matched, such as white space or a comment.
#[derive(Clone, Copy)]
pub(crate) struct Trivia {
    pub(crate) kind: u16,
    pub(crate) span: Span,
}

/// A lexer that can start again in the middle of the input.
pub(crate) trait Relex {
    /// An empty token may stand before some of the trivia that has been given so far.
    fn next(&mut self, input: &str, trivia: &mut VecDeque<Trivia>) -> Lexeme<()>;
    /// Whether its tokens depend on those before them.
    fn has_state(&self) -> bool;
    /// The kind `NEWLINE`, if blocks go by indentation.
    fn newline_in_blocks(&self) -> Option<u16>;
    /// For one that `repaired` gave: whether it starts with the same modes, brackets and blocks as without the repair.
    fn keeps_nesting(&self) -> bool;
    /// How far it has read.
    fn offset(&self) -> usize;
    /// As `Lexer::found`.
    fn found(&self, input: &str, kind: u16, span: Span) -> Found;
    /// No repair will start before the token at `index`.
    fn forget_before(&mut self, input: &str, index: usize);
    /// As `forget_before`, and it gives the lexer as it was there.
    fn tokenizer_before(&mut self, input: &str, index: usize) -> Option<Tokenizer<'static>>;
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
    pub(super) lexed: RefCell<Lexed>,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub(super) kind: u16,
    pub(super) leaf: u32,
}

#[derive(Default)]
pub(super) struct Lexed {
    /// Without trivia. Once all are lexed, the last is `END`.
    pub(super) tokens: Vec<Token>,
    /// With trivia, as the tree has them.
    pub(super) leaves: Vec<Leaf>,
    lexer: Option<Box<dyn Relex>>,
    /// What `lexer` has skipped after the last token.
    trivia: VecDeque<Trivia>,
    /// What a lexer that was read up front says about its invalid tokens, where it has its own words.
    faults: Vec<Found>,
}

impl Lexed {
    #[inline]
    pub(super) fn span(&self, token: Token) -> Span {
        span_of(&self.leaves, token.leaf, token.leaf + 1)
    }

    pub(super) fn is_complete(&self) -> bool {
        self.tokens.last().is_some_and(|last| last.kind == END)
    }

    /// Text that the lexer passed in silence, such as a byte order mark, becomes a skipped leaf.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_leaf(&mut self, kind: u16, span: Span, last_end: usize) {
        if span.start > last_end {
            self.leaves.push(Leaf::new(SKIPPED, span.start));
        }
        self.leaves.push(Leaf::new(kind, span.end));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_token(&mut self, kind: u16, span: Span, last_end: usize) {
        self.push_leaf(kind, span, last_end);
        self.tokens.push(Token { kind, leaf: self.leaves.len() as u32 - 1 });
    }

    fn last_end(&self) -> usize {
        self.leaves.last().map_or(0, |leaf| leaf.end())
    }

    fn lex_to(&mut self, input: &str, index: usize) {
        while self.tokens.len() <= index && !self.is_complete() {
            let Some(lexer) = &mut self.lexer else { return };
            let token = lexer.next(input, &mut self.trivia);
            while let Some(&Trivia { kind, span }) =
                self.trivia.front().filter(|next| next.span.end <= token.start)
            {
                self.push_leaf(kind, span, self.last_end());
                self.trivia.pop_front();
            }
            self.push_token(token.kind, token.span(), self.last_end());
        }
        self.check_size();
    }

    fn check_size(&self) {
        assert!(u32::try_from(self.leaves.len()).is_ok(), "capacity overflow: more than 2^32 tokens");
    }
}

impl<'input> Stream<'input> {
    /// Also gives each token's value.
    pub(super) fn complete<L: Lexer>(input: &'input str, mut lexer: L) -> (Self, Vec<L::Value>) {
        let room = input.len() / BYTES_IN_A_TOKEN + 2;
        let mut lexed =
            Lexed { tokens: Vec::with_capacity(room), leaves: Vec::with_capacity(room), ..Lexed::default() };
        let (mut values, mut at) = (Vec::new(), text_start(input));
        lexed.leaves.push(Leaf::new(SKIPPED, 0));
        lexed.leaves.extend((at > 0).then_some(Leaf::new(SKIPPED, at)));
        loop {
            let token = match input.as_bytes().get(at).map_or(INVALID, |&byte| L::single(byte)) {
                INVALID => lexer.next::<false>(input, at),
                kind => Lexeme { kind, start: at, end: at + 1, value: L::Value::default() },
            };
            let (kind, span) = (token.kind, token.span());
            if kind == SKIPPED {
                // The lexer passes ASCII white space in silence, and may so have cut a longer run in two.
                let is_cut = input[span.range()].starts_with(|c: char| !c.is_ascii() && c.is_whitespace());
                lexed.push_leaf(kind, span, if is_cut { span.start } else { at });
            } else {
                lexed.push_token(kind, span, at);
                values.push(token.value);
                if kind == END {
                    break;
                } else if kind == INVALID {
                    lexed.faults.extend(Some(lexer.found(input, kind, span)).filter(Found::has_own_message));
                    // Only the built-in lexer, whose tokens have no values, can be told where to go on.
                    if let Some(end) = end_of_bad_string(input, span).filter(|_| size_of::<L::Value>() == 0) {
                        lexed.push_token(INVALID, Span { start: span.end, end }, span.end);
                        values.push(L::Value::default());
                        at = end;
                        continue;
                    }
                }
            }
            at = span.end;
        }
        lexed.check_size();
        (Self { input, relexes: false, lexed: RefCell::new(lexed) }, values)
    }

    pub(super) fn on_demand(input: &'input str, lexer: Box<dyn Relex>) -> Self {
        let (relexes, leaves) = (lexer.has_state(), vec![Leaf::new(SKIPPED, 0)]);
        Self { input, relexes, lexed: RefCell::new(Lexed { leaves, lexer: Some(lexer), ..Lexed::default() }) }
    }

    /// `END` past the end.
    #[inline]
    fn token(&self, index: usize) -> Token {
        let known = self.lexed.borrow().tokens.get(index).copied();
        known.unwrap_or_else(|| {
            let index = self.clamp(index);
            self.lexed.borrow().tokens[index]
        })
    }

    #[inline]
    pub(super) fn kind(&self, index: usize) -> u16 {
        self.token(index).kind
    }

    #[inline]
    pub(super) fn span(&self, index: usize) -> Span {
        let token = self.token(index);
        self.lexed.borrow().span(token)
    }

    /// `index`, or that of `END` if it is less.
    #[inline(never)]
    pub(super) fn clamp(&self, index: usize) -> usize {
        let is_known = |lexed: &Lexed| index < lexed.tokens.len() || lexed.is_complete();
        if !is_known(&self.lexed.borrow()) {
            self.lexed.borrow_mut().lex_to(self.input, index);
        }
        index.min(self.lexed.borrow().tokens.len() - 1)
    }

    /// The index of `END`. It lexes all that is left.
    pub(super) fn last(&self) -> usize {
        self.clamp(usize::MAX)
    }

    /// Lexes past `offset`, and gives the index of the last token that is known.
    fn lex_past(&self, offset: usize) -> usize {
        let mut last = self.clamp(0).max(self.lexed.borrow().tokens.len() - 1);
        while self.span(last).start <= offset && self.kind(last) != END {
            last += 1;
        }
        last
    }

    /// The index, from `first` on, of a token of another stream: that of the same token, or else of the first that does
    /// not start before it.
    pub(super) fn index_of(&self, kind: u16, start: usize, first: usize) -> usize {
        let (last, lexed) = (self.clamp(first).max(self.lex_past(start)), self.lexed.borrow());
        let index =
            lexed.tokens.partition_point(|&token| lexed.span(token).start < start).max(first).min(last);
        let mut alike = (index..=last).take_while(|&other| lexed.span(lexed.tokens[other]).start == start);
        alike.find(|&other| lexed.tokens[other].kind == kind).unwrap_or(index)
    }

    /// As `Lexer::found`.
    pub(super) fn found(&self, kind: u16, span: Span) -> Found {
        let Lexed { lexer, faults, .. } = &*self.lexed.borrow();
        let fault = faults.binary_search_by_key(&span, |fault| fault.span).ok().filter(|_| kind == INVALID);
        let own = fault.map(|index| faults[index].clone());
        own.or_else(|| Some(lexer.as_ref()?.found(self.input, kind, span)))
            .unwrap_or_else(|| Found::new(kind, span))
    }

    /// As `Relex::forget_before`.
    pub(super) fn forget_before(&self, index: usize) {
        if let Some(lexer) = self.lexed.borrow_mut().lexer.as_mut().filter(|_| self.relexes) {
            lexer.forget_before(self.input, index);
        }
    }

    /// As `Relex::tokenizer_before`.
    pub(super) fn tokenizer_before(&self, index: usize) -> Option<Tokenizer<'static>> {
        self.lexed.borrow_mut().lexer.as_mut()?.tokenizer_before(self.input, index)
    }

    /// Lexes past `offset`, and empties the stream.
    pub(super) fn take_leaves_past(&self, offset: usize) -> Vec<Leaf> {
        self.lex_past(offset);
        self.lexed.take().leaves
    }

    /// As `Relex::repaired`.
    pub(super) fn repaired(
        &self,
        deleted: Range<usize>,
        made_up: &[u16],
        work: &mut usize,
    ) -> Option<Box<dyn Relex>> {
        self.lexed.borrow_mut().lexer.as_mut()?.repaired(self.input, deleted, made_up, work)
    }

    /// As `Relex::newline_in_blocks`.
    pub(super) fn newline_in_blocks(&self) -> Option<u16> {
        self.lexed.borrow().lexer.as_ref()?.newline_in_blocks()
    }

    /// As `Relex::keeps_nesting`.
    pub(super) fn keeps_nesting(&self) -> bool {
        self.lexed.borrow().lexer.as_ref().is_some_and(|lexer| lexer.keeps_nesting())
    }

    /// How far lexing has got.
    pub(super) fn offset(&self) -> usize {
        self.lexed.borrow().lexer.as_ref().map_or(self.input.len(), |lexer| lexer.offset())
    }

    /// Drops the tokens from `index` on, and takes the rest from `lexer`.
    pub(super) fn replace_from(&self, index: usize, lexer: Box<dyn Relex>) {
        self.lex_past(lexer.offset());
        let lexed = &mut *self.lexed.borrow_mut();
        let kept = index.checked_sub(1).map_or(1, |last| lexed.tokens[last].leaf + 1);
        // The new lexer may start after some trivia, which it will not give again.
        let dropped = (kept..lexed.leaves.len() as u32).map(|leaf| Trivia {
            kind: lexed.leaves[leaf as usize].label(),
            span: span_of(&lexed.leaves, leaf, leaf + 1),
        });
        let passed = dropped.take_while(|leaf| leaf.span.end <= lexer.offset());
        lexed.trivia = passed.filter(|leaf| leaf.span.start < leaf.span.end).collect();
        lexed.tokens.truncate(index);
        lexed.leaves.truncate(kept as usize);
        lexed.lexer = Some(lexer);
    }
}
