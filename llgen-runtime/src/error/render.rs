//! An error with its lines of input, safe to print on a terminal.

use crate::error::excerpt::Excerpt;
use crate::error::{Details, Location};
use crate::text::{Locator, boundary, escaped};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

/// `caret` is the place of the error itself. A label there shares its mark.
pub(crate) fn render(error: &Details, caret: Location, source: &str, file_name: &str) -> String {
    let caret = located(caret, source);
    let labels = error.labels.iter().map(|(place, text)| (located(*place, source), Some(text)));
    let mut marks: Vec<(Location, Option<&String>)> = labels.collect();
    if marks.iter().all(|(place, _)| place.span != caret.span) {
        marks.insert(0, (caret, None));
    }
    marks.sort_by_key(|(place, _)| place.line);
    let gutter = " ".repeat(marks.last().map_or(0, |(place, _)| place.line).to_string().len());
    let (message, file_name) = (&error.message, escaped(file_name));
    let severity = if error.is_warning { "warning" } else { "error" };
    let mut text =
        format!("{severity}: {message}\n{gutter}--> {file_name}:{}:{}\n{gutter} |", caret.line, caret.column);
    let mut shown: Option<(usize, String)> = None;
    for (Location { span, line, .. }, label) in marks {
        let excerpt = Excerpt::new(source, span);
        if shown.as_ref().is_some_and(|shown| shown.0 + 1 < line) {
            text += "\n...";
        }
        if shown.as_ref().is_none_or(|shown| (shown.0, &shown.1) != (line, &excerpt.text)) {
            text += &format!("\n{line:>0$} | {1}", gutter.len(), excerpt.text);
        }
        let mark = if span == caret.span { "^" } else { "-" }.repeat(excerpt.width);
        text += &format!("\n{gutter} | {}{mark}", " ".repeat(excerpt.indent));
        text.extend(label.map(|label| format!(" {label}")));
        shown = Some((line, excerpt.text));
    }
    text.extend(error.help.as_ref().map(|help| format!("\n{gutter} |\n{gutter} = help: {help}")));
    text
}

/// A place that the user has given has no line yet.
fn located(place: Location, source: &str) -> Location {
    if place.line > 0 {
        return place;
    }
    let (line, column) = Locator::new(source).locate(boundary(source, place.span.start));
    Location { line, column, ..place }
}
