//! What each token is highlighted as: what `#[highlight]` says, or else what its spelling suggests.

use crate::front::grammar::{Grammar, ModeChange, ModeId, Token};
use crate::front::lexer::regexes::{self, Variant};
use crate::support::bnf::TokenId;
use crate::support::ids::IdVec;

const QUOTES: [char; 3] = ['"', '\'', '`'];

pub fn of_tokens(
    grammar: &Grammar,
    regexes: &[(TokenId, Vec<Variant>)],
) -> IdVec<TokenId, Option<&'static str>> {
    let mut classes = grammar.tokens.map(|token| token.highlight);
    let strings = string_modes(grammar, regexes);
    for (id, variants) in regexes {
        let token = &grammar.tokens[*id];
        let is_content = !matches!(token.mode_change, Some(ModeChange::Push(_)))
            && token.modes.iter().all(|mode| strings.contains(mode));
        let has_tag = !token.is_skip && variants.iter().any(|variant| variant.tagging.is_some());
        let is_string = is_content || has_tag || is_quote(token, variants);
        classes[*id] = classes[*id].or(is_string.then_some("string")).or_else(|| guessed(token, variants));
    }
    classes
}

/// The modes that a quote enters, and that skip nothing. A closing quote may switch to a mode for code.
fn string_modes(grammar: &Grammar, regexes: &[(TokenId, Vec<Variant>)]) -> Vec<ModeId> {
    let entered = |(id, variants): &(TokenId, Vec<Variant>)| {
        let token = &grammar.tokens[*id];
        token.mode_change?.entered().filter(|_| is_quote(token, variants))
    };
    let has_skip =
        |mode: ModeId| grammar.tokens.iter().any(|token| token.is_skip && token.modes.contains(&mode));
    regexes.iter().filter_map(entered).filter(|&mode| mode != ModeId::MAIN && !has_skip(mode)).collect()
}

/// Whether the token changes the mode, and has a tag or ends in a quote.
fn is_quote(token: &Token, variants: &[Variant]) -> bool {
    let has_tag = variants.iter().any(|variant| variant.tagging.is_some());
    token.mode_change.is_some()
        && !token.is_skip
        && (has_tag || example(variants).is_some_and(|text| text.ends_with(QUOTES)))
}

/// It has letters wherever the regex allows them.
fn example(variants: &[Variant]) -> Option<String> {
    regexes::plainest(&variants.first()?.body, "xX1")
}

fn guessed(token: &Token, variants: &[Variant]) -> Option<&'static str> {
    if token.is_skip {
        return (!token.joins).then_some("comment");
    } else if let Some(text) = token.text() {
        return match text.trim() {
            "" => None,
            word if word.contains(char::is_alphanumeric) => Some("keyword"),
            _ => Some("operator"),
        };
    }
    let example = example(variants)?;
    if example.len() > 1 && example.ends_with(QUOTES) {
        Some("string")
    } else {
        example
            .trim_start_matches(['.', '+', '-'])
            .starts_with(|c: char| c.is_ascii_digit())
            .then_some("number")
    }
}
