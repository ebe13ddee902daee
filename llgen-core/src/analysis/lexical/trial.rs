//! Lexes a written sentence as the generated parser would, and sees whether the result can be parsed.

use crate::analysis::plan::{Keywords, Lexicon, Table, Viability};
use crate::front::grammar::{Grammar, ModeId};
use crate::front::lexer::Lexer;
use crate::support::bnf::TokenId;
use llgen_runtime::__private::tools::{END, Follower, Tokenizer};
use std::ops::Range;

/// A sentence as text.
pub struct Written {
    pub entry: usize,
    /// The position of the token that it was made for.
    pub at: usize,
    pub text: String,
    /// For each token that is meant: which it is, its place, and the mode before it.
    pub tokens: Vec<TokenId>,
    pub spans: Vec<Range<usize>>,
    pub modes: Vec<ModeId>,
}

/// Where the lexer first departs from what is meant.
pub struct Misreading {
    /// The position of the token that it misses.
    pub at: usize,
    /// The token or skip that it reads instead, and the place of that.
    pub thief: TokenId,
    pub span: Range<usize>,
}

pub struct Judge<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    lexicon: Lexicon,
    keywords: Keywords,
}

impl<'a> Judge<'a> {
    pub fn new(grammar: &'a Grammar, lexer: &Lexer, viability: &'a Viability) -> Option<Self> {
        let lexicon = Lexicon::new(grammar, lexer, Some(&viability.successors)).ok()?;
        Some(Self { grammar, table: &viability.table, lexicon, keywords: Keywords::new(grammar, lexer) })
    }

    pub fn accepts(&self, written: &Written) -> bool {
        let lexed = self.lex(written).into_iter().map(|(token, _)| token);
        self.parses(written.entry, lexed.filter(|&token| !self.is_skip(token)))
    }

    /// The tokens that the lexer gives, if the sentence is lost and they differ from it only in layout tokens.
    pub fn other_layout(&self, written: &Written) -> Option<Vec<TokenId>> {
        let has_text = |token: &&TokenId| !self.grammar.is_layout(**token);
        // In a mode that does not skip it, the break that is meant as `NEWLINE` is invalid text.
        let is_break = |(token, span): &(TokenId, Range<usize>)| {
            *token == TokenId::INVALID && written.text[span.clone()] == *"\n"
        };
        let lexed = self.lex(written).into_iter().filter(|each| !is_break(each) && !self.is_skip(each.0));
        let lexed: Vec<TokenId> = lexed.map(|(token, _)| token).collect();
        let is_lost = lexed != written.tokens
            && lexed.iter().filter(has_text).eq(written.tokens.iter().filter(has_text))
            && self.is_lost(written);
        is_lost.then_some(lexed)
    }

    fn is_lost(&self, written: &Written) -> bool {
        !self.accepts(written) && self.parses(written.entry, written.tokens.iter().copied())
    }

    /// `None` unless the sentence is lost: its tokens can be parsed, and its text cannot.
    pub fn misreading(&self, written: &Written) -> Option<Misreading> {
        // If the mode lacks the token, another kind with the same text is no misreading: `wrong_mode` handles that.
        self.departure(written, |at| {
            self.grammar.tokens[written.tokens[at]].modes.contains(&written.modes[at])
        })
    }

    /// As `misreading`, for a sentence that is lost because the mode lacks the token that it was made for.
    pub fn wrong_mode(&self, written: &Written) -> Option<Misreading> {
        let misreading =
            self.departure(written, |at| at == written.at).filter(|found| found.at == written.at)?;
        let mut with_twin = written.tokens.clone();
        with_twin[written.at] = misreading.thief;
        (!self.parses(written.entry, with_twin.into_iter())).then_some(misreading)
    }

    /// `needs_kind` says at which positions a token with the right text also has to be of the right kind.
    fn departure(&self, written: &Written, needs_kind: impl Fn(usize) -> bool) -> Option<Misreading> {
        if !self.is_lost(written) {
            return None;
        }
        let mut meant = written.spans.iter().enumerate().filter(|(_, span)| !span.is_empty()).peekable();
        for (thief, span) in self.lex(written).into_iter().filter(|(_, span)| !span.is_empty()) {
            let &(at, wanted) = meant.peek()?;
            if self.is_skip(thief) && span.end <= wanted.start {
                continue;
            }
            if span != *wanted || self.is_skip(thief) || thief != written.tokens[at] && needs_kind(at) {
                return Some(Misreading { at, thief, span });
            }
            meant.next();
        }
        None
    }

    fn is_skip(&self, token: TokenId) -> bool {
        token == TokenId::SKIPPED || self.grammar.tokens[token].is_skip
    }

    /// The tokens and the skips, without `END`.
    fn lex(&self, written: &Written) -> Vec<(TokenId, Range<usize>)> {
        let lexicon = self.lexicon.borrowed(self.table);
        let matcher = self.keywords.matcher();
        let mut lexed = Vec::new();
        let mut tokenizer = Tokenizer::new(&lexicon, &matcher, Table::start(written.entry), &written.text);
        loop {
            let token = tokenizer
                .next_token(&written.text, |kind, span| lexed.push((TokenId(kind.into()), span.range())));
            if token.kind == END {
                return lexed;
            }
            lexed.push((TokenId(token.kind.into()), token.span().range()));
        }
    }

    /// The follower takes every choice that a predicate or a scan could, so what it rejects is surely lost.
    fn parses(&self, entry: usize, tokens: impl Iterator<Item = TokenId>) -> bool {
        let mut follower = Follower::new(Table::start(entry));
        tokens.for_each(|token| follower.take(token.0 as u16));
        follower.allows(&self.table.borrowed(self.grammar.tokens.len()), END) == Some(true)
    }
}
