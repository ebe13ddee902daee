//! The text that a completion replaces.

use crate::error::Vocabulary;
use crate::lex::{INVALID, Lexicon, SKIPPED};
use crate::text::{Span, is_word, text_start};
use crate::tree::{Leaf, span_of};

pub struct Word {
    pub span: Span,
    pub is_in_comment: bool,
}

/// `leaves` go at least to the end of the word at `offset`.
pub(super) fn at(
    vocabulary: &Vocabulary<'_>,
    lexicon: &Lexicon<'_>,
    input: &str,
    leaves: &[Leaf],
    offset: usize,
) -> Word {
    let outside_comments = |span: Span| Word { span, is_in_comment: false };
    let here = Span { start: offset, end: offset };
    let index = leaves.partition_point(|leaf| leaf.end() < offset);
    let Some(leaf) = leaves.get(index).filter(|_| offset > text_start(input)) else {
        return outside_comments(here);
    };
    let span_at = |index: usize| span_of(leaves, index as u32, index as u32 + 1);
    let (kind, span) = (leaf.kind(), span_at(index));
    let text = &input[span.range()];
    let info = &lexicon.tokens[usize::from(kind)];
    if kind == SKIPPED || info.is_skip {
        // A comment without a closer, as a line comment is, goes on when more is typed at its end.
        let has_closer = text.ends_with('\n')
            || info.is_delimited
            || vocabulary.multipart.iter().any(|each| each.kind == kind);
        let is_comment = !text.trim().is_empty() && !info.joins;
        return Word { span: here, is_in_comment: is_comment && (offset < span.end || !has_closer) };
    }
    if !text.chars().all(is_word) {
        let is_unfinished = offset < span.end || text.ends_with(is_word) || kind == INVALID;
        return outside_comments(if is_unfinished { span } else { here });
    }
    // Half a keyword may be invalid text, in several pieces.
    let is_piece = |&index: &usize| {
        leaves[index].kind() == INVALID && input[span_at(index).range()].chars().all(is_word)
    };
    let first = (1..index).rev().take_while(is_piece).last().unwrap_or(index);
    let last = (index + 1..leaves.len()).take_while(is_piece).last().unwrap_or(index);
    outside_comments(Span { start: span_at(first).start, end: span_at(last).end })
}
