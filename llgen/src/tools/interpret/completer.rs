//! Completion in a text that keeps changing. It parses only from a checkpoint shortly before the cursor.

use llgen_runtime::__private::editor::Checkpoint;
use llgen_runtime::__private::v3 as runtime;
use std::ops::Range;
use std::sync::Arc;

/// Parsing this many bytes takes no longer than making another checkpoint.
const NEAR: usize = 8_192;

/// A grammar's tables for one entry.
#[derive(Clone, Copy)]
pub struct Completer {
    pub(super) recovery: &'static runtime::Recovery,
    pub(super) lexicon: &'static runtime::Lexicon<'static>,
    pub(super) matcher: &'static dyn runtime::Matcher,
    pub(super) start: u16,
}

/// A text, with checkpoints as far as it has been parsed.
pub struct Draft {
    completer: Completer,
    text: Arc<str>,
    /// In order, and never empty.
    checkpoints: Vec<Checkpoint>,
    has_all_checkpoints: bool,
}

/// The keywords and the punctuation that can take the place of `span`.
#[derive(Debug, PartialEq, Eq)]
pub struct Completion {
    pub span: Range<usize>,
    pub texts: Vec<&'static str>,
}

impl Completer {
    pub fn draft(self, text: Arc<str>) -> Draft {
        let lexer = runtime::Tokenizer::new(self.lexicon, self.matcher, self.start, &text);
        let checkpoints = vec![Checkpoint::first(self.recovery, self.start, lexer)];
        Draft { completer: self, text, checkpoints, has_all_checkpoints: false }
    }
}

impl Draft {
    /// Keeps the checkpoints that the change cannot affect.
    pub fn change(&mut self, text: &Arc<str>) {
        if self.text == *text {
            return;
        }
        let unchanged = self.text.bytes().zip(text.bytes()).take_while(|(old, new)| old == new).count();
        self.checkpoints.truncate(self.count_within(unchanged));
        (self.text, self.has_all_checkpoints) = (text.clone(), false);
        if self.checkpoints.is_empty() {
            *self = self.completer.draft(text.clone());
        }
    }

    pub fn has_all_checkpoints(&self) -> bool {
        self.has_all_checkpoints
    }

    /// Parses a few thousand bytes more.
    pub fn advance(&mut self) {
        let next = self.checkpoints.last().and_then(|last| last.next(self.completer.recovery, &self.text));
        self.has_all_checkpoints = next.is_none();
        self.checkpoints.extend(next);
    }

    /// What an editor should offer, each with the text that it replaces. That never spans lines.
    pub fn offers(&mut self, offset: usize) -> Vec<(Range<usize>, &'static str)> {
        let Completion { mut span, mut texts } = self.complete(offset);
        let (text, recovery) = (self.text.clone(), self.completer.recovery);
        let (start, signs) =
            self.checkpoint(offset).longer_signs(recovery, &text, offset).unwrap_or_default();
        // Editors filter by the word that is typed. Other text, such as a string, gives way only to what it starts.
        if !text[span.clone()].chars().all(|c| c.is_alphanumeric() || c == '_') {
            let typed = text.get(span.start..offset).unwrap_or_default();
            texts.retain(|offer| offer.starts_with(typed) && !typed.contains(['\r', '\n']));
            if text[span.clone()].contains(char::is_whitespace) {
                span.end = offset;
            }
        }
        let signs = signs.into_iter().map(|sign| (start..offset, sign));
        signs.chain(texts.into_iter().map(|offer| (span.clone(), offer))).collect()
    }

    /// What `complete_*` would give.
    pub fn complete(&mut self, offset: usize) -> Completion {
        let (text, recovery) = (self.text.clone(), self.completer.recovery);
        let (span, mut texts) = self.checkpoint(offset).complete(recovery, &text, offset);
        texts.dedup();
        Completion { span: span.range(), texts }
    }

    fn checkpoint(&mut self, offset: usize) -> &Checkpoint {
        let far = offset.saturating_sub(NEAR);
        while !self.has_all_checkpoints && self.count_within(far) == self.checkpoints.len() {
            self.advance();
        }
        // The first that is near enough, so that the answer is the same whether or not later ones have been made.
        &self.checkpoints[self.count_within(far).min(self.count_within(offset).saturating_sub(1))]
    }

    /// How many checkpoints depend on no text from `offset` on.
    fn count_within(&self, offset: usize) -> usize {
        self.checkpoints.partition_point(|checkpoint| checkpoint.extent <= offset)
    }
}
