//! Splits any text into the lexemes that the index needs.

use crate::front::syntax::{Piece, doc_text, piece};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Word,
    Literal,
    Doc,
    Sign(char),
    /// `=>`
    Naming,
    Other,
}

#[derive(Clone)]
pub struct Lexeme {
    pub class: Class,
    pub range: Range<usize>,
    pub starts_line: bool,
}

/// The lexemes, and whether a quote or a bracket is missing. If one is, no string is taken to go past its line.
/// `unclosed` gets the text that an open string or comment may have taken wrongly.
pub fn split(text: &str, unclosed: &mut Vec<Range<usize>>) -> (Vec<Lexeme>, bool) {
    match scan(text, false, unclosed).filter(|lexemes| is_balanced(lexemes)) {
        Some(lexemes) => (lexemes, false),
        None => (scan(text, true, unclosed).unwrap_or_default(), true),
    }
}

/// `None` if a string or a comment is not closed, unless that is expected.
fn scan(text: &str, is_damaged: bool, unclosed: &mut Vec<Range<usize>>) -> Option<Vec<Lexeme>> {
    let mut lexemes = Vec::new();
    let mut at = 0;
    let mut line_end = 0;
    let mut starts_line = true;
    while at < text.len() {
        if line_end <= at {
            line_end = text[at..].find('\n').map_or(text.len(), |length| at + length + 1);
        }
        let rest =
            if is_damaged && !text[at..].starts_with("/*") { &text[at..line_end] } else { &text[at..] };
        let (class, length) = match piece(rest) {
            (Piece::Unclosed(_), _) if !is_damaged => return None,
            (Piece::Unclosed("comment"), _) => {
                unclosed.push(at..text.len());
                (None, rest.len())
            }
            // Any earlier quote on the line may be the one that lacks its partner.
            (Piece::Unclosed(_), _) => {
                unclosed.push(text[..at].rfind('\n').map_or(0, |before| before + 1)..line_end);
                (Some(Class::Literal), rest.trim_end().len())
            }
            (Piece::Comment, length) if doc_text(&rest[..length]).is_some() => (Some(Class::Doc), length),
            (Piece::Space | Piece::Comment, length) => (None, length),
            (Piece::Word, length) => (Some(Class::Word), length),
            (Piece::Literal, length) => (Some(Class::Literal), length),
            (Piece::Lifetime, length) => (Some(Class::Other), length),
            _ if rest.starts_with("=>") => (Some(Class::Naming), 2),
            _ if rest.starts_with("::") || rest.starts_with("->") => (Some(Class::Other), 2),
            (Piece::Punct(sign), length) => (Some(Class::Sign(sign)), length),
        };
        lexemes.extend(class.map(|class| Lexeme { class, range: at..at + length, starts_line }));
        starts_line = class.is_none() && (starts_line || rest[..length].contains('\n'));
        at += length;
    }
    Some(lexemes)
}

fn is_balanced(lexemes: &[Lexeme]) -> bool {
    let count = |sign: char| lexemes.iter().filter(|lexeme| lexeme.class == Class::Sign(sign)).count();
    [('(', ')'), ('[', ']'), ('{', '}')].into_iter().all(|(open, close)| count(open) == count(close))
}
