//! Lines up the alternatives of a rule: their elements after operator attributes, and their tails.

use super::word::{
    Section, Word, Written, end_column, first_overflow, lines, tail_start, without_final_comments,
};
use super::{INDENT, WIDTH};
use std::cmp::Reverse;

/// Across more spaces than this, the eye loses the line.
const MOST_PADDING: usize = 40;

pub fn align(body: &mut [Word]) {
    if body.first().is_some_and(Word::is_rule_bar) {
        let tail_indent = body[0].indent + INDENT;
        let is_one_alternative = |line: &&mut [Word]| !line[1..].iter().any(Word::is_rule_bar);
        let mut lines: Vec<&mut [Word]> = lines(body).filter(is_one_alternative).collect();
        align_elements(&mut lines);
        align_tails(&mut lines, tail_indent);
    }
}

fn align_elements(lines: &mut [&mut [Word]]) {
    let start_column = |line: &[Word]| Some(end_column(&line[..after_operator_attribute(line)?]) + 1);
    let Some(column) = lines.iter().filter_map(|line| start_column(line)).max() else { return };
    for line in lines {
        if let Some(first) = after_operator_attribute(line) {
            line[first].spaces = column - end_column(&line[..first]);
            if first_overflow(line).is_some() {
                line[first].spaces = 1;
            }
        }
    }
}

/// The first element, if the line starts with a single attribute that has arguments, such as `| #[left(1)]`.
fn after_operator_attribute(line: &[Word]) -> Option<usize> {
    let [bar, hash, rest @ ..] = line else { return None };
    let length = rest.iter().position(|word| word.section != Section::Attribute)?;
    let attribute = &rest[..length];
    let next = &rest[length];
    let has_arguments = attribute.iter().any(|word| word.is("("));
    let is_element = !next.is_comment() && !next.is_any(&["#", ";"]) && tail_start(line) != Some(length + 2);
    (bar.is_rule_bar() && hash.is("#") && has_arguments && is_element).then_some(length + 2)
}

/// The action or `=> Name` in a line.
struct Tail {
    at: usize,
    /// The column at which the words before it end.
    after: usize,
    width: usize,
    written: Written,
}

impl Tail {
    fn of(line: &[Word]) -> Option<Self> {
        let line = without_final_comments(line);
        let at = tail_start(line).filter(|_| !line.iter().any(Word::has_several_lines))?;
        let after = end_column(&line[..at]);
        let width = end_column(line) - line[at].column(after);
        Some(Self { at, after, width, written: line[at].written })
    }

    fn fits_at(&self, column: usize) -> bool {
        self.after < column && column + self.width <= WIDTH
    }
}

/// A tail that starts a line goes to the column of the others, or else to `tail_indent`.
fn align_tails(lines: &mut [&mut [Word]], tail_indent: usize) {
    let tails: Vec<Option<Tail>> = lines.iter().map(|line| Tail::of(line)).collect();
    let beside_elements: Vec<&Tail> = tails.iter().flatten().filter(|tail| tail.at > 0).collect();
    let column = authors_column(&beside_elements).or_else(|| best_column(&beside_elements));
    for (line, tail) in lines.iter_mut().zip(&tails) {
        let Some(tail) = tail else { continue };
        let column = column.filter(|&column| tail.fits_at(column));
        line[tail.at].indent = column.unwrap_or(tail_indent);
        line[tail.at].spaces = column.map_or(1, |column| column - tail.after);
    }
}

/// Tails that are in line already stay where they are, so that shortening one alternative does not move them all.
fn authors_column(tails: &[&Tail]) -> Option<usize> {
    let is_padded = |tail: &Tail| tail.written.gap > 1 && tail.written.column > tail.after + 1;
    let column =
        tails.iter().find(|tail| is_padded(tail) && tail.fits_at(tail.written.column))?.written.column;
    let fitting = || tails.iter().filter(|tail| tail.fits_at(column));
    (fitting().count() > 1 && fitting().all(|tail| tail.written.column == column)).then_some(column)
}

/// The leftmost column that suits the most tails.
fn best_column(tails: &[&Tail]) -> Option<usize> {
    let suited = |column: usize| {
        tails.iter().filter(|tail| tail.fits_at(column) && column - tail.after <= MOST_PADDING).count()
    };
    (0..WIDTH).filter(|&column| suited(column) > 0).min_by_key(|&column| Reverse(suited(column)))
}
