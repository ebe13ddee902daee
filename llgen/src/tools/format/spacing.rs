//! Decides from two neighbours whether a space stands between them, and whether the author's line break stays.

use super::word::{Class, Section, Word};

pub fn apply(words: &mut [Word]) {
    let mut is_started = false;
    for at in 0..words.len() {
        let word = words[at];
        if is_started {
            let before = words[at - 1];
            words[at].spaces = usize::from(has_space(&before, &word));
            words[at].breaks = word.breaks.min(most_breaks(&before, &words[at]));
        } else if word.is("}") {
            words[at].breaks = 1;
        }
        is_started |= !word.is_comment();
    }
}

fn has_space(before: &Word, word: &Word) -> bool {
    if word.is_comment() {
        return true;
    }
    // Without the space, `x* *` would have the one token `**`.
    if before.is_any(&["*", "+"]) && word.text == before.text {
        return true;
    }
    let is_after_label = before.is(":") && before.section == Section::Body;
    let is_parameter_list = before.text == "grammar" && word.class == Class::Rust;
    let is_argument_list = word.is("(") && word.section == Section::Attribute;
    !(before.is_any(&["(", "[", "<", "#", "!", "$", "@", "~"])
        || word.is_any(&[")", "]", "<", ">", ",", ";", ":", "?", "*", "+"])
        || is_after_label
        || is_parameter_list
        || is_argument_list
        || looks_like_count(before, word))
}

/// `x{2}` gets a warning that it is no repetition. A space would silence that, and leave the mistake.
fn looks_like_count(before: &Word, word: &Word) -> bool {
    let is_attached = word.class == Class::Block && word.written.gap == 0;
    let ends_element = before.class == Class::Atom || before.is_any(&[")", ">", "?", "*", "+"]);
    let inside = word.text.trim_matches(['{', '}']);
    is_attached
        && ends_element
        && !inside.is_empty()
        && inside.chars().all(|c| c.is_ascii_digit() || c == ',')
}

/// 0 joins two lines, and 2 allows a blank line between them.
fn most_breaks(before: &Word, word: &Word) -> usize {
    if before.is_comment() || word.is_comment() || word.is_rule_bar() {
        return if before.is("=") { 1 } else { 2 };
    }
    let is_kept = match word.section {
        Section::Head => before.is("]"),
        Section::Naming => false,
        Section::Attribute => before.is_any(&["(", ","]) || word.is(")"),
        Section::Body => {
            let is_predicate = before.text == "if" && word.class == Class::Block;
            before.is("(") || word.is(")") || word.spaces > 0 && !is_predicate
        }
    };
    usize::from(is_kept)
}
