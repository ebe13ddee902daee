//! What generated code does for the runtime's `Tokenizer`, done without compiling.

use super::Table;
use crate::front::grammar::Grammar;
use crate::front::lexer::{DelimiterTables, Lent, Lexer};
use crate::support::bnf::TokenId;
use llgen_runtime::__private::tools as runtime;
use std::cell::Cell;

/// The data for an `Uncompiled`.
pub struct Matching {
    /// By the token that also matches them, and their length: each keyword's text, whether it ignores case, and its kind.
    keywords: Vec<Vec<Vec<(String, bool, u16)>>>,
    delimiters: DelimiterTables,
    /// The mode that each entry starts in.
    start_modes: Vec<u8>,
}

/// A lexer's code, for running it without compiling. An `#[extend]` function cannot be run, so the rest of the input
/// counts as invalid there.
pub struct Uncompiled<'a> {
    matching: &'a Matching,
    delimiters: Lent<'a>,
    /// The offset and the kind of the last token that needed its `#[extend]` function.
    pub extended: Cell<Option<(usize, TokenId)>>,
}

impl Matching {
    pub fn matcher(&self) -> Uncompiled<'_> {
        Uncompiled { matching: self, delimiters: self.delimiters.lend(), extended: Cell::new(None) }
    }

    pub fn new(grammar: &Grammar, lexer: &Lexer) -> Self {
        let mut keywords = vec![Vec::new(); grammar.tokens.len()];
        for (host, all) in &lexer.keywords {
            let by_length = &mut keywords[host.0 as usize];
            for &id in all {
                let token = &grammar.tokens[id];
                let text = token.text().unwrap_or_default();
                by_length.resize(by_length.len().max(text.len() + 1), Vec::new());
                by_length[text.len()].push((text.to_owned(), token.ignores_case, id.0 as u16));
            }
        }
        let start_modes = (0..grammar.entries.len()).map(|entry| grammar.start_mode(entry).0 as u8).collect();
        Self { keywords, delimiters: lexer.delimiters.tables.clone(), start_modes }
    }
}

impl runtime::Matcher for Uncompiled<'_> {
    fn keyword(&self, kind: u16, input: &str, start: usize, end: usize) -> u16 {
        let Some(keywords) =
            self.matching.keywords.get(usize::from(kind)).and_then(|all| all.get(end - start))
        else {
            return kind;
        };
        let word = &input[start..end];
        let found = keywords.iter().find(|(text, ignores_case, _)| {
            text.eq_ignore_ascii_case(word) && (*ignores_case || text == word)
        });
        found.map_or(kind, |keyword| keyword.2)
    }

    fn delimiters(&self) -> runtime::Delimiters<'_> {
        self.delimiters.borrowed()
    }

    fn start_mode(&self, start: u16) -> u8 {
        let entry = (0..self.matching.start_modes.len()).find(|&entry| Table::start(entry) == start);
        entry.map_or(0, |entry| self.matching.start_modes[entry])
    }

    /// It has no direct code, so there is no keyword to look up yet.
    fn token(&self, _: u8, _: &str, start: usize) -> (u16, usize) {
        (runtime::NONE, start)
    }

    fn extend(&self, kind: u16, input: &str, start: usize, _: usize) -> (u16, usize) {
        self.extended.set(Some((start, TokenId(kind.into()))));
        (runtime::INVALID, input.len())
    }
}
