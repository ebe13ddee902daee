//! Turns a syntax error into a message that names the mistake.
//!
//! All of it runs after the parser has failed, so a successful parse pays nothing. The parser gives only the token at
//! which it stopped and the tokens that it expected. For the rest, the input is lexed again up to there into a
//! `History`, which knows the open brackets and can follow the grammar.

use crate::error::unexpected::{in_order, names};
use crate::error::{Error, Found, History, RECENT, Scene, Unexpected, Vocabulary, hints};
use crate::lex::{INVALID, Lexer, next_apart};
use crate::parse::Holds;
use crate::text::{Span, text_start};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// Why `parse_*` failed, before it is put into words.
pub struct Failure(pub(crate) Box<Result<Unexpected, Error>>);

/// How much a message says. It is a pointer so that a parser with plain messages does not link the hints.
#[derive(Clone, Copy)]
pub struct Wording(fn(&Vocabulary<'_>, &Unexpected, &Scene<'_>, &mut History) -> Error);

impl Wording {
    /// Only what was expected and what was found.
    pub const PLAIN: Self = Self(plain);
    pub const WITH_HINTS: Self = Self(hints::error);
}

fn plain(vocabulary: &Vocabulary<'_>, unexpected: &Unexpected, scene: &Scene<'_>, _: &mut History) -> Error {
    let listed = names(vocabulary.language.names, in_order(vocabulary.language, &unexpected.items));
    let span = unexpected.found.span;
    unexpected.error(vocabulary, &listed, scene.input, span, span)
}

impl Vocabulary<'_> {
    /// `start` is the first step of the entry, and `lexer` a new one for the same input.
    #[cold]
    pub fn explain<L: Lexer>(
        &self,
        failure: Failure,
        start: u16,
        input: &str,
        mut lexer: L,
        holds: Holds<'_>,
    ) -> Error {
        let unexpected = match *failure.0 {
            Ok(unexpected) => unexpected,
            Err(error) => return error.located(input),
        };
        let mut history = History::new(self, start);
        let mut recent = Vec::new();
        let mut offset = text_start(input);
        for position in 0..unexpected.position + 2 {
            let token = next_apart(&mut lexer, input, offset);
            offset = token.end;
            if position + RECENT < unexpected.position {
                history.take(self, token.kind, || token.span());
            } else {
                recent.push((token.kind, token.span()));
            }
        }
        let next = recent.pop().unwrap_or_default();
        // That is the offending token itself.
        recent.pop();
        let found = &|kind, span| lexer.found(input, kind, span);
        self.describe(unexpected, &mut history, Scene { input, recent, next, found }, holds).located(input)
    }

    /// As `explain`, without the tokens before the error. An `extern` lexer cannot give them again, and plain messages
    /// may not need them.
    #[cold]
    pub fn explain_external(&self, failure: Failure, input: &str) -> Error {
        let unexpected = match *failure.0 {
            Ok(unexpected) => unexpected,
            Err(error) => return error.located(input),
        };
        let previous = Span { start: unexpected.previous_end, end: unexpected.previous_end };
        let recent = Vec::from_iter((unexpected.position > 0).then_some((INVALID, previous)));
        let scene = Scene { input, recent, next: Default::default(), found: &Found::new };
        self.describe(unexpected, &mut History::default(), scene, &mut |_| true).located(input)
    }

    pub(crate) fn describe(
        &self,
        mut unexpected: Unexpected,
        history: &mut History,
        mut scene: Scene<'_>,
        holds: Holds<'_>,
    ) -> Error {
        if let Some(rules) = self.rules {
            (rules.make_exact)(self, history, &mut unexpected, &mut scene, holds);
        }
        (self.wording.0)(self, &unexpected, &scene, history)
    }
}
