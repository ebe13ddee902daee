//! The parts of a document that can be folded: nodes and tokens of several lines.

use super::Document;
use crate::tools::interpret::Kind;
use llgen_runtime::Node;
use std::ops::Range;

pub struct Fold {
    /// It starts on an earlier line than it ends. No two start on one line.
    pub span: Range<usize>,
    pub is_comment: bool,
}

pub fn all(document: &Document<'_>) -> Vec<Fold> {
    let text = document.tree.root().text();
    let breaks: Vec<usize> = text.match_indices(['\r', '\n']).map(|(at, _)| at).collect();
    let line = |offset: usize| breaks.partition_point(|&at| at < offset);
    let mut folds: Vec<Fold> = Vec::new();
    for node in document.tree.nodes().skip(1) {
        let own = node.text();
        let (start, end) =
            (node.span().end - own.trim_start().len(), node.span().start + own.trim_end().len());
        if start >= end
            || line(start) == line(end)
            || folds.last().is_some_and(|last| line(last.span.start) == line(start))
        {
            continue;
        }
        let end = if node.is_token() { Some(end) } else { hidden_end(document, node, end) };
        let span = end.filter(|&end| line(start) < line(end)).map(|end| start..end);
        folds.extend(span.map(|span| Fold { span, is_comment: document.is_trivia(node) }));
    }
    folds
}

/// Where the fold for a rule's node ends. A closer on a line of its own stays visible.
///
/// `None` for a mere list of nodes, which would hide all its items behind the first.
fn hidden_end(document: &Document<'_>, node: Node<'_, '_, Kind>, end: usize) -> Option<usize> {
    let parts = || node.children().filter(|&child| !document.is_trivia(child) && !child.text().is_empty());
    let (first, last) = (parts().next()?, parts().last()?);
    let is_fixed = |part: Node<'_, '_, Kind>| matches!(part.kind(), Kind::Token(token) if document.grammar.tokens[token].text().is_some());
    let before = node.text()[..last.span().start - node.span().start].trim_end_matches([' ', '\t']);
    if is_fixed(last) && before.ends_with(['\r', '\n']) {
        return Some(node.span().start + before.trim_end().len());
    }
    (first.is_token() || last.is_token()).then_some(end)
}
