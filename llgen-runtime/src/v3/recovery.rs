//! What `recover_*`, `tree_*` and `complete_*` call.

use crate::completion::{Candidate, Completion};
use crate::error::Error;
use crate::explain::Vocabulary;
use crate::span::Span;
use crate::tree::Tree;
use crate::v1::{END, Feed, Label, Lexer, Request, Resilient, SKIPPED};
use crate::v3::relex::Relexer;
use crate::v3::tokenizer::Tokenizer;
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
    Feed::on_demand(input, Relexer::boxed(lexer, 0))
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
        let offset = crate::span::boundary(input, offset).max(crate::span::text_start(input));
        let (span, is_in_comment) = self.replaced(start, input, offset, lexer.clone());
        let layout = lexer.lexicon.layout.iter();
        let closers: Vec<u16> = layout
            .flat_map(|layout| [layout.newline].into_iter().chain(layout.blocks.map(|blocks| blocks.1)))
            .collect();
        let feed = on_demand(&input[..span.start], lexer.for_prefix());
        let (rules, allowed) = self.resilient.end_of_prefix(self.vocabulary, start, feed, &mut act, &closers);
        let Vocabulary { language, words, .. } = self.vocabulary;
        let tokens = language
            .order
            .iter()
            .filter(|&token| *token > SKIPPED && allowed.contains(token) && !is_in_comment);
        let candidate = |&token: &u16| Candidate {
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

    /// The text that a completion at `offset` replaces, and whether that is inside a comment.
    fn replaced(&self, start: u16, input: &str, offset: usize, lexer: Tokenizer<'static>) -> (Span, bool) {
        let (here, lexicon) = (Span { start: offset, end: offset }, lexer.lexicon);
        // With repairs, so that a mistake before the offset does not leave the lexer in the wrong mode.
        let label = |label: Label| if let Label::Token(kind) = label { kind } else { END };
        let (tree, _) =
            self.resilient.tree_from(None, start, on_demand(input, lexer), &mut |_, _| Some(true), label);
        let Some(leaf) =
            (offset > crate::span::text_start(input)).then(|| tree.token_at(offset - 1)).flatten()
        else {
            return (here, false);
        };
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let (span, text) = (leaf.span(), leaf.text());
        if leaf.kind() == SKIPPED || lexicon.tokens[usize::from(leaf.kind())].is_skip {
            // A comment without a closer, as a line comment is, goes on when more is typed at its end.
            let has_closer =
                text.ends_with('\n') || self.vocabulary.delimited.iter().any(|each| each.kind == leaf.kind());
            let is_comment = !text.trim().is_empty() && !lexicon.tokens[usize::from(leaf.kind())].joins;
            return (here, is_comment && (offset < span.end || !has_closer));
        } else if !text.chars().all(is_word) {
            return (
                if offset < span.end || text.ends_with(is_word) || leaf.kind() == crate::v1::INVALID {
                    span
                } else {
                    here
                },
                false,
            );
        }
        // Half a keyword may be invalid text, in several pieces.
        let is_piece = |node: &crate::tree::Node<'_, '_, u16>| {
            node.kind() == crate::v1::INVALID && node.text().chars().all(is_word)
        };
        let first = core::iter::successors(Some(leaf), |node| node.previous_token().filter(is_piece)).last();
        let last = core::iter::successors(Some(leaf), |node| node.next_token().filter(is_piece)).last();
        (Span { start: first.unwrap_or(leaf).span().start, end: last.unwrap_or(leaf).span().end }, false)
    }
}
