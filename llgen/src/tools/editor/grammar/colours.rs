//! The colours of a grammar's own text, however broken it is.

use super::complete::KEYWORDS;
use super::files::File;
use super::index::{Index, Kind, Mention, Namespace};
use crate::front::syntax::{Piece, piece};
use std::collections::HashMap;
use std::ops::Range;

/// In order, each with one of `TOKEN_TYPES`. Within Rust code only literals and comments get a colour.
pub fn colours(file: &File) -> Vec<(Range<usize>, &'static str)> {
    let text = file.text.as_str();
    let names = name_colours(file.index());
    let mut colours = Vec::new();
    // The square brackets that are open in an attribute.
    let mut brackets: Option<usize> = None;
    let mut at = 0;
    while at < text.len() {
        let rest = &text[at..];
        let (kind, length) = match piece(rest) {
            (Piece::Unclosed("comment"), _) => (Piece::Comment, rest.len()),
            (Piece::Unclosed(_), _) => (Piece::Literal, rest.find('\n').unwrap_or(rest.len())),
            found => found,
        };
        if rest.starts_with("#[") || rest.starts_with("#![") {
            brackets = Some(0);
        }
        let colour = match kind {
            Piece::Space => None,
            Piece::Comment => Some("comment"),
            Piece::Literal if rest.starts_with('r') => Some("regexp"),
            Piece::Literal if rest.starts_with(|c: char| c.is_ascii_digit()) => Some("number"),
            Piece::Literal => Some("string"),
            _ if brackets.is_some() => Some("decorator"),
            Piece::Word => names.get(&at).copied(),
            _ => None,
        };
        brackets = match kind {
            Piece::Punct('[') => brackets.map(|open| open + 1),
            Piece::Punct(']') => brackets.filter(|&open| open > 1).map(|open| open - 1),
            Piece::Punct(';') => None,
            _ => brackets,
        };
        colours.extend(colour.map(|colour| (at..at + length, colour)));
        at += length;
    }
    colours
}

/// By the offset of each name.
fn name_colours(index: &Index) -> HashMap<usize, &'static str> {
    let is_element = |mention: &&Mention| mention.namespace == Namespace::Element;
    let definitions = index.mentions.iter().filter(is_element);
    let kinds: HashMap<&str, Kind> =
        definitions.filter_map(|each| Some((each.name.as_str(), each.definition.as_ref()?.kind))).collect();
    let colour = |mention: &Mention| match mention.namespace {
        Namespace::Element => match kinds.get(mention.name.as_str())? {
            Kind::Rule => Some("function"),
            _ => Some("type"),
        },
        Namespace::Parameter => Some("parameter"),
        Namespace::Pattern | Namespace::Mode | Namespace::Names => Some("namespace"),
        Namespace::Keyword => KEYWORDS.contains(&mention.name.as_str()).then_some("keyword"),
        Namespace::Attribute | Namespace::Option | Namespace::Argument => None,
    };
    index.mentions.iter().filter_map(|mention| Some((mention.range.start, colour(mention)?))).collect()
}
