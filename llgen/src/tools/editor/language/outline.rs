//! The outline: an entry for each element with `#[symbol]`.

use super::Document;
use crate::analysis::plan::NamePart;
use crate::tools::interpret::Kind;
use llgen_runtime::Node;
use std::ops::Range;

/// Entries deeper than this become siblings, since clients and serialisers recurse.
const DEEPEST: usize = 32;
const LONGEST_NAME: usize = 200;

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
    let text = document.tree.root().text();
    let mut outline = Vec::new();
    for node in document.tree.nodes() {
        for names in names(document, node).chunk_by(|a, b| a.0.name == b.0.name) {
            for (part, name_span) in names {
                let words = text[name_span.clone()].split_whitespace().collect::<Vec<_>>().join(" ");
                let name: String = words.chars().take(LONGEST_NAME).collect();
                // Several names in one list are siblings, so none can have the whole node.
                let span = if names.len() == 1 { node.span().range() } else { name_span.clone() };
                if !name.is_empty() {
                    insert(
                        &mut outline,
                        Symbol {
                            name,
                            kind: part.kind,
                            span,
                            name_span: name_span.clone(),
                            children: Vec::new(),
                        },
                    );
                }
            }
        }
    }
    outline
}

/// The text that each element with `#[symbol]` has matched among the node's children; for a list, that of each item.
fn names(document: &Document<'_>, node: Node<'_, '_, Kind>) -> Vec<(NamePart, Range<usize>)> {
    let mut names: Vec<(NamePart, Range<usize>)> = Vec::new();
    for child in node.children() {
        let Some(part) = document.interpreter.element(child).and_then(|element| element.name_part) else {
            continue;
        };
        match names.last_mut() {
            Some((last, span)) if last.name == part.name && !part.starts_item => span.end = child.span().end,
            _ => names.push((part, child.span().range())),
        }
    }
    names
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
