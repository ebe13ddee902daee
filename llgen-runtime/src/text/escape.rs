//! Escapes the characters that a terminal would hide, or that would change how the rest of a line looks.

use alloc::format;
use alloc::string::String;
use core::fmt::Write;
use core::iter;

const BLACK_FLAG: char = '\u{1f3f4}';
const KEYCAP: char = '\u{20e3}';

/// Text that is quoted on its own, with escapes for what could not be seen.
///
/// That includes an unusual space at its start, and a combining mark, which would attach to the opening quote.
#[must_use]
pub fn escaped(text: &str) -> String {
    let mut chars = text.chars();
    match chars.next() {
        Some(first) if !first.is_ascii() && first.escape_debug().len() > 1 => {
            format!("{}{}", first.escape_unicode(), escaped_in_line(chars.as_str()))
        }
        _ => escaped_in_line(text),
    }
}

/// Part of a line, with escapes for the characters that are not visible.
pub(crate) fn escaped_in_line(text: &str) -> String {
    let mut escaped = String::new();
    for (c, is_visible) in with_visibility(text) {
        if is_visible {
            escaped.push(c);
        } else {
            _ = write!(escaped, "{}", c.escape_default());
        }
    }
    escaped
}

/// Each character, and whether a reader can tell that it is there.
///
/// Joiners, variation selectors and tags count as visible where they shape an emoji or a word.
pub fn with_visibility(text: &str) -> impl Iterator<Item = (char, bool)> + '_ {
    let (mut chars, mut previous, mut in_flag) = (text.chars().peekable(), ' ', false);
    iter::from_fn(move || {
        let (c, next) = (chars.next()?, chars.peek().copied().unwrap_or(' '));
        // No script before Arabic uses joiners.
        let can_join = |c: char| c >= '\u{600}' && (!is_invisible(c) || c == '\u{fe0f}');
        in_flag = c == BLACK_FLAG || in_flag && matches!(c, '\u{e0020}'..='\u{e007f}');
        let is_visible = match c {
            '\u{200c}' | '\u{200d}' => can_join(previous) && can_join(next),
            '\u{180b}'..='\u{180f}' | '\u{fe00}'..='\u{fe0f}' | '\u{e0100}'..='\u{e01ef}' => {
                !is_invisible(previous) && (!previous.is_ascii() || next == KEYCAP)
            }
            _ => in_flag || !is_invisible(c),
        };
        previous = if is_visible { c } else { ' ' };
        Some((c, is_visible))
    })
}

/// Unicode's control and format characters, line and paragraph separators, and default ignorable code points.
fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(u32::from(c),
            0xad | 0x34f | 0x600..=0x605 | 0x61c | 0x6dd | 0x70f | 0x890..=0x891 | 0x8e2 | 0x115f..=0x1160
            | 0x17b4..=0x17b5 | 0x180b..=0x180f | 0x200b..=0x200f | 0x2028..=0x202e | 0x2060..=0x206f | 0x3164
            | 0xfe00..=0xfe0f | 0xfeff | 0xffa0 | 0xfff0..=0xfffb | 0x110bd | 0x110cd | 0x13430..=0x1343f
            | 0x1bca0..=0x1bca3 | 0x1d173..=0x1d17a | 0xe0000..=0xe0fff
        )
}
