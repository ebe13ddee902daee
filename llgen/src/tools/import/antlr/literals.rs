//! Reads ANTLR's `'text'` and `[a-z]`.

use super::ast::{Kind, Set};
use crate::support::diagnostic::{Code, Problem};
use crate::tools::import::reader::Reader;

enum Item {
    Character(u32),
    /// A `-` without a backslash.
    Dash,
    Property(String),
}

/// The code points of the literal that starts here. A pair of surrogates is one.
pub fn literal(reader: &mut Reader<'_>) -> Result<Vec<u32>, Problem> {
    let mut points: Vec<u32> = Vec::new();
    for item in items(reader, '\'', "literal")? {
        let point = if let Item::Character(point) = item { point } else { u32::from('-') };
        match points.last_mut() {
            Some(high @ 0xD800..0xDC00) if (0xDC00..0xE000).contains(&point) => {
                *high = 0x1_0000 + ((*high - 0xD800) << 10) + (point - 0xDC00);
            }
            _ => points.push(point),
        }
    }
    Ok(points)
}

/// No text has a lone surrogate, so a literal with one is a set, which later stages empty.
pub fn as_kind(points: &[u32]) -> Kind {
    match points.iter().map(|&point| char::from_u32(point).ok_or(point)).collect() {
        Ok(text) => Kind::Literal(text),
        Err(surrogate) => Kind::Set(Set { ranges: vec![(surrogate, surrogate)], properties: Vec::new() }),
    }
}

pub fn set(reader: &mut Reader<'_>) -> Result<Set, Problem> {
    let start = reader.at;
    let items = items(reader, ']', "set")?;
    let point = |item: &Item| match item {
        Item::Character(point) => Some(*point),
        Item::Dash => Some(u32::from('-')),
        Item::Property(_) => None,
    };
    let mut set = Set::default();
    let mut rest = items.as_slice();
    while let [first, others @ ..] = rest {
        rest = others;
        if let Item::Property(property) = first {
            set.properties.push(property.clone());
        }
        let Some(low) = point(first) else { continue };
        let mut high = low;
        if let [Item::Dash, last, after @ ..] = others
            && let Some(last) = point(last)
        {
            high = last;
            rest = after;
        }
        if high < low {
            return Err(Problem::new(
                Code::Syntax,
                reader.since(start),
                "this set has a range that ends before its start",
            ));
        }
        set.ranges.push((low, high));
    }
    Ok(set)
}

fn items(reader: &mut Reader<'_>, closer: char, what: &str) -> Result<Vec<Item>, Problem> {
    let text = reader.rest();
    let mut items = Vec::new();
    let mut at = 1;
    loop {
        let (item, length) = match text[at..].chars().next() {
            None | Some('\n') => return Err(reader.unclosed(what)),
            Some(last) if last == closer => {
                reader.advance(at + 1);
                return Ok(items);
            }
            Some('-') => (Item::Dash, 1),
            Some('\\') => escape(&text[at + 1..], closer == ']').ok_or_else(|| {
                let span = reader.span(reader.at + at, reader.at + at + 1);
                Problem::new(Code::Syntax, span, "this escape is not valid")
            })?,
            Some(other) => (Item::Character(other.into()), other.len_utf8()),
        };
        items.push(item);
        at += length;
    }
}

/// What the text after a backslash stands for, and its length with the backslash.
fn escape(text: &str, is_in_set: bool) -> Option<(Item, usize)> {
    let first = text.chars().next()?;
    let braced = || {
        let inner = text[1..].strip_prefix('{')?;
        Some(&inner[..inner.find(['}', '\n']).filter(|&end| inner[end..].starts_with('}'))?])
    };
    let hexadecimal = |digits: &str| {
        u32::from_str_radix(digits, 16)
            .ok()
            .filter(|&point| point <= u32::from(char::MAX) && !digits.starts_with('+'))
    };
    let plain = match first {
        'u' => {
            return match braced() {
                Some(digits) => Some((Item::Character(hexadecimal(digits)?), digits.len() + 4)),
                None => Some((Item::Character(hexadecimal(text.get(1..5)?)?), 6)),
            };
        }
        'p' | 'P' if is_in_set => {
            let name = braced()?;
            return Some((Item::Property(format!("\\{first}{{{name}}}")), name.len() + 4));
        }
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'b' => '\x08',
        'f' => '\x0c',
        _ if first.is_ascii_punctuation() => first,
        _ => return None,
    };
    Some((Item::Character(plain.into()), 2))
}
