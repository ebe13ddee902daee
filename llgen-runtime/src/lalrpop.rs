//! What a grammar that `llgen import` has translated from LALRPOP needs, in the place of `lalrpop_util`.
//!
//! Its actions keep their error types. A caller passes a parser's [`Error`] to [`ParseError::new`], wraps a lexer of
//! triples in [`tokens`], and the result of `recover_*` in [`recovered`].

use crate::error::{Cause, Error};
use crate::text::Span;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::any::Any;
use core::convert::Infallible;
use core::fmt::{self, Debug, Display};
use core::ops::Range;

/// An error with locations of the type `L`, tokens `T` and the user's own errors `E`.
///
/// llgen gives only `Syntax` and `User`. The others are for the code that makes or matches them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum ParseError<L, T, E> {
    /// What the parser has found.
    Syntax {
        error: Error,
    },
    /// What an action or the user's lexer has failed with.
    User {
        error: E,
    },
    InvalidToken {
        location: L,
    },
    UnrecognizedEof {
        location: L,
        expected: Vec<String>,
    },
    UnrecognizedToken {
        token: (L, T, L),
        expected: Vec<String>,
    },
    ExtraToken {
        token: (L, T, L),
    },
}

/// The value of `!`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ErrorRecovery<L, T, E> {
    /// The first mistake in the text that is passed over.
    pub error: ParseError<L, T, E>,
    /// llgen leaves this empty.
    pub dropped_tokens: Vec<(L, T, L)>,
}

/// The token type that goes with the built-in lexer.
pub mod lexer {
    /// A number for its kind, and its text.
    #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Token<'input>(pub usize, pub &'input str);

    impl core::fmt::Display for Token<'_> {
        fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
            f.write_str(self.1)
        }
    }
}

impl<L, T, E> ParseError<L, T, E> {
    /// The same error with another type of location.
    pub fn map_location<M>(self, convert: impl FnMut(L) -> M) -> ParseError<M, T, E> {
        self.map(convert, |token| token, |error| error)
    }

    /// The same error with another type of token.
    pub fn map_token<U>(self, convert: impl FnOnce(T) -> U) -> ParseError<L, U, E> {
        self.map(|location| location, convert, |error| error)
    }

    /// The same error with another type for the user's own.
    pub fn map_error<F>(self, convert: impl FnOnce(E) -> F) -> ParseError<L, T, F> {
        self.map(|location| location, |token| token, convert)
    }

    fn map<M, U, F>(
        self,
        mut place: impl FnMut(L) -> M,
        token: impl FnOnce(T) -> U,
        user: impl FnOnce(E) -> F,
    ) -> ParseError<M, U, F> {
        match self {
            Self::Syntax { error } => ParseError::Syntax { error },
            Self::User { error } => ParseError::User { error: user(error) },
            Self::InvalidToken { location } => ParseError::InvalidToken { location: place(location) },
            Self::UnrecognizedEof { location, expected } => {
                ParseError::UnrecognizedEof { location: place(location), expected }
            }
            Self::UnrecognizedToken { token: (start, found, end), expected } => {
                ParseError::UnrecognizedToken { token: (place(start), token(found), place(end)), expected }
            }
            Self::ExtraToken { token: (start, found, end) } => {
                ParseError::ExtraToken { token: (place(start), token(found), place(end)) }
            }
        }
    }
}

impl<L: Display, T: Display, E: Display> Display for ParseError<L, T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax { error } => Display::fmt(error, f),
            Self::User { error } => error.fmt(f),
            Self::InvalidToken { location } => write!(f, "invalid text at {location}"),
            Self::UnrecognizedEof { location, .. } => write!(f, "unexpected end of input at {location}"),
            Self::UnrecognizedToken { token: (start, found, _), .. }
            | Self::ExtraToken { token: (start, found, _) } => {
                write!(f, "unexpected `{found}` at {start}")
            }
        }
    }
}

impl<L: Debug + Display, T: Debug + Display, E: Debug + Display> core::error::Error for ParseError<L, T, E> {}

/// For `?` in an action.
impl<L, T, E> From<E> for ParseError<L, T, E> {
    fn from(error: E) -> Self {
        Self::User { error }
    }
}

impl<T, E: Clone + Debug + 'static> ParseError<usize, T, E> {
    /// `User` if an action or the lexer has failed with that, and else `Syntax`.
    #[must_use]
    pub fn new(error: Error) -> Self {
        match user_error(&error) {
            Some(own) => Self::User { error: E::clone(own) },
            None => Self::Syntax { error },
        }
    }
}

impl<T, E: Clone + Debug + 'static> From<&Error> for ErrorRecovery<usize, T, E> {
    fn from(error: &Error) -> Self {
        Self { error: ParseError::new(error.clone()), dropped_tokens: Vec::new() }
    }
}

/// Carries the user's error through the parser, since it need not be an error type.
#[derive(Debug)]
struct Carried<E>(E);

impl<E: Debug + 'static> Display for Carried<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let error: &dyn Any = &self.0;
        match error
            .downcast_ref::<&str>()
            .copied()
            .or_else(|| error.downcast_ref::<String>().map(String::as_str))
        {
            Some(text) => f.write_str(text),
            None => self.0.fmt(f),
        }
    }
}

impl<E: Debug + 'static> core::error::Error for Carried<E> {}

fn user_error<E: Debug + 'static>(error: &Error) -> Option<&E> {
    core::error::Error::source(error)?.downcast_ref::<Carried<E>>().map(|carried| &carried.0)
}

/// Runs an action that was written with `=>?`.
///
/// # Errors
///
/// What the action has failed with, in a form that [`ParseError::new`] takes apart again.
pub fn action<V, T, E: Debug + Send + Sync + 'static>(
    body: impl FnOnce() -> Result<V, ParseError<usize, T, E>>,
) -> Result<V, Box<dyn core::error::Error + Send + Sync>> {
    body().map_err(|failure| -> Cause {
        match failure {
            ParseError::User { error } => Box::new(Carried(error)),
            ParseError::Syntax { error } => Box::new(error),
            ParseError::InvalidToken { location } => Box::new(Error::at(location..location, "invalid text")),
            ParseError::UnrecognizedEof { location, .. } => {
                Box::new(Error::at(location..location, "unexpected end of input"))
            }
            ParseError::UnrecognizedToken { token: (start, _, end), .. }
            | ParseError::ExtraToken { token: (start, _, end) } => {
                Box::new(Error::at(start..end, "unexpected token"))
            }
        }
    })
}

/// For `@L` before a symbol that can be empty: its start, or if it is empty, `otherwise`.
#[must_use]
pub fn start_or(span: Span, otherwise: usize) -> usize {
    if span.start == span.end { otherwise } else { span.start }
}

/// For `@R` after a symbol that can be empty: its end, or if it is empty, `otherwise`.
#[must_use]
pub fn end_or(span: Span, otherwise: usize) -> usize {
    if span.start == span.end { otherwise } else { span.end }
}

/// An item of a lexer for LALRPOP: `(start, token, end)`, alone or in a `Result`.
pub trait Triple {
    /// The type of the token.
    type Token;
    /// The type of the lexer's errors.
    type Error;

    /// The item as a `Result`.
    ///
    /// # Errors
    ///
    /// The lexer's.
    fn into_result(self) -> Result<(usize, Self::Token, usize), Self::Error>;
}

impl<T> Triple for (usize, T, usize) {
    type Token = T;
    type Error = Infallible;

    fn into_result(self) -> Result<Self, Infallible> {
        Ok(self)
    }
}

impl<T, E> Triple for Result<(usize, T, usize), E> {
    type Token = T;
    type Error = E;

    fn into_result(self) -> Self {
        self
    }
}

/// An item of the `tokens` that the entry points of an `extern` grammar take.
type Spanned<T> = (Result<T, Box<dyn core::error::Error + Send + Sync>>, Range<usize>);

/// Makes a lexer of triples into the `tokens` of an entry point. An error stands at the end of the token before it.
pub fn tokens<I: Triple>(lexer: impl IntoIterator<Item = I>) -> impl Iterator<Item = Spanned<I::Token>>
where
    I::Error: Debug + Send + Sync + 'static,
{
    let mut last_end = 0;
    lexer.into_iter().map(move |item| match item.into_result() {
        Ok((start, token, end)) => {
            last_end = end;
            (Ok(token), start..end)
        }
        Err(error) => (Err(Box::new(Carried(error)) as Cause), last_end..last_end),
    })
}

/// The result of `recover_*` as LALRPOP would give it. `reported` is what the actions of `!` have collected.
///
/// # Errors
///
/// A mistake that no such action has seen, if it has left the parser without a value or nothing else was reported.
pub fn recovered<V, T, E: Clone + Debug + 'static>(
    (value, errors): (Option<V>, Vec<Error>),
    reported: &[ErrorRecovery<usize, T, E>],
) -> Result<V, ParseError<usize, T, E>> {
    // Both lists are in the order of the input.
    let mut seen = reported.iter().map(|recovery| &recovery.error).peekable();
    let is_new = |error: &&Error| {
        let is_same = |known: &&ParseError<usize, T, E>| match known {
            ParseError::Syntax { error: known } => known == *error,
            _ => user_error::<E>(error).is_some(),
        };
        seen.next_if(is_same).is_none()
    };
    match (value, errors.iter().find(is_new).or(errors.last())) {
        (Some(value), first) if first.is_none() || !reported.is_empty() => Ok(value),
        (_, first) => {
            Err(first
                .map_or(ParseError::InvalidToken { location: 0 }, |error| ParseError::new(error.clone())))
        }
    }
}
