//! An error with its line of input, safe to print on a terminal.

use crate::error::Error;
use crate::span::{boundary, text_start};
use alloc::format;
use alloc::string::{String, ToString};

/// How many characters of a long line are shown before the span, of the span, and after it.
const CONTEXT: usize = 60;

pub(crate) fn render(error: &Error, source: &str, file_name: &str) -> String {
    // `source` may not be the text that was parsed, so no offset is trusted.
    let start = boundary(source, error.span().start).max(text_start(source));
    let end = boundary(source, error.span().end).max(start);
    let ends_line = |c: char| c == '\n';

    let before = source[text_start(source)..start].chars().rev().take_while(|&c| !ends_line(c));
    let before_len: usize = before.clone().take(CONTEXT).map(char::len_utf8).sum();
    let cut_before = before.clone().nth(CONTEXT).is_some();
    let before =
        format!("{}{}", if cut_before { "..." } else { "" }, shown(&source[start - before_len..start]));

    let rest = source[start..].chars().take_while(|&c| !ends_line(c));
    let rest_len: usize = rest.clone().take(2 * CONTEXT).map(char::len_utf8).sum();
    let cut_after = rest.clone().nth(2 * CONTEXT).is_some();
    let rest = source[start..start + rest_len].trim_end_matches('\r');
    let (marked, after) = rest.split_at((end - start).min(rest.len()));
    let (marked, after) = (shown(marked), shown(after));

    let (line, column) = (error.line().to_string(), error.column());
    let gutter = " ".repeat(line.len());
    format!(
        "error: {}\n{gutter}--> {}:{line}:{column}\n{gutter} |\n{line} | {before}{marked}{after}{}\n{gutter} | {}{}",
        error.message(),
        escaped(file_name),
        if cut_after { "..." } else { "" },
        " ".repeat(width(&before)),
        "^".repeat(width(&marked).max(1)),
    )
}

fn shown(text: &str) -> String {
    escaped(&text.replace('\t', "    "))
}

/// The text with escapes for control characters, and for those that are invisible or reorder a line.
pub(crate) fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        if c.is_control()
            || matches!(c, '\u{200b}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
        {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped
}

/// Terminal columns. The runtime has no dependencies, so this knows the main blocks rather than all of Unicode.
fn width(text: &str) -> usize {
    let of = |c: char| match u32::from(c) {
        0x300..=0x36f
        | 0x483..=0x489
        | 0x591..=0x5bd
        | 0x610..=0x61a
        | 0x64b..=0x65f
        | 0xe31
        | 0xe34..=0xe3a => 0,
        0xe47..=0xe4e
        | 0x1160..=0x11ff
        | 0x1ab0..=0x1aff
        | 0x1dc0..=0x1dff
        | 0x200c..=0x200f
        | 0x20d0..=0x20ff => 0,
        0x3099..=0x309a | 0xfe00..=0xfe0f | 0xfe20..=0xfe2f | 0xe0100..=0xe01ef => 0,
        0x1100..=0x115f
        | 0x2e80..=0x303e
        | 0x3041..=0x4dbf
        | 0x4e00..=0xa4cf
        | 0xac00..=0xd7a3
        | 0xf900..=0xfaff => 2,
        0xfe30..=0xfe6f | 0xff01..=0xff60 | 0xffe0..=0xffe6 | 0x20000..=0x3fffd => 2,
        0x231a..=0x231b | 0x23f0 | 0x23f3 | 0x2614..=0x2615 | 0x26a1 | 0x26d4 | 0x2705 | 0x2728 | 0x274c => 2,
        0x2753..=0x2755 | 0x2757 | 0x2b50 | 0x1f300..=0x1f64f | 0x1f680..=0x1f6ff | 0x1f7e0..=0x1f7eb => 2,
        0x1f90c..=0x1f9ff | 0x1fa70..=0x1faff => 2,
        _ => 1,
    };
    text.chars().map(of).sum()
}
