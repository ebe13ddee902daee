//! Why an input was rejected.

use crate::render;
use crate::span::{Locator, Span};
use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

pub(crate) type Cause = Box<dyn core::error::Error + Send + Sync>;

/// The kind of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The input ends too early.
    UnexpectedEnd,
    /// Text that is no token.
    InvalidToken,
    /// The input is nested more deeply than the grammar's `max_depth` allows.
    TooDeep,
    /// An action failed with `?`; [`Error::source`] has its error.
    Action,
}

/// An error in the parsed input. It borrows nothing, and displays as one line.
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    span: Span,
    line: usize,
    column: usize,
    expected: Vec<&'static str>,
    message: String,
    cause: Option<Cause>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, span: Span, message: String, expected: Vec<&'static str>) -> Self {
        Self(Box::new(Details { kind, span, line: 1, column: 1, expected, message, cause: None }))
    }

    pub(crate) fn from_action(span: Span, cause: Cause) -> Self {
        let mut error = Self::new(ErrorKind::Action, span, render::escaped(&cause.to_string()), Vec::new());
        error.0.cause = Some(cause);
        error
    }

    pub(crate) fn too_deep(span: Span, limit: u32) -> Self {
        Self::new(
            ErrorKind::TooDeep,
            span,
            format!("nested too deeply: the limit is {limit} levels"),
            Vec::new(),
        )
    }

    pub(crate) fn located(mut self, locator: &mut Locator<'_>) -> Self {
        (self.0.line, self.0.column) = locator.locate(self.0.span.start);
        self
    }

    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The offending token, or the alternative whose action failed. Empty at the end of input.
    #[must_use]
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The line where the span starts, from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column where the span starts, from 1, in characters.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// The tokens that could have come here, as messages call them: `` `(` ``, `a number`, `end of input`.
    ///
    /// Empty for [`ErrorKind::TooDeep`] and [`ErrorKind::Action`].
    #[must_use]
    pub fn expected(&self) -> &[&'static str] {
        &self.0.expected
    }

    /// The message without the position, for those who show the position themselves.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The error that an action failed with. This is the trait's method, usable without importing the trait.
    #[must_use]
    pub fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }

    /// The message and the offending line of `source`, the parsed text, with a caret under the span.
    #[must_use]
    pub fn render(&self, source: &str, file_name: &str) -> String {
        render::render(self.message(), self.span(), (self.line(), self.column()), source, file_name)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.0.line, self.0.column, self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { kind, span, line, column, expected, message, .. } = &*self.0;
        f.debug_struct("Error")
            .field("message", message)
            .field("kind", kind)
            .field("line", line)
            .field("column", column)
            .field("span", span)
            .field("expected", expected)
            .finish()
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.source()
    }
}
