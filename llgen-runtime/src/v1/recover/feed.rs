//! The real parser's input: the tokens, seen through at most one edit.

use crate::error::{Cause, Error};
use crate::explain::Word;
use crate::span::Span;
use crate::v1::cursor::{Input, Lexeme, Lexer};
use crate::v1::heights::Heights;
use crate::v1::machine::NONE;
use crate::v1::recover::stream::{Relex, Stream};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;

/// Deletes `skip` tokens from index `at`, and puts made-up tokens in their place: first `insert`, unless it is `NONE`,
/// and then `completion` wildcards. A wildcard matches whichever token the parser asks for, and at a decision selects
/// the shortest alternative, so wildcards complete the open rules as quickly as possible.
///
/// A *position* counts tokens in the edited stream; an *index* counts them in the real input.
#[derive(Clone, Copy)]
pub(super) struct Edit {
    pub(super) at: usize,
    pub(super) skip: usize,
    pub(super) insert: u16,
    pub(super) completion: usize,
}

impl Edit {
    /// Stands for infinity: more than any input needs, but small enough that adding to it cannot overflow.
    pub(super) const ENDLESS: usize = usize::MAX / 4;
    pub(super) const NONE: Self = Self { at: Self::ENDLESS, skip: 0, insert: NONE, completion: 0 };

    /// Ends every open rule.
    pub(super) fn complete_all(at: usize) -> Self {
        Self { at, skip: 0, insert: NONE, completion: Self::ENDLESS }
    }

    /// Skips the rest of the input, and ends every open rule.
    pub(super) fn give_up(at: usize, tokens: &Stream<'_>) -> Self {
        Self { skip: tokens.last() - at, ..Self::complete_all(at) }
    }

    /// The position after the made-up tokens.
    pub(super) fn end(&self) -> usize {
        self.at + usize::from(self.insert != NONE) + self.completion
    }

    pub(super) fn is_none(&self) -> bool {
        self.at == Self::ENDLESS
    }

    pub(super) fn is_made_up(&self, position: usize) -> bool {
        (self.at..self.end()).contains(&position)
    }

    /// The index of the first real token that is unread at `position`. The deleted tokens count as read once the first
    /// made-up token has been.
    pub(super) fn index(&self, position: usize) -> usize {
        if position < self.at || position == self.at && self.is_made_up(position) {
            return position;
        }
        self.at + self.skip + position.saturating_sub(self.end())
    }

    /// The position of the real token at `index`, which comes after the edit.
    pub(super) fn position(&self, index: usize) -> usize {
        self.end() + index.saturating_sub(self.at + self.skip)
    }

    /// The kind of the token at `position`, or `NONE` for a wildcard.
    #[inline]
    pub(super) fn kind(&self, tokens: &Stream<'_>, position: usize) -> u16 {
        if self.is_made_up(position) {
            return if position == self.at { self.insert } else { NONE };
        }
        tokens.kind(self.index(position))
    }
}

pub struct Feed<'input, V> {
    pub(super) tokens: Rc<Stream<'input>>,
    /// An `extern` lexer's value for each token.
    values: Vec<V>,
    pub(super) edit: Edit,
    pub(super) position: usize,
    /// The index after the last token that was read.
    pub(super) read_to: usize,
    pub(super) errors: Vec<Error>,
    heights: Heights,
    /// By kind, so that a predicate can peek at a literal that a repair has made up.
    pub(super) words: &'static [Word],
}

impl<'input, V: Default> Feed<'input, V> {
    pub(crate) fn new<L: Lexer<Value = V>>(input: &'input str, lexer: L) -> Self {
        let (tokens, values) = Stream::complete(input, lexer);
        Self::of(tokens, values)
    }

    pub(crate) fn on_demand(input: &'input str, lexer: Box<dyn Relex>) -> Self {
        Self::of(Stream::on_demand(input, lexer), Vec::new())
    }

    fn of(tokens: Stream<'input>, values: Vec<V>) -> Self {
        Self {
            tokens: Rc::new(tokens),
            values,
            edit: Edit::NONE,
            position: 0,
            read_to: 0,
            errors: Vec::new(),
            heights: Heights::default(),
            words: &[],
        }
    }

    pub(super) fn kind(&self, ahead: usize) -> u16 {
        self.edit.kind(&self.tokens, self.position + ahead)
    }

    pub(super) fn index(&self) -> usize {
        self.edit.index(self.position)
    }

    pub(super) fn span(&self, index: usize) -> Span {
        self.tokens.span(index)
    }

    /// Consumes the current token and returns it, or `None` if it is made up.
    pub(super) fn advance(&mut self) -> Option<Lexeme<V>> {
        let (index, is_made_up) = (self.index(), self.edit.is_made_up(self.position));
        self.position += 1;
        if is_made_up {
            self.read_to = if self.edit.skip > 0 { self.index() } else { self.read_to };
            return None;
        }
        self.read_to = index + 1;
        Some(self.lexeme(index, self.tokens.kind(index), self.span(index)))
    }

    /// The token at `index`, with its value, which can be taken once.
    #[inline]
    pub(super) fn lexeme(&mut self, index: usize, kind: u16, Span { start, end }: Span) -> Lexeme<V> {
        Lexeme {
            kind,
            start,
            end,
            value: self.values.get_mut(index).map(core::mem::take).unwrap_or_default(),
        }
    }

    /// Goes on to a later token, while there is no edit.
    #[inline]
    pub(super) fn move_to(&mut self, position: usize) {
        if position > self.position {
            (self.position, self.read_to) = (position, position);
        }
    }
}

impl<'input, V: Default> Input<'input> for Feed<'input, V> {
    fn source(&self) -> &'input str {
        self.tokens.input
    }

    fn start(&self) -> usize {
        self.span(self.index()).start
    }

    fn end(&self) -> usize {
        self.read_to.checked_sub(1).map_or(0, |last| self.span(last).end)
    }

    fn span_ahead(&mut self, ahead: usize) -> Span {
        let position = self.position + ahead.min(Edit::ENDLESS);
        if self.edit.is_made_up(position) { Span::default() } else { self.span(self.edit.index(position)) }
    }

    fn text_ahead(&mut self, ahead: usize) -> &'input str {
        let (position, span) = (self.position + ahead.min(Edit::ENDLESS), self.span_ahead(ahead));
        let inserted = self.words.get(usize::from(self.edit.insert)).filter(|_| position == self.edit.at);
        inserted.map_or_else(|| self.text(span), |word| word.text)
    }

    fn action_failed(&mut self, span: Span, cause: Cause) {
        self.errors.push(Error::from_action(span, cause, self.tokens.input));
    }

    fn heights(&mut self) -> Option<&mut Heights> {
        Some(&mut self.heights)
    }
}
