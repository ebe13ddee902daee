//! One line of input with a mark under a span.

use crate::text::{Span, boundary, escaped, escaped_in_line, text_start, width};
use alloc::format;
use alloc::string::String;

/// How many characters of a long line are shown before the span, of the span, and after it.
const CONTEXT: usize = 60;

pub(super) struct Excerpt {
    pub(super) text: String,
    /// The columns before the span, and those of it.
    pub(super) indent: usize,
    pub(super) width: usize,
}

impl Excerpt {
    pub(super) fn new(source: &str, span: Span) -> Self {
        // `source` may not be the text that was parsed, so no offset is trusted.
        let mut start = boundary(source, span.start).max(text_start(source));
        if source[..start].ends_with('\r') && source[start..].starts_with('\n') {
            start -= 1;
        }
        let end = boundary(source, span.end).max(start);
        let ends_line = |c: char| c == '\n' || c == '\r';

        let before = source[text_start(source)..start].chars().rev().take_while(|&c| !ends_line(c));
        let before_len: usize = before.clone().take(CONTEXT).map(char::len_utf8).sum();
        let cut_before = before.clone().nth(CONTEXT).is_some();
        let before = escaped_in_line(&without_tabs(&source[start - before_len..start]));
        let before = format!("{}{before}", if cut_before { "..." } else { "" });

        let rest = source[start..].chars().take_while(|&c| !ends_line(c));
        let rest_len: usize = rest.clone().take(2 * CONTEXT).map(char::len_utf8).sum();
        let cut_after = rest.clone().nth(2 * CONTEXT).is_some();
        let rest = &source[start..start + rest_len];
        let (marked, after) = rest.split_at((end - start).min(rest.len()));
        let (marked, after) = (escaped(&without_tabs(marked)), escaped_in_line(&without_tabs(after)));

        let text = format!("{before}{marked}{after}{}", if cut_after { "..." } else { "" });
        Self { text, indent: width(&before), width: width(&marked).max(1) }
    }
}

/// A tab has no fixed width, so it is shown as spaces.
fn without_tabs(text: &str) -> String {
    text.replace('\t', "    ")
}
