//! What generated code sees of a parse with recovery: the tokens through at most one edit, and requests for its actions.

use crate::error::{Cause, Error};
use crate::lex::{Compiled, Lexeme, Lexer, Tokenizer};
use crate::parse::{Heights, Input};
use crate::recover::Stream;
use crate::recover::edit::Edit;
use crate::recover::relex::Relexer;
use crate::text::{Locators, Span};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// What the parser asks of the generated code, which owns the value stacks.
pub enum Request<'a, V> {
    /// Run an action with the token that its step matched. A `#[recover]` action gets the rule's span instead.
    Run(u16, Lexeme<V>),
    /// Append the height of each value stack.
    Measure(&'a mut Vec<usize>),
    /// Truncate each value stack to a height that `Measure` gave.
    Cut(&'a [usize]),
}

pub struct Feed<'input, V> {
    pub(crate) tokens: Stream<'input>,
    /// An `extern` lexer's value for each token.
    values: Vec<V>,
    pub(super) edit: Edit,
    /// The text of the edit's inserted token, if it is a literal, so that a predicate can peek at it.
    pub(super) inserted: &'input str,
    /// That of the next token, for the action or the predicate that runs.
    pub(super) position: usize,
    /// The index after the last token that was read.
    pub(super) read_to: usize,
    pub(super) errors: Vec<Error>,
    /// The number in `errors` of the last syntax error, and of the error that a `#[recover]` action runs for.
    pub(super) last_syntax_error: Option<usize>,
    pub(super) mistake: Option<usize>,
    locators: Locators<'input>,
    heights: Heights,
}

/// The tokens of a lexer without state.
pub fn lexed<L: Lexer>(input: &str, lexer: L) -> Feed<'_, L::Value> {
    let (tokens, values) = Stream::up_front(input, lexer);
    Feed::new(tokens, values)
}

/// The tokens of a `Tokenizer`, which lexes again after a repair and tells one skip from another.
pub fn on_demand<'input, M: Compiled + ?Sized>(
    input: &'input str,
    lexer: Tokenizer<'input, M>,
) -> Feed<'input, ()> {
    Feed::new(Stream::on_demand(input, Box::new(Relexer::new(lexer, 0)), 0), Vec::new())
}

impl<'input, V: Default> Feed<'input, V> {
    fn new(tokens: Stream<'input>, values: Vec<V>) -> Self {
        Self {
            tokens,
            values,
            edit: Edit::NONE,
            inserted: "",
            position: 0,
            read_to: 0,
            errors: Vec::new(),
            last_syntax_error: None,
            mistake: None,
            locators: Locators::default(),
            heights: Heights::default(),
        }
    }

    pub(super) fn add_syntax_error(&mut self, error: Error) {
        self.last_syntax_error = Some(self.errors.len());
        self.errors.push(error);
    }

    /// Consumes the current token and gives its index, or `None` if it is made up.
    #[inline]
    pub(super) fn advance(&mut self) -> Option<usize> {
        let position = self.position;
        self.position += 1;
        if self.edit.is_made_up(position) {
            if self.edit.skip > 0 {
                self.read_to = self.edit.resume();
            }
            return None;
        }
        let index = self.edit.index(position);
        self.read_to = index + 1;
        Some(index)
    }

    /// The token at `index`, with its value, which can be taken once.
    #[inline]
    pub(super) fn lexeme(&mut self, index: usize, kind: u16, Span { start, end }: Span) -> Lexeme<V> {
        let value = self.values.get_mut(index).map(core::mem::take).unwrap_or_default();
        Lexeme { kind, start, end, value }
    }
}

impl<'input, V: Default> Input<'input> for Feed<'input, V> {
    fn source(&self) -> &'input str {
        self.tokens.input
    }

    #[inline]
    fn start(&self) -> usize {
        self.tokens.lexed_span(self.edit.index(self.position)).start
    }

    #[inline]
    fn end(&self) -> usize {
        self.read_to.checked_sub(1).map_or(0, |last| self.tokens.lexed_span(last).end)
    }

    fn span_ahead(&mut self, ahead: usize) -> Span {
        let position = self.position + ahead.min(Edit::ENDLESS);
        if self.edit.is_made_up(position) {
            Span::default()
        } else {
            self.tokens.span(self.edit.index(position))
        }
    }

    fn text_ahead(&mut self, ahead: usize) -> &'input str {
        let position = self.position + ahead.min(Edit::ENDLESS);
        if position == self.edit.at && self.edit.is_made_up(position) {
            return self.inserted;
        }
        let span = self.span_ahead(ahead);
        self.text(span)
    }

    fn comments(&mut self, kinds: &[u16], at: usize) -> Vec<&'input str> {
        self.tokens.comments.texts(self.tokens.input, kinds, at)
    }

    /// Completion reports no errors, but runs the actions that predicates may depend on.
    fn mistake(&mut self) -> Error {
        let reported = self.mistake.and_then(|number| self.errors.get(number)).cloned();
        let error = reported.unwrap_or_else(|| Error::at(self.end()..self.end(), "a syntax error"));
        error.located_by(|offset| self.locators.locate(self.tokens.input, offset))
    }

    fn action_failed(&mut self, span: Span, cause: Cause) {
        self.errors.push(Error::from_action(span, cause, self.tokens.input));
    }

    fn heights(&mut self) -> Option<&mut Heights> {
        Some(&mut self.heights)
    }
}
