//! The uses of patterns in a regex.

use std::ops::Range;

/// Where the `NAME` of each `(?&NAME)` stands in a literal. The `)` need not have been typed yet.
pub fn pattern_names(literal: &str) -> Vec<Range<usize>> {
    if !literal.starts_with('r') {
        return Vec::new();
    }
    let mut names = Vec::new();
    let mut open_classes = 0_usize;
    let mut characters = literal.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            // A `]` that comes first in a class stands for itself.
            ']' if literal[..at].ends_with('[') && !literal[..at].ends_with("\\[") => {}
            ']' if literal[..at].ends_with("[^") => {}
            '[' => open_classes += 1,
            ']' => open_classes = open_classes.saturating_sub(1),
            '(' if open_classes == 0 && literal[at..].starts_with("(?&") => {
                let rest = &literal[at + 3..];
                let length = rest.find(|c| !unicode_ident::is_xid_continue(c)).unwrap_or(rest.len());
                names.extend((length > 0).then_some(at + 3..at + 3 + length));
            }
            _ => {}
        }
    }
    names
}
