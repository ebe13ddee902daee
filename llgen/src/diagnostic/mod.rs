//! Diagnostics as the library's callers see them.

mod render;

use crate::support::diagnostic::{Problem, Report};
use crate::support::source::{FileId, Sources, Span, Text};
use rustc_hash::FxHashMap;
use std::fmt;
use std::sync::Arc;

/// One error or warning about a grammar. `Display` shows it with its source lines.
#[derive(Clone)]
pub struct Diagnostic {
    pub(crate) problem: Problem,
    /// The files that its labels and edits are in. An inline macro has none.
    texts: FxHashMap<FileId, Arc<Text>>,
}

impl Diagnostic {
    pub(crate) fn new(mut problem: Problem, sources: &Sources) -> Self {
        let labels = problem.labels.iter_mut().map(|(_, label)| label);
        let labels = labels.chain(problem.remedies.iter_mut().map(|remedy| &mut remedy.message));
        for text in labels.chain([&mut problem.message]).chain(&mut problem.notes).chain(&mut problem.help) {
            *text = render::printable(text);
        }
        problem.remedies.iter_mut().for_each(|remedy| remedy.take_leftover_space(sources));
        let spans = problem.labels.iter().chain(problem.remedies.iter().flat_map(|remedy| &remedy.edits));
        let texts =
            spans.filter_map(|(span, _)| Some((span.file, sources.text(span.file)?.clone()))).collect();
        Self { problem, texts }
    }

    /// The code, such as `E101`. A code keeps its meaning in every release.
    pub fn code(&self) -> &str {
        self.problem.code.as_str()
    }

    /// Whether this is an error rather than a warning.
    pub fn is_error(&self) -> bool {
        self.problem.code.is_error()
    }

    /// The one-line summary. Its wording may change between releases.
    pub fn message(&self) -> &str {
        &self.problem.message
    }

    /// The grammar file that the diagnostic points into, if any.
    pub fn file(&self) -> Option<&str> {
        self.place(0).map(|(text, _)| text.name.as_str())
    }

    /// The line that the diagnostic points at, from 1.
    pub fn line(&self) -> Option<usize> {
        self.place(0).map(|(text, span)| text.line(span.start))
    }

    /// The column that the diagnostic points at, from 1, in characters.
    pub fn column(&self) -> Option<usize> {
        self.place(0).map(|(text, span)| text.column(span.start))
    }

    pub(crate) fn place(&self, label: usize) -> Option<(&Text, Span)> {
        let (span, _) = self.problem.labels.get(label)?;
        Some((self.text(span.file)?, *span))
    }

    pub(crate) fn text(&self, file: FileId) -> Option<&Text> {
        self.texts.get(&file).map(Arc::as_ref)
    }

    pub(crate) fn render(&self, coloured: bool) -> String {
        render::render(self, coloured)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The errors and warnings of one run, in source order.
#[derive(Clone, Default)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    pub(crate) fn new(report: Report, sources: &Sources) -> Self {
        Self(report.into_problems().into_iter().map(|problem| Diagnostic::new(problem, sources)).collect())
    }

    /// Each diagnostic in turn.
    pub fn iter(&self) -> std::slice::Iter<'_, Diagnostic> {
        self.0.iter()
    }

    /// Whether there is nothing to report.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<'a> IntoIterator for &'a Diagnostics {
    type Item = &'a Diagnostic;
    type IntoIter = std::slice::Iter<'a, Diagnostic>;
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rendered: Vec<String> = self.iter().map(Diagnostic::to_string).collect();
        f.write_str(&rendered.join("\n\n"))
    }
}

/// As `Display`, so that `unwrap` and `?` in a build script show something readable.
impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Diagnostics {}
