//! Breaks a line of a rule that is too wide.

use super::word::{Class, Section, Word, first_overflow, tail_start};
use std::cmp::Reverse;

pub fn wrap(line: &mut [Word]) {
    if first_overflow(line).is_none() {
        return;
    }
    if let Some(tail) = tail_start(line) {
        let has_elements = line[..tail].iter().any(|word| !word.is_comment() && !word.is("|"));
        if has_elements && !line[tail].has_several_lines() {
            line[tail].start_line();
        }
    }
    let mut rest = line;
    while let Some(at) = first_overflow(rest).and_then(|overflow| best_break(rest, overflow)) {
        rest = &mut rest[at..];
        rest[0].start_line();
    }
}

/// The last place before the margin among those in the fewest groups, at a `|` if there is one. Failing that, the first
/// place after the margin.
fn best_break(line: &[Word], overflow: usize) -> Option<usize> {
    let is_allowed = |&at: &usize| can_break(&line[at - 1], &line[at]);
    let within = (1..=overflow).filter(is_allowed);
    let best = within.max_by_key(|&at| (Reverse(line[at].depth), line[at].is("|")));
    best.or_else(|| (overflow + 1..line.len()).take_while(|&at| !line[at].starts_line()).find(is_allowed))
}

/// Lines break before an element or a `|`.
fn can_break(before: &Word, word: &Word) -> bool {
    let starts_part = word.class == Class::Atom || word.is_any(&["|", "(", "$", "@", "#"]);
    let is_bound = before.is_comment() || before.is_any(&["|", "**", "++", "]"]) || before.text == "mut";
    starts_part && word.section == Section::Body && word.spaces > 0 && !is_bound
}
