//! Tokens as real text, for reports.

use crate::front::grammar::{Grammar, ModeId};
use crate::front::lexer::{Lexer, Writer};
use crate::support::bnf::TokenId;

#[derive(Clone, Copy)]
pub struct Texts<'a> {
    pub grammar: &'a Grammar,
    pub lexer: Option<&'a Lexer>,
}

impl Texts<'_> {
    /// A token for which the lexer has no example is shown by its name. `None` if one is a dummy token (see
    /// `Program::stand_ins`).
    pub fn of(self, tokens: &[TokenId]) -> Option<String> {
        let grammar = self.grammar;
        let mut writer = Writer::default();
        let gap = self.lexer.map_or(" ", |lexer| lexer.separator(grammar, ModeId::MAIN));
        for &id in tokens.iter().filter(|&&token| token != TokenId::END) {
            let token = grammar.tokens.get(id.0 as usize)?;
            let example = self.lexer.and_then(|lexer| lexer.example(grammar, id));
            let example = example.or_else(|| token.text().map(str::to_owned));
            writer.write(grammar, id, gap, &example.unwrap_or_else(|| format!("<{}>", token.spelling())));
        }
        Some(writer.text.replace('\n', "\\n"))
    }

    pub fn quoted(self, tokens: &[TokenId]) -> String {
        self.of(tokens)
            .filter(|text| !text.is_empty())
            .map_or("the empty input".to_owned(), |text| format!("`{text}`"))
    }
}
