//! A diagnostic with its source lines, in the compiler's style.

use super::Diagnostic;
use crate::support::source::{FileId, Text};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use llgen_runtime::__private::text::{escaped, with_visibility};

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
        .elements(problem.notes.iter().map(|note| Level::NOTE.message(note)))
        .elements(problem.help.iter().map(|help| Level::HELP.message(help)));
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
    let shown = with_placeholders(lines);
    let shown_offset = |offset: u32| -> usize {
        let before = lines.char_indices().take_while(|&(at, _)| start + at < offset as usize).count();
        shown.chars().take(before).map(char::len_utf8).sum()
    };
    let annotations = labels.map(|(index, (span, label))| {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        let range = shown_offset(span.start)..shown_offset(span.end);
        kind.span(range).label((!label.is_empty()).then_some(label.as_str()))
    });
    let annotations: Vec<Annotation<'_>> = annotations.collect();
    Some(Snippet::source(shown).line_start(text.line(start as u32)).path(&text.name).annotations(annotations))
}

/// Messages quote the grammar, so their invisible characters are escaped.
pub fn printable(text: &str) -> String {
    text.split('\n').map(escaped).collect::<Vec<_>>().join("\n")
}

/// Source lines with U+FFFD for each invisible character. An escape would shift the columns after it.
///
/// ASCII's control characters stay, since the renderer has pictures for them.
fn with_placeholders(lines: &str) -> String {
    with_visibility(lines)
        .map(|(c, is_visible)| if is_visible || c.is_ascii() { c } else { '\u{fffd}' })
        .collect()
}
