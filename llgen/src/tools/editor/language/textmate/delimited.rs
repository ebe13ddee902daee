//! The rules for tokens with a matching delimiter. They are written as they are, and come before all others of their mode.
//!
//! A rule's `end` can repeat what a group of its `begin` has taken, as `\1`. No other pattern of its frame can.

use super::oniguruma::{self, choice, pattern};
use crate::front::grammar::Token;
use crate::front::lexer::regexes::{self, Tagging, Variant};
use regex_syntax::hir::{Hir, HirKind};
use serde_json::{Value, json};

/// The variant with its group, and with `\1` for each back-reference in its text.
pub fn with_tag(variant: &Variant, tagging: &Tagging) -> String {
    format!("{}{}{}", oniguruma::anchor(variant), items(tagging, 0..tagging.items.len()), conditions(variant))
}

/// The variant with any tag in the place of its own.
pub fn with_any_tag(variant: &Variant) -> Variant {
    let Some(tagging) = &variant.tagging else { return variant.clone() };
    let mut conditions = tagging.conditions.clone();
    for condition in &mut conditions {
        condition.prefix = regexes::with_tag(&condition.prefix, &tagging.tags);
        condition.whole = regexes::with_tag(&condition.whole, &tagging.tags);
    }
    let body = regexes::with_tag(&Hir::concat(tagging.items.clone()), &tagging.tags);
    Variant { anchor: variant.anchor, body, conditions, tagging: None }
}

fn conditions(variant: &Variant) -> String {
    oniguruma::conditions(&with_any_tag(variant))
}

fn items(tagging: &Tagging, range: std::ops::Range<usize>) -> String {
    let item = |at: usize| match &tagging.items[at] {
        group if Some(at) == tagging.group => format!("({})", pattern(group)),
        reference if regexes::is_reference(reference) => r"(?:\1)".to_owned(),
        other => pattern(other),
    };
    range.map(item).collect()
}

/// The rule for a variant that has its own closer. `scope` is the token's, and `key` names the rule in the repository.
pub fn rule(token: &Token, variant: &Variant, scope: &Value, key: &str) -> Option<Value> {
    let mut rule = match (&token.literal.as_ref()?.nested, &variant.tagging) {
        (Some(delimiters), _) => {
            let flag = if token.ignores_case { "(?i)" } else { "" };
            let [opener, closer] =
                delimiters.each_ref().map(|text| text.chars().map(oniguruma::character).collect::<String>());
            let patterns = [json!({ "include": format!("#{key}") })];
            let is_opener_longer = delimiters[0].len() > delimiters[1].len();
            json!({ "begin": format!("{flag}{opener}"), "end": format!("{flag}{closer}"), "patterns": patterns, "applyEndPatternLast": is_opener_longer })
        }
        (None, Some(tagging)) if tagging.is_delimited() => tagged(variant, tagging),
        _ => return None,
    };
    if let Some(name) = scope.get("name") {
        rule["name"] = name.clone();
    }
    Some(rule)
}

fn tagged(variant: &Variant, tagging: &Tagging) -> Value {
    let content = &tagging.items[tagging.opener_length()..tagging.closer_start()];
    if !tagging.items.iter().any(|item| super::scopes::has(item, |c| c == '\n')) {
        return json!({ "match": with_tag(variant, tagging) });
    }
    let begin = format!("{}{}", oniguruma::anchor(variant), items(tagging, 0..tagging.opener_length()));
    let closer = items(tagging, tagging.closer_start()..tagging.items.len());
    // TextMate has passed a line break by the time that it looks for the rest.
    let closer = closer
        .rsplit_once(r"\n")
        .filter(|(_, rest)| rest.contains(r"\1"))
        .map_or(closer.clone(), |(_, rest)| format!("^{rest}"));
    // What is repeated is taken whole, so that an escape or a line can hide a closer.
    let pieces = content.iter().filter_map(|item| match item.kind() {
        HirKind::Repetition(repetition) if !matches!(repetition.sub.kind(), HirKind::Class(_)) => {
            Some(pattern(&repetition.sub))
        }
        _ => None,
    });
    let patterns = [json!({ "match": choice(&pieces.collect::<Vec<String>>()) })];
    json!({ "begin": begin, "end": closer + &conditions(variant), "patterns": patterns })
}
