//! The built-in lexer, run from its tables.

use super::{leak, leak_sets};
use crate::analysis::plan;
use crate::front::grammar::{Grammar, ModeChange, ModeId, Token};
use crate::front::lexer::Lexer;
use crate::support::bnf::{TokenId, TokenSet};
use crate::support::source::Span;
use llgen_runtime::__private::v1 as runtime;
use llgen_runtime::Error;
use runtime::{Automaton, Doomed, Lexeme, Modes};
use std::cell::Cell;

pub struct Scanner<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    automaton: Automaton,
    /// Where the latest scan met a token with `#[extend]`, and that attribute's path.
    extension: Cell<Option<(usize, Span)>>,
}

/// One pass over an input.
pub struct Scan<'a> {
    scanner: &'a Scanner<'a>,
    modes: Modes,
    doomed: Doomed,
}

impl<'a> Scanner<'a> {
    pub fn new(grammar: &'a Grammar, lexer: &'a Lexer) -> Self {
        let tables = lexer.dfa.tables();
        let automaton = Automaton {
            ascii_classes: leak(tables.ascii_classes),
            starts: leak(tables.starts),
            classes: leak(tables.classes),
            class_count: lexer.dfa.alphabet.count,
            next: leak(tables.next),
            accepts: leak(tables.accepts),
        };
        Self { grammar, lexer, automaton, extension: Cell::new(None) }
    }

    pub fn start(&self) -> Scan<'_> {
        self.extension.set(None);
        Scan { scanner: self, modes: Modes::default(), doomed: Doomed::default() }
    }

    /// The tokens of `input` that are not skipped, with invalid text among them. `END` comes last.
    pub fn tokens(&self, input: &str) -> Vec<(TokenId, llgen_runtime::Span)> {
        let (mut scan, mut tokens) = (self.start(), Vec::new());
        let mut at = input.len() - input.strip_prefix('\u{feff}').unwrap_or(input).len();
        while tokens.last().is_none_or(|&(token, _)| token != TokenId::END) {
            let lexeme = runtime::Lexer::next::<false>(&mut scan, input, at);
            tokens.extend(
                (lexeme.kind != runtime::SKIPPED).then(|| (TokenId(lexeme.kind.into()), lexeme.span())),
            );
            at = lexeme.end;
        }
        tokens
    }

    /// The error that a generated parser would give for failing at token number `at`.
    pub fn syntax_error(&self, input: &str, at: usize, expected: &TokenSet) -> Option<Error> {
        let names: Vec<String> = self.grammar.tokens.iter().map(Token::shown).collect();
        let language = runtime::Language {
            order: leak(plan::listing_order(&names)),
            names: leak(names.into_iter().map(|name| &*name.leak())),
            named_rules: &[],
            notes: leak_sets(std::slice::from_ref(expected)),
            nonassoc: &[],
            max_depth: self.grammar.options.max_depth,
        };
        let mut cursor = runtime::Cursor::new(input, self.start(), [0], &leak([language])[0]);
        (0..at).for_each(|_| _ = cursor.advance());
        let failure = cursor.fail::<()>(0);
        cursor.finish(failure).err()
    }

    /// The `#[extend]` function that the latest scan needed at `offset`. It cannot be run, so the rest counts as invalid.
    pub fn extension_at(&self, offset: usize) -> Option<Span> {
        self.extension.get().filter(|&(start, _)| start == offset).map(|(_, path)| path)
    }
}

impl runtime::Lexer for Scan<'_> {
    type Value = ();
    const LOOKS_AHEAD: bool = true;

    fn next<const ALL: bool>(&mut self, input: &str, start: usize) -> Lexeme<()> {
        let Scanner { grammar, lexer, automaton, extension } = self.scanner;
        let state = lexer.dfa.starts[ModeId(self.modes.current.into())];
        let (kind, mut end) = self.doomed.scan(automaton, state.0 as u16, input, start);
        let id = lexer.keyword(grammar, TokenId(kind.into()), &input[start..end]);
        let (token, mut kind) = (&grammar.tokens[id], id.0 as u16);
        match (&token.extend, token.mode_change) {
            (Some(path), _) => {
                extension.set(Some((start, path.span)));
                (kind, end) = (runtime::INVALID, input.len());
            }
            (_, Some(ModeChange::Push(mode))) => self.modes.push(mode.0 as u8),
            (_, Some(ModeChange::Switch(mode))) => self.modes.switch(mode.0 as u8),
            (_, Some(ModeChange::Pop)) => kind = self.modes.pop(kind),
            _ if token.is_skip => kind = runtime::SKIPPED,
            _ => {}
        }
        Lexeme { kind, start, end, value: () }
    }
}
