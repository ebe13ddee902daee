//! Regexes in the syntax of Oniguruma, which TextMate grammars use.

use crate::front::lexer::regexes::{Condition, Variant};
use llgen_runtime::__private::v3::Anchor;
use regex_syntax::hir::{Class, Hir, HirKind};
use std::cmp::Reverse;

const NOTHING: &str = "(?!)";

pub fn pattern(hir: &Hir) -> String {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => String::new(),
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().map(character).collect(),
        HirKind::Class(class) => {
            let ranges: String = ranges(class).into_iter().map(range).collect();
            if ranges.is_empty() { NOTHING.to_owned() } else { format!("[{ranges}]") }
        }
        HirKind::Repetition(repetition) => {
            let count = match (repetition.min, repetition.max) {
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (0, Some(1)) => "?".to_owned(),
                (min, max) => format!("{{{min},{}}}", max.map(|max| max.to_string()).unwrap_or_default()),
            };
            let item = match repetition.sub.kind() {
                HirKind::Class(_) => pattern(&repetition.sub),
                _ => format!("(?:{})", pattern(&repetition.sub)),
            };
            format!("{item}{count}{}", if repetition.greedy { "" } else { "?" })
        }
        HirKind::Capture(capture) => pattern(&capture.sub),
        HirKind::Concat(parts) => sequence(parts),
        HirKind::Alternation(choices) => {
            // Oniguruma takes the first choice that matches, where llgen takes the longest.
            let mut choices: Vec<&Hir> = choices.iter().collect();
            choices.sort_by_key(|choice| Reverse(choice.properties().minimum_len()));
            format!("(?:{})", choices.into_iter().map(pattern).collect::<Vec<_>>().join("|"))
        }
    }
}

pub fn sequence(parts: &[Hir]) -> String {
    parts.iter().map(pattern).collect()
}

/// The anchor that goes before the variant's body, and the lookaheads that go after it.
pub fn conditions(variant: &Variant) -> (&'static str, String) {
    let condition = |Condition { is_negated, prefix, whole }: &Condition| {
        format!("(?{}{}|{}$)", if *is_negated { '!' } else { '=' }, pattern(prefix), pattern(whole))
    };
    let anchor = variant.anchor.map_or("", |anchor| if anchor == Anchor::Input { r"\A" } else { "^" });
    (anchor, variant.conditions.iter().map(condition).collect())
}

/// Whether `test` holds for any character range in the regex. A literal character is a range of one.
pub fn has(hir: &Hir, test: &dyn Fn(char, char) -> bool) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().any(|c| test(c, c)),
        HirKind::Class(class) => ranges(class).into_iter().any(|(first, last)| test(first, last)),
        kind => kind.subs().iter().any(|sub| has(sub, test)),
    }
}

fn ranges(class: &Class) -> Vec<(char, char)> {
    match class {
        Class::Unicode(class) => class.iter().map(|range| (range.start(), range.end())).collect(),
        Class::Bytes(class) => class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
    }
}

fn range((first, last): (char, char)) -> String {
    if first == last { character(first) } else { format!("{}-{}", character(first), character(last)) }
}

fn character(c: char) -> String {
    match c {
        _ if c.is_ascii_alphanumeric() || "_\"'`<>=,;:/@%!~".contains(c) => c.to_string(),
        _ if c.is_ascii_punctuation() => format!("\\{c}"),
        _ => format!("\\x{{{:X}}}", u32::from(c)),
    }
}
