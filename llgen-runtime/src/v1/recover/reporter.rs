//! Puts recovery's syntax errors into words, with the `History` of the tokens as they have been repaired.

use crate::error::Error;
use crate::explain::{History, RECENT, Scene, Vocabulary, Word};
use crate::span::Span;
use crate::v1::recover::parser::Parser;
use crate::v1::unexpected::Unexpected;
use alloc::vec::Vec;

/// A syntax error, with the tokens around it as they were before its repair.
pub(super) struct Report {
    unexpected: Unexpected,
    recent: Vec<(u16, Span)>,
    next: (u16, Span),
}

/// Without a vocabulary, as parsers for earlier interfaces have none, it gives only the plain message.
pub(super) struct Reporter<'a> {
    explainer: Option<(&'a Vocabulary, History<'a>)>,
    /// How far the history has got: to the token `index`, the repair `repair`, and so many of its made-up tokens.
    index: usize,
    repair: usize,
    made_up: usize,
}

impl<'a> Reporter<'a> {
    pub(super) fn new(vocabulary: Option<&'a Vocabulary>, start: u16) -> Self {
        let explainer = vocabulary.map(|vocabulary| (vocabulary, History::new(vocabulary, start)));
        Self { explainer, index: 0, repair: 0, made_up: 0 }
    }

    /// For tokens that come after `history`.
    pub(super) fn after(history: History<'a>) -> Self {
        Self { explainer: Some((history.vocabulary, history)), index: 0, repair: 0, made_up: 0 }
    }

    pub(super) fn words(&self) -> &'static [Word] {
        self.explainer.as_ref().map_or(&[], |(vocabulary, _)| vocabulary.words)
    }

    /// The history of all repairs so far, and of the tokens up to `index` at least.
    pub(super) fn history_to<V>(
        &mut self,
        parser: &Parser<'_, '_, V>,
        index: usize,
    ) -> Option<&mut History<'a>> {
        let (history, lexed) = (&mut self.explainer.as_mut()?.1, parser.feed.tokens.lexed.borrow());
        let read = |history: &mut History<'_>, from: usize, to: usize| {
            let tokens = lexed.tokens.get(from..to).unwrap_or_default();
            for &token in tokens {
                history.take(token.kind, || lexed.span(token));
            }
        };
        // The last repair may have grown since it was seen.
        for (number, repair) in parser.repairs.0.iter().enumerate().skip(self.repair) {
            read(history, self.index, repair.deleted.start);
            let seen = if number == self.repair { self.made_up } else { 0 };
            repair.made_up[seen..].iter().for_each(|&kind| history.take(kind, Span::default));
            (self.index, self.repair, self.made_up) =
                (self.index.max(repair.deleted.end), number, repair.made_up.len());
        }
        read(history, self.index, index);
        self.index = self.index.max(index);
        Some(history)
    }

    pub(super) fn prepare<V>(&mut self, parser: &Parser<'_, '_, V>, unexpected: Unexpected) -> Report {
        let (blamed, tokens) = (unexpected.position, &parser.feed.tokens);
        let token = |index: usize| (tokens.kind(index), tokens.span(index));
        let is_explained =
            self.history_to(parser, blamed.saturating_sub(RECENT).min(parser.feed.position)).is_some();
        let recent = if is_explained { (self.index..blamed).map(token).collect() } else { Vec::new() };
        Report { unexpected, recent, next: token(blamed + 1) }
    }

    /// The real parser should have got to the error, since predicates may depend on the actions before it.
    pub(super) fn finish<V: Default>(
        &mut self,
        parser: &mut Parser<'_, '_, V>,
        Report { unexpected, recent, next }: Report,
    ) -> Error {
        let tokens = alloc::rc::Rc::clone(&parser.feed.tokens);
        let Some((vocabulary, history)) = &mut self.explainer else {
            return unexpected.error(parser.grammar.language, tokens.input);
        };
        let scene =
            Scene { input: tokens.input, recent, next, found: &|kind, span| tokens.found(kind, span) };
        vocabulary.describe(unexpected, history, scene, &mut |predicate| parser.holds(predicate))
    }
}
