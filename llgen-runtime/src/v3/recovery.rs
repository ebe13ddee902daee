//! What `recover_*`, `tree_*` and `complete_*` call.

use crate::completion::{Candidate, Completion};
use crate::error::Error;
use crate::explain::{Vocabulary, is_word};
use crate::span::{Span, boundary, text_start};
use crate::tree::{Leaf, Tree, span_of};
use crate::v1::{END, Feed, INVALID, Label, Lexer, Request, Resilient, SKIPPED};
use crate::v3::lexicon::Lexicon;
use crate::v3::relex::Relexer;
use crate::v3::tokenizer::Tokenizer;
use alloc::boxed::Box;
use alloc::vec::Vec;

pub struct Recovery {
    pub resilient: Resilient,
    pub vocabulary: &'static Vocabulary,
}

/// The tokens of a lexer without state.
pub fn lexed<L: Lexer>(input: &str, lexer: L) -> Feed<'_, L::Value> {
    Feed::new(input, lexer)
}

/// The tokens of a `Tokenizer`, which lexes again after a repair and tells one skip from another.
pub fn on_demand<'input>(input: &'input str, lexer: Tokenizer<'static>) -> Feed<'input, ()> {
    Feed::on_demand(input, Box::new(Relexer::new(lexer, 0)))
}

impl Recovery {
    /// As `Resilient::recover`.
    pub fn recover<'input, V: Default>(
        &self,
        start: u16,
        feed: Feed<'input, V>,
        mut act: impl FnMut(&mut Feed<'input, V>, Request<'_, V>) -> Option<bool>,
    ) -> (bool, Vec<Error>) {
        self.resilient.recover_from(Some(self.vocabulary), start, feed, &mut act)
    }

    /// As `Resilient::tree`.
    pub fn tree<'input, V: Default, K>(
        &self,
        start: u16,
        feed: Feed<'input, V>,
        mut act: impl FnMut(&mut Feed<'input, V>, Request<'_, V>) -> Option<bool>,
        kind: impl Fn(Label) -> K,
    ) -> (Tree<'input, K>, Vec<Error>) {
        self.resilient.tree_from(Some(self.vocabulary), start, feed, &mut act, kind)
    }

    /// Parses the input up to the word at `offset`, and asks the grammar what can follow.
    pub fn complete<'input, K>(
        &self,
        start: u16,
        (input, offset): (&'input str, usize),
        lexer: Tokenizer<'static>,
        mut act: impl FnMut(&mut Feed<'input, ()>, Request<'_, ()>) -> Option<bool>,
        kind: impl Fn(Label) -> K,
    ) -> Completion<K> {
        let (lexicon, offset) = (lexer.lexicon, Self::cursor(input, offset));
        // With repairs, so that a mistake before the offset does not leave the lexer in the wrong mode.
        let leaves = self.resilient.leaves(start, on_demand(input, lexer.clone()));
        let (span, is_in_comment) = self.replaced(lexicon, input, &leaves, offset);
        let feed = on_demand(&input[..span.start], lexer.for_prefix());
        let (rules, allowed) =
            self.resilient.end_of_prefix(self.vocabulary, start, feed, &mut act, &lexicon.closers());
        let Vocabulary { language, words, .. } = self.vocabulary;
        let tokens = self.in_order(&allowed).filter(|_| !is_in_comment);
        let candidate = |token: u16| Candidate {
            kind: kind(Label::Token(token)),
            text: Some(words[usize::from(token)].text).filter(|text| !text.is_empty()),
            name: language.names[usize::from(token)],
        };
        let (tokens, rules) = (
            tokens.map(candidate).collect(),
            rules.into_iter().map(|rule| kind(Label::Rule(rule))).collect(),
        );
        Completion { span, tokens, can_end: allowed.contains(&END), rules }
    }

    /// The place in the text that is nearest to `offset`.
    pub(crate) fn cursor(input: &str, offset: usize) -> usize {
        boundary(input, offset).max(text_start(input))
    }

    /// Those of `tokens` that can be typed, in the order of error messages.
    pub(crate) fn in_order<'t>(&self, tokens: &'t [u16]) -> impl Iterator<Item = u16> + use<'t> {
        self.vocabulary
            .language
            .order
            .iter()
            .copied()
            .filter(|token| *token > SKIPPED && tokens.contains(token))
    }

    /// The text that a completion at `offset` replaces, and whether that is inside a comment.
    pub(crate) fn replaced(
        &self,
        lexicon: &Lexicon<'_>,
        input: &str,
        leaves: &[Leaf],
        offset: usize,
    ) -> (Span, bool) {
        let (here, index) =
            (Span { start: offset, end: offset }, leaves.partition_point(|leaf| leaf.end() < offset));
        let Some(leaf) = leaves.get(index).filter(|_| offset > text_start(input)) else {
            return (here, false);
        };
        let span_at = |index: usize| span_of(leaves, index as u32, index as u32 + 1);
        let (kind, span) = (leaf.label(), span_at(index));
        let text = &input[span.range()];
        if kind == SKIPPED || lexicon.tokens[usize::from(kind)].is_skip {
            // A comment without a closer, as a line comment is, goes on when more is typed at its end.
            let has_closer =
                text.ends_with('\n') || self.vocabulary.delimited.iter().any(|each| each.kind == kind);
            let is_comment = !text.trim().is_empty() && !lexicon.tokens[usize::from(kind)].joins;
            return (here, is_comment && (offset < span.end || !has_closer));
        } else if !text.chars().all(is_word) {
            return (
                if offset < span.end || text.ends_with(is_word) || kind == INVALID { span } else { here },
                false,
            );
        }
        // Half a keyword may be invalid text, in several pieces.
        let is_piece = |&index: &usize| {
            leaves[index].label() == INVALID && input[span_at(index).range()].chars().all(is_word)
        };
        let first = (1..index).rev().take_while(is_piece).last().unwrap_or(index);
        let last = (index + 1..leaves.len()).take_while(is_piece).last().unwrap_or(index);
        (Span { start: span_at(first).start, end: span_at(last).end }, false)
    }
}
