//! Lexes a written sentence as the generated parser would, and sees whether the result can be parsed.

use super::writing::{Word, Written};
use crate::analysis::plan::{Lexicon, Matching, Table, Viability};
use crate::front::grammar::Grammar;
use crate::front::lexer::{Lexer, ModeStack};
use crate::support::bnf::TokenId;
use llgen_runtime::__private::tools::{END, Follower, Matcher, Tokenizer};
use std::ops::Range;

type Lexeme = (TokenId, Range<usize>);

/// Where the lexer first departs from what is meant.
#[derive(Clone)]
pub struct Misreading {
    /// The position of the token that it misses.
    pub at: usize,
    /// The token or skip that it reads instead, and the place of that.
    pub thief: TokenId,
    pub span: Range<usize>,
    /// The parser rejects the input, and this is why.
    pub is_fatal: bool,
    /// The parser takes the input all the same.
    pub is_accepted: bool,
    /// The parser could take the thief there.
    pub thief_fits: bool,
}

impl Misreading {
    /// For a loss that is about the token, and not about any text.
    pub fn of(at: usize, token: TokenId) -> Self {
        Self { at, thief: token, span: 0..0, is_fatal: true, is_accepted: false, thief_fits: false }
    }
}

pub struct Judge<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    lexicon: Lexicon,
    matching: Matching,
}

impl<'a> Judge<'a> {
    pub fn new(grammar: &'a Grammar, lexer: &Lexer, viability: &'a Viability) -> Option<Self> {
        let lexicon = Lexicon::new(grammar, lexer, Some(&viability.successors)).ok()?;
        Some(Self { grammar, table: &viability.table, lexicon, matching: Matching::new(grammar, lexer) })
    }

    /// The tokens of `text` that have text themselves, if the parser takes it.
    pub fn accepted(&self, entry: usize, text: &str) -> Option<Vec<Lexeme>> {
        let mut lexed = self.lex(entry, text);
        let is_accepted = self.parses(entry, self.tokens(&lexed));
        lexed.retain(|(token, span)| !span.is_empty() && !self.is_skip(*token));
        is_accepted.then_some(lexed)
    }

    /// The tokens that the lexer gives, if the sentence is lost and they differ from it only in layout tokens.
    pub fn other_layout(&self, written: &Written) -> Option<Vec<TokenId>> {
        let has_text = |token: &TokenId| !self.grammar.is_layout(*token);
        let mut lexed = self.lex(written.entry, &written.text);
        let is_accepted = self.parses(written.entry, self.tokens(&lexed));
        // In a mode that does not skip it, the break that is meant as `NEWLINE` is invalid text.
        lexed.retain(|(token, span)| *token != TokenId::INVALID || written.text[span.clone()] != *"\n");
        let is_lost = !is_accepted
            && self.tokens(&lexed).filter(has_text).eq(written.tokens().filter(has_text))
            && self.parses(written.entry, written.tokens());
        is_lost.then(|| self.tokens(&lexed).collect())
    }

    /// `None` if the tokens with text are read as they are meant, or the parser does not take even those.
    pub fn misreading(&self, written: &Written) -> Option<Misreading> {
        let lexed = self.lex(written.entry, &written.text);
        let (at, index) = self.departure(written, &lexed)?;
        if !self.parses(written.entry, written.tokens()) {
            return None;
        }
        let (thief, span) = lexed[index].clone();
        let is_accepted = self.parses(written.entry, self.tokens(&lexed));
        let is_fatal = !is_accepted && self.is_fatal(written, &lexed, index);
        let thief_fits = self.allows(written.entry, self.tokens(&lexed[..index]), thief.0 as u16);
        Some(Misreading { at, thief, span, is_fatal, is_accepted, thief_fits })
    }

    /// The position of the first token that is missed, and that of the lexeme in its place.
    fn departure(&self, written: &Written, lexed: &[Lexeme]) -> Option<(usize, usize)> {
        let counts_lines = self.grammar.options.lines.is_some();
        let mut meant = written.words.iter().enumerate().filter(|(_, word)| !word.span.is_empty()).peekable();
        for (index, (token, span)) in lexed.iter().enumerate().filter(|(_, (_, span))| !span.is_empty()) {
            let is_its_break = |word: &Word| word.span.is_empty() && word.span.start == span.start + 1;
            if counts_lines
                && !self.is_skip(*token)
                && *token != TokenId::INVALID
                && let Some(at) = written
                    .words
                    .iter()
                    .position(is_its_break)
                    .filter(|_| written.text[span.start..].starts_with('\n'))
            {
                return Some((at, index));
            }
            let &(at, word) = meant.peek()?;
            if self.is_skip(*token) && span.end <= word.span.start {
                continue;
            }
            meant.next();
            // A token may take the gaps around it, unless those are line breaks or indentation.
            let next_start = meant.peek().map_or(written.text.len(), |(_, next)| next.span.start);
            let covers = span.start <= word.span.start && (word.span.end..=next_start).contains(&span.end);
            let takes_layout = || {
                let before =
                    &written.text[span.start.saturating_sub(1).min(word.span.start)..word.span.start];
                span.start < word.span.start && before.contains('\n')
                    || written.text[word.span.end..span.end].contains('\n')
            };
            if *token != word.used.token || !covers || counts_lines && takes_layout() {
                return Some((at, index));
            }
        }
        None
    }

    /// Whether the sentence would be lost even if all went well once the lexer is back in step after this lexeme.
    fn is_fatal(&self, written: &Written, lexed: &[Lexeme], index: usize) -> bool {
        let is_in_step =
            |end: usize| !written.words.iter().any(|word| word.span.start < end && end < word.span.end);
        let Some(last) = (index..lexed.len()).find(|&at| is_in_step(lexed[at].1.end)) else { return true };
        let end = lexed[last].1.end;
        let passed = written.words.iter().take_while(|word| word.span.end <= end).count();
        let read = self.tokens(&lexed[..=last]);
        let meant = written.words[..passed]
            .iter()
            .flat_map(|word| word.used.via.into_iter().chain([word.used.token]));
        self.modes_after(written.entry, lexed[..=last].iter().map(|lexeme| lexeme.0))
            != self.modes_after(written.entry, meant)
            || !self.parses(written.entry, read.chain(written.tokens().skip(passed)))
    }

    fn modes_after(&self, entry: usize, tokens: impl Iterator<Item = TokenId>) -> ModeStack {
        let mut modes = ModeStack::new(self.grammar.start_mode(entry));
        tokens.for_each(|token| modes.apply(self.grammar.tokens[token].mode_change));
        modes
    }

    fn is_skip(&self, token: TokenId) -> bool {
        token == TokenId::SKIPPED || self.grammar.tokens[token].is_skip
    }

    fn tokens(&self, lexed: &[Lexeme]) -> impl Iterator<Item = TokenId> + Clone {
        lexed.iter().map(|&(token, _)| token).filter(|&token| !self.is_skip(token))
    }

    /// The tokens and the skips, without `END`. One that is not closed counts as itself, to take the blame.
    fn lex(&self, entry: usize, text: &str) -> Vec<Lexeme> {
        let lexicon = self.lexicon.borrowed(self.table);
        let matcher = self.matching.matcher();
        let mut lexed = Vec::new();
        let mut tokenizer = Tokenizer::new(&lexicon, &matcher, Table::start(entry), text);
        loop {
            let token =
                tokenizer.next_token(text, |kind, span| lexed.push((TokenId(kind.into()), span.range())));
            if token.kind == END {
                break;
            }
            lexed.push((TokenId(token.kind.into()), token.span().range()));
        }
        for (token, span) in lexed.iter_mut().filter(|(token, _)| *token == TokenId::INVALID) {
            let unclosed = matcher.delimiters().unclosed_kind(text, span.clone().into());
            *token = unclosed.map_or(*token, |kind| TokenId(kind.into()));
        }
        // A function that cannot be run leaves invalid text, which is to be blamed on its token.
        if let Some((start, extended)) = matcher.extended.get() {
            let invalid =
                lexed.iter_mut().filter(|(token, span)| *token == TokenId::INVALID && span.start == start);
            invalid.for_each(|(token, _)| *token = extended);
        }
        lexed
    }

    fn parses(&self, entry: usize, tokens: impl Iterator<Item = TokenId>) -> bool {
        self.allows(entry, tokens, END)
    }

    /// The follower takes every choice that a predicate or a scan could, so what it rejects is surely lost.
    fn allows(&self, entry: usize, tokens: impl Iterator<Item = TokenId>, next: u16) -> bool {
        let mut follower = Follower::new(Table::start(entry));
        tokens.for_each(|token| follower.take(token.0 as u16));
        follower.allows(&self.table.borrowed(self.grammar.tokens.len()), next) == Some(true)
    }
}
