//! Places in the input, and how its text is shown.

mod escape;
mod line_index;
mod locator;
mod span;
mod width;
mod width_tables;

pub(crate) use self::escape::escaped_in_line;
pub use self::escape::{escaped, with_visibility};
pub use self::line_index::LineIndex;
pub use self::locator::Locator;
pub(crate) use self::locator::Locators;
pub use self::span::{Span, Spanned, span};
pub(crate) use self::width::width;

/// Whether a line ends with the byte at `at`. Lines end in LF, CRLF or a lone CR.
pub(crate) fn ends_line(input: &[u8], at: usize) -> bool {
    match input.get(at) {
        Some(b'\n') => true,
        Some(b'\r') => input.get(at + 1) != Some(&b'\n'),
        _ => false,
    }
}

/// The offset past any byte order mark.
pub(crate) fn text_start(input: &str) -> usize {
    if input.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 }
}

/// The nearest offset at or before `offset` at which `text` can be cut.
pub fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// Whether the character can be part of a name or a keyword, in most languages.
pub fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
