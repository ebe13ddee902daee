//! A diagnostic with its source lines, in the compiler's style.

use super::Diagnostic;
use crate::support::source::{FileId, Text};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

/// A longer line is not shown: it would fill the terminal, and laying it out takes long.
const LONGEST_LINE: usize = 2_000;

pub fn render(diagnostic: &Diagnostic, coloured: bool) -> String {
    let problem = &diagnostic.problem;
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let mut group = Group::with_title(level.primary_title(&problem.message).id(diagnostic.code()));
    let mut files: Vec<FileId> = Vec::new();
    for index in 0..problem.labels.len() {
        let Some((text, span)) = diagnostic.place(index) else { continue };
        if files.contains(&span.file) {
            continue;
        }
        files.push(span.file);
        group = match snippet(diagnostic, text, span.file) {
            Some(snippet) => group.element(snippet),
            None => group.element(
                annotate_snippets::Origin::path(&text.name)
                    .line(text.line(span.start))
                    .char_column(text.column(span.start)),
            ),
        };
    }
    let group = group
        .elements(problem.notes.iter().map(|note| Level::NOTE.message(printable(note))))
        .elements(problem.help.iter().map(|help| Level::HELP.message(printable(help))));
    if coloured { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}

/// The lines of `text` from its first label to its last.
fn snippet<'a>(
    diagnostic: &'a Diagnostic,
    text: &'a Text,
    file: FileId,
) -> Option<Snippet<'a, Annotation<'a>>> {
    let labels = diagnostic.problem.labels.iter().enumerate().filter(|(_, (span, _))| span.file == file);
    let first = labels.clone().map(|(_, (span, _))| span.start as usize).min()?;
    let last = labels.clone().map(|(_, (span, _))| span.end as usize).max()?;
    let start = text.content[..first].rfind('\n').map_or(0, |at| at + 1);
    let end = text.content[last..].find('\n').map_or(text.content.len(), |at| last + at);
    let lines = &text.content[start..end];
    if lines.lines().any(|line| line.len() > LONGEST_LINE) {
        return None;
    }
    let annotations = labels.map(|(index, (span, label))| {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let range = span.start as usize - start..span.end as usize - start;
        kind.span(range).label((!label.is_empty()).then_some(label.as_str()))
    });
    Some(Snippet::source(lines).line_start(text.line(start as u32)).path(&text.name).annotations(annotations))
}

/// The renderer passes notes through as they are, and they quote the grammar.
fn printable(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() && c != '\n' { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}
