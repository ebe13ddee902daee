//! Lexer rules that contain themselves. Three usual kinds have a form in llgen, and any other is unrolled.

use super::ast::Count;
use super::regex::Regex;

/// An unrolled rule has at most so many levels, and fewer where it would have more than so many parts.
const MOST_LEVELS: usize = 8;
const MOST_PARTS: usize = 400;

fn mentions(regex: &Regex, name: &str) -> bool {
    regex.used_patterns().any(|used| used == name)
}

fn is_itself(regex: &Regex, name: &str) -> bool {
    matches!(regex, Regex::Pattern(used) if used == name)
}

/// `A: x A | y` is `x* y`.
pub fn as_loop(name: &str, regex: &Regex) -> Option<Regex> {
    let mut parts = regex.clone().into_sequence();
    // In `A: x (y A)*`, the inner `A` can take all further rounds.
    if let Some(Regex::Repeat { item, count: count @ Count::Any, .. }) = parts.last_mut()
        && mentions(item, name)
    {
        *count = Count::Optional;
    }
    let (before_itself, others) = split_tail(name, &Regex::Sequence(parts))?;
    Some(match before_itself == others {
        true => Regex::repeat(others, Count::AtLeastOne, false),
        false => Regex::sequence([Regex::repeat(before_itself, Count::Any, false), others]),
    })
}

/// `p` and `q` such that the regex is `p NAME | q`, if it has the name only at its end.
fn split_tail(name: &str, regex: &Regex) -> Option<(Regex, Regex)> {
    match regex {
        _ if !mentions(regex, name) => Some((Regex::NOTHING, regex.clone())),
        Regex::Pattern(_) => Some((Regex::EMPTY, Regex::NOTHING)),
        Regex::Choice(members) => {
            let (before, others): (Vec<_>, Vec<_>) =
                members.iter().map(|member| split_tail(name, member)).collect::<Option<_>>()?;
            Some((Regex::choice(before), Regex::choice(others)))
        }
        Regex::Repeat { item, count: Count::Optional, is_lazy } => {
            let (before, others) = split_tail(name, item)?;
            Some((before, Regex::repeat(others, Count::Optional, *is_lazy)))
        }
        Regex::Sequence(parts) => {
            let (last, start) = parts.split_last()?;
            if start.iter().any(|part| mentions(part, name)) {
                return None;
            }
            let (before, others) = split_tail(name, last)?;
            let after_start = |end: Regex| Regex::sequence(start.iter().cloned().chain([end]));
            Some((after_start(before), after_start(others)))
        }
        _ => None,
    }
}

/// `A: '=' A '=' | x` has the same text on both sides of `x`.
pub fn as_matched(name: &str, regex: &Regex) -> Option<Regex> {
    let (recursive, others): (Vec<_>, Vec<_>) =
        regex.clone().into_choices().into_iter().partition(|each| mentions(each, name));
    let [Regex::Sequence(parts)] = recursive.as_slice() else { return None };
    match parts.as_slice() {
        [left @ Regex::Text(_), middle, right] if left == right && is_itself(middle, name) => {
            let tag = Regex::Tag(Box::new(Regex::repeat(left.clone(), Count::Any, false)));
            Some(Regex::sequence([tag, Regex::choice(others), Regex::SameTag]))
        }
        _ => None,
    }
}

/// The delimiters of `A: '/*' (A | .)*? '*/'`. Between them it must treat no other character specially, as it would a
/// quote or an escape.
pub fn as_nested(name: &str, regex: &Regex) -> Option<[String; 2]> {
    let parts = regex.without_end().into_sequence();
    let [Regex::Text(opener), inner @ .., Regex::Text(closer)] = parts.as_slice() else { return None };
    let is_delimiter = |character: char| opener.contains(character) || closer.contains(character);
    let is_neutral = |part: &&Regex| match part {
        Regex::Text(text) => text.chars().all(is_delimiter),
        Regex::Class(class) => {
            let is_of_delimiter = |&(low, high): &(char, char)| low == high && is_delimiter(low);
            class.properties.is_empty() && class.ranges.iter().all(is_of_delimiter)
        }
        Regex::Pattern(_) => is_itself(part, name),
        _ => true,
    };
    let inner: Vec<&Regex> = inner.iter().flat_map(Regex::descendants).collect();
    let takes_any = inner.iter().any(|part| matches!(part, Regex::Class(class) if class.is_negated));
    (opener != closer && takes_any && inner.iter().all(is_neutral)).then(|| [opener.clone(), closer.clone()])
}

/// The rule for a limited number of levels, and that number.
pub fn unrolled(name: &str, regex: &Regex) -> (Regex, usize) {
    let around = |inner: &Regex| regex.substitute(&mut |used| (used == name).then(|| inner.clone()));
    let uses = regex.used_patterns().filter(|&used| used == name).count();
    let mut result = around(&Regex::NOTHING);
    let mut levels = 1;
    while levels < MOST_LEVELS && result.descendants().len() * uses < MOST_PARTS {
        result = around(&result);
        levels += 1;
    }
    (result, levels)
}
