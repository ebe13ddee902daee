//! What a syntax error may have hidden, so that it brings no false errors about names.

use super::index::{Index, Role};
use super::{Digest, Spelling};
use crate::language::Parsed;
use llgen_runtime::__private::tools::Tag;
use llgen_runtime::{Error, Span};
use std::collections::HashSet;

/// A repair can change the role of this many tokens on each side of its error.
const NEAR: usize = 4;

pub struct Damage {
    /// The folded names that the file may have been meant to define: all its words, but for references far from an error.
    words: HashSet<Digest>,
    /// A definition lacks its name, which could be any.
    has_nameless: bool,
    /// If so, any name may be defined elsewhere.
    pub may_hide_import: bool,
}

impl Damage {
    pub fn of(parsed: &Parsed, index: &Index) -> Option<Self> {
        if parsed.errors.is_empty() && !parsed.is_guessed {
            return None;
        }
        let zones = zones(parsed);
        let is_near = |span: Span| {
            zones
                .get(zones.partition_point(|zone| zone.end <= span.start))
                .is_some_and(|zone| zone.start < span.end)
        };
        let mut words = HashSet::new();
        let mut read = 0;
        let mut add_words = |words: &mut HashSet<Digest>, until: Span| {
            let between = parsed.text.get(read..until.start).unwrap_or_default();
            let signs = |c: char| !c.is_alphanumeric() && c != '_';
            words.extend(
                between.split(signs).chain(between.split_whitespace()).map(|word| Spelling::of(word).folded),
            );
            read = read.max(until.end);
        };
        for name in &index.names {
            add_words(&mut words, name.span);
            if matches!(name.role, Role::Definition { .. }) || is_near(name.span) {
                words.insert(name.spelling.folded);
            }
        }
        add_words(&mut words, Span { start: parsed.text.len(), end: parsed.text.len() });
        // A name that has signs in it, and was passed over.
        let lost = parsed.leaves().filter(|leaf| is_near(leaf.span()));
        words.extend(lost.map(|leaf| Spelling::of(parsed.text_of(leaf)).folded));

        // Imports usually come first, and have quotes.
        let is_at_top = |zone: &Span| index.names.first().is_none_or(|first| zone.start <= first.span.start);
        let has_quote = |zone: &Span| parsed.text_at(*zone).contains(['"', '\'', '`']);
        let may_hide_import = parsed.description().has_imports()
            && (zones.first().is_some_and(is_at_top) || zones.iter().any(has_quote));
        Some(Self { words, has_nameless: has_nameless(parsed, index), may_hide_import })
    }

    pub fn may_define(&self, spelling: Spelling) -> bool {
        self.has_nameless || self.words.contains(&spelling.folded)
    }
}

fn has_nameless(parsed: &Parsed, index: &Index) -> bool {
    let named: HashSet<Span> =
        index.names.iter().filter(|name| name.defined().is_some()).map(|name| name.extent).collect();
    let stands_for_name = |error: &Error| {
        let before = error.span().start.checked_sub(1).and_then(|last| parsed.leaf_at(last));
        let token =
            std::iter::successors(before, |leaf| leaf.previous_token()).find(|&leaf| !parsed.is_skip(leaf));
        token.is_some_and(|leaf| matches!(leaf.kind(), Tag::Token(kind) if parsed.description().token(kind).is_before_definition))
    };
    parsed.errors.iter().any(stands_for_name)
        || parsed.nodes().any(|node| {
            matches!(node.kind(), Tag::Rule(tag) if parsed.description().alternative(tag).is_defining)
                && !named.contains(&node.span())
        })
}

/// The text around the errors, in order and without overlaps.
fn zones(parsed: &Parsed) -> Vec<Span> {
    let whole = Span { start: 0, end: parsed.text.len() };
    if parsed.is_guessed {
        return vec![whole];
    }
    let tokens: Vec<Span> =
        parsed.leaves().filter(|&leaf| !parsed.is_skip(leaf)).map(|leaf| leaf.span()).collect();
    let widened = |span: Span| {
        let first = tokens.partition_point(|token| token.end <= span.start).checked_sub(NEAR);
        let last = tokens.partition_point(|token| token.start < span.end) + NEAR - 1;
        Span {
            start: first.map_or(0, |first| tokens[first].start),
            end: tokens.get(last).map_or(whole.end, |last| last.end),
        }
    };
    let skipped = parsed.nodes().filter(|node| node.kind() == Tag::Error).map(|node| node.span());
    let mut zones: Vec<Span> =
        parsed.errors.iter().map(|error| error.span()).chain(skipped).map(widened).collect();
    zones.sort();
    zones.dedup_by(|later, earlier| {
        let overlaps = later.start <= earlier.end;
        if overlaps {
            earlier.end = earlier.end.max(later.end);
        }
        overlaps
    });
    zones
}
