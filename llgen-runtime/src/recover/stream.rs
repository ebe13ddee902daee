//! The tokens of the input by index.
//!
//! A generated lexer without state gives the same tokens whatever is repaired, so they are read once, up front. A
//! `Tokenizer` is asked on demand. If it has modes, lines or contextual tokens, an edit can change the tokens after it.
//! A trial then has a stream of its own for those, and the lexer of the chosen one takes over the rest of the main stream.

use crate::error::Found;
use crate::lex::{Comments, END, INVALID, Lexer, SKIPPED, end_of_bad_string, next_or_trivia};
use crate::recover::relex::Relex;
use crate::text::{Span, ends_line, text_start};
use crate::tree::{Leaf, span_of};
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

/// Vectors start with room for a token in every so many bytes. Memory that is never touched costs nothing.
const BYTES_IN_A_TOKEN: usize = 4;
/// How far before a token a line break is looked for.
const LONGEST_INDENT: usize = 256;

#[derive(Clone, Copy)]
pub(crate) struct Token {
    pub(crate) kind: u16,
    pub(crate) leaf: u32,
}

pub(crate) struct Stream<'input> {
    pub(crate) input: &'input str,
    /// The index of the first of `tokens`.
    first: usize,
    /// Without trivia. Once all are lexed, the last is `END`.
    pub(crate) tokens: Vec<Token>,
    /// With trivia, as the tree has them. The first only marks where the stream starts.
    pub(crate) leaves: Vec<Leaf>,
    pub(super) lexer: Option<Box<dyn Relex<'input> + 'input>>,
    /// The kinds and spans of what `lexer` has skipped after the last token.
    pub(super) trivia: VecDeque<(u16, Span)>,
    pub(super) comments: Comments,
    /// What a lexer that was read up front says about its invalid tokens, where it has its own words.
    faults: Vec<Found>,
}

impl<'input> Stream<'input> {
    fn empty(input: &'input str, first: usize) -> Self {
        let leaves = vec![Leaf::new(SKIPPED, 0)];
        Self {
            input,
            first,
            tokens: Vec::new(),
            leaves,
            lexer: None,
            trivia: VecDeque::new(),
            comments: Comments::default(),
            faults: Vec::new(),
        }
    }

    /// Also gives each token's value.
    pub(super) fn up_front<L: Lexer>(input: &'input str, mut lexer: L) -> (Self, Vec<L::Value>) {
        let mut stream = Self::empty(input, 0);
        stream.reserve();
        let mut values = Vec::new();
        let mut offset = text_start(input);
        stream.leaves.extend((offset > 0).then_some(Leaf::new(SKIPPED, offset)));
        loop {
            let token = next_or_trivia(&mut lexer, input, offset);
            let kind = token.kind;
            let span = token.span();
            if kind == SKIPPED {
                // The lexer passes ASCII white space in silence, and may so have cut a longer run in two.
                let is_cut = input[span.range()].starts_with(|c: char| !c.is_ascii() && c.is_whitespace());
                stream.push_leaf(kind, span, if is_cut { span.start } else { offset });
                offset = span.end;
                continue;
            }
            stream.push_token(kind, span, offset);
            values.push(token.value);
            offset = span.end;
            if kind == END {
                stream.check_size();
                return (stream, values);
            }
            if kind == INVALID {
                stream.faults.extend(Some(lexer.found(input, kind, span)).filter(Found::has_own_message));
                // Only the built-in lexer, whose tokens have no values, can be told where to go on.
                if let Some(end) = end_of_bad_string(input, span).filter(|_| size_of::<L::Value>() == 0) {
                    stream.push_token(INVALID, Span { start: offset, end }, offset);
                    values.push(L::Value::default());
                    offset = end;
                }
            }
        }
    }

    /// The next token of `lexer` gets the index `first`.
    pub(super) fn on_demand(
        input: &'input str,
        lexer: Box<dyn Relex<'input> + 'input>,
        first: usize,
    ) -> Self {
        Self { lexer: Some(lexer), ..Self::empty(input, first) }
    }

    /// Makes room for the whole input.
    pub(super) fn reserve(&mut self) {
        let room = self.input.len() / BYTES_IN_A_TOKEN + 2;
        self.tokens.reserve(room.saturating_sub(self.tokens.len()));
        self.leaves.reserve(room.saturating_sub(self.leaves.len()));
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

    /// How far its lexer has read.
    pub(super) fn lexer_offset(&self) -> usize {
        self.lexer.as_ref().map_or(self.input.len(), |lexer| lexer.offset())
    }

    /// Where the last leaf ends.
    #[inline]
    fn offset(&self) -> usize {
        self.leaves.last().map_or(0, |leaf| leaf.end())
    }

    #[inline]
    pub(super) fn is_complete(&self) -> bool {
        self.tokens.last().is_some_and(|last| last.kind == END)
    }

    #[inline(never)]
    fn lex_to(&mut self, index: usize) {
        let Some(mut lexer) = self.lexer.take() else { return };
        lexer.lex_to(self, index);
        self.lexer = Some(lexer);
        self.check_size();
    }

    /// Adds a token from `lexer`, and the trivia before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push_lexed(&mut self, kind: u16, span: Span) {
        // An empty token, such as `NEWLINE`, stands before some of the trivia that has been skipped.
        while let Some(&(skip, text)) = self.trivia.front().filter(|(_, text)| text.end <= span.start) {
            self.push_leaf(skip, text, self.offset());
            self.trivia.pop_front();
        }
        self.push_token(kind, span, self.offset());
    }

    fn check_size(&self) {
        assert!(u32::try_from(self.leaves.len()).is_ok(), "capacity overflow: more than 2^32 tokens");
    }

    /// `index`, or that of `END` if it is less.
    #[inline]
    pub(super) fn clamp(&mut self, index: usize) -> usize {
        if index >= self.first + self.tokens.len() {
            self.lex_to(index);
        }
        index.min(self.first + self.tokens.len() - 1)
    }

    /// The index of `END`. It lexes all that is left.
    pub(crate) fn last(&mut self) -> usize {
        self.clamp(usize::MAX)
    }

    /// `END` past the end.
    #[inline]
    fn token(&mut self, index: usize) -> Token {
        let index = self.clamp(index);
        self.tokens[index - self.first]
    }

    #[inline]
    pub(crate) fn kind(&mut self, index: usize) -> u16 {
        self.token(index).kind
    }

    #[inline]
    pub(super) fn span(&mut self, index: usize) -> Span {
        let token = self.token(index);
        self.span_of(token)
    }

    #[inline]
    pub(super) fn span_of(&self, token: Token) -> Span {
        span_of(&self.leaves, token.leaf, token.leaf + 1)
    }

    /// As `span`, for a token that has been lexed.
    #[inline]
    pub(super) fn lexed_span(&self, index: usize) -> Span {
        let token = self.tokens.get(index - self.first).or(self.tokens.last());
        token.map_or_else(Span::default, |&token| self.span_of(token))
    }

    /// Appends the kinds of 1 to `count` tokens from `index` on.
    pub(super) fn read(&mut self, index: usize, count: usize, kinds: &mut Vec<u16>) {
        let last = self.clamp(index + count - 1);
        let tokens = &self.tokens[index.min(last) - self.first..=last - self.first];
        kinds.extend(tokens.iter().map(|token| token.kind));
    }

    /// The index of the first token that starts at `offset` or later; or else the one after `END`.
    pub(crate) fn index_at(&mut self, offset: usize) -> usize {
        while !self.is_complete() && self.tokens.last().is_none_or(|&last| self.span_of(last).start < offset)
        {
            self.lex_to(self.first + self.tokens.len());
        }
        self.first + self.tokens.partition_point(|&token| self.span_of(token).start < offset)
    }

    /// Whether the token is the first on its line, or past the end.
    pub(super) fn starts_line(&mut self, index: usize) -> bool {
        let start = self.span(index).start;
        let previous = self.span(index.saturating_sub(1).max(self.first)).start;
        let between = previous.max(start.saturating_sub(LONGEST_INDENT))..start;
        self.clamp(index) < index || between.rev().any(|at| ends_line(self.input.as_bytes(), at))
    }

    /// As `Lexer::found`.
    pub(super) fn found(&self, kind: u16, span: Span) -> Found {
        if let Some(lexer) = &self.lexer {
            return lexer.found(self.input, kind, span);
        }
        match self.faults.binary_search_by_key(&span, |fault| fault.span) {
            Ok(index) if kind == INVALID => self.faults[index].clone(),
            _ => Found::new(kind, span),
        }
    }

    /// Drops the tokens from `index` on, and takes the rest from `lexer`. Gives the lexer that it replaces.
    pub(super) fn replace_from(
        &mut self,
        index: usize,
        lexer: Box<dyn Relex<'input> + 'input>,
    ) -> Option<Box<dyn Relex<'input> + 'input>> {
        // Only the main stream has its lexer replaced, so `first` is 0. These two lex up to where the new one starts.
        self.clamp(index);
        self.index_at(lexer.offset());
        let kept = index.checked_sub(1).map_or(1, |last| self.tokens[last].leaf + 1);
        // The new lexer may start after some trivia, which it will not give again.
        let dropped = (kept..self.leaves.len() as u32)
            .map(|leaf| (self.leaves[leaf as usize].kind(), span_of(&self.leaves, leaf, leaf + 1)));
        let passed = dropped.take_while(|(_, span)| span.end <= lexer.offset());
        self.trivia = passed.filter(|(_, span)| span.start < span.end).collect();
        self.comments.truncate(lexer.offset());
        self.tokens.truncate(index);
        self.leaves.truncate(kept as usize);
        // An edit may have cut the last token short.
        if let Some(last) = self.leaves.last_mut().filter(|last| last.end() > lexer.offset()) {
            *last = Leaf::new(last.kind(), lexer.offset());
        }
        self.lexer.replace(lexer)
    }
}
