//! Checks the formatter's result, so that a mistake in the formatter cannot damage a file.

use super::read::trimmed;
use crate::front::syntax::{Kind, Piece, move_docs_past_bars, piece, scan};
use crate::support::diagnostic::{Code, Problem};
use crate::support::limits;
use crate::support::source::{FileId, Span};

/// llgen could not read a larger file again.
pub fn check_size(formatted: &str) -> Result<(), Problem> {
    if formatted.len() > limits::FILE_BYTES {
        return Err(Problem::limit(
            Span::START,
            limits::FILE_BYTES,
            "bytes in one file once it is formatted",
        ));
    }
    Ok(())
}

/// Both texts must have the same tokens and the same comments.
pub fn check_same(original: &str, formatted: &str) -> Result<(), Problem> {
    let difference = first_difference(&tokens(original), &tokens(formatted))
        .or_else(|| first_difference(&comments(original), &comments(formatted)));
    difference.map_or(Ok(()), |span| {
        Err(Problem::new(Code::Unsupported, span, "formatting would change more than the layout here")
            .note("this is a bug in llgen, and the grammar is left as it is"))
    })
}

type Part<'a> = (&'a str, Span);

fn first_difference(original: &[Part], formatted: &[Part]) -> Option<Span> {
    let same = original.iter().zip(formatted).take_while(|(a, b)| a.0 == b.0).count();
    let place = original.get(same).or(original.last()).map_or(Span::START, |&(_, span)| span);
    (same < original.len().max(formatted.len())).then_some(place)
}

/// The tokens as the parser gets them, but for the optional `|` after an `=`. None if the text cannot be scanned.
fn tokens(text: &str) -> Vec<Part<'_>> {
    let mut tokens = scan(text, FileId(0)).unwrap_or_default();
    move_docs_past_bars(&mut tokens);
    tokens.dedup_by(|token, before| (before.kind, token.kind) == (Kind::Punct('='), Kind::Punct('|')));
    tokens
        .iter()
        .map(|token| (&text[token.span.start as usize..token.span.end as usize], token.span))
        .collect()
}

fn comments(text: &str) -> Vec<Part<'_>> {
    let mut comments = Vec::new();
    let mut at = 0;
    while at < text.len() {
        let (piece, length) = piece(&text[at..]);
        if piece == Piece::Comment {
            comments.push((trimmed(&text[at..at + length]), Span::new(FileId(0), at, at + length)));
        }
        at += length;
    }
    comments
}
