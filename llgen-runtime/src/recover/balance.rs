//! Whether the brackets of the whole input pair up. An edit after which they do not is sure to meet another error, so it
//! need not be raced to there.

use crate::lex::TokenShape;
use crate::recover::edit::Edit;
use crate::recover::{Recovery, Stream};

/// How many more open than close, for each number of a `TokenShape`: the three brackets, and quotes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Balance([isize; 4]);

impl Balance {
    /// `None` if an edit could change the tokens after it.
    pub(super) fn of(grammar: &Recovery<'_>, tokens: &mut Stream<'_>) -> Option<Self> {
        if tokens.lexer.as_ref().is_some_and(|lexer| lexer.has_state()) {
            return None;
        }
        tokens.last();
        let mut counts = alloc::vec![0; grammar.shapes.len()];
        tokens.tokens.iter().for_each(|token| counts[usize::from(token.kind)] += 1);
        let mut balance = Self::default();
        grammar.shapes.iter().zip(counts).for_each(|(&shape, count)| balance.add(shape, count));
        Some(balance)
    }

    pub(super) fn after(
        mut self,
        grammar: &Recovery<'_>,
        tokens: &mut Stream<'_>,
        edit: Edit,
        made_up: &[u16],
    ) -> Self {
        (edit.at..edit.resume()).for_each(|index| self.add(grammar.shape(tokens.kind(index)), -1));
        made_up.iter().for_each(|&kind| self.add(grammar.shape(kind), 1));
        self
    }

    pub(super) fn is_even(self) -> bool {
        self == Self::default()
    }

    fn add(&mut self, shape: TokenShape, count: isize) {
        match shape {
            TokenShape::Open(bracket) => self.0[usize::from(bracket)] += count,
            TokenShape::Close(bracket) => self.0[usize::from(bracket)] -= count,
            TokenShape::Free | TokenShape::Fixed => {}
        }
    }
}
