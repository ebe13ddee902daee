//! Why an input was rejected.
//!
//! A parser that fails has only a few numbers (`expected`). They give the token and what could have come instead
//! (`unexpected`), which `explain` puts into words and `render` shows with the input.

mod exact;
mod excerpt;
mod expected;
mod explain;
mod hints;
mod history;
mod render;
mod spelling;
mod strings;
mod unclosed;
mod unexpected;
mod unfinished;
mod vocabulary;

pub use self::exact::Rules;
pub use self::expected::Language;
pub(crate) use self::expected::{Mismatch, ScanNotes};
pub use self::explain::{Failure, Wording};
pub(crate) use self::history::{History, RECENT, Scene};
pub use self::unexpected::Found;
pub(crate) use self::unexpected::Unexpected;
pub use self::vocabulary::{Multipart, Quoting, Vocabulary, Word, word};

use crate::text::{Locator, Span, boundary, escaped};
use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

pub(crate) type Cause = Box<dyn core::error::Error + Send + Sync>;

/// A `Cause` that can be cloned. On a target without atomics there is no `Arc`, and a clone is empty.
#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
pub struct SharedCause(
    #[cfg(target_has_atomic = "ptr")] Option<alloc::sync::Arc<dyn core::error::Error + Send + Sync>>,
    #[cfg(not(target_has_atomic = "ptr"))] Option<Cause>,
);

#[cfg(not(target_has_atomic = "ptr"))]
impl Clone for SharedCause {
    fn clone(&self) -> Self {
        Self(None)
    }
}

impl SharedCause {
    pub(crate) fn new(cause: Cause) -> Self {
        Self(Some(cause.into()))
    }

    pub(crate) fn get(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.as_deref().map(|cause| cause as _)
    }
}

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
    /// The input is nested more deeply than the grammar's `max_depth` allows, or its derived tree would be.
    TooDeep,
    /// An action failed with `?`, and [`Error::source`] has its error; or it is from [`Error::at`].
    Action,
}

/// An error in the parsed input. It borrows nothing, and displays as one line.
#[derive(Clone)]
pub struct Error(pub(crate) Box<Details>);

#[derive(Clone)]
pub(crate) struct Details {
    kind: ErrorKind,
    pub(crate) span: Span,
    /// Both are 0 until the error is located.
    line: usize,
    column: usize,
    expected: Vec<&'static str>,
    /// Takes the place of `expected` if the tables were built at run time.
    pub(crate) expected_owned: Vec<String>,
    pub(crate) message: String,
    found: Option<String>,
    is_warning: bool,
    /// Where `render` puts the caret, if not under `span`.
    caret: Option<Location>,
    pub(crate) labels: Vec<(Location, String)>,
    pub(crate) help: Option<String>,
    pub(crate) is_incomplete: bool,
    pub(crate) cause: Option<SharedCause>,
}

/// A span, and the line and column of its start.
#[derive(Clone, Copy)]
pub(crate) struct Location {
    pub(crate) span: Span,
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl Location {
    fn unlocated(span: Span) -> Self {
        Self { span, line: 0, column: 0 }
    }
}

#[warn(missing_docs)]
impl Error {
    /// An error of your own at `span`, of the kind [`ErrorKind::Action`].
    ///
    /// If an action fails with it, the parser blames that span instead of the whole alternative. A later pass can
    /// [`render`](Self::render) it. Until a parser has placed it in its input, its line and column are 0.
    #[must_use]
    pub fn at(span: impl Into<Span>, message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Action, span.into(), escaped(&message.to_string()))
    }

    /// As [`at`](Self::at), for something that is allowed but probably not meant. It renders as a warning.
    ///
    /// It is for your own checks. An action that fails with it stops the parse, so it then counts as an error.
    #[must_use]
    pub fn warning(span: impl Into<Span>, message: impl fmt::Display) -> Self {
        let mut warning = Self::at(span, message);
        warning.0.is_warning = true;
        warning
    }

    /// Adds a further place that explains the error, such as an earlier definition.
    #[must_use]
    pub fn with_label(mut self, span: impl Into<Span>, text: impl fmt::Display) -> Self {
        self.label(span.into(), escaped(&text.to_string()));
        self
    }

    /// Sets the hint that [`help`](Self::help) gives.
    #[must_use]
    pub fn with_help(mut self, text: impl fmt::Display) -> Self {
        self.0.help = Some(escaped(&text.to_string()));
        self
    }

    fn new(kind: ErrorKind, span: Span, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            span,
            line: 0,
            column: 0,
            expected_owned: Vec::new(),
            expected: Vec::new(),
            message,
            found: None,
            is_warning: false,
            caret: None,
            labels: Vec::new(),
            help: None,
            is_incomplete: kind == ErrorKind::UnexpectedEnd,
            cause: None,
        }))
    }

    pub(crate) fn from_action(span: Span, cause: Cause, input: &str) -> Self {
        // An error that has been located comes from another parser, and its span is in another input.
        if let Some(own) = cause.downcast_ref::<Self>().filter(|error| error.0.line == 0) {
            let mut own = own.clone();
            let Details { span, labels, is_warning, .. } = &mut *own.0;
            *is_warning = false;
            for span in labels.iter_mut().map(|(place, _)| &mut place.span).chain([span]) {
                span.start = boundary(input, span.start);
                span.end = boundary(input, span.end).max(span.start);
            }
            return own;
        }
        let mut error = Self::at(span, &cause);
        error.0.cause = Some(SharedCause::new(cause));
        error
    }

    pub(crate) fn too_deep(span: Span, limit: u32) -> Self {
        Self::new(ErrorKind::TooDeep, span, format!("nested too deeply: the limit is {limit} levels"))
    }

    pub(crate) fn out_of_stack(span: Span, levels: u32) -> Self {
        let message = format!("nested too deeply: the parser's stack is used up after {levels} levels");
        Self::new(ErrorKind::TooDeep, span, message)
    }

    #[cold]
    pub(crate) fn too_tall(span: Span) -> Cause {
        let message = String::from("this is nested too deeply, or is too long a chain, for the stack");
        Box::new(Self::new(ErrorKind::TooDeep, span, message))
    }

    pub(crate) fn label(&mut self, span: Span, text: String) {
        self.0.labels.push((Location::unlocated(span), text));
    }

    pub(crate) fn show_at(&mut self, span: Span) {
        self.0.caret = Some(Location::unlocated(span));
    }

    pub(crate) fn located(self, input: &str) -> Self {
        self.located_by(|offset| Locator::new(input).locate(offset))
    }

    /// `locate` gives the line and the column of an offset.
    pub(crate) fn located_by(mut self, mut locate: impl FnMut(usize) -> (usize, usize)) -> Self {
        self.places().for_each(|(offset, line, column)| (*line, *column) = locate(offset));
        self
    }

    /// Finds all lines and columns in one pass over the input.
    pub(crate) fn locate_all(errors: &mut [Self], input: &str) {
        let mut places: Vec<_> = errors.iter_mut().flat_map(Self::places).collect();
        places.sort_unstable_by_key(|place| place.0);
        let mut locator = Locator::new(input);
        for (offset, line, column) in places {
            (*line, *column) = locator.locate(offset);
        }
    }

    /// Each offset that it shows, with its line and column.
    fn places(&mut self) -> impl Iterator<Item = (usize, &mut usize, &mut usize)> {
        let Details { span, line, column, caret, labels, .. } = &mut *self.0;
        let others = labels.iter_mut().map(|(place, _)| place).chain(caret);
        others
            .map(|place| (place.span.start, &mut place.line, &mut place.column))
            .chain([(span.start, line, column)])
    }

    /// What went wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The offending token, a string that is not closed, or the alternative whose action failed. Empty at the end of
    /// input.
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

    /// The text of the offending token. `None` if there is none, or it has no text, as at the end of the input.
    #[must_use]
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// Whether it is from [`warning`](Self::warning).
    #[must_use]
    pub fn is_warning(&self) -> bool {
        self.0.is_warning
    }

    /// The message without the position, for those who show the position themselves.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Further places that explain the error, such as the bracket that is still open, each with its text.
    pub fn labels(&self) -> impl Iterator<Item = (Span, &str)> {
        self.0.labels.iter().map(|(place, text)| (place.span, text.as_str()))
    }

    /// A hint, such as the keyword that may have been meant.
    #[must_use]
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// Whether more input could make it right, so that a REPL should read another line.
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// The error that an action or an `extern` lexer failed with. This is the trait's method, usable without
    /// importing the trait.
    #[must_use]
    pub fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.cause.as_ref()?.get()
    }

    /// The message and the offending line of `source`, the parsed text, with a caret under the span. The labels and
    /// the help follow. At the end of the input, the caret stands after the last token.
    #[must_use]
    pub fn render(&self, source: &str, file_name: &str) -> String {
        let Details { span, line, column, caret, .. } = *self.0;
        render::render(&self.0, caret.unwrap_or(Location { span, line, column }), source, file_name)
    }
}

/// Errors are equal if they have the same kind, span and message.
impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        (self.kind(), self.span(), self.message()) == (other.kind(), other.span(), other.message())
    }
}

impl Eq for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.line > 0 {
            write!(f, "{}:{}: ", self.0.line, self.0.column)?;
        }
        f.write_str(&self.0.message)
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
