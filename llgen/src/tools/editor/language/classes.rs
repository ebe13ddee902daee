//! What each token is highlighted as: what `#[highlight]` says, or else what its spelling suggests.

use crate::front::grammar::{Grammar, ModeChange, ModeId, Token};
use crate::front::lexer::regexes::{self, Variant};
use crate::support::bnf::TokenId;
use crate::support::diagnostic::Report;
use crate::support::ids::IdVec;

const QUOTES: [char; 3] = ['"', '\'', '`'];

pub fn of_tokens(grammar: &Grammar) -> IdVec<TokenId, Option<&'static str>> {
    let mut classes = grammar.tokens.map(|token| token.highlight);
    let strings = string_modes(grammar);
    for (id, variants) in regexes::parse_all(grammar, &mut Report::default()) {
        let token = &grammar.tokens[id];
        let is_content = !token.is_skip
            && !matches!(token.mode_change, Some(ModeChange::Push(_)))
            && token.modes.iter().all(|mode| strings.contains(mode));
        classes[id] = classes[id].or(is_content.then_some("string")).or_else(|| guessed(token, &variants));
    }
    classes
}

/// The modes that a quote enters.
pub fn string_modes(grammar: &Grammar) -> Vec<ModeId> {
    let entered = |token: &Token| match token.mode_change? {
        ModeChange::Push(mode) | ModeChange::Switch(mode) => Some(mode).filter(|&mode| mode != ModeId::MAIN),
        ModeChange::Pop => None,
    };
    grammar.tokens.iter().filter(|token| is_quote(token)).filter_map(entered).collect()
}

fn is_quote(token: &Token) -> bool {
    let is_spelt_so = token.mode_change.is_some() && token.text().is_some_and(|text| text.ends_with(QUOTES));
    token.highlight.map_or(is_spelt_so, |class| class == "string")
}

fn guessed(token: &Token, variants: &[Variant]) -> Option<&'static str> {
    if token.is_skip {
        return (!token.joins).then_some("comment");
    } else if let Some(text) = token.text() {
        return match text.trim() {
            "" => None,
            _ if is_quote(token) => Some("string"),
            word if word.contains(char::is_alphanumeric) => Some("keyword"),
            _ => Some("operator"),
        };
    }
    // The example has letters wherever the regex allows them.
    let example = regexes::plainest(&variants.first()?.body, "xX1")?;
    if example.len() > 1 && example.ends_with(QUOTES) {
        Some("string")
    } else {
        example
            .trim_start_matches(['.', '+', '-'])
            .starts_with(|c: char| c.is_ascii_digit())
            .then_some("number")
    }
}
