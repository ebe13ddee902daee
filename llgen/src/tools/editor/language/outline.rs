//! The outline: an entry for each element with `#[symbol]`.
//!
//! A node of the tree tells its alternative, but not which of its children belong to which element. So the elements are
//! matched against the children again, as a regex is against a text.

use super::Document;
use crate::front::grammar::{Count, Element, ElementKind};
use crate::tools::interpret::Kind;
use llgen_runtime::Node;
use std::collections::BTreeSet;
use std::ops::Range;

/// Entries deeper than this become siblings, since clients and serialisers recurse.
const DEEPEST: usize = 32;
const LONGEST_NAME: usize = 200;
/// How many ways to split the children are tried.
const MOST_SPLITS: usize = 16;

pub struct Symbol {
    /// Never blank.
    pub name: String,
    /// One of `SYMBOL_KINDS`.
    pub kind: &'static str,
    /// The node, and within it the name.
    pub span: Range<usize>,
    pub name_span: Range<usize>,
    pub children: Vec<Symbol>,
}

pub fn all(document: &Document<'_>) -> Vec<Symbol> {
    let (text, mut outline) = (document.tree.root().text(), Vec::new());
    for node in document.tree.nodes() {
        let Kind::Rule(rule, alternative) = node.kind() else { continue };
        let elements = &document.grammar.rules[rule].alternatives[alternative].elements;
        for (at, kind) in elements.iter().enumerate().filter_map(|(at, element)| Some((at, element.symbol?)))
        {
            let children: Vec<_> = node
                .children()
                .filter(|&child| !document.is_trivia(child) && child.kind() != Kind::Error)
                .collect();
            let names = names(elements, at, &children);
            for name_span in &names {
                let words = text[name_span.clone()].split_whitespace().collect::<Vec<_>>().join(" ");
                // Several names in one node are siblings, so none can have the whole node.
                let span = if names.len() == 1 { node.span().range() } else { name_span.clone() };
                let name: String = words.chars().take(LONGEST_NAME).collect();
                if !name.is_empty() {
                    insert(
                        &mut outline,
                        Symbol { name, kind, span, name_span: name_span.clone(), children: Vec::new() },
                    );
                }
            }
        }
    }
    outline
}

/// Puts the entry under the innermost one around it. Each level is sorted by start.
fn insert(mut level: &mut Vec<Symbol>, symbol: Symbol) {
    for depth in 1.. {
        let holds = |outer: &Symbol| {
            outer.span != symbol.span
                && outer.span.start <= symbol.span.start
                && symbol.span.end <= outer.span.end
        };
        let before = level.partition_point(|other| other.span.start <= symbol.span.start);
        match before.checked_sub(1).filter(|&last| depth < DEEPEST && holds(&level[last])) {
            Some(last) => level = &mut level[last].children,
            None => return level.insert(before, symbol),
        }
    }
}

/// The text that the element at `at` has matched; for a list, that of each item.
fn names(elements: &[Element], at: usize, children: &[Node<'_, '_, Kind>]) -> Vec<Range<usize>> {
    let (element, from) = (&elements[at], |start: usize| BTreeSet::from([start]));
    let starts = after_all(&elements[..at], from(0), children);
    let splits = starts.iter().rev().flat_map(|&start| {
        after(element, from(start), children).into_iter().rev().map(move |end| start..end)
    });
    let splits: Vec<Range<usize>> = splits.take(MOST_SPLITS).collect();
    let fits = |split: &&Range<usize>| {
        after_all(&elements[at + 1..], from(split.end), children).contains(&children.len())
    };
    // After a mistake, tokens may be missing from the rest.
    let Some(split) = splits.iter().find(fits).or(splits.first()).filter(|split| !split.is_empty()) else {
        return Vec::new();
    };
    let span = |items: Range<usize>| children[items.start].span().start..children[items.end - 1].span().end;
    match &element.kind {
        ElementKind::Repeat(repeat) if repeat.count != Count::Optional => {
            let (mut items, mut start) = (Vec::new(), split.start);
            while start < split.end {
                let end = after(&repeat.item, from(start), &children[..split.end])
                    .pop_last()
                    .filter(|&end| end > start);
                items.extend(end.map(|end| span(start..end)));
                start = end.unwrap_or(start + 1);
            }
            items
        }
        _ => vec![span(split.clone())],
    }
}

fn after_all(
    elements: &[Element],
    starts: BTreeSet<usize>,
    children: &[Node<'_, '_, Kind>],
) -> BTreeSet<usize> {
    elements.iter().fold(starts, |starts, element| after(element, starts, children))
}

/// The positions among `children` at which the element can end, if it begins at one of `starts`.
fn after(element: &Element, mut starts: BTreeSet<usize>, children: &[Node<'_, '_, Kind>]) -> BTreeSet<usize> {
    let step = |fits: &dyn Fn(Kind) -> bool| {
        starts
            .iter()
            .filter(|&&at| children.get(at).is_some_and(|child| fits(child.kind())))
            .map(|at| at + 1)
            .collect()
    };
    match &element.kind {
        ElementKind::Token(token) => step(&|kind| kind == Kind::Token(*token)),
        ElementKind::Literal(tokens) => {
            step(&|kind| matches!(kind, Kind::Token(token) if tokens.contains(&token)))
        }
        ElementKind::Rule(rule) => step(&|kind| matches!(kind, Kind::Rule(own, _) if own == *rule)),
        ElementKind::Empty => starts,
        ElementKind::Text(inner) | ElementKind::Spanned(inner) => after(inner, starts, children),
        ElementKind::Group(alternatives) => {
            alternatives.iter().flat_map(|each| after_all(&each.elements, starts.clone(), children)).collect()
        }
        ElementKind::Repeat(repeat) => {
            let (mut ends, mut latest) = (BTreeSet::new(), after(&repeat.item, starts.clone(), children));
            while !latest.is_empty() {
                ends.extend(&latest);
                if repeat.count == Count::Optional {
                    break;
                }
                latest =
                    after(&repeat.item, after_all(repeat.separator.as_slice(), latest, children), children);
                latest.retain(|end| !ends.contains(end));
            }
            if repeat.count != Count::AtLeastOne {
                ends.append(&mut starts);
            }
            ends
        }
    }
}
