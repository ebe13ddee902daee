//! Text from a grammar, made safe for a terminal.

use std::borrow::Cow;

/// Writes control characters as in `\u001b`, which JSON reads too. Tabs and line ends stay.
pub fn without_controls(text: &str) -> Cow<'_, str> {
    let is_unsafe = |&(at, c): &(usize, char)| {
        c.is_control() && !matches!(c, '\n' | '\t') && !text[at..].starts_with("\r\n")
    };
    let mut safe = String::new();
    let mut copied = 0;
    for (at, c) in text.char_indices().filter(is_unsafe) {
        safe += &format!("{}\\u{:04x}", &text[copied..at], u32::from(c));
        copied = at + c.len_utf8();
    }
    if copied == 0 { Cow::Borrowed(text) } else { Cow::Owned(safe + &text[copied..]) }
}
