//! What checking the lexer against the rules needs to know about each regex taken alone. The automaton cannot tell,
//! since it has only the token that wins.

use super::dfa::{Dfa, Losses};
use super::regex::Regex;
use crate::front::grammar::Grammar;
use crate::support::bnf::TokenId;
use regex_syntax::hir::{Class, Hir, HirKind};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most bytes that a repetition in an example may have.
const LONGEST: usize = 256;

#[derive(Debug, Default)]
pub struct Overlaps {
    /// The text that people would write first for each token, whichever token that is lexed as.
    pub plainest: FxHashMap<TokenId, String>,
    /// The tokens whose texts have a bounded length.
    pub bounded: FxHashSet<TokenId>,
    pub ties: Vec<Tie>,
}

/// A text that two regexes match.
#[derive(Debug)]
pub struct Tie {
    pub winner: TokenId,
    pub loser: TokenId,
    pub text: String,
}

impl Overlaps {
    /// `regexes` has each token without its anchors and conditions.
    pub fn new(grammar: &Grammar, regexes: &[Regex], dfa: &Dfa, losses: &Losses) -> Self {
        let literals: FxHashSet<&str> = grammar.tokens.iter().filter_map(|token| token.text()).collect();
        let mut overlaps = Self::default();
        for Regex { token, hir, .. } in regexes {
            let mut texts =
                ["x1", "y2", "z3", "q7"].into_iter().filter_map(|favourites| plainest(hir, favourites));
            let text = grammar.tokens[*token].text().map(str::to_owned);
            let text = text.or_else(|| texts.find(|text| !literals.contains(text.as_str())));
            overlaps.plainest.extend(text.map(|text| (*token, text)));
            overlaps.bounded.extend(hir.properties().maximum_len().map(|_| *token));
        }
        let mut paths = None;
        for (&(loser, winner), &state) in losses {
            if grammar.tokens[winner].text().is_none() && !grammar.tokens[loser].is_skip {
                let text = paths.get_or_insert_with(|| dfa.paths()).text_to(state);
                overlaps.ties.push(Tie { winner, loser, text });
            }
        }
        overlaps
    }
}

/// Characters in the order in which they are preferred, given a favourite letter and digit.
fn readable(favourites: &str) -> impl Iterator<Item = char> {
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
