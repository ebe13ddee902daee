//! Regexes in the syntax of Oniguruma, which TextMate grammars use. None has a group that captures.

use crate::front::lexer::regexes::{Anchor, Condition, Variant};
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};

const NOTHING: &str = "(?!)";

pub fn choice(choices: &[String]) -> String {
    match choices {
        [] => NOTHING.to_owned(),
        [only] => only.clone(),
        _ => format!("(?:{})", choices.join("|")),
    }
}

pub fn star(choices: &[String]) -> String {
    match choices {
        [class] if class.starts_with('[') && class.find(']') == Some(class.len() - 1) => format!("{class}*"),
        _ => format!("(?:{})*", choices.join("|")),
    }
}

/// The lookahead which tells that none of them matches.
pub fn unless(regexes: impl IntoIterator<Item = String>) -> String {
    let regexes = Vec::from_iter(regexes);
    if regexes.is_empty() { String::new() } else { format!("(?!{})", regexes.join("|")) }
}

pub fn variant(variant: &Variant) -> String {
    format!("{}{}{}", anchor(variant), pattern(&variant.body), conditions(variant))
}

pub fn anchor(variant: &Variant) -> &'static str {
    variant.anchor.map_or("", |anchor| if anchor == Anchor::Input { r"\A" } else { "^" })
}

/// TextMate ends every line with a line break, so the end of the input never comes.
pub fn conditions(variant: &Variant) -> String {
    let lookahead = |condition: &Condition| {
        format!("(?{}{})", if condition.is_negated { '!' } else { '=' }, pattern(&condition.prefix))
    };
    variant.conditions.iter().map(lookahead).collect()
}

pub fn pattern(hir: &Hir) -> String {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => String::new(),
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().map(character).collect(),
        HirKind::Class(Class::Unicode(chars)) => class(chars),
        HirKind::Class(Class::Bytes(bytes)) => {
            class(&bytes.to_unicode_class().unwrap_or_else(ClassUnicode::empty))
        }
        HirKind::Repetition(repetition) => {
            let max = repetition.max.map(|max| max.to_string()).unwrap_or_default();
            let laziness = if repetition.greedy { "" } else { "?" };
            format!("(?:{}){{{},{max}}}{laziness}", pattern(&repetition.sub), repetition.min)
        }
        HirKind::Capture(capture) => pattern(&capture.sub),
        HirKind::Concat(parts) => parts.iter().map(pattern).collect(),
        HirKind::Alternation(choices) => choice(&Vec::from_iter(choices.iter().map(pattern))),
    }
}

pub fn class(chars: &ClassUnicode) -> String {
    let mut others = chars.clone();
    others.negate();
    match chars.ranges() {
        [] => NOTHING.to_owned(),
        [only] if only.start() == only.end() => character(only.start()),
        [.., last] if last.end() == char::MAX && !others.ranges().is_empty() => {
            format!("[^{}]", ranges(&others))
        }
        _ => format!("[{}]", ranges(chars)),
    }
}

fn ranges(chars: &ClassUnicode) -> String {
    let written = chars.iter().map(|range| match range.start() == range.end() {
        true => character(range.start()),
        false => format!("{}-{}", character(range.start()), character(range.end())),
    });
    written.collect()
}

pub fn character(c: char) -> String {
    match c {
        '\n' => r"\n".to_owned(),
        _ if c.is_ascii_alphanumeric() || "_\"'`<>=,;:/@%!~".contains(c) => c.to_string(),
        // TextMate would take the end of `\\1` for a back reference.
        _ if c.is_ascii_punctuation() && c != '\\' => format!("\\{c}"),
        _ => format!("\\x{{{:X}}}", u32::from(c)),
    }
}
