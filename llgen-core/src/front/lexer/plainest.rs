//! The text that people would write first for a regex.

use regex_syntax::hir::{Class, Hir, HirKind};

/// The most bytes that a repetition in an example may have.
const LONGEST: usize = 256;

/// Characters in the order in which they are preferred, given a favourite letter and digit.
pub fn readable(favourites: &str) -> impl Iterator<Item = char> {
    let (letter, others) = favourites.split_at(1);
    let letters = letter.chars().chain('a'..='z').chain(others.chars()).chain('A'..='Z');
    letters.chain('0'..='9').chain('!'..='~').chain([' ', '\n', 'é'])
}

pub fn plainest(hir: &Hir, favourites: &str) -> Option<String> {
    let first_of = |ranges: Vec<(char, char)>| {
        let has = |c: &char| ranges.iter().any(|&(low, high)| (low..=high).contains(c));
        readable(favourites).find(has).or(ranges.first().map(|range| range.0)).map(String::from)
    };
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => Some(String::new()),
        HirKind::Literal(literal) => Some(String::from_utf8_lossy(&literal.0).into_owned()),
        HirKind::Class(Class::Unicode(class)) => {
            first_of(class.iter().map(|each| (each.start(), each.end())).collect())
        }
        HirKind::Class(Class::Bytes(class)) => {
            first_of(class.iter().map(|each| (each.start().into(), each.end().into())).collect())
        }
        HirKind::Repetition(repetition) if repetition.min == 0 => Some(String::new()),
        HirKind::Repetition(repetition) if repetition.min as usize > LONGEST => None,
        HirKind::Repetition(repetition) => {
            Some(plainest(&repetition.sub, favourites)?.repeat(repetition.min as usize))
                .filter(|text| text.len() <= LONGEST)
        }
        HirKind::Capture(capture) => plainest(&capture.sub, favourites),
        HirKind::Concat(parts) => parts.iter().map(|part| plainest(part, favourites)).collect(),
        HirKind::Alternation(choices) => {
            choices.iter().filter_map(|choice| plainest(choice, favourites)).min_by_key(String::len)
        }
    }
}
