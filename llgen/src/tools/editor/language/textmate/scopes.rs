//! The TextMate scope of each token.

use crate::front::grammar::Token;
use crate::front::lexer::regexes::Variant;
use regex_syntax::hir::{Class, Hir, HirKind};
use serde_json::{Value, json};

/// The TextMate scopes for LSP's token types. Those that are not listed are names of types.
const SCOPES: [(&str, &str); 17] = [
    ("comment", "comment"),
    ("decorator", "entity.name.function.decorator"),
    ("enumMember", "variable.other.enummember"),
    ("event", "variable.other.event"),
    ("function", "entity.name.function"),
    ("keyword", "keyword.control"),
    ("macro", "entity.name.function.preprocessor"),
    ("method", "entity.name.function.member"),
    ("modifier", "storage.modifier"),
    ("namespace", "entity.name.namespace"),
    ("number", "constant.numeric"),
    ("operator", "keyword.operator"),
    ("parameter", "variable.parameter"),
    ("property", "variable.other.property"),
    ("regexp", "string.regexp"),
    ("string", "string"),
    ("variable", "variable.other"),
];

/// What a rule says of the group that has matched the token. `class` is its LSP type, and `language` ends each scope.
pub fn capture(token: &Token, variants: &[Variant], class: Option<&str>, language: &str) -> Value {
    let has_any = |test: fn(char) -> bool| variants.iter().any(|variant| has(&variant.body, test));
    let Some(class) = class.filter(|_| has_any(|c| !c.is_whitespace())) else { return json!({}) };
    let name = format!("{}.{language}", scope(token, class));
    // A skip may take white space as well as comments, and editors offer no completions within a comment.
    let is_mixed = token.is_skip && variants.iter().any(|variant| can_be_blank(&variant.body));
    if is_mixed {
        json!({ "patterns": [{ "match": r"\S.*", "name": name }] })
    } else {
        json!({ "name": name })
    }
}

fn scope(token: &Token, class: &str) -> &'static str {
    let is_punctuation =
        token.highlight.is_none() && token.text().is_some_and(|text| "()[]{},;".contains(text));
    match SCOPES.iter().find(|each| each.0 == class) {
        _ if is_punctuation => "punctuation",
        Some((_, scope)) => scope,
        None => "entity.name.type",
    }
}

/// Whether `test` holds for any character in the regex.
pub fn has(hir: &Hir, test: fn(char) -> bool) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).contains(test),
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().any(|range| (range.start()..=range.end()).any(test))
        }
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().any(|range| (range.start()..=range.end()).any(|byte| test(byte.into())))
        }
        kind => kind.subs().iter().any(|sub| has(sub, test)),
    }
}

fn can_be_blank(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) => !has(hir, |c| !c.is_whitespace()),
        HirKind::Class(_) => has(hir, char::is_whitespace),
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(choices) => choices.iter().any(can_be_blank),
        kind => kind.subs().iter().all(can_be_blank),
    }
}
