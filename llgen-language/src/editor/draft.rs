//! Completion in a text that keeps changing. It parses only from a checkpoint shortly before the cursor.

use crate::language::Language;
use llgen_runtime::__private::tools::{Checkpoint, END, Recovery, Tokenizer, is_word};
use std::ops::Range;
use std::sync::Arc;

/// Parsing this many bytes takes no longer than making another checkpoint.
const NEAR: usize = 8_192;

/// A text, with checkpoints as far as it has been parsed.
pub struct Draft {
    language: Language,
    text: Arc<str>,
    /// In order, and never empty.
    checkpoints: Vec<Checkpoint>,
    has_all_checkpoints: bool,
}

/// The keywords and the punctuation that can take the place of `span`.
#[derive(Debug, PartialEq, Eq)]
pub struct Completion {
    pub span: Range<usize>,
    pub texts: Vec<String>,
}

impl Draft {
    pub fn new(language: Language, text: Arc<str>) -> Self {
        let first = language.lend(&text, |recovery, lexer, start| Checkpoint::first(recovery, start, lexer));
        Self { language, text, checkpoints: vec![first], has_all_checkpoints: false }
    }

    /// What `earlier` knows is kept, unless it is of another grammar.
    pub fn after(earlier: Option<Self>, language: &Language, text: &Arc<str>) -> Self {
        let Some(mut draft) = earlier.filter(|draft| draft.language.is_same(language)) else {
            return Self::new(language.clone(), text.clone());
        };
        draft.change(text);
        draft
    }

    /// Keeps the checkpoints that the change cannot affect.
    pub fn change(&mut self, text: &Arc<str>) {
        if self.text == *text {
            return;
        }
        let unchanged = self.text.bytes().zip(text.bytes()).take_while(|(old, new)| old == new).count();
        self.checkpoints.truncate(self.count_within(unchanged));
        self.text = text.clone();
        self.has_all_checkpoints = false;
        if self.checkpoints.is_empty() {
            *self = Self::new(self.language.clone(), text.clone());
        }
    }

    pub fn has_all_checkpoints(&self) -> bool {
        self.has_all_checkpoints
    }

    /// Parses a few thousand bytes more.
    pub fn advance(&mut self) {
        let next = self
            .lend(self.checkpoints.len() - 1, |last, recovery, lexer| last.next(recovery, lexer, &self.text));
        self.has_all_checkpoints = next.is_none();
        self.checkpoints.extend(next);
    }

    /// What an editor should offer, each with the text that it replaces. That never spans lines.
    pub fn offers(&mut self, offset: usize) -> Vec<(Range<usize>, String)> {
        let Completion { mut span, mut texts } = self.complete(offset);
        let signs = self.longer_signs(offset).unwrap_or_default();
        // Editors filter by the word that is typed. Other text, such as a string, gives way only to what it starts.
        if !self.text[span.clone()].chars().all(is_word) {
            let typed = self.text.get(span.start..offset).unwrap_or_default();
            texts.retain(|offer| offer.starts_with(typed) && !typed.contains(['\r', '\n']));
            if self.text[span.clone()].contains(char::is_whitespace) {
                span.end = offset;
            }
        }
        signs.into_iter().chain(texts.into_iter().map(|offer| (span.clone(), offer))).collect()
    }

    /// What `complete_*` would give.
    pub fn complete(&mut self, offset: usize) -> Completion {
        let checkpoint = self.checkpoint(offset);
        self.complete_from(checkpoint, offset)
    }

    pub fn complete_from(&self, checkpoint: usize, offset: usize) -> Completion {
        let word =
            self.lend(checkpoint, |from, recovery, lexer| from.word_at(recovery, lexer, &self.text, offset));
        let texts = if word.is_in_comment { Vec::new() } else { self.texts_at(checkpoint, word.span.start) };
        Completion { span: word.span.range(), texts }
    }

    /// What a name would replace at `offset`. `None` in a comment, or where only fixed text can stand.
    pub fn place_for_name(&mut self, offset: usize) -> Option<Range<usize>> {
        if self.language.description.namespaces.is_empty() {
            return None;
        }
        let checkpoint = self.checkpoint(offset);
        let (word, kinds) = self.lend(checkpoint, |from, recovery, lexer| {
            let word = from.word_at(recovery, lexer, &self.text, offset);
            let kinds = from.tokens_at(recovery, lexer, &self.text, word.span.start);
            (word, kinds)
        });
        let is_free = |&kind: &u16| kind != END && self.language.description.token(kind).text.is_empty();
        let is_in_line = !self.text[word.span.range()].contains(['\r', '\n']);
        (!word.is_in_comment && is_in_line && kinds.iter().any(is_free)).then(|| word.span.range())
    }

    /// The signs that the text before `offset` is only the start of, as `-` is of `->`.
    fn longer_signs(&mut self, offset: usize) -> Option<Vec<(Range<usize>, String)>> {
        let checkpoint = self.checkpoint(offset);
        let before = self.text.get(..offset).filter(|before| !before.ends_with(is_word))?;
        let texts = self.language.description.tokens().iter().map(|token| token.text.as_str());
        let prefixes = texts.flat_map(|text| text.char_indices().skip(1).map(move |(at, _)| &text[..at]));
        let typed = prefixes.filter(|prefix| before.ends_with(prefix)).max_by_key(|prefix| prefix.len())?;
        let start = offset - typed.len();
        let is_whole = self.lend(checkpoint, |from, recovery, lexer| {
            let word = from.word_at(recovery, lexer, &self.text, offset);
            word.span.start == offset
                && !word.is_in_comment
                && from.is_between_leaves(recovery, lexer, &self.text, start)
        });
        let texts = if is_whole { self.texts_at(checkpoint, start) } else { Vec::new() };
        let longer = texts.into_iter().filter(|text| text.starts_with(typed) && text != typed);
        Some(longer.map(|sign| (start..offset, sign)).collect())
    }

    /// The keywords and punctuation that can start at `offset`.
    fn texts_at(&self, checkpoint: usize, offset: usize) -> Vec<String> {
        let kinds = self
            .lend(checkpoint, |from, recovery, lexer| from.tokens_at(recovery, lexer, &self.text, offset));
        let texts = kinds.into_iter().map(|kind| self.language.description.token(kind).text.as_str());
        let mut texts: Vec<String> = texts.filter(|text| !text.trim().is_empty()).map(String::from).collect();
        texts.dedup();
        texts
    }

    fn lend<T>(
        &self,
        checkpoint: usize,
        work: impl FnOnce(&Checkpoint, &Recovery<'_>, &Tokenizer<'_>) -> T,
    ) -> T {
        self.language
            .lend(&self.text, |recovery, lexer, _| work(&self.checkpoints[checkpoint], recovery, lexer))
    }

    /// The number of the checkpoint to complete from.
    fn checkpoint(&mut self, offset: usize) -> usize {
        let far = offset.saturating_sub(NEAR);
        while !self.has_all_checkpoints && self.count_within(far) == self.checkpoints.len() {
            self.advance();
        }
        // The first that is near enough, so that the answer is the same whether or not later ones have been made.
        self.count_within(far).min(self.count_within(offset).saturating_sub(1))
    }

    /// How many checkpoints depend on no text from `offset` on.
    fn count_within(&self, offset: usize) -> usize {
        self.checkpoints.partition_point(|checkpoint| checkpoint.extent <= offset)
    }
}
