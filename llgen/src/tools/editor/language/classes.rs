//! What each token is highlighted as: what `#[highlight]` says, or else what its spelling suggests.

use crate::front::grammar::{Grammar, Token};
use crate::front::lexer::regexes::{self, Variant};
use crate::support::bnf::TokenId;
use crate::support::diagnostic::Report;
use crate::support::ids::IdVec;

pub fn of_tokens(grammar: &Grammar) -> IdVec<TokenId, Option<&'static str>> {
    let mut classes = grammar.tokens.map(|token| token.highlight);
    for (id, variants) in regexes::parse_all(grammar, &mut Report::default()) {
        classes[id] = classes[id].or_else(|| guessed(&grammar.tokens[id], &variants));
    }
    classes
}

fn guessed(token: &Token, variants: &[Variant]) -> Option<&'static str> {
    if token.is_skip {
        return (!token.joins).then_some("comment");
    } else if let Some(text) = token.text() {
        return match text.trim() {
            "" => None,
            "\"" | "'" | "`" if token.mode_change.is_some() => Some("string"),
            word if word.contains(char::is_alphanumeric) => Some("keyword"),
            _ => Some("operator"),
        };
    }
    // The example has letters wherever the regex allows them.
    let example = regexes::plainest(&variants.first()?.body, "xX1")?;
    if example.len() > 1 && example.ends_with(['"', '\'', '`']) {
        Some("string")
    } else {
        example
            .trim_start_matches(['.', '+', '-'])
            .starts_with(|c: char| c.is_ascii_digit())
            .then_some("number")
    }
}
