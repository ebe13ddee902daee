//! What llgen's language server needs to keep up with typing in a long text.

use crate::error::Error;
use crate::explain::is_word;
use crate::span::Span;
use crate::tree::Leaf;
use crate::v1::{Feed, Progress, Request};
use crate::v3::{Recovery, Tokenizer, on_demand};
use alloc::vec::Vec;

/// The fewest bytes from one checkpoint to the next. There are more if they are large, which keeps memory linear.
const GAP: usize = 4_096;
const BYTES_FOR_AN_ENTRY: usize = 16;

/// The first `most` errors that `Recovery::tree` gives, without the cost of a tree. Also gives where the last token or
/// skip of the text starts, which tells whether an `#[extend]` token has taken the rest.
pub fn errors<'input>(
    recovery: &Recovery,
    start: u16,
    most: usize,
    feed: Feed<'input, ()>,
    mut act: impl FnMut(&mut Feed<'input, ()>, Request<'_, ()>) -> Option<bool>,
) -> (Vec<Error>, usize) {
    recovery.resilient.errors(recovery.vocabulary, start, most, feed, &mut act)
}

/// A place in a text from which parsing can go on. It holds for any text that has the same first `extent` bytes.
pub struct Checkpoint {
    progress: Progress,
    lexer: Tokenizer<'static>,
    /// How far the lexer, scans and repairs may have read. It is past the end if they have seen the end.
    pub extent: usize,
}

impl Checkpoint {
    /// At the start of the text that `lexer` was made for. `start` is the first step of the entry.
    pub fn first(recovery: &Recovery, start: u16, lexer: Tokenizer<'static>) -> Self {
        Self { progress: Progress::new(recovery.vocabulary, start), extent: lexer.extent(), lexer }
    }

    /// `None` near the end of the text.
    pub fn next(&self, recovery: &Recovery, input: &str) -> Option<Self> {
        let size = BYTES_FOR_AN_ENTRY * (self.progress.size() + self.lexer.size());
        // Without its memos, the lexer would read up to the extent again for each checkpoint before that.
        let mut gap = GAP.max(size).max(self.extent - self.lexer.offset);
        loop {
            let (lexer, until) = (self.lexer.without_memos(), self.lexer.offset + gap);
            (until < input.len()).then_some(())?;
            let (progress, lexer) =
                self.progress.advanced(&recovery.resilient, on_demand(input, lexer), until)?;
            if lexer.offset > self.lexer.offset {
                let extent = self.extent.max(lexer.extent());
                return Some(Self { progress, lexer: lexer.without_memos(), extent });
            }
            // Parsing has stopped before a mistake that follows a long token or scan.
            gap = (2 * gap).max(lexer.extent() - lexer.offset);
        }
    }

    /// The text that a completion at `offset` replaces, and the keywords and punctuation that can stand there. Unless this is
    /// the first checkpoint, `offset` must not be less than `extent`.
    pub fn complete(&self, recovery: &Recovery, input: &str, offset: usize) -> (Span, Vec<&'static str>) {
        let (offset, leaves) = self.leaves(recovery, input, offset);
        let (span, is_in_comment) = recovery.replaced(self.lexer.lexicon, input, &leaves, offset);
        (span, if is_in_comment { Vec::new() } else { self.texts_at(recovery, input, span.start) })
    }

    /// The cursor for `offset`, and the leaves at least up to the end of the word there.
    fn leaves(&self, recovery: &Recovery, input: &str, offset: usize) -> (usize, Vec<Leaf>) {
        let offset = Recovery::cursor(input, offset);
        let word = Span {
            start: input[..offset].trim_end_matches(is_word).len(),
            end: input.len() - input[offset..].trim_start_matches(is_word).len(),
        };
        (
            offset,
            self.progress.leaves(&recovery.resilient, on_demand(input, self.lexer.without_memos()), word),
        )
    }

    /// The signs that the text before `offset` is only the start of, as `-` is of `->`, and where that text begins.
    pub fn longer_signs(
        &self,
        recovery: &Recovery,
        input: &str,
        offset: usize,
    ) -> Option<(usize, Vec<&'static str>)> {
        let before = input.get(..offset).filter(|before| !before.ends_with(is_word))?;
        let texts = recovery.vocabulary.words.iter().map(|word| word.text);
        let prefixes = texts.flat_map(|text| text.char_indices().skip(1).map(move |(at, _)| &text[..at]));
        let typed = prefixes.filter(|prefix| before.ends_with(prefix)).max_by_key(|prefix| prefix.len())?;
        let (start, (offset, leaves)) = (offset - typed.len(), self.leaves(recovery, input, offset));
        let (span, is_in_comment) = recovery.replaced(self.lexer.lexicon, input, &leaves, offset);
        let starts_token = leaves.iter().any(|leaf| leaf.end() == start);
        (starts_token && span.start == offset && !is_in_comment).then_some(())?;
        let mut texts = self.texts_at(recovery, input, start);
        texts.retain(|text| text.starts_with(typed) && *text != typed);
        Some((start, texts))
    }

    /// The keywords and punctuation that can start at `offset`.
    fn texts_at(&self, recovery: &Recovery, input: &str, offset: usize) -> Vec<&'static str> {
        let feed = on_demand(&input[..offset.max(self.lexer.offset)], self.lexer.for_prefix());
        let allowed = self.progress.allowed_at_end(&recovery.resilient, feed, &self.lexer.lexicon.closers());
        let texts = recovery.in_order(&allowed).map(|kind| recovery.vocabulary.words[usize::from(kind)].text);
        texts.filter(|text| !text.trim().is_empty()).collect()
    }
}
