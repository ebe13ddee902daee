//! A diagnostic with its source lines, in the compiler's style.

use super::Diagnostic;
use crate::support::sorted::sorted_unique;
use crate::support::source::{FileId, Span, Text};
use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Patch, Renderer, Snippet};
use llgen_runtime::__private::tools::{escaped, with_visibility};
use std::ops::Range;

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
                annotate_snippets::Origin::path(escaped(&text.name))
                    .line(text.line(span.start))
                    .char_column(text.column(span.start)),
            ),
        };
    }
    let group = group
        .elements(problem.notes.iter().map(|note| Level::NOTE.message(note)))
        .elements(problem.help.iter().map(|help| Level::HELP.message(help)));
    let remedies = problem.remedies.iter().map(|remedy| {
        let files = sorted_unique(remedy.edits.iter().map(|(span, _)| span.file));
        let patches = files.into_iter().filter_map(|file| {
            let text = diagnostic.text(file)?;
            let edits = remedy.edits.iter().filter(|(span, _)| span.file == file);
            let (snippet, ranges) = excerpt(text, &edits.clone().map(|&(span, _)| span).collect::<Vec<_>>())?;
            Some(
                snippet.patches(
                    ranges
                        .into_iter()
                        .zip(edits)
                        .map(|(range, (_, new))| Patch::new(range, with_placeholders(new))),
                ),
            )
        });
        Level::HELP.secondary_title(&remedy.message).elements(patches)
    });
    let groups: Vec<Group<'_>> = [group].into_iter().chain(remedies).collect();
    if coloured { Renderer::styled() } else { Renderer::plain() }.render(&groups)
}

/// The labels that are in `file`, on its lines.
fn snippet<'a>(
    diagnostic: &'a Diagnostic,
    text: &'a Text,
    file: FileId,
) -> Option<Snippet<'a, Annotation<'a>>> {
    let labels = diagnostic.problem.labels.iter().enumerate().filter(|(_, (span, _))| span.file == file);
    let (snippet, ranges) = excerpt(text, &labels.clone().map(|(_, &(span, _))| span).collect::<Vec<_>>())?;
    Some(snippet.annotations(labels.zip(ranges).map(|((index, (_, label)), range)| {
        let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
        kind.span(range).label((!label.is_empty()).then_some(label.as_str()))
    })))
}

/// The lines of `text` from the first span to the last, and where each span is in those.
fn excerpt<'a, T: Clone>(text: &'a Text, spans: &[Span]) -> Option<(Snippet<'a, T>, Vec<Range<usize>>)> {
    let first = spans.iter().map(|span| span.start as usize).min()?;
    let last = spans.iter().map(|span| span.end as usize).max()?;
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
    let ranges = spans.iter().map(|span| shown_offset(span.start)..shown_offset(span.end)).collect();
    Some((Snippet::source(shown).line_start(text.line(start as u32)).path(escaped(&text.name)), ranges))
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
