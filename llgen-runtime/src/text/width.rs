//! How many columns text takes on a terminal.

use super::width_tables::{WIDE, ZERO_WIDTH};

const JOINER: char = '\u{200d}';

/// The width of text without control characters. An emoji sequence counts as one emoji.
pub(crate) fn width(text: &str) -> usize {
    // `base` is the latest character that takes up room, and `last` is the width of its sequence so far.
    let (mut total, mut base, mut last, mut previous) = (0, ' ', 0, ' ');
    for c in text.chars() {
        match c {
            // These select the emoji form and the text form of a symbol.
            '\u{fe0f}' if previous == base && (is_pictograph(base) || has_emoji_form(base)) => last = 2,
            '\u{fe0e}' if previous == base && is_pictograph(base) => last = 1,
            // A skin tone.
            '\u{1f3fb}'..='\u{1f3ff}' if is_pictograph(previous) => last = 2,
            _ if previous == JOINER && is_pictograph(base) && is_pictograph(c) => {}
            _ if contains(ZERO_WIDTH, c) => {}
            _ => (total, base, last) = (total + last, c, if contains(WIDE, c) { 2 } else { 1 }),
        }
        previous = c;
    }
    total + last
}

/// Whether `c` is in a block of emoji and similar symbols.
fn is_pictograph(c: char) -> bool {
    matches!(c, '\u{2190}'..='\u{2bff}' | '\u{1f000}'..='\u{1f1ff}' | '\u{1f300}'..='\u{1faff}')
}

/// The narrow characters outside those blocks that have an emoji form.
fn has_emoji_form(c: char) -> bool {
    matches!(c, '#' | '*' | '0'..='9' | '©' | '®' | '‼' | '⁉' | '™' | 'ℹ')
}

fn contains(inversion_list: &[u32], c: char) -> bool {
    inversion_list.partition_point(|&bound| bound <= u32::from(c)) % 2 == 1
}
