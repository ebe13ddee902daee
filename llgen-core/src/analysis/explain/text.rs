//! Tokens as real text, and choices in words, for reports.

use crate::analysis::steps::{Choice, Origin};
use crate::front::grammar::{Element, Grammar, ModeId, Rule};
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

/// What the parser does when it takes the choice: ``take `a b` ``, or `stop repeating`.
pub fn action(grammar: &Grammar, origin: Origin) -> String {
    let in_groups = grammar.rules.iter().flat_map(Rule::elements).flat_map(Element::alternatives);
    let mut alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives).chain(in_groups);
    match alternatives.find(|each| each.span == origin.span && origin.choice == Choice::Alternative) {
        Some(alternative) => format!("take {}", shortened(&grammar.show_elements(alternative))),
        None => origin.choice.described().to_owned(),
    }
}

/// A part of the grammar in backquotes, cut short at a space if it is long.
pub fn shortened(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((at, _)) => {
            format!("`{} ...`", text[..at].rsplit_once(' ').map_or(&text[..at], |(start, _)| start))
        }
        None => format!("`{text}`"),
    }
}
