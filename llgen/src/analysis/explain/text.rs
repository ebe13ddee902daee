//! Tokens as real text, for reports.

use crate::front::grammar::Grammar;
use crate::front::lexer::Lexer;
use crate::support::bnf::TokenId;

#[derive(Clone, Copy)]
pub struct Texts<'a> {
    pub grammar: &'a Grammar,
    pub lexer: Option<&'a Lexer>,
}

impl Texts<'_> {
    /// A token for which the lexer has no example is shown by its name. `None` if one stands in for an earlier error.
    pub fn of(self, tokens: &[TokenId]) -> Option<String> {
        let words = tokens.iter().filter(|&&token| token != TokenId::END).map(|&id| {
            let token = self.grammar.tokens.get(id.0 as usize)?;
            let example = self.lexer.and_then(|lexer| lexer.example(self.grammar, id));
            let example = example.or_else(|| token.text().map(str::to_owned));
            Some(example.map_or_else(|| format!("<{}>", token.spelling()), |text| text.replace('\n', "\\n")))
        });
        let separator = self.lexer.map_or(" ", |lexer| lexer.separator(self.grammar));
        Some(words.collect::<Option<Vec<_>>>()?.join(separator))
    }

    pub fn quoted(self, tokens: &[TokenId]) -> String {
        self.of(tokens)
            .filter(|text| !text.is_empty())
            .map_or("the empty input".to_owned(), |text| format!("`{text}`"))
    }
}
